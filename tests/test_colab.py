"""The Colab edition, among the versions that Colab publishes. It needs a package index.

Colab's own page cannot be run here. Notebook 6, which Colab's machines also have, stands in for it.
"""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil
import pytest
from playwright.sync_api import expect

from npcourse.exercises.report import reports_in
from npcourse.grading.bundle.colab import colab_edition
from tests.assignments.notebooks import ROOT, solved
from tests.browser import PATIENCE, Lab, _free_port, _stop, _wait_for
from tests.grading.test_quizzes import QUIZ, taken

pytestmark = pytest.mark.install

# From pip-freeze.txt in the repository googlecolab/backend-info, as it was on 19 August 2026.
PYTHON = "python3.13"
VERSIONS = """
    anywidget==0.9.21 beautifulsoup4==4.13.5 charset-normalizer==3.4.9 click==8.4.2 filelock==3.32.3
    ipykernel==6.17.1 ipython==7.34.0 ipywidgets==7.7.1 Jinja2==3.1.6 jupyter_client==7.4.9
    jupyter_core==5.9.1 jupyter_server==2.20.0 jupyterlab_widgets==3.0.16 lazy-loader==0.5
    matplotlib==3.10.0 matplotlib-inline==0.2.2 narwhals==2.24.0 nbclassic==1.3.3 nbclient==0.10.4
    nbconvert==7.17.1 nbformat==5.11.1 notebook==6.5.7 numpy==2.1.3 openpyxl==3.1.5 pandas==2.2.3
    pillow==11.3.0 pip==24.1.2 psutil==5.9.5 psygnal==0.15.1 PyYAML==6.0.3 pyzmq==26.2.1
    scikit-learn==1.6.1 scipy==1.16.3 setuptools==75.2.0 tornado==6.5.7 tqdm==4.67.3
    traitlets==5.7.1 widgetsnbextension==3.6.10
"""


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def colabs_python():
    """Or else our own, on which the same packages work."""
    found = shutil.which(PYTHON)
    works = found and subprocess.run([found, "--version"], capture_output=True).returncode == 0
    return found if works else sys.executable


@dataclass
class Colab:
    python: Path
    handout: Path
    server: Lab
    before: set[str]
    """What was installed before any of our cells ran."""

    @property
    def wheel(self):
        return next(self.handout.glob("*.whl")).name

    def edition(self, name):
        return nbformat.read(self.handout / "colab" / name, as_version=4)

    @contextmanager
    def run(self, notebook):
        """Run all the cells in a browser. Gives the page, once no cell has raised."""
        nbformat.write(notebook, self.server.folder / "open.ipynb")
        with self.server.visit("notebooks/open.ipynb?") as page:
            page.wait_for_function(
                """window.Jupyter?.notebook?.kernel?.info_reply?.status
                    && "jupyter.widget" in Jupyter.notebook.kernel.comm_manager.targets"""
            )
            page.evaluate("Jupyter.notebook.execute_all_cells()")
            page.wait_for_function(
                "Jupyter.notebook.get_cells().every(cell => cell.input_prompt_number !== '*')",
                polling=250,
                timeout=PATIENCE * 1000,
            )
            try:
                assert [o["evalue"] for o in outputs(page) if o["output_type"] == "error"] == []
                yield page
            finally:
                page.evaluate("new Promise(done => Jupyter.notebook.session.delete(done, done))")

    def run_code(self, *sources):
        cells = [nbformat.v4.new_code_cell(s) for s in ["import npcourse as npc", *sources]]
        return self.run(colab_edition(nbformat.v4.new_notebook(cells=cells), self.wheel))


def outputs(page):
    cells = page.evaluate("JSON.parse(JSON.stringify(Jupyter.notebook.toJSON().cells))")
    return [output for cell in cells for output in cell.get("outputs", [])]


def shares_earned(page):
    return [report.score / report.max_score for report in reports_in({"outputs": outputs(page)})]


