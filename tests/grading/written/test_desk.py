"""What the marking page's requests do to the gradebook, through regrading and resubmission."""

import json
import re
import shutil
import time
from pathlib import Path
from urllib.request import urlopen
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup
from click.testing import CliRunner

from npcourse.cli import main
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.errors import GradingError
from npcourse.grading.formgrader.following import Follower
from npcourse.grading.written import claims
from npcourse.grading.written.desk import Desk
from tests.grading import toy
from tests.grading.conftest import Course
from tests.grading.written.conftest import GUIDE, write_guide
from tests.released.test_class_folder import restore

pytestmark = pytest.mark.xdist_group("grading")

ONE, TWO, THREE = "guide-1", "guide-2", "guide-3"
STUDENTS = ["ann", "bob", "cyd"]


class Marker:
    """Asks as a page does, with the view that it last had."""

    def __init__(self, desk, name):
        self.desk, self.name, self.sheet = desk, name, None
        self.question = desk.answer("questions", {})["questions"][0]

    def ask(self, action, **request):
        sheet = self.sheet or {}
        here = {"answer": sheet.get("id"), "version": sheet.get("version")}
        here |= {"marker": self.name, "question": self.question["id"]}
        reply = json.loads(json.dumps(self.desk.answer(action, here | request)))
        self.question = reply.get("question", self.question)
        self.sheet = reply.get("sheet", self.sheet)
        return reply

    def open(self, student):
        for answer in self.ask("open")["question"]["answers"]:
            if self.ask("name", answer=answer["id"])["name"] == student:
                self.ask("open", answer=answer["id"])
        return self

    def tick(self, *items, **more):
        return self.ask("mark", ticks=dict.fromkeys(items, "full"), **more)

    def edit(self, comments=None, **changes):
        """Each change is under an item's number. None removes the item."""
        items = [
            item | changes.get(f"item{at}", {})
            for at, item in enumerate(self.question["items"], 1)
            if changes.get(f"item{at}", {}) is not None
        ]
        return self.ask(
            "rubric", version=self.question["version"], items=items, comments=comments or {}
        )


@pytest.fixture(scope="module")
def graded(new_course):
    course = new_course()
    write_guide(course)
    course.hand_in(
        **{student: course.work(why=f"Answer {at}.") for at, student in enumerate(STUDENTS)},
        dee=course.work(why=""),
        eve=b"{ cut short",
    )
    course.grade()
    return course


@pytest.fixture
def course(graded, tmp_path):
    return Course(shutil.copytree(graded.home, tmp_path / "home"))


@pytest.fixture
def markers(course):
    """Each has a server of their own, on the one class folder."""
    with course.gradebook() as one, course.gradebook() as other:
        yield Marker(Desk(course.root, one), "one"), Marker(Desk(course.root, other), "other")


def marks(course):
    with course.gradebook() as gradebook:
        return [gradebook.find_grade("why", "toy", "toy", s).manual_score for s in STUDENTS]


def test_markers_get_different_answers_and_never_a_blank_or_unread_one(markers, course):
    one, other = markers
    first, second = (marker.ask("next")["sheet"]["id"] for marker in markers)
    one.tick(ONE)
    third = one.ask("next")["sheet"]["id"]
    assert len({first, second, third}) == 3
    one.tick(ONE)
    assert one.ask("next")["sheet"] is None
    assert one.question["left"] == 1
    other.tick(ONE)
    assert marks(course) == [1, 1, 1]
    states = sorted(answer["state"] for answer in other.question["answers"])
    assert states == ["blank", "marked", "marked", "marked", "unread"]


def test_an_abandoned_answer_comes_free(markers, monkeypatch):
    one, other = markers
    held = one.ask("next")["sheet"]["id"]
    assert other.ask("next")["taken"] == [held]
    later = time.time() + claims.SECONDS + 1
    monkeypatch.setattr(claims.time, "time", lambda: later)
    assert other.ask("next")["taken"] == []


def test_no_name_is_sent_until_it_is_asked_for(markers):
    for student in STUDENTS:
        assert student not in json.dumps(markers[0].open(student).ask("open"))


def test_a_stale_mark_or_comment_is_refused(markers, course):
    one, other = (marker.open("ann") for marker in markers)
    one.tick(THREE)
    assert "someone else" in other.tick(ONE)["conflict"]
    assert (other.sheet["score"], marks(course)[0]) == (3, 3)
    other.ask("comment", text="Mine.")
    assert "conflict" in one.ask("comment", text="No, mine.")
    assert one.sheet["comment"] == "Mine."
    course.mark("ann", "why", 5)
    assert "conflict" in one.tick(ONE)
    assert (one.sheet["ticks"], marks(course)[0]) == ({}, 5)


