"""Machines that cannot isolate, full disks and awkward paths."""

import errno
import shutil
import sqlite3

import pytest
from nbgrader.apps import api
from sqlalchemy.exc import OperationalError

from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.errors import NotIsolatedError
from npcourse.grading.marking.gradebook import Ledger
from npcourse.grading.running import notebook, pools, sandbox
from npcourse.grading.running.job import Job, Step
from npcourse.grading.running.launch import Launcher, shared_launcher
from tests.grading import toy

pytestmark = pytest.mark.xdist_group("grading")


def report(course):
    return (course.root / "reports/toy/class-report.html").read_text("utf-8")


def test_a_class_that_requires_isolation_is_not_graded_without_it(course, monkeypatch):
    course.hand_in(ann=course.work())
    shared_launcher()  # It is made once, and later tests must not get one made for this pretence.
    monkeypatch.setattr(sandbox, "obstacle", lambda: "bubblewrap is not installed")
    course.grade("--require-isolation", status=1)
    assert "cannot be isolated, as bubblewrap is not installed" in course.output
    course.grade(status=1)
    assert "with your rights" not in course.output
    assert not (course.root / "attempts").exists()
    assert course.grade("--no-require-isolation")["ann"]["score"] == "9"


def test_a_worker_that_cannot_isolate_runs_nothing(tmp_path):
    job = Job([Step(f"open({str(tmp_path / 'ran')!r}, 'w')", "own")], must_isolate=True)
    with pytest.raises(NotIsolatedError):
        notebook.run_job(job, Launcher(isolate=False, fork=False))
    assert not (tmp_path / "ran").exists()


@pytest.mark.skipif(bool(sandbox.obstacle()), reason="needs bubblewrap")
def test_the_report_remembers_an_unisolated_run_until_it_is_done_again(course, monkeypatch):
    def unisolated(job):
        result = notebook.run_job(job)
        result.isolated = False
        return result

    course.hand_in(ann=course.work())
    with monkeypatch.context() as patch:
        patch.setattr(pools, "run_job", unisolated)
        course.grade()
    course.hand_in(bob=course.work())
    course.grade()
    assert "1 of 2 submissions ran without isolation" in report(course)
    course.grade("--require-isolation")
    assert "Unchanged and skipped: 1." in course.output
    assert "Each submission ran in isolation" in report(course)


FULL = OSError(errno.ENOSPC, "No space left on device")


@pytest.mark.parametrize(
    ("owner", "name", "error"),
    [
        (pools, "run_job", FULL),
        (Ledger, "enter", OSError(errno.EDQUOT, "Disk quota exceeded")),
        (Ledger, "enter", OperationalError("", {}, sqlite3.Error("database or disk is full"))),
    ],
)
def test_a_disk_that_fills_is_explained_and_costs_no_marks(course, monkeypatch, owner, name, error):
    def failing(*arguments):
        raise error

    course.hand_in(ann=course.work())
    before = course.grade()
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, failing)
        course.grade("--force", status=1)
    assert "is full, or your quota is. Free some space" in course.output
    assert course.grade() == before
    assert "Unchanged and skipped: 1." in course.output


def test_grading_does_not_start_on_a_full_disk(course, monkeypatch):
    course.hand_in(ann=course.work())
    usage = shutil.disk_usage(course.root)._replace(free=4096)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    course.grade(status=1)
    assert f"The disk that holds {course.root} is full" in course.output


def test_a_class_folder_may_have_brackets_in_its_name(course, monkeypatch):
    course.hand_in(ann=course.work())
    course.root = course.root.rename(course.home / "Stats [2027] (A) {x}")
    checkpoint = {".ipynb_checkpoints/toy-checkpoint.ipynb": b"the solutions"}
    toy.write_pile(course.root / "source_notebooks/toy", checkpoint)
    shutil.rmtree(course.root / "release")
    assert course.grade()["ann"]["score"] == "9"
    released = sorted(path.name for path in (course.root / "release/toy").rglob("*"))
    assert released == ["heights.txt", "toy.ipynb"]

    monkeypatch.chdir(course.root)  # As Formgrader's server does.
    monkeypatch.setattr(api, "glob", api.glob)
    formgrader = api.NbGraderAPI(ClassFolder(course.root, "toy").course)
    assert formgrader.get_source_assignments() == {"toy"}
    assert formgrader.get_submitted_students("toy") == {"ann"}


def test_a_path_that_would_lose_the_gradebook_is_refused(course):
    course.hand_in(ann=course.work())
    course.root = course.home / "Stats?"
    course.grade(status=1)
    assert "would keep the gradebook outside" in course.output
