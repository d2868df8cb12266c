"""A stranger's install, into a clean environment outside the checkout. It needs a package index."""

import csv
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.browser import running_lab

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.install


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def wheel(home):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", home, ROOT, cwd=home)
    (built,) = home.glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        notebooks = [archive.read(name) for name in archive.namelist() if name.endswith(".ipynb")]
    assert len(notebooks) == 18 + 12 + 12  # chapters, assignments and quizzes
    assert not any(b"BEGIN SOLUTION" in text or b"HIDDEN TESTS" in text for text in notebooks)
    return built


def git_url(home):
    if not (ROOT / ".git").exists():
        pytest.skip("This copy is not a git repository.")
    return f"git+{ROOT.as_uri()}"


@pytest.fixture(scope="module", params=[wheel, git_url])
def python(request, tmp_path_factory):
    home = tmp_path_factory.mktemp("install") / "mes études"
    home.mkdir()
    run(sys.executable, "-m", "venv", "venv", cwd=home)
    python = home / "venv" / ("Scripts/python" if sys.platform == "win32" else "bin/python")
    run(python, "-m", "pip", "install", "--quiet", request.param(home), cwd=home)
    yield python
    shutil.rmtree(home)


def test_the_lab_opens_a_course_whose_chapters_run(python):
    with running_lab(python) as lab:
        assert len(list(lab.folder.glob("course/*.ipynb"))) == 18
        for chapter in ("05-permutation-tests", "15-densities-smoothers-trees", "16-your-own-data"):
            with lab.open(f"course/{chapter}.ipynb") as notebook:
                notebook.run_all()
                assert notebook.errors() == []
                assert notebook.page.locator(".npc-explorer, .widget-image").count() >= 1


def test_grading_works_from_the_sources(python, tmp_path):
    name, handed_in = "a05-permutation", tmp_path / "handed in"
    handed_in.mkdir()
    shutil.copy(ROOT / f"source_notebooks/{name}/{name}.ipynb", handed_in / "modèle.ipynb")
    shutil.copy(ROOT / f"release/{name}/{name}.ipynb", handed_in / "blank.ipynb")
    options = ["--class-dir", "ma classe é", "--source", ROOT / "source_notebooks"]
    run(python.with_name("npcourse"), "grade", name, handed_in, *options, cwd=tmp_path)
    with (tmp_path / f"ma classe é/reports/{name}/grades.csv").open(encoding="utf-8-sig") as file:
        scores = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    assert scores == {"modèle": 88, "blank": 0}
