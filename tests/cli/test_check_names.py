"""``npcourse check`` finds a notebook by its name, wherever in the working folder it is run."""

import pytest
from click.testing import CliRunner

from npcourse.cli import main, working_folder
from npcourse.grading import check


@pytest.fixture
def folder(tmp_path, monkeypatch):
    def name_it(notebook, released):
        raise check.UnreadableNotebook(f"was given {notebook.resolve()}")

    monkeypatch.setattr(check, "check_notebook", name_it)
    made = tmp_path.resolve() / "my-course"
    working_folder.update(made, working_folder.shipped_folder())
    monkeypatch.chdir(made)
    return made


def run(name):
    return CliRunner().invoke(main, ["check", name], catch_exceptions=False)


@pytest.mark.parametrize("place", [".", "..", "course", "release", "release/a01-ranks"])
def test_a_name_is_enough(folder, monkeypatch, place):
    monkeypatch.chdir(place)
    for name in ("q06-rank-sum.ipynb", "q06-rank-sum"):
        assert f"was given {folder / 'release/q06-rank-sum/q06-rank-sum.ipynb'}" in run(name).output


def test_a_file_that_is_here_comes_first(folder):
    (folder / "a01-ranks.ipynb").touch()
    assert f"was given {folder / 'a01-ranks.ipynb'}" in run("a01-ranks.ipynb").output


@pytest.mark.parametrize("name", ["gone/a01-ranks.ipynb", "a01-ranks.zip", "a99", "release", "."])
def test_no_other_file_is_checked_in_place_of_a_missing_one(folder, name):
    result = run(name)
    assert result.exit_code == 2
    assert "There is no notebook" in result.output
