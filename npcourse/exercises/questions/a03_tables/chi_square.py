"""Questions 3 and 4: the chi-square test of independence, and Yates' correction."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._chi_square import Triple, pearson_statistic, referred, triple
from .._families import one_input
from .counting import expected_counts
from .tables import oblong, square, such_that, table_family, two_by_two, with_a_zero

# 3. The chi-square test


def independence_test(table: Any, continuity: bool = False) -> Triple:
    return triple(npc.contingency_test(table, method="asymptotic", continuity=continuity))


INDEPENDENCE_TEST = ex.Question(
    "independence_test",
    reference=lambda table: independence_test(table),
    families=[
        table_family("two by two", two_by_two),
        table_family("square", square),
        table_family("not square", oblong),
        table_family("empty cells", lambda rng: with_a_zero(rng, oblong(rng))),
    ],
    misconceptions=[
        ex.Misconception(
            "cells-minus-one",
            "Your degrees of freedom are RC − 1, as if the cell probabilities were known. You "
            "estimated R − 1 for the rows and C − 1 for the columns, and each costs one.",
            lambda table: referred(independence_test(table)[0], table.size - 1),
            weight=0.6,
        ),
        ex.Misconception(
            "df-added",
            "You add R − 1 and C − 1, which counts the fitted parameters. The free cells form a "
            "block of R − 1 rows by C − 1 columns.",
            lambda table: referred(independence_test(table)[0], sum(table.shape) - 2),
            weight=0.6,
        ),
        ex.Misconception(
            "lower-tail",
            "These are lower tails. Association makes X² large, so the p-value is the upper tail.",
            lambda table: (*independence_test(table)[:2], 1 - independence_test(table)[2]),
            weight=0.5,
        ),
        ex.Misconception(
            "yates-applied",
            "Your 2 × 2 results have Yates' correction, as SciPy's and R's do by default. This "
            "question asks for none.",
            lambda table: independence_test(table, continuity=True),
            weight=0.5,
        ),
        ex.Misconception(
            "divided-by-observed",
            "You divide by the observed counts. The yardstick is how much a cell would vary under "
            "independence, so divide by the expected ones.",
            lambda table: (
                referred(
                    pearson_statistic(expected_counts(table), table), independence_test(table)[1]
                )
                if table.all()
                else (math.inf, independence_test(table)[1], 0)
            ),
            weight=0.3,
        ),
    ],
    hints=[
        "np.sum adds up every cell of a two-dimensional array. Python's sum adds only its rows.",
        "Given the totals, the last row and the last column follow from the other cells.",
    ],
)


# 4. Yates' correction


def _miss(table: Any) -> float:
    """All four cells of a 2 × 2 table are this far from their expected counts."""
    return float(abs(table - expected_counts(table)).max())


def _missing_by(table: Any, misses: Any) -> Any:
    return pearson_statistic(expected_counts(table) + misses, expected_counts(table))


def _close_call(rng: Generator) -> np.ndarray:
    """A miss of under a half, or sometimes of more, so that 0 is not always right."""
    low, high = (0.05, 0.45) if rng.random() < 0.6 else (0.55, 2)
    return such_that(lambda rng: two_by_two(rng, 6), lambda t: low < _miss(t) < high)(rng)


YATES_STATISTIC = ex.Question(
    "yates_statistic",
    reference=lambda table: independence_test(table, continuity=True)[0],
    families=[
        table_family("plain", such_that(two_by_two, lambda table: _miss(table) > 0.6)),
        table_family(
            "empty cells",
            such_that(lambda rng: with_a_zero(rng, two_by_two(rng)), lambda t: _miss(t) > 0.6),
        ),
        one_input("close to independence", _close_call, weight=2, cases=16),
    ],
    misconceptions=[
        ex.Misconception(
            "corrected-past-zero",
            "When a miss is under a half, you push it past zero and squaring makes it positive "
            "again. Stop at zero.",
            lambda table: _missing_by(table, _miss(table) - 0.5),
        ),
        ex.Misconception(
            "no-absolute-value",
            "You take a half from O − E itself, which moves the low cells further from their "
            "expected counts. Take it from |O − E|.",
            lambda table: _missing_by(table, table - expected_counts(table) - 0.5),
            weight=0.5,
        ),
        ex.Misconception(
            "not-corrected",
            "This is X² without the correction.",
            lambda table: independence_test(table)[0],
            weight=0.3,
        ),
        ex.Misconception(
            "half-in-short-cut",
            "You take 1/2 from |ad − bc|. That is n times |O − E|, so take n/2 from it.",
            lambda table: _missing_by(table, max(_miss(table) - 0.5 / table.sum(), 0)),
            weight=0.6,
        ),
        ex.Misconception(
            "half-added",
            "You make each miss larger by a half. The correction makes it smaller.",
            lambda table: _missing_by(table, _miss(table) + 0.5),
            weight=0.5,
        ),
    ],
    hints=["np.maximum(a, 0) works cell by cell. np.max and Python's max do something else."],
)
