"""Question 6: sampling the splits."""

import inspect
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

from numpy.random import Generator

import npcourse.exercises as ex

from .._added_one import counting_mistakes, plausible, simulating
from .._samples import Pair, alternative, distinct, separated, tied, unequal_groups
from .._tails import other_tail
from .exact import TAILS_SWAPPED, TIES_LEFT_OUT, without_ties
from .statistics import ALWAYS_MEANS, exact_result, mean_difference, range_difference

_remembered = lru_cache(maxsize=256)(exact_result)


def _exact(x: Any, y: Any, statistic: Any, alternative: str) -> Any:
    """Most mistakes need the same test as the reference, which a grader has already worked out."""
    return _remembered(tuple(x), tuple(y), inspect.unwrap(statistic), alternative)


def _exact_pvalue(x: Any, y: Any, statistic: Any, alternative: str) -> Any:
    return _exact(x, y, statistic, alternative).pvalue


def _shuffles(
    name: str, draw: Callable[[Generator], Pair], size: int, statistic: Any = mean_difference
) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        return ex.Call(*draw(rng), statistic, alternative(rng, two_sided=False), size, rng)

    return ex.Family(name, call, cases=4)


def _far_apart(rng: Generator) -> ex.Call:
    x, y = separated(rng, 10, 12)
    side = "less" if x[0] < y[0] else "greater"
    return ex.Call(x, y, mean_difference, side, int(rng.choice([19, 49, 99])), rng)


def _two_and_two(rng: Generator) -> ex.Call:
    """The tail is 1/6, and under half of that if the groups are drawn with replacement."""
    x, y = separated(rng, 2, 2)
    return ex.Call(x, y, mean_difference, "less" if x[0] < y[0] else "greater", 1999, rng)


_MISCOUNTS = counting_mistakes(partial(simulating, _exact_pvalue))

MONTE_CARLO_PVALUE = ex.Question(
    "monte_carlo_pvalue",
    reference=lambda x, y, statistic, alternative, n_resamples, rng: plausible(
        _exact_pvalue(x, y, statistic, alternative), n_resamples
    ),
    seconds=20,
    families=[
        _shuffles("plain", lambda rng: unequal_groups(rng, distinct, 10, 14), 399),
        _shuffles("ties", lambda rng: unequal_groups(rng, tied, 2, 3), 999),
        _shuffles(
            "other statistics",
            lambda rng: unequal_groups(rng, distinct, 2, 5),
            399,
            range_difference,
        ),
        ex.Family("tiny samples", _two_and_two, cases=2),
        ex.Family("extremes", _far_apart),
    ],
    misconceptions=[
        # Here the lower tail may be the one asked for, so "tails-swapped" names that mistake.
        *(mistake for mistake in _MISCOUNTS if mistake.name != "lower-tail"),
        ex.Misconception("tails-swapped", TAILS_SWAPPED, simulating(other_tail(_exact_pvalue))),
        ex.Misconception(
            "ties-left-out",
            TIES_LEFT_OUT,
            simulating(lambda *test: without_ties(_exact(*test))),
        ),
        ex.Misconception(
            "statistic-ignored",
            ALWAYS_MEANS,
            simulating(lambda x, y, _, side: _exact_pvalue(x, y, mean_difference, side)),
        ),
    ],
    hints=[
        "A random split deals out every pooled observation exactly once. Drawing with "
        "replacement is the bootstrap, and has a different distribution.",
        "rng.permutation returns a shuffled copy of an array. Cut it after the first n values.",
    ],
)
