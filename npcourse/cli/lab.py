"""``npcourse lab``: prepare a working folder and open it in JupyterLab."""

import os
import webbrowser
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote

import click

if TYPE_CHECKING:
    from npcourse.cli.working_folder import Changes

DEFAULT_FOLDER = "my-course"
_FIRST = "course/00-start"
# A word after any other option of JupyterLab's is that option's value, and so is not DIR.
SWITCHES = {"--no-browser", "--allow-root", "--debug", "-y"}


@click.command(context_settings={"ignore_unknown_options": True})
@click.option("--copy-only", is_flag=True, help="Make or update DIR, for use in another editor.")
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[DIR] [JUPYTERLAB OPTIONS]")
def lab(arguments: tuple[str, ...], copy_only: bool) -> None:
    """Open the course in JupyterLab.

    The chapters and assignments are copied into DIR (./my-course unless given, or the working
    folder that you are in). Files that you have changed are never overwritten; the others are
    refreshed after an upgrade. It opens at the notebook that you last worked on.

    Further options go to JupyterLab, as in: npcourse lab --no-browser --port 9999
    """
    from npcourse.cli import lab_server, working_folder

    given, options = _split(list(arguments))
    folder = Path(given or default_folder()).expanduser().resolve()
    source = working_folder.shipped_folder()
    notebooks = [name for name in working_folder.shipped_files(source) if name.endswith(".ipynb")]
    try:
        is_new = not working_folder.exists(folder)
        start = _resume(folder, notebooks)
        _report(folder, working_folder.update(folder, source), is_new)
        lab_server.use_this_python(folder / working_folder.STATE / "jupyter")
    except ValueError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(
            f"Cannot set up the working folder {folder}: {error}. "
            "Name a folder that you can write to: npcourse lab DIR"
        ) from None
    _trust([source / name for name in notebooks])
    # On a hub JupyterLab is running already, and the browser could not reach a second one.
    if copy_only or ("JUPYTERHUB_SERVICE_PREFIX" in os.environ and not options):
        click.echo(f"Open {folder / (start or '')}")
        return
    with working_folder.occupy(folder) as was_occupied:
        # Two servers would save over each other. Other options ask for a server of another kind.
        if was_occupied and set(options) <= {"--no-browser"} and (url := _address(folder)):
            # JupyterLab's own terminals have this variable, and are in a browser already.
            _return_to(url, open_browser=not options and "JUPYTER_SERVER_URL" not in os.environ)
        else:
            lab_server.launch(folder, _with_defaults(options, folder, start))


def default_folder() -> Path:
    """The nearest working folder, so that a student who is inside one is not given a second."""
    from npcourse.cli import working_folder

    here = Path.cwd()
    candidates = [here, here / DEFAULT_FOLDER, *here.parents]
    return next(filter(working_folder.exists, candidates), here / DEFAULT_FOLDER)


def _split(arguments: list[str]) -> tuple[str | None, list[str]]:
    """Separate DIR from the options for JupyterLab."""
    for i, (before, word) in enumerate(zip([None, *arguments], arguments, strict=False)):
        if not word.startswith("-") and (before is None or before in SWITCHES or "=" in before):
            return word, arguments[:i] + arguments[i + 1 :]
    return None, arguments


def _resume(folder: Path, notebooks: list[str]) -> str | None:
    """The notebook last saved or answered in, or else the first. Ask before updating the folder."""
    from npcourse.cli import working_folder
    from npcourse.study import record

    place = ""
    # A new folder has no manifest, and a record that cannot be used must not stop the course.
    with suppress(OSError):
        # Each start rewrites the manifest last, so a later change is the learner's own.
        started = (folder / working_folder.STATE / "manifest.json").stat().st_mtime
        present = [name for name in notebooks if (folder / name).is_file()]
        saved, path = max([((folder / n).stat().st_mtime, n) for n in present], default=(0, ""))
        if saved > max(started, record.load(folder)["place"]["time"]):
            record.change(folder, lambda kept: kept.update(place={"path": path, "time": saved}))
        place = record.load(folder)["place"]["path"]
    # The Python primer comes first in the alphabet, but the course begins with chapter 0.
    for start in (place or _FIRST, _FIRST, ""):
        if found := [name for name in notebooks if name.startswith(start)]:
            return found[0]
    return None


def _report(folder: Path, changes: "Changes", is_new: bool) -> None:
    click.echo(f"Your working folder is {folder}")
    if is_new:
        click.echo("It is new. If you have work in another, open that with: npcourse lab FOLDER")
    for verb, names in {"Added": changes.added, "Refreshed": changes.refreshed}.items():
        if names:
            click.echo(f"{verb} {', '.join(names) if len(names) < 4 else f'{len(names)} files'}")
    for name in changes.kept:
        click.echo(f"Kept your {name}")
    if changes.kept:
        click.echo(
            "The course has a newer version of each kept file. To get it, rename yours and run "
            "this again."
        )


def _trust(notebooks: list[Path]) -> None:
    """Sign the shipped notebooks, or JupyterLab strips the styling from their stored outputs.

    A signature covers a notebook's content, so it holds for exact copies and for nothing else.
    """
    import nbformat
    from nbformat.sign import NotebookNotary

    try:
        notary = NotebookNotary()
        with closing(notary.store):
            for notebook in notebooks:
                notary.sign(nbformat.read(notebook, as_version=4))
    except (OSError, ValueError) as error:
        click.echo(f"Stored outputs may look plain until you run their cells: {error}", err=True)


def _with_defaults(options: list[str], folder: Path, start: str | None) -> list[str]:
    """Add our settings, except those that the user gave: JupyterLab refuses one given twice."""
    typed = " ".join(options)
    defaults = []
    if "root_dir" not in typed and "notebook-dir" not in typed:
        defaults.append(f"--ServerApp.root_dir={folder}")
    if start and "default_url" not in typed:
        defaults.append(f"--LabApp.default_url=/lab/tree/{quote(start)}")
    # Root is the only user of many a container, and Jupyter would refuse to start.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    if is_root and "allow_root" not in typed.replace("-", "_"):
        defaults.append("--allow-root")
    return [*defaults, *options]


def _address(folder: Path) -> str | None:
    """Where the folder is being served, if Jupyter has a record of it."""
    from jupyter_server.serverapp import list_running_servers

    for server in list_running_servers():
        if Path(server["root_dir"]) == folder:
            return f"{server['url']}lab" + (f"?token={server['token']}" if server["token"] else "")
    return None


def _return_to(address: str, open_browser: bool) -> None:
    click.echo(f"The course is already running, at {address}")
    click.echo("To start it afresh, first choose File > Shut Down there.")
    if open_browser:
        # Other users can read a browser's command line, so the token is left to its cookie.
        webbrowser.open(address.partition("?")[0])
