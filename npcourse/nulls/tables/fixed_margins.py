"""The engine for tables: how a statistic varies over the tables with the same margins.

Under independence, every way to pair the row labels with the column labels is equally likely.
"""

import math
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats, Ints
from npcourse.inputs.cross_table import expected_counts
from npcourse.nulls.discrete import Tabulated
from npcourse.nulls.distribution import Comparison
from npcourse.nulls.method import Options, choose_method
from npcourse.nulls.tables.by_margins import Margins
from npcourse.nulls.tables.cell_statistics import CellStatistic, Surprise, log_factorial
from npcourse.nulls.tables.exact_or_simulated import RandomCounts, compare_counts
from npcourse.nulls.tables.network import Edges, ranges
from npcourse.nulls.tables.small_tables import small_table_law

_LARGEST_TOTAL = 10**9 - 1  # NumPy's limit for a hypergeometric draw
_NODES_SAMPLED, _MOST_TRIED, _WIDEST_STAGE = 16, 200_000, 4_000_000


def fixed_margins(
    counts: Ints,
    statistic: CellStatistic,
    options: Options,
    others: tuple[str, ...] = ("monte-carlo",),
) -> Comparison:
    """Compare a table with all those that share its row and column totals."""
    if np.count_nonzero(counts) < counts.size:
        counts = counts[counts.any(axis=1)][:, counts.any(axis=0)]
    if min(counts.shape) == 1:
        choose_method(options.method, cost=0, fallback="monte-carlo", others=others)
        value = float(statistic(counts, expected_counts(counts)))
        return Comparison(value, Tabulated([value], [1], description="only one table is possible"))
    # Few rows make few nodes, and the last row and column are forced, so the largest go there.
    counts = counts.T if counts.shape[0] > counts.shape[1] else counts
    rows, columns = counts.sum(axis=1), counts.sum(axis=0)
    counts = counts[rows.argsort(kind="stable")][:, columns.argsort(kind="stable")]
    margins = sorted(rows.tolist()), sorted(columns.tolist())
    check_total(sum(margins[0]))
    if isinstance(statistic, Surprise) and options.limit and (law := small_table_law(*margins)):
        return Comparison(float(statistic.constant + log_factorial(counts).sum()), law)
    return compare_counts(counts, Tables(counts, statistic), options, others=others)


