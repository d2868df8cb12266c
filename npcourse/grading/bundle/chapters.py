"""The chapters that a class reads, with its schedule in front and no link that leads nowhere."""

import posixpath
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from npcourse.grading.errors import ReleaseError
from npcourse.grading.settings.model import Settings, in_words
from npcourse.grading.storage import Files, read_folder
from npcourse.grading.tailoring.edition import banner, put_on_top

START = 0
"""The chapter that explains the tools, which every class gets."""
_LINK = re.compile(
    r"\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([^():#\s]+\.ipynb)(?:#(?:[^()]|\([^()]*\))*)?\)"
)


@dataclass
class Week:
    number: int | None
    chapters: tuple[int, ...] = ()
    work: list[str] = field(default_factory=list)


def schedule(settings: Settings) -> list[Week]:
    """Assignments that have a due date but no week come last."""
    weeks = {number: Week(number, chapters) for number, chapters in settings.weeks.items()}
    undated = Week(None)
    for name, plan in settings.assignments.items():
        text = f"{name}, due {in_words(plan.due)}" if plan.due else name
        if plan.week is not None:
            weeks.setdefault(plan.week, Week(plan.week)).work.append(text)
        elif plan.due:
            undated.work.append(text)
    return [*(weeks[number] for number in sorted(weeks)), *[undated] * bool(undated.work)]


def _number(name: str) -> int | None:
    found = re.fullmatch(r"(?:course/)?(\d+)[^/]*\.ipynb", name)
    return int(found[1]) if found else None


def chosen_chapters(folder: Path, settings: Settings, week: int | None) -> Files:
    """Files with no chapter's number, such as data, always go too."""
    files = {n: data for n, data in read_folder(folder).items() if "/." not in f"/{n}"}
    known = {number for name in files if (number := _number(name)) is not None}
    wanted = known if settings.chapters is None else set(settings.chapters)
    if unknown := wanted - known:
        raise ReleaseError(
            f"{settings.path} lists chapter {min(unknown)}, but {folder} has only "
            f"{', '.join(map(str, sorted(known)))}."
        )
    if week is not None:
        begun = {c for number, taught in settings.weeks.items() if number <= week for c in taught}
        wanted = wanted - ({c for taught in settings.weeks.values() for c in taught} - begun)
    return {
        f"course/{n}": data for n, data in files.items() if _number(n) in {*wanted, START, None}
    }


def fitted(name: str, content: bytes, present: Collection[str], settings: Settings) -> bytes:
    """A chapter as this class gets it. One that needs no change keeps its bytes."""
    if not name.endswith(".ipynb"):
        return content
    notebook = nbformat.reads(content.decode(), as_version=4)
    before = [cell.source for cell in notebook.cells]
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        cell.source = without_dead_links(cell.source, name, present)
    if _number(name) == START and (front := _front(settings)):
        put_on_top(notebook, front)
    is_changed = before != [cell.source for cell in notebook.cells]
    return f"{nbformat.writes(notebook)}\n".encode() if is_changed else content


def dead_links(text: str, name: str, present: Collection[str]) -> list[re.Match[str]]:
    here = posixpath.dirname(name)
    links = _LINK.finditer(text)
    return [link for link in links if posixpath.normpath(f"{here}/{link[2]}") not in present]


def without_dead_links(text: str, name: str, present: Collection[str]) -> str:
    for link in reversed(dead_links(text, name, present)):
        text = text[: link.start()] + link[1] + text[link.end() :]
    return text


def _front(settings: Settings) -> str:
    rows = [
        f"| {'' if w.number is None else w.number} | {', '.join(map(str, w.chapters))} "
        f"| {'<br>'.join(w.work)} |"
        for w in schedule(settings)
    ]
    table = "\n".join(["| Week | Chapters | To hand in |", "|:--|:--|:--|", *rows]) if rows else ""
    return "\n\n".join(filter(None, [banner(settings), table]))
