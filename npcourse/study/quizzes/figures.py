"""Pieces of the figures that `plot` draws."""

from collections.abc import Iterable, Sequence
from typing import Any

from npcourse.display.text import number
from npcourse.study.blocks import Block


def figure(x_label: str, y_label: str, alt: str, **marks: Any) -> Block:
    return {"figure": {**marks, "x_label": x_label, "y_label": y_label, "alt": alt}}


def ticks(places: Iterable[float]) -> list[list[Any]]:
    return [[place, number(place)] for place in places]


def span(values: Sequence[int]) -> list[list[Any]]:
    return ticks(range(min(values) - 1, max(values) + 2))


def points(x: Iterable[float], y: Iterable[float]) -> list[list[float]]:
    return [[a, b] for a, b in zip(x, y, strict=True)]
