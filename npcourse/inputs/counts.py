"""Check counts in categories, and the probabilities that a hypothesis gives them."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from npcourse.inputs.arrays import Floats, Ints
from npcourse.inputs.cautions import caution
from npcourse.inputs.frames import as_column
from npcourse.inputs.mix_ups import warn_of_total
from npcourse.inputs.numbers import as_numbers

_LARGEST_TOTAL = 2**53
_ROUNDING_IN_SUM = 1e-6


class Categories(NamedTuple):
    """A count, a probability and a label for each category, in the order of the counts."""

    counts: Ints
    probabilities: Floats
    labels: tuple[str, ...]

    @property
    def expected(self) -> Floats:
        return int(self.counts.sum()) * self.probabilities


def as_counts(values: Any, name: str, *, dimensions: int = 1) -> Ints:
    """Copy ``values`` into an array of whole numbers, none negative and not all zero."""
    if type(values) is np.ndarray and values.dtype.kind == "i" and values.ndim == dimensions:
        few = values.ravel().tolist() if values.size <= 100 else []  # Python is quicker for these.
        if few and min(few) >= 0 and 0 < sum(few) <= _LARGEST_TOTAL:
            return values.astype(np.int64)
    try:
        numbers = as_numbers(values, name, dimensions=dimensions)
    except TypeError as error:
        if "holds text" not in str(error):
            raise
        remedy = (
            "Count raw answers first, with data.value_counts()."
            if dimensions == 1
            else "Move a column of labels aside with set_index, or count raw answers with "
            "pandas.crosstab."
        )
        raise TypeError(f"{name} holds text where counts are needed. {remedy}") from None
    if not numbers.size:
        raise ValueError(f"{name} is empty. Give the count in each category.")
    if np.isnan(lowest := numbers.min()):
        raise ValueError(f"{name} has a missing count (NaN). Fill it in, with 0 if none was seen.")
    if lowest < 0:
        raise ValueError(f"{name} holds {lowest:g}, but no count is negative. Correct it.")
    whole = np.rint(numbers)
    fractional = numbers[np.abs(numbers - whole) > 1e-9]
    if fractional.size:
        raise ValueError(
            f"{name} holds {fractional[0]:.12g}, but counts are whole numbers. "
            "Give the numbers seen, not proportions, percentages or averages."
        )
    if not (total := whole.sum()):
        raise ValueError(f"{name} holds only zeros. A test needs at least one observation.")
    if total > _LARGEST_TOTAL:
        raise ValueError(f"{name} adds up to more than 2**53, too many to count. Check its units.")
    return whole.astype(np.int64)


def counts_in_categories(observed: Any, probabilities: Any) -> Categories:
    """Pair counts with probabilities: by label if both have labels, and otherwise by position."""
    observed = as_column(observed, labelled_rows=True)
    cells = _paired_up(observed, as_column(probabilities, labelled_rows=True))
    warn_of_total(cells.counts, cells.labels, cells.probabilities)
    return cells


def _paired_up(observed: Any, probabilities: Any) -> Categories:
    counts = as_counts(values_of(observed), "observed")
    size, keys = len(counts), keys_of(observed)
    if size < 2:
        raise ValueError("observed has one category. Give two or more, even if a count is 0.")
    if probabilities is None:
        return Categories(counts, np.full(size, 1 / size), labels_for(keys, size))

    chances = as_numbers(values_of(probabilities), "probabilities")
    named = keys_of(probabilities)
    if keys is not None and named is not None:
        chances = chances[_places(keys, named)]
    elif len(chances) != size:
        raise ValueError(
            f"observed has {size} categories but probabilities has {len(chances)}. "
            "Give a count and a probability for every category, even if the count is 0."
        )
    elif np.ptp(chances) > 0 and (
        order := _accidental_order(observed, counts) or _order_that_misfits(keys, counts, chances)
    ):
        caution(
            f"probabilities are matched by position to the categories {keys}, which {order}. "
            "To match by name, give probabilities as a dictionary."
        )
    return Categories(counts, _checked(chances), labels_for(keys or named, size))


def values_of(data: Any) -> Any:
    return list(data.values()) if isinstance(data, Mapping) else data


def keys_of(data: Any) -> list[Any] | None:
    """Give a mapping's keys or a Series' index, unless that only numbers the rows."""
    if isinstance(data, Mapping):
        return list(data)
    if not hasattr(data, "iloc"):
        return None
    unlabelled = type(data.index).__name__ == "RangeIndex" and data.name != "count"
    keys = list(data.index)
    return None if unlabelled and keys == list(range(len(keys))) else keys


def labels_for(keys: list[Any] | None, size: int, prefix: str = "") -> tuple[str, ...]:
    """Write the keys as text, or else number the categories from 1."""
    if keys is None:
        return tuple(f"{prefix}{place}" for place in range(1, size + 1))
    return tuple(", ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in keys)


def _places(keys: list[Any], named: list[Any]) -> list[int]:
    places, seen = {key: place for place, key in enumerate(named)}, set(keys)
    if len(places) < len(named) or len(seen) < len(keys):
        raise ValueError("observed or probabilities repeats a label. Name each category once.")
    if unknown := [key for key in keys if key not in places]:
        raise ValueError(
            f"probabilities has no entry for {unknown[0]!r}, which is in observed. "
            "Give both the same labels."
        )
    if unseen := [key for key in named if key not in seen]:
        raise ValueError(
            f"observed has no count for {unseen[0]!r}, which is in probabilities. "
            "If it was never seen, add it with a count of 0."
        )
    return [places[key] for key in keys]


def _accidental_order(observed: Any, counts: Ints) -> str:
    """Say what put the categories in their order, if the user did not."""
    if isinstance(observed, Counter):
        keys = list(observed)
        rising = len(set(map(type, keys))) == 1 and keys == sorted(keys)
        return "" if rising else "a Counter keeps in the order that it first met them"
    if getattr(observed, "name", None) != "count" or observed.index.is_monotonic_increasing:
        return ""
    return "value_counts has put in order of frequency" * bool((np.diff(counts) <= 0).all())


def _order_that_misfits(keys: list[Any] | None, counts: Ints, chances: Floats) -> str:
    """Notice counts that are far from the probabilities, but near them once sorted by label."""
    if keys is None or {type(key) for key in keys} not in ({str}, {int}) or not chances.min() > 0:
        return ""
    expected = counts.sum() * chances
    given, by_label = (
        np.sum((c - expected) ** 2 / expected) for c in (counts, counts[np.argsort(keys)])
    )
    near = by_label < 2 * len(counts) + 2 < given / 4
    return "would fit them far better in sorted order" * bool(near)


def _checked(chances: Floats) -> Floats:
    if np.isnan(chances).any():
        raise ValueError("probabilities has a missing value (NaN). Fill it in.")
    if chances.min() < 0:
        raise ValueError(f"probabilities holds {chances.min():g}, which is negative. Correct it.")
    total = float(chances.sum())
    if abs(total - 1) > _ROUNDING_IN_SUM:
        raise ValueError(
            f"probabilities must sum to 1, but they sum to {total:.7g}. Include every category, "
            "write 1/3 rather than 0.33, and divide ratios or percentages by their total."
        )
    if chances.min() < 1e-200:
        raise ValueError(
            "probabilities holds a 0, and the statistic divides by each expected count. Leave "
            "that category out if it is empty. If it is not, the hypothesis is false."
        )
    return chances / total
