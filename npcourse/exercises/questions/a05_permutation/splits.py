"""Questions 2 and 5: listing every split, and counting them without a list."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse.exercises as ex

from .._laws import first_group_sums
from .._samples import Pair, decimals, distinct, equal_groups, signed, tied, unequal_groups
from .statistics import ALWAYS_MEANS, exact_result, mean_difference, other_statistic


def _counts(null: Any) -> Any:
    """How many splits give each of a null distribution's values."""
    return np.rint(null.probabilities * null.arrangements).astype(int)


# 2. Every split


def _all_values(x: Any, y: Any, statistic: Any) -> Any:
    null = exact_result(x, y, statistic).null
    return np.repeat(null.values, _counts(null))


def _dropping_ties(x: Any, y: Any, statistic: Any) -> ex.Satisfies:
    empty = 999  # stands for the NaN of a group with nothing left in it

    def on_the_rest(first: Any, second: Any) -> Any:
        rest = second[~np.isin(second, first)]
        return statistic(first, rest) if len(rest) else empty

    mistaken = ex.AnyOrder(_all_values(x, y, on_the_rest))
    return ex.Satisfies(
        lambda values: mistaken.accepts(np.nan_to_num(values, nan=empty)), "no ties"
    )


def _as_many_as(count: int) -> ex.Satisfies:
    return ex.Satisfies(lambda values: len(values) == count, f"{count} values")


def _splits(name: str, draw: Callable[[Generator], Pair]) -> ex.Family:
    return ex.Family(name, lambda rng: ex.Call(*draw(rng), mean_difference), cases=6)


SPLIT_STATISTICS = ex.Question(
    "split_statistics",
    reference=lambda x, y, statistic: ex.AnyOrder(_all_values(x, y, statistic)),
    families=[
        _splits("plain", lambda rng: equal_groups(rng, distinct, 2, 3)),
        _splits("unequal sizes", lambda rng: unequal_groups(rng, distinct, 1, 4)),
        _splits("ties", lambda rng: unequal_groups(rng, tied, 2, 4)),
        _splits("decimals", lambda rng: unequal_groups(rng, decimals, 2, 4)),
        ex.Family(
            "other statistics",
            lambda rng: ex.Call(*unequal_groups(rng, distinct, 2, 4), other_statistic(rng)),
            cases=6,
        ),
    ],
    misconceptions=[
        ex.Misconception(
            "repeats-dropped",
            "Each value appears only once. If three splits give the same value it is three times "
            "as likely, so it must be listed three times.",
            lambda x, y, statistic: ex.Satisfies(
                lambda values: (
                    len(set(values)) == len(values)
                    and ex.AnyOrder(exact_result(x, y, statistic).null.values).accepts(
                        list({round(value, 9) for value in values})
                    )
                ),
                "each value once",
            ),
            weight=0.4,
        ),
        ex.Misconception(
            "orderings-not-splits",
            "You list all (n + m)! orderings, so each split appears n! m! times. The proportions "
            "are right, but the work is far greater: choose combinations, not permutations.",
            lambda x, y, statistic: _as_many_as(math.factorial(len(x) + len(y))),
            weight=0.5,
        ),
        ex.Misconception(
            "sizes-swapped",
            "These are the values when the first group has the size of y. It needs the size of x.",
            lambda x, y, statistic: ex.AnyOrder(_all_values(y, x, statistic)),
            weight=0.6,
        ),
        ex.Misconception(
            "one-split-missing",
            "One split is missing. The observed split is as likely as any other, so include it.",
            lambda x, y, statistic: _as_many_as(math.comb(len(x) + len(y), len(x)) - 1),
            weight=0.6,
        ),
        ex.Misconception(
            "statistic-ignored",
            ALWAYS_MEANS,
            lambda x, y, statistic: ex.AnyOrder(_all_values(x, y, "mean")),
            weight=0.4,
        ),
        ex.Misconception(
            "rest-by-value",
            "These are the values you get by removing from the second group everything that "
            "equals a value in the first, so tied observations vanish. Work with positions.",
            _dropping_ties,
        ),
    ],
    hints=[
        "Choose positions in the pooled array, not values. Asking which values are left over "
        "goes wrong as soon as two of them are equal.",
        "itertools.combinations(range(N), n) gives every choice of n positions. A Boolean mask "
        "and its negation then pick out the two groups.",
    ],
)


# 5. Counting without listing


def _sums(scores: Any, n: int) -> dict[int, int]:
    null, sums = first_group_sums(scores, n)
    return dict(zip(np.rint(sums).astype(int).tolist(), _counts(null).tolist(), strict=True))


def _choose(scores: np.ndarray, rng: Generator) -> ex.Call:
    return ex.Call(scores, int(rng.integers(2, len(scores))))


def _adding_up_to(total: int) -> ex.Satisfies:
    return ex.Satisfies(lambda counts: sum(counts.values()) == total, f"{total} choices")


SUM_COUNTS = ex.Question(
    "sum_counts",
    reference=lambda scores, n: ex.Pmf(_sums(scores, n)),
    families=[
        ex.Family("plain", lambda rng: _choose(distinct(rng, int(rng.integers(3, 8))), rng)),
        ex.Family("ties", lambda rng: _choose(tied(rng, int(rng.integers(4, 9))), rng)),
        ex.Family(
            "zeros and negatives", lambda rng: _choose(signed(rng, int(rng.integers(4, 8))), rng)
        ),
        # Big enough that listing 24 of them is hopeless, yet one list still fits in memory.
        ex.Family(
            "too many to list", lambda rng: ex.Call(rng.integers(1, 7, 24), 12), weight=4, cases=24
        ),
    ],
    misconceptions=[
        ex.Misconception(
            "score-reused",
            "These counts let one score be chosen more than once. That happens when a choice "
            "that has just gained the newest score is extended by it again.",
            lambda scores, n: _adding_up_to(math.comb(len(scores) + n - 1, n)),
            weight=0.4,
        ),
        ex.Misconception(
            "any-size",
            "These counts cover choices of every size. Keep track of how many scores each choice "
            "holds, and return those that hold n.",
            lambda scores, n: _adding_up_to(2 ** len(scores)),
        ),
        ex.Misconception(
            "probabilities",
            "These are the probabilities of the sums. The question asks for the counts.",
            lambda scores, n: ex.Pmf(
                {key: ways / math.comb(len(scores), n) for key, ways in _sums(scores, n).items()}
            ),
            weight=0.6,
        ),
        ex.Misconception(
            "counts-overwritten",
            "The sums are right, but every count is 1. When two routes reach one sum, add their "
            "counts.",
            lambda scores, n: ex.Pmf(dict.fromkeys(_sums(scores, n), 1)),
            weight=0.4,
        ),
    ],
    hints=[
        "Keep one dict for each size k from 0 to n. Before any score is seen there is one "
        "choice: the empty one, with sum 0.",
        "For each new score, update the sizes from n down to 1, or build new dicts from the old. "
        "Going upwards would let a choice take the same score twice.",
    ],
)
