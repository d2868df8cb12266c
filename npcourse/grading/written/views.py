"""What the marking page is sent. Nothing here names a student."""

import functools
import re
from collections import Counter
from dataclasses import asdict
from itertools import takewhile
from typing import Any

from markupsafe import Markup

from npcourse.grading.course.assignment import Slot
from npcourse.grading.reports.answers import Answer, grade_id, read_cells
from npcourse.grading.reports.pages import number
from npcourse.grading.reports.prose import cell_html, figure, prose
from npcourse.grading.written.changes import rubric_version
from npcourse.grading.written.question import Question, Sheet
from npcourse.grading.written.rubric import Rubric, read_guide

Json = dict[str, Any]
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


def listed(question: Question, sheets: list[Sheet]) -> Json:
    return {
        "id": question.id,
        "assignment": question.assignment.name,
        "title": question.title,
        "left": sum(sheet.to_mark for sheet in sheets),
    }


def question_view(question: Question, rubric: Rubric, sheets: list[Sheet]) -> Json:
    used = Counter(key for sheet in sheets for key in sheet.ticks)
    return listed(question, sheets) | {
        "most": question.slot.points,
        **_wording(question),
        "items": [asdict(i) | {"html": prose(i.text), "used": used[i.id]} for i in rubric.items],
        "comments": [{"text": text, "html": prose(text)} for text in rubric.comments],
        "version": rubric_version(rubric),
        "warnings": _rubric_warnings(question, rubric),
        "answers": [{"id": s.id, "state": s.state, "score": s.score} for s in sheets],
    }


@functools.lru_cache(maxsize=64)
def _wording(question: Question) -> Json:
    """The same for every answer. A question whose source changes is read again as a new one."""
    return {
        "task": _task(question),
        "guide": _instructors(question.guide, question.slot),
        "advice": prose(read_guide(question.guide, question.slot.points)[1]),
    }


def _rubric_warnings(question: Question, rubric: Rubric) -> list[str]:
    warnings, most = [], question.slot.points
    if rubric.guide != question.guide_fingerprint:
        warnings.append(
            "The guide in the source has changed since marking began. Compare it with the "
            "rubric, then edit the rubric and save it."
        )
    total = sum(max(item.points, 0) for item in rubric.items)
    if total and total < most - 1e-6:
        warnings.append(f"The items add up to only {number(total)} of {number(most)} points.")
    return warnings


def _instructors(text: str, slot: Slot) -> str:
    """The instructor's own Markdown, whose HTML is meant."""
    return cell_html(text, slot.cell.get("attachments", {}))


def _task(question: Question) -> str:
    """The instructor's words just before the answer, from their heading on."""
    if not question.slot.is_answer:
        return _instructors(question.slot.blank, question.slot)
    cells: list[Slot] = []
    for slot in reversed(question.assignment.slots[: question.slot.index]):
        if slot.role != "given" or slot.is_graded:
            break
        cells.insert(0, slot)
        if not slot.is_code and re.search(r"(?m)^#{1,4} ", slot.blank):
            break
    return "".join(_instructors(slot.blank, slot) for slot in cells if not slot.is_code)


def sheet_view(sheet: Sheet) -> Json:
    cells = read_cells(sheet.question.notebook_of(sheet.student))
    record = sheet.record
    return {
        "id": sheet.id,
        "submission": sheet.submission,
        "version": sheet.version,
        "state": sheet.state,
        "html": _answer(sheet, cells),
        "earlier": _work_referred_to(sheet.question, cells),
        "ticks": sheet.ticks,
        "adjustment": sheet.adjustment,
        "score": sheet.score,
        "extraCredit": sheet.extra_credit,
        "comment": sheet.comment or "",
        "flagged": sheet.flagged,
        "concerns": [remark for remark in (record.refusal, *record.concerns) if remark],
    }


def _answer(sheet: Sheet, cells: list[Json]) -> Markup:
    """The answer's cell, and any cells of the student's own that come straight after it."""
    slot, slots = sheet.question.slot, sheet.question.assignment.slots
    ids = [grade_id(cell) for cell in cells]
    if slot.grade_id not in ids:
        return Markup("<p>The graded notebook is missing. Run npcourse grade again.</p>")
    first, *rest = cells[ids.index(slot.grade_id) :]
    given = {other.blank for other in slots}
    own = takewhile(lambda cell: not grade_id(cell) and "".join(cell["source"]) not in given, rest)
    return Markup().join(map(_cell, [*[first] * slot.is_answer, *own]))


def _work_referred_to(question: Question, cells: list[Json]) -> list[Json]:
    """For a guide that says "judge this against the student's own values from question 7"."""
    words = f"{question.guide} {_wording(question)['task']}"
    numbers = re.findall(r"(?i)\bquestion (\d+)", words)
    by_id, found = {grade_id(cell): cell for cell in cells}, dict[str, Markup]()
    before = question.assignment.slots[: question.slot.index]
    for slot in sorted(before, key=lambda slot: slot.role == "given"):  # The data's plots last.
        heading = re.match(r"(?:[A-Za-z]+ )?(\d+)\b", slot.title)
        if heading and heading[1] in numbers and (cell := by_id.get(slot.grade_id)):
            shown = _cell(cell) if slot.is_answer else _outputs(cell, verdict=slot.role == "test")
            found[heading[1]] = found.get(heading[1], Markup()) + shown
    return [{"number": key, "html": html} for key, html in found.items()]


def _cell(cell: Json) -> Markup:
    return Answer.of(cell).words + _outputs(cell)


def _outputs(cell: Json, *, verdict: bool = False) -> Markup:
    """Words and plain pictures only. Of a test, only the checker's ``verdict``."""
    shown = []
    for output in cell.get("outputs", []):
        if verdict and output["output_type"] not in ("display_data", "error"):
            continue
        text = "".join(output.get("text", "")) or "\n".join(output.get("traceback", []))
        text = _COLOURS.sub("", text or "".join(output.get("data", {}).get("text/plain", "")))
        shown.append(figure(output) or Markup('<pre class="output">{}</pre>').format(text))
    return Markup().join(shown)
