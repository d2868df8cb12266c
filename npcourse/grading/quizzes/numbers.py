"""Deciding whose numbers a quiz's answers are for.

They are marked against the numbers that the student saw. Whether those were the right ones to see
is another matter, for `ids`.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from npcourse.grading.errors import UnusableSubmissionError
from npcourse.study.quizzes.contents import QUIZZES
from npcourse.study.quizzes.marks import Marked, marked
from npcourse.study.quizzes.sheet import (
    ABOUT_YOU,
    NUMBERS_FOR,
    Identity,
    read_identity,
)

_SHOWN = re.compile(NUMBERS_FOR.format("(.{1,100}?)"))
_CLEARLY_BETTER = 2
"""One number can fit another id by chance."""


def ids_shown(notebook: Any) -> list[str]:
    """The ids whose questions are in a notebook's saved outputs."""
    found = []
    with suppress(LookupError, TypeError, AttributeError):
        for output in (o for cell in notebook["cells"] for o in cell.get("outputs", ())):
            found += _SHOWN.findall("".join(output.get("data", {}).get("text/plain", "")))
    return list(dict.fromkeys(found))[:5]


def settle(
    quiz: str, cells: Mapping[str, str], shown: list[str], own: list[str]
) -> tuple[str, list[str]]:
    """The cell with the id to mark by, and what a person should look at.

    ``cells`` has each answer cell's text. If the typed id is missing or was changed afterwards,
    the student may have worked under one that is ``shown`` in the outputs, or one of their ``own``.
    """
    about = cells.get(ABOUT_YOU, "")
    typed = read_identity(about)
    ids = [student for student in dict.fromkeys([typed.student, *shown, *own]) if student]
    sheets = {
        student: _marked(quiz, Identity(typed.class_name, student), cells) for student in ids[:10]
    }
    if not any(step.typed for question in sheets[ids[0]] for step in question.steps):
        return about, _doubts(sheets[ids[0]]) or ["No answer was found."]
    best = max(sheets, key=lambda student: _fit(sheets[student]))
    if typed.student and _fit(sheets[best]) < _fit(sheets[typed.student]) + _CLEARLY_BETTER:
        return about, _doubts(sheets[typed.student])
    if not typed.student and best not in shown and _fit(sheets[best]) < _CLEARLY_BETTER:
        raise UnusableSubmissionError(
            "No id was typed, and the answers fit none of the student's own. Ask which was used, "
            "type it into their notebook under submitted/, and grade again."
        )
    why = f"The answers do not fit the id {typed.student}" if typed.student else "No id was typed"
    about = f"{about}\n# Added when it was marked:\nid = {best}"
    return about, [f"{why}. They are marked on the numbers for {best}.", *_doubts(sheets[best])]


def _marked(quiz: str, who: Identity, cells: Mapping[str, str]) -> list[Marked]:
    keys = (key for key in QUIZZES[quiz].questions if key in cells)
    return [marked(quiz, key, who, cells[key]) for key in keys]


def _fit(sheet: list[Marked]) -> int:
    return sum(step.outcome == "right" for question in sheet for step in question.numbers)


def _doubts(sheet: list[Marked]) -> list[str]:
    concerns = []
    if unread := [line[:60] for question in sheet for line in question.doubts]:
        concerns.append(
            f"Some answers could not be read, and earn nothing: {'; '.join(unread[:4])}"
        )
    firsts = [step.outcome for question in sheet for step in question.first_steps]
    # Later steps still follow from one another in answers that are for other numbers.
    if "wrong" in firsts and len(firsts) >= 2 and 4 * firsts.count("right") <= len(firsts):
        concerns.append(
            "The first steps do not fit this student's numbers. They may be slips, or be for "
            "another id."
        )
    return concerns
