"""A quiz's way through ``npcourse grade``."""

import json
from contextlib import suppress

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.intake.attempts import History, students_with_attempts
from npcourse.grading.lms.attendance import attendance, known_people
from npcourse.grading.quizzes.copies import copied
from npcourse.grading.quizzes.ids import Ids
from npcourse.grading.quizzes.numbers import ids_shown, settle
from npcourse.grading.repair.choosing import Work, choose_each
from npcourse.grading.repair.rebuild import quoted
from npcourse.study.quizzes.sheet import ABOUT_YOU, heading, read_identity, with_heading


def survey(folder: ClassFolder, assignment: Assignment) -> Ids | None:
    """Read every student's id before any is graded, since two may have typed the same."""
    if not (quiz := next((one for one in assignment.notebooks if one.quiz), None)):
        return None
    histories = [History(folder, student) for student in students_with_attempts(folder)]
    sheets = {}
    for history in histories:
        with suppress(Exception):  # Its own row will say so, and the batch goes on.
            in_order = history.attempts[-1].sequence is not None
            work = choose_each(assignment, history.files(), in_order=in_order)[quiz]
            if isinstance(work, Work):
                sheets[history.student] = _answer_cells(work)
    typed = {student: read_identity(cells.get(ABOUT_YOU, "")) for student, cells in sheets.items()}
    everyone = known_people(folder.root)
    present = attendance(folder, histories, everyone)
    known = {student: [person] for student, person in everyone.items()}
    for student, author in present.authors.items():
        known[student] = [*known.get(student, []), author, *present.members.get(student, [])]
    given = "\n".join(slot.blank for slot in quiz.slots if heading(slot.blank) == ABOUT_YOU)
    return Ids(typed, known, read_identity(given).class_name, copied(quiz.quiz, sheets))


def make_ready(quiz: str, work: Work, content: bytes, student: str, ids: Ids) -> None:
    """Leave nothing of the student's to run but answer cells, with the id that they are for."""
    for part in (part for part in work.parts if part.is_code and part.role != "given"):
        if key := heading(part.slot.blank if part.slot else part.source):
            part.source = with_heading(part.source, key)
        elif part.role == "own":  # It was a calculator, or else it would work the answers out.
            part.source, part.is_code = quoted(part.source), False
    shown = []
    with suppress(ValueError, RecursionError):
        shown = ids_shown(json.loads(content))
    cells = _answer_cells(work)
    about, concerns = settle(quiz, cells, shown, ids.own.get(student, [student]))
    for part in (p for p in work.parts if p.is_code and heading(p.source) == ABOUT_YOU):
        part.source = about
    work.remarks.concerns += [*ids.concerns(student), *concerns]


def _answer_cells(work: Work) -> dict[str, str]:
    """The text that each question's test will find, which is that of the last cell before it."""
    cells: dict[str, str] = {}
    marked: set[str] = set()
    for part in (part for part in work.parts if part.is_code):
        if part.role == "test":
            marked |= cells.keys()
        elif (key := heading(part.slot.blank if part.slot else part.source)) and key not in marked:
            cells[key] = part.source
    return cells
