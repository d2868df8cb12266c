"""Samples, each with the CDF that it is to be compared with."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from .._families import two_inputs
from .._samples import tied

Modelled = tuple[np.ndarray, Callable[[Any], Any]]


# The notebook has these three too, so that a failing call can be pasted into it.


def uniform_cdf(t: Any) -> Any:
    return np.clip(t, 0, 1)


def exponential_cdf(t: Any) -> Any:
    return 1 - np.exp(-np.maximum(t, 0))


def normal_cdf(t: Any) -> Any:
    from scipy.special import ndtr

    return ndtr(t)


def hundredths(rng: Generator, n: int) -> Any:
    return rng.choice(np.arange(1, 100), n, replace=False) / 100


def uniform(rng: Generator) -> Modelled:
    return hundredths(rng, int(rng.integers(3, 7))), uniform_cdf


def other_law(rng: Generator) -> Modelled:
    x = hundredths(rng, int(rng.integers(3, 8)))
    if rng.random() < 0.5:
        return np.round(3 * x, 2), exponential_cdf
    return np.round(4 * x - 2, 2), normal_cdf


def rounded(rng: Generator) -> Modelled:
    return tied(rng, int(rng.integers(5, 9))) / 10, uniform_cdf


def off_to_one_side(rng: Generator) -> Modelled:
    """One to three values, all high or all low, and perhaps beyond the law's range."""
    x = 0.6 * hundredths(rng, int(rng.integers(1, 4))) + rng.choice([-0.25, 0.65])
    return np.round(x, 3), uniform_cdf


model_family = partial(two_inputs, cases=8)
