"""Random sequences of two kinds of item."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

Draw = Callable[[Generator], np.ndarray]


def random_order(rng: Generator, n: Any, m: Any) -> np.ndarray:
    return rng.permutation(np.repeat([0, 1], [n, m]))


def balanced(rng: Generator) -> np.ndarray:
    n = rng.integers(3, 8)
    return random_order(rng, n, n)


def unbalanced(rng: Generator) -> np.ndarray:
    return random_order(rng, *rng.permutation([rng.integers(2, 5), rng.integers(7, 13)]))


def letters(rng: Generator) -> np.ndarray:
    names = np.array(list(rng.choice(["HT", "WD", "ab"])))
    return np.asarray(names[random_order(rng, *rng.integers(2, 7, 2))])


def booleans(rng: Generator) -> np.ndarray:
    return random_order(rng, *rng.integers(2, 7, 2)).astype(bool)


def extreme(rng: Generator) -> np.ndarray:
    """As few runs as there can be, or as many."""
    sequence = balanced(rng)
    return np.sort(sequence) if rng.random() < 0.5 else np.arange(len(sequence)) % 2
