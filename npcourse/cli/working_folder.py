"""A student's copy of the course, kept up to date without touching their work.

A manifest records the digest of each file as it was handed out. A file is replaced only if it
still has that digest, or differs only by JupyterLab's note of the kernel. So the worst that a lost
or damaged manifest can do is leave a file old.
"""

import hashlib
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

PARTS = ("course", "release")
STATE = ".npcourse"
MANIFEST_VERSION = 1


@dataclass
class Changes:
    """The files that were added, refreshed, or kept although the course's version is another."""

    added: list[str] = field(default_factory=list)
    refreshed: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)


def shipped_folder() -> Path:
    """Where course/ and release/ are: inside a wheel's package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "shipped" if (package / "shipped").is_dir() else package.parent


def shipped_files(source: Path) -> list[str]:
    """The files to hand out, as relative paths with forward slashes."""
    files = (file for part in PARTS for file in (source / part).rglob("*") if file.is_file())
    names = (file.relative_to(source).as_posix() for file in files)
    return sorted(name for name in names if "/." not in name and "/__pycache__/" not in name)


def exists(folder: Path) -> bool:
    """Whether this is a working folder already."""
    return os.path.isfile(folder / STATE / "manifest.json")


@contextmanager
def occupy(folder: Path) -> Iterator[bool]:
    """Mark the folder as in use, and say whether it already was. A crash leaves no mark."""
    lock = FileLock(folder / STATE / "in-use")
    with suppress(Timeout):
        lock.acquire(blocking=False)
    try:
        yield not lock.is_locked
    finally:
        lock.release()


def update(folder: Path, source: Path) -> Changes:
    """Bring a working folder up to date with the course in `source`."""
    if any(folder.resolve().is_relative_to((source / part).resolve()) for part in PARTS):
        raise ValueError(f"{folder} is inside the course's own files. Choose another folder.")
    state = folder / STATE
    state.mkdir(parents=True, exist_ok=True)
    for part in PARTS:  # On a hub, nbgrader needs release/ even before there is an assignment.
        (folder / part).mkdir(exist_ok=True)
    changes = Changes()
    with FileLock(state / "lock"):
        handed_out = _read_manifest(state)
        for name in shipped_files(source):
            target, content = folder / name, (source / name).read_bytes()
            latest = _digest(content)
            present = _digests(target.read_bytes(), content) if target.is_file() else set()
            if not os.path.lexists(target):
                _write(target, content, state)
                changes.added.append(name)
            elif latest in present:
                pass
            elif handed_out.get(name) in present and not target.is_symlink():
                _write(target, content, state)
                changes.refreshed.append(name)
            else:
                if handed_out.get(name) != latest:
                    changes.kept.append(name)
                continue
            handed_out[name] = latest
        manifest = json.dumps({"version": MANIFEST_VERSION, "files": handed_out}, indent=1)
        _write(state / "manifest.json", manifest.encode(), state)
    return changes


def _read_manifest(state: Path) -> dict[str, str]:
    try:
        manifest = json.loads((state / "manifest.json").read_bytes())
        files = dict(manifest["files"]) if manifest["version"] == MANIFEST_VERSION else {}
        return {name: str(digest) for name, digest in files.items()}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _write(target: Path, content: bytes, state: Path) -> None:
    """Write all or nothing: half a file would pass for the student's edit, and stay for ever."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = state / "partial"
    with partial.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(target)


def _digests(copy: bytes, shipped: bytes) -> set[str]:
    """The digest of a student's copy, and the one it would have if it had never been opened.

    JupyterLab notes the kernel's name and version in any notebook that it opens, and soon saves
    it. Putting the course's own note back, in nbformat's layout, undoes that and nothing else.
    """
    try:
        notebook, original = json.loads(copy), json.loads(shipped)["metadata"]
        notebook["metadata"] |= {key: original[key] for key in ("kernelspec", "language_info")}
        text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n"
        # Git on Windows may have changed the line endings of the course's files.
        unopened = [text.encode(), text.replace("\n", "\r\n").encode()]
    except (ValueError, KeyError, TypeError):
        unopened = []
    return {_digest(content) for content in [copy, *unopened]}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
