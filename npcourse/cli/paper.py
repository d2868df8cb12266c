"""``npcourse paper``."""

import re
import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from .printing import say

if TYPE_CHECKING:
    from ..grading.settings.model import Settings
    from ..papers.documents import Heading

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
_COURSE = "Nonparametric statistics"
_TITLES = {"exam": "Examination", "sheet": "Problem sheet", "mock": "Mock examination"}
_ALL = range(1, 17)


def _chapters(_: click.Context, __: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    chapters: set[int] = set()
    for item in re.split(r"[,\s]+", re.sub(r"\s*[-–]\s*", "-", text).strip(", ")):
        ends = re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", item)
        first, last = (int(ends[1]), int(ends[2] or ends[1])) if ends else (0, 0)
        if not _ALL[0] <= first <= last <= _ALL[-1]:
            raise click.BadParameter(f"Give chapters from 1 to 16, as in 5 or 1-4,7, not {text!r}.")
        chapters |= {*range(first, last + 1)}
    return sorted(chapters)


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--chapters",
    metavar="LIST",
    callback=_chapters,
    help="Such as 5 or 1-4,7. By default, those in npcourse.toml, or all.",
)
@click.option(
    "--week",
    type=click.IntRange(min=0),
    metavar="N",
    help="Use the chapters of week N in npcourse.toml.",
)
@click.option(
    "--kind",
    type=click.Choice(list(_TITLES)),
    help="By default, sheet with --week, exam with exam_questions/, and otherwise mock.",
)
@click.option("--minutes", type=click.IntRange(5, 300), help="By default 120, or 60 for a sheet.")
@click.option(
    "--variants", type=click.IntRange(1, 26), default=1, help="How many versions, A to Z."
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help="The same seed gives the same paper. By default, a new one.",
)
@click.option("--deeper", is_flag=True, help="Also examine the sections under Going deeper.")
@click.option(
    "--leave-out",
    multiple=True,
    metavar="NAME",
    help="A question not to set, as a scheme names it. For more, use commas or repeat it.",
)
@click.option("--title", help="The heading, such as 'Midterm, 3 March'.")
@click.option(
    "--page",
    type=click.Choice(["a4", "letter"], case_sensitive=False),
    default="a4",
    help="By default, a4.",
)
@click.option(
    "--proof", is_flag=True, help="Set all the written questions instead, for proofreading."
)
@click.option(
    "--course-dir",
    type=_FOLDER,
    default=".",
    help="The folder that holds exam_questions/. By default, the current one.",
)
@click.option("--class-dir", type=_FOLDER, help="A class folder with an npcourse.toml of its own.")
@click.option("--force", is_flag=True, help="Replace PDFs of the same names in DIR.")
def paper(
    folder: Path, course_dir: Path, class_dir: Path | None, force: bool, **asked: Any
) -> None:
    """Make an exam, a problem sheet or a mock exam to print.

    DIR gets two PDFs for each variant: the paper, with the tables that it needs, and its marking
    scheme. Candidates need only a calculator with a square root.
    """
    from ..grading.errors import GradingError
    from ..grading.settings.reading import find_settings
    from ..papers.model import PaperError
    from ..papers.saving import save
    from ..papers.written import FOLDER

    try:
        settings = find_settings(course_dir, class_dir)
        make = _proofs if asked["proof"] else _papers
        files, lines = make(settings, course_dir / FOLDER, asked)
        stale = save(folder, files, force)
    except (GradingError, PaperError, OSError) as error:
        raise click.ClickException(str(error)) from error
    for line in [*(f"Wrote {folder / name}" for name in files), *lines]:
        say(line)
    for path in stale:
        say(f"{path} is left from an earlier paper. Do not use it with these.", fg="yellow")


def _chosen(settings: "Settings", chapters: list[int] | None, week: int | None) -> list[int]:
    if week is None:
        named = chapters or (_ALL if settings.chapters is None else settings.chapters)
    elif chapters:
        raise click.UsageError("Give --chapters or --week, not both.")
    elif week not in settings.weeks:
        where = settings.path or "npcourse.toml"
        raise click.UsageError(
            f"There is no week {week} under [weeks] in {where}. Give --chapters."
        )
    else:
        named = settings.weeks[week]
    if not (examinable := sorted(set(named) & set(_ALL))):
        raise click.UsageError("That leaves none of the chapters 1 to 16. Give --chapters.")
    return examinable


def _heading(settings: "Settings", asked: dict[str, Any], title: str) -> "Heading":
    from ..papers.documents import Heading

    return Heading(settings.name or _COURSE, asked["title"] or title, asked["page"])


def _proofs(
    settings: "Settings", written: Path, asked: dict[str, Any]
) -> tuple[dict[str, bytes], list[str]]:
    from ..papers.documents import proof_pdf
    from ..papers.written import read_written

    files = {}
    for chapter in _chosen(settings, asked["chapters"], asked["week"]):
        if questions := read_written(written, chapter):
            heading = _heading(settings, asked, f"Written questions on chapter {chapter}")
            files[f"proof-{chapter:02}.pdf"] = proof_pdf(questions, heading)
    if not files:
        raise click.ClickException(f"There are no questions on those chapters in {written}.")
    return files, []


def _papers(
    settings: "Settings", written: Path, asked: dict[str, Any]
) -> tuple[dict[str, bytes], list[str]]:
    from ..papers.documents import pdfs
    from ..papers.report import report
    from ..papers.setting import Request, set_paper

    week, found = asked["week"], written.is_dir()
    kind = asked["kind"] or ("sheet" if week is not None else "exam" if found else "mock")
    request = Request(
        chapters=_chosen(settings, asked["chapters"], week),
        minutes=asked["minutes"] or (60 if kind == "sheet" else 120),
        # Students have this command too, so a seed that they can guess gives them the numbers.
        seed=secrets.randbelow(10**9) if asked["seed"] is None else asked["seed"],
        variants=asked["variants"],
        kind=kind,
        written=written if found and kind != "mock" else None,
        deeper=asked["deeper"],
        leave_out=[
            n.strip() for names in asked["leave_out"] for n in names.split(",") if n.strip()
        ],
        taught=_ALL if settings.chapters is None else settings.chapters,
    )
    made = set_paper(request)
    title = _TITLES[kind] if week is None else f"{_TITLES[kind]}, week {week}"
    return pdfs(made, _heading(settings, asked, title)), report(made, written)
