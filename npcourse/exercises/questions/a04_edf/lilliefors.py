"""Question 7: when the model is fitted to the data."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex
from npcourse.exercises.simulation import FALSE_ALARM

from .._added_one import Formula, added_one, counting_mistakes, plausible, simulating
from .._samples import distinct, tied, until
from .kolmogorov import ks_test
from .models import normal_cdf


@cache
def _fitted_null(n: int) -> Any:
    """The EDF of 40,000 simulated values of D, which depends on n alone."""
    null: Any = npc.lilliefors_test(np.arange(n), n_resamples=40_000, rng=n, rounded_to=0).null
    return npc.edf(null.draws)


def fitted_distance(x: Any) -> float:
    return npc.lilliefors_test(x, n_resamples=1, rng=0, rounded_to=0).statistic


def _tail(x: Any) -> float:
    return float(1 - _fitted_null(len(x)).before(fitted_distance(x)))


def plausible_pvalue(x: Any, size: int, formula: Formula = added_one) -> ex.Binomial:
    """What a simulation may give. Our own tail is simulated too, so allow for its whole band."""
    tail, margin = _tail(x), _fitted_null(len(x)).margin(1 - FALSE_ALARM)
    found, *ends = (plausible(tail + shift, size, formula) for shift in (0, -margin, margin))
    found.allowed = np.concatenate([found.allowed, *(end.allowed for end in ends)])
    return found


def _simulated(formula: Formula = added_one) -> Callable[..., ex.Binomial]:
    return lambda x, n_resamples, rng: plausible_pvalue(x, n_resamples, formula)


def _naive(x: Any) -> float:
    return ks_test((x - x.mean()) / x.std(ddof=1), normal_cdf, "two-sided", "exact")[1]


def _with_divisor_n(samples: Any) -> Any:
    """D for each row, if the fitted standard deviation has divisor n."""
    n = samples.shape[-1]
    centred = np.sort(samples) - samples.mean(axis=-1, keepdims=True)
    levels = normal_cdf(centred / samples.std(axis=-1, keepdims=True))
    return abs(levels - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n


@cache
def _null_with_divisor_n(n: int) -> Any:
    return _with_divisor_n(np.random.default_rng(n).normal(size=(40_000, n)))


def _tail_with_divisor_n(x: Any) -> float:
    return float(np.mean(_null_with_divisor_n(len(x)) >= _with_divisor_n(x)))


def _tail_with_two_divisors(x: Any) -> float:
    return float(np.mean(_null_with_divisor_n(len(x)) >= fitted_distance(x)))


def _samples(name: str, draw: Callable[[Generator], np.ndarray]) -> ex.Family:
    """Samples with small p-values or middling ones. In both, a failure to refit shows plainly."""

    def call(rng: Generator) -> ex.Call:
        low, high = (0.005, 0.08) if rng.random() < 0.5 else (0.35, 0.6)
        return ex.Call(until(lambda: draw(rng), lambda x: low < _tail(x) < high), 299, rng)

    return ex.Family(name, call, cases=3)


def _outlying(rng: Generator) -> ex.Call:
    x = rng.permutation(np.append(distinct(rng, 11), rng.choice([-900, 900])))
    return ex.Call(x, int(rng.choice([19, 39, 49, 99, 199])), rng)


def _sensitive_to_the_divisor(rng: Generator) -> ex.Call:
    """The divisor n seldom moves a p-value by much. These shapes go from about 0.7 to 0.9.

    With 799 draws, that is over five standard errors beyond the limit for a right answer.
    """
    shapes = [(0, 0, 5, 9, 13, 27), (0, 0, 8, 15, 22, 47), (0, 0, 7, 13, 19, 26, 51)]
    x = rng.integers(55, 90) + rng.choice([-1, 1]) * rng.permutation(shapes[rng.integers(3)])
    return ex.Call(x, 799, rng)


def _five_values(rng: Generator) -> ex.Call:
    """The divisor n in the simulated samples alone moves p most here, and then only by 0.11."""
    return ex.Call(until(lambda: distinct(rng, 5), lambda x: 0.45 < _tail(x) < 0.55), 2499, rng)


LILLIEFORS_PVALUE = ex.Question(
    "lilliefors_pvalue",
    reference=_simulated(),
    seconds=30,
    families=[
        _samples("skewed", lambda rng: np.round(rng.exponential(1, 7), 2)),
        _samples("other units", lambda rng: np.round(1000 - rng.exponential(50, 6), 1)),
        _samples("ties", lambda rng: np.append(tied(rng, 5), rng.integers(1, 15, 3))),
        ex.Family("extremes", _outlying, cases=5),
        ex.Family("small samples", _sensitive_to_the_divisor, cases=1),
        ex.Family("five values", _five_values, cases=1),
    ],
    misconceptions=[
        *counting_mistakes(_simulated),
        ex.Misconception(
            "not-refitted",
            "These are the p-values of the ordinary test, which you get by comparing every "
            "simulated sample with the law that it came from. Fit each one afresh, so that it has "
            "the same advantage as the real data.",
            simulating(_naive),
            weight=0.3,
        ),
        ex.Misconception(
            "divisor-n",
            "These are the p-values you get when standard deviations have divisor n, as np.std "
            "does unless you pass ddof=1. Use n − 1 for the data and for every simulated sample.",
            simulating(_tail_with_divisor_n),
            weight=0.6,
        ),
        ex.Misconception(
            "two-divisors",
            "These are the p-values you get when the simulated samples' standard deviations have "
            "divisor n, and that of the data has n − 1. Use ddof=1 for both.",
            simulating(_tail_with_two_divisors),
            weight=0.6,
        ),
        ex.Misconception(
            "data-resampled",
            "Your p-values are large even for data that are nothing like normal, as happens if "
            "you resample x. Draw new samples from a normal law.",
            lambda x, size, rng: ex.Satisfies(lambda p: p > 0.25, "never small"),
            weight=0.3,
        ),
    ],
    hints=[
        "Write a small function that takes any sample and returns its D. Use that one function "
        "for the data and for every simulated sample.",
        "Subtract a sample's mean and divide by its standard deviation, with ddof=1. You can then "
        "pass it to ks_distances with normal_cdf.",
    ],
)
