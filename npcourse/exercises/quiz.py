"""What a quiz's cells call. docs/quizzes.md is the manual."""

import os
from collections.abc import Iterator
from string import ascii_lowercase

from npcourse.display.working import Step as Stage
from npcourse.display.working import card
from npcourse.study.blocks import Block, shown
from npcourse.study.marking import chosen, read
from npcourse.study.problem import Problem
from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.marks import Marked, Step, marked
from npcourse.study.quizzes.sheet import ABOUT_YOU, MAGIC, NUMBERS_FOR, read_identity
from npcourse.study.typed import Bracket, read_list

from .cells import ExampleFailed, award, publish
from .guard import shell
from .report import NOT_ANSWERED, Diagnosis, FamilyMarks, Report

_NO_ID = 'Type your id after "id =" in the cell near the top, and run that cell first.'
_HOW = {
    "number": "one number, such as 0.024 or 5/210",
    "list": "{} numbers with spaces between them",
    "choice": "one letter",
}


class Quiz:
    """One student's sitting of a quiz. It keeps the text of each answer cell that is run."""

    def __init__(self, name: str) -> None:
        if name not in QUIZZES:
            raise ValueError(f"There is no quiz {name}, only {', '.join(QUIZZES)}.")
        self._name, self._questions = name, QUIZZES[name].questions
        self._typed: dict[str, str] = {}
        self._who = read_identity("")
        if shell():
            shell().register_magic_function(self.answers, "cell", MAGIC)

    def answers(self, key: str, text: str) -> None:
        """Take the text of an answer cell, and say how it was read."""
        key = key.strip()
        if key == ABOUT_YOU:
            self._who = read_identity(text)
            print(self._greeting())
        elif key in self._questions:
            self._typed[key] = text
            print("\n".join(_as_read(self._marked(key))) if self._who.student else _NO_ID)
        else:
            known = ", ".join([ABOUT_YOU, *self._questions])
            print(f"Nothing was read. The first line must be %%{MAGIC} and one of: {known}.")

    def show(self, key: str) -> None:
        """Show a question, with this student's numbers."""
        if not self._who.student:
            print(_NO_ID)
            return
        problem = variant(self._name, key, self._who)
        pieces = [shown(block) for block in _asked(problem, self._questions[key].points)]
        title = f"{problem.title}. {NUMBERS_FOR.format(self._who.student)}"
        text = "\n\n".join([title, *(piece.text() for piece in pieces)])
        if not shell():
            print(text)
            return
        page = card(title, "".join(piece.html() for piece in pieces))
        shell().display_pub.publish({"text/plain": text, "text/html": page})

    def check(self, key: str) -> None:
        """Mark a practice id's answers at once. For any other, only see that all can be read."""
        running = os.environ.get("NBGRADER_EXECUTION")
        if running == "autograde":
            return
        steps = self._marked(key).steps if self._who.student else []
        lacking = [step.name for step in steps if step.outcome in ("blank", "unreadable")]
        fault = f"Still to answer: {', '.join(lacking)}." * bool(lacking)
        if steps and self._who.is_practice and (running or len(lacking) < len(steps)):
            # An unfinished question keeps its answers back, so that it can still be worked out.
            publish(self._report(key, sum(step.points for step in steps), is_final=not lacking))
        elif steps and not lacking:
            print("✓ Every line is answered. Your instructor will mark them.")
        elif running:  # nbgrader validate and npcourse check look for errors.
            raise ExampleFailed(fault or _NO_ID)
        else:
            print(fault or _NO_ID)

    def mark(self, key: str, *, points: float) -> None:
        """A hidden test: make this question's marks, out of ``points``, the cell's result."""
        award(self._report(key, points, is_final=True))

    def _greeting(self) -> str:
        if self._who.is_practice:
            return "This is practice: each question is marked at once. Do not hand it in."
        if not self._who.student:
            return _NO_ID
        return f"Your id is {self._who.student}. Check its spelling now, as it sets your numbers."

    def _marked(self, key: str) -> Marked:
        return marked(self._name, key, self._who, self._typed.get(key, ""))

    def _report(self, key: str, points: float, *, is_final: bool) -> Report:
        label = f"{self._name}/{key}"
        if not self._who.student:
            why = Diagnosis(NOT_ANSWERED, "No id was typed, so there were no numbers to work on.")
            return Report(label, 0.0, points, (FamilyMarks("id", 0, points, False, None),), (why,))
        found = self._marked(key)
        scale = points / sum(step.points for step in found.steps)
        families = tuple(
            FamilyMarks(s.name, scale * s.score, scale * s.points, s.score == s.points, None)
            for s in found.steps
        )
        return Report(
            label,
            round(float(sum(family.score for family in families)), 2),
            points,
            families,
            tuple(_diagnosis(s, is_final) for s in found.steps if s.score < s.points),
            tuple(filter(None, (_note(step, is_final) for step in found.steps))),
            (NUMBERS_FOR.format(self._who.student), *_working(found)) if is_final else (),
        )


