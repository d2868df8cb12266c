"""Reducing the many forms of an answer to plain Python data, and writing values for a report."""

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from typing import Any

import numpy as np

from .question import Call

MOST_ITEMS = 1_000_000
MOST_CHARACTERS = 500


class Labelled(list[Any]):
    """A pandas Series, which may be meant as a sequence or as a mapping."""

    labels: list[Any]


def plain(value: Any) -> Any:
    """A copy made of numbers, strings, lists and dicts.

    >>> from fractions import Fraction
    >>> plain((Fraction(1, 4), np.arange(2), {np.int64(3): np.float32(0.5)}))
    [0.25, [0, 1], {3: 0.5}]
    """
    if value is None or type(value) in (bool, int, float, str):
        return value
    if type(value) is dict and {*map(type, value), *map(type, value.values())} <= {int, float}:
        return value.copy()  # a law may have hundreds of entries
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype == np.longdouble:  # which tolist leaves as it is
            value = value.astype(float)
        return plain(value.tolist()) if value.dtype == object else value.tolist()
    if type(value) is Labelled:  # already plain, and a copy as a list would lose the labels
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal):
        return float(value)
    if isinstance(value, Mapping):
        return {hashable(plain(key)): plain(item) for key, item in value.items()}
    if hasattr(value, "to_numpy") and getattr(value, "ndim", None) == 2:
        return plain(value.to_numpy())
    if hasattr(value, "to_numpy") and hasattr(value, "index"):
        series = Labelled(plain(value.to_numpy()))
        series.labels = [hashable(plain(label)) for label in value.index]
        return series
    if isinstance(value, str):
        return "".join(value)
    if isinstance(value, Iterable):
        return [plain(item) for item in islice(value, MOST_ITEMS)]
    # Only the type's name is kept, so that no student code runs once the call is over.
    return f"<{type(value).__name__}>"


def hashable(value: Any) -> Any:
    """Plain data with tuples for lists, to serve as a key."""
    if isinstance(value, dict):
        value = list(value.items())
    return tuple(map(hashable, value)) if isinstance(value, list | tuple) else value


def as_mapping(answer: Any) -> dict[Any, Any] | None:
    """Plain data as a dict, if it is one or came from a Series."""
    if isinstance(answer, Labelled):
        return dict(zip(answer.labels, answer, strict=True))
    return answer if isinstance(answer, dict) else None


def as_number(answer: Any) -> float | None:
    """Plain data as one number, which may come wrapped in a list of one."""
    while isinstance(answer, list) and len(answer) == 1:
        answer = answer[0]
    if isinstance(answer, int) and answer.bit_length() > 1000:
        return None
    return answer if isinstance(answer, int | float) else None


def shorten(text: str) -> str:
    text = text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + " …"
    return text.encode(errors="replace").decode()


def show(value: Any, *, exactly: bool = False) -> str:
    """A value as a student would type it: to eight figures, or ``exactly`` for an input."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, float):
        return repr(value).removesuffix(".0") if exactly else f"{value:.8g}"
    if isinstance(value, int) and value.bit_length() > 1000:
        return "a number of over 300 digits"
    if isinstance(value, list | tuple | Mapping):
        return _show_items(value, exactly)
    if isinstance(value, np.random.Generator):
        return "rng"
    if hasattr(value, "dist") and hasattr(value, "kwds"):  # a frozen SciPy distribution
        return show_call(value.dist.name, Call(*value.args, **value.kwds))
    if callable(value):
        return str(getattr(value, "__name__", "a function")).replace("<lambda>", "a function")
    return shorten(repr(value))


def _show_items(value: list[Any] | tuple[Any, ...] | Mapping[Any, Any], exactly: bool) -> str:
    room = 40 if exactly else 12
    items = [show(item, exactly=exactly) for item in islice(value, room)]
    if isinstance(value, Mapping):
        items = [f"{key}: {show(item)}" for key, item in zip(items, value.values(), strict=False)]
    if len(value) > room:
        items.append(f"… {len(value):,} in all")
    left, right = "{}" if isinstance(value, Mapping) else "()" if type(value) is tuple else "[]"
    return shorten(left + ", ".join(items) + right)


def show_call(name: str, call: Call) -> str:
    """A call that a student can paste into a cell, as far as its arguments allow.

    >>> show_call("f", Call(np.array([1.5, 2.0]), alternative="less"))
    "f(np.array([1.5, 2]), alternative='less')"
    """

    def argument(value: Any) -> str:
        text = show(value, exactly=True)
        return f"np.array({text})" if isinstance(value, np.ndarray) else text

    named = (f"{key}={argument(value)}" for key, value in call.kwargs.items())
    return f"{name}({', '.join([*map(argument, call.args), *named])})"
