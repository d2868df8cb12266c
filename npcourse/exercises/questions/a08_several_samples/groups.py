"""Random groups of the kinds that the questions test on."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from .._families import one_input
from .._samples import Kind, decimals, distinct, tied

Groups = list[np.ndarray]
Draw = Callable[[Generator], Groups]


def cut(pooled: Any, sizes: Any) -> Groups:
    return np.split(pooled, np.cumsum(sizes)[:-1])


def plain(rng: Generator) -> Groups:
    return np.split(distinct(rng, 3 * int(rng.integers(2, 5))), 3)


def unequal(rng: Generator, kind: Kind = distinct) -> Groups:
    sizes = rng.choice([1, 2, 3, 4], 3, replace=False)
    return cut(kind(rng, sizes.sum()), sizes)


def ties(rng: Generator) -> Groups:
    """Not always three groups, or an answer that can handle only three would lose little."""
    sizes = rng.choice([1, 2, 3, 4], rng.integers(3, 5), replace=False)
    return cut(tied(rng, sizes.sum()), sizes)


def many(rng: Generator) -> Groups:
    sizes = rng.integers(2, 5, rng.integers(4, 6))
    return cut(decimals(rng, sizes.sum()), sizes)


def two(rng: Generator) -> Groups:
    return unequal(rng)[:2]


group_family = partial(one_input, cases=8)


def group_sizes(groups: Groups) -> Any:
    return np.array([len(group) for group in groups])
