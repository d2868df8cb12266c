"""A simulated class takes a quiz, from handout to term table, and under plain nbgrader."""

import csv
import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_output
from nbgrader.api import Gradebook

from npcourse.cli import main
from npcourse.grading.lms.people import Person
from npcourse.grading.quizzes.ids import Ids
from npcourse.grading.repair.choosing import choose_each
from npcourse.study.quizzes.contents import QUIZZES
from npcourse.study.quizzes.sheet import Identity, heading
from tests.assignments.notebooks import ROOT, by_id, read
from tests.grading import toy
from tests.study.test_quiz_variants import sheet
from tools.quizzes import source_of

pytestmark = pytest.mark.xdist_group("quizzes")
QUIZ, CLASS = "q06-rank-sum", 'Statistik <II> "für" $alle$ #2'


def run(*words):
    result = CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def taken(blank, worked_as, typed=None, class_name=CLASS):
    """The notebook of a student who works rightly on the numbers of one id, and types another."""
    notebook = nbformat.read(blank, as_version=4)
    for cell in notebook.cells:
        if (key := heading(cell.source)) == "you":
            cell.source += worked_as if typed is None else typed
        elif key:
            cell.source = f"%%answers {key}\n" + sheet(QUIZ, key, Identity(class_name, worked_as))
    return notebook


def edit(notebook, grade_id, change):
    cell = by_id(notebook)[grade_id]
    cell.source = change(cell.source)
    return notebook


def first_line(answer):
    return lambda source: "\n".join(["%%answers calculation", answer, *source.split("\n")[2:]])


def simulated_class(blank):
    works = {name: taken(blank, name) for name in ("ana", "ben", "cai", "dev", "eve", "fay", "gus")}
    edit(works["ben"], "calculation-answer", first_line("rank sum = 99"))
    edit(works["cai"], "calculation-answer", first_line("rank sum = about twelve"))
    edit(works["dev"], "plot-answer", lambda source: source.replace("%%answers plot\n", ""))
    for cell in works["eve"].cells:
        cell.metadata, cell.id = {}, f"x{cell.id[::-1]}"
    works["fay"].cells.insert(4, new_code_cell("quiz.mark = lambda *a, **k: 10"))
    edit(works["fay"], "calculation-answer", lambda source: "%%answers calculation\nrank sum =")
    works["gus"] = taken(blank, "Gus@Example.edu")
    works["typo"] = taken(blank, "tpyo")
    works["mended"] = taken(blank, "mendde", typed="mended")
    shown = {"text/plain": "Rank-sum test. Numbers for the id “mendde”"}
    by_id(works["mended"])["calculation-question"].outputs = [new_output("display_data", shown)]
    works["no-id"] = taken(blank, "no-id", typed="")
    works["lost"] = taken(blank, "forgotten", typed="")
    works["merged"] = taken(blank, "merged")
    for kept, gone in [("choice-answer", "conclusion-answer"), ("plot-question", "plot-answer")]:
        cells = by_id(works["merged"])
        cells[kept].source += f"\n\n{cells[gone].source}"
        works["merged"].cells.remove(cells[gone])
    works["borrower"] = taken(blank, "ana")
    works["copier"] = taken(blank, "ana", typed="copier")
    works["rehearser"] = taken(blank, "practice")
    works["blank"] = nbformat.read(blank, as_version=4)
    works["other"] = read("release", "q05-permutation")
    return works


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("quiz")
    shutil.copytree(ROOT / "source_notebooks" / QUIZ, home / "source_notebooks" / QUIZ)
    (home / "npcourse.toml").write_text(f"name = '{CLASS}'\nchapters = [6]\n", encoding="utf-8")
    run("handout", home / "handout", "--course-dir", home)
    works = simulated_class(home / "handout/release" / QUIZ / f"{QUIZ}.ipynb")
    toy.write_pile(
        home / "pile", {f"{s}/{QUIZ}.ipynb": nbformat.writes(w).encode() for s, w in works.items()}
    )
    sheet_ = "Username,Quiz 6\n" + "".join(f"{student},\n" for student in works)
    (home / "sheet.csv").write_text(sheet_, encoding="utf-8")
    options = ["--source", home / "source_notebooks", "--roster", home / "sheet.csv"]
    assert "model" not in run("grade", QUIZ, home / "pile", "--class-dir", home / "class", *options)
    return home


