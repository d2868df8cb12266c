import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import webbrowser
import zipfile
from pathlib import Path

import nbformat
import pytest
from click.testing import CliRunner
from nbformat.v4 import new_code_cell, new_notebook, new_output

from npcourse.cli import lab_server, main, working_folder
from npcourse.cli.working_folder import Changes, update
from tests.browser import chromium, running_lab

CHECKOUT = Path(__file__).parents[2]
START, CHAPTER = "course/00-start-here.ipynb", "course/01-data.ipynb"
ASSIGNMENT = "release/a01-ranks/a01-ranks.ipynb"
ALL = [START, CHAPTER, ASSIGNMENT]
PATH_IN_A_TERMINAL = """async () => {
    const terminal = await window.jupyterapp.serviceManager.terminals.startNew();
    let shown = "";
    terminal.send({type: "stdin", content: ["echo $PATH $((6 * 7))end\\n"]});
    return new Promise(end => terminal.messageReceived.connect((_, message) => {
        if ((shown += message.content).includes("42end")) end(shown);
    }));
}"""
SEND_12_MEGABYTES = """async () => {
    const kernel = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel;
    const request = kernel.requestExecute({code: "1"}, true, {padding: "x".repeat(12e6)});
    const dropped = new Promise(end => kernel.connectionStatusChanged.connect(() => end("lost")));
    return Promise.race([request.done.then(reply => reply.content.status), dropped]);
}"""


def write_notebook(file, code, outputs=()):
    file.parent.mkdir(parents=True, exist_ok=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    cell = new_code_cell(code, outputs=list(outputs))
    nbformat.write(new_notebook(cells=[cell], metadata=metadata), file)


def code_in(file):
    return nbformat.read(file, as_version=4).cells[0].source


def publish(source, edition):
    others = ["course/.ipynb_checkpoints/01-data.ipynb", "source_notebooks/a01-ranks/a01.ipynb"]
    for name in [*ALL, *others]:
        write_notebook(source / name, edition)


@pytest.fixture
def source(tmp_path):
    publish(tmp_path / "source", "first")
    return tmp_path / "source"


@pytest.fixture
def folder(tmp_path, source):
    update(tmp_path / "mon été", source)
    return tmp_path / "mon été"


def test_chapters_and_released_assignments_are_copied_and_nothing_else(folder, source):
    assert sorted(f.relative_to(folder).as_posix() for f in folder.rglob("*.ipynb")) == ALL
    assert all((folder / name).read_bytes() == (source / name).read_bytes() for name in ALL)


def test_an_edit_survives_and_needs_no_remark(folder, source):
    write_notebook(folder / CHAPTER, "mine")
    assert update(folder, source) == Changes()
    assert code_in(folder / CHAPTER) == "mine"


def test_upgrades_refresh_untouched_files_and_keep_edited_ones(folder, source):
    write_notebook(folder / ASSIGNMENT, "mine")
    for edition in ["second", "third"]:
        publish(source, edition)
        assert update(folder, source) == Changes(refreshed=[START, CHAPTER], kept=[ASSIGNMENT])
        assert [code_in(folder / name) for name in ALL] == [edition, edition, "mine"]


@pytest.mark.parametrize("newline", [b"\n", b"\r\n"])
def test_opening_a_notebook_is_no_change_but_running_it_is(tmp_path, source, newline):
    for name in ALL:
        (source / name).write_bytes(newline.join([*(source / name).read_bytes().splitlines(), b""]))
    update(folder := tmp_path / "mine", source)
    opened, run, signed = notebooks = [nbformat.read(folder / name, as_version=4) for name in ALL]
    run.cells[0].outputs.append(new_output("stream", text="my result"))
    signed.metadata.authors = [{"name": "Zoë"}]
    for name, notebook in zip(ALL, notebooks, strict=True):
        notebook.metadata.language_info.version = "3.11.7"
        nbformat.write(notebook, folder / name)
    assert update(folder, source) == Changes()
    assert nbformat.read(folder / START, as_version=4) == opened
    publish(source, "second")
    assert update(folder, source) == Changes(refreshed=[START], kept=[CHAPTER, ASSIGNMENT])


@pytest.mark.parametrize("content", [b"", b"\xff{", b"[]", b'{"metadata": 3}', b"{}"])
def test_a_file_that_is_no_longer_a_notebook_is_kept(folder, source, content):
    (folder / CHAPTER).write_bytes(content)
    publish(source, "second")
    assert update(folder, source).kept == [CHAPTER]
    assert (folder / CHAPTER).read_bytes() == content


def test_renaming_a_file_brings_a_fresh_copy(folder, source):
    (folder / CHAPTER).rename(folder / "course/mine.ipynb")
    assert update(folder, source) == Changes(added=[CHAPTER])
    assert (folder / "course/mine.ipynb").exists()


@pytest.mark.parametrize(
    "damage", [None, b"", b'{"version": 1, "fi', b"\xff\0", b"[]", b'{"version": 2, "files": 3}']
)
def test_without_its_manifest_a_folder_loses_nothing_and_recovers(folder, source, damage):
    manifest = folder / ".npcourse/manifest.json"
    manifest.unlink() if damage is None else manifest.write_bytes(damage)
    write_notebook(folder / CHAPTER, "mine")
    assert update(folder, source) == Changes(kept=[CHAPTER])
    publish(source, "second")
    update(folder, source)
    assert [code_in(folder / name) for name in ALL] == ["second", "mine", "second"]


@pytest.mark.parametrize("writes", range(4))
def test_an_interrupted_upgrade_is_finished_by_the_next(folder, source, monkeypatch, writes):
    publish(source, "second")
    allowed = iter(range(writes))
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: next(allowed))
        with pytest.raises(StopIteration):
            update(folder, source)
    assert [code_in(folder / name) for name in ALL] == ["second"] * writes + ["first"] * (
        3 - writes
    )
    assert update(folder, source) == Changes(refreshed=ALL[writes:])


