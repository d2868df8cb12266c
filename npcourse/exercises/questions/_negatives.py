"""Data of both signs, on which an answer that ranks sizes or squares goes wrong."""

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.random import Generator

from npcourse.exercises import Call, Misconception, Question


def with_negatives(question: Question, name: str, *, divisor: int = 1) -> Question:
    """The question, with the data of one family moved down until their middle value is 0.

    The data are the arrays, or the list of them, with which a call starts. A ``divisor`` of 4
    turns whole numbers into fractions as well, and leaves every tie exact.
    """
    (family,) = (one for one in question.families if one.name == name)

    def draw(rng: Generator) -> Call:
        data, rest = _split(family.draw(rng).args)
        pooled = np.sort(np.concatenate(data[0] if isinstance(data[0], list) else data, axis=None))
        middle = pooled[len(pooled) // 2]

        def moved(values: Any) -> Any:
            return (values - middle) / divisor if divisor > 1 else np.round(values - middle, 9)

        return Call(*_each(data, moved), *rest)

    signed = replace(family, name=f"{name}, with negatives", draw=draw)
    return replace(
        question,
        families=[signed if one is family else one for one in question.families],
        misconceptions=[*question.misconceptions, signs_lost(question.reference)],
    )


def signs_lost(reference: Callable[..., Any]) -> Misconception:
    def sizes_only(*call: Any) -> Any:
        data, rest = _split(call)
        return reference(*_each(data, np.abs), *rest)

    return Misconception(
        "signs-lost",
        "These are the results for the data without their minus signs, as after abs or squaring. "
        "Use the values as they are: −5 is less than 2.",
        sizes_only,
        weight=0.5,
    )


def _split(arguments: tuple[Any, ...]) -> tuple[list[Any], tuple[Any, ...]]:
    data = list(takewhile(lambda one: isinstance(one, np.ndarray | list), arguments))
    return data, arguments[len(data) :]


def _each(data: Any, change: Any) -> Any:
    return [_each(one, change) for one in data] if isinstance(data, list) else change(data)