def _asked(problem: Problem, points: dict[str, float]) -> Iterator[Block]:
    yield from problem.statement
    for (name, worth), part in zip(points.items(), problem.parts, strict=True):
        yield {"text": f"`{name}` ({worth:g} point{'s' * (worth != 1)}). {part['label']}"}
        if part["kind"] == "choice":
            choices = zip(ascii_lowercase, part["rules"], strict=False)
            yield {"points": [f"({letter}) {rule['text']}" for letter, rule in choices]}


def _as_read(found: Marked) -> Iterator[str]:
    """Only what cannot be read is remarked on, since a class must not learn what is right."""
    for step in found.steps:
        if step.outcome == "unreadable":
            how = _HOW[step.part["kind"]].format(step.key.count(",") + 1)
            how += ", or limits such as 0.2 < p < 0.3" * ("limits" in step.part)
            yield f"✗ {step.name} = {step.typed} cannot be read. Write {how}."
        elif step.typed:
            yield f"Read: {step.name} = {_meaning(step)}"
    names = ", ".join(step.name for step in found.steps)
    for line in found.strays:
        yield f"Not read: {line}\n  An answer's line starts with one of: {names}."
    if not any(step.typed for step in found.steps):
        yield "Type each answer after its = sign, and run this cell again."


def _meaning(step: Step) -> str:
    """What was typed, as we understood it: a comma can be taken in two ways."""
    if step.part["kind"] == "choice":
        return step.typed
    if step.part["kind"] == "list":
        return ", ".join(f"{value:g}" for value in read_list(step.name, step.typed))
    answer = read(step.part, step.typed)
    return (
        "between {:g} and {:g}".format(*answer)
        if isinstance(answer, Bracket)
        else f"{answer.value:g}"
    )


def _diagnosis(step: Step, is_final: bool) -> Diagnosis:
    key = f" The answer is {step.key}." * is_final
    if step.outcome == "blank":
        return Diagnosis(NOT_ANSWERED, f"{step.name} is not answered.{key}")
    if step.outcome == "unreadable":
        return Diagnosis("error", f"{step.name} = {step.typed} could not be read.{key}")
    if step.outcome == "wrong":
        return Diagnosis("error", f"{step.name} = {step.typed} is not right.{key}")
    # The class report counts these by name and quotes one, so they hold nobody's own numbers.
    said = f"{step.name}: {step.advice}"
    if step.part["kind"] == "choice":
        said = f"{step.name}: it is not “{chosen(step.part, step.typed)['text']}”. {step.advice}"
    return Diagnosis(said, said)


def _note(step: Step, is_final: bool) -> str:
    if step.outcome == "follows":
        return (
            f"{step.name} = {step.typed} follows from your earlier answer, so it earns its marks."
        )
    if step.outcome in ("slip", "close") and is_final:
        return f"You gave {step.name} = {step.typed}. The answer is {step.key}."
    return f"{step.name}: {step.advice}" if step.outcome == "right" and step.advice else ""


def _working(found: Marked) -> Iterator[str]:
    """The question too, as feedback is read away from the notebook."""
    points = {step.name: step.points for step in found.steps}
    yield from (shown(block).text() for block in _asked(found.problem, points))
    for number, stage in enumerate(found.problem.solution, 1):
        yield f"{number}. " + Stage(stage["title"], *map(shown, stage["blocks"])).text()
    yield "\n".join(f"{step.name} = {step.key}" for step in found.steps)
