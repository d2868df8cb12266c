"""Questions 1 and 2: midranks, and how they vary."""

from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex
from npcourse.exercises.criteria import OneOf

from .._families import one_input
from .._negatives import signs_lost
from .._samples import Kind, decimals, distinct, signed, tied

TIES_IGNORED = (
    "These are the values for the ranks 1, 2, ..., N. With ties, use the midranks instead."
)


def tied_pair(rng: Generator, n: int) -> np.ndarray:
    """Whole numbers of which two are equal, so that their midrank ends in a half."""
    values = distinct(rng, n - 1)
    return rng.permutation(np.append(values, values[0]))


def _samples(name: str, kind: Kind, smallest: int, largest: int) -> ex.Family:
    return one_input(name, lambda rng: kind(rng, int(rng.integers(smallest, largest + 1))))


# 1. Ranks


def _ties_broken(x: Any) -> Any:
    # NumPy's default sort may break a tie either way.
    return ex.Satisfies(
        lambda ranks: (
            sorted(ranks) == list(range(1, len(x) + 1))
            and all(npc.rank(x, "min") <= ranks)
            and all(npc.rank(x, "max") >= ranks)
        ),
        "ties broken",
    )


MIDRANKS = ex.Question(
    "midranks",
    reference=lambda x: npc.rank(x),
    families=[
        _samples("plain", distinct, 3, 7),
        _samples("decimals", decimals, 3, 7),
        _samples("one tie", tied_pair, 3, 7),
        _samples("many ties", tied, 5, 9),
        _samples("zeros and negatives", signed, 4, 8),
        _samples("all equal", lambda rng, n: np.full(n, rng.integers(9)), 1, 6),
    ],
    misconceptions=[
        ex.Misconception(
            "sorting-order",
            "These numbers say where to find the smallest value, then the next, as np.argsort "
            "does. Ranks answer the opposite question: in which place does each value finish?",
            lambda x: ex.Satisfies(
                lambda found: (
                    len(set(found)) == len(x)
                    and all(x[np.array(found, dtype=int) - int(min(found))] == np.sort(x))
                ),
                "positions in sorted order",
            ),
        ),
        ex.Misconception(
            "from-zero",
            "Every rank is 1 too small. Python counts from 0, but ranks start at 1.",
            lambda x: npc.rank(x) - 1,
            weight=0.6,
        ),
        ex.Misconception(
            "largest-first",
            "You give rank 1 to the largest value, as in a league. It goes to the smallest.",
            lambda x: npc.rank(-x),
            weight=0.5,
        ),
        ex.Misconception(
            "sorted",
            "These are the right ranks, sorted. Each must stay in the position of its observation.",
            lambda x: np.sort(npc.rank(x)),
        ),
        ex.Misconception(
            "lowest-place",
            "Your tied values all take the first of their places. Give them the mean, which keeps "
            "the total of the ranks at N(N + 1)/2.",
            lambda x: npc.rank(x, "min"),
            weight=0.5,
        ),
        ex.Misconception(
            "highest-place",
            "Your tied values all take the last of their places. Give them the mean, which keeps "
            "the total of the ranks at N(N + 1)/2.",
            lambda x: npc.rank(x, "max"),
            weight=0.5,
        ),
        ex.Misconception(
            "ties-broken",
            "Your equal values get different ranks, so a test would depend on the order in which "
            "they were typed. They must share the mean of their places.",
            _ties_broken,
        ),
        ex.Misconception(
            "distinct-values-ranked",
            "These ranks number the distinct values. Two tied values use up two places, so the "
            "next value after a tie for first is third.",
            lambda x: np.unique(x, return_inverse=True)[1] + 1,
        ),
        ex.Misconception(
            "halves-lost",
            "The halves have been cut off. An integer array, such as np.zeros_like(x) for whole "
            "numbers, cannot hold 2.5. Nor does // keep a half.",
            lambda x: np.floor(npc.rank(x)),
            weight=0.6,
        ),
        signs_lost(npc.rank),
    ],
    hints=[
        "Take one value. How many observations are below it, and how many equal it? Those two "
        "counts fix the first and last of the places that it shares.",
        "The mean of a run of consecutive places is the mean of the first and the last.",
        "For x = np.array([30, 10, 20, 20]), x < 20 is [False, True, False, False], and "
        "np.sum(x < 20) counts the Trues. Try it in a new cell, and then with == for <.",
    ],
)


# 2. How ranks vary


def _moments(x: Any) -> Any:
    """From the library's laws of one rank and of the sum of two, which it shifts to start at 0."""
    one, two = (npc.rank_sum_test(x[:k], x[k:], method="exact").null for k in (1, 2))
    return np.array([one.mean + 1, one.variance, two.variance / 2 - one.variance])


def _as_if_estimated(x: Any) -> tuple[Any, ...]:
    """The covariance may or may not be worked out from the variance."""
    (mean, variance, covariance), factor = _moments(x), len(x) / (len(x) - 1)
    return mean, factor * variance, OneOf(covariance, factor * covariance)


RANK_MOMENTS = ex.Question(
    "rank_moments",
    reference=lambda x: tuple(_moments(x)),
    families=[
        _samples("plain", distinct, 3, 9),
        _samples("one tie", tied_pair, 3, 7),
        _samples("many ties", tied, 5, 9),
    ],
    misconceptions=[
        ex.Misconception("ties-ignored", TIES_IGNORED, lambda x: _moments(np.arange(len(x)))),
        ex.Misconception(
            "sample-variance",
            "Your variance has divisor N − 1, which is for estimating from a sample. The hat is "
            "the whole population, so divide by N.",
            _as_if_estimated,
            weight=0.6,
        ),
        ex.Misconception(
            "independent-ranks",
            "Your covariance is 0, as if the first ticket went back in the hat. It does not: when "
            "R1 is large, R2 is drawn from what is left and tends to be smaller.",
            lambda x: _moments(x) * [1, 1, 0],
            weight=0.5,
        ),
        ex.Misconception(
            "positive-covariance",
            "The covariance has the wrong sign. If one observation takes a high rank, the other "
            "cannot have it.",
            lambda x: _moments(x) * [1, 1, -1],
            weight=0.6,
        ),
        ex.Misconception(
            "pairs-miscounted",
            "Your covariance averages over N² pairs. A ticket cannot pair with itself, so there "
            "are N(N − 1) ordered pairs.",
            lambda x: _moments(x) * [1, 1, 1 - 1 / len(x)],
            weight=0.6,
        ),
    ],
    hints=[
        "Start from your midranks. The mean and variance are those of that list.",
        "The variance of the total of all N ranks is 0. It is also the sum of N equal variances "
        "and N(N − 1) equal covariances.",
        "In the example N = 3 and the variance is 0.5, so 3 × 0.5 + 3 × 2 × covariance = 0. That "
        "gives −0.25. Do the same with len(x) for 3.",
    ],
)