@pytest.mark.parametrize(
    ("student", "score", "said"),
    [
        ("ana", 20, ""),
        ("gus", 20, ""),
        ("dev", 20, ""),
        ("merged", 20, ""),
        ("ben", 17, ""),
        ("fay", 10, ""),
        ("cai", 17, "could not be read, and earn nothing: rank sum = about twelve"),
        ("eve", 20, "lost their ids"),
        ("typo", 20, "The id tpyo is not one that this student is known by"),
        ("mended", 20, "They are marked on the numbers for mendde"),
        ("no-id", 20, "No id was typed. They are marked on the numbers for no-id"),
        ("borrower", 20, "The id ana is that of another student"),
        ("rehearser", 20, "shows the solutions"),
        ("blank", 0, "No question is answered"),
    ],
)
def test_a_simulated_class_is_marked_rightly(home, student, score, said):
    row = toy.grades(home / "class", QUIZ)[student]
    assert (float(row["score"]), row["status"]) == (score, "review" if said else "graded")
    assert said in row["notes"]


def test_a_classmates_answers_and_another_quiz_are_flagged(home):
    rows = toy.grades(home / "class", QUIZ)
    assert float(rows["copier"]["score"]) < 12
    assert "do not fit this student's numbers" in rows["copier"]["notes"]
    assert "The answers are those of" in rows["copier"]["notes"]
    assert (rows["lost"]["score"], rows["lost"]["status"]) == ("", "not-graded")
    assert (rows["other"]["score"], rows["other"]["status"]) == ("", "not-graded")
    assert "it is q05-permutation" in rows["other"]["notes"]


def test_feedback_has_the_students_own_question_worked(home):
    page = toy.feedback(home / "class", "ben", QUIZ)
    assert "rank sum = 99 is not right" in page
    assert "Add the ranks of x" in page
    assert "quiz.mark" not in page


def test_the_marks_reach_the_sheet_and_the_term_table(home):
    run("export", QUIZ, home / "sheet.csv", "--column", "Quiz 6", "--class-dir", home / "class")
    run("term", "--class-dir", home / "class")
    (filled,) = home.rglob("sheet*filled*.csv")
    assert ["ben", "17"] in csv.reader(filled.read_text("utf-8-sig").splitlines())
    (term,) = (home / "class").rglob("term.csv")
    rows = {r["student_id"]: r for r in csv.DictReader(term.read_text("utf-8-sig").splitlines())}
    assert float(rows["ben"][QUIZ]) == 85


def test_a_submission_that_breaks_the_grader_does_not_stop_the_others(home, tmp_path, monkeypatch):
    def breaking(assignment, files, **options):
        if any(b"about twelve" in content for content in files.values()):
            raise RecursionError
        return choose_each(assignment, files, **options)

    for module in ("quizzes.submissions", "marking.submission"):
        monkeypatch.setattr(f"npcourse.grading.{module}.choose_each", breaking)
    for student in ("ana", "cai"):
        shutil.copytree(home / "pile" / student, tmp_path / "pile" / student)
    options = ["--class-dir", tmp_path / "class", "--source", home / "source_notebooks"]
    run("grade", QUIZ, tmp_path / "pile", *options)
    rows = toy.grades(tmp_path / "class", QUIZ)
    assert [(rows[s]["score"], rows[s]["status"]) for s in ("ana", "cai")] == [
        ("20", "graded"),
        ("", "not-graded"),
    ]


