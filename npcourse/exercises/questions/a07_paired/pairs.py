"""Random pairs, and the library's three tests of them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import sided, two_inputs
from .._samples import Pair, distinct, tied, until
from .._whole_test import in_the_middle

Y_MINUS_X = "These are for the differences y − x. Take x − y."


def sign_result(x: Any, y: Any = None, alternative: str = "two-sided") -> Any:
    return npc.sign_test(x, y, alternative=alternative, method="exact")


def exact_result(x: Any, y: Any = None, alternative: str = "two-sided", **options: Any) -> Any:
    return npc.signed_rank_test(x, y, alternative=alternative, method="exact", **options)


def normal_result(x: Any, y: Any = None, alternative: str = "two-sided", **options: Any) -> Any:
    return npc.signed_rank_test(x, y, alternative=alternative, method="asymptotic", **options)


def _pairs(rng: Generator, sizes: np.ndarray) -> Pair:
    """Pairs whose differences have these sizes, and both signs."""
    d = until(lambda: sizes * rng.choice([-1, 1], len(sizes)), lambda d: d.min() < 0 < d.max())
    y = rng.integers(30, 60, len(d))
    return y + d, y


def plain(rng: Generator) -> Pair:
    return _pairs(rng, distinct(rng, int(rng.integers(3, 9))))


def ties(rng: Generator) -> Pair:
    return _pairs(rng, tied(rng, int(rng.integers(4, 9))))


def zeros(rng: Generator) -> Pair:
    sizes = np.append(distinct(rng, int(rng.integers(3, 7))), [0] * int(rng.integers(1, 4)))
    return _pairs(rng, rng.permutation(sizes))


def as_stored(x: Any, y: Any) -> Any:
    """Whole numbers that tie only where the differences tie in floating point."""
    return np.copysign(np.unique(abs(x - y), return_inverse=True)[1] + 1, x - y) * (x != y)


def tenths(rng: Generator) -> Pair:
    """Pairs in which rounding error hides a tie between a gain and a loss."""

    def draw() -> Pair:
        x, y = ties(rng)
        unit = rng.choice([10, 100])
        return x / unit, y / unit

    return until(
        draw, lambda xy: normal_result(*xy).statistic != normal_result(as_stored(*xy)).statistic
    )


def one_way(rng: Generator) -> Pair:
    x, y = plain(rng)
    larger, smaller = np.maximum(x, y), np.minimum(x, y)
    return (larger, smaller) if rng.random() < 0.5 else (smaller, larger)


pair_family = partial(two_inputs, cases=8)


def middling(test: Callable[..., Any]) -> ex.Family:
    def draw(rng: Generator) -> Pair:
        return until(lambda: plain(rng), lambda xy: in_the_middle(test(*xy)))

    return sided("in the middle", draw, "two-sided", cases=8)
