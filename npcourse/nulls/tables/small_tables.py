"""Fisher's law for a small table, from a plain list of all the tables with its margins.

Given the margins, a table's chance is in proportion to 1/Π O!, which is its *weight* here.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from npcourse.inputs.arrays import Floats
from npcourse.nulls.discrete import Discrete, Frequencies, Tabulated

# Beyond these sizes a network is quicker.
_LARGEST_TOTAL, _MOST_COLUMNS, _MOST_LISTED = 100, 20_000, 60_000
_COUNTS = np.arange(_LARGEST_TOTAL + 1)
_WEIGHTS = np.array([1 / math.factorial(count) for count in range(_LARGEST_TOTAL + 1)])
_TOLERANCE = 1e-11


def small_table_law(rows: list[int], columns: list[int]) -> Discrete | None:
    """Give the law of −ln(probability), for totals that are not 0, or None if they are large."""
    weights = _weights(rows, columns) if sum(rows) <= _LARGEST_TOTAL else None
    return None if weights is None else _Listed(weights)


def _weights(rows: list[int], columns: list[int]) -> Floats | None:
    """Try each way to fill each column but the last, which takes what the rows have left.

    A column is known by its *place* in the list of all that the rows have room for. Its counts
    are the digits of that place, so adding places adds columns. If a row overflows, a digit is
    carried, and the digits no longer have the right total.
    """
    if math.prod([room + 1 for room in rows]) > _MOST_COLUMNS:
        return None
    total, weight = _COUNTS[: rows[0] + 1], _WEIGHTS[: rows[0] + 1]
    for room in rows[1:]:
        total = (total[:, np.newaxis] + _COUNTS[: room + 1]).ravel()
        weight = (weight[:, np.newaxis] * _WEIGHTS[: room + 1]).ravel()
    ways = [(total == wanted).nonzero()[0] for wanted in columns[:-1]]
    if math.prod(map(len, ways)) > _MOST_LISTED:
        return None
    used, so_far = ways[0], weight[ways[0]]
    for places in ways[1:]:
        used = (used[:, np.newaxis] + places).ravel()
        so_far = (so_far[:, np.newaxis] * weight[places]).ravel()
    # Counted from the other end of the list, a place stands for what the rows have left.
    last = (weight * (total == columns[-1]))[::-1]
    weights: Floats = so_far * last.take(used, mode="clip")
    return weights


class _Listed(Discrete):
    """From the weight of each attempt at a table, which is 0 if it does not fit the margins."""

    def __init__(self, weights: Floats) -> None:
        super().__init__(
            description="exact, over all tables with these margins", tolerance=_TOLERANCE
        )
        self._weights, self._sum = weights, float(weights.sum())

    def at_least(self, t: ArrayLike) -> Any:
        if not (isinstance(t, float) and t >= 0):
            return super().at_least(t)
        no_likelier = self._weights <= self._sum * math.exp(self.tolerance - t)
        return float((self._weights * no_likelier).sum()) / self._sum

    def tabulate(self) -> Frequencies:
        chances = self._weights[self._weights > 0] / self._sum
        facts: dict[str, Any] = {"description": self.description, "tolerance": self.tolerance}
        return Tabulated(-np.log(chances), chances, **facts).tabulate()
