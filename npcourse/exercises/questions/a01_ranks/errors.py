"""Questions 5 and 6: the critical region, and the two errors that it can make."""

import math
from collections.abc import Callable
from typing import Any

from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._laws import Law
from .pvalues import at_least, law_pvalue, quantile, random_law, shuffled

# 5. The critical region


def _cut_off(law: Law, alpha: float) -> tuple[float, float]:
    c = min(t for t in [*law, math.inf] if at_least(law, t) <= alpha * (1 + 1e-12))
    return float(c), float(at_least(law, c))


def _between_tails(rng: Generator, law: Law) -> float:
    """A level at which the test can reject, safely away from every tail."""
    tails = at_least(law, sorted(law))
    place = rng.integers(max(1, len(law) - 3), len(law))
    return round(float(rng.uniform(tails[place] + 0.002, tails[place - 1] - 0.002)), 3)


def _plain_level(rng: Generator) -> tuple[Law, float]:
    law = random_law(rng)
    return law, _between_tails(rng, law)


def _any_order(rng: Generator) -> tuple[Law, float]:
    law, alpha = _plain_level(rng)
    return shuffled(rng, law), alpha


def _attained_level(rng: Generator) -> tuple[Law, float]:
    """Sixteenths add up exactly, so the tail equals alpha with or without a tolerance."""
    law = random_law(rng, 16)
    return law, float(at_least(law, rng.choice(list(law)[-2:])))


def _strict_level(rng: Generator) -> tuple[Law, float]:
    """A level just below the smallest tail, or sometimes just above it."""
    law = random_law(rng)
    return law, round(law[max(law)] + float(rng.choice([-0.005, -0.005, 0.005])), 3)


def _levels(call: Callable[[Generator, Law, float], ex.Call]) -> list[ex.Family]:
    def family(name: str, draw: Callable[[Generator], tuple[Law, float]]) -> ex.Family:
        return ex.Family(name, lambda rng: call(rng, *draw(rng)), cases=14)

    return [
        family("plain", _plain_level),
        family("keys in any order", _any_order),
        family("a tail equals alpha", _attained_level),
        family("strict levels", _strict_level),
    ]


def _one_step_down(law: Law, alpha: float) -> tuple[float, float]:
    """The largest value that is not in the critical region, and its tail."""
    value = quantile(law, 1 - _cut_off(law, alpha)[1] - 1e-9)
    return value, law_pvalue(law, value, "greater")


def _nearest(law: Law, alpha: float) -> ex.Satisfies:
    pairs = [_one_step_down(law, alpha), _cut_off(law, alpha)]
    pairs = [pair for pair in pairs if pair[0] in law]
    least = min(abs(size - alpha) for _, size in pairs)
    return ex.Satisfies(
        lambda found: found[0] in law and abs(abs(found[1] - alpha) - least) < 1e-9, "nearest"
    )


SIZE_IS_ALPHA = (
    "You give alpha as the chance of a false alarm. Alpha is only its upper limit: a discrete "
    "statistic usually attains less."
)
ALPHA_EXCLUDED = "You pass over a tail that equals alpha. It keeps the promise, so it qualifies."

