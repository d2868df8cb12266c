"""``npcourse release`` for instructors and ``npcourse check`` for students."""

import os
import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from .printing import encodable, say

if TYPE_CHECKING:
    from ..grading.check import Findings


@click.command()
@click.argument("assignments", nargs=-1)
@click.option(
    "--course-dir",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=".",
    help="The folder that holds source_notebooks/. By default, the current one.",
)
def release(assignments: tuple[str, ...], course_dir: Path) -> None:
    """Generate the students' copies in release/.

    Solutions and hidden tests are removed. Other files in a source folder are handed out too,
    unless they are backups or hold solutions, and each is named. Name some ASSIGNMENTS, or none
    for all of them. A header and questions to leave out come from npcourse.toml, if there is one.
    """
    from ..grading import release as releasing
    from ..grading.errors import GradingError

    try:
        folders = releasing.release(course_dir, assignments)
    except (GradingError, OSError) as error:
        raise click.ClickException(str(error)) from error
    for folder in folders:
        say(f"Wrote {folder}")
        list_other_files(course_dir / releasing.SOURCE / folder.name, folder)


def list_other_files(source: Path, released: Path) -> None:
    """Say what becomes of the files beside an assignment's notebook."""
    from ..grading.handouts import withheld
    from ..grading.storage import read_folder

    for name in read_folder(released):
        if name != f"{source.name}.ipynb":
            say(f"  Students also get {name}")
    for name, reason in withheld(source.name, read_folder(source)).items():
        say(f"  Kept back {name}: {reason}.", fg="yellow")


@click.command()
@click.argument("notebook", type=click.Path(path_type=Path))
def check(notebook: Path) -> None:
    """Test an assignment before you hand it in.

    Runs the saved NOTEBOOK in a new kernel, with its visible tests and full checks, adds up the
    automatic marks so far, and looks for damaged cells. In your working folder, a name such as
    a01-ranks is enough.
    The exit status is 1 if a cell fails or is damaged.
    """
    from ..grading.check import UnreadableNotebook, check_notebook
    from .working_folder import shipped_folder

    notebook = _located(notebook)
    released = shipped_folder() / "release"
    try:
        findings = check_notebook(notebook, released)
    except UnreadableNotebook as error:
        raise click.ClickException(str(error)) from error
    for label, colour, lines in (
        ("read" if findings.is_quiz else "passed", "green", findings.passed),
        ("FAILED", "red", findings.failed),
        ("DAMAGED", "yellow", findings.damage),
        ("blank", "yellow", [f"{name}: no written answer yet." for name in findings.unanswered]),
    ):
        for line in lines:
            text = encodable(textwrap.indent(line, " " * 9).lstrip())
            click.echo(click.style(f"{label:<9}", fg=colour) + text)
    blank = released / notebook.stem / notebook.name
    if blank.is_file() and blank.read_bytes() == notebook.read_bytes():
        # A student who has answered everything, in another copy, would otherwise take fright.
        raise click.ClickException(
            f"{notebook.resolve()} is the blank copy, just as it was handed out. Save your "
            "notebook, and name the one in your working folder, which is usually under my-course/."
        )
    _total(findings)
    if not findings.ok:
        click.echo(f"\n{notebook.name} needs more work. Fix the cells above, save and check again.")
        sys.exit(1)
    if findings.is_quiz:
        click.echo("\nEvery answer can be read, and no cell is damaged.")
    else:
        click.echo("\nThe visible tests pass, and no cell is damaged.")


def _located(given: Path) -> Path:
    """JupyterLab's terminal opens in the working folder, and not beside the notebook."""
    from .lab import default_folder

    if os.path.isfile(given):
        return given
    usual = default_folder() / "release" / given.stem / f"{given.stem}.ipynb"
    if len(given.parts) == 1 and given.suffix in ("", ".ipynb") and os.path.isfile(usual):
        say(f"Checking {usual}")
        return usual
    raise click.UsageError(
        f"There is no notebook {given} in {Path.cwd()}. Give its path from there, "
        "such as release/a01-ranks/a01-ranks.ipynb."
    )


def _total(findings: "Findings") -> None:
    """Print each full check's marks, with the reasons for any that are lost, and their sum."""
    if not (marks := findings.marks):
        return
    click.echo()
    noted: set[str] = set()
    for name, earned in marks.items():
        report = findings.reports[name]
        say(f"{f'{earned:g}/{findings.points[name]:g}':<9}{report.question.rpartition('/')[2]}")
        notes = [note for note in report.notes if note not in noted]
        noted.update(notes)
        for line in [*(found.message for found in report.diagnoses), *notes]:
            for part in textwrap.wrap(line, 68):
                say(" " * 11 + part)
    possible = sum(findings.points[name] for name in marks)
    say()
    say(f"Automatic marks so far: {sum(marks.values()):g} of {possible:g}.", bold=True)
    if rest := sum(findings.points.values()) - possible:
        say(f"Tests worth another {rest:g} were not run here.")
    if findings.has_written:
        say("Your instructor marks the written answers.")
