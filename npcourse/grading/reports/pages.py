"""The HTML pages. Each stands alone, with no script, and everything put in is escaped."""

import functools
import re
import statistics
from collections import Counter
from dataclasses import dataclass
from typing import Any

import jinja2

from npcourse.grading.course.assignment import Assignment, Slot
from npcourse.grading.lms.people import Person
from npcourse.grading.repair.matching import is_blank
from npcourse.grading.reports import formulas
from npcourse.grading.reports.alike.cases import alike_answers
from npcourse.grading.reports.answers import Answer
from npcourse.grading.reports.prose import prose
from npcourse.grading.reports.rows import Row

_BINS = 10


def number(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}".rstrip("0").rstrip(".")


@functools.cache
def _template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(number=number, prose=prose)
    environment.globals["math_style"] = formulas.STYLE
    return environment.get_template(name)


def titles(assignment: Assignment) -> dict[str, str]:
    """What to call each question: its heading, and its grade id too if it shares that."""
    shared = Counter(slot.title for slot in assignment.questions)
    found = {}
    for slot in assignment.questions:
        title = re.sub(r" *\([\d.]+ points?\)|[`*$]", "", slot.title)
        own = f"{title} ({slot.grade_id})" if shared[slot.title] > 1 else title
        found[slot.grade_id] = own if title else slot.grade_id
    return found


def feedback_page(assignment: Assignment, row: Row) -> str:
    """Made from marks, diagnoses, comments and the student's answers: never a test or guide."""
    names, comments, questions = titles(assignment), dict(row.comments), []
    for slot in assignment.questions if row.score is not None else []:
        answer = (slot.role == "test" and assignment.answer_to(slot)) or slot
        said = [comments.pop(name, "") for name in (answer.grade_id, slot.grade_id)]
        questions.append(
            {
                "title": names[slot.grade_id],
                "points": row.points[slot.grade_id],
                "most": slot.points,
                "report": row.record.report(slot.grade_id),
                "reasons": row.record.reasons.get(slot.grade_id, []),
                "comments": [comment for comment in said if comment],
                "answer": _own_answer(row, answer) if any(said) else None,
                "changed": slot.role == "test" and slot.grade_id in row.by_hand,
                "blank": slot.is_answer and row.record.scores.get(slot.grade_id) == 0,
            }
        )
    return _template("feedback.html").render(
        name=assignment.name,
        max_score=assignment.max_score,
        row=row,
        questions=questions,
        other_comments=[
            (_own_answer(row, assignment.by_grade_id[name]), comment)
            for name, comment in comments.items()
        ],
    )


def _own_answer(row: Row, slot: Slot) -> Answer | None:
    answer = row.answers.get(slot.grade_id)
    return answer if answer and not is_blank(slot, answer.text) else None


@dataclass
class _Question:
    title: str
    most: float
    mean: float
    full: int
    marked: int


def _hardest(assignment: Assignment, rows: list[Row]) -> list[_Question]:
    found, names = [], titles(assignment)
    for slot in assignment.questions:
        marks = [mark for row in rows if (mark := row.points.get(slot.grade_id)) is not None]
        # Until written answers are marked, only the blank ones have a mark, and it is zero.
        if marks and (slot.role == "test" or any(slot.grade_id in row.by_hand for row in rows)):
            full = sum(mark >= slot.points for mark in marks)
            mean = statistics.fmean(marks)
            found.append(_Question(names[slot.grade_id], slot.points, mean, full, len(marks)))
    return sorted(found, key=lambda question: question.mean / question.most)


def _misconceptions(assignment: Assignment, rows: list[Row]) -> list[dict[str, Any]]:
    found: dict[tuple[str, str], dict[str, Any]] = {}
    for grade_id, title in titles(assignment).items():
        for row in rows:
            report = row.record.report(grade_id)
            for name, message in (
                {d.name: d.message for d in report.diagnoses}.items() if report else []
            ):
                if name not in ("not-answered", "error"):
                    blank = {"title": title, "message": message, "students": []}
                    found.setdefault((grade_id, name), blank)["students"].append(row.student)
    return sorted(found.values(), key=lambda entry: -len(entry["students"]))[:15]


def class_report(
    assignment: Assignment, rows: list[Row], model_fails: list[str], roster: list[Person]
) -> str:
    graded = [row for row in rows if row.score is not None]
    scores = [row.score for row in rows if row.score is not None]
    width = (assignment.max_score or 1) / _BINS
    counts = Counter(min(max(int(score / width + 1e-9), 0), _BINS - 1) for score in scores)
    names = titles(assignment)
    written = [
        {
            "title": names[slot.grade_id],
            "guide": f"```\n{slot.solved}\n```" if slot.is_code else slot.solved,
            "students": [row.student for row in rows if slot.grade_id in row.unmarked],
        }
        for slot in assignment.questions
        if slot.role != "test"
    ]
    return _template("class.html").render(
        name=assignment.name,
        max_score=assignment.max_score,
        rows=rows,
        statuses=Counter(row.status for row in rows),
        scores=scores,
        median=statistics.median(scores) if scores else None,
        mean=statistics.fmean(scores) if scores else None,
        bins=[(at * width, (at + 1) * width, counts[at]) for at in range(_BINS)],
        tallest=max(counts.values(), default=1),
        hardest=_hardest(assignment, graded),
        misconceptions=_misconceptions(assignment, graded),
        written=written,
        alike=[
            (names[case.question.grade_id], case)
            for case in alike_answers(assignment, graded, roster)
        ],
        model_fails=model_fails,
        is_quiz=bool(assignment.quiz),
    )
