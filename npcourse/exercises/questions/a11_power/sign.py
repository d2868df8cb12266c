"""Questions 1 and 2: the sign test's cut-off and exact power."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

import npcourse as npc
import npcourse.exercises as ex

from .._samples import alternative
from .._whole_test import RANKING


def _level(rng: Generator) -> float:
    return float(rng.choice([0.01, 0.05, 0.1]))


# 1. Where the sign test rejects


def _signs(n: int) -> Any:
    return npc.sign_test(np.ones(n), method="exact").null


def _cutoff(n: int, alpha: float) -> int:
    return int(_signs(n).ppf(1 - alpha)) + 1


def _sizes(name: str, smallest: int, largest: int) -> ex.Family:
    return ex.Family(
        name, lambda rng: ex.Call(int(rng.integers(smallest, largest + 1)), _level(rng))
    )


SIGN_CUTOFF = ex.Question(
    "sign_cutoff",
    reference=_cutoff,
    families=[_sizes("plain", 7, 25), _sizes("large samples", 35, 60), _sizes("few signs", 1, 5)],
    misconceptions=[
        ex.Misconception(
            "one-too-low",
            "These cut-offs are one too low, so the size exceeds alpha. SciPy's sf(k) is "
            "P(S > k), and ppf(1 - alpha) is the last count that does not reject.",
            lambda n, alpha: _cutoff(n, alpha) - 1,
            weight=0.6,
        ),
        ex.Misconception(
            "alpha-halved",
            "These cut-offs leave alpha / 2 in the tail. This test has one side, and gets it all.",
            lambda n, alpha: _cutoff(n, alpha / 2),
            weight=0.5,
        ),
        ex.Misconception(
            "normal-approximation",
            "These cut-offs come from the normal approximation, which can let the size exceed "
            "alpha. Use the binomial law itself.",
            lambda n, alpha: math.ceil((n - ndtri(alpha) * math.sqrt(n)) / 2),
            weight=0.3,
        ),
        ex.Misconception(
            "always-rejects-at-n",
            "With so few signs, even n plus signs are not rare enough. Return n + 1 then.",
            lambda n, alpha: min(_cutoff(n, alpha), n),
        ),
    ],
    hints=["Try k = 0, 1, ..., n + 1 in turn. P(S >= k) is stats.binom.sf(k - 1, n, 0.5)."],
    seconds=20,
    allow=RANKING,
)


# 2. Exact power


def sign_power(n: int, p: float, alpha: float, alternative: str) -> Any:
    return npc.sign_test_power(n, p, alpha=alpha, alternative=alternative)


def _chances(name: str, sizes: range, chances: Sequence[float], side: str | None) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        n, p = int(rng.choice(sizes)), float(rng.choice(chances))
        return ex.Call(n, p, _level(rng), side or alternative(rng))

    return ex.Family(name, call)


def _without_cutoff(n: int, p: float, alpha: float, side: str) -> Any:
    level = alpha / 2 if side == "two-sided" else alpha
    upper = sign_power(n, p, sign_power(n, 0.5, level, "greater") * 0.999, "greater")
    lower = sign_power(n, p, level, "less")
    return upper * (side != "less") + lower * (side != "greater")


SIGN_POWER = ex.Question(
    "sign_power",
    reference=sign_power,
    families=[
        _chances("greater", range(8, 40), [0.6, 0.7, 0.8], "greater"),
        _chances("less", range(8, 40), [0.2, 0.3, 0.4], "less"),
        _chances("two sides", range(8, 40), [0.3, 0.45, 0.55, 0.7], "two-sided"),
        _chances("no effect", range(8, 40), [0.5], None),
        _chances("few signs", range(3, 9), [0.1, 0.3, 0.7, 0.9], None),
    ],
    misconceptions=[
        ex.Misconception(
            "cutoff-left-out",
            "Your upper tail leaves out S = k, at which the test does reject. SciPy's sf(k) is "
            "P(S > k).",
            _without_cutoff,
            weight=0.6,
        ),
        ex.Misconception(
            "alpha-not-halved",
            "Your two-sided test gives each tail the whole of alpha, which doubles its level.",
            lambda n, p, alpha, side: sign_power(n, p, alpha * (1 + (side == "two-sided")), side),
            weight=0.5,
        ),
        ex.Misconception(
            "one-tail-only",
            "Your two-sided power counts one tail. The test rejects in both, so add them.",
            lambda n, p, alpha, side: (
                max(sign_power(n, p, alpha / 2, tail) for tail in ("less", "greater"))
                if side == "two-sided"
                else sign_power(n, p, alpha, side)
            ),
        ),
        ex.Misconception(
            "type-two-error",
            "This is the chance of not rejecting. The power is one minus that.",
            lambda *call: 1 - sign_power(*call),
            weight=0.5,
        ),
        ex.Misconception(
            "size-not-power",
            "This is the size. Find the cut-off with 1/2, but the chance of reaching it with p.",
            lambda n, p, alpha, side: sign_power(n, 0.5, alpha, side),
            weight=0.3,
        ),
    ],
    hints=["There are two binomial laws here: one with 1/2 for the cut-off, and one with p."],
    seconds=20,
    allow=RANKING,
)
