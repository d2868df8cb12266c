"""The notebook that Formgrader shows.

Formgrader puts a notebook's HTML straight into a page that can run code as the instructor. So of
a student's text and outputs, only words and plain pictures go in. An SVG counts as plain, since
nbconvert puts it in an <img>, where no script runs.
"""

import copy
import json
import re
from io import StringIO
from typing import Any

from bs4 import BeautifulSoup
from bs4.element import NavigableString

from npcourse.exercises.report import MEDIA_TYPE
from npcourse.grading.course.assignment import Assignment
from npcourse.grading.marking.record import Record
from npcourse.grading.repair.rebuild import Part
from npcourse.grading.running.job import IMAGES, StepResult

_TAG = re.compile(
    r"<(?!/?(?:b|i|em|strong|br|p|sub|sup|u|ul|ol|li|table|tr|td|th) ?/?>)(?=[\w/!?])"
)
_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]*")
_SVG = "image/svg+xml"
_CLASS_NAME = re.compile(r"<[\w.]+( object)?( at 0x\w+)?>")
_LINES = ("br", "caption", "div", "h1", "h2", "h3", "h4", "h5", "h6", "li", "p", "pre", "tr")
_MOST_HTML = 50_000


def as_text(markdown: str) -> str:
    """Disarm HTML with a space, which unlike an escape leaves $a<b$ a formula."""
    # Jupyter passes the target of an image into the page with its quotation marks unescaped.
    markdown = re.sub(r"!\[(?![\w .,()-]*\]\(attachment:[\w .%-]+\))", "! [", markdown)
    return _TAG.sub("< ", markdown)


def autograded_notebook(
    assignment: Assignment, parts: list[Part], results: list[StepResult], record: Record
) -> str:
    remaining = iter(results)
    remarks = [record.refusal] if record.refusal else record.concerns
    cells = [things_to_look_at(remarks)] if remarks else []
    for part in parts:
        cell = as_cell(part)
        if part.is_code:
            cell["outputs"] = _outputs(part, next(remaining, StepResult()), record)
        cells.append(cell)
    for number, cell in enumerate(cells):
        cell.setdefault("id", f"npcourse-{number}")
    notebook = {"cells": cells, "metadata": assignment.release.metadata}
    # Not indented, which would take Python's encoder ten times as long.
    return json.dumps(notebook | {"nbformat": 4, "nbformat_minor": 5}) + "\n"


def things_to_look_at(remarks: list[str]) -> dict[str, Any]:
    """A cell for whoever marks the notebook. Its tag keeps it out of the feedback."""
    listed = "".join(f"\n- {' '.join(remark.split())}" for remark in remarks)
    text = f"**To look at. When you have, clear the flag with Ctrl+Shift+F.**\n{as_text(listed)}"
    return {"cell_type": "markdown", "metadata": {"tags": ["npcourse"]}, "source": text}


def as_cell(part: Part) -> dict[str, Any]:
    kind = "code" if part.is_code else "markdown"
    cell = copy.deepcopy(dict(part.slot.cell)) if part.slot else {"cell_type": kind}
    cell.setdefault("metadata", {})
    if part.is_code:
        cell.update(source=part.source, execution_count=None)
    elif part.role != "given":
        cell.update(source=as_text(part.source), attachments=_attachments(part))
    return cell


def _pictures(bundle: Any) -> dict[str, str]:
    found = {kind: bundle.get(kind) for kind in IMAGES} if isinstance(bundle, dict) else {}
    return {k: v for k, v in found.items() if isinstance(v, str) and _BASE64.fullmatch(v)}


def _svg(bundle: dict[str, Any]) -> dict[str, str]:
    return {_SVG: bundle[_SVG]} if isinstance(bundle.get(_SVG), str) else {}


def _words(bundle: dict[str, Any]) -> str:
    """An output's text. That of HTML or a formula is only the name of its class, so it is read."""
    text = str(bundle.get("text/plain", ""))
    if text and not _CLASS_NAME.fullmatch(text):
        return text
    if "text/html" not in bundle:
        return str(bundle.get("text/latex", text))
    page = BeautifulSoup(StringIO(str(bundle["text/html"])[:_MOST_HTML]), "html.parser")
    for piece in page.find_all(string=True):
        if type(piece) is NavigableString and not piece.find_parent("pre"):
            piece.replace_with(re.sub(r"\s+", " ", piece))
    for tag in page.find_all(["td", "th", *_LINES]):
        tag.append("\n" if tag.name in _LINES else "\t")
    lines = (line.strip(" ").rstrip() for line in page.get_text().split("\n"))
    return "\n".join(filter(None, lines)) or text


def _attachments(part: Part) -> dict[str, dict[str, str]]:
    return {name: kept for name, bundle in part.attachments.items() if (kept := _pictures(bundle))}


def _outputs(part: Part, result: StepResult, record: Record) -> list[dict[str, Any]]:
    """Outputs from which nbgrader's own rule would read the same marks as ours."""
    outputs: list[dict[str, Any]] = []
    for output in result.outputs:
        data = output.get("data")
        is_score = part.role == "test" and output.get("output_type") == "execute_result"
        if output.get("output_type") == "stream":
            name = "stderr" if output.get("name") == "stderr" and part.role != "test" else "stdout"
            outputs.append({"output_type": "stream", "name": name, "text": str(output.get("text"))})
        elif isinstance(data, dict) and MEDIA_TYPE not in data and not is_score:
            outputs.append(_display({"text/plain": _words(data)} | (_pictures(data) or _svg(data))))
    grade_id = part.slot.grade_id if part.slot else ""
    if report := record.report(grade_id):
        shown = {"text/plain": report.text(), "text/html": report.html()}
        outputs.append(_display({**shown, MEDIA_TYPE: report.record()}))
    if result.stopped:
        outputs.append(_error("Stopped", f"The cell {result.stopped}.", []))
    elif failure := result.failure:
        lines = part.source.split("\n")
        where = [f"line {n}: {lines[n - 1]}" for _, n in failure.frames[:1] if 0 < n <= len(lines)]
        outputs.append(_error(failure.name, failure.message, where))
    elif part.role == "test" and part.slot and part.slot.points:
        score = _display({"text/plain": repr(float(record.scores.get(grade_id) or 0))})
        outputs.append(score | {"output_type": "execute_result", "execution_count": None})
    return outputs


def _display(data: dict[str, Any]) -> dict[str, Any]:
    return {"output_type": "display_data", "data": data, "metadata": {}}


def _error(name: str, message: str, where: list[str]) -> dict[str, Any]:
    traceback = [*where, f"{name}: {message}"]
    return {"output_type": "error", "ename": name, "evalue": message, "traceback": traceback}
