"""What the questions that ask for a simulated p-value, (b + 1) / (B + 1), have in common."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from npcourse.exercises import Binomial, Misconception, Satisfies

from ._messages import PERCENTAGE

Formula = Callable[[int, int], float]
Tail = Callable[..., float]
Rule = Callable[[Any], bool]

_WHY = (
    "Under the null hypothesis the real data are one more draw, so they add one to both the count "
    "and the total."
)
_WITHOUT_BRACKETS: list[Formula] = [
    lambda b, size: b + 1 / size + 1,
    lambda b, size: (b + 1) / size + 1,
    lambda b, size: b + 1 / (size + 1),
]


def added_one(b: int, size: int) -> float:
    return (b + 1) / (size + 1)


def plausible(tail: float, size: int, formula: Formula = added_one) -> Binomial:
    """What a simulation may give: b is binomial, with the exact tail as its probability."""
    return Binomial(size, tail, lambda b: formula(b, size))


def simulating(tail: Callable[..., float], formula: Formula = added_one) -> Callable[..., Binomial]:
    """The same for a call that ends in ``n_resamples`` and ``rng``. ``tail`` takes the rest."""
    return lambda *call: plausible(tail(*call[:-2]), call[-2], formula)


def simulation_mistakes(
    test: Callable[..., Any], ties_message: str, is_exact: Rule | None = None
) -> list[Misconception]:
    """The usual mistakes in simulating an upper tail, of which ``test`` gives the exact result."""

    def beyond(*data: Any) -> float:
        result = test(*data)
        return float(result.null.sf(result.statistic))

    return [
        *counting_mistakes(partial(simulating, lambda *data: test(*data).pvalue)),
        Misconception("ties-left-out", ties_message, simulating(beyond), weight=0.5),
        no_tolerance(lambda *data: test(*data).pvalue, beyond, is_exact),
    ]


def holds_integers(values: Any) -> bool:
    return bool(values.dtype.kind == "i")


def no_tolerance(tail: Tail, beyond: Tail, is_exact: Rule | None = None) -> Misconception:
    """Some of the ties are lost. Which ones depends on how the student does the arithmetic.

    To expose it on any seed, give the question inputs that nothing can be less extreme than, and
    that many draws tie with on paper only. The right p-value is then exactly 1. ``is_exact``
    tells from the first argument that no arithmetic could lose a tie.
    """

    def gives(*call: Any) -> Binomial | Satisfies:
        if is_exact and is_exact(call[0]):
            return simulating(tail)(*call)
        right, least = simulating(tail)(*call), simulating(beyond)(*call).allowed.min()
        return Satisfies(lambda p: right.accepts(p) or least <= p < right.value, "too small")

    return Misconception(
        "no-tolerance",
        "These p-values leave out some of the draws that tie with the observed value. Rounding "
        "error can put a tie on either side of it, so count all that come within 1e-9.",
        gives,
        weight=0.75,
    )


def _is_whole(number: float) -> bool:
    return abs(math.remainder(number, 1)) < 1e-6


def counting_mistakes(simulated: Callable[[Formula], Callable[..., Any]]) -> list[Misconception]:
    """The ways to turn a right count into a wrong p-value.

    ``simulated(formula)`` is the question's reference with another formula in place of
    `added_one`. Its last two parameters are ``n_resamples`` and ``rng``.
    """
    return [
        Misconception(
            "no-added-one",
            f"These p-values are b / B, which can be 0. {_WHY}",
            simulated(lambda b, size: b / size),
            weight=0.6,
        ),
        Misconception(
            "one-added-above",
            f"These p-values are (b + 1) / B. {_WHY}",
            simulated(lambda b, size: (b + 1) / size),
            weight=0.6,
        ),
        Misconception(
            "one-added-below",
            f"These p-values are b / (B + 1), which can be 0. {_WHY}",
            simulated(lambda b, size: b / (size + 1)),
            weight=0.6,
        ),
        *(
            Misconception(
                "brackets-missing",
                "Python divides before it adds, so (b + 1) / (B + 1) needs both pairs of brackets.",
                simulated(formula),
                weight=0.6,
            )
            for formula in _WITHOUT_BRACKETS
        ),
        Misconception(
            "count-returned",
            "This is the count b. The p-value is (b + 1) / (B + 1).",
            simulated(lambda b, size: b),
            weight=0.5,
        ),
        Misconception(
            "percentage",
            PERCENTAGE,
            simulated(lambda b, size: 100 * added_one(b, size)),
            weight=0.7,
        ),
        Misconception(
            "one-draw-short",
            "Where every draw should count, you count one too few. Make exactly n_resamples draws.",
            simulated(lambda b, size: added_one(min(b, size - 1), size)),
            weight=0.7,
        ),
        Misconception(
            "lower-tail",
            "You count the simulated statistics that are smaller than the observed one. It is "
            "large values that count against the null hypothesis.",
            simulated(lambda b, size: added_one(size - b, size)),
            weight=0.5,
        ),
        Misconception(
            "wrong-denominator",
            "These p-values are not whole numbers divided by B + 1. Simulate exactly n_resamples "
            "times, and add the real data once.",
            lambda *call: Satisfies(
                lambda p: p == 1 or not any(_is_whole(p * (call[-2] + k)) for k in (0, 1)),
                "no multiple",
            ),
        ),
    ]
