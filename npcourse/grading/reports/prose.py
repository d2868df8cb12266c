"""Markdown as HTML, read as Jupyter reads it, with its formulas drawn."""

import base64
import functools
import re
from contextlib import suppress
from html import unescape
from typing import Any

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbconvert.filters.markdown_mistune import (
    InvalidNotebook,
    IPythonRenderer,
    MarkdownWithMath,
    MathInlineParser,
)

from npcourse.grading.reports.formulas import formula
from npcourse.grading.running.job import IMAGES

Attachments = dict[str, dict[str, str]]
_SVG = "image/svg+xml"
_LONGEST = 30_000
_DOLLARS = re.compile(r"(\$\$?)([^$]+)\1")


class _Renderer(IPythonRenderer):
    def inline_math(self, body: str) -> str:
        return formula(body)

    def block_math(self, body: str) -> str:
        return formula(body, display=True)

    def latex_environment(self, name: str, body: str) -> str:
        if name.rstrip("*") == "equation":
            return self.block_math(body)
        return self.block_math(f"\\begin{{{name}}}{body}\\end{{{name}}}")

    def block_html(self, html: str) -> str:
        """Jupyter draws the formulas in a table or paragraph that is written in HTML, too."""
        return _DOLLARS.sub(lambda found: formula(unescape(found[2])), super().block_html(html))

    def image(self, text: str, url: str, title: str | None = None) -> str:
        try:
            return super().image(text, url, title)
        except InvalidNotebook:  # Or the whole page would be lost with the picture.
            return "[a picture that is missing, or is neither PNG nor JPEG]"


def _render(text: str, *, escape: bool, keep_lines: bool, attachments: Attachments) -> str:
    renderer = _Renderer(
        escape=escape,
        allow_harmful_protocols=False,
        exclude_anchor_links=True,
        attachments=attachments,
    )
    return MarkdownWithMath(renderer, inline=MathInlineParser(hard_wrap=keep_lines)).render(text)


@functools.lru_cache(maxsize=4096)  # The reports are written again after every mark.
def prose(text: str, *, keep_lines: bool = False) -> Markup:
    """A marking guide or a comment. Any HTML in it is shown as text."""
    return Markup(_render(text, escape=True, keep_lines=keep_lines, attachments={}))


def cell_html(text: str, attachments: Attachments) -> str:
    """A cell of an autograded notebook, in which a student's HTML is already disarmed."""
    return _render(text, escape=False, keep_lines=False, attachments=attachments)


def students_prose(text: str, attachments: Attachments) -> Markup:
    """A disarmed answer, in which a tag left open, or closed twice, cannot upset the page."""
    if len(text) <= _LONGEST:
        with suppress(Exception):  # One answer that the parsers choke on must not stop the reports.
            page = cell_html(text, attachments)
            return Markup(BeautifulSoup(page, "html.parser") if re.search(r"</?\w", text) else page)
    return Markup("<pre>{}</pre>").format(text)


def picture(kind: str, data: str) -> Markup:
    """Nothing, unless it is a plain picture."""
    return _image(kind, data) if kind in IMAGES else Markup()


def figure(output: dict[str, Any]) -> Markup:
    """The picture in a cell's output, if any. In an <img>, an SVG can run and fetch nothing."""
    data = output.get("data", {})
    for kind in IMAGES:
        if kind in data:
            return _image(kind, "".join(data[kind]))
    if _SVG not in data:
        return Markup()
    return _image(_SVG, base64.b64encode(_as_file("".join(data[_SVG]))).decode())


def _as_file(svg: str) -> bytes:
    """Within a page an SVG needs no namespace, but as a picture it is blank without one."""
    if not re.search(r"<svg\b[^>]*\sxmlns\s*=", svg):
        svg = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return svg.encode(errors="replace")


def _image(kind: str, data: str) -> Markup:
    return Markup('<img src="data:{};base64,{}" alt="A picture">').format(kind, data)
