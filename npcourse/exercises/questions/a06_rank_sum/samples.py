"""Two random samples, and the library's two tests of them."""

from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc

from .._samples import Pair, distinct, equal_groups, tied, unequal_groups, until


def exact_result(x: Any, y: Any, alternative: str = "two-sided", **options: Any) -> Any:
    return npc.rank_sum_test(x, y, alternative=alternative, method="exact", **options)


def normal_result(x: Any, y: Any, alternative: str = "two-sided", **options: Any) -> Any:
    return npc.rank_sum_test(x, y, alternative=alternative, method="asymptotic", **options)


def plain(rng: Generator) -> Pair:
    return equal_groups(rng, distinct, 2, 4)


def unequal(rng: Generator) -> Pair:
    return unequal_groups(rng, distinct, 1, 5)


def shared(rng: Generator) -> Pair:
    """Samples of different sizes with a value in common."""
    return until(lambda: unequal_groups(rng, tied, 2, 5), lambda xy: np.isin(*xy).any())


def tied_within(rng: Generator) -> Pair:
    """Samples with ties, but no value in common."""
    return 2 * tied(rng, int(rng.integers(3, 6))), 2 * distinct(rng, 3) % 20 + 1
