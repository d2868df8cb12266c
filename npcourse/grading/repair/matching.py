"""Deciding which cell of the assignment each of a student's cells is.

Ids are believed first, then content. A cell that matches nothing is the student's own.
"""

from dataclasses import dataclass, field, replace

from rapidfuzz.fuzz import ratio

from npcourse.grading.course.assignment import Assignment, Slot
from npcourse.grading.repair import code
from npcourse.grading.repair.reading import Cell
from npcourse.study.quizzes.sheet import goes_on, heading, parted

_ALIKE = 80
"""How alike, out of 100, an edited cell must be to the one that it came from."""
_RELATED = 60
"""The same, for a cell that still has that one's Jupyter id."""


@dataclass
class Remarks:
    """What was found wrong with a submission."""

    notes: list[str] = field(default_factory=list)
    """Dealt with, and only for the record."""
    concerns: list[str] = field(default_factory=list)
    """A person should look."""
    doubts: list[str] = field(default_factory=list)
    """A person should look if marks were lost."""

    def about(self, into: list[str], message: str, slots: list[Slot]) -> None:
        if names := list(dict.fromkeys(slot.label for slot in slots)):
            shown = ", ".join(names[:4]) + (f" and {len(names) - 4} more" if names[4:] else "")
            into.append(f"{message}: {shown}.")


Matches = dict[Cell, Slot]


def answer_text(slot: Slot, cell: Cell) -> str:
    return code.unfenced(cell.source) if slot.is_code and cell.kind != "code" else cell.source


def is_blank(slot: Slot, text: str) -> bool:
    return code.squeezed(text) in ("", code.squeezed(slot.blank))


def answered(slot: Slot, text: str) -> frozenset[str]:
    """The names that ``slot`` asks for and ``text`` defines, other than by repeating the stub."""
    if not slot.names & code.defined(text) or is_blank(slot, text):
        return frozenset()
    return slot.names & code.defined(code.added_to(slot.blank, text))


def match(
    assignment: Assignment, cells: list[Cell], remarks: Remarks
) -> tuple[list[Cell], Matches]:
    """The cells, with splits and merges undone, and the slot that each one fills."""
    cells = [piece for cell in cells for piece in _quiz_pieces(cell)] if assignment.quiz else cells
    cells = _join(assignment, _separate(assignment, cells, remarks), remarks)
    matches: Matches = {}
    cells = _by_grade_id(assignment, cells, matches, remarks)
    labelled = set(matches.values())
    _by_content(assignment, cells, matches)
    found = [s for s in assignment.slots if s.grade_id and s in set(matches.values()) - labelled]
    remarks.about(remarks.concerns, "Cells had lost their ids, and were recognised", found)
    return cells, matches


def _quiz_pieces(cell: Cell) -> list[Cell]:
    """Each answer of a quiz goes by its heading, whichever cell it was merged with."""
    if len(pieces := parted(cell.source)) == 1:
        return [cell]
    ids = [f"{key}-answer" if (key := heading(piece)) else cell.grade_id for piece in pieces]
    return [
        Cell("code" if heading(piece) else cell.kind, piece, name * (name not in ids[at + 1 :]))
        for at, (piece, name) in enumerate(zip(pieces, ids, strict=True))
    ]


def _separate(assignment: Assignment, cells: list[Cell], remarks: Remarks) -> list[Cell]:
    """Cut the instructor's cells out of any cells that they were merged with or typed into."""
    whole = {code.squeezed(cell.source) for cell in cells}
    merged = []
    for slot in assignment.slots:
        text = slot.blank.strip()
        if slot.is_answer or len(text) < 20 or code.squeezed(text) in whole:
            continue
        owners = [cell for cell in cells if slot.grade_id and cell.grade_id == slot.grade_id]
        for cell in owners or cells:
            before, found, after = f"\n{cell.source}\n".partition(f"\n{text}\n")
            if not found or (owners and code.squeezed(cell.source) == code.squeezed(slot.source)):
                continue
            theirs = assignment.by_grade_id.get(cell.grade_id)
            keeps_id = theirs is not slot and (theirs is None or theirs.is_answer)
            rest = cell if keeps_id else replace(cell, grade_id="")
            rest = replace(rest, cell_id="")
            pieces = [
                replace(rest, source=before.strip("\n")),
                Cell(slot.cell.cell_type, text, slot.grade_id),
                replace(
                    rest, source=after.strip("\n"), grade_id="" if before.strip() else rest.grade_id
                ),
            ]
            at = cells.index(cell)
            cells = [*cells[:at], *(p for p in pieces if p.source.strip()), *cells[at + 1 :]]
            merged += [slot] if slot.is_code or keeps_id else []
            break
    remarks.about(remarks.doubts, "Cells were merged or added to, and have been parted", merged)
    return cells


