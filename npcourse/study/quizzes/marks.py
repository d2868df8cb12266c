"""The marks for a quiz's question: step by step, with an earlier slip paid for only once."""

import re
from dataclasses import dataclass
from typing import Literal

from npcourse.display.text import number
from npcourse.study.marking import NO_SLIP_KNOWN, Part, Verdict
from npcourse.study.problem import Problem
from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.sheet import Identity, folded, read_lines

Outcome = Literal["right", "follows", "close", "slip", "wrong", "unreadable", "blank"]
_LETTER = re.compile(r"\(?([a-fA-F])[).:,]\s(?!(or |and )?\(?[a-fA-F]\)?$)")
_SHARES = {"right": 1, "follows": 1, "close": 0.5}
_COMMON = ("df", "arrangements", "mean", "chance", "cut")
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
    lines = read_lines(text, points)
    parts = dict(zip(points, problem.parts, strict=True))
    typed = {name: _bare(answer, parts[name]) for name, answer in lines.answers.items()}
    verdicts = problem.mark({parts[name]["name"]: answer for name, answer in typed.items()})
    steps = [
        Step(name, part, points[name], typed.get(name, ""), *_judged(verdicts.get(part["name"])))
        for name, part in parts.items()
    ]
    return Marked(problem, steps, lines.strays)


def _bare(answer: str, part: Part) -> str:
    """Without a comment or a full stop after it, or the words after a choice's letter."""
    answer = answer.partition("#")[0].strip().rstrip(".;,").strip("\"' ")
    if part["kind"] != "choice":
        return answer
    texts = {folded(rule["text"]).rstrip("."): rule["text"] for rule in part["rules"]}
    letter = _LETTER.match(answer)
    return letter[1] if letter else str(texts.get(folded(answer), answer))


def _judged(verdict: Verdict | None) -> tuple[Outcome, str]:
    if verdict is None:
        return "blank", ""
    if re.fullmatch(r"Give \d+ numbers\.", verdict.advice):  # Perhaps we split them wrongly.
        return "unreadable", ""
    if verdict.follows:
        return "follows", ""
    if verdict.title == "Not yet.":
        return ("wrong", "") if verdict.advice == NO_SLIP_KNOWN else ("slip", verdict.advice)
    outcomes: dict[str, Outcome] = {"Right.": "right", "Close.": "close"}
    return outcomes.get(verdict.title, "unreadable"), verdict.advice
