"""What goes on the pages. A paper's document is built without the answers, so cannot show one."""

from dataclasses import asdict
from typing import Any

from npcourse.papers.model import Question
from npcourse.papers.typeset import typeset


def proof_pdf(chapter: int, questions: list[Question], page: str = "a4") -> bytes:
    """Set written questions with their schemes, for proofreading."""
    heading = {"course": f"Chapter {chapter}", "title": "All the written questions", "variant": ""}
    marked = [_with_answers(question) for question in questions]
    return typeset("scheme", heading | {"page": page, "notes": [], "questions": marked})


def _with_answers(question: Question) -> dict[str, Any]:
    tasks = [asdict(task) | {"marks": task.marks} for task in question.tasks]
    return asdict(question) | {"marks": question.marks, "tasks": tasks}
