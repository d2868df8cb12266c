"""``npcourse paper``, as an instructor and a learner use it."""

import re
import shutil
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from npcourse.cli import main

WRITTEN = Path(__file__).parents[2] / "exam_questions"
SMALL = ("--chapters", "6", "--minutes", "15")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, fails=False):
    result = CliRunner().invoke(main, ["paper", *arguments], catch_exceptions=False)
    assert bool(result.exit_code) == fails, result.output
    return " ".join(result.output.split())


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_learners_mock_has_interpretation_and_says_what_it_lacks():
    said = run("mock", *SMALL)
    paper = text_of("mock/paper.pdf")
    assert contents("mock").keys() == {"paper.pdf", "scheme.pdf"}
    assert "Mock examination" in paper
    assert "give your reason" in paper
    assert "has no derivations" in paper
    assert "has no derivations" in said


def test_the_scheme_gives_the_options_that_make_the_same_paper():
    run("first", *SMALL, "--variants", "2")
    options = re.search(r"with (--kind .*? --seed \d+)", text_of("first/scheme-B.pdf"))[1]
    run("again", *options.split())
    run("other", *SMALL, "--variants", "2")
    assert contents("again") == contents("first")
    assert contents("other")["paper-A.pdf"] != contents("first")["paper-A.pdf"]


def test_an_exam_uses_the_written_questions_and_a_mock_keeps_them_back():
    shutil.copytree(WRITTEN, "exam_questions")
    assert " 0 for derivation" not in run(
        "exam", "--chapters", "6", "--minutes", "45", "--seed", "1"
    )
    assert " 0 for derivation" in run("mock", *SMALL, "--seed", "1", "--kind", "mock")
    run("exam", "--proof", "--chapters", "5-6")
    assert contents("exam").keys() == {"paper.pdf", "scheme.pdf", "proof-05.pdf", "proof-06.pdf"}


def test_a_sheet_follows_the_settings_and_keeps_their_text_as_text():
    name, title = "Stat #201 *Ñ* $x$ <b> \\ // ]", '= #panic("x") _1_ @week'
    Path("npcourse.toml").write_text(f"name = '{name}'\n[weeks]\n1 = [0]\n3 = [6]\n", "utf-8")
    run("sheet", "--week", "3", "--title", title, "--page", "letter")
    for file in ("sheet/paper.pdf", "sheet/scheme.pdf"):
        assert f"{name} {title}" in text_of(file)
        assert PdfReader(file).pages[0].mediabox.width == 612
    assert "Chapter 6 · About" in text_of("sheet/paper.pdf")
    assert "Student number" not in text_of("sheet/paper.pdf")
    run("default", "--minutes", "15")
    assert "Chapter 6 " in text_of("default/paper.pdf")
    assert "none of the chapters" in run("none", "--week", "1", fails=True)


def test_nothing_is_overwritten_unasked():
    run("out", *SMALL, "--seed", "1")
    before = contents("out")
    run("out", *SMALL, "--seed", "1")
    assert "is there already" in run("out", *SMALL, "--seed", "2", fails=True)
    assert "is there already" in run("out", *SMALL, "--variants", "2", fails=True)
    assert contents("out") == before
    run("out", *SMALL, "--seed", "2", "--force")
    assert contents("out")["paper.pdf"] != before["paper.pdf"]
    assert "paper.pdf is left from an earlier" in run("out", *SMALL, "--variants", "2", "--force")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        *((["--chapters", bad], "from 1 to 16") for bad in ("0", "17", "7-5", "five", "", "1-")),
        (["--week", "2"], "no week 2"),
        (["--week", "2", "--chapters", "2"], "not both"),
        (["--leave-out", "choose, repport"], "Did you mean report?"),
        (["--proof"], "no questions on those chapters"),
        (["--chapters", "6", "--minutes", "5", "--leave-out", "06-medians"], "No question fits"),
    ],
)
def test_bad_options_are_explained_and_nothing_is_written(arguments, message):
    assert message in run("out", *arguments, fails=True)
    assert not Path("out").exists()


def test_a_folder_that_cannot_be_written_is_explained():
    Path("file").touch()
    assert "name another folder" in run("file/out", *SMALL, fails=True)


@pytest.mark.parametrize(
    ("python", "pip", "advice"),
    [
        ("/ana/.venv/bin/python", pytest, ": /ana/.venv/bin/python -m pip install typst"),
        ("/my stats/bin/python", pytest, ': "/my stats/bin/python" -m pip install typst'),
        ("/uv/bin/python", None, "--with typst"),
    ],
    ids=["venv", "space", "uv"],
)
def test_without_the_extra_it_says_what_to_install(monkeypatch, python, pip, advice):
    monkeypatch.setitem(sys.modules, "typst", None)
    monkeypatch.setitem(sys.modules, "pip", pip)  # any module stands for a pip that is there
    monkeypatch.setattr(sys, "executable", python)
    assert advice in run("out", *SMALL, fails=True)
    assert not Path("out").exists()
