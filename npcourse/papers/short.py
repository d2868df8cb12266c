"""Short questions of interpretation, from the judgement topics and the chapters' own questions."""

from dataclasses import replace

from npcourse.papers.calculations import task
from npcourse.papers.model import Credit, Question, Task
from npcourse.study.dice import Dice
from npcourse.study.marking import Part
from npcourse.study.problem import Problem

_THE_CHOICE = Credit(1, [{"text": "The right choice, and no other."}])
_STANDING_ALONE = {
    2: "rule-of-five independent",
    3: "strength once",
    4: "qq fitted higher",
    5: "shuffle report",
    6: "medians",
    7: "paired choose skewed",
    8: "independent best-pair",
    9: "direction passes report",
    10: "outlier zero",
    11: "choose report",
    12: "meaning choose guess",
    13: "choose smallest",
    14: "standard-error resample edge",
    15: "bandwidth cross-validation beyond",
    16: "design effect wording",
}
"""The questions of each main route that need neither a computer nor the chapter's own data."""


def chapter_questions(chapter: int) -> list[str]:
    return [f"{chapter:02}-{name}" for name in _STANDING_ALONE.get(chapter, "").split()]


def short_question(problem: Problem, seed: int, variant: int) -> Question:
    """Set a problem of choices, in an order of its own. If there is only one, ask why."""
    parts = [
        _reordered(p, f"paper {seed} {problem.name} {p['name']}", variant) for p in problem.parts
    ]
    tasks = [task(part, part["label"], [_THE_CHOICE]) for part in parts]
    stem = problem.statement
    if len(tasks) == 1:
        why = [block for step in problem.solution for block in step["blocks"]]
        reason = Credit(1, [{"text": "A reason that makes the main point of this:"}, *why])
        ask = [*stem, *tasks[0].ask]
        tasks, stem = [replace(tasks[0], ask=ask, credits=[_THE_CHOICE, reason])], []
    return Question(problem.name, problem.title, "interpretation", problem.chapter, stem, tasks)


def _reordered(part: Part, seed: str, variant: int) -> Part:
    """Give the right choice a letter that no other variant has, while the letters last."""
    rules = Dice(f"{seed} {variant}").shuffled(part["rules"])
    places = Dice(seed).shuffled(range(len(rules)))
    right = next(rule for rule in rules if rule["verdict"] == "right")
    rules.remove(right)
    rules.insert(places[variant % len(places)], right)
    return part | {"rules": rules}


def together(questions: list[Question]) -> Question:
    """Make one question of several that each ask for a choice and a reason."""
    several = len(questions) > 1
    choose = "In each part, choose" if several else "Choose"
    stem = [{"text": f"{choose} the best answer, and give your reason in a sentence."}]
    tasks: list[Task] = [question.tasks[0] for question in questions]
    names = ", ".join(question.name for question in questions)
    return Question(names, "Short question" + "s" * several, "interpretation", 0, stem, tasks)
