"""Gradebooks and instructors' own assignments rely on these names. Only ever add to the lists."""

import importlib
from pathlib import Path

import pytest

from tests.assignments import notebooks

LINES = Path(__file__).with_name("grade_ids.txt").read_text(encoding="utf-8").splitlines()
RELEASED = dict(line.split(" ", 1) for line in LINES)
SHARED = {
    "_samples": "Kind Pair alternative decimals distinct equal_groups separated signed tied "
    "unequal_groups until",
    "_added_one": "Formula added_one counting_mistakes",
    "_whole_test": "OTHER_TAIL RANKING in_the_middle pair tail_mistakes",
}


@pytest.mark.parametrize("assignment", RELEASED)
def test_grade_ids_keep_their_names_and_points(assignment):
    """Each line lists an assignment's grade ids, as ``id`` or ``id=points``."""
    entries = (entry.partition("=") for entry in RELEASED[assignment].split())
    released = {name: float(points or 0) for name, _, points in entries}
    cells = notebooks.read("source_notebooks", assignment).cells
    now = {cell.metadata.nbgrader.grade_id: notebooks.points(cell) for cell in cells}
    assert {name: now.get(name) for name in released} == released


@pytest.mark.parametrize("module", SHARED)
def test_what_a_copied_questions_module_imports_is_still_there(module):
    found = vars(importlib.import_module(f"npcourse.exercises.questions.{module}"))
    assert [name for name in SHARED[module].split() if name not in found] == []
