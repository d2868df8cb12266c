"""Questions 3 and 6: signed ranks, and their standardised sum."""

import math
from typing import Any

import numpy as np

import npcourse as npc
import npcourse.exercises as ex

from .._whole_test import RANKING
from .._z_scores import z_mistakes, z_score
from .pairs import Y_MINUS_X, as_stored, normal_result, pair_family, plain, tenths, ties, zeros

ZEROS_RANKED = (
    "These are the values you get when zero differences are kept for the ranking, which pushes "
    "every other rank up. Drop them first."
)
FLOAT_TIES = (
    "These are the values you get when rounding error parts sizes that are equal on paper. Round "
    "the differences to 9 decimal places before you rank them."
)


# 3. Signed ranks


def _contributions(x: Any, y: Any, **options: Any) -> Any:
    """What each pair adds to the library's signed sum, found by swapping its two members."""
    swaps = np.eye(len(x), dtype=bool)
    sums = [
        normal_result(np.where(s, y, x), np.where(s, x, y), **options).signed_sum for s in swaps
    ]
    return (normal_result(x, y, **options).signed_sum - np.array(sums)) / 2


def _ranks(x: Any, y: Any, **options: Any) -> Any:
    x, y = np.asarray(x), np.asarray(y)
    return _contributions(x, y, **options)[x != y]


def _ties_broken(x: Any, y: Any) -> ex.Satisfies:
    right = _ranks(x, y)

    def fits(answer: Any) -> bool:
        sizes = np.abs(answer)
        in_order = np.all(np.diff(abs(right)[np.argsort(sizes)]) >= 0)
        return bool(
            in_order
            and np.all(answer * right > 0)
            and sorted(sizes) == list(range(1, len(right) + 1))
        )

    return ex.Satisfies(fits, "ties broken")


def _ranked_with_signs(x: Any, y: Any) -> Any:
    right = _ranks(x, y)
    return np.copysign(npc.rank(right), right)


_FAMILIES = (
    pair_family("plain", plain),
    pair_family("ties", ties),
    pair_family("zeros", zeros),
    pair_family("decimals", tenths),
)

SIGNED_RANKS = ex.Question(
    "signed_ranks",
    reference=lambda x, y: _ranks(x, y),
    families=_FAMILIES,
    misconceptions=[
        ex.Misconception("zeros-ranked", ZEROS_RANKED, lambda x, y: _ranks(x, y, zeros="pratt")),
        ex.Misconception(
            "zeros-ranked", ZEROS_RANKED, lambda x, y: _contributions(x, y, zeros="pratt")
        ),
        ex.Misconception(
            "zeros-returned",
            "The ranks are right, but leave the dropped pairs out instead of giving them a 0.",
            _contributions,
            weight=0.7,
        ),
        ex.Misconception(
            "ranked-with-signs",
            "You rank the differences themselves, so a large loss gets a small rank. Rank their "
            "sizes, and put the signs back afterwards.",
            _ranked_with_signs,
            weight=0.3,
        ),
        ex.Misconception("no-rounding", FLOAT_TIES, lambda x, y: _ranks(as_stored(x, y), 0 * y)),
        ex.Misconception(
            "ties-broken",
            "Equal sizes get different ranks in your answer, so it depends on the order of the "
            "pairs. Give them their midrank.",
            _ties_broken,
        ),
        ex.Misconception("y-minus-x", Y_MINUS_X, lambda x, y: _ranks(y, x), weight=0.6),
    ],
    hints=[
        "The order of the steps matters: subtract, round, drop the zeros, rank the sizes, and "
        "restore the signs."
    ],
    allow=RANKING,
)


# 6. Large samples


def _z(x: Any, y: Any, **options: Any) -> float:
    return z_score(normal_result(x, y, **options))


def _zeros_in_n(x: Any, y: Any) -> float:
    result, untied = normal_result(x, y), normal_result(x, y, tie_correction=False).null
    everyone = normal_result(np.arange(1, len(x) + 1)).null
    variance = everyone.variance - untied.variance + result.null.variance
    return float((result.statistic - everyone.mean) / math.sqrt(variance))


SIGNED_RANK_Z = ex.Question(
    "signed_rank_z",
    reference=lambda x, y: _z(x, y),
    families=_FAMILIES,
    misconceptions=[
        ex.Misconception(
            "ties-ignored",
            "These use the variance n(n + 1)(2n + 1)/24, which holds only without ties. Add up "
            "the squares of the midranks themselves.",
            lambda x, y: _z(x, y, tie_correction=False),
        ),
        ex.Misconception(
            "zeros-in-n",
            "You drop the zeros from the ranks, but still count them in n for the mean and "
            "variance.",
            _zeros_in_n,
        ),
        *z_mistakes(normal_result),
        ex.Misconception(
            "smaller-sum",
            "Your z is never positive, as happens with the smaller of W⁺ and W⁻. Use W⁺, so that "
            "the sign says which member of a pair tends to be larger.",
            lambda x, y: -abs(_z(x, y)),
            weight=0.5,
        ),
    ],
    hints=["Everything in the formula comes from your signed ranks. You do not even need n."],
    allow=RANKING,
)
