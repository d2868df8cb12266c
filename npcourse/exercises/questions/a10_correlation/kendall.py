"""Questions 3 and 4: concordant pairs, and Kendall's tau."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

import npcourse as npc
import npcourse.exercises as ex

from .._samples import signed
from .points import PLAIN, TIES, make_question, scatter

# 3. Pairs of points


def _kendall(x: Any, y: Any) -> Any:
    return npc.kendall_test(x, y, method="asymptotic")


def _counts(x: Any, y: Any) -> tuple[int, int]:
    result = _kendall(x, y)
    return result.concordant, result.discordant


def n_pairs(x: Any) -> int:
    return math.comb(len(x), 2)


NEITHER = "A pair that is tied in x or in y slopes neither up nor down, and belongs in neither."

CONCORDANCE = make_question(
    "concordance",
    reference=_counts,
    families=[PLAIN, scatter("zeros and negatives", signed, signed), *TIES],
    misconceptions=[
        ex.Misconception(
            "counted-twice",
            "Both counts are doubled. Points i and j are the same pair as points j and i.",
            lambda x, y: 2 * np.array(_counts(x, y)),
            weight=0.6,
        ),
        ex.Misconception(
            "ties-discordant",
            f"You count every pair that is not concordant as discordant. {NEITHER}",
            lambda x, y: (_counts(x, y)[0], n_pairs(x) - _counts(x, y)[0]),
        ),
        ex.Misconception(
            "ties-concordant",
            f"You count tied pairs as concordant. {NEITHER}",
            lambda x, y: (n_pairs(x) - _counts(x, y)[1], _counts(x, y)[1]),
        ),
        ex.Misconception(
            "x-ignored",
            "You compare the y values in the order of the rows, as if x were already sorted.",
            lambda x, y: _counts(np.arange(len(y)), y),
            weight=0.4,
        ),
        ex.Misconception(
            "pair-reversed",
            "The counts are the wrong way round. Concordant pairs slope upwards, and come first.",
            lambda x, y: _counts(x, -y),
            weight=0.75,
        ),
    ],
    hints=["Multiply the difference in x by the difference in y. What does the sign tell you?"],
)


# 4. Kendall's correlation


def kendall_tau(x: Any, y: Any) -> Any:
    return _kendall(x, y).statistic


def divided_by(divisor: Callable[[Any, Any], float]) -> Callable[..., Any]:
    return lambda x, y: int(np.subtract(*_counts(x, y))) / divisor(x, y)


def _less_repeats(x: Any) -> int:
    return n_pairs(x) - len(x) + len(set(x))


KENDALL_TAU = make_question(
    "kendall_tau",
    reference=kendall_tau,
    families=[PLAIN, *TIES],
    misconceptions=[
        ex.Misconception(
            "tau-a",
            "You divide by all the pairs, which gives tau-a. Tau-b takes the tied pairs out.",
            divided_by(lambda x, y: n_pairs(x)),
            weight=0.5,
        ),
        ex.Misconception(
            "gamma",
            "You divide by C + D, which gives Goodman and Kruskal's gamma. A pair tied only in x "
            "still counts among those that y can order, and the other way round.",
            divided_by(lambda x, y: sum(_counts(x, y))),
        ),
        ex.Misconception(
            "values-not-pairs",
            "Your T and U count repeated values. They should count tied pairs, and t equal values "
            "make t(t - 1)/2 of those.",
            divided_by(lambda x, y: math.sqrt(_less_repeats(x) * _less_repeats(y))),
            weight=0.5,
        ),
    ],
    hints=["P - T is the number of pairs whose x values differ, which you can count directly."],
)