def test_a_changed_item_changes_the_marks_that_used_it_and_no_other(markers, course):
    one, other = markers
    one.open("ann").tick(ONE, TWO, typed=3.5)
    one.open("bob").ask("mark", ticks={TWO: "part"})
    one.open("cyd").tick(TWO)
    course.mark("cyd", "why", 4)  # Typed over in Formgrader.
    other.open("ann")
    assert one.edit(item2={"points": 2.5, "part": 0.5})["changed"] == 2
    assert marks(course) == [4, 0.5, 4]
    assert "changed the rubric" in other.desk.answer(
        "rubric",
        {"marker": "other", "question": other.question["id"], "items": [], "comments": {}}
        | {"version": other.question["version"]},
    ).get("conflict")
    other.tick(ONE, TWO, THREE)  # The ticks that this marker saw still stand.
    with pytest.raises(GradingError, match="needs part marks"):
        one.edit(item2={"part": None})
    one.edit(item2=None)
    assert marks(course) == [4, 0, 4]
    assert "conflict" in other.open("bob").tick(TWO)


@pytest.mark.parametrize("typed", [-1, 6.5, float("nan"), "3", True])
def test_an_impossible_mark_is_refused(markers, course, typed):
    with pytest.raises(GradingError, match="from 0 to 6"):
        markers[0].open("ann").tick(typed=typed)
    assert marks(course)[0] is None


def test_taking_the_last_tick_away_leaves_no_mark_and_not_zero(markers, course):
    one = markers[0].open("ann")
    one.tick(ONE)
    assert one.tick()["sheet"]["state"] == "unmarked"
    with course.gradebook() as gradebook:
        grade = gradebook.find_grade("why", "toy", "toy", "ann")
        assert (grade.manual_score, grade.needs_manual_grade) == (None, True)


def test_a_kept_comment_is_reworded_for_all_who_have_it(markers):
    one, other = markers
    one.open("ann").ask("comment", text="Give units.", keep=True)
    assert [kept["text"] for kept in other.open("bob").question["comments"]] == ["Give units."]
    other.ask("comment", text="Good.\n\nGive units.")
    other.edit(comments={"Give units.": "Give the units."})
    assert other.sheet["comment"] == "Good.\n\nGive the units."
    other.edit(comments={"Give the units.": ""})
    assert (one.open("ann").sheet["comment"], one.question["comments"]) == ("Give the units.", [])


def test_ticks_outlast_a_regrade_with_a_new_guide(markers, course):
    one = markers[0].open("ann")
    one.tick(ONE, THREE)
    write_guide(course, GUIDE.replace("- 1:", "- 0.5: is neat.\n- 0.5:"))
    assert course.grade()["ann"]["why"] == "4"
    one.ask("open")
    assert (one.sheet["state"], list(one.sheet["ticks"])) == ("marked", [ONE, THREE])
    assert [item["points"] for item in one.question["items"]] == [1, 2, 3]
    assert "is neat" in one.question["guide"]
    assert "has changed" in one.question["warnings"][0]
    assert one.edit()["question"]["warnings"] == []


def test_a_resubmitted_answer_keeps_its_mark_and_comes_back_to_be_marked(markers, course):
    one, other = markers
    for student in STUDENTS:
        one.open(student).tick(THREE)
    other.open("ann")
    pictured = course.work(why="Answer 2.")
    pictured["why"]["attachments"] = {"a.png": {"image/png": "AAAA"}}
    course.hand_in(
        ann=course.work(why="A new answer."),
        bob=course.work(why="Answer 1.", middle="middle = 170"),
        cyd=pictured,
    )
    assert course.grade()["ann"]["status"] == "review"
    assert "conflict" in other.tick(ONE)
    assert "A new answer." in other.sheet["html"]
    other.edit(item3={"points": 2})
    assert [one.open(s).sheet["state"] for s in STUDENTS] == ["changed", "marked", "changed"]
    assert other.tick(THREE)["sheet"]["state"] == "marked"
    other.ask("flag", flagged=False)
    row = course.grade()["ann"]
    assert (row["status"], row["why"]) == ("graded", "2")


def test_own_cells_pasted_pictures_and_the_work_that_a_guide_names_are_shown(course, markers):
    write_guide(course, "Judge it against the student's own values from question 3.")
    work = course.work(why="See ![a plot](data:image/png;base64,AAAA)").after("why", "print(6 * 7)")
    course.hand_in(ann=work)
    course.grade()
    one = markers[0].open("ann")
    assert 'src="data:image/png;base64,AAAA"' in one.sheet["html"]
    assert ">42\n<" in one.sheet["html"]
    assert toy.RIGHT["middle"] in one.sheet["earlier"][0]["html"]
    assert [item["points"] for item in one.question["items"]] == [6]
    assert "why the median is called robust" in one.question["task"]


