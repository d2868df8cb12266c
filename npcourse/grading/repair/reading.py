"""Reading the cells of a submitted notebook, asking no more of the file than is needed."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

from npcourse.grading.errors import UnusableSubmissionError

MAX_CELLS = 2000
MAX_SOURCE = 5_000_000
_COLAB_SET_UP = re.compile(r"(?ms)\A# ?@title Set up the course.*?^set_up_course\([^\n]*\)$")
"""The first cell of the Colab edition, which is neither the assignment's nor the student's."""


@dataclass(eq=False)
class Cell:
    """A cell as the student handed it in. Its outputs are of no account."""

    kind: str
    source: str
    grade_id: str = ""
    cell_id: str = ""
    old_schema: bool = False
    skipped: bool = False
    attachments: dict[str, Any] = field(default_factory=dict)


def read_cells(content: bytes) -> list[Cell]:
    notebook = _parse(content)
    cells = _field(notebook, "cells", list) or [
        cell
        for sheet in _field(notebook, "worksheets", list)  # Version 3 of the format.
        for cell in _field(sheet, "cells", list)
    ]
    found = [_cell(cell) for cell in cells if isinstance(cell, dict)]
    if not found:
        raise UnusableSubmissionError("has no notebook cells in it")
    if len(found) > MAX_CELLS or sum(len(cell.source) for cell in found) > MAX_SOURCE:
        raise UnusableSubmissionError(
            f"has more than {MAX_CELLS} cells or {MAX_SOURCE:,} characters of code and text"
        )
    return found


def _parse(content: bytes) -> Any:
    if not content.strip():
        raise UnusableSubmissionError("is empty")
    try:
        text = content.decode(json.detect_encoding(content))
    except UnicodeError:
        # Saved again by an editor in a local code page. The code itself is nearly all ASCII.
        text = content.decode("cp1252", errors="replace")
    try:
        return json.JSONDecoder(strict=False).raw_decode(text.lstrip())[0]
    except (ValueError, RecursionError) as error:
        kinds = {"%PDF": "a PDF", "<": "a web page", "PK": "a zip"}
        kind = next((kinds[start] for start in kinds if text.lstrip().startswith(start)), "")
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        reason = f"is {kind}, not a notebook" if kind else f"is corrupt: its JSON breaks{where}"
        raise UnusableSubmissionError(reason) from error


def _field(owner: Any, name: str, kind: type) -> Any:
    """A field of the expected type, or else an empty one."""
    value = owner.get(name) if isinstance(owner, dict) else None
    return value if isinstance(value, kind) else kind()


def _cell(cell: dict[str, Any]) -> Cell:
    source = cell.get("source", cell.get("input"))
    source = "".join(map(str, source)) if isinstance(source, list) else str(source or "")
    source = source.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff")
    source = _COLAB_SET_UP.sub("", source)
    metadata = _field(cell, "metadata", dict)
    nbgrader = _field(metadata, "nbgrader", dict)
    return Cell(
        kind="code" if cell.get("cell_type") == "code" else "markdown",
        source=source.encode(errors="replace").decode(),
        grade_id=_field(nbgrader, "grade_id", str),
        cell_id=_field(cell, "id", str) or _field(metadata, "id", str),
        old_schema=bool(nbgrader) and nbgrader.get("schema_version") != 3,
        skipped="skip-execution" in _field(metadata, "tags", list),
        attachments=_field(cell, "attachments", dict),
    )
