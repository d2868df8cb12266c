"""When an answer counts as right.

A reference returns plain values (numbers, strings, sequences, tables, dicts), criteria, or any
nesting of the two. Answers arrive as `forms.plain` leaves them.
"""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .forms import as_mapping, as_number, hashable, plain, show

RTOL = 1e-6
ATOL = 1e-9


class Criterion(ABC):
    """A rule that right answers meet. Its ``repr`` says so in words, for the report."""

    value: Any
    """A typical right answer."""

    @abstractmethod
    def accepts(self, answer: Any) -> bool: ...


def matches(answer: Any, expected: Any, rtol: float = RTOL, atol: float = ATOL) -> bool:
    """Whether a plain answer agrees with what a reference returned.

    >>> matches([0.1 + 0.2, "Less"], (0.3, "less"))
    True
    """
    if type(answer) is type(expected) and type(answer) in (int, float) and answer == expected:
        return True
    if isinstance(expected, Criterion):
        return bool(expected.accepts(answer))  # a NumPy Boolean cannot go into a notebook's JSON
    if isinstance(expected, Mapping):
        found = as_mapping(answer)
        if found is None or len(found) != len(expected):
            return False
        found = {_key(key): item for key, item in found.items()}
        return all(
            key in found and matches(found[key], item, rtol, atol)
            for key, item in zip(map(_key, expected), expected.values(), strict=True)
        )
    if not isinstance(expected, list | tuple):
        expected = plain(expected)
    if isinstance(expected, list | tuple):
        return (
            isinstance(answer, list)
            and len(answer) == len(expected)
            and all(matches(a, e, rtol, atol) for a, e in zip(answer, expected, strict=True))
        )
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().casefold() == expected.casefold()
    if expected is None:
        return answer is None
    number = as_number(answer)
    if number is None or math.isnan(expected):
        return number is not None and math.isnan(number)
    if isinstance(expected, int) and rtol == RTOL:
        rtol = 1e-12  # a count that is out by one is wrong, however large
    return math.isclose(number, expected, rel_tol=rtol, abs_tol=atol)


def typical(expected: Any) -> Any:
    """What a reference returned, with each criterion replaced by a value that it accepts."""
    if isinstance(expected, Criterion):
        return expected.value
    if isinstance(expected, dict):
        return {key: typical(item) for key, item in expected.items()}
    if isinstance(expected, list | tuple):
        items = [typical(item) for item in expected]
        return tuple(items) if isinstance(expected, tuple) else items
    return expected


def _key(value: Any) -> Any:
    """A key under which 0.1 + 0.2 and 0.3 are the same."""
    if type(value) is not int:  # a law has hundreds of keys, and most need nothing done
        value = hashable(plain(value))
    if isinstance(value, tuple):
        return tuple(map(_key, value))
    return round(value, 9) if isinstance(value, float) else value


def chances(answer: Any) -> dict[Any, float] | None:
    """A mapping to numbers, with keys that differ only by rounding error merged."""
    found = as_mapping(answer)
    if found is None:
        return None
    merged: dict[Any, float] = {}
    for key, item in found.items():
        if (number := as_number(item)) is None:
            return None
        if number:
            key = _key(key)
            merged[key] = merged.get(key, 0) + number
    return merged


def tally(outcomes: list[Any]) -> dict[Any, int]:
    """How often each outcome occurs, under the same keys as `chances`."""
    return Counter(map(_key, outcomes))


@dataclass(repr=False)
class Close(Criterion):
    """A value with tolerances of its own. Give a p-value ``atol=0``, or 0 passes for 1e-12."""

    value: Any
    rtol: float = RTOL
    atol: float = ATOL

    def accepts(self, answer: Any) -> bool:
        return matches(answer, self.value, self.rtol, self.atol)

    def __repr__(self) -> str:
        return show(self.value)


class Between(Criterion):
    """A number in a closed interval."""

    def __init__(self, low: float, high: float) -> None:
        self.low, self.high, self.value = low, high, (low + high) / 2

    def accepts(self, answer: Any) -> bool:
        number = as_number(answer)
        slack = 1e-12 * max(abs(self.low), abs(self.high))
        return number is not None and self.low - slack <= number <= self.high + slack

    def __repr__(self) -> str:
        return f"from {self.low:.5g} to {self.high:.5g}"


class OneOf(Criterion):
    """Any of a few numbers, where a question leaves the method open."""

    def __init__(self, *values: float) -> None:
        self.values, self.value = values, values[0]

    def accepts(self, answer: Any) -> bool:
        return any(matches(answer, float(value), atol=1e-8) for value in self.values)

    def __repr__(self) -> str:
        return " or ".join(map(show, self.values))


@dataclass(repr=False)
class AnyOrder(Criterion):
    """Numbers, or rows of numbers, in any order but each the right number of times."""

    value: Any

    def accepts(self, answer: Any) -> bool:
        try:
            found, wanted = _in_order(answer), _in_order(self.value)
        except (TypeError, ValueError, OverflowError):
            return False
        return found.shape == wanted.shape and np.allclose(found, wanted, RTOL, ATOL)

    @staticmethod
    def arranged(items: list[Any]) -> list[Any]:
        """Sorted if that is possible, so that two lists can be compared by eye."""
        try:
            return sorted(items)
        except TypeError:
            return items

    def __repr__(self) -> str:
        return f"{show(self.arranged(plain(self.value)))} in any order"


def _in_order(items: Any) -> np.ndarray:
    rows = np.asarray(items, dtype=float)
    if not rows.size:
        return rows
    rows = rows.reshape(len(items), -1)
    return np.asarray(rows[np.lexsort(rows.round(9).T)])


@dataclass(repr=False)
class Pmf(Criterion):
    """A dict or Series from values to probabilities or counts. Entries of zero are ignored."""

    value: Mapping[Any, float]

    def accepts(self, answer: Any) -> bool:
        if type(answer) is dict and answer == self._law:
            return True
        return matches(chances(answer), self._law, atol=0)

    @cached_property
    def _law(self) -> dict[Any, float]:
        return chances(plain(self.value)) or {}

    def __repr__(self) -> str:
        return show(self.value)


@dataclass(repr=False)
class Satisfies(Criterion):
    """Any other rule. ``test`` takes the plain answer; if it raises, the answer is wrong."""

    test: Callable[[Any], Any]
    description: str
    value: Any = None

    def accepts(self, answer: Any) -> bool:
        try:
            return bool(self.test(answer))
        except (TypeError, ValueError, LookupError, ArithmeticError, AttributeError):
            return False

    def __repr__(self) -> str:
        return self.description
