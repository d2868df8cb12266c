"""The twelve quizzes, and the variant of a question that belongs to a student."""

import contextlib
import functools
import itertools
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from npcourse.study.dice import Dice
from npcourse.study.practice import judgement, power, ranks, reading, resampling
from npcourse.study.practice.plan import Plan, UnsuitableError
from npcourse.study.problem import Problem
from npcourse.study.quizzes import bars, calculations, curves, dots, judging, scatters
from npcourse.study.quizzes.sheet import Identity


@dataclass(frozen=True, eq=False)
class Question:
    key: str
    """Its name in the notebook's cells and grade ids."""
    title: str
    pose: Callable[[Plan], Problem]
    points: dict[str, float]
    """For each part in turn, by the name that it has in the answer cell."""


class Contents(NamedTuple):
    name: str
    title: str
    chapters: tuple[int, ...]
    questions: dict[str, Question]


def _ask(key: str, title: str, pose: Callable[[Plan], Problem], parts: str) -> Question:
    """``parts`` is a list such as "rank sum: 3, U: 1"."""
    named = (part.split(": ") for part in parts.split(", "))
    return Question(key, title, pose, {name: float(points) for name, points in named})


_by_hand = partial(_ask, "calculation", "A calculation by hand")
_second = partial(_ask, "second", "A second calculation")
_plot = partial(_ask, "plot", "A plot to read")
_ENDING = "p-value: 2, decision: 1"
_COUNTING = "extreme: 3, p-value: 1, decision: 1"


def _quiz(name: str, title: str, chapters: tuple[int, ...], *own: Question) -> Contents:
    """Every quiz ends with a choice and a conclusion. Only the first has its own."""
    usual = [
        _ask(
            "choice", "A choice of method", partial(judging.choice, name), "study 1: 2, study 2: 2"
        ),
        _ask("conclusion", "A conclusion to pick", partial(judging.conclusion, name), "answer: 2"),
    ]
    questions = {question.key: question for question in own}
    rest = {question.key: question for question in usual if question.key not in questions}
    return Contents(name, title, chapters, questions | rest)


_IN_ORDER = [
    _quiz(
        "q01-ranks",
        "data, ranks and tests",
        (1,),
        _by_hand(calculations.ranking, "ranks: 4, rank sum: 2, average: 2"),
        _plot(bars.rank_sums, "extreme: 3, p-value: 2"),
        _ask(
            "choice",
            "Which data can be ranked?",
            judgement.scales,
            "scale 1: 1, scale 2: 1, scale 3: 1",
        ),
        _ask("conclusion", "A conclusion to pick", reading.p_value, "meaning: 2, error: 2"),
    ),
    _quiz(
        "q02-goodness-of-fit",
        "goodness of fit",
        (2,),
        _by_hand(calculations.chi_square, f"expected: 2, X2: 3, df: 1, {_ENDING}"),
        _plot(bars.residuals, "day: 1, orders: 2, X2: 2"),
    ),
    _quiz(
        "q03-tables",
        "contingency tables",
        (3,),
        _by_hand(calculations.contingency, f"expected: 3, X2: 3, df: 1, {_ENDING}"),
        _plot(bars.fisher_law, "one-sided: 2, two-sided: 2"),
    ),
    _quiz(
        "q04-edf",
        "the empirical distribution",
        (4,),
        _by_hand(
            calculations.kolmogorov_smirnov, "above: 3, below: 3, D: 1, p-value: 1, decision: 1"
        ),
        _plot(curves.staircase, "larger: 2, equal: 1"),
        _ask("second", "A second plot", reading.qq_plot, "shape: 2"),
    ),
    _quiz(
        "q05-permutation",
        "permutation tests",
        (5,),
        _by_hand(calculations.permutation, f"difference: 3, splits: 1, {_COUNTING}"),
        _plot(bars.shuffles, "extreme: 3, p-value: 2"),
    ),
    _quiz(
        "q06-rank-sum",
        "the rank-sum test",
        (6,),
        _by_hand(calculations.rank_sum, f"rank sum: 3, U: 1, splits: 1, {_COUNTING}"),
        _plot(dots.wins, "U: 3, estimate: 1"),
    ),
    _quiz(
        "q07-paired",
        "pairs and single samples",
        (7,),
        _by_hand(
            calculations.signed_rank, "W: 3, patterns: 1, extreme: 2, p-value: 1, decision: 1"
        ),
        _second(calculations.sign, "S: 1, p-value: 2, decision: 1"),
        _plot(scatters.diagonal, "positive: 1, pairs: 1"),
    ),
    _quiz(
        "q08-several-samples",
        "several samples",
        (8,),
        _by_hand(calculations.kruskal_wallis, f"rank sums: 3, H: 3, df: 1, {_ENDING}"),
        _plot(dots.mean_ranks, "mean rank: 3, furthest: 1"),
    ),
    _quiz(
        "q09-runs",
        "runs",
        (9,),
        _by_hand(calculations.runs, "R: 2, mean: 2, variance: 2, z: 2, p-value: 1, decision: 1"),
        _plot(curves.series, "runs: 3, meaning: 1"),
    ),
    _quiz(
        "q10-correlation",
        "correlation",
        (10,),
        _by_hand(calculations.spearman, "sum of squares: 4, rho: 1, z: 1, p-value: 1, decision: 1"),
        _plot(scatters.concordance, "discordant: 3, tau: 1"),
        _ask("second", "A second plot", scatters.scatter, "answer: 2"),
    ),
    _quiz(
        "q11-power",
        "power and scores",
        (12, 13),
        _by_hand(power.power, "c: 2, size: 1, power: 2"),
        _second(ranks.linear_rank, "S: 2, mean: 1, variance: 2, z: 1"),
        _plot(curves.power_curve, "pairs: 2, miss: 1"),
    ),
    _quiz(
        "q12-bootstrap",
        "the bootstrap and smoothers",
        (14, 15),
        _by_hand(resampling.bootstrap, "variance: 2, standard error: 2, chance: 2"),
        _second(calculations.kernel_regression, "weights: 2, estimate: 2"),
        _plot(bars.resamples, "cut: 1, lower: 1.5, upper: 1.5"),
    ),
]
QUIZZES = {quiz.name: quiz for quiz in _IN_ORDER}


@functools.lru_cache(maxsize=64)
def variant(quiz: str, key: str, who: Identity) -> Problem:
    """Make one student's question. Its parts have the names of the answer cell's lines."""
    question, seed = QUIZZES[quiz].questions[key], f"{quiz} {key} {who.seed}"
    plan = Plan.draw(Dice(seed))
    # Each try has its own dice, so the point at which an earlier one was given up does not matter.
    for attempt in itertools.count():
        quiet = warnings.catch_warnings(action="ignore", category=UserWarning)
        with quiet, contextlib.suppress(UnsuitableError):
            return question.pose(replace(plan, dice=Dice(f"{seed} {attempt}")))
    raise AssertionError
