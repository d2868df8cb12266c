"""Questions 3 and 4: exact p-values."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._families import any_side
from .._messages import PAIR_REVERSED
from .._samples import (
    alternative,
    decimals,
    distinct,
    equal_groups,
    separated,
    tied,
    unequal_groups,
)
from .._tails import (
    above_one,
    alternative_ignored,
    not_doubled,
    other_tail,
    smaller_tail_times,
    two_sided_as,
)
from .._whole_test import pair
from .statistics import ALWAYS_MEANS, exact_result, mean_difference, other_statistic

TAILS_SWAPPED = (
    'These are the p-values for the opposite tail. "less" counts values at or below the observed '
    'one, and "greater" those at or above it.'
)
TIES_LEFT_OUT = (
    "These are the p-values you get from < and >. A split that ties with the observed one is at "
    "least as extreme, so it counts."
)
ONE_MINUS_P = (
    "These two-sided p-values are 2 min(p, 1 − p). But 1 − p is not the other tail: it leaves out "
    "the values that tie with the observed one."
)


def without_ties(result: Any) -> float:
    """A test's p-value if splits that tie with the observed one are left out."""
    null, observed = result.null, result.statistic
    if result.alternative == "two-sided":
        return float(2 * (min(null.cdf(observed), null.at_least(observed)) - null.pmf(observed)))
    return float(max(result.pvalue - null.pmf(observed), 0))


# 3. From a null distribution to a p-value


def _among(values: Any, observed: float, alternative: str) -> Any:
    """A test whose null distribution is ``values``: split one of them off, and look at it."""
    values = np.asarray(values, dtype=float)
    place = np.argmin(abs(values - observed))
    x, y = values[[place]], np.delete(values, place)
    return exact_result(x, y, lambda x, y, axis=-1: x.take(0, axis), alternative)


def _tail(rng: Generator, values: np.ndarray, side: str = "") -> ex.Call:
    return ex.Call(values, rng.choice(values).item(), side or alternative(rng, two_sided=False))


def _in_the_middle(rng: Generator) -> ex.Call:
    values = tied(rng, 2 * int(rng.integers(2, 5)) + 1)
    return ex.Call(values, int(np.median(values)), "two-sided")


def _nearly_tied(rng: Generator) -> ex.Call:
    """Tenths, and the observed one twice more with the error of a floating-point sum.

    Two more are close to it and yet different, which too wide a tolerance would overlook.
    """
    values = decimals(rng, int(rng.integers(3, 6)))
    observed = float(values[0])
    near = [np.nextafter(observed, 0), np.nextafter(observed, 9)]
    near += [round(observed + gap, 5) for gap in (-4e-5, 4e-5)]
    return ex.Call(rng.permutation([*values, *near]), observed, alternative(rng, two_sided=False))


def _lopsided(rng: Generator) -> ex.Call:
    """A skewed list, observed away from its middle, where the two-sided rules part company."""
    values = np.sort(distinct(rng, int(rng.integers(7, 11)))) ** 2
    return ex.Call(rng.permutation(values), int(values[rng.choice([0, 1, -2, -1])]), "two-sided")


def _pvalue(values: Any, observed: float, alternative: str) -> Any:
    return _among(values, observed, alternative).pvalue


def _any_pvalue(values: Any, observed: float, alternative: str) -> Any:
    """For later answers, whose simulated values need not include the observed one."""
    sides = np.bincount(
        np.sign(np.round(np.subtract(values, observed), 9)).astype(int) + 1, minlength=3
    )
    tails = {"less": 1 - sides[2] / len(values), "greater": 1 - sides[0] / len(values)}
    return (tails | {"two-sided": min(2 * min(tails.values()), 1)})[alternative]


def _one_minus_p(side: str) -> Callable[..., float]:
    return two_sided_as(_pvalue, lambda values, seen: 1 - abs(1 - 2 * _pvalue(values, seen, side)))


def _exact_floats(values: Any, observed: float, alternative: str) -> Any:
    levels, codes = np.unique(values, return_inverse=True)
    return _pvalue(codes, float(np.searchsorted(levels, observed)), alternative)


