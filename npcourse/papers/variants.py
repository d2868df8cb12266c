"""Versions of one problem that differ in their numbers, but not in the work that they take."""

import itertools
import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from npcourse.papers.key import accepted
from npcourse.papers.listing import differences, listing
from npcourse.papers.reading import read_table
from npcourse.papers.recipes import Recipe
from npcourse.study.practice.plan import Plan, UnsuitableError
from npcourse.study.practice.topics import CHAPTERS
from npcourse.study.problem import Problem

_PILOT, _REPEATS, _PATIENCE = 10, 12, 200
_RANKED_TOGETHER = ("ranks", "rank-sum", "kruskal-wallis", "dunn")


class Effort(NamedTuple):
    """What makes one version of a problem longer than another."""

    sizes: tuple[int, ...]
    """How many values each sample has."""
    form: tuple[Any, ...]
    """The shape of a table, the number of zero differences, and the two ends of any scores."""
    ties: int
    """How many values repeat another with which they are ranked."""
    cases: int
    """How many must be listed. A recipe keeps this within narrow limits."""

    def matches(self, other: "Effort", leeway: int = 0) -> bool:
        sizes = itertools.zip_longest(self.sizes, other.sizes, fillvalue=0)
        alike = self.form == other.form and abs(self.ties - other.ties) <= 1
        return alike and all(abs(mine - theirs) <= leeway for mine, theirs in sizes)


def effort(problem: Problem, plan: Plan) -> Effort:
    ties = sum(len(values) - len(set(values)) for values in _ranked(problem))
    return Effort(_sizes(problem), _form(problem), ties, len(listing(problem, plan).cases))


def versions(recipe: Recipe, seed: int, count: int) -> list[Problem]:
    """Give equally hard problems. Asking for more leaves the earlier ones as they were.

    Each has its own answers, or failing that its own data, unless there are too few to go round.
    """
    stream = _suitable(recipe, recipe.planned(seed))
    pilot = list(itertools.islice(stream, _PILOT))

    def choice(model: Effort) -> list[int]:
        return [_different(p for e, p in pilot if model.matches(e, leeway)) for leeway in (0, 1)]

    model = max((work for work, _ in pilot), key=choice)
    chosen = itertools.islice(_best_first(model, itertools.chain(pilot, stream)), count)
    return list(itertools.islice(itertools.cycle(chosen), count))


def _best_first(model: Effort, stream: Iterator[tuple[Effort, Problem]]) -> Iterator[Problem]:
    """Give new answers for the model's sizes, then for sizes within one, then just new data.

    The second kind is for small exact tests, where one size allows only one or two answers.
    """
    given: list[Problem] = []
    passed: list[tuple[Effort, Problem]] = []
    repeats = misses = 0
    while repeats < _REPEATS and misses < _PATIENCE:
        work, problem = next(stream)
        if model.matches(work) and not _copies(problem, given):
            given.append(problem)
            repeats = misses = 0
            yield problem
        else:
            passed.append((work, problem))
            repeats, misses = repeats + model.matches(work), misses + 1
    spare: dict[str, Problem] = {}
    for work, problem in itertools.chain(passed, itertools.islice(stream, _PATIENCE)):
        if not model.matches(work, leeway=1 if repeats else 0):
            continue
        if not _copies(problem, given):
            given.append(problem)
            yield problem
        elif all(problem.statement != other.statement for other in given):
            spare[repr(problem.statement)] = problem
    while spare:
        given.append(spare.pop(min(spare, key=lambda data: _copies(spare[data], given))))
        yield given[-1]


def _different(problems: Iterable[Problem]) -> int:
    listed = list(problems)
    return sum(not _copies(problem, listed[:i]) for i, problem in enumerate(listed))


def _copies(problem: Problem, others: list[Problem]) -> int:
    """Count the others from which, or to which, all the answers could be copied."""
    return sum(_accepts(problem, other) or _accepts(other, problem) for other in others)


def _accepts(problem: Problem, other: Problem) -> bool:
    for mine, theirs in zip(problem.parts, other.parts, strict=True):
        if mine["kind"] == "list" and mine["answer"] != theirs["answer"]:
            return False
        if mine["kind"] == "number":
            low, high = accepted(mine)
            if not low - 1e-9 <= theirs["answer"] <= high + 1e-9:
                return False
    return True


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


def _sizes(problem: Problem) -> tuple[int, ...]:
    data = problem.data
    if problem.name == "power":
        return (data["n"],)
    if isinstance(data.get("x"), str):
        return tuple(sorted(Counter(data["x"]).values()))
    return tuple(len(values) for values in data.values() if np.ndim(values) == 1)


def _form(problem: Problem) -> tuple[Any, ...]:
    data = problem.data
    tables = [np.shape(values) for values in data.values() if np.ndim(values) > 1]
    zeros = len(data["x"]) - len(differences(data)) if problem.name.startswith("sign") else 0
    scores = data.get("scores", [])
    return *tables, zeros, *scores[:1], *scores[-1:]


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