def test_an_svg_is_shown_as_a_picture_to_the_marker_and_stays_out_of_feedback(course, markers):
    svg = '<svg onload="go()" width="9" height="9"><text>é</text></svg>'
    draws = f"\ndisplay({{'image/svg+xml': {svg!r}}}, raw=True)"
    write_guide(course, "Judge it against the student's own values from question 3.")
    course.hand_in(
        ann=course.work(why="See", middle=toy.RIGHT["middle"] + draws).after("why", draws)
    )
    course.grade()
    with course.gradebook() as gradebook:
        gradebook.find_comment("middle", "toy", "toy", "ann").manual_comment = "Neat."
        gradebook.db.commit()
    course.grade()
    sheet = markers[0].open("ann").sheet
    feedback = toy.feedback(course.root, "ann")
    assert "Neat." in feedback
    assert not BeautifulSoup(feedback, "html.parser").select("img, svg")
    for page in (sheet["html"], sheet["earlier"][0]["html"]):
        soup = BeautifulSoup(page, "html.parser")
        (picture,) = soup.select("img")
        drawn = ElementTree.fromstring(urlopen(picture["src"]).read())
        assert picture["src"].startswith("data:image/svg+xml;")
        assert drawn.findtext("{http://www.w3.org/2000/svg}text") == "é"
        assert not soup.select("svg")


def test_deductions_count_down_and_cannot_be_turned_round_once_used(markers, course):
    one = markers[0].open("ann")
    one.edit(item1={"points": -1}, item2=None, item3={"points": -2})
    one.tick(ONE)
    with pytest.raises(GradingError, match="counts down"):
        one.edit(item2={"points": 2})
    assert marks(course)[0] == 5
    one.edit(item1=None, item2=None)
    assert marks(course)[0] == 6


def test_reports_follow_marks_in_an_assignment_that_was_not_named(markers, course):
    warnings, table = [], course.root / "reports/toy/grades.csv"
    follower = Follower(course.root, [], warnings.append)
    table.unlink()
    assert follower.catch_up()
    assert not table.exists()  # Nothing had changed.
    markers[0].open("ann").tick(THREE)
    table.mkdir()
    assert not follower.catch_up()
    assert "are behind" in warnings[0]
    table.rmdir()
    assert follower.catch_up()
    assert toy.grades(course.root)["ann"]["why"] == "3"


def test_two_notebooks_may_share_a_grade_id(new_course):
    course = new_course()
    source = toy.source_notebook()
    source.cells = source.cells[-2:]
    source.cells[0].source = "## 1. Ranks\n\nSay what a rank is, and how ties are dealt with."
    for cell in source.cells:
        cell.id += "-2"
    nbformat.write(source, course.sources / "toy/toy2.ipynb")
    course.hand_in(ann=course.work(why="The first answer."))
    course.grade()
    release = nbformat.read(course.root / "release/toy/toy2.ipynb", as_version=4)
    second = toy.Work(release, {"why": "The second answer."})
    toy.write_pile(course.pile, {"ann/toy2.ipynb": second})
    course.grade()
    with course.gradebook() as gradebook:
        marker = Marker(Desk(course.root, gradebook), "one")
        questions = marker.ask("questions")["questions"]
        assert [q["title"] for q in questions] == ["toy: 4. In words", "toy2: 1. Ranks"]
        for question, word, mark in zip(questions, ["first", "second"], [2, 5], strict=True):
            assert word in marker.ask("next", question=question["id"])["sheet"]["html"]
            marker.tick(typed=mark)
            marker.ask("comment", text=f"On the {word}.")
        marker.ask("flag", flagged=True)
        assert marker.ask("open", question=questions[0]["id"])["sheet"] is None
        assert marker.open("ann").sheet["flagged"]
        marker.ask("flag", flagged=False)
    row = course.grade()["ann"]
    assert (row["toy/why"], row["toy2/why"], row["status"]) == ("2", "5", "graded")
    said = re.findall(r"(?:The|On the) (?:first|second)", toy.feedback(course.root, "ann"))
    assert said == ["The first", "On the first", "The second", "On the second"]


def test_a_released_class_folder_opens_and_ticks_follow_a_student_to_a_new_id(tmp_path):
    restore(root := tmp_path / "class", Path(__file__).parents[2] / "released/moodle_class")
    with ClassFolder(root, "week2").gradebook() as gradebook:
        marker = Marker(Desk(root, gradebook), "one")
        marker.question = marker.ask("questions")["questions"][-1]
        assert marker.open("Sim Ana (7213)").sheet["comment"] == "Say how far is far."
        marker.ask("mark", ticks={"whole": "part"})
        graded = CliRunner().invoke(main, ["grade", "week2", "--class-dir", str(root)])
        assert graded.exit_code == 0
        assert marker.ask("name")["name"] == "Sim Ana (7001)"
        assert marker.ask("open")["sheet"]["ticks"] == {"whole": "part"}
        assert marker.sheet["state"] == "marked"
