"""Versions of one problem that differ in their numbers, but not in the work that they take."""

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

_PILOT, _TO_CHOOSE_FROM, _PATIENCE = 10, 4, 300
_RANKED_TOGETHER = ("ranks", "rank-sum", "kruskal-wallis", "dunn")


class Effort(NamedTuple):
    """What makes one version of a problem longer than another."""

    sizes: tuple[Any, ...]
    ties: int
    """How many values repeat another with which they are ranked."""
    cases: int
    """How many must be listed."""

    def matches(self, other: "Effort") -> bool:
        """A recipe has already kept the cases within narrow limits."""
        return self.sizes == other.sizes and abs(self.ties - other.ties) <= 1


def effort(problem: Problem, plan: Plan) -> Effort:
    ties = sum(len(values) - len(set(values)) for values in _ranked(problem))
    return Effort(_sizes(problem), ties, len(listing(problem, plan).cases))


def versions(recipe: Recipe, seed: int, count: int) -> list[Problem]:
    """Give equally hard problems. Asking for more leaves the earlier ones as they were.

    Each has its own data unless there are too few to go round, and if it can, its own answers.
    """
    stream = _suitable(recipe, recipe.planned(seed))
    pilot = list(itertools.islice(stream, _PILOT))
    # Take as the model the version that can be matched with the most different answers.
    model, _ = max(pilot, key=lambda one: len({_answers(p) for e, p in pilot if one[0].matches(e)}))
    alike = _new_matches(model, itertools.chain(pilot, stream))
    chosen: list[Problem] = []
    spare: list[Problem] = []
    used = Counter[str]()
    while len(chosen) < count:
        spare += itertools.islice(alike, _TO_CHOOSE_FROM - len(spare))
        if not spare:
            break
        chosen.append(min(spare, key=lambda problem: used[_answers(problem)]))
        used[_answers(chosen[-1])] += 1
        spare.remove(chosen[-1])
    return list(itertools.islice(itertools.cycle(chosen), count))


def _new_matches(model: Effort, stream: Iterator[tuple[Effort, Problem]]) -> Iterator[Problem]:
    seen, misses = set[str](), 0
    while misses < _PATIENCE:
        work, problem = next(stream)
        misses += 1
        if model.matches(work) and (statement := repr(problem.statement)) not in seen:
            seen.add(statement)
            misses = 0
            yield problem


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
    shapes = [np.shape(values) for values in data.values()]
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
