"""Turn one list, array or Series into floats, with NaN for whatever is missing."""

import decimal
import numbers
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats, extremes
from npcourse.inputs.decimals import from_single_precision
from npcourse.inputs.frames import as_column, as_pandas

_LARGEST_EXACT_INTEGER = 2**53
# Squares and sums of squares must stay finite.
_LARGEST_VALUE = 1e150


def as_numbers(values: Any, name: str, *, dimensions: int = 1, ranked: bool = False) -> Floats:
    """Copy ``values`` into a float array. ``ranked`` says that only their order will be used."""
    values = as_column(values) if dimensions == 1 else as_pandas(values)
    array = _as_array(values, name)
    if dimensions == 1 and array.shape[1:] == (1,):
        array = array[:, 0]
    if array.ndim != dimensions:
        wanted = "one list of numbers" if dimensions == 1 else "a table with rows and columns"
        hint = ' Pick one column, as in data["height"].' if array.ndim > dimensions == 1 else ""
        raise ValueError(f"{name} must be {wanted}, but its shape is {array.shape}.{hint}")
    floats = _as_floats(array, name)
    if hasattr(values, "mask") and np.ma.isMaskedArray(values):
        floats[np.ma.getmaskarray(values)] = np.nan
    if not ranked:
        check_sizes(floats, name)
    return floats


def check_sizes(values: Floats, name: str, *, allow_infinite: bool = False) -> bool:
    """Refuse values that are too large to calculate with, and say if any is infinite."""
    if 0 < values.size <= 1000 and all(abs(end) <= _LARGEST_VALUE for end in extremes(values)):
        return False
    lowest, highest = (end.reduce(values, axis=None, initial=0) for end in (np.fmin, np.fmax))
    if (largest := max(-lowest, highest)) == np.inf:
        if not allow_infinite:
            raise ValueError(f"{name} holds an infinite value. Correct it, or use a rank test.")
        check_sizes(values[np.isfinite(values)], name)
    elif largest > _LARGEST_VALUE:
        raise ValueError(f"{name} holds {largest:g}, too large to calculate with. Change units.")
    return bool(largest == np.inf)


def is_missing(value: object) -> bool:
    """Say whether one item is None, NaN or pandas' NA."""
    # Only someone who has imported pandas can be holding its NA.
    pandas = sys.modules.get("pandas")
    if value is None or (pandas is not None and value is pandas.NA):
        return True
    return isinstance(value, float | np.floating) and bool(np.isnan(value))


def _as_array(values: Any, name: str) -> np.ndarray[Any, Any]:
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise TypeError(
            f"{name} must be a list, array or Series of numbers, not {type(values).__name__}."
        )
    try:
        return np.asarray(values if hasattr(values, "__len__") else list(values))
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths. Check its brackets.") from None


def _as_floats(array: np.ndarray[Any, Any], name: str) -> Floats:
    kind = array.dtype.kind
    if kind in "iu" and array.size:
        _check_integer(max(int(array.max()), -int(array.min())), name)
    if kind == "f" and array.dtype.itemsize < 8:
        return from_single_precision(array)
    if kind in "biuf":
        return array.astype(float)
    if kind in "mM":
        raise TypeError(
            f"{name} holds dates or durations. Convert them to a number of days, or use a rank "
            "test."
        )
    # NumPy turns [1, "a"] wholly into text, so look first at items that are not numerals.
    items = array.ravel().tolist()
    text = [item for item in items if isinstance(item, str)]
    if text:
        example = next((item for item in text if any(map(str.isalpha, item))), text[0])
        raise TypeError(
            f"{name} holds text, such as {example!r}, where numbers are needed. Convert it to "
            "numbers or, for graded answers in a rank test, to an ordered pandas Categorical. "
            'If it names groups, give data.groupby("group")["value"] alone.'
        )
    return np.array([_as_float(item, name) for item in items], dtype=float).reshape(array.shape)


def _as_float(item: Any, name: str) -> float:
    if is_missing(item):
        return np.nan
    if not isinstance(item, numbers.Real | decimal.Decimal | np.bool_):
        raise TypeError(f"{name} holds {item!r}, which is not a real number. Correct or remove it.")
    if isinstance(item, int):
        _check_integer(abs(item), name)
    return float(item)


def _check_integer(size: int, name: str) -> None:
    if size > _LARGEST_EXACT_INTEGER:
        raise ValueError(
            f"{name} holds whole numbers beyond 2**53, which would be rounded into false ties. "
            "Subtract a common value from all the data first."
        )
