import base64
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile

import nbformat
import pytest
from click.testing import CliRunner

from npcourse.cli import main
from npcourse.grading.bundle.leaks import BANKS, leaks, secrets_of
from npcourse.grading.release import release
from npcourse.grading.storage import read_folder
from tests.assignments.notebooks import ROOT, by_id, read
from tests.grading import toy

A01, A05 = "a01-ranks", "a05-permutation"
SETTINGS = f"""
name = "Statistics <b>204</b>"
timezone = "Europe/Berlin"
weeks = {{ 1 = [1], 2 = [5] }}
assignments.{A01} = {{ week = 1, due = "2027-03-01 17:00" }}
assignments.{A05} = {{ week = 2, leave_out = ["welch_t"] }}
"""
PICTURE = hashlib.sha512(b"the answer, drawn").digest()


@pytest.fixture
def home(tmp_path):
    for name in (A01, A05):
        shutil.copytree(ROOT / "source_notebooks" / name, tmp_path / "source_notebooks" / name)
    (tmp_path / "npcourse.toml").write_text(SETTINGS)
    return tmp_path


def hand_out(home, *options, status=0):
    arguments = ["handout", str(home / "out"), "--course-dir", str(home), *options]
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def change(home, edit):
    notebook = read("source_notebooks", A05)
    edit(by_id(notebook))
    nbformat.write(notebook, home / "source_notebooks" / A05 / f"{A05}.ipynb")


def test_the_wheel_gives_a_student_the_chosen_notebooks_and_no_others(home):
    hand_out(home)
    files = read_folder(home / "out")
    (wheel,) = (home / "out").glob("*.whl")
    page = files.pop("install.html").decode()
    assert f"pip install {wheel.name}" in page
    assert "&lt;b&gt;204" in page
    assert "due Monday 1 March 2027, 17:00 CET" in page
    del files[wheel.name]
    colab = {name: files.pop(f"colab/{name}") for name in list(files) if name[:6] != "colab/"}
    assert all(wheel.name.encode() in content for content in colab.values())
    starts = [name.split("/")[1][:3] for name in files]
    assert starts == ["00-", "00-", "01-", "05-", "a01", "a05"]  # The primer is in chapter 0.
    for name, content in files.items():
        for link in re.findall(r"\]\(([^)#]+\.ipynb)", content.decode()):
            assert ((home / "out" / name).parent / link).is_file(), (name, link)

    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile"]
    subprocess.run([*pip, "--target", home / "site", wheel], check=True, capture_output=True)
    code = "from npcourse.cli.working_folder import *; update(Path('mine'), shipped_folder())"
    environment = os.environ | {"PYTHONPATH": str(home / "site")}
    subprocess.run([sys.executable, "-c", code], cwd=home, env=environment, check=True)
    shutil.rmtree(home / "mine/.npcourse")
    assert read_folder(home / "mine") == files
    assert b"welch_t-answer" not in files[f"release/{A05}/{A05}.ipynb"].partition(b"left_out")[0]


def test_a_later_week_replaces_the_handout_but_never_another_file(home):
    hand_out(home, "--week", "1")
    first = set(read_folder(home / "out"))
    assert not any("permutation" in name for name in first)
    hand_out(home, "--week", "2")
    second = set(read_folder(home / "out"))
    # With the same version, pip would keep the old one.
    assert [name[-4:] for name in first - second] == [".whl"]
    (home / "out/release/notes.txt").write_text("mine")
    assert "has release/notes.txt" in hand_out(home, status=1)
    assert set(read_folder(home / "out")) == second | {"release/notes.txt"}


@pytest.mark.slow
def test_the_whole_course_passes_its_own_check(tmp_path):
    result = CliRunner().invoke(main, ["handout", str(tmp_path), "--course-dir", str(ROOT)])
    assert result.exit_code == 0, result.output
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as archive:
        assert {name.split("/")[0].partition("-")[0] for name in archive.namelist()} == {"npcourse"}


