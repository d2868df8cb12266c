"""Questions 4 to 6: Dunn's comparisons of pairs, with Holm's adjustment."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import one_input
from .._samples import Kind, distinct, tied, until
from .._whole_test import RANKING
from .groups import Draw, Groups, group_family, group_sizes, many, plain, ties, unequal
from .kruskal_wallis import kruskal_result

# 4. Comparing two of the groups


def _z(groups: Any, i: int, j: int, **options: Any) -> float:
    others = [group for place, group in enumerate(groups) if place not in (i, j)]
    # Only the ranks of the other groups matter, so they can go in as one.
    rest = [np.concatenate(others)] if others else []
    return float(npc.dunn_test(groups[i], groups[j], *rest, **options).table["z"].iloc[0])


def _comparisons(name: str, draw: Draw) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        groups = draw(rng)
        return ex.Call(groups, *rng.choice(len(groups), 2, replace=False).tolist())

    return ex.Family(name, call, cases=8)


PAIR_RANKED_ALONE = (
    "These come from ranking the two groups on their own, as the rank-sum test does. Dunn's test "
    "keeps the ranks from all of the groups."
)

DUNN_Z = ex.Question(
    "dunn_z",
    reference=lambda groups, i, j: _z(groups, i, j),
    families=[
        _comparisons("plain", plain),
        _comparisons("unequal sizes", unequal),
        _comparisons("ties", ties),
        _comparisons("more groups", many),
    ],
    misconceptions=[
        ex.Misconception(
            "pair-ranked-alone",
            PAIR_RANKED_ALONE,
            lambda groups, i, j: _z([groups[i], groups[j]], 0, 1),
            weight=0.3,
        ),
        ex.Misconception(
            "ties-ignored",
            "These use s² = N(N + 1)/12, which holds only without ties. Use the variance of the "
            "midranks.",
            lambda *call: _z(*call, tie_correction=False),
        ),
        ex.Misconception(
            "divisor-n",
            "Your s has divisor N, as np.std does unless you pass ddof=1.",
            lambda groups, i, j: _z(groups, i, j) / math.sqrt(1 - 1 / group_sizes(groups).sum()),
            weight=0.6,
        ),
        ex.Misconception(
            "sign-dropped",
            "These are absolute values. Keep the sign, which says which group is higher.",
            lambda *call: abs(_z(*call)),
            weight=0.6,
        ),
        ex.Misconception(
            "j-minus-i",
            "The sign is reversed: take group i minus group j.",
            lambda groups, i, j: _z(groups, j, i),
            weight=0.6,
        ),
        ex.Misconception(
            "counted-from-one",
            "You compare groups i − 1 and j − 1. The positions are already counted from 0.",
            lambda groups, i, j: _z(groups, (i - 1) % len(groups), (j - 1) % len(groups)),
            weight=0.6,
        ),
    ],
    hints=["Call mean_ranks. s is the square root of the s² in kruskal_wallis."],
    allow=RANKING,
)


# 5. Holm's adjustment


def _adjusted(pvalues: Any, rule: str = "holm") -> Any:
    p = np.array(list(pvalues), dtype=float)
    if rule == "bonferroni":
        return np.minimum(p * len(p), 1)
    return (np.greater_equal.outer(p, p) * _products(p)).max(axis=1)


def _products(pvalues: Any) -> Any:
    """Holm's products, in the order of the p-values, with none raised."""
    places = np.argsort(pvalues, kind="stable").argsort()
    return np.minimum(pvalues * (len(pvalues) - places), 1)


def _spaced(rng: Generator) -> Any:
    """Increasing p-values, so far apart that no product needs raising."""
    return np.array([1, 4, 15, 70, 300][: rng.integers(2, 6)]) * rng.integers(1, 30) / 10_000


def _crowded(rng: Generator, kind: Kind) -> Any:
    """P-values among which some product needs raising."""
    return until(
        lambda: kind(rng, int(rng.integers(3, 7))) / 1000,
        lambda p: not np.allclose(_products(p), _adjusted(p)),
    )


