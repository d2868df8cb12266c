"""Question 6: sampling the splits."""

import inspect
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._added_one import counting_mistakes, holds_integers, no_tolerance, plausible, simulating
from .._samples import Pair, alternative, distinct, separated, smudged, tied, unequal_groups
from .._tails import other_tail
from .exact import TAILS_SWAPPED, TIES_LEFT_OUT, without_ties
from .statistics import ALWAYS_MEANS, exact_result, mean_difference, range_difference

_remembered = lru_cache(maxsize=256)(exact_result)


def _exact(x: Any, y: Any, statistic: Any, alternative: str) -> Any:
    """Most mistakes need the same test as the reference, which a grader has already worked out."""
    return _remembered(
        *(tuple(np.round(one, 12)) for one in (x, y)), inspect.unwrap(statistic), alternative
    )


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


def _equal_on_paper(rng: Generator) -> ex.Call:
    """Equal values but for one in y. No split is less extreme, and most tie with this one."""
    sign, value = int(rng.choice([-1, 1])), rng.integers(3, 8) / 10
    x = smudged(np.full(rng.integers(2, 4), value), np.array(8 * sign))
    y = rng.permutation(np.append(np.full(4, value), round(value + sign / 5, 1)))
    return ex.Call(x, y, mean_difference, "greater" if sign > 0 else "less", 99, rng)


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
        ex.Family("tiny samples", _two_and_two, weight=3, cases=2),
        ex.Family("extremes", _far_apart),
        ex.Family("rounding error", _equal_on_paper),
    ],
    misconceptions=[
        # Here the lower tail may be the one asked for, so "tails-swapped" names that mistake.
        *(mistake for mistake in _MISCOUNTS if mistake.name != "lower-tail"),
        ex.Misconception(
            "tails-swapped", TAILS_SWAPPED, simulating(other_tail(_exact_pvalue)), weight=0.5
        ),
        ex.Misconception(
            "ties-left-out",
            TIES_LEFT_OUT,
            simulating(lambda *test: without_ties(_exact(*test))),
            weight=0.5,
        ),
        no_tolerance(
            _exact_pvalue, lambda *test: without_ties(_exact(*test)), is_exact=holds_integers
        ),
        ex.Misconception(
            "statistic-ignored",
            ALWAYS_MEANS,
            simulating(lambda x, y, _, side: _exact_pvalue(x, y, mean_difference, side)),
            weight=0.4,
        ),
    ],
    hints=[
        "A random split deals out every pooled observation exactly once. Drawing with "
        "replacement is the bootstrap, and has a different distribution.",
        "rng.permutation returns a shuffled copy of an array. Cut it after the first n values.",
    ],
)