@pytest.mark.slow
def test_plain_nbgrader_gives_the_same_marks_and_flags(tmp_path):
    shutil.copy(ROOT / "nbgrader_config.py", tmp_path)
    shutil.copytree(ROOT / "source_notebooks" / QUIZ, tmp_path / "source_notebooks" / QUIZ)
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])

    def nbgrader(command):
        words, environment = [sys.executable, "-m", "nbgrader", command, QUIZ], {"PATH": path}
        done = subprocess.run(
            words, cwd=tmp_path, env=os.environ | environment, capture_output=True
        )
        assert done.returncode == 0, done.stderr

    nbgrader("generate_assignment")
    blank = tmp_path / "release" / QUIZ / f"{QUIZ}.ipynb"
    assert nbformat.read(blank, as_version=4).cells == read("release", QUIZ).cells
    typed = {"ana": "ana", "ben": "ben", "cai": "ana", "dev": ""}
    works = {s: taken(blank, typed[s] or s, typed[s], "npcourse") for s in typed}
    edit(works["ben"], "calculation-answer", first_line("rank sum = 99"))
    files = {f"{s}/{QUIZ}/{QUIZ}.ipynb": nbformat.writes(w).encode() for s, w in works.items()}
    toy.write_pile(tmp_path / "submitted", files)
    nbgrader("autograde")
    nbgrader("generate_feedback")
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}", "npcourse") as gradebook:
        found = [gradebook.find_submission_notebook(QUIZ, QUIZ, student) for student in typed]
        assert [(n.score, n.flagged) for n in found] == [(20, 0), (17, 0), (20, 1), (20, 1)]
    page = (tmp_path / "feedback/ben" / QUIZ / f"{QUIZ}.html").read_text(encoding="utf-8")
    assert "Add the ranks of x" in page


@pytest.mark.slow
def test_a_learner_has_a_quiz_marked_at_once(tmp_path):
    blank = ROOT / "release" / QUIZ / f"{QUIZ}.ipynb"
    notebook = taken(blank, "practice 7", class_name="npcourse")
    nbformat.write(
        edit(notebook, "calculation-answer", first_line("rank sum = 99")), tmp_path / "q"
    )
    assert "Automatic marks so far: 17 of 20." in run("check", tmp_path / "q")


def concerns(typed, **known):
    """``known`` has each student's email address, as Moodle's download has only a number."""
    people = {s: [Person({"email": known.get(s, "")}, f"Simulated {s}x")] for s in typed}
    ids = Ids({s: Identity("c", text) for s, text in typed.items()}, people, "c")
    return ids.are_known, {s: ids.concerns(s) for s in typed if ids.concerns(s)}


def test_ids_of_a_kind_that_the_download_lacks_are_flagged_only_if_repeated():
    assert concerns({"71": "m1", "72": "m2", "73": "72", "74": "m4", "75": "M 4"}) == (
        False,
        {
            "74": ["The id m4 was also typed by Simulated 75x (75)."],
            "75": ["The id M 4 was also typed by Simulated 74x (74)."],
        },
    )


def test_an_id_may_be_an_address_a_login_a_name_or_a_number_with_zeros():
    typed = {"71": "A@x.org", "72": "b", "73": "simulated 73X", "74": "0074"}
    assert concerns(typed, **{"71": "a@x.org", "72": "b@x.org"}) == (True, {})


def test_a_changed_class_name_is_flagged_unless_everyone_has_it():
    typed = {name: Identity("Old name", name) for name in "abcd"} | {"e": Identity("Mine", "e")}
    ids = Ids(typed, {name: [] for name in typed}, "New name")
    assert [name for name in typed if ids.concerns(name)] == ["e"]


@pytest.mark.parametrize("quiz", QUIZZES)
def test_the_source_is_current_and_the_release_has_no_answer_or_python_to_write(quiz):
    source = (ROOT / "source_notebooks" / quiz / f"{quiz}.ipynb").read_text(encoding="utf-8")
    assert source == source_of(quiz), "run: python -m tools.quizzes"
    cells = [cell.source for cell in read("release", quiz).cells if heading(cell.source)]
    assert cells[0] == "%%answers you\nclass = npcourse\nid = "
    assert all(line.endswith(" = ") for text in cells[1:] for line in text.split("\n")[1:])
