"""Drawing versions of one problem that differ in their numbers, but not in the work that they take."""

import itertools
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from npcourse.papers.listing import differences, listing
from npcourse.papers.reading import read_table
from npcourse.papers.recipes import Recipe
from npcourse.study.practice.plan import Plan, UnsuitableError
from npcourse.study.practice.topics import CHAPTERS
from npcourse.study.problem import Problem

_PILOT, _MOST_DRAWS = 8, 500
_RANKED_TOGETHER = ("ranks", "rank-sum", "kruskal-wallis", "dunn")


class Effort(NamedTuple):
    """What makes one version of a problem longer than another."""

    sizes: tuple[Any, ...]
    ties: int
    """How many values repeat another with which they are ranked."""
    cases: int
    """How many must be listed."""

    def matches(self, other: "Effort") -> bool:
        return (
            self.sizes == other.sizes
            and abs(self.ties - other.ties) <= 1
            and abs(self.cases - other.cases) <= 1 + self.cases // 8
        )


def effort(problem: Problem, plan: Plan) -> Effort:
    ties = sum(len(values) - len(set(values)) for values in _ranked(problem))
    return Effort(_sizes(problem), ties, len(listing(problem, plan).cases))


def versions(recipe: Recipe, seed: int, count: int) -> list[Problem]:
    """Give equally hard problems. Asking for more leaves the earlier ones as they were.

    They have different answers if they can, and then different data. Failing that, some repeat.
    """
    plan = recipe.planned(seed)
    stream = _suitable(recipe, plan)
    pilot = list(itertools.islice(stream, _PILOT))
    # The version most like the others will be the easiest to match.
    model, _ = max(pilot, key=lambda one: sum(one[0].matches(other) for other, _ in pilot))
    by_answers: dict[str, Problem] = {}
    by_data: dict[str, Problem] = {}
    for work, problem in itertools.chain(pilot, itertools.islice(stream, _MOST_DRAWS)):
        if model.matches(work):
            by_answers.setdefault(_answers(problem), problem)
            by_data.setdefault(repr(problem.statement), problem)
        if len(by_answers) == count:
            break
    found = [*by_answers.values()]
    found += [problem for problem in by_data.values() if problem not in found]
    return list(itertools.islice(itertools.cycle(found), count))


def _answers(problem: Problem) -> str:
    return repr([part["answer"] for part in problem.parts if part["kind"] != "choice"])


def drawn(recipe: Recipe, plan: Plan) -> Iterator[Problem]:
    """Pose the topic again and again, with one plan and new numbers."""
    while True:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            try:
                problem = CHAPTERS[recipe.chapter][recipe.topic](plan)
            except UnsuitableError:
                continue
        yield replace(problem, name=recipe.topic, chapter=recipe.chapter)


def _suitable(recipe: Recipe, plan: Plan) -> Iterator[tuple[Effort, Problem]]:
    fewest, most = recipe.listing
    for problem in drawn(recipe, plan):
        work = effort(problem, plan)
        if fewest <= work.cases <= most and (
            "pvalue" not in recipe.marks or _reads_one_way(problem, plan)
        ):
            yield work, problem


def _reads_one_way(problem: Problem, plan: Plan) -> bool:
    """Honest rounding must not carry a statistic past an entry of its table."""
    reading = read_table(problem, plan)
    if reading is None or reading.limits is None:
        return True
    low, high = problem.parts[1]["limits"]["range"]
    return bool(reading.limits[0] < low and high < reading.limits[1])


def _sizes(problem: Problem) -> tuple[Any, ...]:
    data = problem.data
    if problem.name == "power":
        return (data["n"],)
    if isinstance(data.get("x"), str):
        return tuple(sorted(Counter(data["x"]).values()))
    shapes = sorted(np.shape(values) for values in data.values())
    zeros = len(data["x"]) - len(differences(data)) if problem.name.startswith("sign") else 0
    return *shapes, zeros, tuple(data.get("scores", ()))


def _ranked(problem: Problem) -> list[list[int]]:
    """The sets of values within which ranks are given."""
    data = problem.data
    if problem.name in _RANKED_TOGETHER:
        return [list(itertools.chain(*data.values()))]
    if problem.name == "signed-rank":
        return [[abs(d) for d in differences(data)]]
    if problem.name in ("spearman", "kendall"):
        return [data["x"], data["y"]]
    return list(data["table"]) if problem.name == "friedman" else []
