"""Questions 4 and 5: the exact law of U, and the exact test."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._families import sided, two_inputs
from .._laws import Law, equally_likely, law_of, times
from .._samples import Pair, distinct, separated, unequal_groups, until
from .._whole_test import RANKING, in_the_middle, pair, tail_mistakes
from .samples import exact_result, normal_result, plain, shared, tied_within, unequal

# 4. The exact law


def _law(x: Any, y: Any, offset: float = 0, **options: Any) -> Law:
    null = exact_result(x, y, **options).null
    return law_of(null, np.rint(2 * null.values) / 2 + offset)


U_LAW = ex.Question(
    "u_law",
    reference=lambda x, y: ex.Pmf(_law(x, y)),
    families=[
        two_inputs("plain", plain),
        two_inputs("unequal sizes", unequal),
        two_inputs("ties within a sample", tied_within),
        two_inputs("ties between the samples", shared),
    ],
    misconceptions=[
        ex.Misconception(
            "ties-ignored",
            "This is the law for untied data, as in a printed table. Deal out the midranks that "
            "these data really have, not the numbers 1 to N.",
            lambda x, y: ex.Pmf(_law(x, y, tie_correction=False)),
            weight=0.5,
        ),
        ex.Misconception(
            "law-of-w",
            "This is the law of the rank sum W. Subtract n(n + 1)/2 from each value to get U.",
            lambda x, y: ex.Pmf(_law(x, y, offset=sum(range(len(x) + 1)))),
            weight=0.5,
        ),
        ex.Misconception(
            "counts",
            "These are numbers of splits. Divide by the number of splits in all.",
            lambda x, y: times(_law(x, y), math.comb(len(x) + len(y), len(x))),
            weight=0.6,
        ),
        ex.Misconception(
            "u-of-y",
            "This is the law of the other sample's U. Without ties the two laws are the same, but "
            "with ties each is the mirror image of the other.",
            lambda x, y: ex.Pmf(_law(y, x)),
            weight=0.5,
        ),
        ex.Misconception(
            "values-equally-likely",
            "You give every value of U the same probability. It is the splits that are equally "
            "likely, and many splits give the same U.",
            lambda x, y: equally_likely(_law(x, y)),
        ),
    ],
    hints=[
        "Rank the pooled data once. A split is then a choice of n of those midranks.",
        "itertools.combinations treats equal midranks as different items, which is what you want. "
        "collections.Counter will tally the results.",
    ],
    allow=RANKING,
)


# 5. The whole test


def _lopsided(rng: Generator) -> Pair:
    """Tied samples on which the two rules for a two-sided p-value disagree."""
    return until(
        lambda: shared(rng),
        lambda xy: (
            abs(exact_result(*xy).pvalue - exact_result(*xy, two_sided="absolute").pvalue) > 0.001
        ),
    )


def _middling(rng: Generator) -> Pair:
    return until(
        lambda: unequal_groups(rng, distinct, 1, 5), lambda xy: in_the_middle(exact_result(*xy))
    )


RANK_SUM_TEST = ex.Question(
    "rank_sum_test",
    reference=lambda x, y, alternative: pair(exact_result(x, y, alternative)),
    families=[
        sided("one tail", unequal),
        sided("ties", shared),
        sided("two sides", _lopsided, "two-sided"),
        sided("in the middle", _middling, "two-sided"),
        sided("extremes", lambda rng: separated(rng, 1, 5)),
    ],
    misconceptions=[
        *tail_mistakes(exact_result),
        ex.Misconception(
            "normal-curve",
            "These p-values come from the normal curve. Use the exact law from u_law.",
            lambda *call: pair(normal_result(*call)),
            weight=0.3,
        ),
        ex.Misconception(
            "distance-from-centre",
            "Your two-sided p-value counts the values of U that are as far from nm/2. Ties can "
            "make the law lopsided, and this question doubles the smaller tail.",
            lambda *call: pair(exact_result(*call, two_sided="absolute")),
            weight=0.5,
        ),
    ],
    hints=["Find U and its law with your earlier answers. Then add up each tail on its own."],
    allow=RANKING,
)
