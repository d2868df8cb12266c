"""Finding a quiz that has a classmate's answers under the student's own id."""

from collections.abc import Mapping
from itertools import permutations

from npcourse.study.quizzes.contents import QUIZZES
from npcourse.study.quizzes.marks import marked
from npcourse.study.quizzes.sheet import ABOUT_YOU, folded, read_identity, read_lines

Cells = Mapping[str, str]

_FEWEST_LINES, _MORE_RIGHT = 7, 3
"""With less than this, some pair in a large class would agree by chance."""


def copied(quiz: str, sheets: Mapping[str, Cells]) -> dict[str, str]:
    """For each student whose answers are all but one another's, and fit that one better: who."""
    lines = {student: _lines(quiz, cells) for student, cells in sheets.items()}
    alike = (
        (one, other)
        for one, other in permutations(sheets, 2)
        if len(lines[one] & lines[other]) >= max(_FEWEST_LINES, len(lines[one]) - 1)
    )
    return {
        one: other
        for one, other in alike
        if _right(quiz, sheets[other]) >= _right(quiz, sheets[one]) + _MORE_RIGHT
    }


def _lines(quiz: str, cells: Cells) -> set[tuple[str, str, str]]:
    return {
        (key, name, folded(answer))
        for key, question in QUIZZES[quiz].questions.items()
        for name, answer in read_lines(cells.get(key, ""), question.points).answers.items()
    }


def _right(quiz: str, cells: Cells) -> int:
    who = read_identity(cells.get(ABOUT_YOU, ""))
    questions = (marked(quiz, key, who, cells.get(key, "")) for key in QUIZZES[quiz].questions)
    return sum(step.outcome == "right" for question in questions for step in question.steps)
