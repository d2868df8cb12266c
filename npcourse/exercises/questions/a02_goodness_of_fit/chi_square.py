"""Questions 1 to 3: Pearson's statistic, G and the chi-square test."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import kl_div

import npcourse as npc
import npcourse.exercises as ex

from .._chi_square import Triple, pearson_statistic, referred, triple
from .._messages import BASE_TEN, EXPECTED_ROUNDED
from .counts import Cells, equal_chances, two_cells, unequal_chances, with_an_empty_cell

FITTED_IGNORED = (
    "You have one degree of freedom too many for each fitted parameter. Fitting shrinks X², so "
    "this makes the p-value too large."
)


# 1 and 2. Two statistics


def _against_expected(name: str, draw: Callable[[Generator], Cells]) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        counts, chances = draw(rng)
        return ex.Call(counts, np.round(counts.sum() * chances, 2))

    return ex.Family(name, call)


STATISTIC_FAMILIES = [
    _against_expected("equal chances", equal_chances),
    _against_expected("unequal chances", unequal_chances),
    _against_expected("two cells", two_cells),
    _against_expected("empty cells", with_an_empty_cell),
]


def _with_a_single(rng: Generator) -> Cells:
    """A count of 1 beside the 0, so that a rule which leaves out too much shows."""
    counts, chances = with_an_empty_cell(rng)
    counts[np.flatnonzero(counts)[0]] = 1
    return counts, chances


def _g(observed: Any, expected: Any) -> Any:
    return 2 * kl_div(observed, expected).sum(axis=-1)


PEARSON_STATISTIC = ex.Question(
    "pearson_statistic",
    reference=lambda observed, expected: pearson_statistic(observed, expected),
    families=STATISTIC_FAMILIES,
    misconceptions=[
        ex.Misconception(
            "divided-by-observed",
            "You divide by the observed counts. The yardstick is how much a cell would vary if "
            "the model were true, so divide by the expected ones.",
            lambda o, e: pearson_statistic(e, o) if o.all() else math.inf,
            weight=0.3,
        ),
        ex.Misconception(
            "empty-cells-skipped",
            "You leave out the empty cells. Seeing nothing where much was expected is evidence "
            "against the model, and adds E to X².",
            lambda o, e: pearson_statistic(o[o > 0], e[o > 0]),
        ),
        ex.Misconception(
            "proportions",
            "These are the values for proportions, which are n times too small. The same "
            "proportions are stronger evidence in a larger sample, so use counts.",
            lambda o, e: pearson_statistic(o, e) / o.sum(),
            weight=0.5,
        ),
        ex.Misconception(
            "expected-rounded",
            EXPECTED_ROUNDED,
            lambda o, e: pearson_statistic(o, np.rint(e)),
            weight=0.6,
        ),
        ex.Misconception(
            "relative-errors",
            "You square (O − E)/E. A count's standard deviation grows like the square root of E, "
            "so the squared miss is divided by E only once.",
            lambda o, e: pearson_statistic(o / e, np.ones(len(o))),
            weight=0.3,
        ),
    ],
    hints=["Arithmetic on arrays works cell by cell. Print the terms before you add them up."],
)

LIKELIHOOD_RATIO = ex.Question(
    "likelihood_ratio",
    reference=lambda observed, expected: _g(observed, expected),
    families=[*STATISTIC_FAMILIES[:-1], _against_expected("empty cells", _with_a_single)],
    misconceptions=[
        ex.Misconception(
            "empty-cell-nan",
            "An empty cell turns your answer into NaN, as 0 times −∞. Its term is 0, so leave it "
            "out of the sum.",
            lambda o, e: _g(o, e) if o.all() else math.nan,
        ),
        ex.Misconception(
            "not-doubled",
            "These values are G/2. It is twice the log of the ratio that has a chi-square law.",
            lambda o, e: _g(o, e) / 2,
            weight=0.6,
        ),
        ex.Misconception(
            "base-ten",
            BASE_TEN,
            lambda o, e: _g(o, e) / math.log(10),
            weight=0.6,
        ),
        ex.Misconception(
            "ratio-inverted",
            "These values are −G. The observed count goes on top of the ratio.",
            lambda o, e: -_g(o, e),
            weight=0.6,
        ),
        ex.Misconception(
            "arguments-swapped",
            "These values have O and E exchanged. Each logarithm is weighted by the observed "
            "count, since the likelihood has one factor for each observation.",
            lambda o, e: _g(e, o) if o.all() else math.inf,
            weight=0.4,
        ),
    ],
    hints=[
        "A Boolean mask such as observed > 0 picks out the same cells from both arrays.",
        "Check a perfect fit: G must be 0 when the observed counts equal the expected ones.",
    ],
)


# 3. The chi-square test


def fit_test(observed: Any, probabilities: Any, fitted: int) -> Triple:
    return triple(npc.chi_square_test(observed, probabilities, fitted, method="asymptotic"))


def _every_digit(statistic: float, df: int, pvalue: float) -> tuple[float, int, ex.Close]:
    return statistic, df, ex.Close(pvalue, atol=0)


def _with_pvalue(rule: Callable[[float], Any]) -> Callable[..., Any]:
    def mistaken(*call: Any) -> Any:
        statistic, df, pvalue = fit_test(*call)
        return statistic, df, rule(pvalue)

    return mistaken


def _far_out(rng: Generator) -> ex.Call:
    """Counts that follow the probabilities in reverse, for a p-value of 1e-20 or less."""
    chances = np.array([0.1, 0.3, 0.6] if rng.random() < 0.5 else [0.1, 0.1, 0.2, 0.6])
    counts = rng.multinomial(int(rng.integers(60, 100)), chances[::-1])
    counts[0] = max(counts[0], counts[1:].sum())
    return ex.Call(counts, chances, 0)


FIT_TEST = ex.Question(
    "fit_test",
    reference=lambda observed, probabilities, fitted: _every_digit(
        *fit_test(observed, probabilities, fitted)
    ),
    families=[
        ex.Family("equal chances", lambda rng: ex.Call(*equal_chances(rng), 0)),
        ex.Family("unequal chances", lambda rng: ex.Call(*unequal_chances(rng), 0)),
        ex.Family("empty cells", lambda rng: ex.Call(*with_an_empty_cell(rng), 0)),
        ex.Family(
            "fitted parameters",
            lambda rng: ex.Call(*unequal_chances(rng, 4), int(rng.integers(1, 3))),
            weight=3,
        ),
        ex.Family("tiny p-values", _far_out),
    ],
    misconceptions=[
        ex.Misconception(
            "fitted-ignored", FITTED_IGNORED, lambda o, p, fitted: fit_test(o, p, 0), weight=0.4
        ),
        ex.Misconception(
            "total-not-counted",
            "You have one degree of freedom too many. The counts must add up to n, so the last "
            "is fixed by the others.",
            lambda o, p, fitted: referred(fit_test(o, p, 0)[0], len(o) - fitted),
            weight=0.6,
        ),
        ex.Misconception(
            "sample-size-df",
            "Your degrees of freedom come from the number of observations, as in a t-test. Here "
            "they come from the number of cells.",
            lambda o, p, fitted: ex.Satisfies(
                lambda found: found[1] == o.sum() - 1 - fitted, "n − 1"
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "lower-tail",
            "These are lower tails. A poor fit makes X² large, so the p-value is the upper tail.",
            _with_pvalue(lambda p: 1 - p),
            weight=0.5,
        ),
        ex.Misconception(
            "tail-doubled",
            "These p-values are doubled. Squaring has already sent misses in both directions into "
            "the upper tail.",
            _with_pvalue(
                lambda p: ex.Satisfies(
                    lambda found: np.isclose(found / 2, [p, min(p, 0.5), min(p, 1 - p)]).any(), "2p"
                )
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "one-minus-cdf",
            "Your tiny p-values have lost their digits, because 1 − cdf subtracts two numbers "
            "that are almost equal. stats.chi2.sf finds the upper tail directly.",
            _with_pvalue(lambda p: ex.Close(1 - (1 - p), atol=3e-16)),
        ),
        ex.Misconception(
            "probabilities-as-counts",
            "You compare the counts with the probabilities themselves. Multiply these by the "
            "number of observations to get expected counts.",
            lambda o, p, fitted: referred(pearson_statistic(o, p), len(o) - 1 - fitted),
            weight=0.4,
        ),
    ],
    hints=[
        "Turn the probabilities into expected counts, and call your pearson_statistic.",
        "stats.chi2.sf(x, df) is the chance that a chi-square variable exceeds x.",
    ],
)