CRITICAL_VALUE = ex.Question(
    "critical_value",
    reference=lambda law, alpha: _cut_off(law, alpha),
    families=_levels(lambda rng, law, alpha: ex.Call(law, alpha)),
    misconceptions=[
        ex.Misconception(
            "size-is-alpha",
            SIZE_IS_ALPHA,
            lambda law, alpha: ex.Satisfies(
                lambda found: found[0] == _cut_off(law, alpha)[0] and found[1] in (alpha, 0),
                "alpha",
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "alpha-excluded", ALPHA_EXCLUDED, lambda law, alpha: _cut_off(law, alpha - 1e-6)
        ),
        ex.Misconception(
            "one-value-too-low",
            "Your c is one value too low, as happens with the 1 − alpha quantile or with "
            "P(T > c). The test rejects at c too, so P(T ≥ c) must be within alpha.",
            lambda law, alpha: ex.Satisfies(
                lambda found: found[0] == _one_step_down(law, alpha)[0], "the value below"
            ),
            weight=0.5,
        ),
        ex.Misconception(
            "nearest-tail",
            "You choose the tail nearest to alpha, even when it is larger. The size must never "
            "exceed alpha.",
            _nearest,
            weight=0.4,
        ),
        ex.Misconception(
            "alpha-halved",
            "These cut-offs leave alpha/2 in the tail. This test is one-sided, so the upper tail "
            "has all of alpha.",
            lambda law, alpha: _cut_off(law, alpha / 2),
            weight=0.5,
        ),
    ],
    hints=[
        "P(T ≥ c) is the upper-tailed p-value of c, which you can already find.",
        "Try the keys in rising order, and stop at the first that qualifies. Decide what happens "
        "if none does.",
        "In the example the keys 3, 4, 5, 6 and 7 have upper tails 1, 0.9, 0.7, 0.3 and 0.05. The "
        "first that is at most 0.2 belongs to 7.",
    ],
)


# 6. Two ways to be wrong


def _errors(null_law: Law, alternative_law: Law, alpha: float) -> Any:
    c, size = _cut_off(null_law, alpha)
    return size, 1 if c == math.inf else 1 - law_pvalue(alternative_law, c, "greater")


def _with_an_alternative(rng: Generator, law: Law, alpha: float) -> ex.Call:
    """The same values, in a law that leans towards the large ones."""
    leaning = npc.rank(list(law))
    shares = 1 + rng.multinomial(100 - len(law), leaning / leaning.sum())
    other = dict(zip(law, (shares / 100).tolist(), strict=True))
    return ex.Call(law, other if list(law) == sorted(law) else shuffled(rng, other), alpha)


def _cut_off_kept(null_law: Law, alternative_law: Law, alpha: float) -> tuple[float, float]:
    size, missed = _errors(null_law, alternative_law, alpha)
    return size, missed + alternative_law.get(_cut_off(null_law, alpha)[0], 0)


ERROR_RATES = ex.Question(
    "error_rates",
    reference=lambda null_law, alternative_law, alpha: _errors(null_law, alternative_law, alpha),
    families=_levels(_with_an_alternative),
    misconceptions=[
        ex.Misconception(
            "power-returned",
            "Your second number is the power, the chance of rightly rejecting. A type II error is "
            "the opposite event.",
            lambda *call: (_errors(*call)[0], 1 - _errors(*call)[1]),
            weight=0.5,
        ),
        ex.Misconception(
            "size-is-alpha", SIZE_IS_ALPHA, lambda *call: (call[2], _errors(*call)[1]), weight=0.5
        ),
        ex.Misconception(
            "cut-off-not-rejected",
            "You count T = c as a type II error. The test rejects there, so only T < c is a miss.",
            _cut_off_kept,
            weight=0.6,
        ),
        ex.Misconception(
            "errors-add-to-one",
            "Your two chances add up to 1, so both come from the null law. A type II error can "
            "only happen when the alternative is true.",
            lambda null_law, _, alpha: _errors(null_law, null_law, alpha),
            weight=0.4,
        ),
        ex.Misconception(
            "errors-swapped",
            "The two are in the wrong order. Type I, the false alarm, comes first.",
            lambda *call: _errors(*call)[::-1],
            weight=0.75,
        ),
    ],
    hints=[
        "Only the null law decides the cut-off. Then ask how much of the alternative law lies "
        "outside the critical region.",
        "Every number is less than math.inf, so a test that never rejects needs no special case.",
        "In the example c = 7 and the size is 0.05. The alternative law gives the keys below 7 "
        "the chances 0.05, 0.05, 0.15 and 0.35, which add up to 0.6.",
    ],
)
