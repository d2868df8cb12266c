"""Saving PDFs without losing any that are there already."""

import re
from pathlib import Path

from npcourse.papers.model import PaperError

_OF_A_PAPER = re.compile(r"(paper|scheme)(-[A-Z])?\.pdf")


def save(folder: Path, files: dict[str, bytes], force: bool) -> list[Path]:
    """Write the files. Give any that are left from another paper, and could be taken for ours."""
    there = sorted(folder.iterdir()) if folder.is_dir() else []
    paths = [folder / name for name in files]
    changed = [path for path in paths if path.exists() and path.read_bytes() != files[path.name]]
    others = [path for path in there if path not in paths and _OF_A_PAPER.fullmatch(path.name)]
    stale = others if any(map(_OF_A_PAPER.fullmatch, files)) else []
    if (changed or stale) and not force:
        raise PaperError(
            f"{(changed + stale)[0]} is there already, so nothing was written. Name another "
            "folder, or give --force to replace files of the same names."
        )
    try:
        _write(folder, files, changed)
    except OSError as error:
        raise PaperError(
            f"Cannot write {error.filename or folder}: {error.strerror}. Close it if it is open in "
            "a PDF reader, or name another folder."
        ) from error
    return stale


def _write(folder: Path, files: dict[str, bytes], changed: list[Path]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # On Windows a PDF that is open cannot be replaced. Learn that before any of its fellows is.
    for path in changed:
        path.open("ab").close()
    for name, pdf in files.items():
        if (path := folder / name) in changed or not path.exists():
            path.write_bytes(pdf)