HOLM = ex.Question(
    "holm",
    reference=lambda pvalues: _adjusted(pvalues),
    families=[
        one_input("already in order", _spaced),
        one_input("any order", lambda rng: rng.permutation(_spaced(rng))),
        one_input("close together", lambda rng: _crowded(rng, distinct)),
        one_input("ties", lambda rng: _crowded(rng, tied)),
        one_input("large", lambda rng: rng.integers(1, 100, rng.integers(1, 7)) / 100, cases=16),
    ],
    misconceptions=[
        ex.Misconception(
            "bonferroni",
            "These are Bonferroni's values, all multiplied by M. Holm's multiplier falls by one "
            "at each step, which rejects more at no extra risk.",
            lambda pvalues: _adjusted(pvalues, "bonferroni"),
            weight=0.4,
        ),
        ex.Misconception(
            "not-raised",
            "You multiply rightly, but a larger p-value can end up below a smaller one. Raise "
            "each product to the greatest so far.",
            _products,
            weight=0.6,
        ),
        ex.Misconception(
            "left-sorted",
            "The values are right, but in sorted order. Put each back in the place of the p-value "
            "that it came from, or it will be credited to the wrong comparison.",
            lambda pvalues: np.sort(_adjusted(pvalues)),
            weight=0.7,
        ),
        ex.Misconception(
            "sorted-twice",
            "The values are right, but in the wrong places. Indexing by the sorting order a "
            "second time does not undo the sort. Assign through it instead.",
            lambda pvalues: np.sort(_adjusted(pvalues))[np.argsort(pvalues)],
            weight=0.7,
        ),
        ex.Misconception(
            "above-one",
            "Some of these exceed 1. Cap them.",
            lambda pvalues: 100 * _adjusted(pvalues / 100),
        ),
    ],
    hints=[
        "np.argsort gives the positions of the p-values from smallest to largest. Go through them "
        "in that order, remembering the greatest product so far.",
        "Write each result into a new array, at the position that its p-value came from.",
    ],
    allow=RANKING,
)


# 6. Every pair


def dunn_pvalues(groups: Any, adjust: str = "holm") -> Any:
    return npc.dunn_test(*groups, adjust=adjust).table["pvalue"].to_numpy()


def _apart(draw: Draw) -> Draw:
    """Groups that differ enough for the adjusted p-values not all to be 1."""
    return lambda rng: until(lambda: draw(rng), lambda groups: kruskal_result(groups).pvalue < 0.2)


def _one_tail(groups: Groups) -> Any:
    from scipy.special import ndtr

    return _adjusted(2 * ndtr(-npc.dunn_test(*groups).table["z"].to_numpy()))


DUNN_PVALUES = ex.Question(
    "dunn_pvalues",
    reference=lambda groups: dunn_pvalues(groups),
    families=[
        group_family("plain", _apart(plain), cases=5),
        group_family("unequal sizes", _apart(unequal), cases=5),
        group_family("ties", _apart(ties), cases=5),
        group_family("more groups", _apart(many), cases=5),
    ],
    misconceptions=[
        ex.Misconception(
            "unadjusted",
            "These p-values are not adjusted, so every extra pair is a free chance of a false "
            "alarm. Pass them all to holm.",
            lambda groups: dunn_pvalues(groups, "none"),
            weight=0.4,
        ),
        ex.Misconception(
            "one-sided",
            "You adjust one-sided p-values. Either group might have been the higher, so double "
            "each tail first.",
            lambda groups: _adjusted(dunn_pvalues(groups, "none") / 2),
            weight=0.5,
        ),
        ex.Misconception(
            "signed-z",
            "You double the tail above z even when z is negative. Take the tail beyond |z|.",
            _one_tail,
            weight=0.5,
        ),
        ex.Misconception(
            "bonferroni",
            "These are adjusted by Bonferroni's rule. Use Holm's.",
            lambda groups: dunn_pvalues(groups, "bonferroni"),
            weight=0.4,
        ),
    ],
    hints=[
        "itertools.combinations(range(k), 2) gives the pairs in the right order. Collect all the "
        "raw p-values before you adjust any."
    ],
    allow=RANKING,
)
