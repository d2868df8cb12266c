"""Questions 1 to 3: U, its moments, and the normal approximation."""

import math
from typing import Any

from numpy.random import Generator

import npcourse.exercises as ex

from .._families import sided, two_inputs
from .._messages import DEVIATION_FOR_VARIANCE
from .._samples import Pair, distinct, separated, tied, unequal_groups, until
from .._tails import other_tail, smaller_tail_times
from .._whole_test import RANKING
from .samples import normal_result, plain, shared, tied_within, unequal

NUDGE = 0.001  # parts the ties between two samples, and changes no other comparison


# 1. The statistic


def u_statistic(x: Any, y: Any) -> Any:
    return normal_result(x, y).statistic


U_STATISTIC = ex.Question(
    "u_statistic",
    reference=u_statistic,
    families=[
        two_inputs("plain", plain),
        two_inputs("unequal sizes", unequal),
        two_inputs("ties", shared, weight=2),
        two_inputs("extremes", lambda rng: separated(rng, 1, 5)),
    ],
    misconceptions=[
        ex.Misconception(
            "rank-sum",
            "These are the rank sums W. Even an x that loses every match has a rank, so subtract "
            "the least that W can be.",
            lambda x, y: normal_result(x, y).rank_sum,
            weight=0.5,
        ),
        ex.Misconception(
            "u-of-y",
            "These count the matches that y wins. Count those that x wins.",
            lambda x, y: u_statistic(y, x),
            weight=0.5,
        ),
        ex.Misconception(
            "smaller-u",
            "These are the smaller of the two samples' U, as in printed tables. That hides which "
            "sample is ahead, which a one-sided test needs to know.",
            lambda x, y: min(u_statistic(x, y), u_statistic(y, x)),
            weight=0.5,
        ),
        ex.Misconception(
            "draws-lost",
            "These are the values you get when a tie counts as a loss for x. It is half a win, so "
            "that the two samples' U add up to nm.",
            lambda x, y: u_statistic(x - NUDGE, y),
        ),
        ex.Misconception(
            "draws-won",
            "These are the values you get when a tie counts as a win for x. It is half a win, so "
            "that the two samples' U add up to nm.",
            lambda x, y: u_statistic(x + NUDGE, y),
        ),
        ex.Misconception(
            "wrong-size",
            "You subtract m(m + 1)/2 from the rank sum of x. Its least value depends on the size "
            "of x, not of y.",
            lambda x, y: normal_result(x, y).rank_sum - sum(range(len(y) + 1)),
            weight=0.6,
        ),
    ],
    hints=[
        "Either go through all the pairs, or rank the pooled data and use U = W − n(n + 1)/2.",
        "x[:, None] > y is a table of all the matches, with a row for each x.",
    ],
    allow=RANKING,
)


# 2. Mean and variance


def _moments(x: Any, y: Any, **options: Any) -> tuple[float, float]:
    null = normal_result(x, y, **options).null
    return null.mean, null.variance


U_MOMENTS = ex.Question(
    "u_moments",
    reference=lambda x, y: _moments(x, y),
    families=[
        two_inputs("no ties", lambda rng: unequal_groups(rng, distinct, 1, 8), weight=2),
        two_inputs("ties within a sample", tied_within),
        two_inputs("ties between the samples", shared),
        two_inputs("ratings", lambda rng: unequal_groups(rng, tied, 6, 12)),
    ],
    misconceptions=[
        ex.Misconception(
            "ties-ignored",
            "These are the variances for untied data. Midranks are less spread out than the ranks "
            "1 to N, so ties make U vary less.",
            lambda x, y: _moments(x, y, tie_correction=False),
        ),
        ex.Misconception(
            "ties-by-sample",
            "You look for ties in each sample separately. The ranks belong to the pooled data, so "
            "count the ties there.",
            lambda x, y: _moments(x + NUDGE, y),
        ),
        ex.Misconception(
            "standard-deviation",
            DEVIATION_FOR_VARIANCE,
            lambda x, y: (_moments(x, y)[0], math.sqrt(_moments(x, y)[1])),
            weight=0.7,
        ),
        ex.Misconception(
            "mean-of-w",
            "Your mean is that of the rank sum W. U has the same variance as W, but a lower mean.",
            lambda x, y: (_moments(x, y)[0] + sum(range(len(x) + 1)), _moments(x, y)[1]),
            weight=0.5,
        ),
    ],
    hints=[
        "np.unique(values, return_counts=True) gives the size t of every set of equal values.",
        "A value that occurs once has t³ − t = 0, so it needs no special treatment.",
    ],
    allow=RANKING,
)


