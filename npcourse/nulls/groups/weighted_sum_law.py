"""The engine for a weighted sum of the treatments' rank sums, when each block is reordered.

The blocks are independent, so the law of the whole is the convolution of each block's own.
"""

import math
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats
from npcourse.nulls.continuous import normal_approximation
from npcourse.nulls.discrete import Frequencies, Tabulated
from npcourse.nulls.distribution import NullDistribution
from npcourse.nulls.enough_draws import simulated
from npcourse.nulls.method import EXACT_LIMIT, Options, choose_method, over_all
from npcourse.nulls.pairings.counting_products import count_products, product_costs
from npcourse.nulls.simulation import Simulation, blocks

_ORDERINGS = "orderings within blocks"
# With this many ranks free to move, the excess kurtosis is at most about 0.03 in size.
_ENOUGH_FOR_NORMAL = 150


def weighted_sum_null(
    ranks: Floats, weights: Floats, observed: float, options: Options, fallback: str | None = None
) -> NullDistribution:
    """Give the law of Σ weight × rank sum, for whole weights and a block to a row.

    When the exact law is too slow, "auto" takes the ``fallback`` or, given none, the normal law
    if the ranks are many and otherwise a simulation, which counts ``observed`` beside its draws.
    """
    b, k = ranks.shape
    mean, variance = weighted_sum_moments(ranks, weights)
    if options.method == "asymptotic":
        return normal_approximation(mean, variance)
    kinds, repeats = _kinds_of_block(ranks)
    # A rank that is tied with the middle one may well stay as it is when the block is reordered.
    free = int((kinds != kinds[:, [k // 2]]).sum(axis=1) @ repeats)
    fallback = fallback or ("asymptotic" if free >= _ENOUGH_FOR_NORMAL else "monte-carlo")
    # Counting needs whole numbers, and the coarser their grid the quicker it is.
    halves = np.rint(2 * (kinds - kinds[:, :1]))
    unit = int(np.gcd.reduce(halves.astype(np.int64), axis=None)) or 1
    steps = halves / unit
    method = choose_method(options.method, cost=_cost(steps, repeats, weights), fallback=fallback)
    if method == "asymptotic":
        return normal_approximation(mean, variance)

    def draw(simulation: Simulation) -> Floats:
        count, rng = simulation.size, simulation.generator()
        tables = (np.tile(ranks, (rows, 1, 1)) for rows in blocks(count, b * k))
        return np.concatenate([rng.permuted(t, axis=2).sum(axis=1) @ weights for t in tables])

    if method == "monte-carlo":
        return simulated(draw, observed, options, b * k, of=_ORDERINGS, mean=mean)
    sums, chances = _convolved(steps, repeats, weights)
    values = weights.sum() * (kinds[:, 0] @ repeats) + sums * unit / 2
    count = math.factorial(k) ** b if b * math.lgamma(k + 1) < 690 else None
    facts: dict[str, Any] = {"mean": mean, "variance": variance, "arrangements": count}
    return Tabulated(values, chances, description=over_all(count, _ORDERINGS), **facts)


def weighted_sum_moments(ranks: Floats, weights: Floats) -> tuple[float, float]:
    """The null mean and variance, given the ties."""
    b, k = ranks.shape
    listed = weights.tolist()
    middle = sum(listed) / k
    squares = float(np.square(ranks - (k + 1) / 2).sum()) * sum((w - middle) ** 2 for w in listed)
    return b * (k + 1) / 2 * sum(listed), squares / (k - 1)


def _kinds_of_block(ranks: Floats) -> tuple[Floats, Any]:
    """Give each distinct set of ranks, and how many blocks have it."""
    rows = np.sort(ranks)
    rows = rows[np.lexsort(rows.T[::-1])]
    starts = np.concatenate([[True], (rows[1:] != rows[:-1]).any(axis=1), [True]]).nonzero()[0]
    return rows[starts[:-1]], starts[1:] - starts[:-1]


def _convolved(steps: Floats, repeats: Any, weights: Floats) -> Frequencies:
    # Starting far above 1 keeps the digits of chances that are nearly too small to hold.
    lowest, chances = 0, np.array([2.0**900])
    for block, times in zip(steps, repeats.tolist(), strict=True):
        least, ways = count_products(*_quicker_order(block, weights)[1])
        lowest += times * least
        shares = ways / ways.sum()
        for _ in range(times):
            chances = np.convolve(chances, shares)
    return Frequencies(lowest + np.arange(float(len(chances))), chances)


def _quicker_order(block: Floats, weights: Floats) -> tuple[float, tuple[Floats, Floats]]:
    orders = (block, weights), (weights, block)
    return min(((product_costs(*order)[0], order) for order in orders), key=lambda way: way[0])


def _cost(steps: Floats, repeats: Any, weights: Floats) -> float:
    """Estimate the seconds that `_convolved` needs."""
    rising = np.sort(weights)
    length = float(steps @ (rising - rising[::-1]) @ repeats) + float(repeats.sum())
    cost = length**2 * 4e-10
    for block in steps:
        if cost > EXACT_LIMIT:
            return math.inf
        cost += 3e-4 + _quicker_order(block, weights)[0]
    return cost
