"""Question 8: how long between failures? The data are from aircondit7, in R's boot package."""

from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

import npcourse as npc
import npcourse.exercises as ex

from .jackknife import jackknife_summary
from .statistics import mean

# fmt: off
HOURS = np.array([
    3, 5, 5, 13, 14, 15, 22, 22, 23, 30, 36, 39, 44, 46, 50, 72, 79, 88, 97, 102, 139, 188, 197,
    210,
])
# fmt: on


@cache
def _mean_times() -> Any:
    return npc.bootstrap(HOURS, mean, n_resamples=200_000, rng=720).replicates


def _is_symmetric(limit: float) -> bool:
    """Whether it is the mean plus or minus a textbook number of standard errors."""
    errors = abs(limit - HOURS.mean()) / (HOURS.std(ddof=1) / np.sqrt(len(HOURS)))
    usual = [1.96, 2, ndtri(0.975), stdtrit(len(HOURS) - 1, 0.975)]
    return bool(np.isclose(errors, usual, rtol=1e-9, atol=0).any())


def _percentile(q: float) -> ex.Satisfies:
    """Simulation leaves room for the normal interval, so that is refused by its exact value."""
    limits = ex.Quantile(_mean_times(), q, 9999)
    return ex.Satisfies(
        lambda limit: limits.accepts(limit) and not _is_symmetric(limit), repr(limits), limits.value
    )


def _limit(name: str, q: float, wrong_q: float) -> ex.Value:
    return ex.Value(
        name,
        lambda: _percentile(q),
        misconceptions=[
            ex.Misconception(
                "tail-not-halved",
                f"{name} leaves 5% in its tail. A 95% interval leaves 2.5% in each.",
                lambda: _percentile(wrong_q),
                weight=0.5,
            ),
            ex.Misconception(
                "normal-interval",
                f"{name} is a fixed number of standard errors from the mean. A percentile "
                "interval takes its limits from the replicates.",
                lambda: ex.Satisfies(_is_symmetric, "symmetric"),
                weight=0.3,
            ),
        ],
    )


def _rate_bias() -> float:
    return npc.jackknife(HOURS, lambda sample: 1 / sample.mean()).bias


FAILURES = ex.Analysis(
    "failures",
    values=[
        ex.Value("se_mean", lambda: jackknife_summary(HOURS, mean)[1]),
        _limit("low", 0.025, 0.05),
        _limit("high", 0.975, 0.95),
        ex.Value(
            "bias_rate",
            _rate_bias,
            misconceptions=[
                ex.Misconception(
                    "bias-not-scaled",
                    "bias_rate has not been multiplied by n - 1.",
                    lambda: _rate_bias() / (len(HOURS) - 1),
                    weight=0.5,
                )
            ],
        ),
        # Wide enough for an answer that integrates the curve on a grid.
        ex.Value("below_zero", lambda: ex.Close(ndtr(-HOURS / 20).mean(), rtol=0.01)),
    ],
    hints=[
        "npc.jackknife and npc.bootstrap take any function of a sample as the statistic.",
        "The curve is a mean of normal densities, so its area below 0 is a mean of normal CDFs.",
    ],
)
