"""What the marking page can ask for. Each public method is one request, and one transaction."""

from pathlib import Path
from typing import Any

from nbgrader.api import Gradebook, SubmittedNotebook

from npcourse.grading.course.folder import STATE, ClassFolder, graded_assignments
from npcourse.grading.errors import GradingError
from npcourse.grading.written import changes, store, views
from npcourse.grading.written.claims import Claims, marking_lock
from npcourse.grading.written.question import Question, Sheet, read_questions
from npcourse.grading.written.rubric import checked_items
from npcourse.grading.written.views import Json

_ACTIONS = ("questions", "open", "next", "hold", "mark", "comment", "rubric", "flag", "name")


class Desk:
    def __init__(self, root: Path, gradebook: Gradebook) -> None:
        self._root, self._gradebook, self._db = root, gradebook, gradebook.db
        self._read: dict[str, tuple[int, list[Question]]] = {}
        with marking_lock(root):
            store.create_tables(gradebook.engine)

    def answer(self, action: str, request: Json) -> Json:
        """The reply. That to a conflicting save has the reason, and how things now stand."""
        if action not in _ACTIONS:
            raise KeyError(action)
        with marking_lock(self._root):
            try:
                self._db.rollback()  # Forget what was read before: others write here too.
                reply: Json = getattr(self, f"_{action}")(request)
                self._db.commit()
            except changes.ConflictError as conflict:
                self._db.rollback()
                reply = self._open(request) | {"conflict": str(conflict)}
            finally:
                self._db.rollback()
        return reply

    def _all_questions(self) -> list[Question]:
        """Read again for an assignment whose source has been graded anew."""
        found = []
        for name in graded_assignments(self._root):
            stamp = (self._root / STATE / name / "settings.json").stat().st_mtime_ns
            if self._read.get(name, (None,))[0] != stamp:
                folder = ClassFolder(self._root, name)
                self._read[name] = stamp, read_questions(folder, self._gradebook)
            found += self._read[name][1]
        return found

    def _question(self, request: Json) -> Question:
        for question in self._all_questions():
            if question.id == request["question"]:
                return question
        raise GradingError("That question is no longer in the assignment. Load the page again.")

    def _sheet(self, request: Json) -> Sheet:
        for sheet in self._question(request).sheets(self._db, only=str(request["answer"])):
            return sheet
        raise GradingError("That answer is no longer in the gradebook. Go on to the next.")

    def _questions(self, _request: Json) -> Json:
        return {"questions": [views.listed(q, q.sheets(self._db)) for q in self._all_questions()]}

    def _show(self, request: Json, sheets: list[Sheet], sheet: Sheet | None) -> Json:
        question, claims = self._question(request), Claims(self._root, str(request["marker"]))
        claims.hold(sheet.id if sheet else None)
        return {
            "question": views.question_view(question, question.rubric(self._db), sheets),
            "sheet": views.sheet_view(sheet) if sheet else None,
            "taken": sorted(claims.taken),
        }

    def _open(self, request: Json) -> Json:
        sheets = self._question(request).sheets(self._db)
        wanted = (sheet for sheet in sheets if sheet.id == request.get("answer"))
        return self._show(request, sheets, next(wanted, None))

    def _next(self, request: Json) -> Json:
        """The next answer that needs a mark and that nobody else has open, going round the pile."""
        sheets = self._question(request).sheets(self._db)
        taken = Claims(self._root, str(request["marker"])).taken
        after = next((at for at, s in enumerate(sheets, 1) if s.id == request.get("answer")), 0)
        free = (s for s in sheets[after:] + sheets[:after] if s.to_mark and s.id not in taken)
        return self._show(request, sheets, next(free, None))

    def _hold(self, request: Json) -> Json:
        Claims(self._root, str(request["marker"])).hold(request.get("answer"))
        return {}

    def _mark(self, request: Json) -> Json:
        sheet = self._sheet(request)
        changes.check_unchanged(sheet, request["version"])
        given: list[Any] = [request.get("adjustment"), request.get("typed")]
        changes.give_mark(self._db, sheet, dict(request["ticks"]), *given)
        return self._open(request)

    def _comment(self, request: Json) -> Json:
        sheet = self._sheet(request)
        changes.check_unchanged(sheet, request["version"])
        changes.give_comment(self._db, sheet, request["text"])
        if request.get("keep"):
            changes.keep_comment(self._db, sheet.question, request["text"])
        return self._open(request)

    def _rubric(self, request: Json) -> Json:
        question = self._question(request)
        items = checked_items(request["items"], question.slot.points)
        comments = dict(request["comments"])
        count = changes.change_rubric(self._db, question, request["version"], items, comments)
        return self._open(request) | {"changed": count}

    def _flag(self, request: Json) -> Json:
        notebook = self._db.get(SubmittedNotebook, self._sheet(request).submission)
        for one in [notebook] if request["flagged"] else notebook.assignment.notebooks:
            one.flagged = bool(request["flagged"])
        return self._open(request)

    def _name(self, request: Json) -> Json:
        student = self._gradebook.find_student(self._sheet(request).student)
        name = " ".join(filter(None, [student.first_name, student.last_name]))
        return {"name": f"{name} ({student.id})" if name else student.id}
