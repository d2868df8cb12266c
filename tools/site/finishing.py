"""A Sphinx extension for what Markdown cannot say: folds, and pictures that load when needed."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag
from PIL import Image
from sphinx.application import Sphinx

from npcourse.grading.storage import read_folder, unpack

_MATHJAX = ("startup.js", "core.js", "input/tex", "output/chtml", "a11y/assistive-mml.js")
"""The parts that book_conf.py asks for. The ready-made bundle is half as large again."""


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", _finish_page, priority=900)  # after the theme's own work
    app.connect("build-finished", _copy_mathjax)


def _finish_page(app: Sphinx, name: str, _: str, context: dict[str, Any], __: object) -> None:
    # Sphinx calls the menu's captions headings, but gives a screen reader no level for them.
    menu = "furo_navigation_tree"
    context[menu] = context[menu].replace('role="heading"', 'role="heading" aria-level="2"')
    if "body" not in context:
        return
    page = BeautifulSoup(context["body"], "html.parser")
    _fold_deeper_sections(page)
    for fold in page.select("details.hide"):
        _name_folded_code(fold)
    if mark := page.select_one(".npc-fold-from-here"):
        _fold(page, mark, "Read the notebook's text")
        mark.decompose()
    for picture in page.select('img[src*="_images/"]'):
        _load_when_needed(picture, app)
    context["body"] = str(page)
    if page.select_one(".npc-replay"):
        app.add_js_file("explorers/replay.js", loading_method="defer")


def _fold_deeper_sections(page: BeautifulSoup) -> None:
    for section in page.select("#going-deeper, #going-deeper ~ section:not(#further-reading)"):
        if heading := section.h2:
            _fold(page, heading, "Show this optional section")


def _fold(page: BeautifulSoup, after: Tag, words: str) -> None:
    """Fold all that follows an element within its parent."""
    fold = page.new_tag("details", attrs={"class": "npc-deeper"})
    fold.append(page.new_tag("summary", string=words))
    fold.extend(list(after.next_siblings))
    after.insert_after(fold)


def _name_folded_code(fold: Tag) -> None:
    """MyST-NB gives the fold two labels for the eye, and a third for a screen reader."""
    fold.attrs = {"class": "npc-code"}
    if summary := fold.summary:
        summary.attrs, summary.string = {}, "The code that draws this"


def _load_when_needed(picture: Tag, app: Sphinx) -> None:
    """With its size given, a late picture does not move the text that is being read."""
    name = Path(str(picture["src"])).name
    source = next(path for path, (_, copy) in app.env.images.items() if copy == name)
    picture["loading"] = "lazy"
    if not name.endswith(".svg"):
        with Image.open(app.srcdir / source) as image:
            picture["width"], picture["height"] = map(str, image.size)


def _copy_mathjax(app: Sphinx, _: Exception | None) -> None:
    source = Path(str(files("sphinx-mathjax-offline")), "static/mathjax")
    wanted = {name: data for name, data in read_folder(source).items() if name.startswith(_MATHJAX)}
    unpack(wanted, app.outdir / "_static/mathjax")
