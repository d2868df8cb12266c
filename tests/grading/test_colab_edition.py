"""The Colab edition of a notebook, and the grading of what Colab saves from it."""

import warnings

import nbformat
import pytest
from nbformat.v4 import new_output

from npcourse.grading.bundle.colab import colab_edition
from npcourse.grading.repair.code import without_markers
from tests.assignments.notebooks import ASSIGNMENTS, ROOT, read, solved
from tests.grading import toy
from tests.grading.test_quizzes import QUIZ, run, taken

WHEEL = "npcourse-0.3.0.post1-py3-none-any.whl"


def saved_from_colab(work, keeps_labels=True):
    """Colab writes version 4.0 of the format, with its own metadata, and ids inside it."""
    notebook = colab_edition(work.notebook, WHEEL)
    notebook.nbformat_minor = 0
    notebook.metadata = {"colab": {"provenance": []}, "language_info": {"name": "python"}}
    printed = "Installing the course...\nThe course is ready.\n"
    notebook.cells[0].outputs = [new_output("stream", name="stdout", text=printed)]
    for cell in notebook.cells:
        cell.metadata = (cell.metadata if keeps_labels else {}) | {"id": cell.pop("id")}
        if cell.cell_type == "code":
            cell.metadata |= {"colab": {"base_uri": "https://localhost:8080/"}, "outputId": "1f"}
    return toy.Work(notebook, {})


def test_a_notebook_saved_from_colab_is_graded_like_any_other(course):
    unfinished = {name: toy.RIGHT[name] for name in ("spread", "above")}
    added_to = saved_from_colab(course.work(middle="middle = median(data)"))
    added_to.cells[0].source += "\nfrom statistics import median"
    course.hand_in(
        ana=saved_from_colab(course.work()),
        ben=added_to,
        cy=saved_from_colab(course.work(unfinished)),
        di=course.work(unfinished),
        ed=saved_from_colab(course.work(), keeps_labels=False),
    )
    rows = course.grade()
    for student in ("ana", "ben", "ed"):
        assert {name: rows[student][name] for name in toy.FULL} == toy.FULL
    for student in ("ana", "ben"):
        assert rows[student]["status"] == "graded"
        assert rows[student]["notes"] == "1 written answer to mark."
    assert rows["cy"] | {"student_id": "di"} == rows["di"]
    assert b"set_up_course" not in (course.root / "autograded/ana/toy/toy.ipynb").read_bytes()


@pytest.mark.parametrize("name", ASSIGNMENTS)
def test_an_assignment_gains_one_cell_and_is_otherwise_the_same(name):
    notebook = read("release", name)
    edition = colab_edition(notebook, WHEEL)
    nbformat.validate(edition)
    assert edition.cells[1:] == notebook.cells == read("release", name).cells


def test_a_chapter_keeps_its_pictures_and_loses_what_cannot_work_there():
    chapter = nbformat.read(ROOT / "course/05-permutation-tests.ipynb", as_version=4)
    edition = colab_edition(chapter, WHEEL)
    before, after = (
        str([(c.source, c.get("outputs")) for c in n.cells]) for n in (chapter, edition)
    )
    for text in (".ipynb)", "JupyterLab"):
        assert text in before
        assert text not in after
    assert after.count("image/png") == before.count("image/png") > 0


def test_the_first_cell_does_nothing_where_the_course_is_installed(capsys):
    (cell,) = colab_edition(nbformat.v4.new_notebook(), 'C:\\my "files"\\absent.whl').cells
    with warnings.catch_warnings():
        exec(cell.source, {})
    assert capsys.readouterr() == ("", "")


@pytest.mark.slow
def test_a_real_assignment_and_a_quiz_from_colab_earn_full_marks_with_no_flag(tmp_path):
    quiz = taken(ROOT / "release" / QUIZ / f"{QUIZ}.ipynb", "ana", class_name="npcourse")
    assignment = solved("a05-permutation")
    for cell in assignment.cells:
        cell.source = without_markers(cell.source)
    for name, notebook, marks in [(QUIZ, quiz, "20"), ("a05-permutation", assignment, "88")]:
        files = {f"ana/Copy of {name}.ipynb": saved_from_colab(toy.Work(notebook, {}))}
        pile = toy.write_pile(tmp_path / name, files)
        run("grade", name, pile, "--class-dir", tmp_path / "class")
        row = toy.grades(tmp_path / "class", name)["ana"]
        assert (row["score"], row["status"]) == (marks, "graded"), row["notes"]
