"""The statistics that answers are given, and the library's exact test of one."""

from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc

ALWAYS_MEANS = "These are the results for a difference in means. Use the statistic passed to you."
_INTEGER = np.dtype(np.int64)


def _are_few_integers(x: Any, y: Any) -> bool:
    """Simulations ask for thousands of statistics, and on these Python is faster than NumPy."""
    return x.dtype is y.dtype is _INTEGER and x.ndim == y.ndim == 1 and 0 < x.size * y.size < 1000


def mean_difference(x: Any, y: Any, axis: int = -1) -> Any:
    x, y = np.asarray(x), np.asarray(y)
    if _are_few_integers(x, y):
        return np.float64(sum(x.tolist()) / len(x) - sum(y.tolist()) / len(y))
    return np.add.reduce(x, axis) / x.shape[axis] - np.add.reduce(y, axis) / y.shape[axis]


def median_difference(x: Any, y: Any, axis: int = -1) -> Any:
    x, y = np.asarray(x), np.asarray(y)
    if _are_few_integers(x, y):
        return np.float64(median(x.tolist()) - median(y.tolist()))
    return np.median(x, axis) - np.median(y, axis)


def _range(sample: Any, axis: int) -> Any:
    return np.maximum.reduce(sample, axis) - np.minimum.reduce(sample, axis)


def range_difference(x: Any, y: Any, axis: int = -1) -> Any:
    x, y = np.asarray(x), np.asarray(y)
    if _are_few_integers(x, y):
        first, second = sorted(x.tolist()), sorted(y.tolist())
        return np.int64(first[-1] - first[0] - second[-1] + second[0])
    return _range(x, axis) - _range(y, axis)


def other_statistic(rng: Generator) -> Callable[..., Any]:
    return median_difference if rng.random() < 0.5 else range_difference


def exact_result(
    x: Any, y: Any, statistic: Any, alternative: str = "two-sided", **options: Any
) -> Any:
    if getattr(statistic, "__wrapped__", statistic) is mean_difference:
        statistic = "mean"  # by name, the library counts the splits instead of listing them
    return npc.permutation_test(x, y, statistic, alternative=alternative, method="exact", **options)
