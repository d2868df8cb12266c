"""A question that a person marks, and its answers as the gradebook has them."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from nbgrader.api import Comment, Grade, Gradebook, SubmittedAssignment, SubmittedNotebook
from sqlalchemy import and_, exists, select
from sqlalchemy.orm import aliased

from npcourse.grading.course.assignment import Assignment, Slot, load_assignment
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.marking.record import Record
from npcourse.grading.reports.answers import Answer, read_answers
from npcourse.grading.reports.pages import titles
from npcourse.grading.storage import digest
from npcourse.grading.written import store
from npcourse.grading.written.rubric import Item, Rubric, Ticks, read_guide

State = Literal["unmarked", "changed", "marked", "blank", "unread"]


@dataclass(eq=False)
class Question:
    id: str
    """Of its cell in the gradebook."""
    comment_cell: str | None
    """nbgrader has a second row for the same cell, which comments belong to."""
    title: str
    folder: ClassFolder
    assignment: Assignment
    """The one notebook of it that has the question."""
    slot: Slot
    _paths: dict[str, Path] = field(default_factory=dict)

    @cached_property
    def guide(self) -> str:
        slot = self.slot
        if slot.is_code:
            return f"```\n{slot.solved}\n```"
        return re.sub(r"(?m)^.*(BEGIN|END) MARK SCHEME.*\n?", "", slot.solved)

    @cached_property
    def guide_fingerprint(self) -> str:
        return digest("".join(self.guide.split()))

    def rubric(self, db: Any) -> Rubric:
        """The source's guide, until marking begins: then its items must stay where they are."""
        if stored := store.load(db, store.RUBRICS, [self.id]).get(self.id):
            return Rubric([Item(**i) for i in stored["items"]], stored["comments"], stored["guide"])
        return Rubric(read_guide(self.guide, self.slot.points)[0], [], self.guide_fingerprint)

    @cached_property
    def _query(self) -> Any:
        """Kept, as it takes longer to build than to run."""
        same_cell = and_(
            Comment.notebook_id == Grade.notebook_id, Comment.cell_id == self.comment_cell
        )
        any_notebook = aliased(SubmittedNotebook)
        flagged = exists().where(
            any_notebook.assignment_id == SubmittedAssignment.id, any_notebook.flagged
        )
        columns = [Grade.id, Grade.notebook_id, SubmittedAssignment.student_id, Comment.id]
        columns += [Grade.manual_score, Grade.auto_score, Grade.extra_credit]
        columns += [Grade.needs_manual_grade, flagged, Comment.manual_comment]
        return (
            select(*columns)
            .join(SubmittedNotebook, SubmittedNotebook.id == Grade.notebook_id)
            .join(SubmittedAssignment, SubmittedAssignment.id == SubmittedNotebook.assignment_id)
            .outerjoin(Comment, same_cell)
            .where(Grade.cell_id == self.id)
            .order_by(Grade.notebook_id)
        )

    def sheets(self, db: Any, only: str | None = None) -> list["Sheet"]:
        """In Formgrader's order, which has nothing to do with the students' names."""
        query = self._query if only is None else self._query.where(Grade.id == only)
        sheets = [Sheet(self, *row) for row in db.execute(query).all()]
        stored = store.load(db, store.TICKS, [sheet.id for sheet in sheets])
        for sheet in sheets:
            sheet.recall(stored.get(sheet.id))
        return sheets

    def notebook_of(self, student: str) -> Path:
        if student not in self._paths:
            self._paths[student] = self.folder.autograded(student) / self.assignment.filename
        return self._paths[student]


@dataclass
class Sheet:
    """One answer, with what it has been given."""

    question: Question
    id: str
    """Of its grade in the gradebook."""
    submission: str
    student: str
    comment_id: str | None
    score: float | None
    automatic: float | None
    extra_credit: float | None
    waiting: bool
    flagged: bool
    comment: str | None
    ticks: Ticks = field(default_factory=dict)
    adjustment: float | None = None
    """Added to the ticks. With no ticks it is the whole mark."""
    marked_answer: str = ""
    """The fingerprint of the answer that was marked, if that was done on this page."""

    def recall(self, stored: dict[str, Any] | None) -> None:
        """Ticks hold only while the mark is theirs, and not one typed since in Formgrader."""
        self.adjustment = self.score
        if stored and stored["score"] == self.score:
            self.ticks, self.adjustment = stored["ticks"], stored["adjustment"]
            self.marked_answer = stored["answer"]

    @cached_property
    def answer(self) -> Answer:
        answers = read_answers(self.question.notebook_of(self.student))
        return answers.get(self.question.slot.grade_id, Answer())

    @cached_property
    def record(self) -> Record:
        return Record.load(self.question.folder, self.student)

    @property
    def state(self) -> State:
        if self.flagged and self.record.refusal:
            return "unread"
        if self.score is None:
            return "unmarked" if self.automatic is None else "blank"
        is_other = self.marked_answer and self.marked_answer != self.answer.fingerprint
        return "changed" if self.waiting or is_other else "marked"

    @property
    def to_mark(self) -> bool:
        return self.state in ("unmarked", "changed")

    @property
    def version(self) -> str:
        """Of all that a marker decides or judges. A new value for a ticked item is neither."""
        adjustment = None if self.adjustment is None else float(self.adjustment)
        given = sorted(self.ticks.items()), adjustment, self.comment or ""
        return digest(given, self.answer.fingerprint)


def read_questions(folder: ClassFolder, gradebook: Gradebook) -> list[Question]:
    assignment, questions = load_assignment(folder, gradebook), []
    names = titles(assignment)
    for notebook in assignment.notebooks:
        entry = gradebook.find_notebook(notebook.notebook, assignment.name)
        graded = {cell.name: cell.id for cell in [*entry.grade_cells, *entry.task_cells]}
        commented = {cell.name: cell.id for cell in [*entry.solution_cells, *entry.task_cells]}
        for slot in (slot for slot in notebook.questions if slot.role != "test"):
            title = names[assignment.slot(slot.notebook, slot.cell_name).grade_id]
            ids = graded[slot.cell_name], commented.get(slot.cell_name)
            questions.append(Question(*ids, title, folder, notebook, slot))
    return questions
