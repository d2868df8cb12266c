"""Questions 6 and 7: a kernel density, and cross-validation."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._samples import Kind, decimals, distinct, signed, tied, until
from .statistics import make_question

# 6. A smooth density


def _density(x: Any, points: Any, bandwidth: float) -> Any:
    return npc.kde(x, bandwidth=bandwidth)(points)


def _bandwidth(rng: Generator) -> float:
    return float(rng.choice([2, 2.5, 3, 4]))


def _smoothed(name: str, kind: Kind, bandwidth: Callable[[Generator], float]) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        x, h = kind(rng, int(rng.integers(4, 8))), bandwidth(rng)
        return ex.Call(x, np.round(rng.choice(x, 3) + rng.uniform(-h, h, 3), 2), h)

    return ex.Family(name, call, cases=6)


KERNEL_DENSITY = make_question(
    "kernel_density",
    reference=_density,
    families=[
        _smoothed("bandwidth 1", signed, lambda rng: 1),
        _smoothed("wide", distinct, _bandwidth),
        _smoothed("narrow", decimals, lambda rng: _bandwidth(rng) / 10),
        _smoothed("ties", tied, _bandwidth),
    ],
    misconceptions=[
        ex.Misconception(
            "not-divided-by-h",
            "The area under your curve is h. A kernel stretched by h must be divided by h.",
            lambda x, points, h: _density(x, points, h) * h,
            weight=0.6,
        ),
        ex.Misconception(
            "divided-by-h-twice",
            "The area under your curve is 1/h. Divide by h once only: stats.norm.pdf has done it "
            "already if you give it h as its scale.",
            lambda x, points, h: _density(x, points, h) / h,
            weight=0.6,
        ),
        ex.Misconception(
            "not-divided-by-n",
            "The area under your curve is n. Average the curves, so that it is 1.",
            lambda x, points, h: _density(x, points, h) * len(x),
            weight=0.6,
        ),
        ex.Misconception(
            "constant-left-out",
            "Your kernel lacks its divisor, the square root of 2 pi, so its area is not 1.",
            lambda x, points, h: _density(x, points, h) * math.sqrt(math.tau),
            weight=0.6,
        ),
        ex.Misconception(
            "bandwidth-as-variance",
            "You take h as the variance of each curve. It is the standard deviation.",
            lambda x, points, h: _density(x, points, math.sqrt(h)),
            weight=0.6,
        ),
    ],
    hints=["Get it right for one point t, using the whole array x at once. Then loop over points."],
)


# 7. How smooth?


def _score(kept: Callable[[Any, int], Any]) -> Callable[..., float]:
    """The library's error of prediction, when ``kept(x, i)`` marks the points that predict i."""

    def gives(x: Any, y: Any, bandwidth: float) -> float:
        masks = (kept(x, i) for i in range(len(x)))
        curves = (npc.kernel_regression(x[mask], y[mask], bandwidth=bandwidth) for mask in masks)
        return math.dist(y, [curve(t) for curve, t in zip(curves, x, strict=True)]) ** 2 / len(x)

    return gives


_cross_validated = _score(lambda x, i: np.arange(len(x)) != i)


def _scatter(name: str, kind: Kind, unit: float = 1) -> ex.Family:
    def call(rng: Generator) -> ex.Call:
        x = until(lambda: kind(rng, int(rng.integers(5, 8))), lambda x: len(set(x)) >= 4)
        return ex.Call(x, distinct(rng, len(x)), _bandwidth(rng) / unit)

    return ex.Family(name, call, cases=4)


CROSS_VALIDATION_SCORE = make_question(
    "cross_validation_score",
    reference=_cross_validated,
    families=[
        _scatter("plain", lambda rng, n: rng.permutation(10)[:n]),
        _scatter("decimals", decimals, 10),
        _scatter("ties in x", lambda rng, n: rng.permutation(np.resize(rng.permutation(9)[:4], n))),
    ],
    misconceptions=[
        ex.Misconception(
            "point-kept",
            "Each point helps to predict itself here. That score falls as h shrinks, so it would "
            "always choose the roughest curve.",
            _score(lambda x, i: np.full(len(x), True)),
            weight=0.3,
        ),
        ex.Misconception(
            "ties-left-out",
            "You leave out every point with the same x. Leave out by position, not by value.",
            _score(lambda x, i: x != x[i]),
        ),
        ex.Misconception(
            "sum-not-mean",
            "This is the sum of the squared errors. Divide by n.",
            lambda x, y, h: _cross_validated(x, y, h) * len(x),
            weight=0.6,
        ),
        ex.Misconception(
            "root-taken",
            "This is the square root of the score. Return the mean squared error itself.",
            lambda x, y, h: math.sqrt(_cross_validated(x, y, h)),
            weight=0.6,
        ),
    ],
    hints=["Find all n weights for point i, and set its own to 0 before taking either sum."],
)
