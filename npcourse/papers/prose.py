"""Text with mathematics in it, as the blocks of `npcourse.study.blocks`.

Wherever those hold text, these may hold a list of spans: text, ``{"code": ...}`` or
``{"maths": ...}``. Only the mathematics is ever read by the typesetter as markup.
"""

import re
from typing import Any

from npcourse.papers.model import PaperError
from npcourse.study.blocks import Block
from npcourse.study.questions import read_blocks

_SPECIAL = re.compile(r"^```.*?^```|`[^`]+`|\\\$|\$(?:\\.|[^$\\])+\$|\$", re.DOTALL | re.MULTILINE)
_LATEX = re.compile(r"\\(?!u\{)[A-Za-z]+|[_^]\{")


def prose(text: str, where: str = "") -> list[Block]:
    """Read paragraphs, lists and tables. ``where`` names the text in an error."""
    spans: list[Any] = []

    def set_aside(match: re.Match[str]) -> str:
        """Hide a formula, so that its bars and line breaks are not taken for a table's."""
        if match[0].startswith("```"):
            return match[0]
        _check_formula(match, where)
        spans.append(_span(match[0], where))
        return f"\0{len(spans) - 1}\0"

    def restore(value: Any) -> Any:
        if isinstance(value, list):
            return [restore(item) for item in value]
        bits = enumerate(value.split("\0"))
        return _close_up([spans[int(bit)] if i % 2 else bit for i, bit in bits])

    blocks = list(read_blocks(_SPECIAL.sub(set_aside, text.replace("\0", ""))))
    for rows in (block["table"] for block in blocks if "table" in block):
        if len({len(row) for row in rows}) != 1 or not rows[0]:
            raise PaperError(f"{where} has a table whose rows differ in length.")
    return [b if "code" in b else {key: restore(value) for key, value in b.items()} for b in blocks]


def _check_formula(match: re.Match[str], where: str) -> None:
    """Refuse what typst would print wrongly without complaint, such as \\mu or two prices."""
    written, after = match[0], match.string[match.end() :]
    if not written.startswith("$"):
        return
    if written == "$" or (written[1].isdigit() and after[:1].isdigit()):
        raise PaperError(f"{where} has a $ with no partner. For a dollar sign, write \\$.")
    if latex := _LATEX.search(re.sub(r'"[^"]*"', "", written)):
        raise PaperError(
            f"{where} has {latex[0]} in {written}, which is LaTeX. Formulas are in typst, with no "
            "backslashes and with round brackets: $mu$, $x^(n + 1)$, $(a + b)/2$, $sqrt(n)$."
        )


def _span(written: str, where: str) -> str | dict[str, Any]:
    inner = written[1:-1]
    if written == "\\$":
        return "$"
    if written.startswith("`"):
        return {"code": inner}
    return {"maths": inner, "display": inner[0].isspace() and inner[-1].isspace(), "where": where}


def _close_up(spans: list[Any]) -> list[Any]:
    """A space beside a displayed formula would be set as an indent or an empty line."""
    for i, span in enumerate(spans):
        if isinstance(span, dict) and span.get("display"):
            spans[i - 1], spans[i + 1] = spans[i - 1].rstrip(), spans[i + 1].lstrip()
    return [span for span in spans if span]
