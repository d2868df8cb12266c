"""Random points, and the rules that all of these questions share."""

from functools import partial

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._families import two_inputs
from .._samples import Kind, Pair, decimals, distinct, tied
from .._whole_test import RANKING

make_question = partial(ex.Question, allow=RANKING, forbid=["pandas.corr"])


def random_points(rng: Generator, x: Kind, y: Kind, smallest: int = 4, largest: int = 8) -> Pair:
    n = int(rng.integers(smallest, largest + 1))
    return x(rng, n), y(rng, n)


def scatter(name: str, x: Kind, y: Kind) -> ex.Family:
    return two_inputs(name, lambda rng: random_points(rng, x, y))


def monotone(rng: Generator, smallest: int, largest: int, direction: int) -> Pair:
    x, y = random_points(rng, distinct, distinct, smallest, largest)
    order = rng.permutation(len(x))
    return np.sort(x)[order], np.sort(y)[::direction][order]


PLAIN = scatter("plain", distinct, distinct)
TIES = [
    scatter("ties in x", tied, distinct),
    scatter("ties in y", decimals, tied),
    scatter("ties in both", tied, tied),
]


def untied(rng: Generator, smallest: int = 4, largest: int = 7) -> Pair:
    return random_points(rng, distinct, distinct, smallest, largest)
