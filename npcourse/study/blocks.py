"""The blocks of which statements and solutions are made, as plain data and as they are shown.

A block has one of these keys. All text is plain, except that `backticks` set off code.

=======  ========================================================================
text     a paragraph
lines    lines of data or arithmetic
code     Python
points   a list with bullets
table    rows of text, the heading first; with ``footer`` and rows to ``highlight``
figure   ``points``, a ``line`` through two more, ``x_label``, ``y_label``, ``alt``
=======  ========================================================================

A quiz's figure may have more, as `plot` describes.
"""

import re
import textwrap
from typing import Any, TypeAlias

from npcourse.display.text import escape
from npcourse.display.working import Formula, Table
from npcourse.study.plot import Plot

Block: TypeAlias = dict[str, Any]
Piece: TypeAlias = str | Formula | Table | Block


def as_block(piece: Piece) -> Block:
    """Turn a piece of the library's working into plain data."""
    if isinstance(piece, str):
        return {"text": piece}
    if isinstance(piece, Formula):
        return {"lines": list(piece.lines)}
    if isinstance(piece, Table):
        rows, kinds = zip(*piece._rows(), strict=True)
        highlight = [i for i, kind in enumerate(kinds[1:]) if kind == "highlight"]
        return {"table": list(rows), "footer": "footer" in kinds, "highlight": highlight}
    return piece


def shown(block: Block) -> Formula | Table:
    """Give a block its ``text()`` and its ``html()``."""
    if "lines" in block:
        return Formula(*block["lines"])
    if "table" in block:
        head, *rows = block["table"]
        footer = rows.pop() if block.get("footer") else None
        columns = list(zip(head, zip(*rows, strict=True), strict=True))
        return Table(columns, footer, block.get("highlight", ()))
    if "figure" in block:
        return Plot(block["figure"])
    if "code" in block:
        return _Code(*block["code"].splitlines())
    return _Points(*block["points"]) if "points" in block else _Paragraph(block["text"])


def inline(text: str) -> str:
    """Escape some text, and set what is between backticks as code."""
    pieces = enumerate(map(escape, re.split("`([^`]+)`", text)))
    return "".join(f"<code>{piece}</code>" if i % 2 else piece for i, piece in pieces)


class _Paragraph(Formula):
    def text(self) -> str:
        return textwrap.fill(self.lines[0], 84)

    def html(self) -> str:
        return f'<div style="margin:.35em 0">{inline(self.lines[0])}</div>'


class _Points(Formula):
    def text(self) -> str:
        return "\n".join(textwrap.fill(f"- {line}", 84) for line in self.lines)

    def html(self) -> str:
        items = "".join(f"<li>{inline(line)}</li>" for line in self.lines)
        return f'<ul style="margin:.35em 0">{items}</ul>'


class _Code(Formula):
    def html(self) -> str:
        code = "\n".join(map(escape, self.lines))
        return f'<pre style="margin:.4em 0 .4em 1.5em;line-height:1.4">{code}</pre>'
