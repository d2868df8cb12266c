"""Question 7: the estimate that goes with the signed-rank test."""

from itertools import combinations
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import one_input
from .._samples import Kind, decimals, distinct, signed, until
from .._whole_test import RANKING


def walsh_estimate(values: Any) -> float:
    return npc.hodges_lehmann(values).estimate


def _without_self_pairs(values: Any) -> float:
    return float(np.median(np.mean(list(combinations(values, 2)), axis=1).round(9)))


def _telling(name: str, kind: Kind) -> ex.Family:
    """Samples on which it matters whether a value is paired with itself."""

    def draw(rng: Generator) -> np.ndarray:
        return until(
            lambda: kind(rng, int(rng.integers(4, 8))),
            lambda v: abs(walsh_estimate(v) - _without_self_pairs(v)) > 0.001,
        )

    return one_input(name, draw)


WALSH_ESTIMATE = ex.Question(
    "walsh_estimate",
    reference=walsh_estimate,
    families=[
        _telling("plain", distinct),
        _telling("ties and negatives", signed),
        _telling("decimals", decimals),
        one_input("skewed", lambda rng: distinct(rng, int(rng.integers(3, 8))) ** 2, cases=16),
    ],
    misconceptions=[
        ex.Misconception(
            "no-self-pairs",
            "You leave out the average of each value with itself. Take i ≤ j, not i < j.",
            _without_self_pairs,
            weight=0.5,
        ),
        ex.Misconception(
            "pairs-twice",
            "You use the whole n × n table, which counts each pair of different values twice but "
            "each value with itself only once. Keep one triangle, with the diagonal.",
            lambda values: npc.hodges_lehmann(values, -values).estimate / 2,
            weight=0.5,
        ),
        ex.Misconception(
            "sums",
            "These are medians of sums. Halve them to get averages.",
            lambda values: 2 * walsh_estimate(values),
            weight=0.6,
        ),
        ex.Misconception(
            "plain-median",
            "These are the medians of the values, the estimate that goes with the sign test. "
            "Average the pairs first.",
            np.median,
        ),
        ex.Misconception(
            "mean-of-averages",
            "These are means, and the mean of the Walsh averages is just that of the values. "
            "Take their median.",
            np.mean,
        ),
    ],
    hints=[
        "itertools.combinations_with_replacement and np.triu_indices both give the pairs i ≤ j."
    ],
    allow=RANKING,
)
