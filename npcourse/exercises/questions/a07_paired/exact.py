"""Questions 4 and 5: the law over all patterns of signs, and the exact test."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import one_input, sided
from .._laws import Law, equally_likely, law_of, times
from .._samples import distinct, tied, until
from .._whole_test import RANKING, pair, tail_mistakes
from .pairs import as_stored, exact_result, middling, one_way, plain, tenths, ties, zeros
from .signed_ranks import FLOAT_TIES, ZEROS_RANKED

# 4. Every pattern of signs


def _law(scores: Any, relabel: Callable[[Any], Any] = lambda t: t) -> Law:
    """The library's law of the mean, relabelled by the sum of the positive scores."""
    null: Any = npc.sign_flip_test(scores, method="exact").null
    return law_of(null, relabel(np.rint(len(scores) * null.values + np.sum(scores)) / 2))


def _midranks(rng: Generator) -> ex.Call:
    return ex.Call(
        until(lambda: npc.rank(tied(rng, int(rng.integers(3, 7)))), lambda r: any(r % 1))
    )


FLIP_LAW = ex.Question(
    "flip_law",
    reference=lambda scores: ex.Pmf(_law(scores)),
    families=[
        one_input("plain", lambda rng: distinct(rng, int(rng.integers(1, 5))), weight=2),
        one_input("ties", lambda rng: tied(rng, int(rng.integers(3, 7)))),
        ex.Family("midranks", _midranks, weight=2),
        # Listing these is far too slow over all the cases, yet one list still fits in memory.
        one_input("too many to list", lambda rng: rng.integers(1, 6, 20), weight=2, cases=24),
    ],
    misconceptions=[
        ex.Misconception(
            "counts",
            "These are numbers of sign patterns. Divide by 2ⁿ, the number of patterns in all.",
            lambda scores: times(_law(scores), 2 ** len(scores)),
            weight=0.6,
        ),
        ex.Misconception(
            "signed-sum",
            "This is the law of the sum of all the signed scores. Add the positive ones only: a "
            "score with a minus sign adds nothing.",
            lambda scores: ex.Pmf(_law(scores, lambda t: 2 * t - scores.sum())),
            weight=0.5,
        ),
        ex.Misconception(
            "scores-ignored",
            "This is the law for the scores 1 to n, as in a printed table. Use those given.",
            lambda scores: ex.Pmf(_law(np.arange(1, len(scores) + 1))),
            weight=0.4,
        ),
        ex.Misconception(
            "halves-lost",
            "This is the law when midranks such as 2.5 are cut down to whole numbers. To use "
            "scores as array indices, double them first.",
            lambda scores: ex.Pmf(_law(np.floor(scores))),
        ),
        ex.Misconception(
            "no-empty-pattern",
            "The pattern with every sign negative is missing. It gives T = 0.",
            lambda scores: ex.Pmf({t: p for t, p in _law(scores).items() if t}),
            weight=0.6,
        ),
        ex.Misconception(
            "values-equally-likely",
            "You give every sum the same probability. It is the sign patterns that are equally "
            "likely, and several can give one sum.",
            lambda scores: equally_likely(_law(scores)),
        ),
    ],
    hints=[
        "With no scores, T is 0 with probability 1. Start from that dict.",
        "Build a new dict for each score. Every old sum sends half of its probability to itself, "
        "and half to itself plus the score. Add to what is already there.",
    ],
    allow=RANKING,
)


# 5. The signed-rank test


SIGNED_RANK_TEST = ex.Question(
    "signed_rank_test",
    reference=lambda x, y, alternative: pair(exact_result(x, y, alternative)),
    families=[
        sided("two sides", plain, "two-sided"),
        sided("ties", ties),
        sided("zeros", zeros),
        sided("decimals", tenths),
        sided("extremes", one_way),
        middling(exact_result),
    ],
    misconceptions=[
        *tail_mistakes(exact_result),
        ex.Misconception(
            "smaller-sum",
            "Your p-values are right, but your statistic is the smaller of W⁺ and W⁻, as in "
            "printed tables. Return W⁺.",
            lambda x, y, side: (
                min(exact_result(x, y).statistic, exact_result(y, x).statistic),
                exact_result(x, y, side).pvalue,
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "signed-sum",
            "Your p-values are right, but your statistic is W⁺ − W⁻. Return W⁺.",
            lambda x, y, side: (exact_result(x, y).signed_sum, exact_result(x, y, side).pvalue),
            weight=0.5,
        ),
        ex.Misconception(
            "ties-ignored",
            "These p-values come from the law for the ranks 1 to n. Flip the signs of the "
            "midranks that these data really have.",
            lambda *call: pair(exact_result(*call, tie_correction=False)),
            weight=0.5,
        ),
        ex.Misconception(
            "zeros-ranked", ZEROS_RANKED, lambda *call: pair(exact_result(*call, zeros="pratt"))
        ),
        ex.Misconception(
            "no-rounding",
            FLOAT_TIES,
            lambda x, y, side: pair(exact_result(as_stored(x, y), None, side)),
        ),
    ],
    hints=["Call signed_ranks. The sizes of the ranks are the scores for flip_law."],
    allow=RANKING,
)
