"""``npcourse paper``."""

from pathlib import Path

import click

from .printing import say


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option("--chapters", type=click.IntRange(1, 16), required=True)
@click.option("--course-dir", type=click.Path(exists=True, path_type=Path), default=".")
@click.option("--proof", is_flag=True, required=True, help="Set all of the written questions.")
@click.option("--force", is_flag=True, help="Replace PDFs that are already in DIR.")
def paper(folder: Path, chapters: int, course_dir: Path, proof: bool, force: bool) -> None:
    """Typeset a chapter's written questions."""
    from ..papers.documents import proof_pdf
    from ..papers.model import PaperError
    from ..papers.written import FOLDER, read_written

    path = folder / f"proof-{chapters:02}.pdf"
    try:
        if not (questions := read_written(course_dir / FOLDER, chapters)):
            raise PaperError(f"{course_dir / FOLDER} has no questions on chapter {chapters}.")
        pdf = proof_pdf(chapters, questions)
    except PaperError as error:
        raise click.ClickException(str(error)) from error
    if path.exists() and not force:
        raise click.ClickException(f"{path} exists. Give --force to replace it.")
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(pdf)
    say(f"Wrote {path}")
