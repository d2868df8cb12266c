"""The class report's cases of alike answers, each to be shown side by side."""

from collections import Counter
from dataclasses import dataclass

from markupsafe import Markup, escape

from npcourse.grading.course.assignment import Assignment, Slot
from npcourse.grading.lms.people import Person
from npcourse.grading.repair.matching import is_blank
from npcourse.grading.reports.alike.mistakes import Code, shared_mistakes, weighty
from npcourse.grading.reports.alike.words import alike_wording, highlighted
from npcourse.grading.reports.rows import Row

SIDE_BY_SIDE = 4
_NOT_A_KNOWN_SLIP = {"constant", "error", "exit", "input", "no-return", "too-slow"}


@dataclass
class Case:
    question: Slot
    rows: list[Row]
    shown: list[Markup]
    """The first few of their answers."""
    is_code: bool


def alike_answers(assignment: Assignment, rows: list[Row], roster: list[Person]) -> list[Case]:
    if assignment.quiz:  # Its answers are a few numbers, which many students share by chance.
        return []
    rows = _once_for_each_group([row for row in rows if row.answers], roster)
    return [*_written(assignment, rows), *_mistakes(assignment, rows)]


def _once_for_each_group(rows: list[Row], roster: list[Person]) -> list[Row]:
    """A group's work is usually one row, but each member may have handed in the same files."""
    kept: dict[object, Row] = {}
    grouped = [person for person in roster if person.groups and person.ids]
    for row in rows:
        ids = row.person.ids.items()
        groups = next((tuple(p.groups) for p in grouped if p.ids.items() <= ids), None)
        kept.setdefault((groups, row.record.attempt) if groups else row.student, row)
    return list(kept.values())


def _text(row: Row, slot: Slot) -> str:
    answer = row.answers.get(slot.grade_id)
    return answer.text if answer and not is_blank(slot, answer.text) else ""


def _written(assignment: Assignment, rows: list[Row]) -> list[Case]:
    cases, given = [], "\n".join(slot.blank for slot in assignment.slots)
    for slot in assignment.questions:
        if slot.is_answer and not slot.is_code:
            texts = tuple(_text(row, slot) for row in rows)
            for places in alike_wording(texts, given):
                # Marked out against the whole set, though only the first few are shown.
                shown = highlighted([texts[at] for at in places], given)[:SIDE_BY_SIDE]
                cases.append(Case(slot, [rows[at] for at in places], shown, is_code=False))
    return cases


def _mistakes(assignment: Assignment, rows: list[Row]) -> list[Case]:
    tests: dict[Slot, list[Slot]] = {}
    for test in assignment.questions:
        if test.role == "test" and (answer := assignment.answer_to(test)) and answer.is_code:
            tests.setdefault(answer, []).append(test)
    given = "\n".join(slot.blank for slot in assignment.slots if slot.is_code)
    found = [
        (slot, each)
        for slot, its_tests in tests.items()
        for each in shared_mistakes(
            tuple(_code(row, slot, its_tests) for row in rows), f"{slot.solved}\n{given}"
        )
    ]
    is_weighty = weighty([each for _, each in found])
    return [
        Case(
            tests[slot][0],
            [rows[at] for at in places],
            _same_lines([_text(rows[at], slot) for at in places], slot)[:SIDE_BY_SIDE],
            is_code=True,
        )
        for (slot, (places, _)), counts in zip(found, is_weighty, strict=True)
        if counts
    ]


def _code(row: Row, slot: Slot, tests: list[Slot]) -> Code:
    """By the tests' own marks, so that marking by hand changes nothing here."""
    text, mark = _text(row, slot), sum(row.record.scores.get(t.grade_id) or 0 for t in tests)
    if not text or mark >= sum(test.points for test in tests):
        return Code(text)
    checks = [row.record.checks.get(test.grade_id, {}) for test in tests]
    names = {found["name"] for check in checks for found in check.get("diagnoses", [])}
    return Code(text, mark, is_known_slip=bool(names - _NOT_A_KNOWN_SLIP))


def _same_lines(texts: list[str], slot: Slot) -> list[Markup]:
    """Each text, with the lines that another has, and the instructor has not, marked out."""
    known = {line.strip() for line in f"{slot.blank}\n{slot.solved}".split("\n")}
    listed = [text.split("\n")[:200] for text in texts]
    users = Counter(line for lines in listed for line in {line.strip() for line in lines} - known)
    return [
        Markup("\n").join(
            Markup("<mark>{}</mark>").format(line) if users[line.strip()] > 1 else escape(line)
            for line in lines
        )
        for lines in listed
    ]
