"""A quiz's way through plain ``nbgrader autograde``."""

from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from nbgrader.api import Gradebook
from nbgrader.preprocessors import NbGraderPreprocessor

from npcourse.grading.errors import UnusableSubmissionError
from npcourse.grading.lms.people import Person
from npcourse.grading.marking.autograded import things_to_look_at
from npcourse.grading.quizzes.ids import Ids
from npcourse.grading.quizzes.numbers import ids_shown, settle
from npcourse.study.quizzes.sheet import ABOUT_YOU, heading, quiz_named, read_identity, with_heading


class CheckQuizId(NbGraderPreprocessor):  # type: ignore[misc]
    """Flags a doubtful id in Formgrader. It comes first, before the saved outputs go."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        if not (quiz := quiz_named(cell.source for cell in nb.cells)):
            return nb, resources
        cells = {key: cell for cell in nb.cells if (key := _key(cell))}
        texts = {key: with_heading(cell.source, key) for key, cell in cells.items()}
        about = resources["nbgrader"]
        student, typed = about["student"], read_identity(texts.get(ABOUT_YOU, ""))
        with Gradebook(about["db_url"]) as gradebook:
            known = {entry.id: [_person(entry)] for entry in gradebook.students}
            ids = Ids({student: typed}, known, typed.class_name)
            try:
                texts[ABOUT_YOU], concerns = settle(quiz, texts, ids_shown(nb), ids.own[student])
            except UnusableSubmissionError as reason:
                concerns = [str(reason)]
            if concerns := [*ids.concerns(student), *concerns]:
                self.log.warning("%s: %s", student, " ".join(concerns))
                found = about["notebook"], about["assignment"], student
                gradebook.find_submission_notebook(*found).flagged = True
                gradebook.db.commit()
                note = things_to_look_at(concerns)
                nb.cells.insert(0, new_markdown_cell(note["source"], metadata=note["metadata"]))
        for key, cell in cells.items():
            if cell.cell_type == "code":
                cell.source = texts[key]
        return nb, resources


def _key(cell: NotebookNode) -> str:
    """By its grade id if it has one, as its heading may have been deleted."""
    grade_id = str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))
    if grade_id.endswith("-answer"):
        return grade_id.removesuffix("-answer")
    return heading(cell.source) if cell.cell_type == "code" and not grade_id else ""


def _person(entry: Any) -> Person:
    ids = {"email": entry.email or "", "lms": entry.lms_user_id or ""}
    return Person(ids, f"{entry.first_name or ''} {entry.last_name or ''}".strip())