def installed(python):
    return set(run(python, "-m", "pip", "list", "--format=freeze", cwd=python.parent).split())


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    home = tmp_path_factory.mktemp("colab")
    python, content = home / "venv/bin/python", home / "content"
    run(colabs_python(), "-m", "venv", home / "venv")
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", *VERSIONS.split())
    run(sys.executable, "-m", "npcourse", "handout", home / "handout", "--course-dir", ROOT)
    content.mkdir()
    shutil.copy(next(home.glob("handout/*.whl")), content)
    own = {f"JUPYTER_{n.upper()}_DIR": str(home / n) for n in ["config", "data", "runtime"]}
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER", "MPLB"))}
    command = [python, "-m", "nbclassic", "--no-browser", "--ip=127.0.0.1", "--allow-root"]
    with (home / "log").open("wb") as log:
        server = psutil.Popen(
            [*command, f"--port={_free_port()}"],
            cwd=content,
            env=inherited | own | {"IPYTHONDIR": str(home / "ipython")},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
    try:
        details = _wait_for(server, home)
        lab = Lab(details["url"], details["token"], home, content)
        yield Colab(python, home / "handout", lab, installed(python))
    finally:
        _stop(server)
        shutil.rmtree(home, ignore_errors=True)


@pytest.mark.parametrize("way", ["beside", "address", "uploaded"])
def test_the_first_cell_adds_three_packages_and_changes_none(colab, tmp_path, way):
    run(colab.python, "-m", "pip", "uninstall", "--yes", "npcourse")
    wheel, upload = colab.handout / colab.wheel, ""
    if way == "beside":
        shutil.copy(wheel, tmp_path)
    elif way == "uploaded":
        name = shutil.copy(wheel, tmp_path / f"{wheel.stem} (1).whl").name
        upload = f"def upload():\n    return {{{name!r}: b''}}"
    (tmp_path / "google/colab").mkdir(parents=True)
    (tmp_path / "google/colab/files.py").write_text(upload)
    given = wheel.as_uri() if way == "address" else wheel.name
    (cell,) = colab_edition(nbformat.v4.new_notebook(), given).cells
    script = f"{cell.source}\nimport npcourse, pyreadstat, python_calamine"
    assert "The course is ready." in run(colab.python, "-c", script, cwd=tmp_path)
    after = installed(colab.python)
    assert {"ipywidgets==7.7.1", "ipython==7.34.0", "notebook==6.5.7"} <= colab.before <= after
    added = {line.partition("==")[0].replace("_", "-") for line in after - colab.before}
    assert added == {"npcourse", "pyreadstat", "python-calamine"}


def test_a_chapter_runs_and_its_explorer_answers(colab):
    with colab.run(colab.edition("course/05-permutation-tests.ipynb")) as page:
        assert "Warning" not in "".join(output.get("text", "") for output in outputs(page))
        explorer = page.locator(".npc-explorer").first
        before = explorer.inner_text()
        explorer.get_by_role("button", name="Shuffle once").click()
        page.wait_for_function(
            "([e, t]) => e.innerText !== t", arg=[explorer.element_handle(), before]
        )
        expect(page.locator(".npc-still-note:visible")).to_have_count(0, timeout=PATIENCE * 1000)


def test_a_question_is_answered_in_its_form(colab):
    with colab.run_code('npc.question("05-splits")') as page:
        form = page.locator(".npc-form")
        form.locator("input").fill("336")
        form.get_by_role("button", name="Check").click()
        form.get_by_text("Not yet.").wait_for()
        form.locator("input").fill("56")
        form.locator("input").press("Enter")
        form.get_by_text("Right.").wait_for()


def test_a_file_is_uploaded_and_its_groups_are_chosen(colab, tmp_path):
    rows = [f"{group},{n + 10 * at}" for at, group in enumerate("abc") for n in range(5)]
    with colab.run_code("npc.explore_data()") as page:
        for count in (10, 15):  # The same name again, as after mending a file.
            (tmp_path / "crop.csv").write_text("\n".join(["group,height", *rows[:count]]))
            with page.expect_file_chooser() as chooser:
                page.get_by_role("button", name="Upload").click()
            chooser.value.set_files(tmp_path / "crop.csv")
            page.get_by_text(f"crop.csv has {count} rows").wait_for()
        page.get_by_role("button", name="b ✕").click()
        # Two groups of five that do not overlap: 2 of the 252 splits are as extreme.
        page.get_by_text("p = 0.0079").first.wait_for()
        page.get_by_role("button", name="+ b").wait_for()


def test_an_assignments_checks_give_full_marks(colab):
    with colab.run(colab_edition(solved("a05-permutation"), colab.wheel)) as page:
        assert shares_earned(page) == [1] * 7


def test_a_quiz_shows_its_questions_and_marks_a_rehearsal(colab):
    quiz = taken(colab.handout / f"colab/release/{QUIZ}/{QUIZ}.ipynb", "practice", None, "npcourse")
    with colab.run(quiz) as page:
        assert shares_earned(page) == [1] * 4
