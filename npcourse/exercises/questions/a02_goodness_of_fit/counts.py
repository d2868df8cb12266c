"""Random counts, with the probabilities that they are tested against."""

import numpy as np
from numpy.random import Generator

from .._samples import until

Cells = tuple[np.ndarray, np.ndarray]


def random_chances(rng: Generator, k: int) -> np.ndarray:
    """Twentieths, not all equal."""
    return until(lambda: 1 + rng.multinomial(20 - k, rng.dirichlet(np.full(k, 4))), np.ptp) / 20


def _counted(rng: Generator, chances: np.ndarray, n: int) -> Cells:
    """Counts, none of them zero, and the probabilities that they roughly follow."""
    return 1 + rng.multinomial(n - len(chances), chances), chances


def equal_chances(rng: Generator) -> Cells:
    k = int(rng.choice([2, 4, 5]))
    return _counted(rng, np.full(k, 1 / k), 20 * int(rng.integers(1, 5)))


def unequal_chances(rng: Generator, fewest: int = 3) -> Cells:
    return _counted(
        rng, random_chances(rng, int(rng.integers(fewest, 6))), int(rng.integers(21, 90))
    )


def with_an_empty_cell(rng: Generator) -> Cells:
    counts, chances = unequal_chances(rng)
    counts[rng.integers(len(counts))] = 0
    return counts, chances


def two_cells(rng: Generator) -> Cells:
    return _counted(rng, random_chances(rng, 2), int(rng.integers(21, 60)))
