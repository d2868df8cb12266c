"""Questions 1 to 3: resampling, and what to make of the replicates."""

import itertools
import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._samples import Kind, decimals, distinct, signed, tied
from .statistics import make_question, maximum, mean, mean_product, skewed, variance


def with_replicates(result: Any, replicates: Any) -> Any:
    return replace(result, replicates=np.asarray(replicates, dtype=float))


# 1. Resampling. The samples are so small that the exact law of a replicate can be listed.


def _law(samples: Iterable[Any], statistic: Any, size: int) -> ex.Draws:
    counts = Counter(round(float(statistic(np.array(sample))), 12) for sample in samples)
    return ex.Draws({value: count / counts.total() for value, count in counts.items()}, size)


def _drawn_from(
    pool: Callable[[Any], Any] = lambda x: x, fewer: int = 0
) -> Callable[..., ex.Draws]:
    return lambda x, statistic, n_resamples, rng: _law(
        itertools.product(pool(x), repeat=len(x) - fewer), statistic, n_resamples
    )


def _replicates(x: Any, statistic: Any, n_resamples: int, rng: Generator) -> Any:
    def of_rows(rows: Any) -> Any:
        return statistic(x[rows.astype(int)])

    return npc.bootstrap(np.arange(len(x)), of_rows, n_resamples=n_resamples, rng=rng).replicates


def _resampled(name: str, draw: Callable[[Generator], Any], statistic: Any) -> ex.Family:
    return ex.Family(name, lambda rng: ex.Call(draw(rng), statistic, 500, rng), cases=2)


BOOTSTRAP_REPLICATES = make_question(
    "bootstrap_replicates",
    reference=_drawn_from(),
    stand_in=_replicates,
    families=[
        _resampled("plain", lambda rng: distinct(rng, 3), mean),
        _resampled("ties", lambda rng: rng.permutation(distinct(rng, 2).repeat([3, 1])), mean),
        _resampled("another statistic", lambda rng: decimals(rng, 3), maximum),
        _resampled("rows", lambda rng: distinct(rng, 6).reshape(3, 2), mean_product),
    ],
    misconceptions=[
        ex.Misconception(
            "without-replacement",
            "Every replicate equals the estimate. Drawing n out of n without replacement only "
            "reorders the data, so put each observation back.",
            lambda x, statistic, size, rng: [statistic(x)] * size,
        ),
        ex.Misconception(
            "one-resample",
            "All your replicates are equal. Draw a new resample for each, and do not reset the "
            "seed inside the loop.",
            lambda x, statistic, size, rng: ex.Satisfies(
                lambda values: len(values) == size and len(set(values)) == 1, "all equal"
            ),
        ),
        ex.Misconception(
            "last-never-drawn",
            "The last observation is never drawn. rng.integers(n) already stops at n - 1.",
            _drawn_from(lambda x: x[:-1]),
            weight=0.6,
        ),
        ex.Misconception(
            "columns-separately",
            "You resample each column by itself, which destroys the relation between them. Draw "
            "row numbers, and take whole rows.",
            _drawn_from(lambda x: list(itertools.product(*x.T)) if x.ndim == 2 else x),
        ),
        ex.Misconception(
            "wrong-size",
            "Your resamples have n - 1 observations. How much a statistic varies depends on the "
            "sample size, so keep it at n.",
            _drawn_from(fewer=1),
            weight=0.6,
        ),
    ],
    hints=["Draw n positions with rng.integers. Indexing x by them works for values and for rows."],
    seconds=30,
)


# 2. Bias and standard error


def _summary(estimate: float, replicates: Any) -> tuple[float, float]:
    blank = npc.bootstrap([0, 1], mean, n_resamples=2, rng=0)
    result = with_replicates(replace(blank, estimate=estimate), replicates)
    return result.bias, result.standard_error


def rescaled(
    summary: Callable[..., Any], factors: Callable[[int], Any], sized: int
) -> Callable[..., Any]:
    """A right bias and standard error, times factors that depend on one argument's length."""
    return lambda *call: np.multiply(summary(*call), factors(len(call[sized])))


