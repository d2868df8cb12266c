"""Question 7: a simulated p-value for any statistic, ties and all."""

from collections.abc import Callable
from functools import partial
from itertools import permutations
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._added_one import counting_mistakes, holds_integers, no_tolerance, plausible, simulating
from .._samples import Pair, smudged, tied, until
from .points import make_question, monotone, random_points, untied


def sum_of_products(x: Any, y: Any) -> Any:
    return np.dot(x, y)


def minus_sum_of_products(x: Any, y: Any) -> Any:
    return -np.dot(x, y)


def _upper_tail(x: Any, y: Any, statistic: Any, *, ties: bool = True) -> Any:
    """Both statistics order the pairings as Pearson's r does, with y or with -y."""
    x, y = np.round(x, 12), np.round(y, 12)
    result: Any = npc.pearson_test(x, statistic(1, 1) * y, alternative="greater", method="exact")
    return result.pvalue - (0 if ties else result.null.pmf(result.statistic))


def _tail_of_sizes(x: Any, y: Any, statistic: Any) -> float:
    sizes = abs(np.array(list(permutations(y))) @ x)
    return float(np.mean(sizes >= abs(statistic(x, y)) - 1e-9))


def _shuffles(
    name: str, draw: Callable[[Generator], Pair], size: int, statistic: Any = sum_of_products
) -> ex.Family:
    return ex.Family(name, lambda rng: ex.Call(*draw(rng), statistic, size, rng), cases=4)


def _telling(rng: Generator, statistic: Any = sum_of_products) -> Pair:
    """Points whose upper tail cannot be mistaken for the lower."""
    return until(lambda: untied(rng, 5, 7), lambda xy: 0.03 < _upper_tail(*xy, statistic) < 0.25)


def _often_tied(rng: Generator) -> Pair:
    def share_tied(xy: Pair) -> Any:
        return _upper_tail(*xy, sum_of_products) - _upper_tail(*xy, sum_of_products, ties=False)

    return until(lambda: random_points(rng, tied, tied, 3, 4), lambda xy: share_tied(xy) > 0.3)


def _three_points(rng: Generator) -> ex.Call:
    """The tail is 1/6, against 8/27 or more if these y values are drawn with replacement."""
    x = rng.permutation(3) + rng.integers(20, 40)
    return ex.Call(x, x + rng.integers(1, 9), sum_of_products, 1999, rng)


def _equal_on_paper(rng: Generator) -> ex.Call:
    """One large x and one large y, apart. No pairing gives less, and most give the same."""
    first, second = np.eye(6)[rng.permutation(6)[:2]]
    x, y = ((rng.integers(1, 5) + 40 * place) / 10 for place in (first, second))
    return ex.Call(x, smudged(y, 64 * first), sum_of_products, 99, rng)


PAIRING_PVALUE = make_question(
    "pairing_pvalue",
    reference=lambda x, y, statistic, n_resamples, rng: plausible(
        _upper_tail(x, y, statistic), n_resamples
    ),
    families=[
        _shuffles("plain", _telling, 399),
        _shuffles("ties", _often_tied, 499),
        _shuffles(
            "another statistic",
            lambda rng: _telling(rng, minus_sum_of_products),
            399,
            minus_sum_of_products,
        ),
        ex.Family("three points", _three_points, cases=2),
        ex.Family(
            "extremes",
            lambda rng: ex.Call(
                *monotone(rng, 8, 8, 1), sum_of_products, int(rng.choice([19, 49, 99])), rng
            ),
            cases=6,
        ),
        ex.Family("rounding error", _equal_on_paper, cases=4),
    ],
    misconceptions=[
        ex.Misconception(
            "ties-left-out",
            "You count only the pairings that exceed the observed statistic. Those that equal it "
            "are as extreme, and leaving them out makes the p-value too small.",
            simulating(partial(_upper_tail, ties=False)),
            weight=0.5,
        ),
        ex.Misconception(
            "statistic-ignored",
            "These p-values are all for a positive correlation. Call the statistic that you are "
            "given, on the data and on each shuffle, and keep its sign.",
            simulating(lambda x, y, _: _upper_tail(x, y, sum_of_products)),
            weight=0.4,
        ),
        ex.Misconception(
            "sign-dropped",
            "You compare the statistics without their signs. Only large values count against "
            "independence, so leave out abs.",
            simulating(_tail_of_sizes),
            weight=0.5,
        ),
        no_tolerance(_upper_tail, partial(_upper_tail, ties=False), holds_integers),
        *counting_mistakes(partial(simulating, _upper_tail)),
    ],
    hints=[
        "Leave x alone and shuffle y. rng.permutation returns a shuffled copy.",
        "If your p-value is always 1, you may be reordering x and y together, which changes no "
        "point.",
        "A pairing uses each y exactly once, so do not draw with replacement.",
    ],
    seconds=30,
)
