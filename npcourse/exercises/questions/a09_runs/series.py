"""Questions 2 and 5: runs above and below the median."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

import npcourse as npc
import npcourse.exercises as ex

from .._families import one_input
from .._samples import Kind, decimals, distinct, tied, until
from .._whole_test import RANKING, in_the_middle, pair, tail_mistakes
from .sequences import Draw

NUDGE = 0.001  # moves a threshold past the values that equal it, and past no other


# 2. From numbers to two kinds


def split_result(values: Any, alternative: str = "two-sided", *, at: float | None = None) -> Any:
    threshold = float(np.median(values)) if at is None else at
    return npc.runs_test(values, threshold=threshold, alternative=alternative, method="exact")


def _series(kind: Kind, sizes: list[int], on_median: int = 0) -> Draw:
    """Series with values on both sides of the median, and at least so many on it."""

    def suits(values: np.ndarray) -> bool:
        middle = np.median(values)
        return bool(values.min() < middle < values.max() and sum(values == middle) >= on_median)

    return lambda rng: until(lambda: kind(rng, int(rng.choice(sizes))), suits)


_even = _series(distinct, [6, 8, 10, 12])
_odd = _series(decimals, [7, 9, 11, 13])
_tied = _series(tied, [9, 10, 11, 12, 13], on_median=2)
_skewed = _series(lambda rng, n: distinct(rng, n) ** 3, [8, 10, 12])


def split_mistakes(answer: Callable[[Any], Any]) -> list[ex.Misconception]:
    """The ways to cut a series wrongly. ``answer`` takes from a result what is asked for."""

    def cut(at: Callable[[Any], float]) -> Callable[..., Any]:
        return lambda values, *side: answer(split_result(values, *side, at=at(values)))

    kept = (
        "These are the results when values equal to the median count as {} it. They are on "
        "neither side, so drop them."
    )
    return [
        ex.Misconception(
            "median-as-below", kept.format("below"), cut(lambda v: np.median(v) + NUDGE)
        ),
        ex.Misconception(
            "median-as-above", kept.format("above"), cut(lambda v: np.median(v) - NUDGE)
        ),
        ex.Misconception(
            "split-at-mean",
            "These are the results of splitting at the mean, which in skewed data leaves few "
            "values on one side. Use the median.",
            cut(np.mean),
            weight=0.3,
        ),
    ]


ABOVE_MEDIAN = ex.Question(
    "above_median",
    reference=lambda values: np.array(split_result(values).sequence),
    families=[
        one_input("even length", _even),
        one_input("odd length", _odd),
        one_input("ties", _tied),
        one_input("skewed", _skewed),
    ],
    misconceptions=[
        *split_mistakes(lambda result: result.sequence),
        ex.Misconception(
            "sorted",
            "You have sorted the values, which destroys the very order that we want to test.",
            lambda values: np.sort(split_result(values).sequence),
        ),
        ex.Misconception(
            "below",
            "True and False are the wrong way round. True means above the median.",
            lambda values: ~split_result(values).sequence,
            weight=0.5,
        ),
    ],
    hints=[
        "Find the median once, from all the values. Drop those that equal it, and then compare."
    ],
    allow=RANKING,
)


# 5. The whole test


def _tests(name: str, draw: Draw, sides: list[str]) -> ex.Family:
    return ex.Family(name, lambda rng: ex.Call(draw(rng), str(rng.choice(sides))))


def _middling(rng: Generator) -> np.ndarray:
    return until(lambda: _even(rng), lambda values: in_the_middle(split_result(values)))


RUNS_TEST = ex.Question(
    "runs_test",
    reference=lambda values, alternative: pair(split_result(values, alternative)),
    families=[
        _tests("too few runs", _even, ["less"]),
        _tests("too many runs", _even, ["greater"]),
        _tests("two sides", _skewed, ["two-sided"]),
        _tests("odd length", _odd, ["less", "greater"]),
        _tests("ties", _tied, ["less", "greater", "two-sided"]),
        _tests("in the middle", _middling, ["two-sided"]),
    ],
    misconceptions=[*tail_mistakes(split_result), *split_mistakes(pair)],
    hints=[
        "above_median, run_lengths and runs_law do most of the work. "
        "Count n and m after the median has been dropped."
    ],
    allow=RANKING,
)
