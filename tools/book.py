"""Build the course and its manual as a static site: ``python -m tools.book [OUTDIR]``.

The chapters' stored outputs are used. docs/website.md says what else the site holds.
"""

import html
import shutil
import tempfile
from pathlib import Path

import click
from sphinx.cmd.build import build_main

from npcourse.grading.bundle.colab import colab_files
from npcourse.grading.bundle.leaks import secrets_of
from npcourse.grading.bundle.make import make_handout
from npcourse.grading.errors import GradingError
from npcourse.grading.settings.model import Settings
from npcourse.grading.settings.reading import find_settings, read_settings
from npcourse.grading.storage import Files, read_folder, remove_folder, unpack
from tools.site.answers import answers_in
from tools.site.chapters import WordingError
from tools.site.markup import DOWNLOAD
from tools.site.recordings import record
from tools.site.staging import TITLE, stage

ROOT = Path(__file__).resolve().parents[1]
_OURS = "_static/book.css"


def build(settings: Settings, week: int | None = None, address: str = "") -> Files:
    """The files of the site. ``address`` is where it will be published, if that is known."""
    with tempfile.TemporaryDirectory() as temporary:
        source, built = Path(temporary, "source"), Path(temporary, "site")
        handout = make_handout(built / DOWNLOAD, ROOT, ROOT / "course", settings, week)
        if address:
            wheel = f"{address.rstrip('/')}/{DOWNLOAD}/{handout.wheel}"
            unpack(colab_files(handout.notebooks, wheel), built / DOWNLOAD)
        chapters = [ROOT / name for name in handout.notebooks if Path(name).match("course/*.ipynb")]
        explorers = record(chapters, built / "_static")
        sources = stage(ROOT, handout, settings, explorers, address)
        unpack(sources, source)
        shutil.copy(ROOT / "tools/book_conf.py", source / "conf.py")
        shutil.copy(ROOT / "tools/book.css", source / _OURS)
        options = ["--fail-on-warning", "--quiet", "--doctree-dir", f"{temporary}/cache"]
        options += ["--define", f"html_title={html.escape(settings.name or TITLE)}"]
        if build_main([*options, str(source), str(built)]):
            raise click.ClickException("The site was not built, because of the warnings above.")
        site = read_folder(built)
    # Sphinx rewrites formulas and punctuation, so its sources are searched as well as its pages.
    if found := answers_in(sources | site, secrets_of(ROOT)):
        found.insert(0, "Nothing was written, since the site would give answers away:")
        raise click.ClickException("\n  ".join(found))
    return site


def earlier_site(folder: Path) -> list[Path]:
    """What to remove, so that no page outlives its place in the settings."""
    found = [path for path in folder.glob("[!.]*") if path.name != "CNAME"]
    if found and not (folder / _OURS).is_file():
        raise click.ClickException(f"{folder} holds files of its own. Name a new folder.")
    return found


@click.command(help="Build the course's website in FOLDER, which is build/book by default.")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path), required=False)
@click.option(
    "--settings",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A class's settings file. By default, npcourse.toml beside the sources, if there is one.",
)
@click.option("--week", type=click.IntRange(min=0), help="Hold back what comes after this week.")
@click.option("--address", default="", help="The site's public address, for the Colab edition.")
def main(folder: Path | None, settings: Path | None, week: int | None, address: str) -> None:
    folder = folder or ROOT / "build/book"
    if address and not address.startswith(("https://", "http://")):
        raise click.BadParameter("it must begin with https:// or http://.", param_hint="--address")
    old = earlier_site(folder)
    try:
        site = build(read_settings(settings) if settings else find_settings(ROOT), week, address)
    except (GradingError, WordingError) as error:
        raise click.ClickException(str(error)) from error
    for path in old:
        remove_folder(path) if path.is_dir() else path.unlink()
    unpack(site | {".nojekyll": b""}, folder)  # or GitHub Pages would drop _static/
    click.echo(f"Open {folder / 'index.html'}")


if __name__ == "__main__":
    main()
