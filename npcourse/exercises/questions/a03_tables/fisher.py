"""Questions 5 and 6: the tables with given totals, and Fisher's exact test."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex
from npcourse.exercises.criteria import OneOf

from .._laws import Law, equally_likely, law_of, times
from .._messages import CHOICES_COUNTED
from .._samples import alternative
from .._tails import two_sided_as
from .tables import small, such_that, table_family, two_by_two, with_a_zero

# 5. Every table with the same totals


def _law(table: Any) -> Law:
    return law_of(npc.fisher_test(table, method="exact").null)


def _binomial_law(table: Any) -> ex.Pmf:
    from scipy import stats

    law = stats.binom(table[0].sum(), table[:, 0].sum() / table.sum())
    return ex.Pmf(dict(enumerate(law.pmf(np.arange(table[0].sum() + 1)))))


TOP_LEFT_LAW = ex.Question(
    "top_left_law",
    reference=lambda table: ex.Pmf(_law(table)),
    families=[
        table_family("plain", such_that(small, lambda table: table[0, 0] <= table[1, 1])),
        table_family(
            "zero is impossible", such_that(small, lambda table: table[0, 0] > table[1, 1])
        ),
        table_family("empty cells", lambda rng: with_a_zero(rng, small(rng))),
        table_family("large counts", lambda rng: two_by_two(rng, 8) + 17),
    ],
    misconceptions=[
        ex.Misconception(
            "binomial",
            "This is a binomial law, which lets one person be chosen twice. With both sets of "
            "totals fixed, the first row is drawn without replacement.",
            _binomial_law,
        ),
        ex.Misconception(
            "last-value-missing",
            "The largest possible count is missing, so the probabilities add up to less than 1. "
            "Remember that range stops one short of its end.",
            lambda table: ex.Pmf(dict(list(_law(table).items())[:-1])),
            weight=0.6,
        ),
        ex.Misconception(
            "tables-equally-likely",
            "You give every table the same chance. It is the choices of people that are equally "
            "likely, and far more of them give a balanced table than an extreme one.",
            lambda table: equally_likely(_law(table)),
        ),
        ex.Misconception(
            "counts",
            CHOICES_COUNTED,
            lambda table: times(_law(table), math.comb(table.sum(), table[0].sum())),
            weight=0.6,
        ),
    ],
    hints=[
        "Write the other three cells in terms of a and the totals. None may be negative, which "
        "gives the smallest and the largest a.",
        "Your probabilities should add up to 1, and their mean should be the expected count.",
    ],
)


# 6. Fisher's exact test


def fisher_pvalue(table: Any, alternative: str = "two-sided") -> float:
    return npc.fisher_test(table, alternative=alternative, method="exact").pvalue


def doubled_tail(table: Any) -> float:
    return min(1, 2 * fisher_pvalue(table, "less"), 2 * fisher_pvalue(table, "greater"))


def _as_likely(table: Any) -> float:
    """The total chance of the tables that are just as likely as this one, itself included."""
    law = _law(table)
    chances = np.array(list(law.values()))
    return float(chances[np.isclose(chances, law[table[0, 0]], 1e-9, 0)].sum())


def _seen(table: Any) -> Any:
    return npc.fisher_test(table).probability


def _less_likely(table: Any) -> OneOf:
    """Rounding error decides whether a strict comparison lets in an equally likely table."""
    return OneOf(*(fisher_pvalue(table) - lost for lost in (_as_likely(table), _seen(table))))


def _equal_rows(rng: Generator) -> np.ndarray:
    """Rows of equal size make the law symmetric, so the opposite table is exactly as likely."""
    size = rng.integers(5, 13)
    first = rng.choice(np.arange(1, size), 2, replace=False)
    return np.column_stack([first, size - first])


def _strong(rng: Generator) -> ex.Call:
    table = np.diag(rng.integers(3, 9, 2)) + np.array([[0, rng.integers(2)], [0, 0]])
    return ex.Call(table[:: rng.choice([1, -1])].copy(), alternative(rng))


_lopsided = such_that(
    lambda rng: two_by_two(rng, 9),
    lambda table: abs(doubled_tail(table) / fisher_pvalue(table) - 1) > 0.01,
)

FISHER_PVALUE = ex.Question(
    "fisher_pvalue",
    reference=lambda table, alternative: ex.Close(fisher_pvalue(table, alternative), atol=0),
    families=[
        ex.Family("one tail", lambda rng: ex.Call(small(rng), alternative(rng, two_sided=False))),
        ex.Family("lopsided laws", lambda rng: ex.Call(_lopsided(rng), "two-sided"), cases=6),
        ex.Family(
            "equally likely tables", lambda rng: ex.Call(_equal_rows(rng), "two-sided"), cases=16
        ),
        ex.Family("extremes", _strong),
    ],
    misconceptions=[
        ex.Misconception(
            "tail-doubled",
            "Your two-sided p-value doubles the smaller tail. Fisher's test adds up the tables "
            "that are no likelier than the one seen, which differs when the law is lopsided.",
            two_sided_as(fisher_pvalue, doubled_tail),
            weight=0.5,
        ),
        ex.Misconception(
            "one-table-only",
            "This is the chance of the observed table alone. Add those of the more extreme ones.",
            lambda table, side: _seen(table),
            weight=0.3,
        ),
        ex.Misconception(
            "tails-swapped",
            'These are the opposite tails. "less" is for top-left counts at or below the one seen.',
            lambda table, side: fisher_pvalue(table[::-1], side),
            weight=0.5,
        ),
        ex.Misconception(
            "observed-left-out",
            "These p-values leave out the observed table. It is as extreme as itself, and counts.",
            lambda table, side: (
                fisher_pvalue(table, side)
                - (_as_likely(table) if side == "two-sided" else _seen(table))
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "less-likely-only",
            "Your two-sided p-value leaves out the observed table. Count all that are no likelier "
            "than it, and not only those that are less likely.",
            two_sided_as(fisher_pvalue, _less_likely),
            weight=0.6,
        ),
        ex.Misconception(
            "no-tolerance",
            "You sometimes miss a table that is exactly as likely as the observed one. Rounding "
            "error has made it look likelier, so allow the factor of 1 + 1e-7.",
            two_sided_as(
                fisher_pvalue,
                lambda table: ex.Satisfies(
                    lambda p: np.isclose(
                        fisher_pvalue(table) - p, [0, _as_likely(table) - _seen(table)]
                    ).any(),
                    "with or without the equally likely table",
                ),
            ),
        ),
    ],
    hints=[
        "All three p-values add up part of your top_left_law. The one-sided ones choose by key, "
        "and the two-sided one by probability.",
    ],
)
