"""Questions 3 and 4: the Kolmogorov-Smirnov distances and test."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex
from npcourse.exercises.criteria import OneOf

from .._samples import alternative
from .._tails import other_tail
from .._whole_test import pair
from .models import (
    Modelled,
    hundredths,
    model_family,
    normal_cdf,
    off_to_one_side,
    other_law,
    rounded,
    uniform,
    uniform_cdf,
)

# 3. The largest gaps


def gaps(x: Any, cdf: Any) -> tuple[float, float]:
    result = npc.ks_test(x, cdf, method="asymptotic", rounded_to=0)
    return result.d_plus, result.d_minus


def _gaps_in_order(chances: Any) -> tuple[Any, Any]:
    above = np.linspace(0, 1, len(chances) + 1)[1:] - chances
    return above.max(), 1 / len(chances) - above.min()


def _quick_gaps(x: Any, cdf: Any) -> tuple[Any, Any]:
    try:
        return _gaps_in_order(cdf(np.sort(x)))
    except (TypeError, ValueError):  # a student's own CDF may take only one number at a time
        return _gaps_in_order([cdf(value) for value in np.sort(x)])


def under_the_tops(x: Any, cdf: Any) -> float:
    """The furthest that the top of a jump is below the CDF, which may be a negative distance."""
    return float(max(cdf(x) - npc.edf(x)(x)))


def or_zero(*values: float) -> OneOf:
    return OneOf(*values, *np.maximum(values, 0))


KS_DISTANCES = ex.Question(
    "ks_distances",
    reference=lambda x, cdf: gaps(x, cdf),
    # A simulation calls this thousands of times, so it skips the checks of a whole test.
    stand_in=_quick_gaps,
    families=[
        model_family("uniform", uniform),
        model_family("other laws", other_law),
        model_family("ties", rounded),
        model_family("extremes", off_to_one_side),
    ],
    misconceptions=[
        ex.Misconception(
            "tops-only",
            "Your D⁻ compares the CDF with the top of each jump. The EDF is furthest below just "
            "before it jumps, when it is still at the foot.",
            lambda x, cdf: (
                gaps(x, cdf)[0],
                or_zero(under_the_tops(x, cdf), gaps(x, cdf)[1] - 1 / len(x)),
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "jumps-of-one",
            "You find the foot of each jump by taking 1/n from its top. Where k values tie, the "
            "jump is k/n.",
            lambda x, cdf: (gaps(x, cdf)[0], under_the_tops(x, cdf) + 1 / len(x)),
        ),
        ex.Misconception(
            "not-sorted",
            "You pair the heights i/n with the data in the order given. The EDF reaches i/n at "
            "the i-th smallest value, so sort first.",
            lambda x, cdf: _gaps_in_order(cdf(x)),
            weight=0.5,
        ),
        ex.Misconception(
            "pair-reversed",
            "D⁺ and D⁻ are exchanged. D⁺ comes first, and is for the EDF above the CDF.",
            lambda x, cdf: gaps(x, cdf)[::-1],
            weight=0.75,
        ),
        ex.Misconception(
            "cdf-ignored",
            "These are the gaps from F(t) = t. Apply the cdf that you are given.",
            lambda x, cdf: _gaps_in_order(np.sort(x)),
            weight=0.4,
        ),
    ],
    hints=[
        "Sort x and apply cdf. At the i-th smallest value the EDF steps from (i − 1)/n to i/n.",
        "D⁺ needs only the tops of the steps and D⁻ only their feet. Take no absolute values.",
    ],
)


# 4. The Kolmogorov-Smirnov test


def ks_test(x: Any, cdf: Any, alternative: str, method: str = "asymptotic") -> tuple[float, float]:
    return pair(npc.ks_test(x, cdf, alternative=alternative, method=method, rounded_to=0))


def _good_fit(rng: Generator) -> Modelled:
    """Values so evenly spread that the series needs many terms."""
    n = int(rng.integers(6, 13))
    return rng.permutation(np.round((np.arange(n) + rng.uniform(0, 1, n)) / n, 3)), uniform_cdf


def _poor_fit(rng: Generator) -> Modelled:
    x = hundredths(rng, int(rng.integers(6, 11))) * 2
    return np.round(x * rng.choice([-1, 1]), 2), normal_cdf


def _tests(name: str, draw: Callable[[Generator], Modelled], sides: int) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        # `sided` draws the side last, which would give a regraded class other inputs.
        side = "two-sided" if sides == 2 else alternative(rng, two_sided=False)
        return ex.Call(*draw(rng), side)

    return ex.Family(name, call, cases=8)


def _first_term(x: Any, cdf: Any, side: str, times: int) -> Any:
    d, pvalue = ks_test(x, cdf, side)
    if side != "two-sided":
        return d, pvalue
    term = times * min(ks_test(x, cdf, one)[1] for one in ("less", "greater"))
    return d, OneOf(term, min(term, 1))


def _from_the_exact_law(x: Any, cdf: Any, side: str) -> Any:
    """The one-sided formula is so short that an answer may use it even so."""
    d, exact = ks_test(x, cdf, side, "exact")
    return d, exact if side == "two-sided" else OneOf(exact, ks_test(x, cdf, side)[1])


KOLMOGOROV_TEST = ex.Question(
    "kolmogorov_test",
    reference=lambda x, cdf, alternative: ks_test(x, cdf, alternative),
    families=[
        _tests("one side", uniform, 1),
        _tests("one side, other laws", other_law, 1),
        _tests("two sides", other_law, 2),
        _tests("good fits", _good_fit, 2),
        _tests("poor fits", _poor_fit, 2),
    ],
    misconceptions=[
        ex.Misconception(
            "sides-swapped",
            '"greater" and "less" are exchanged. They describe the CDF, not the values: an EDF '
            "that is too high comes from values that are too small.",
            other_tail(ks_test),
            weight=0.5,
        ),
        ex.Misconception(
            "first-term-only",
            "Your two-sided p-value is twice the one-sided one. That counts twice the samples "
            "that stray both ways, which the later terms of the series put right.",
            lambda x, cdf, side: _first_term(x, cdf, side, 2),
        ),
        ex.Misconception(
            "one-sided-formula",
            "Your two-sided p-value uses the one-sided formula. A gap in either direction would "
            "have counted, so it needs the series.",
            lambda x, cdf, side: _first_term(x, cdf, side, 1),
            weight=0.5,
        ),
        ex.Misconception(
            "exact-law",
            "These p-values come from the exact law for this n, as in stats.kstwo. They are good "
            "p-values, but the question asks for the large-sample formulas.",
            _from_the_exact_law,
            weight=0.4,
        ),
        ex.Misconception(
            "always-two-sided",
            "These results are all two-sided. A one-sided test looks at one of the gaps only.",
            lambda x, cdf, side: ks_test(x, cdf, "two-sided"),
            weight=0.4,
        ),
    ],
    hints=[
        "Choose d from your ks_distances first, and then the formula.",
        "The sum starts at k = 1 with a plus sign. Its result should never exceed 1.",
    ],
)
