"""The statistics that answers are given, and the library's exact test of one."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc

ALWAYS_MEANS = "These are the results for a difference in means. Use the statistic passed to you."


def mean_difference(x: Any, y: Any, axis: int = -1) -> Any:
    # Simulations call this thousands of times, and np.mean is slow on a handful of numbers.
    x, y = np.asarray(x), np.asarray(y)
    return np.add.reduce(x, axis) / x.shape[axis] - np.add.reduce(y, axis) / y.shape[axis]


def median_difference(x: Any, y: Any, axis: int = -1) -> Any:
    return np.median(x, axis) - np.median(y, axis)


def _range(sample: Any, axis: int) -> Any:
    return np.maximum.reduce(sample, axis) - np.minimum.reduce(sample, axis)


def range_difference(x: Any, y: Any, axis: int = -1) -> Any:
    return _range(x, axis) - _range(y, axis)


def other_statistic(rng: Generator) -> Callable[..., Any]:
    return median_difference if rng.random() < 0.5 else range_difference


def exact_result(
    x: Any, y: Any, statistic: Any, alternative: str = "two-sided", **options: Any
) -> Any:
    if getattr(statistic, "__wrapped__", statistic) is mean_difference:
        statistic = "mean"  # by name, the library counts the splits instead of listing them
    return npc.permutation_test(x, y, statistic, alternative=alternative, method="exact", **options)