def _join(assignment: Assignment, cells: list[Cell], remarks: Remarks) -> list[Cell]:
    def is_theirs(cell: Cell) -> bool:
        slot = assignment.by_grade_id.get(cell.grade_id)
        return cell.kind == "code" and (slot is None or slot.is_answer)

    joined: list[Cell] = []
    for cell in cells:
        last = joined[-1] if joined else Cell("markdown", "")
        one_id = len({last.grade_id, cell.grade_id} - {""}) < 2
        may_join = one_id and is_theirs(last) and is_theirs(cell)
        quiz_cell = assignment.by_grade_id.get(f"{heading(last.source)}-answer")
        if may_join and (
            goes_on(quiz_cell.blank, last.source, cell.source)
            if quiz_cell
            else code.is_continuation(last.source, cell.source)
        ):
            source, grade_id = f"{last.source}\n{cell.source}", last.grade_id or cell.grade_id
            joined[-1] = replace(last, source=source, grade_id=grade_id)
        else:
            joined.append(cell)
    if len(joined) < len(cells):
        remarks.concerns.append("Code was split across cells, and has been joined.")
    return joined


def _by_grade_id(
    assignment: Assignment, cells: list[Cell], matches: Matches, remarks: Remarks
) -> list[Cell]:
    """Of cells that share an id, the likeliest gets it. The others become the student's own."""
    repeated, spare = [], set()
    for grade_id, slot in assignment.by_grade_id.items():
        claims = [cell for cell in cells if cell.grade_id == grade_id]
        if not claims:
            continue
        best = max(claims, key=lambda cell: _likeness(slot, cell)) if claims[1:] else claims[0]
        matches[best] = slot
        repeated += [slot] if claims[1:] else []
        others = [cell for cell in claims if cell is not best]
        spare |= {cell for cell in others if is_blank(slot, cell.source)}
        if slot.is_answer and not slot.is_code and others:
            parts = (cell.source for cell in claims if not is_blank(slot, cell.source))
            best.source = "\n\n".join(dict.fromkeys(parts))
            best.attachments = {k: v for cell in claims for k, v in cell.attachments.items()}
            spare |= set(others)
    remarks.about(remarks.concerns, "A copied cell repeated a grade id", repeated)
    return [cell for cell in cells if cell not in spare]


def _likeness(slot: Slot, cell: Cell) -> tuple[float, bool]:
    text = answer_text(slot, cell)
    if slot.is_answer:
        return len(answered(slot, text)), not is_blank(slot, text)
    return ratio(slot.blank, text), True


def _by_content(assignment: Assignment, cells: list[Cell], matches: Matches) -> None:
    """Each rule runs in the notebook's order, so cells that look the same keep their places."""
    squeezed = {cell: code.squeezed(cell.source) for cell in cells}

    def same_id(slot: Slot, cell: Cell) -> bool:
        # An editor that numbers cells afresh can give a cell the id that another had.
        return cell.cell_id == slot.cell.get("id") and (
            (slot.is_answer and slot.is_code == (cell.kind == "code") and not slot.names)
            or bool(slot.names & code.defined(cell.source))
            or ratio(slot.blank, cell.source) >= _RELATED
        )

    def same_text(slot: Slot, cell: Cell) -> bool:
        return not slot.is_answer and squeezed[cell] in slot.texts

    def alike(slot: Slot, cell: Cell) -> bool:
        return not slot.is_answer and bool(ratio(slot.blank, cell.source, score_cutoff=_ALIKE))

    def answers(slot: Slot, cell: Cell) -> bool:
        return bool(answered(slot, answer_text(slot, cell)))

    def stub(slot: Slot, cell: Cell) -> bool:
        return slot.is_answer and squeezed[cell] in slot.texts

    for rule in (same_text, same_id, alike, answers, stub):
        for slot in assignment.slots:
            if slot not in matches.values():
                near = between(assignment, slot, cells, matches)
                free = near if rule in (answers, stub) else [*near, *cells]
                found = next((c for c in free if c not in matches and rule(slot, c)), None)
                if found:
                    matches[found] = slot


def between(assignment: Assignment, slot: Slot, cells: list[Cell], matches: Matches) -> list[Cell]:
    """The unmatched cells that lie where ``slot`` belongs, after its nearest found predecessor."""
    places = {found: at for at, cell in enumerate(cells) if (found := matches.get(cell))}
    earlier = [places[other] for other in assignment.slots[: slot.index] if other in places]
    run = []
    for cell in cells[earlier[-1] + 1 if earlier else 0 :]:
        if cell not in matches:
            run.append(cell)
        elif matches[cell] is not slot:
            break
    return run
