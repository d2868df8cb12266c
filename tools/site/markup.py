"""Small pieces of Markdown and HTML that several kinds of page share."""

import html
import re
from collections.abc import Iterable
from urllib.parse import quote, unquote

from myst_parser.mdit_to_docutils.base import default_slugify

from npcourse.grading.bundle.colab import COLAB

DOWNLOAD = "download"
"""The site's folder that holds a handout: the notebooks, their Colab edition and the wheel."""
_ANCHOR = re.compile(r"(\]\((?!http)[^)#\s]*#)([^)\s]+)\)")


def raw(markup: str) -> str:
    """HTML that Markdown must leave as it is."""
    return f"~~~~~~{{raw}} html\n{markup}\n~~~~~~\n"


def with_site_anchors(text: str) -> str:
    """JupyterLab's anchors keep a heading's capitals and punctuation, and MyST's do not."""
    return _ANCHOR.sub(lambda link: f"{link[1]}{default_slugify(unquote(link[2]))})", text)


def download_link(name: str, words: str, page: str) -> str:
    """A link to a file of the handout. ``page`` is the path of the page that holds the link."""
    target = f"{'../' * page.count('/')}{DOWNLOAD}/{quote(name)}"
    return f'<a href="{target}" download>{html.escape(words)}</a>'


def downloads(name: str, lead: str) -> str:
    """Offer a notebook on its own page."""
    links = [
        download_link(name, "Notebook", name),
        download_link(COLAB + name, "Colab edition", name),
        f'<a href="{"../" * name.count("/")}notebooks.html">How to open them</a>',
    ]
    return f'<p class="npc-downloads" id="get-the-notebook">{lead} {" ".join(links)}</p>'


def contents(caption: str, pages: Iterable[str]) -> str:
    """A group of pages in the site's menu."""
    lines = ["```{toctree}", ":hidden:", f":caption: {caption}", "", *pages, "```\n"]
    return "\n".join(lines) if len(lines) > 5 else ""
