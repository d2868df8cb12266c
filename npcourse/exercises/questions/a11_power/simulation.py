"""Question 3: power by simulation.

Both tests have a known power, so the count of rejections is binomial.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtr, ndtri

import npcourse.exercises as ex

from .._messages import PERCENTAGE
from .._whole_test import RANKING
from .laws import scipy_law
from .sign import sign_power


def sign_pvalue(sample: Any) -> float:
    """For a positive shift. Whole-number arithmetic lets it equal a level such as 1/8 exactly."""
    n, minus = len(sample), int(np.count_nonzero(np.less(sample, 0)))
    return sum(math.comb(n, count) for count in range(minus + 1)) / (1 << n)


def z_pvalue(sample: Any) -> float:
    """For a positive shift, supposing standard normal errors."""
    return float(ndtr(-np.sum(sample) / math.sqrt(len(sample))))


def _true_power(test: Any, law: Any, n: int, shift: float, alpha: float) -> Any:
    if test.__name__ == "z_pvalue":
        return ndtr((shift * math.sqrt(n) + ndtri(alpha)) / law.std())
    return sign_power(n, law.sf(-shift), alpha, "greater")


def _simulated(
    power: Any = _true_power, added: int = 0, out_of: int = 1
) -> Callable[..., ex.Binomial]:
    return lambda test, distribution, n, shift, alpha, n_simulations, rng: ex.Binomial(
        n_simulations,
        power(test, distribution, n, shift, alpha),
        lambda b: out_of * (b + added) / (n_simulations + added),
    )


def _normal_errors(rng: Generator) -> ex.Call:
    n, shift = int(rng.integers(12, 20)), float(rng.choice([0.6, 0.7]))
    return ex.Call(z_pvalue, scipy_law("norm"), n, shift, 0.05, 300, rng)


def _other_errors(rng: Generator) -> ex.Call:
    law = scipy_law(str(rng.choice(["laplace", "cauchy", "logistic"])), scale=4)
    return ex.Call(sign_pvalue, law, int(rng.integers(11, 20)), 2, 0.05, 300, rng)


def _no_shift(rng: Generator) -> ex.Call:
    alpha = float(rng.choice([0.25, 0.3, 0.35]))
    return ex.Call(z_pvalue, scipy_law("norm"), int(rng.integers(4, 12)), 0, alpha, 400, rng)


def _on_the_level(rng: Generator) -> ex.Call:
    n = int(rng.integers(3, 6))
    return ex.Call(sign_pvalue, scipy_law("norm"), n, 1, 0.5**n, 200, rng)


SIMULATED_POWER = ex.Question(
    "simulated_power",
    reference=_simulated(),
    families=[
        ex.Family("normal errors", _normal_errors, cases=3),
        ex.Family("other errors", _other_errors, cases=3),
        ex.Family("no shift", _no_shift, cases=3),
        ex.Family("p-value equal to alpha", _on_the_level, cases=3),
    ],
    misconceptions=[
        ex.Misconception(
            "added-one",
            "You add one to the count and the total. That keeps a simulated p-value valid, but "
            "it would bias an estimate of power.",
            _simulated(added=1),
            weight=0.6,
        ),
        ex.Misconception(
            "count-returned",
            "This is the number of samples that reject. Divide it by n_simulations.",
            lambda *call: _simulated(out_of=call[-2])(*call),
            weight=0.5,
        ),
        ex.Misconception("percentage", PERCENTAGE, _simulated(out_of=100), weight=0.7),
        ex.Misconception(
            "shift-ignored",
            "These are rejection rates under the null hypothesis. Add the shift to the errors.",
            _simulated(lambda test, law, n, shift, alpha: _true_power(test, law, n, 0, alpha)),
            weight=0.3,
        ),
        ex.Misconception(
            "strict-inequality",
            "You reject only below alpha. A discrete test's p-value can equal alpha, and that "
            "rejects too.",
            _simulated(lambda test, law, n, shift, a: _true_power(test, law, n, shift, a * 0.999)),
        ),
        ex.Misconception(
            "always-normal",
            "These are the powers for standard normal errors. Draw from the given distribution.",
            _simulated(lambda test, law, *rest: _true_power(test, scipy_law("norm"), *rest)),
            weight=0.4,
        ),
        ex.Misconception(
            "type-two-error",
            "You count the samples that do not reject. It is small p-values that do.",
            _simulated(lambda *call: 1 - _true_power(*call)),
            weight=0.5,
        ),
        ex.Misconception(
            "one-sample",
            "Your power is always 0 or 1, as if every simulation saw the same sample. Draw inside "
            "the loop, and do not reset the seed there.",
            lambda *call: ex.Satisfies(lambda power: power in (0, 1), "0 or 1"),
        ),
    ],
    hints=["Each pass of the loop draws a new sample, shifts it, and gets one p-value."],
    seconds=30,
    allow=RANKING,
)
