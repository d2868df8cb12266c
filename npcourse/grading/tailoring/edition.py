"""How a class's copy of an assignment differs from its source, as steps of nbgrader's."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from nbformat.v4 import new_markdown_cell
from nbgrader.preprocessors import NbGraderPreprocessor
from nbgrader.utils import compute_checksum

from npcourse.grading.errors import ReleaseError
from npcourse.grading.settings.model import Settings
from npcourse.grading.storage import digest
from npcourse.grading.tailoring.leaving_out import leave_out
from npcourse.grading.tailoring.sections import is_answer
from npcourse.study.quizzes.sheet import ABOUT_YOU, heading, with_class, without_stub


@dataclass(frozen=True)
class Edition:
    header: str = ""
    left_out: tuple[str | int, ...] = ()
    included: tuple[tuple[str, Path], ...] = ()
    """The notebooks for nbgrader's IncludeHeaderFooter, as "header" and "footer"."""
    class_name: str = ""
    """A quiz's numbers follow from it."""

    @classmethod
    def of(cls, assignment: str, settings: Settings, config: Any, root: Path) -> "Edition":
        """``config`` is nbgrader's, and its paths start from ``root``."""
        named = [(end, config.IncludeHeaderFooter.get(end)) for end in ("header", "footer")]
        included = tuple((end, (root / name).resolve()) for end, name in named if name)
        for end, path in included:
            if not path.is_file():
                raise ReleaseError(f"IncludeHeaderFooter.{end} is {path}, which is not there.")
        return cls(banner(settings), settings.plan(assignment).leave_out, included, settings.name)

    @property
    def fingerprint(self) -> str:
        return digest(self.header, self.left_out, *(path.read_bytes() for _, path in self.included))

    def apply(self, notebook: Any) -> None:
        leave_out(notebook, self.left_out)
        for cell in notebook.cells:
            if self.class_name and heading(cell.source) == ABOUT_YOU:
                cell.source = with_class(cell.source, self.class_name)
        if self.header:
            put_on_top(notebook, self.header)


def banner(settings: Settings) -> str:
    """The name is plain text, and the header is Markdown."""
    name = re.sub(r"[<>&*_`$\[\]\\]", lambda sign: f"&#{ord(sign[0])};", settings.name)
    return "\n\n".join(filter(None, [name and f"**{name}**", settings.header]))


def put_on_top(notebook: Any, text: str) -> None:
    """Into the first cell where it can go there, so that a new header changes no list of cells."""
    first = notebook.cells[0] if notebook.cells else None
    if first and first.cell_type == "markdown" and not is_answer(first):
        first.source = f"{text}\n\n{first.source}"
        return
    notebook.cells.insert(0, new_markdown_cell(text, id="class-header"))
    if notebook.nbformat_minor < 5:
        del notebook.cells[0]["id"]


class Tailor(NbGraderPreprocessor):  # type: ignore[misc]
    edition = Edition()

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        self.edition.apply(nb)
        return nb, resources


class ClearLeftovers(NbGraderPreprocessor):  # type: ignore[misc]
    """Removes what a model answer leaves behind: pasted images, widgets' state, a quiz's stub."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        nb.metadata.pop("widgets", None)
        for cell in nb.cells:
            pasted, text = cell.pop("attachments", {}), cell.source + unquote(cell.source)
            if shown := {name: pasted[name] for name in pasted if f"attachment:{name}" in text}:
                cell.attachments = shown
            if is_answer(cell) and heading(cell.source):
                cell.source = without_stub(cell.source)
                cell.metadata.nbgrader.checksum = compute_checksum(cell)
        return nb, resources
