"""Turning a document into a PDF with typst.

A document reaches the files in layout/ as JSON, so that its text is never read as markup.
"""

import functools
import importlib.util
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from npcourse.papers.model import PaperError

_LAYOUT = Path(__file__).with_name("layout")


def typeset(layout: str, document: dict[str, Any]) -> bytes:
    """Set a document as a "paper" or a "scheme". The same document gives the same bytes."""
    text = json.dumps(document, ensure_ascii=False)
    system_fonts = _needs_system_fonts(text)
    try:
        return _compile(layout, text, system_fonts)
    except _typst().TypstError as error:
        for formula in _formulas(document):
            _check_formula(formula)
        raise PaperError(f"The {layout} cannot be typeset: {error}") from error


def _typst() -> Any:
    try:
        import typst
    except ImportError as error:
        raise PaperError(f"Papers need the typesetter typst. {_how_to_install()}") from error
    return typst


def _how_to_install() -> str:
    if not importlib.util.find_spec("pip"):  # uv's environments have none
        return "If you start the course with uv, put --with typst after uvx or uv run."
    # A plain "python" is often another Python, even in JupyterLab's terminal.
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    return f"Install it once with this line:\n{python} -m pip install typst"


@functools.cache
def _fonts(system: bool) -> Any:
    return _typst().Fonts(include_system_fonts=system)


def _compile(layout: str, text: str, system_fonts: bool = False, **options: Any) -> bytes:
    pdf: bytes = _typst().compile(
        str(_LAYOUT / f"{layout}.typ"),
        root=str(_LAYOUT),
        font_paths=_fonts(system_fonts),
        sys_inputs={"document": text},
        **options,
    )
    return pdf


def _needs_system_fonts(text: str) -> bool:
    """typst's own fonts are the same everywhere, but they lack scripts such as Chinese."""
    unusual = "".join(sorted({c for c in text if not c.isascii() and not c.isspace()}))
    if _prints(unusual, system_fonts=False):
        return False
    if not _prints(unusual, system_fonts=True):
        lost = [f"{c!r} (U+{ord(c):04X})" for c in unusual if not _prints(c, system_fonts=True)]
        raise PaperError(
            f"No font on this computer can print {', '.join(lost[:5])}. Install one that can, or "
            "change the title, the course's name or the question."
        )
    return True


@functools.cache
def _prints(characters: str, *, system_fonts: bool) -> bool:
    # An ordinary PDF shows an empty box for a missing character, but an archival one refuses it.
    try:
        _compile("sample", json.dumps(list(characters)), system_fonts, pdf_standards=["a-2b"])
    except (_typst().TypstError, UnicodeError):
        return False
    return True


def _formulas(data: Any) -> Iterator[dict[str, Any]]:
    if isinstance(data, dict) and "maths" in data:
        yield data
    elif isinstance(data, dict | list | tuple):
        for item in data.values() if isinstance(data, dict) else data:
            yield from _formulas(item)


def _check_formula(formula: dict[str, Any]) -> None:
    try:
        _compile("sample", json.dumps([formula]))
    except _typst().TypstError as error:
        raise PaperError(
            f"{formula['where']} has a formula that typst cannot read: ${formula['maths']}$. It "
            f"says: {error.message}. Put spaces between letters, as in $n m$, and words in quotes."
        ) from error
