"""Questions 7 and 8: the USP test, for sparse tables."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._added_one import plausible, simulation_mistakes
from .counting import expected_counts
from .tables import Draw, oblong, small, such_that, table_family, with_an_empty_line

# 7. A statistic for sparse tables


@lru_cache(maxsize=4096)  # a simulation meets the same few tables again and again
def _usp_of_rows(*rows: Any) -> float:
    return npc.usp_test(rows, method="monte-carlo", n_resamples=1, rng=0).statistic


def _usp(table: Any) -> Any:
    return _usp_of_rows(*map(tuple, np.asarray(table).tolist()))


def _first_term(table: Any) -> Any:
    return np.linalg.norm(table - expected_counts(table)) ** 2 / table.sum() / (table.sum() - 3)


def _associated(rng: Generator, size: int, low: int, high: int) -> np.ndarray:
    return np.diag(rng.integers(low, high, size)) + rng.integers(2, size=(size, size))


USP_STATISTIC = ex.Question(
    "usp_statistic",
    reference=lambda table: _usp(table),
    families=[
        table_family("plain", oblong),
        table_family(
            "sparse", such_that(lambda rng: rng.poisson(0.7, (3, 3)), lambda t: t.sum() > 3)
        ),
        table_family("strong association", lambda rng: _associated(rng, 3, 6, 12)),
        table_family("empty lines", lambda rng: with_an_empty_line(rng, small(rng))),
    ],
    misconceptions=[
        ex.Misconception(
            "first-term-only",
            "This is the first term alone. Subtract the second, which corrects the first for bias.",
            _first_term,
            weight=0.4,
        ),
        ex.Misconception(
            "terms-added",
            "You add the second term. It is subtracted.",
            lambda table: 2 * _first_term(table) - _usp(table),
            weight=0.6,
        ),
        ex.Misconception(
            "four-missing",
            "The second term has lost its factor of 4.",
            lambda table: (3 * _first_term(table) + _usp(table)) / 4,
            weight=0.6,
        ),
        ex.Misconception(
            "made-positive",
            "Your U is never negative. Keep its sign, or tables that should be ranked will tie or "
            "change places.",
            lambda table: ex.Satisfies(
                lambda u: np.isclose(u, [abs(_usp(table)), max(_usp(table), 0)]).any(), "positive"
            ),
            weight=0.6,
        ),
    ],
    hints=[
        "Find the two sums separately. In the first example, both are 16.",
        "Python reads a / n * (n - 3) as (a / n) * (n - 3). Bracket each whole denominator.",
    ],
)


# 8. Shuffling a table


def exact_usp(table: Any) -> Any:
    return npc.usp_test(table, method="exact")


def _shuffles(name: str, draw: Draw, size: int, cases: int = 4) -> ex.Family:
    """Tables with p-values both small and large, but never so large that 1 would pass."""

    def call(rng: Generator) -> ex.Call:
        low, high = (0.02, 0.2) if rng.random() < 0.5 else (0.3, 0.8)
        table = such_that(draw, lambda table: low < exact_usp(table).pvalue < high)(rng)
        return ex.Call(table, size, rng)

    return ex.Family(name, call, cases=cases)


def _hopeless(rng: Generator) -> ex.Call:
    return ex.Call(_associated(rng, 2, 20, 26), int(rng.choice([19, 39, 49, 99, 199])), rng)


def _evenly_spread(rng: Generator) -> ex.Call:
    """No shuffle has a smaller U. Many have the same terms, to be added in another order."""
    size, ones = [(3, 2), (5, 1), (6, 1), (7, 1)][rng.integers(4)]
    table = np.add.outer(rng.permutation(size), rng.permutation(size)) % size < ones
    return ex.Call(table.astype(int), 39, rng)


def _one_row(rng: Generator) -> ex.Call:
    """Every shuffle gives this table again, which labels drawn with replacement seldom do."""
    return ex.Call(np.outer(rng.permutation(2), rng.integers(2, 4, 3)), 19, rng)


def _rare_cell(rng: Generator) -> ex.Call:
    """One person alone in a row and a column, whom X² finds remarkable and U does not."""
    table = np.diag([1, 0, 0])
    table[1:, 1:] = rng.integers(2, 4, (2, 1))
    return ex.Call(table[rng.permutation(3)][:, rng.permutation(3)], 79, rng)


USP_PVALUE = ex.Question(
    "usp_pvalue",
    reference=lambda table, n_resamples, rng: plausible(exact_usp(table).pvalue, n_resamples),
    seconds=15,
    families=[
        _shuffles(
            "plain", lambda rng: rng.choice([0, 1, 2, 5], (2, 3)) + np.eye(2, 3, dtype=int) * 2, 299
        ),
        _shuffles("ties", lambda rng: _associated(rng, 2, 2, 4), 399),
        _shuffles(
            "empty lines", lambda rng: with_an_empty_line(rng, _associated(rng, 2, 2, 6)), 299, 3
        ),
        ex.Family("one row", _one_row, cases=2),
        ex.Family("a rare cell", _rare_cell, cases=2),
        ex.Family("extremes", _hopeless, cases=5),
        ex.Family("rounding error", _evenly_spread, cases=16),
    ],
    misconceptions=[
        *simulation_mistakes(
            exact_usp,
            "You count only the shuffles with a U above the observed one. A shuffle that ties with "
            "it is just as extreme, so it counts.",
            is_exact=lambda table: np.count_nonzero(table.sum(axis=1)) == 1,
        ),
        ex.Misconception(
            "association-kept",
            "Your p-values are large even when the association is overwhelming, so your shuffle "
            "does not break it. Shuffle one list of labels only: not whole people, rows or cells.",
            lambda table, size, rng: ex.Satisfies(lambda p: p > 0.1, "never small"),
            weight=0.3,
        ),
    ],
    hints=[
        "np.repeat([0, 1, 2], totals) makes a list of labels with those totals. As one list is "
        "about to be shuffled, the original pairing does not matter.",
        "Every table that you make should have the same row and column totals as the real one.",
    ],
)
