"""What a student wrote, read back from the autograded notebook."""

import functools
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.marking.autograded import as_text
from npcourse.grading.reports.prose import figure, picture, students_prose
from npcourse.grading.storage import digest

_PASTED = re.compile(r"! ?\[[^\]\n]*\]\(data:(image/(?:png|jpeg));base64,([A-Za-z0-9+/=]+)\)")
"""Colab keeps a pasted picture in the text, where Jupyter keeps it beside the text."""


@dataclass(frozen=True)
class Answer:
    text: str = ""
    is_code: bool = False
    pictures: tuple[tuple[str, str, str], ...] = ()
    """The name, media type and base64 data of each."""
    figures: Markup = field(default=Markup(), compare=False)
    """What code drew when it was graded. That is no part of what the student handed in."""

    @classmethod
    def of(cls, cell: dict[str, Any]) -> "Answer":
        text = "".join(cell["source"])
        if cell["cell_type"] == "code":
            figures = Markup().join(map(figure, cell.get("outputs", [])))
            return cls(text, is_code=True, figures=figures)
        pictures = [
            (name, kind, "".join(data))
            for name, bundle in cell.get("attachments", {}).items()
            for kind, data in bundle.items()
        ]

        def attach(pasted: re.Match[str]) -> str:
            pictures.append((f"pasted-{len(pictures)}", pasted[1], pasted[2]))
            return f"![](attachment:{pictures[-1][0]})"

        text = _PASTED.sub(attach, text)
        return cls(text, pictures=tuple(pictures))

    @functools.cached_property
    def fingerprint(self) -> str:
        """The same for an answer that differs only in white space."""
        return digest("".join(self.text.split()), ["".join(p[2].split()) for p in self.pictures])

    @property
    def html(self) -> Markup:
        return self.words + self.figures

    @functools.cached_property
    def words(self) -> Markup:
        """All but the figures, which feedback leaves out: code could draw a hidden test."""
        if self.is_code:
            return Markup("<pre>{}</pre>").format(self.text)
        placed = {
            name: {kind: "".join(data.split())}
            for name, kind, data in self.pictures
            if f"](attachment:{name})" in self.text and picture(kind, data)
        }
        page = students_prose(as_text(self.text), placed)
        # A picture that the text does not place, or places with HTML, is still part of the answer.
        shown = {name for name in placed if f';base64,{next(iter(placed[name].values()))}"' in page}
        rest = (picture(kind, data) for name, kind, data in self.pictures if name not in shown)
        return page + Markup().join(rest)


def grade_id(cell: dict[str, Any]) -> str:
    return str(cell["metadata"].get("nbgrader", {}).get("grade_id", ""))


def read_cells(notebook: Path) -> list[dict[str, Any]]:
    try:
        return list(json.loads(notebook.read_bytes())["cells"])
    except (OSError, ValueError, KeyError):
        return []


def answers_of(folder: ClassFolder, assignment: Assignment, student: str) -> dict[str, Answer]:
    """Those in all of a submission's notebooks, by their grade ids in the whole assignment."""
    place = folder.autograded(student)
    return {
        assignment.slot(one.notebook, name).grade_id: answer
        for one in assignment.notebooks
        for name, answer in read_answers(place / one.filename).items()
        if name in one.by_grade_id
    }


def read_answers(notebook: Path) -> dict[str, Answer]:
    """By grade id. A file is read again only when it has changed."""
    try:
        status = notebook.stat()
    except OSError:
        return {}
    return _read_answers(notebook, (status.st_ino, status.st_mtime_ns, status.st_size))


@functools.lru_cache(maxsize=4096)
def _read_answers(notebook: Path, _version: object) -> dict[str, Answer]:
    return {
        grade_id(cell): Answer.of(cell)
        for cell in read_cells(notebook)
        if cell["metadata"].get("nbgrader", {}).get("solution")
    }
