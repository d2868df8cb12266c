"""``npcourse handout``."""

from pathlib import Path

import click

from .printing import say

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--course-dir",
    type=_FOLDER,
    default=".",
    help="The folder that holds source_notebooks/. By default, the current one.",
)
@click.option("--class-dir", type=_FOLDER, help="A class folder with an npcourse.toml of its own.")
@click.option(
    "--week", type=click.IntRange(min=0), metavar="N", help="Hold back what comes after week N."
)
def handout(folder: Path, course_dir: Path, class_dir: Path | None, week: int | None) -> None:
    """Make what a class is given, with no answers in it.

    DIR gets a wheel to install, the chapters and assignments that npcourse.toml chooses, their
    edition for Google Colab, and a page of instructions. Nothing is written if it would hold a
    model answer, a marking guide or an answer bank.
    """
    from ..grading.bundle.make import PAGE, make_handout
    from ..grading.errors import GradingError
    from ..grading.release import SOURCE
    from ..grading.settings.model import FILE
    from ..grading.settings.reading import find_settings
    from .assignments import list_other_files
    from .working_folder import shipped_folder

    chapters = (course_dir if (course_dir / "course").is_dir() else shipped_folder()) / "course"
    try:
        settings = find_settings(course_dir, class_dir)
        made = make_handout(folder, course_dir, chapters, settings, week)
    except (GradingError, OSError) as error:
        raise click.ClickException(str(error)) from error
    say(f"Settings: {settings.path or f'none, as there is no {FILE}, so everything is in use'}.")
    read = [Path(name).stem for name in made.notebooks if Path(name).match("course/*.ipynb")]
    say(f"Chapters: {', '.join(dict.fromkeys(name.partition('-')[0] for name in read))}")
    for name in made.assignments:
        left_out = ", ".join(map(str, settings.plan(name).leave_out))
        say(f"To hand in: {name}{left_out and f', leaving out {left_out}'}")
        list_other_files(course_dir / SOURCE / name, folder / "release" / name)
    for notice in made.notices:
        say(notice, fg="yellow")
    say("No model answer, marking guide, hidden test or answer bank was found in it.")
    say(f"Give students all of {folder}. They start at {PAGE}.", bold=True)