# 3. The normal approximation


def _pvalue(x: Any, y: Any, alternative: str) -> Any:
    return normal_result(x, y, alternative).pvalue


def _half_towards(
    x: Any, y: Any, alternative: str, step: float, upper_step: float, power: float = 0
) -> float:
    """The normal p-value when each tail starts at U plus its own step.

    With a ``power`` of 1/2, distances from the mean are divided by σ once too often.
    """
    result = normal_result(x, y, continuity=False)
    null, u = result.null, result.statistic
    low, high = (null.mean + (u + s - null.mean) / null.variance**power for s in (step, upper_step))
    tails = {"less": null.cdf(low), "greater": null.sf(high)}
    return float(tails.get(alternative, min(2 * min(tails.values()), 1)))


def _dead_heat(rng: Generator) -> Pair:
    return until(lambda: plain(rng), lambda xy: 2 * u_statistic(*xy) == len(xy[0]) ** 2)


def _near_the_middle(rng: Generator) -> Pair:
    return _dead_heat(rng) if rng.random() < 0.5 else plain(rng)


NORMAL_PVALUE = ex.Question(
    "normal_pvalue",
    reference=_pvalue,
    families=[
        sided("lower tail", unequal, "less"),
        sided("upper tail", unequal, "greater"),
        sided("two sides", unequal, "two-sided"),
        sided("ties", shared),
        ex.Family(
            "near the middle", lambda rng: ex.Call(*_near_the_middle(rng), "two-sided"), cases=14
        ),
    ],
    misconceptions=[
        ex.Misconception(
            "no-continuity",
            "These p-values have no continuity correction. The area then covers only half of the "
            "observed value's bar, and the p-value is too small.",
            lambda *call: normal_result(*call, continuity=False).pvalue,
            weight=0.6,
        ),
        ex.Misconception(
            "correction-reversed",
            "Your continuity correction goes the wrong way, and cuts the observed value's bar out "
            "of the tail. It should make each tail larger.",
            lambda x, y, side: _half_towards(x, y, side, -0.5, 0.5),
            weight=0.6,
        ),
        ex.Misconception(
            "one-correction",
            "You use U + 1/2 for both tails. The upper tail must start at U − 1/2, to take in the "
            "whole of the observed value's bar.",
            lambda x, y, side: _half_towards(x, y, side, 0.5, 0.5),
            weight=0.6,
        ),
        ex.Misconception(
            "no-root",
            "You use the variance where σ is needed. Take its square root first.",
            lambda x, y, side: _half_towards(x, y, side, 0.5, -0.5, power=0.5),
            weight=0.6,
        ),
        ex.Misconception(
            "ties-ignored",
            "These p-values use the variance for untied data. Take it from u_moments.",
            lambda *call: normal_result(*call, tie_correction=False).pvalue,
        ),
        ex.Misconception(
            "tails-swapped",
            'These are the p-values for the opposite tail. When x tends to be "less", it wins few '
            "matches and U is small.",
            other_tail(_pvalue),
            weight=0.5,
        ),
        ex.Misconception(
            "above-one",
            "The corrected tails overlap, so twice the smaller can exceed 1. Cap it.",
            smaller_tail_times(2, _pvalue),
        ),
    ],
    hints=[
        "Work out the two tails separately, each with its own correction, and then choose.",
        "stats.norm.cdf and stats.norm.sf take the standard deviation, not the variance.",
    ],
    allow=RANKING,
)
