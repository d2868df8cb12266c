"""The notebook that is graded: the assignment's cells in order, filled with a student's work."""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from npcourse.grading.course.assignment import Assignment, Slot
from npcourse.grading.repair import code
from npcourse.grading.repair.matching import (
    Matches,
    Remarks,
    answer_text,
    answered,
    between,
    is_blank,
    match,
)
from npcourse.grading.repair.reading import Cell
from npcourse.grading.running.job import Role


@dataclass(eq=False)
class Part:
    """A cell of the rebuilt notebook. One with no slot is the student's own."""

    source: str
    is_code: bool
    slot: Slot | None = None
    attachments: dict[str, Any] = field(default_factory=dict)

    @property
    def role(self) -> Role:
        return self.slot.role if self.slot else "own"

    @property
    def is_answered(self) -> bool:
        return bool(self.slot and self.slot.is_answer and not is_blank(self.slot, self.source))


def rebuild(assignment: Assignment, cells: list[Cell], remarks: Remarks) -> list[Part]:
    if any(cell.old_schema for cell in cells):
        remarks.concerns.append(
            "The cell metadata was of another nbgrader version, and is renewed."
        )
    if any(cell.skipped for cell in cells):
        remarks.notes.append("Cells tagged skip-execution were run all the same.")
    cells, matches = match(assignment, cells, remarks)
    cells = _gather_written(assignment, cells, matches, remarks)
    _remark_on_slots(assignment, cells, matches, remarks)
    parts = _assemble(assignment, cells, matches)
    _fetch_answers(parts, remarks)
    _fetch_helpers(parts, remarks)
    _fetch_written(parts, remarks)
    _remark_on_strays(parts, remarks)
    return parts


def _gather_written(
    assignment: Assignment, cells: list[Cell], matches: Matches, remarks: Remarks
) -> list[Cell]:
    """Fill an empty answer that no name identifies from what the student typed beside it."""
    gathered = []
    for slot in assignment.slots:
        theirs = next((cell for cell in cells if matches.get(cell) is slot), None)
        if not slot.is_answer or (theirs and not is_blank(slot, theirs.source)):
            continue
        if slot.is_code and (slot.names or not slot.points):
            continue
        near = [
            cell
            for cell in between(assignment, slot, cells, matches)
            if not is_blank(slot, cell.source) and _is_program(cell) == slot.is_code
        ]
        if near:
            near[0].source = "\n\n".join(cell.source for cell in near)
            near[0].attachments = {k: v for cell in near for k, v in cell.attachments.items()}
            cells = [cell for cell in cells if cell is not theirs and cell not in near[1:]]
            matches[near[0]] = slot
            gathered.append(slot)
    remarks.about(remarks.concerns, "Answers were taken from cells beside their own", gathered)
    return cells


def _is_program(cell: Cell) -> bool:
    tree = code.parse(cell.source) if cell.kind == "code" else None
    return bool(tree and tree.body)


def _remark_on_slots(
    assignment: Assignment, cells: list[Cell], matches: Matches, remarks: Remarks
) -> None:
    filled = {matches[cell]: cell for cell in cells if cell in matches}
    missing = [slot for slot in assignment.slots if slot not in filled]
    answers = [slot for slot in filled if slot.is_answer]
    remarks.about(
        remarks.notes, "Missing test cells were restored", [s for s in missing if s.role == "test"]
    )
    remarks.about(remarks.concerns, "Answer cells are missing", [s for s in missing if s.is_answer])
    retyped = [slot for slot in answers if slot.is_code != (filled[slot].kind == "code")]
    remarks.about(remarks.concerns, "Answer cells had their type changed", retyped)
    if answers != sorted(answers, key=lambda slot: slot.index):
        remarks.doubts.append("The answers were out of order, and were run in the set order.")


def _assemble(assignment: Assignment, cells: list[Cell], matches: Matches) -> list[Part]:
    """A student's own cells stay behind the cell that they followed."""
    groups: dict[Slot | None, list[Part]] = {None: []}
    for slot in assignment.slots:
        groups[slot] = [Part(slot.source, slot.is_code, slot)]
    group = groups[None]
    for cell in cells:
        if (found := matches.get(cell)) is None:
            if cell.source.strip():
                group.append(Part(cell.source, cell.kind == "code", None, cell.attachments))
            continue
        group = groups[found]
        if found.is_answer:
            text = answer_text(found, cell)
            if not is_blank(found, text):
                group[0] = Part(text, found.is_code, found, cell.attachments)
        elif added := _typed_into(found, cell):
            group.append(Part(added, found.is_code))
    return [part for group in groups.values() for part in group]


def _typed_into(slot: Slot, cell: Cell) -> str:
    """What is worth keeping of a student's changes to one of the instructor's cells."""
    if code.squeezed(cell.source) in slot.texts:
        return ""
    if not slot.is_code:
        return cell.source if len(cell.source) > len(slot.blank) + 40 else ""
    if not slot.grade_id:  # It was not locked, so it was theirs to change.
        return answer_text(slot, cell)
    return code.added_to(slot.source, answer_text(slot, cell), only_tools=True)