TAIL_PVALUE = ex.Question(
    "tail_pvalue",
    reference=_pvalue,
    stand_in=_any_pvalue,
    families=[
        ex.Family("one tail", lambda rng: _tail(rng, distinct(rng, int(rng.integers(4, 9))))),
        ex.Family("ties", lambda rng: _tail(rng, tied(rng, int(rng.integers(5, 10))))),
        ex.Family("two sides", _lopsided),
        ex.Family("in the middle", _in_the_middle),
        ex.Family("rounding error", _nearly_tied),
    ],
    misconceptions=[
        ex.Misconception(
            "ties-left-out", TIES_LEFT_OUT, lambda *call: without_ties(_among(*call)), weight=0.5
        ),
        ex.Misconception("tails-swapped", TAILS_SWAPPED, other_tail(_pvalue), weight=0.5),
        ex.Misconception(
            "one-added",
            "You add one to the count and to the total, as for a simulation. These values are "
            "all that there are, and the observed one is among them already.",
            lambda values, seen, side: _pvalue(np.append(values, seen), seen, side),
            weight=0.5,
        ),
        above_one(smaller_tail_times(2, _pvalue)),
        not_doubled(smaller_tail_times(1, _pvalue)),
        ex.Misconception("one-minus-p", ONE_MINUS_P, _one_minus_p("less")),
        ex.Misconception("one-minus-p", ONE_MINUS_P, _one_minus_p("greater")),
        ex.Misconception(
            "distance-from-centre",
            "Your two-sided p-value counts values that are as far from zero as the observed one. "
            "This question doubles the smaller tail, which differs when the values are skewed.",
            two_sided_as(_pvalue, lambda values, seen: _pvalue(abs(values), seen, "greater")),
            weight=0.5,
        ),
        ex.Misconception(
            "no-tolerance",
            "These are the p-values you get by comparing floats exactly, which loses ties to "
            "rounding error. Treat numbers within 1e-9 of the observed one as equal to it.",
            _exact_floats,
        ),
    ],
    hints=[
        "Comparing an array with a number gives Booleans, and their mean is a proportion.",
        "Find each tail by its own comparison. Move the observed value by 1e-9 in whichever "
        "direction lets more values in.",
    ],
)


# 4. The whole test


def _test(x: Any, y: Any, statistic: Any, alternative: str, **options: Any) -> tuple[float, float]:
    return pair(exact_result(x, y, statistic, alternative, **options))


EXACT_TEST = ex.Question(
    "exact_test",
    reference=lambda x, y, statistic, alternative: _test(x, y, statistic, alternative),
    families=[
        any_side("plain", lambda rng: equal_groups(rng, distinct, 2, 3), mean_difference),
        any_side("ties", lambda rng: unequal_groups(rng, tied, 2, 4), mean_difference),
        any_side("decimals", lambda rng: unequal_groups(rng, decimals, 2, 4), mean_difference),
        any_side("extremes", lambda rng: separated(rng, 1, 4), mean_difference),
        ex.Family(
            "unequal sizes",
            lambda rng: ex.Call(*unequal_groups(rng, distinct, 2, 4), mean_difference, "two-sided"),
            cases=8,
        ),
        ex.Family(
            "other statistics",
            lambda rng: ex.Call(
                *unequal_groups(rng, distinct, 2, 4), other_statistic(rng), alternative(rng)
            ),
            cases=6,
        ),
    ],
    misconceptions=[
        ex.Misconception(
            "pair-reversed", PAIR_REVERSED, lambda *call: _test(*call)[::-1], weight=0.75
        ),
        ex.Misconception(
            "pvalue-alone",
            "The p-value is right. Return the observed statistic too, as the first of a pair.",
            lambda *call: _test(*call)[1],
            weight=0.5,
        ),
        ex.Misconception(
            "samples-swapped",
            "These are the results for y against x. Keep the samples in the order given.",
            lambda x, y, statistic, side: _test(y, x, statistic, side),
            weight=0.6,
        ),
        alternative_ignored(_test, "Pass on"),
        ex.Misconception(
            "statistic-ignored",
            ALWAYS_MEANS,
            lambda x, y, _, side: _test(x, y, "mean", side),
            weight=0.4,
        ),
        ex.Misconception(
            "distance-from-centre",
            "Your two-sided p-value counts splits that are as far from the centre as the observed "
            "one. This question doubles the smaller tail, which differs for unequal sizes.",
            lambda *call: _test(*call, two_sided="absolute"),
            weight=0.5,
        ),
    ],
    hints=["split_statistics and tail_pvalue do nearly all of the work. Call them."],
)
