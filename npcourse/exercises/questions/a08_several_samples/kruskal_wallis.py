"""Questions 1 and 2: mean ranks, and the Kruskal-Wallis test."""

from collections.abc import Callable
from typing import Any

import numpy as np

import npcourse as npc
import npcourse.exercises as ex

from .._whole_test import RANKING, pair
from .groups import Groups, group_family, group_sizes, many, plain, ties, two, unequal


def kruskal_result(groups: Any, **options: Any) -> Any:
    return npc.kruskal_wallis_test(*groups, method="asymptotic", **options)


def upper_tail(statistic: float, df: int) -> tuple[float, float]:
    from scipy.special import chdtrc

    return statistic, float(chdtrc(df, statistic))


def chi_square_mistakes(test: Callable[..., Any]) -> list[ex.Misconception]:
    """The ways to get a wrong p-value from the right statistic."""
    return [
        ex.Misconception(
            "df-k",
            "These p-values have k degrees of freedom. The ranks have a fixed total, so only k − "
            "1 of the rank sums are free.",
            lambda data: upper_tail(test(data).statistic, test(data).df + 1),
            weight=0.6,
        ),
        ex.Misconception(
            "lower-tail",
            "These p-values are lower tails. It is a large statistic that counts against the null "
            "hypothesis, so use stats.chi2.sf.",
            lambda data: (test(data).statistic, 1 - test(data).pvalue),
            weight=0.5,
        ),
        ex.Misconception(
            "doubled",
            "These p-values are doubled. Squaring has already sent differences in every direction "
            "to the upper tail, so there is nothing to double.",
            lambda data: (test(data).statistic, min(2 * test(data).pvalue, 1)),
            weight=0.5,
        ),
        ex.Misconception(
            "ties-ignored",
            "These come from the formula for untied data. Ties make the ranks less spread out, so "
            "divide by the spread that the midranks really have.",
            lambda data: pair(test(data, tie_correction=False)),
        ),
    ]


# 1. Mean ranks


def _mean_ranks(groups: Any) -> Any:
    return np.array(kruskal_result(groups).mean_ranks)


def _in_order_of_group(groups: Groups) -> Groups:
    """The same data, with each tie won by the later group."""
    return [group + place / 1000 for place, group in enumerate(groups)]


MEAN_RANKS = ex.Question(
    "mean_ranks",
    reference=_mean_ranks,
    families=[
        group_family("plain", plain),
        group_family("unequal sizes", unequal),
        group_family("ties", ties),
        group_family("more groups", many),
    ],
    misconceptions=[
        ex.Misconception(
            "ranked-separately",
            "You rank each group on its own, so its mean rank shows only its size. Rank all the "
            "values together.",
            lambda groups: (group_sizes(groups) + 1) / 2,
        ),
        ex.Misconception(
            "rank-sums",
            "These are rank sums, which grow with the size of a group. Divide by the sizes.",
            lambda groups: _mean_ranks(groups) * group_sizes(groups),
            weight=0.5,
        ),
        ex.Misconception(
            "from-zero",
            "Your ranks start from 0, as Python's indices do. The smallest value has rank 1.",
            lambda groups: _mean_ranks(groups) - 1,
            weight=0.6,
        ),
        ex.Misconception(
            "ties-broken",
            "You break ties by position, which favours the later groups. Use midranks.",
            lambda groups: _mean_ranks(_in_order_of_group(groups)),
        ),
    ],
    hints=[
        "np.concatenate(groups) pools the values and keeps their order, so the first group's "
        "ranks come first.",
        "np.split cuts an array at given positions, which are running totals of the sizes.",
    ],
    allow=RANKING,
)


# 2. The Kruskal-Wallis test


def _rescaled(groups: Groups, factor: float) -> tuple[float, float]:
    return upper_tail(kruskal_result(groups).statistic * factor, len(groups) - 1)


def _sizes_dropped(groups: Groups) -> tuple[float, float]:
    squares = (_mean_ranks(groups) - (group_sizes(groups).sum() + 1) / 2) ** 2
    return _rescaled(groups, float(squares.sum()) / float(squares @ group_sizes(groups)))


KRUSKAL_WALLIS = ex.Question(
    "kruskal_wallis",
    reference=lambda groups: pair(kruskal_result(groups)),
    families=[
        group_family("plain", plain),
        group_family("unequal sizes", unequal),
        group_family("ties", ties, weight=3),
        group_family("two groups", two),
        group_family("more groups", many),
    ],
    misconceptions=[
        *chi_square_mistakes(kruskal_result),
        ex.Misconception(
            "sizes-dropped",
            "Your sum leaves out the sizes of the groups. A mean rank that strays by a given "
            "amount is more surprising in a large group.",
            _sizes_dropped,
            weight=0.3,
        ),
        ex.Misconception(
            "divisor-n",
            "Your s² has divisor N, as np.var does unless you pass ddof=1.",
            lambda groups: _rescaled(groups, 1 + 1 / (group_sizes(groups).sum() - 1)),
            weight=0.6,
        ),
    ],
    hints=[
        "The numerator needs your mean ranks and the sizes. The denominator needs only the pooled "
        "midranks.",
        "Without ties, s² should come to N(N + 1)/12.",
    ],
    allow=RANKING,
)