def _as_code(part: Part) -> str:
    """The code that a student's cell holds, even if it was turned into Markdown."""
    if part.role not in ("answer", "own"):
        return ""
    text = part.source if part.is_code else code.unfenced(part.source)
    return text if part.is_code or (part.slot is None and code.functions(text)) else ""


def _fetch_answers(parts: list[Part], remarks: Remarks) -> None:
    """Copy each answer that was written somewhere else to where its tests will find it.

    The original stays, since other cells may need it where it is.
    """
    fetched = []
    for home, slot in [(part, part.slot) for part in parts if part.slot and part.slot.names]:
        present = parts[parts.index(home) : _next_test(parts, home)]
        done = frozenset[str]().union(*(answered(slot, p.source) for p in present if p.is_code))
        found = {_holder(parts, home, name) for name in slot.names - done}
        for source in [_as_code(part) for part in reversed(parts) if part in found]:
            # What is answered in the right place must not be overwritten.
            after = not done & code.defined(source)
            parts.insert(parts.index(home) + after, Part(source, True))
            fetched.append(slot)
        if not home.is_answered and (moved := _first_answer(parts, home)):
            home.slot, moved.slot = None, slot  # The stub still runs, as it may set up data.
            fetched.append(slot)
    remarks.about(remarks.concerns, "Answers were found outside their cells", fetched)


def _holder(parts: list[Part], home: Part, name: str) -> Part | None:
    """The next cell that defines a name; or else the last before, if a stub would undo it."""
    slot, at = home.slot, parts.index(home)
    assert slot

    def holds(part: Part) -> bool:
        names = answered(slot, _as_code(part))
        if name not in names or part.slot is None:
            return name in names
        # In another answer, one variable of the same name is likely to be a coincidence.
        return name not in part.slot.names and 2 * len(names) > len(slot.names)

    is_undone = not home.is_answered or name in code.defined(home.source)
    return next(filter(holds, parts[at + 1 :] + parts[:at][::-1] * is_undone), None)


def _next_test(parts: list[Part], start: Part) -> int:
    at = parts.index(start)
    return next((i for i in range(at, len(parts)) if parts[i].role == "test"), len(parts))


def _first_answer(parts: list[Part], home: Part) -> Part | None:
    assert home.slot
    for part in parts[parts.index(home) : _next_test(parts, home)]:
        if part.slot is None and part.is_code and answered(home.slot, part.source):
            return part
    return None


def _fetch_helpers(parts: list[Part], remarks: Remarks) -> None:
    """Copy up a student's own cell that an answer needs, if it would otherwise come too late."""
    moved = set()
    for answer in [part for part in parts if part.is_code and part.is_answered]:
        waiting = [answer]
        while waiting:
            user, test = waiting.pop(), _next_test(parts, answer)
            earlier = (code.defined(part.source) for part in parts[:test] if part.is_code)
            for name in sorted(code.needed(user.source).difference(code.BUILT_IN, *earlier)):
                own = (p for p in parts[test:] if p.slot is None and p.is_code and p not in moved)
                if helper := next((p for p in own if name in code.defined(p.source)), None):
                    waiting.append(Part(helper.source, True))
                    parts.insert(parts.index(user), waiting[-1])
                    moved.add(helper)
                    test += 1
    if moved:
        remarks.concerns.append(
            "Cells that answers rely on came after the tests, and were run earlier."
        )


def _fetch_written(parts: list[Part], remarks: Remarks) -> None:
    """Show a marker the code cells below an empty written answer, as they may be the answer."""
    asked = {name for part in parts if part.slot for name in part.slot.names}
    fetched = []
    for at, (home, slot) in enumerate((part, part.slot) for part in parts):
        if slot and slot.is_answer and not slot.is_code and not home.is_answered:
            below = takewhile(lambda p: not (p.slot and p.slot.grade_id), parts[at + 1 :])
            own = [p.source for p in below if p.slot is None and p.is_code]
            if own := [source for source in own if not code.functions(source) & asked]:
                home.source = "\n\n".join(map(quoted, own))
                fetched.append(slot)
    remarks.about(remarks.concerns, "Written answers were taken from code cells below", fetched)


def quoted(source: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", source))])
    return f"{fence}\n{source}\n{fence}"


def _remark_on_strays(parts: list[Part], remarks: Remarks) -> None:
    """Point out work that may have been meant as an answer, and did not count as one."""
    answers = [(part, part.slot) for part in parts if part.slot and part.slot.is_answer]
    again = [
        slot
        for part, slot in answers
        for later in parts[_next_test(parts, part) :]
        if later.slot is None and later.is_code and later.source != part.source
        if answered(slot, later.source) & code.functions(later.source)
    ]
    remarks.about(remarks.doubts, "A second version came after the tests, and did not count", again)
    if any(part.slot is None and not part.is_code and len(part.source) > 40 for part in parts):
        empty = [slot for part, slot in answers if not slot.is_code and not part.is_answered]
        remarks.about(remarks.concerns, "The student's own text may hold these answers", empty)
    if not any(part.is_answered for part, _ in answers):
        remarks.concerns.append("No question is answered: this may be the wrong copy.")
