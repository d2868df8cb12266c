import re
import shutil

import nbformat
import pytest
from click.testing import CliRunner

from npcourse.cli import main
from npcourse.grading.errors import ReleaseError
from npcourse.grading.release import release
from npcourse.grading.storage import unpack
from tests.assignments.notebooks import ROOT, by_id

A05 = "a05-permutation"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {
        path.relative_to(folder): path.read_bytes().replace(b"\r\n", b"\n")
        for path in files
        if ".ipynb_checkpoints" not in path.parts
    }


@pytest.fixture
def course(tmp_path):
    shutil.copytree(ROOT / "source_notebooks" / A05, tmp_path / "source_notebooks" / A05)
    return tmp_path


def edit(course, cell, old, new):
    path = course / "source_notebooks" / A05 / f"{A05}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    by_id(notebook)[cell].source = by_id(notebook)[cell].source.replace(old, new)
    nbformat.write(notebook, path)


def test_the_committed_release_is_what_the_sources_generate(tmp_path):
    release(ROOT, into=tmp_path)
    assert contents(tmp_path) == contents(ROOT / "release"), "run: npcourse release"


def test_the_command_writes_the_named_assignment_and_nothing_else(course):
    shutil.copytree(course / "source_notebooks" / A05, course / "source_notebooks" / "other")
    (course / "release" / A05).mkdir(parents=True)
    (course / "release" / A05 / "stale.csv").touch()
    result = CliRunner().invoke(main, ["release", A05, "--course-dir", str(course)])
    assert result.exit_code == 0, result.output
    assert sorted(path.name for path in course.iterdir()) == ["release", "source_notebooks"]
    assert [path.as_posix() for path in contents(course / "release")] == [f"{A05}/{A05}.ipynb"]


def test_data_is_handed_out_by_name_and_solutions_are_kept_back(course):
    folder = course / "source_notebooks" / A05
    source = (folder / f"{A05}.ipynb").read_text("utf-8")
    model = by_id(nbformat.reads(source, 4))["welch_t-answer"].source
    pasted = "\n".join(line for line in model.splitlines() if "SOLUTION" not in line)

    def notebook(code):
        return nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]))

    given = {f"{A05}.csv": "x\n1\n", "data/b.txt": "2", "plots.py": "", "tour.ipynb": notebook("1")}
    copies = [f"{A05}-Copy1.ipynb", f"{A05}.ipynb.bak", f"{A05}.ipynb~", "old/a.ipynb", "a.json"]
    secret = dict.fromkeys(copies, source) | {f"{A05}.pdf": "%PDF", ".env": "SEED=1"}
    secret |= {"scratch.ipynb": notebook(pasted), "mine.py": pasted}
    files = given | secret | {f".ipynb_checkpoints/{A05}-checkpoint.ipynb": source}
    unpack({name: text.encode() for name, text in files.items()}, folder)

    said = CliRunner().invoke(main, ["release", "--course-dir", str(course)]).output
    out = course / "release" / A05
    written = {path.relative_to(out).as_posix() for path in out.rglob("*") if path.is_file()}
    assert written == {f"{A05}.ipynb", *given}
    assert set(re.findall(r"Students also get (.+)", said)) == set(given)
    assert set(re.findall(r"Kept back (.+?): ", said)) == set(secret)


@pytest.mark.parametrize(
    ("cell", "old", "new", "message"),
    [
        ("welch_t-marks", "points=8", "points=9", "welch_t-marks is worth 8 points"),
        ("welch_t-answer", "### END SOLUTION", "", "no end solution statement"),
    ],
)
def test_a_faulty_source_is_refused_and_the_old_release_kept(course, cell, old, new, message):
    release(course)
    before = contents(course / "release")
    edit(course, cell, old, new)
    with pytest.raises(ReleaseError, match=message):
        release(course)
    assert contents(course / "release") == before


def test_mistaken_names_and_folders_are_explained(course):
    with pytest.raises(ReleaseError, match=f"no assignment a5, only {A05}"):
        release(course, ["a5"])
    with pytest.raises(ReleaseError, match="--course-dir"):
        release(course / "source_notebooks")
    (course / "source_notebooks" / A05 / f"{A05}.ipynb").write_text("{")
    with pytest.raises(ReleaseError, match="not a readable notebook"):
        release(course)
