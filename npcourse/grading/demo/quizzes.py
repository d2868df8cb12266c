"""The answers of simulated students to a quiz."""

import random

from npcourse.grading.course.assignment import Assignment
from npcourse.study.quizzes.marks import Step, marked
from npcourse.study.quizzes.sheet import ABOUT_YOU, Identity, heading, read_identity, with_heading


def quiz_answers(assignment: Assignment, student: str, slip_rate: float = 0) -> dict[str, str]:
    """The text of each answer cell by its grade id, for the numbers of the id ``student``."""
    slots = {heading(slot.blank): slot for slot in assignment.slots if heading(slot.blank)}
    about, rng = slots.pop(ABOUT_YOU), random.Random(student)
    who = Identity(read_identity(about.blank).class_name, student)
    answers = {about.grade_id: about.blank + student}
    for key, slot in slots.items():
        steps = marked(assignment.quiz, key, who, "").steps
        lines = (f"{s.name} = {_slip(s) if rng.random() < slip_rate else s.key}" for s in steps)
        answers[slot.grade_id] = with_heading("\n".join(lines), key)
    return answers


def _slip(step: Step) -> str:
    if step.part["kind"] == "choice":
        return "b" if step.key == "a" else "a"
    known = [rule["ranges"][-1][0] for rule in step.part["rules"] if rule.get("slip")]
    return f"{known[0]:.4g}" if known else ""
