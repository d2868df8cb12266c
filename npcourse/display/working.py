"""A calculation laid out as on a blackboard, in plain text and in HTML.

The HTML sets no colours of its own, so it follows the notebook's light or dark theme.
"""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from npcourse.display.text import escape, number

_MOST_ROWS, _MOST_COLUMNS = 30, 14
RULE = "1px solid rgba(128,128,128,.5)"


class Formula:
    """Lines of arithmetic, set apart from the sentences around them."""

    def __init__(self, *lines: str) -> None:
        self.lines = lines

    def text(self) -> str:
        return "\n".join(f"  {line}" for line in self.lines)

    def html(self) -> str:
        lines = "<br>".join(map(escape, self.lines))
        return f'<div style="margin:.4em 0 .4em 1.5em;line-height:1.7">{lines}</div>'


@dataclass(frozen=True)
class Table:
    """Named columns of numbers or text, with the middle left out if there are too many."""

    columns: Mapping[str, Any] | Sequence[tuple[str, Any]]
    """Pairs allow two columns to have the same name, as the user's labels might."""
    footer: Sequence[object] | None = None
    highlight: Sequence[int] = ()
    """Rows to set in bold, the first few of which are kept when the table is shortened."""

    def text(self) -> str:
        rows = list(self._rows())
        widths = [max(map(len, column)) for column in zip(*(row for row, _ in rows), strict=True)]
        return "\n".join(
            "  " + "  ".join(map(str.rjust, row, widths)).rstrip() + " ←" * (kind == "highlight")
            for row, kind in rows
        )

    def html(self) -> str:
        styles = {
            "header": f"border-bottom:{RULE}",
            "footer": f"border-top:{RULE};font-weight:bold",
            "highlight": "font-weight:bold;background:rgba(230,159,0,.25)",
            "body": "",
        }
        lines = []
        for row, kind in self._rows():
            tag = "th" if kind == "header" else "td"
            start = f'<{tag} style="text-align:right;padding:.15em .7em;{styles[kind]}">'
            lines.append(f"<tr>{''.join(f'{start}{escape(cell)}</{tag}>' for cell in row)}</tr>")
        style = "margin:.4em 0 .4em 1.5em;border-collapse:collapse;width:auto"
        return f'<table style="{style}">{"".join(lines)}</table>'

    def _rows(self) -> Iterator[tuple[list[str], str]]:
        pairs = list(self.columns.items() if isinstance(self.columns, Mapping) else self.columns)
        shown = _kept(len(pairs), _MOST_COLUMNS, ())

        def cells(row: Sequence[object]) -> list[str]:
            return ["…" if j is None else _cell(row[j]) for j in shown]

        yield cells([name for name, _ in pairs]), "header"
        for i in _kept(len(pairs[0][1]), _MOST_ROWS, self.highlight[:3]):
            row = ["⋮" if i is None else column[i] for _, column in pairs]
            yield cells(row), "highlight" if i is not None and i in self.highlight else "body"
        if self.footer is not None:
            yield cells(self.footer), "footer"


class Step:
    """One titled stage of the calculation: sentences, formulas and tables, in order."""

    def __init__(self, title: str, *parts: str | Formula | Table) -> None:
        self.title = title
        self.parts = [part for part in parts if part]

    def text(self) -> str:
        parts = (textwrap.fill(p, 84) if isinstance(p, str) else p.text() for p in self.parts)
        return f"{self.title}\n" + textwrap.indent("\n".join(parts), "   ")

    def html(self) -> str:
        parts = (paragraph(p) if isinstance(p, str) else p.html() for p in self.parts)
        return f'<li style="margin-bottom:.7em"><b>{escape(self.title)}</b>{"".join(parts)}</li>'


@dataclass(frozen=True, repr=False)
class Working:
    """A whole calculation. It shows itself in a notebook, and ``print`` gives it as text."""

    title: str
    steps: Sequence[Step]

    def __repr__(self) -> str:
        steps = (f"{place}. {step.text()}" for place, step in enumerate(self.steps, start=1))
        return "\n\n".join([self.title, *steps])

    def _repr_html_(self) -> str:
        steps = "".join(step.html() for step in self.steps)
        return card(self.title, f'<ol style="margin:.5em 0 0">{steps}</ol>')


def paragraph(text: str) -> str:
    return f'<div style="margin:.25em 0">{escape(text)}</div>'


def card(title: str, body: str) -> str:
    """Frame some HTML under a title."""
    style = "border-left:3px solid #0072B2;padding:.2em 0 .2em 1em;max-width:52em;overflow-x:auto"
    return f'<div style="{style}"><b>{escape(title)}</b>{body}</div>'


def facts_text(title: str, facts: Mapping[str, str]) -> str:
    """Write a short summary: a title, then a line for each fact."""
    width = max(map(len, facts))
    return "\n".join([title, *(f"  {name:<{width}}  {fact}" for name, fact in facts.items())])


def facts_html(title: str, facts: Mapping[str, str]) -> str:
    """Write the same summary for a notebook."""
    cells = "".join(
        f'<div style="display:flex;margin:.15em 0"><span style="flex:0 0 9em;opacity:.75">'
        f"{escape(name)}</span> <span>{escape(fact)}</span></div>"
        for name, fact in facts.items()
    )
    return card(title, cells)


class Summary:
    """Gives an object with a title and some facts its text form and its notebook form."""

    def _summary(self) -> tuple[str, Mapping[str, str]]:
        """Give the title and the facts. An empty fact is not shown."""
        raise NotImplementedError

    def _shown_summary(self) -> tuple[str, Mapping[str, str]]:
        title, facts = self._summary()
        if omitted := getattr(self, "n_omitted", 0):
            facts = {**facts, "missing": f"{omitted:,} omitted"}
        return title, {name: fact for name, fact in facts.items() if fact}

    def __repr__(self) -> str:
        return facts_text(*self._shown_summary())

    def _repr_html_(self) -> str:
        return facts_html(*self._shown_summary())


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else number(value)


def _kept(count: int, most: int, wanted: Sequence[int]) -> list[int | None]:
    """Choose the places to show, with None for each stretch that is left out."""
    if count <= most:
        return list(range(count))
    places = sorted({*range(min(8, most // 2)), *range(count - 4, count), *map(int, wanted)})
    kept: list[int | None] = []
    for before, place in zip([-1, *places], places, strict=False):
        kept += [place] if place == before + 1 else [None, place]
    return kept