def _given(name: str, kind: Kind) -> ex.Family:
    return ex.Family(
        name, lambda rng: ex.Call(int(rng.integers(9)), kind(rng, int(rng.integers(4, 9))))
    )


BIAS_AND_ERROR = make_question(
    "bias_and_error",
    reference=_summary,
    families=[_given("plain", distinct), _given("ties", tied), _given("both signs", signed)],
    misconceptions=[
        ex.Misconception(
            "divided-by-root-b",
            "You divide by the square root of B. Each replicate is already a whole estimate, so "
            "their standard deviation is the standard error. More resamples cannot shrink it.",
            rescaled(_summary, lambda size: (1, size**-0.5), 1),
            weight=0.5,
        ),
        ex.Misconception(
            "divisor-b",
            "Your standard error has divisor B, as np.std does by default. Use B - 1.",
            rescaled(_summary, lambda size: (1, math.sqrt(1 - 1 / size)), 1),
            weight=0.7,
        ),
        ex.Misconception(
            "bias-reversed",
            "The bias has the wrong sign. The estimate plays the part of the truth, so it is the "
            "one to subtract.",
            rescaled(_summary, lambda size: (-1, 1), 1),
            weight=0.6,
        ),
    ],
    hints=["np.std takes ddof=1 for the divisor B - 1."],
)


# 3. A whole interval


REFERENCE_RESAMPLES = 30_000


def _both_tails(level: float) -> tuple[float, float]:
    return 0.5 - level / 2, 0.5 + level / 2


def _limits(
    tails: Callable[[float], Any] = _both_tails, values: Any = lambda result: result.replicates
) -> Callable[..., Any]:
    def gives(x: Any, statistic: Any, level: float, n_resamples: int, rng: Generator) -> Any:
        result = npc.bootstrap(x, statistic, n_resamples=REFERENCE_RESAMPLES, rng=rng)
        return tuple(ex.Quantile(values(result), q, n_resamples) for q in tails(level))

    return gives


def _as_if_normal(result: Any) -> Any:
    centre, size = np.mean(result.replicates), len(result.replicates)
    return np.random.default_rng(0).normal(centre, result.standard_error, size)


def _intervals(name: str, kind: Kind, statistic: Any, level: float, size: int) -> ex.Family:
    return ex.Family(name, lambda rng: ex.Call(kind(rng, 8), statistic, level, size, rng), cases=2)


PERCENTILE_INTERVAL = make_question(
    "percentile_interval",
    reference=_limits(),
    families=[
        _intervals("plain", distinct, mean, 0.9, 1000),
        _intervals("skewed", skewed, mean, 0.9, 1000),
        _intervals("a low level", distinct, mean, 0.5, 1000),
        _intervals("another statistic", skewed, variance, 0.8, 1000),
    ],
    misconceptions=[
        ex.Misconception(
            "tail-not-halved",
            "You leave 1 - level outside each limit. The two tails share it, half each.",
            _limits(lambda level: (1 - level, level)),
            weight=0.5,
        ),
        ex.Misconception(
            "basic-interval",
            "These limits are reflected about the estimate, which gives the basic interval. The "
            "percentile interval takes the quantiles as they are.",
            _limits(values=lambda result: 2 * result.estimate - result.replicates),
            weight=0.3,
        ),
        ex.Misconception(
            "normal-interval",
            "Your limits fit a normal curve, and miss the skewness of the replicates. The "
            "percentile interval takes their own quantiles.",
            _limits(values=_as_if_normal),
            weight=0.3,
        ),
        ex.Misconception(
            "quantiles-of-data",
            "These are quantiles of the data, which say where single observations fall. An "
            "interval for the statistic comes from its replicates.",
            lambda x, statistic, level, size, rng: np.quantile(x, _both_tails(level)),
        ),
        ex.Misconception(
            "level-ignored",
            "These are 95% intervals. Use the level that you are given.",
            _limits(lambda level: _both_tails(0.95)),
            weight=0.4,
        ),
    ],
    hints=["np.quantile takes proportions, and np.percentile takes percentages."],
    seconds=30,
)
