"""The marks for a quiz's question: step by step, with an earlier slip paid for only once."""

from dataclasses import dataclass
from typing import Literal

from npcourse.display.text import number
from npcourse.study.marking import NO_SLIP_KNOWN, Part, mark, read
from npcourse.study.parts import IF_INTERPOLATED
from npcourse.study.practice.posing import LEVEL
from npcourse.study.problem import Problem
from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.sheet import Identity, read_lines
from npcourse.study.quizzes.tidying import tidied
from npcourse.study.typed import Bracket, read_list

Outcome = Literal["right", "follows", "close", "slip", "wrong", "unreadable", "blank"]
_SHARES = {"right": 1, "follows": 1, "close": 0.5}
_COMMON = ("df", "arrangements", "mean", "null variance", "chance", "cut")
"""Parts that depend only on the sizes."""


@dataclass(frozen=True)
class Step:
    """One line of an answer cell, marked."""

    name: str
    part: Part
    points: float
    typed: str
    outcome: Outcome
    advice: str

    @property
    def score(self) -> float:
        return self.points * _SHARES.get(self.outcome, 0)

    @property
    def key(self) -> str:
        """The right answer, as a student would write it."""
        answer = self.part["answer"]
        if self.part["kind"] == "choice":
            return str(answer)
        return ", ".join(map(number, answer if self.part["kind"] == "list" else [answer]))


@dataclass(frozen=True)
class Marked:
    problem: Problem
    steps: list[Step]
    strays: list[str]

    @property
    def doubts(self) -> list[str]:
        """What a person could perhaps read, though we cannot."""
        unread = [f"{s.name} = {s.typed}" for s in self.steps if s.outcome == "unreadable"]
        return unread + self.strays * any(step.outcome == "blank" for step in self.steps)

    @property
    def numbers(self) -> list[Step]:
        """The numbers that were given, but for those that many students have in common."""
        given = (step for step in self.steps if step.typed and step.part["kind"] != "choice")
        return [step for step in given if step.part["name"] not in _COMMON]

    @property
    def first_steps(self) -> list[Step]:
        """Those that come straight from the data."""
        return [step for step in self.numbers if step.part["name"] not in self.problem.follow]


def marked(quiz: str, key: str, who: Identity, text: str) -> Marked:
    """Mark the text of an answer cell against one student's numbers."""
    problem, points = variant(quiz, key, who), QUIZZES[quiz].questions[key].points
    lines, steps = read_lines(text, points), list[Step]()
    for (name, worth), part in zip(points.items(), problem.parts, strict=True):
        typed = tidied(lines.answers.get(name, ""), part)
        outcome, advice = _judged(part, typed)
        if outcome in ("close", "slip", "wrong") and (
            source := _source(problem, part, typed, steps)
        ):
            outcome, advice = source, ""
        steps.append(Step(name, part, worth, typed, outcome, advice))
    return Marked(problem, steps, lines.strays)


def _judged(part: Part, typed: str) -> tuple[Outcome, str]:
    if not typed:
        return "blank", ""
    try:
        verdict = mark(part, typed)
    except (ValueError, TypeError):
        return "unreadable", ""
    if verdict or verdict.advice.startswith(IF_INTERPOLATED):
        return "right", verdict.advice
    if verdict.title == "Close.":
        limits = read(part, typed)
        settles_nothing = isinstance(limits, Bracket) and limits.low < LEVEL < limits.high
        return "slip" if settles_nothing else "close", verdict.advice
    if part["kind"] == "list":
        given = read_list(part["name"], typed)
        if len(given) != len(part["answer"]):  # Perhaps we have split them wrongly.
            return "unreadable", ""
        if sum(a != b for a, b in zip(given, part["answer"], strict=True)) == 1:
            return "close", "One of these numbers is not right."
    return ("wrong", "") if verdict.advice == NO_SLIP_KNOWN else ("slip", verdict.advice)


def _source(problem: Problem, part: Part, typed: str, earlier: list[Step]) -> Outcome | None:
    """Whether an answer follows from earlier slips, or from earlier answers that were rounded."""
    sources = problem.follow[part["name"]].sources if part["name"] in problem.follow else ()
    given = [step for step in earlier if step.typed and step.part["name"] in sources]
    wrong = [step for step in given if step.outcome != "right"]
    for steps in (wrong, given):
        carried = problem.carried(part["name"], {s.part["name"]: s.typed for s in steps})
        if carried and not _is_trivial(carried) and _judged(carried, typed)[0] == "right":
            return "follows" if wrong else "right"
    return None


def _is_trivial(part: Part) -> bool:
    """A slip that leaves nothing to work out would earn the later marks for no work."""
    return bool(part["answer"] == 0 or (part["answer"] == 1 and part["name"] != "statistic"))