def test_a_guide_outside_its_markers_stops_the_handout(home):
    def slip(cells):
        text = cells["conclusion-answer"].source.replace("=== END SOLUTION ===", "")
        cells["conclusion-answer"].source = text.replace("**Mark", "=== END SOLUTION ===\n**Mark")

    change(home, slip)
    assert f'{A05}.ipynb holds the words "Marking guide"' in hand_out(home, status=1)
    assert not (home / "out").exists()


def test_answers_are_found_wherever_they_have_been_put():
    cells, secrets = by_id(read("source_notebooks", A05)), secrets_of(ROOT)
    code = re.sub(r".*SOLUTION.*", "", cells["sum_counts-answer"].source).replace("    ", "\t")
    sentence = re.search(r"(?s)That is weak evidence.*?\.", cells["conclusion-answer"].source)[0]
    output = {"cells": [{"outputs": [{"text": code.splitlines(keepends=True)}]}]}
    files = {
        "chapter.ipynb": json.dumps(output).encode(),
        "notes.txt": f"Hint. {sentence}".encode("utf-16"),
        "data.zip": toy.zipped({"x.py": (ROOT / BANKS / "a09_runs.py").read_bytes()}),
        "fine.py": b"def f(x):\n    return np.mean(x)",
    }
    found = leaks(files, secrets)
    assert [line.split()[0] for line in found] == ["chapter.ipynb", "notes.txt", "data.zip/x.py"]
    for line, place in zip(found, ["sum_counts-", "conclusion-", "a09_runs.py"], strict=True):
        assert place in line


def test_a_picture_in_a_model_answer_stays_out_of_the_release(home):
    pasted, other = ({"image/png": base64.b64encode(p).decode()} for p in (PICTURE, b"question"))

    def paste(cells):
        answer, task = cells["conclusion-answer"], cells["conclusion-task"]
        pictures = "![](attachment:image.png) ![](my%20plot.png) <img src='both.png'>"
        pictures += ' ![a][b] <a href="key.csv">key</a>\n\n[b]: cited.png'
        answer.source = answer.source.replace("**Marking", f"{pictures}\n\n**Marking")
        task.source += "\n\n![](attachment:the%20plot.png) ![](both.png)"
        answer.attachments, task.attachments = {"image.png": pasted}, {"the plot.png": other}

    change(home, paste)
    for name in ("my plot.png", "both.png", "cited.png", "key.csv"):
        (home / "source_notebooks" / A05 / name).write_bytes(name.encode())
    files = read_folder(release(home, [A05])[0])
    assert set(files) == {f"{A05}.ipynb", "both.png"}
    notebook = nbformat.reads(files[f"{A05}.ipynb"].decode(), 4)
    assert [c.attachments for c in notebook.cells if "attachments" in c] == [
        {"the plot.png": other}
    ]
    assert "a picture from conclusion-answer" in leaks({"a.png": PICTURE}, secrets_of(home))[0]


@pytest.mark.parametrize(
    ("settings", "options", "message"),
    [
        ("chapters = [1, 70]", [], "lists chapter 70"),
        ("[assignments.a5]", [], "lists a5"),
        (f"[assignments.{A01}]", ["--week", "1"], f"{A01} has none"),
    ],
)
def test_settings_that_do_not_fit_the_course_are_explained(home, settings, options, message):
    (home / "npcourse.toml").write_text(settings)
    assert message in hand_out(home, *options, status=1)


def test_files_that_only_hidden_tests_use_are_kept_back_and_still_serve_them(course):
    source = toy.source_notebook()
    reads = "import checks\nnp.loadtxt('heights.txt')\nassert open('expected.txt').read() == '35'"
    source.cells[4].source = source.cells[4].source.replace("### END", f"{reads}\n### END")
    toy.write_source(course.sources, source)
    toy.write_pile(course.sources / "toy", {"expected.txt": b"35", "checks.py": b"x = 1"})
    course.hand_in(ana=course.work())
    assert course.grade()["ana"]["spread-test"] == "4"
    assert set(read_folder(course.root / "release/toy")) == {"toy.ipynb", "heights.txt"}
