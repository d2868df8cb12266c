"""Putting a handout together, checking it, and only then writing it."""

import tempfile
import zipfile
from dataclasses import dataclass
from pathlib import Path

import jinja2

from npcourse.grading.bundle.chapters import chosen_chapters, dead_links, fitted, schedule
from npcourse.grading.bundle.colab import colab_files
from npcourse.grading.bundle.leaks import leaks, secrets_of
from npcourse.grading.bundle.wheel import SHIPPED, package_files, wheel
from npcourse.grading.errors import ReleaseError
from npcourse.grading.handouts import cells_of
from npcourse.grading.release import RELEASE, assignments_in, release
from npcourse.grading.settings.model import FILE, Settings
from npcourse.grading.storage import Files, read_folder, remove_folder, unpack

PAGE = "install.html"


@dataclass
class Handout:
    wheel: str
    notebooks: Files
    """What is under course/ and release/."""
    assignments: list[str]
    notices: list[str]


def make_handout(
    folder: Path, course: Path, chapters: Path, settings: Settings, week: int | None = None
) -> Handout:
    """``course`` holds the sources. With ``week``, what belongs to later weeks is held back."""
    names = _chosen_assignments(course, settings, week)
    old = _earlier_handout(folder)
    with tempfile.TemporaryDirectory() as scratch:
        if names:
            release(course, names, into=Path(scratch, RELEASE), settings=settings)
        work = read_folder(Path(scratch))
    text = chosen_chapters(chapters, settings, week)
    given = {
        name: fitted(name, data, {*text, *work}, settings) for name, data in text.items()
    } | work
    filename, packed = wheel(package_files() | {SHIPPED + name: given[name] for name in given})
    files = {**given, filename: packed, PAGE: _page(filename, settings, work).encode()}
    files |= colab_files(given, filename)
    if found := leaks(files, secrets_of(course)):
        raise ReleaseError(
            "Nothing was written, since the handout would give answers away:\n  "
            + "\n  ".join(found)
            + "\nMove that text between solution markers in the source, or remove it."
        )
    for path in old:
        remove_folder(path) if path.is_dir() else path.unlink()
    unpack(files, folder)
    return Handout(filename, given, names, _missing_reading(work, given))


def _chosen_assignments(course: Path, settings: Settings, week: int | None) -> list[str]:
    names = assignments_in(course, settings, list(settings.assignments))
    if week is None:
        return names
    if undated := [name for name in names if settings.plan(name).week is None]:
        raise ReleaseError(f"--week needs each assignment's week in {FILE}. {undated[0]} has none.")
    return [name for name in names if (settings.plan(name).week or 0) <= week]


def _earlier_handout(folder: Path) -> list[Path]:
    """What to remove first. Anything else in the folder would be handed out unchecked, or lost."""
    if not folder.exists():
        return []
    ours: Files = {}
    for path in filter(zipfile.is_zipfile, folder.glob("npcourse-*.post*.whl")):
        with zipfile.ZipFile(path) as archive:
            shipped = (name for name in archive.namelist() if name.startswith(SHIPPED))
            given = {name.removeprefix(SHIPPED): archive.read(name) for name in shipped}
        ours |= given | colab_files(given, path.name) | {path.name: path.read_bytes()}
    for path in (path for path in folder.rglob("*") if not path.is_dir()):
        name = path.relative_to(folder).as_posix()
        is_spare = path.name in (".DS_Store", "Thumbs.db") or (name == PAGE and ours)
        if not is_spare and (name not in ours or ours[name] != path.read_bytes()):
            raise ReleaseError(
                f"{folder} has {name}, which is not as npcourse handout wrote it. "
                "Name a new folder, or move that file."
            )
    return list(folder.iterdir())


def _missing_reading(work: Files, given: Files) -> list[str]:
    notices = []
    for name in (name for name in work if name.endswith(".ipynb")):
        text = "\n".join(text for kind, text, _ in cells_of(work[name]) if kind == "markdown")
        if absent := sorted({Path(link[2]).stem for link in dead_links(text, name, given)}):
            notices.append(f"{Path(name).stem} links to {', '.join(absent)}, not in this handout.")
    return notices


def _page(filename: str, settings: Settings, work: Files) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(PAGE).render(
        name=settings.name or "Nonparametric statistics",
        wheel=filename,
        weeks=schedule(settings),
        example=next((name for name in work if name.endswith(".ipynb")), ""),
    )
