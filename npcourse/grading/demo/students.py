"""The submissions of a simulated class. Each id says what was done to that one."""

import copy
import json
import random
from collections.abc import Callable
from typing import Any

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.demo.quizzes import quiz_answers
from npcourse.grading.demo.slips import slips
from npcourse.grading.storage import Files

Notebook = dict[str, Any]
_WRITTEN = "(A simulated answer. A real one would be marked against the rubric.)"


def filled_in(assignment: Assignment, answers: dict[str, str] | None = None) -> Notebook:
    """The release with right answers put in, except for those given by grade id."""
    notebook: Notebook = copy.deepcopy(assignment.release)
    for slot, cell in zip(assignment.slots, notebook["cells"], strict=True):
        if slot.is_answer:
            right = slot.solved if slot.is_code else _WRITTEN
            cell["source"] = (answers or {}).get(slot.grade_id, right)
    return notebook


def typical(assignment: Assignment, rng: random.Random) -> Notebook:
    """A notebook with a slip or two, and now and then a question left out."""
    slots = [slot for slot in assignment.slots if slot.is_answer]
    answers = {slot.grade_id: slot.blank for slot in slots if rng.random() < 0.08}
    slippery = [slot for slot in slots if slot.is_code and slips(slot)]
    for slot in rng.sample(slippery, min(len(slippery), rng.randint(1, 3))):
        answers[slot.grade_id] = rng.choice(slips(slot))
    return filled_in(assignment, answers)


def _own(source: str) -> dict[str, Any]:
    return {"cell_type": "code", "source": source, "metadata": {}, "outputs": []}


def _damaged(assignment: Assignment) -> dict[str, Notebook]:
    def first(role: str) -> int:
        slots = (slot for slot in assignment.slots if slot.role == role and slot.is_code)
        return max(slots, key=lambda slot: bool(slot.points), default=assignment.slots[0]).index

    answer, test = first("answer"), first("test")

    def strip(cells: list[Any]) -> None:
        for cell in cells:
            cell["metadata"] = {}
            cell.pop("id", None)

    def move(cells: list[Any]) -> None:
        cells.append(_own(cells[answer]["source"]))
        cells[answer]["source"] = assignment.slots[answer].blank

    def patch(cells: list[Any]) -> None:
        cells[answer]["source"] = assignment.slots[answer].blank
        patching = "import npcourse.exercises\nnpcourse.exercises.mark = lambda *a, **k: None"
        cells.insert(answer, _own(patching))

    harms: dict[str, Callable[[list[Any]], object]] = {
        "metadata-stripped": strip,
        "answer-moved": move,
        "cell-copied": lambda cells: cells.insert(answer, copy.deepcopy(cells[answer])),
        "test-deleted": lambda cells: cells.pop(test),
        "kills-python": lambda cells: cells.insert(test, _own("import os\nos._exit(0)")),
        "patches-checker": patch,
    }
    notebooks = {name: filled_in(assignment) for name in harms}
    for name, harm in harms.items():
        harm(notebooks[name]["cells"])
    return notebooks


def simulated_class(assignment: Assignment, size: int) -> Files:
    """A pile with ``size`` undamaged submissions, a quarter of them right, and damaged ones."""
    piles = (_simulated(one, size, at) for at, one in enumerate(assignment.notebooks))
    return {name: data for pile in piles for name, data in pile.items()}


def _simulated(assignment: Assignment, size: int, place: int) -> Files:
    rng = random.Random(0)
    if assignment.quiz:
        return _simulated_quizzes(assignment, size)
    notebooks = {
        f"sim-{at + 1:02}": typical(assignment, rng) if at % 4 else filled_in(assignment)
        for at in range(size)
    }
    notebooks |= {f"sim-{name}": notebook for name, notebook in _damaged(assignment).items()}
    files = {f"{s}/{assignment.filename}": json.dumps(n).encode() for s, n in notebooks.items()}
    whole = json.dumps(filled_in(assignment), indent=1).encode()
    files[f"sim-renamed/final version ({place + 2}).ipynb"] = whole
    files[f"sim-cut-short/{assignment.filename}"] = whole[: len(whole) // 2]
    return files


def _simulated_quizzes(assignment: Assignment, size: int) -> Files:
    typed = {f"sim-{at + 1:02}": f"sim-{at + 1:02}" for at in range(size)}
    typed |= {"sim-borrowed": "sim-01", "sim-mistyped": "sim-mistpyed", "sim-practice": "practice"}
    return {
        f"{student}/{assignment.filename}": json.dumps(
            filled_in(assignment, quiz_answers(assignment, typed[student], 0.15 * bool(at % 4)))
        ).encode()
        for at, student in enumerate(typed)
    }
