"""Questions 3 and 7: the law of a sum of ranks, and the test built on it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import any_side
from .._laws import Law, first_group_sums, law_of, times
from .._messages import CHOICES_COUNTED
from .._samples import Kind, decimals, distinct, equal_groups, separated, tied, unequal_groups
from .._tails import alternative_ignored
from .pvalues import law_pvalue
from .ranks import TIES_IGNORED, tied_pair

# 3. The law of a sum of ranks


def _sum_law(ranks: Any, k: int) -> Law:
    null, sums = first_group_sums(ranks, k)
    return law_of(null, np.rint(2 * sums) / 2)


def _with_replacement(ranks: Any, k: int) -> ex.Pmf:
    chances: Any = np.polynomial.Polynomial(np.bincount((2 * ranks).astype(int)) / len(ranks)) ** k
    return ex.Pmf({twice / 2: chance for twice, chance in enumerate(chances.coef)})


def _hat(name: str, kind: Kind, sizes: Callable[[int], list[int]]) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        n = int(rng.integers(4, 8))
        return ex.Call(npc.rank(kind(rng, n)), int(rng.choice(sizes(n))))

    return ex.Family(name, call, cases=8)


RANK_SUM_LAW = ex.Question(
    "rank_sum_law",
    reference=lambda ranks, k: ex.Pmf(_sum_law(ranks, k)),
    families=[
        _hat("two ranks", distinct, lambda n: [2]),
        _hat("more ranks", distinct, lambda n: [3, max(3, n - 2)]),
        _hat("ties", tied_pair, lambda n: [2, 3]),
        _hat("extremes", tied, lambda n: [1, n - 1]),
    ],
    misconceptions=[
        ex.Misconception(
            "with-replacement",
            "This is the law when each ticket goes back in the hat. Two observations cannot take "
            "the same ticket, so the ranks are not independent.",
            _with_replacement,
            weight=0.3,
        ),
        ex.Misconception(
            "counts",
            CHOICES_COUNTED,
            lambda ranks, k: times(_sum_law(ranks, k), math.comb(len(ranks), k)),
            weight=0.6,
        ),
        ex.Misconception(
            "sums-equally-likely",
            "You give every sum the same chance. It is the choices that are equally likely, and "
            "several of them can share a sum.",
            lambda ranks, k: ex.Satisfies(
                lambda law: law.keys() == _sum_law(ranks, k).keys() and len({*law.values()}) == 1,
                "equal chances",
            ),
        ),
        ex.Misconception(
            "ties-ignored",
            TIES_IGNORED,
            lambda ranks, k: ex.Pmf(_sum_law(np.arange(len(ranks)) + 1, k)),
            weight=0.5,
        ),
        ex.Misconception(
            "always-two",
            "This is the law of R1 + R2, whatever k is. Draw k tickets.",
            lambda ranks, k: ex.Pmf(_sum_law(ranks, 2)),
            weight=0.4,
        ),
    ],
    hints=[
        "itertools.combinations(ranks, k) gives every choice once, and treats equal ranks as "
        "different tickets.",
        "A Counter tallies the sums. Your probabilities should add up to 1.",
        "In a new cell, look at list(itertools.combinations([1, 2, 3, 4], 2)). Each of those six "
        "choices adds 1/6 to the chance of its own sum.",
    ],
)


# 7. A whole test


def rank_test(x: Any, y: Any, alternative: str = "two-sided") -> tuple[float, float]:
    result = npc.rank_sum_test(x, y, alternative=alternative, method="exact")
    return result.rank_sum, result.pvalue


RANK_TEST = ex.Question(
    "rank_test",
    reference=lambda x, y, alternative: rank_test(x, y, alternative),
    families=[
        any_side("plain", lambda rng: equal_groups(rng, distinct, 2, 4)),
        any_side("unequal sizes", lambda rng: unequal_groups(rng, distinct, 1, 5)),
        any_side("ties", lambda rng: unequal_groups(rng, tied, 2, 5)),
        any_side("decimals", lambda rng: unequal_groups(rng, decimals, 2, 4)),
        any_side("extremes", lambda rng: separated(rng, 1, 4)),
    ],
    misconceptions=[
        ex.Misconception(
            "ranked-separately",
            "Your sum comes from ranking x on its own, which always gives 1 + 2 + ... + n and "
            "says nothing about y. Rank the pooled data.",
            lambda x, y, side: ex.Satisfies(lambda found: found[0] == npc.rank(x).sum(), "x alone"),
            weight=0.3,
        ),
        ex.Misconception(
            "samples-swapped",
            "These are the results for the ranks of y. Add up those of x.",
            lambda x, y, side: rank_test(y, x, side),
            weight=0.6,
        ),
        ex.Misconception(
            "values-not-ranks",
            "Your statistic is the sum of the observations. Replace them by their ranks first.",
            lambda x, y, side: ex.Satisfies(
                lambda found: math.isclose(found[0], sum(x)), "raw sum"
            ),
            weight=0.3,
        ),
        alternative_ignored(rank_test, "Pass on"),
        ex.Misconception(
            "ties-ignored",
            "These p-values come from the law of the ranks 1, 2, ..., N. With ties the hat holds "
            "midranks, so use those.",
            lambda x, y, side: (
                rank_test(x, y)[0],
                law_pvalue(
                    _sum_law(np.arange(len(x) + len(y)) + 1, len(x)), rank_test(x, y)[0], side
                ),
            ),
            weight=0.5,
        ),
    ],
    hints=[
        "Join the samples with np.concatenate, x first. Its ranks are then the first len(x).",
        "midranks, rank_sum_law and law_pvalue do the rest, in that order.",
        "In the example the pooled data are [8, 12, 3, 8, 5], with ranks [3.5, 5, 1, 3.5, 2]. The "
        "first two add up to 8.5. The law is that of 2 tickets drawn from all five.",
    ],
)
