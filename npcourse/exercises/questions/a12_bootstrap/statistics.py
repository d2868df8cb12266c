"""The statistics that answers are given, skewed data for them, and the rule on libraries."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._samples import distinct

make_question = partial(ex.Question, forbid=["sklearn"])


# With an axis, the library can call a statistic on many resamples at once.


def mean(sample: Any, axis: int | None = None) -> Any:
    return np.mean(sample, axis=axis)


def variance(sample: Any, axis: int | None = None) -> Any:
    return np.var(sample, axis=axis)


def maximum(sample: Any) -> Any:
    return np.max(sample)


def mean_product(rows: Any) -> Any:
    return np.mean(np.prod(rows, axis=1))


def skewed(rng: Generator, n: int) -> np.ndarray:
    return rng.permutation(np.append(distinct(rng, n - 1), rng.integers(150, 300)))