@pytest.fixture
def lab(tmp_path, source, monkeypatch):
    """Run the command up to the point where JupyterLab would start, and give its options."""
    launched = []
    monkeypatch.setattr(lab_server, "launch", lambda _, options: launched.extend(options))
    monkeypatch.setattr(working_folder, "shipped_folder", lambda: source)
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))
    monkeypatch.setenv("PATH", os.environ["PATH"])
    monkeypatch.setenv("JUPYTER_PATH", "")
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (CliRunner().invoke(main, ["lab", *arguments]), launched)


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ([], "my-course"),
        (["--no-browser", "--port", "9999"], "my-course"),
        (["my stats", "--port", "9999"], "my stats"),
        (["--port", "9999", "--no-browser", "my stats"], "my stats"),
    ],
)
def test_the_folder_is_told_apart_from_jupyterlabs_options(lab, tmp_path, arguments, name):
    result, options = lab(*arguments)
    assert result.exit_code == 0
    assert (tmp_path / name / START).exists()
    assert options[0] == f"--ServerApp.root_dir={(tmp_path / name).resolve()}"
    theirs = [word for word in arguments if word != name]
    assert options[len(options) - len(theirs) :] == theirs


@pytest.mark.parametrize("place", [".", "course", "release/a01-ranks"])
def test_inside_a_working_folder_no_second_one_is_made(lab, folder, source, place):
    write_notebook(folder / CHAPTER, "mine")
    publish(source, "second")
    os.chdir(folder / place)
    result, _ = lab()
    assert f"Kept your {CHAPTER}" in result.output
    assert not (folder / place / "my-course").exists()


def test_a_working_folder_below_is_preferred_to_one_above(lab, folder, source):
    update(folder / "course/my-course", source)
    os.chdir(folder / "course")
    assert lab()[1][0] == f"--ServerApp.root_dir={folder.resolve() / 'course/my-course'}"


def test_on_a_hub_or_when_asked_the_folder_is_made_and_no_server_starts(lab, source, monkeypatch):
    shutil.rmtree(source / "release")
    result, launched = lab("--copy-only", "for my editor")
    assert f"Open {Path('for my editor', START).resolve()}" in result.output
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ana/")
    assert lab()[0].exit_code == 0
    assert launched == []
    assert Path("my-course", START).is_file()
    assert Path("my-course/release").is_dir()  # nbgrader's list of assignments hangs without it.
    assert "9999" in lab("--port", "9999")[1]


def test_a_student_is_told_when_the_folder_is_new(lab):
    assert ["It is new" in lab()[0].output for _ in range(2)] == [True, False]


@pytest.fixture
def browsed(tmp_path, folder, monkeypatch):
    """The pages opened in a browser, where Jupyter has a record of a server for the folder."""
    record = {"pid": os.getpid(), "root_dir": str(folder.resolve()), "token": "abc"}
    (tmp_path / "runtime").mkdir()
    record["url"] = "http://localhost:8888/"
    (tmp_path / "runtime/jpserver-1.json").write_text(json.dumps(record))
    monkeypatch.setattr(webbrowser, "open", (pages := []).append)
    return pages


def test_a_second_start_returns_to_the_running_course(lab, folder, browsed, monkeypatch):
    (folder / CHAPTER).unlink()
    monkeypatch.delenv("JUPYTER_SERVER_URL", raising=False)
    with working_folder.occupy(folder):
        result, launched = lab(str(folder))
        lab(str(folder), "--no-browser")
        monkeypatch.setenv("JUPYTER_SERVER_URL", "http://localhost:8888/")
        lab(str(folder))
        assert (launched, browsed) == ([], ["http://localhost:8888/lab"])
        assert "http://localhost:8888/lab?token=abc" in result.output
        assert (folder / CHAPTER).exists()
        assert lab(str(folder), "--port=9999")[1][-1] == "--port=9999"


