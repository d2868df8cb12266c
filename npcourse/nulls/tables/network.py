"""Exact laws for counts, by Mehta and Patel's network method.

Fill in the counts a stage at a time. What can still happen depends only on what is left to place,
the *node*. Partial fillings with the same node and the same score so far are merged into one
*path*, and a path that is sure to end in the tail, or out of it, is followed no further.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from npcourse.inputs.arrays import Floats, Ints

# Work is charged in seconds by formula, before it is done, and never read from a clock.
_COST_OF_STAGE, _COST_OF_PATH = 6e-4, 2.5e-7
_COST_OF_EDGE, _COST_OF_ROW = 8e-8, 3e-8
_EDGES_AT_ONCE = 50_000
_MOST_PATHS, _MOST_NUMBERS = 4_000_000, 30_000_000


class TooMuchWorkError(Exception):
    """The next stage would overrun the time or the memory allowed."""


class Edges(NamedTuple):
    """The ways to fill one stage: from which node, what each leaves, its score and its chance."""

    parent: Ints
    left: Ints
    score: Floats
    chance: Floats


class Network(ABC):
    """The stages by which counts are filled in. The last one also fills the cells it forces."""

    start: Ints
    stages: int

    @abstractmethod
    def branching(self, stage: int, nodes: Ints) -> float:
        """About how many edges leave each node."""

    @abstractmethod
    def edges(self, stage: int, nodes: Ints) -> Edges: ...

    def last_edges(self, nodes: Ints, enough: Floats) -> Edges:
        """As `edges`, but those that score ``enough`` for their node may be merged."""
        return self.edges(self.stages - 1, nodes)

    @abstractmethod
    def bounds(self, stage: int, nodes: Ints) -> tuple[Any, Any]:
        """The least and the most that this stage and the later ones can add to the score."""


class Paths(NamedTuple):
    """Partial fillings, in order of their place in ``nodes`` and then of score."""

    nodes: Ints
    node: Ints
    score: Floats
    chance: Floats

    def starts(self) -> Ints:
        """Where each node's paths begin, and where the last one's end."""
        return np.searchsorted(self.node, np.arange(len(self.nodes) + 1))


class Carried(NamedTuple):
    """Edges that each take the paths from ``first`` up to ``last`` on to ``nodes[child]``."""

    nodes: Ints
    child: Ints
    score: Floats
    chance: Floats
    first: Ints
    last: Ints


class Walk:
    """One pass through a network, which may cost no more than ``allowance`` seconds."""

    def __init__(self, network: Network, tolerance: float, allowance: float) -> None:
        self._network, self._tolerance, self._allowance = network, tolerance, allowance
        self._before = allowance  # what was left when the current stage began
        self._waiting = 0  # paths to be carried into the next stage

    def upper_tail(self, threshold: float) -> float:
        """The chance of a score of at least ``threshold``."""
        paths, tail, any_missed = self._start(), 0.0, False
        for stage in range(self._network.stages):
            above, starts = _sums_to_end(paths), paths.starts()
            undecided = []
            for edges in self._edges(stage, paths, threshold - paths.score[starts[:-1]]):
                # Along each edge, paths from `sure` on must reach the tail, and those before
                # `hopeful` cannot.
                needed = threshold - edges.score
                if stage == self._network.stages - 1:
                    sure = hopeful = _first_at_least(paths, starts, edges.parent, needed)
                else:
                    nodes, child = _distinct(edges.left)
                    least, most = self._bounds(stage + 1, nodes, len(child))
                    sure = _first_at_least(paths, starts, edges.parent, needed - least[child])
                    hopeful = _first_at_least(paths, starts, edges.parent, needed - most[child])
                    if (hopeful < sure).any():
                        undecided.append(self._carried(edges, hopeful, sure))
                counted = sure < starts[edges.parent + 1]
                tail += float(edges.chance[counted] @ above[sure[counted]])
                any_missed |= bool((np.minimum(hopeful, sure) > starts[edges.parent]).any())
            if not undecided:
                break
            paths = self._extend(paths, undecided)
        return min(tail, 1.0) if any_missed else 1.0

    def whole_law(self) -> tuple[Floats, Floats]:
        """Every possible score, with its chance."""
        paths = self._start()
        for stage in range(self._network.stages):
            starts = paths.starts()
            every_path = [
                self._carried(edges, starts[edges.parent], starts[edges.parent + 1])
                for edges in self._edges(stage, paths)
            ]
            paths = self._extend(paths, every_path)
        return paths.score, paths.chance

    def _bounds(self, stage: int, nodes: Ints, edges: int) -> tuple[Floats, Floats]:
        self._spend(nodes.size * 2 * _COST_OF_ROW + edges * _COST_OF_PATH)
        least, most = self._network.bounds(stage, nodes)
        return np.broadcast_to(least, len(nodes)), np.broadcast_to(most, len(nodes))

    def _carried(self, edges: Edges, first: Ints, last: Ints) -> Carried:
        used = last > first
        size = int((last - first)[used].sum())
        self._waiting += size
        if self._waiting > _MOST_PATHS:
            raise TooMuchWorkError
        self._spend(size * _COST_OF_PATH)
        nodes, child = _distinct(edges.left[used])
        return Carried(nodes, child, edges.score[used], edges.chance[used], first[used], last[used])

    def _start(self) -> Paths:
        self._spend(self._network.stages * _COST_OF_STAGE * (1 + len(self._network.start) / 8))
        return Paths(self._network.start[np.newaxis], np.zeros(1, int), np.zeros(1), np.ones(1))

    def _edges(self, stage: int, paths: Paths, enough: Floats | None = None) -> Iterator[Edges]:
        count, rows = paths.nodes.shape
        each = self._network.branching(stage, paths.nodes)
        if each * (rows + 4) > _MOST_NUMBERS:
            raise TooMuchWorkError
        # With many stages to come, the last one's cost shows early whether there is any hope.
        cost, self._before = self._before - self._allowance, self._allowance
        if stage > 1 and cost * (self._network.stages - stage) / 5 > self._allowance:
            raise TooMuchWorkError
        self._spend(count * each * (_COST_OF_EDGE + rows * _COST_OF_ROW))
        if stage < self._network.stages - 1 and count * each * _COST_OF_PATH > self._allowance:
            raise TooMuchWorkError
        step = max(1, int(_EDGES_AT_ONCE / each))
        for first in range(0, count, step):
            batch = slice(first, first + step)
            if enough is not None and stage == self._network.stages - 1:
                edges = self._network.last_edges(paths.nodes[batch], enough[batch])
            else:
                edges = self._network.edges(stage, paths.nodes[batch])
            yield edges._replace(parent=edges.parent + first)

    def _extend(self, paths: Paths, batches: list[Carried]) -> Paths:
        """Carry paths along their edges, and merge those that then agree."""
        nodes, places = _distinct(np.concatenate([batch.nodes for batch in batches]))
        parts, offset, self._waiting = [], 0, 0
        for batch in batches:
            edge, path = ranges(batch.first, batch.last)
            score = paths.score[path] + batch.score[edge]
            chance = paths.chance[path] * batch.chance[edge]
            parts.append((places[offset + batch.child[edge]], score, chance))
            offset += len(batch.nodes)
        node, score, chance = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(score)
        order = order[np.argsort(node[order].astype(np.min_scalar_type(len(nodes))), kind="stable")]
        node, score = node[order], score[order]
        new = (np.diff(node) > 0) | (np.diff(score) > self._tolerance / 8)
        starts = np.flatnonzero(np.concatenate([[True], new]))
        return Paths(nodes, node[starts], score[starts], np.add.reduceat(chance[order], starts))

    def _spend(self, cost: float) -> None:
        self._allowance -= cost
        if self._allowance < 0:
            raise TooMuchWorkError


def ranges(first: Ints, last: Ints) -> tuple[Ints, Ints]:
    """Join up ``range(first[i], last[i])`` for each i, and say which i each item came from."""
    lengths = last - first
    source = np.arange(len(first)).repeat(lengths)
    return source, np.arange(len(source)) + (last - lengths.cumsum())[source]


def _first_at_least(paths: Paths, starts: Ints, node: Ints, score: Floats) -> Ints:
    """Find the first path at each node to reach each score, or else where that node's paths end."""
    past_first = score > paths.score[starts[:-1]][node]
    found: Ints = starts[node + past_first]
    if len(paths.node) > len(paths.nodes):
        among = (past_first & (score <= paths.score[starts[1:] - 1][node])).nonzero()[0]
        # Complex numbers sort by real part and then by imaginary part: by node and by score.
        keys = paths.node + 1j * paths.score
        found[among] = keys.searchsorted(node[among] + 1j * score[among])
    return found


def _sums_to_end(paths: Paths) -> Floats:
    """Add to each path's chance those of the higher scores at its node, without subtracting."""
    sums, gap = paths.chance.copy(), 1
    while (same := paths.node[gap:] == paths.node[:-gap]).any():
        sums[:-gap] += sums[gap:] * same
        gap *= 2
    return sums


def _distinct(lines: Ints) -> tuple[Ints, Ints]:
    """Give the distinct lines of an array, and the place of each line among them."""
    code, size = np.zeros(len(lines), np.int64), 1
    for column in lines.T:
        base = int(column.max()) + 1
        if size * base >= 2**63:
            code, size = np.unique(code, return_inverse=True)[1], len(lines)
        code, size = code * base + column, size * base
    if size <= max(4 * len(lines), 2**16):  # ticking off so few codes is quicker than sorting
        seen = np.zeros(size, bool)
        seen[code] = True
        codes = seen.nonzero()[0]
        place_of = np.empty(size, np.int64)
        place_of[codes] = np.arange(len(codes))
        places = place_of[code]
    else:
        codes, places = np.unique(code, return_inverse=True)
    examples = np.empty(len(codes), np.int64)
    examples[places] = np.arange(len(lines))
    return lines[examples], places
