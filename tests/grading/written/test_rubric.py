"""Reading marking guides as rubrics."""

from pathlib import Path

import nbformat
import pytest

from npcourse.grading.errors import GradingError
from npcourse.grading.repair.code import without_markers
from npcourse.grading.written.rubric import Item, Rubric, checked_items, read_guide

SOURCES = sorted((Path(__file__).parents[3] / "source_notebooks").glob("a*/*.ipynb"))


def read(guide, most=3):
    return [(item.points, item.part, item.text) for item in read_guide(guide, most)[0]]


@pytest.mark.parametrize("path", SOURCES, ids=lambda path: path.stem)
def test_every_guide_of_the_course_adds_up_and_fits_the_number_keys(path):
    cells = nbformat.read(path, as_version=nbformat.NO_CONVERT).cells
    written = [c for c in cells if c.cell_type == "markdown" and "BEGIN SOLUTION" in c.source]
    assert written
    for cell in written:
        most = cell.metadata.nbgrader.points
        items = read(without_markers(cell.source), most)
        assert 1 < len(items) <= 9
        assert sum(points for points, _, _ in items) == most
        assert all((part is not None) == ("Give 1 " in text) for _, part, text in items)


@pytest.mark.parametrize(
    "listing",
    [
        "- 1: names it\n- 2: says\n  why",
        "* **1:** names it\n\n* **2:** says why",
        "1. 1 point: names it\n2. 2 points: says why",
        "- 1 mark for names it\n- 2 marks - says why",
        "- [1] names it\n- (2 pts) says why",
        "- names it (1 point)\n- says why [2]",
    ],
)
@pytest.mark.parametrize("heading", ["**Marking guide.**\n\n", "### Rubric\n", ""])
def test_lists_of_points_are_read_in_the_usual_forms(heading, listing):
    assert read(f"The model.\n\n{heading}{listing}") == [
        (1, None, "names it"),
        (2, None, "says why"),
    ]


def test_fractions_deductions_and_advice():
    guide = "- 9: a rank\n\n**Marking guide.** Be kind.\n\n- 0,5: a\n- ½: b\n- -1: c\n\nAnd quick."
    assert read(guide) == [(0.5, None, "a"), (0.5, None, "b"), (-1, None, "c")]
    assert read_guide(guide, 3)[1].split() == ["Be", "kind.", "And", "quick."]


@pytest.mark.parametrize(
    "guide", ["", "It is robust.", "- 7: runs\n- 12: signs", "Marking guide:\n- says why\n- 3 runs"]
)
def test_a_guide_with_no_list_of_points_gives_one_item(guide):
    assert read(guide) == [(3, 1.5, "A right answer")]


def test_a_mark_stays_between_zero_and_the_maximum_and_nothing_is_not_zero():
    rubric = Rubric([Item("a", "a", 2, 0.5), Item("b", "b", 2), Item("c", "c", -1)])
    assert rubric.score({}, None, 3) is None
    assert rubric.score({}, 0, 3) == rubric.score({"c": "full"}, None, 3) == 0
    assert rubric.score({"a": "full", "b": "full"}, None, 3) == 3
    assert rubric.score({"a": "part", "b": "full", "c": "full"}, 0.25, 3) == 1.75


def test_a_rubric_of_deductions_counts_down():
    assert Rubric([Item("a", "a", -1), Item("b", "b", -2)]).score({"a": "full"}, None, 6) == 5


@pytest.mark.parametrize(
    "change",
    [{"text": " "}, {"points": None}, {"points": 7}, {"points": float("nan")}, {"part": 2}],
)
def test_a_senseless_item_is_refused(change):
    with pytest.raises(GradingError, match=r"[Ii]tem 1"):
        checked_items([{"id": "a", "text": "a", "points": 2, "part": None} | change], 6)
