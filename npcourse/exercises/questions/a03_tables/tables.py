"""Random tables of the kinds that the questions test on."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from .._families import one_input
from .._samples import until

Draw = Callable[[Generator], np.ndarray]


def square(rng: Generator) -> np.ndarray:
    return rng.integers(1, 16, (3, 3))


def oblong(rng: Generator) -> np.ndarray:
    return rng.integers(1, 16, rng.permutation([2, int(rng.integers(3, 5))]))


def two_by_two(rng: Generator, largest: int = 15) -> np.ndarray:
    return rng.integers(1, largest + 1, (2, 2))


def with_a_zero(rng: Generator, table: np.ndarray) -> np.ndarray:
    table.flat[rng.integers(table.size)] = 0
    return table


def with_an_empty_line(rng: Generator, table: np.ndarray) -> np.ndarray:
    axis = int(rng.integers(2))
    return np.insert(table, rng.integers(table.shape[axis] + 1), 0, axis)


def such_that(draw: Draw, suits: Callable[[np.ndarray], Any]) -> Draw:
    return lambda rng: until(lambda: draw(rng), suits)


table_family = partial(one_input, cases=8)


def small(rng: Generator) -> np.ndarray:
    return two_by_two(rng, 5)