class Tables(RandomCounts):
    """Each stage fills one column. A node says how much each row has left to place."""

    outcomes = "tables with these margins"

    def __init__(self, counts: Ints, statistic: CellStatistic) -> None:
        self.start, self._columns = counts.sum(axis=1), counts.sum(axis=0)
        self.stages = len(self._columns) - 1
        self.statistic, self.expected = statistic, expected_counts(counts)

    def draw(self, size: int, rng: np.random.Generator) -> Ints:
        sparse = self.start.sum() < 4 * self.expected.size
        return (
            self._shuffled(size, rng)
            if sparse
            else Margins(self.start, self._columns).draw(size, rng)
        )

    def branching(self, stage: int, nodes: Ints) -> float:
        size = min(len(nodes), _NODES_SAMPLED)
        sample = nodes[(2 * np.arange(size) + 1) * len(nodes) // (2 * size)]
        ways = _ways_to_fill(int(self._columns[stage]), sample)
        if ways * size > _MOST_TRIED or ways * len(nodes) < _MOST_TRIED / 20:
            return ways
        # Interchangeable rows make the edges fewer than the ways, and a trial shows by how much.
        return len(self._fillings(int(self._columns[stage]), sample)[0]) / size

    def edges(self, stage: int, nodes: Ints, enough: Floats | None = None) -> Edges:
        parent, counts, orders = self._fillings(int(self._columns[stage]), nodes, enough)
        total, n, last = self._columns[stage], nodes[0].sum(), stage == self.stages - 1
        left = [room[parent] - count for room, count in zip(nodes.T, counts, strict=True)]
        # A column's chance is Π C(room, count) / C(all the room, total).
        common = log_factorial(total) + log_factorial(n - total) - log_factorial(n)
        placed: Any = sum(map(log_factorial, counts))
        rest: Any = sum(map(log_factorial, left))
        log_chance = (log_factorial(nodes).sum(axis=1) + common)[parent] - placed - rest
        if not isinstance(self.statistic, Surprise):  # whose terms are those same logarithms
            placed = sum(map(self.statistic.term, counts, self.expected[:, stage]))
            rest = sum(map(self.statistic.term, left, self.expected[:, -1])) if last else 0
        after = np.zeros((len(parent), 1), np.int64) if last else self._in_order(left)
        return Edges(parent, after, placed + rest if last else placed, orders * np.exp(log_chance))

    def last_edges(self, nodes: Ints, enough: Floats) -> Edges:
        # With small counts, too few edges would merge to repay the search.
        merge = isinstance(self.statistic, Surprise) and nodes[0].sum() > 8 * nodes.shape[1]
        return self.edges(self.stages - 1, nodes, enough if merge else None)

    def bounds(self, stage: int, nodes: Ints) -> tuple[Any, Any]:
        return self.statistic.bounds(nodes, self.expected[:, stage:])

    def _fillings(
        self, total: int, nodes: Ints, enough: Floats | None = None
    ) -> tuple[Ints, list[Ints], Floats]:
        """List the ways to fill a column from each node, a row at a time.

        Interchangeable rows with equal room get their counts in falling order only, and
        ``orders`` says how many arrangements that one stands for. Given the score that is
        ``enough`` for Fisher's tail, it also carries the weight of any that were merged into it.
        """
        rooms, last = nodes.T, nodes.shape[1] - 1
        below, twin = rooms[::-1].cumsum(axis=0)[::-1] - rooms, np.zeros(rooms.shape, bool)
        alike = self.statistic.ignores_expected | (self.start[1:] == self.start[:-1])
        twin[1:] = (rooms[1:] == rooms[:-1]) & (rooms[1:] > 0) & alike[:, np.newaxis]
        parent, wanted = np.arange(len(nodes)), np.full(len(nodes), total)
        orders, twins, repeats = np.ones((3, len(nodes)))
        counts: list[Ints] = []
        for row in range(last):
            follows, previous = twin[row][parent], counts[-1] if counts else wanted
            fewest = np.maximum(0, wanted - below[row][parent])
            most = np.minimum(np.where(follows, previous, rooms[row][parent]), wanted)
            if row == last - 1:  # the last row takes the rest, and may not pass its twin
                fewest = np.maximum(fewest, twin[last][parent] * (wanted + 1) // 2)
                if enough is not None:
                    mode, score, weight = _likeliest(rooms[:, parent], counts, wanted)
                    merged = (score >= enough[parent]) & ~follows & ~twin[last][parent]
                    fewest[merged] = most[merged] = mode[merged]
                    orders[merged] *= weight[merged]
            old, count = ranges(fewest, np.maximum(fewest, most + 1))
            parent, wanted, orders = parent[old], wanted[old] - count, orders[old]
            counts = [*(earlier[old] for earlier in counts), count]
            if twin[row:].any():
                twins = (1 + twins * follows)[old]
                repeats = 1 + (repeats * follows)[old] * (count == previous[old])
                orders *= twins / repeats
        if twin[last].any():
            pairs = twin[last][parent].nonzero()[0]
            orders[pairs] *= (1 + twins[pairs]) / (1 + repeats[pairs] * (count == wanted)[pairs])
        return parent, [*counts, wanted], orders

    def _in_order(self, rows: list[Ints]) -> Ints:
        """Sort the rows that the statistic cannot tell apart, so that more nodes coincide."""
        # There are few rows and each is long, so swapping neighbours beats a general sort.
        for row in range(1, len(rows)):
            for i in reversed(range(row)):
                if self.statistic.ignores_expected or self.start[i] == self.start[row]:
                    a, b = rows[i : i + 2]
                    rows[i : i + 2] = np.minimum(a, b), np.maximum(a, b)
        return np.array(rows).T

    def _shuffled(self, size: int, rng: np.random.Generator) -> Ints:
        height, width = self.expected.shape
        rows = np.repeat(np.arange(height), self.start)
        columns = np.tile(np.repeat(np.arange(width), self._columns), (size, 1))
        cells = rng.permuted(columns, axis=1) + width * rows
        cells += height * width * np.arange(size)[:, np.newaxis]
        counts = np.bincount(cells.ravel(), minlength=size * height * width)
        return counts.reshape(size, height, width)


def _likeliest(rooms: Ints, counts: list[Ints], wanted: Ints) -> tuple[Ints, Floats, Floats]:
    """Finish the last two columns in the likeliest way, when only two rows remain.

    Give the next count, Σ ln O!, and the chance of all the ways to finish over the chance of this
    one. If even it is unlikely enough for Fisher's tail, it can stand for them all.
    """
    a, b = rooms[-2:]
    mode = (wanted + 1) * (a + 1) // (a + b + 2)
    corner: Any = sum(map(log_factorial, (mode, a - mode, wanted - mode, b - wanted + mode)))
    margins = sum(map(log_factorial, (a, b, wanted, a + b - wanted))) - log_factorial(a + b)
    above = sum(
        log_factorial(k) + log_factorial(room - k) for k, room in zip(counts, rooms, strict=False)
    )
    return mode, above + corner, np.exp(corner - margins)


def _ways_to_fill(total: int, nodes: Ints) -> float:
    """The mean number of ways to share ``total`` among rows with this much room."""
    rooms = np.sort(nodes, axis=1)
    width = min(total, int(rooms[:, :-1].sum(axis=1).max())) + 1
    if width > _WIDEST_STAGE:
        return math.inf
    rooms, k = rooms[:: 1 + width // 20_000], np.arange(width)
    ways = np.ones((len(rooms), 1)) * (k == 0)  # how many ways each node's rows so far can take k
    for room in rooms.T[:-1, :, np.newaxis]:
        ways = ways.cumsum(axis=1)
        ways -= ways[np.arange(len(rooms))[:, np.newaxis], np.maximum(k - room - 1, 0)] * (k > room)
        if ways.max() > 1e100:
            return math.inf
    return max(1.0, float(ways.sum(where=k >= total - rooms[:, -1:])) / len(rooms))


def check_total(n: int) -> None:
    if n > _LARGEST_TOTAL:
        raise ValueError(
            f"table holds {n:,} observations, too many for this method. "
            'Use contingency_test with method="asymptotic".'
        )