def test_a_record_left_by_a_crash_does_not_stop_a_start(lab, folder, browsed):
    assert lab(str(folder))[1]
    assert browsed == []


@pytest.mark.parametrize("place", [".", "settings"])
def test_nbgrader_stays_where_someone_has_set_it_up(tmp_path, monkeypatch, place):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(lab_server, "jupyter_config_path", lambda: [tmp_path / "settings"])
    assert "jpserver_extensions" in lab_server._settings().ServerApp
    (tmp_path / place).mkdir(exist_ok=True)
    (tmp_path / place / "nbgrader_config.py").touch()
    assert "jpserver_extensions" not in lab_server._settings().ServerApp


def test_without_a_start_page_the_first_chapter_opens(lab, source):
    (source / START).unlink()
    assert f"--LabApp.default_url=/lab/tree/{CHAPTER}" in lab()[1]


@pytest.mark.parametrize(("user", "allowed"), [(0, True), (1000, False)])
def test_only_root_is_given_allow_root(lab, monkeypatch, user, allowed):
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert ("--allow-root" in lab()[1]) == allowed


@pytest.mark.parametrize(
    ("name", "message"), [(f"source/{START}", "own files"), ("notes.txt", "Cannot set up")]
)
def test_an_unusable_folder_is_explained(lab, tmp_path, name, message):
    (tmp_path / "notes.txt").write_text("mine")
    result, options = lab(name)
    assert (result.exit_code, options) == (1, [])
    assert message in result.output


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The package with a small course, taken through an sdist to a wheel and unpacked."""
    home = tmp_path_factory.mktemp("built")
    publish(project := home / "project", "first")
    styled = new_output("display_data", {"text/html": "<style>.mine{}</style><p id='kept'>x</p>"})
    write_notebook(project / START, "import sys; print(sys.executable)", [styled])
    shutil.copytree(CHECKOUT / "npcourse", project / "npcourse")
    for name in ["pyproject.toml", "README.md", "LICENSE", ".gitignore"]:
        shutil.copy(CHECKOUT / name, project)
    build = [sys.executable, "-m", "hatchling", "build", "--directory", home, "--target"]
    subprocess.run([*build, "sdist"], cwd=project, check=True, capture_output=True)
    with tarfile.open(next(home.glob("*.tar.gz"))) as sdist:
        sdist.extractall(home / "sdist", filter="data")
    unpacked = next((home / "sdist").iterdir())
    subprocess.run([*build, "wheel"], cwd=unpacked, check=True, capture_output=True)
    with zipfile.ZipFile(next(home.glob("*.whl"))) as wheel:
        wheel.extractall(home / "site")
    return home / "site"


@pytest.mark.xdist_group("wheel")
def test_the_wheel_carries_the_course_and_its_data_but_no_sources(installed):
    notebooks = sorted(f.relative_to(installed).as_posix() for f in installed.rglob("*.ipynb"))
    assert notebooks == [f"npcourse/shipped/{name}" for name in ALL]
    assert (installed / "npcourse/datasets/catalogue.toml").exists()
    assert (installed / "npcourse/datasets/data/athletes.csv").exists()


@pytest.mark.xdist_group("wheel")
def test_a_browser_lands_on_the_trusted_start_page_with_this_python(installed, tmp_path):
    chromium()
    rival = tmp_path / "kernels/python3/kernel.json"
    rival.parent.mkdir(parents=True)
    rival.write_text(json.dumps({"argv": ["absent"], "display_name": "Old", "language": "python"}))
    environment = {"PYTHONPATH": str(installed), "JUPYTER_PATH": str(tmp_path), "SHELL": "sh"}
    with running_lab(environment=environment) as lab, lab.open() as notebook:
        assert notebook.page.url.endswith(START)
        # In a notebook that is not trusted, JupyterLab removes both ids and style sheets.
        assert notebook.page.locator(".jp-OutputArea style + #kept").count() == 1
        notebook.run_all()
        assert notebook.page.locator(".jp-OutputArea-output").inner_text().strip() == sys.executable
        log = (lab.home / "log").read_text(encoding="utf-8")
        assert lab.token in log
        assert not re.search(r"\[[IWE] |WARNING", log), log
        assert "Nbgrader" not in notebook.page.locator("#jp-MainMenu").inner_text()
        assert notebook.page.get_by_text(re.compile("Validate|Create Assignment")).count() == 0
        assert notebook.page.evaluate(SEND_12_MEGABYTES) == "ok"
        assert sysconfig.get_path("scripts") in notebook.page.evaluate(PATH_IN_A_TERMINAL)
