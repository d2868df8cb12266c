"""The words in which a plan says what to record: settings, presses, drags, clicks and additions.

A state gives a value to some settings and some moves, and leaves the rest as they are at first.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from types import EllipsisType
from typing import Any, NamedTuple

Json = dict[str, Any]
Place = tuple[float | None, float | None]
Values = Sequence[Any] | EllipsisType
"""A control's values, or the labels of its options. ``...`` stands for all that it has."""


class Mark(NamedTuple):
    panel: str
    layer: str
    id: int = 0


@dataclass(frozen=True)
class Press:
    """A button, pressed up to so many ``times``."""

    label: str
    times: int
    anew: bool = False
    """Whether it draws new data. It then undoes later moves, and goes round after the last."""
    replaces: str = ""
    """A setting that it overwrites."""
    hint: str = ""

    def actions(self, value: int) -> list[Json]:
        return [{"type": "press", "name": self.label}] * value


@dataclass(frozen=True)
class Drag:
    """A mark that can be left at each of some places. Its value counts the places from 1."""

    mark: Mark
    places: tuple[Place, ...]
    hint: str
    replaces: str = ""

    @property
    def times(self) -> int:
        return len(self.places)

    def actions(self, value: int) -> list[Json]:
        x, y = self.places[value - 1]
        return [{"type": "drag", **self.mark._asdict(), "x": x, "y": y}]


@dataclass(frozen=True)
class Click:
    """Something that a click on any of its marks flips, and a second click flips back."""

    marks: tuple[Mark, ...]
    hint: str
    times = 1

    def actions(self, value: int) -> list[Json]:
        return [{"type": "click", **self.marks[0]._asdict()}] * value


@dataclass(frozen=True)
class Add:
    """A place at which points can be added to a layer, and deleted again."""

    panel: str
    layer: str
    x: float
    y: float
    times: int = 1
    hint = "Click a + to add a point, and double-click an added point to delete it."

    def actions(self, value: int) -> list[Json]:
        return [{"type": "add", "panel": self.panel, "x": self.x, "y": self.y}] * value


Move = Press | Drag | Click | Add
State = frozenset[tuple[str | Move, Any]]
"""Pairs of a control's name and its value as the browser sends it, or of a move and its count."""


class Knob(NamedTuple):
    """A mark whose drag does the same as a control, and so needs no states of its own."""

    mark: Mark
    hint: str
    under: str = ""
    """If the mark is not always the same: a layer of its panel that has one mark, drawn on it."""


class Grid:
    """Every combination of these settings and moves. Put the slowest to compute first."""

    def __init__(self, *moves: Move, **settings: Values) -> None:
        self.moves, self.settings = moves, settings

    def __repr__(self) -> str:
        return f"Grid({self.moves}, {self.settings})"


@dataclass
class Plan:
    """The states of one explorer: its first, and those of each grid."""

    grids: Sequence[Grid]
    knobs: Mapping[str, Knob] = field(default_factory=dict)
    hint: str = ""
    typed_last: bool = False
    """Whether counts are typed after the buttons that rewrite them are pressed, or before."""

    @property
    def moves(self) -> list[Move]:
        """In the order in which they are made, which is the order in which they are named."""
        return list(dict.fromkeys(move for grid in self.grids for move in grid.moves))

    def states(self, controls: Mapping[str, Any]) -> Iterator[State]:
        yield frozenset()
        for grid in self.grids:
            axes: list[list[Any]] = [
                _settings(name, controls[name], values) for name, values in grid.settings.items()
            ]
            axes += [[None, *((move, k + 1) for k in range(move.times))] for move in grid.moves]
            for pairs in product(*axes):
                yield frozenset(filter(None, pairs))


def browser_value(control: Any) -> Any:
    return control.index if hasattr(control, "options") else control.value


def _settings(name: str, control: Any, values: Values) -> list[tuple[str, Any] | None]:
    if hasattr(control, "options"):
        labels = [str(each[0] if isinstance(each, tuple) else each) for each in control.options]
        wanted = labels if values is ... else [str(value) for value in values]
        if missing := [label for label in wanted if label not in labels]:
            raise ValueError(f"{control.description} has no option {missing[0]!r}, only {labels}.")
        values = [labels.index(label) for label in wanted]
    elif values is ...:
        steps = round((control.max - control.min) / control.step)
        values = [round(control.min + k * control.step, 10) for k in range(steps + 1)]
    return [None if value == browser_value(control) else (name, value) for value in values]
