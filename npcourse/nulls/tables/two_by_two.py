"""The engine for a 2 × 2 table, whose top-left count settles the rest and is hypergeometric."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from npcourse.inputs.arrays import EPSILON, Ints
from npcourse.nulls.discrete import Discrete, Frequencies, Simulated
from npcourse.nulls.distribution import NullDistribution, plain
from npcourse.nulls.hypergeometric import hypergeometric
from npcourse.nulls.method import Options, choose_method
from npcourse.nulls.tables.fixed_margins import check_total

_MOST_VALUES = 20_000_000


def top_left_count(counts: Ints, options: Options) -> NullDistribution:
    """Give the law of the top-left count over the tables with the same margins."""
    a, b, c, d = counts.ravel().tolist()
    n, row, column = a + b + c + d, a + b, a + c
    variance = row * column * (n - row) * (n - column) / (n * n * max(n - 1, 1))
    # By Bernstein's inequality, a count further than this from the mean is too unlikely for
    # floating point to hold its chance.
    reach = math.ceil(39 * math.sqrt(variance)) + 500
    if 2 * reach > _MOST_VALUES:
        raise ValueError(f"table holds {n:,} observations, too many. Use contingency_test.")
    method = choose_method(options.method, cost=0, fallback="exact", others=("monte-carlo",))
    law = hypergeometric(n, row, column, reach=reach)
    if method == "exact":
        splits = math.comb(n, row) if n <= 1000 else None
        description = "exact, over all tables with these margins"
        return _Exact(
            law,
            description=description,
            arrangements=splits,
            mean=row * column / n,
            variance=variance,
        )
    check_total(n)
    draws = options.simulation.generator().hypergeometric(
        row, n - row, column, options.simulation.size
    )
    null = _Simulated(draws.astype(float), float(counts[0, 0]), of="tables with these margins")
    null.law = law
    return null


class _ByProbability(Discrete):
    """A law with one peak, whose two-sided tail is every value no likelier than the one seen."""

    mirror_rule = "Count every table, at either end, that is no likelier than the one seen."
    law: Frequencies

    def mirrored(self, t: ArrayLike) -> tuple[Any, Any]:
        values, weights = self.law
        place, peak, limit = self._likeliest_counted(t := np.asarray(t, dtype=float))
        low = values[0] - 1 + weights[: peak + 1].searchsorted(limit, side="right")
        high = values[-1] + 1 - weights[peak:][::-1].searchsorted(limit, side="right")
        return plain(np.where(place < peak, t, low)), plain(np.where(place > peak, t, high))

    def _likeliest_counted(self, t: Any) -> tuple[Any, int, Any]:
        """Give the places of t and of the peak, and the largest weight that is no more than t's."""
        values, weights = self.law
        peak, place = int(weights.argmax()), np.rint(t - values[0]).astype(np.int64)
        seen = weights.take(place, mode="clip") * ((place >= 0) & (place < len(values)))
        # Equal probabilities, reached by different chains of products, differ by rounding.
        return place, peak, seen * (1 + 8 * EPSILON * (abs(place - peak) + 4))


class _Exact(_ByProbability):
    def __init__(self, law: Frequencies, **facts: Any) -> None:
        super().__init__(**facts)
        self.law = law

    def tabulate(self) -> Frequencies:
        return self.law

    def pmf(self, t: ArrayLike) -> Any:
        values, weights = self.law
        if not (isinstance(t, float) and t.is_integer() and values[0] <= t <= values[-1]):
            return super().pmf(t)
        return weights.item(int(t - values[0])) / self._total

    def pvalue(self, t: ArrayLike, tail: str) -> Any:
        if tail != "absolute" or not (isinstance(t, float) and t.is_integer()):
            return super().pvalue(t, tail)
        weights, (_, _, limit) = self.law.weights, self._likeliest_counted(t)
        return min(1.0, float(weights[weights <= limit].sum()) / self._total)


class _Simulated(_ByProbability, Simulated):
    pass
