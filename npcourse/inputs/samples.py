"""Check the samples of each design: one sample, pairs, two groups or several."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from npcourse.inputs.arrays import Bools, Floats
from npcourse.inputs.frames import as_column, as_pandas, is_frame
from npcourse.inputs.groups import ASK_TO_OMIT, as_groups, holds_groups, named_groups
from npcourse.inputs.mix_ups import warn_of_group_codes, warn_of_ids
from npcourse.inputs.numbers import as_numbers
from npcourse.inputs.options import check_options
from npcourse.inputs.ties import warn_of_doubtful_ties
from npcourse.inputs.times import as_times, unit_of

Sample: TypeAlias = Any
"""A list, an array or a pandas Series. Naming those types would mean importing pandas."""

Labels: TypeAlias = tuple[str, ...] | None


@dataclass(frozen=True)
class Samples:
    """Checked copies of the user's data, which unpack as ``x, y = samples``."""

    values: tuple[Floats, ...]
    names: tuple[str, ...]
    omitted: int = 0
    categories: Labels = None
    """For ordered categories, their labels. The values are then 1, 2, 3, ..."""
    own_categories: tuple[Labels, ...] = ()
    """The same for each variable of a correlation, since the two need not share a scale."""
    unit: str = ""
    """What the values count, if they were given as dates or durations."""
    intact: bool = False
    """Whether the checks found no split ties, so that the values can be ranked as they stand."""

    def __iter__(self) -> Iterator[Floats]:
        return iter(self.values)

    @property
    def pooled(self) -> Floats:
        return np.concatenate(self.values)

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(sample) for sample in self.values)

    def finite(self) -> "Samples":
        """Refuse infinite values, which have a rank but no distance from the others."""
        for values, name in zip(self.values, self.names, strict=True):
            if np.isinf(values).any():
                raise ValueError(
                    f"{name} holds an infinite value, which can be ranked but not measured or "
                    "drawn. Replace it with a number beyond all the others."
                )
        return self

    def as_columns(self) -> list[tuple[str, Any]]:
        """Give each sample's name, and its values as the user wrote them."""
        scales = self.own_categories or [self.categories] * len(self.values)
        return list(zip(self.names, map(as_written, self.values, scales), strict=True))


def as_written(values: Floats, categories: Labels) -> Any:
    """Turn the codes of ordered categories back into their labels. Numbers pass through."""
    return np.array(categories, dtype=object)[values.astype(int) - 1] if categories else values


def one_sample(
    x: Sample, *, nan_policy: str = "raise", ordinal: bool = False, at_least: int = 1
) -> Samples:
    """Check one sample. ``ordinal`` admits ordered categories, for methods that use only order."""
    x = as_column(x)
    return _independent([x], ("x",), nan_policy, ordinal, at_least)


def two_samples(
    x: Sample, y: Sample, *, nan_policy: str = "raise", ordinal: bool = False, at_least: int = 1
) -> Samples:
    """Check two independent samples, given apart or together in ``x``."""
    if y is not None:
        x, y = as_column(x), as_column(y)
        return _independent([x, y], ("x", "y"), nan_policy, ordinal, at_least)
    if not holds_groups(x := as_groups(x)):
        raise TypeError("y is missing. Give two samples, or one mapping or group-by of two groups.")
    samples = several_samples([x], nan_policy=nan_policy, ordinal=ordinal, at_least=at_least)
    if len(samples.values) != 2:
        raise ValueError(
            f"x holds {len(samples.values)} groups, and this method compares two. "
            "Pick two, or use kruskal_wallis_test or k_sample_permutation_test."
        )
    return samples


def several_samples(
    groups: Sequence[Any], *, nan_policy: str = "raise", ordinal: bool = False, at_least: int = 1
) -> Samples:
    """Check two or more groups, given one by one or in a list, mapping, wide frame or group-by."""
    groups = [as_groups(groups[0])] if len(groups) == 1 else groups
    together = as_pandas(groups[0]) if len(groups) == 1 and holds_groups(groups[0]) else groups
    named, ungrouped = named_groups(together, nan_policy)
    names, groups = tuple(name for name, _ in named), [as_column(group) for _, group in named]
    if len(groups) < 2:
        raise ValueError(
            f"groups must be two or more samples, not {len(groups)}. Pass them one by one, in a "
            "list or as a mapping from name to sample. For an array, say which way they lie: "
            "*array for its rows, or *array.T for its columns."
        )
    samples = _independent(groups, names, nan_policy, ordinal, at_least)
    if is_frame(together):
        warn_of_ids(samples.values, names)
    return replace(samples, omitted=samples.omitted + ungrouped) if ungrouped else samples


def paired_samples(
    x: Sample,
    y: Sample,
    *,
    nan_policy: str = "raise",
    ordinal: bool = False,
    same_scale: bool = True,
    at_least: int = 1,
) -> Samples:
    """Check pairs, omitting only whole ones. A correlation does not need ``same_scale``."""
    check_options(nan_policy=nan_policy)
    x, y = as_column(x), as_column(y)
    own: tuple[Labels, ...] = ()
    if same_scale:
        (first, second), categories = on_one_scale([x, y], ("x", "y"), ordinal)
    else:
        (first,), of_x = on_one_scale([x], ("x",), ordinal)
        (second,), of_y = on_one_scale([y], ("y",), ordinal)
        categories, own = None, (of_x, of_y)
    if len(first) != len(second):
        raise ValueError(
            f"x and y must have the same length to be paired, but x has {len(first)} values and "
            f"y has {len(second)}. If they are independent samples, use a two-sample test."
        )
    if hasattr(x, "iloc") and hasattr(y, "iloc") and not x.index.equals(y.index):
        raise ValueError(
            "x and y have different indexes, so it is unclear which values are pairs. Align "
            "them, or pass x.to_numpy() and y.to_numpy() to pair them by position."
        )
    values = first, second
    if _any_missing(first) or _any_missing(second):
        keep = present(first, "x", nan_policy) & present(second, "y", nan_policy)
        values = first[keep], second[keep]
    omitted = len(first) - len(values[0])
    _check_size(len(values[0]), "x and y", at_least, omitted, unit="pair")
    names, intact = _labels([x, y], ("x", "y")), False
    if same_scale and not categories:
        warn_of_group_codes(values, names)
    elif ordinal and not same_scale:
        intact = warn_of_doubtful_ties(values[0], "x") & warn_of_doubtful_ties(values[1], "y")
    unit = unit_of(x) if same_scale else ""
    return Samples(values, names, omitted, categories, own, unit, intact)


def present(values: Floats, name: str, nan_policy: str) -> Bools:
    """Mark the values that are not missing, or refuse the sample if the policy says so."""
    known: Bools = values == values  # only NaN differs from itself
    if nan_policy == "raise" and (missing := known.size - np.count_nonzero(known)):
        raise ValueError(
            f"{name} has missing values (NaN): {missing} of {known.size}. {ASK_TO_OMIT}"
        )
    return known


def _any_missing(values: Floats) -> bool:
    """NumPy takes a NaN for the least value of all."""
    return bool(len(values)) and math.isnan(values.item(values.argmin()))


def _independent(
    groups: Sequence[Any], names: tuple[str, ...], nan_policy: str, ordinal: bool, at_least: int
) -> Samples:
    check_options(nan_policy=nan_policy)
    arrays, categories = on_one_scale(groups, names, ordinal)
    kept, omitted = [], 0
    for values, name in zip(arrays, names, strict=True):
        kept.append(values[present(values, name, nan_policy)] if _any_missing(values) else values)
        _check_size(len(kept[-1]), name, at_least, len(values) - len(kept[-1]))
        omitted += len(values) - len(kept[-1])
    names, intact = _labels(groups, names), False
    if len(kept) > 1 and not categories:
        warn_of_group_codes(kept, names)
        if ordinal:
            small = np.min_scalar_type(len(kept))
            kinds = np.concatenate([np.full(len(v), i, small) for i, v in enumerate(kept)])
            intact = warn_of_doubtful_ties(np.concatenate(kept), "The pooled sample", kinds)
    return Samples(tuple(kept), names, omitted, categories, unit=unit_of(groups[0]), intact=intact)


def _check_size(size: int, name: str, at_least: int, omitted: int, unit: str = "value") -> None:
    if size < at_least:
        found = "it is empty" if size == 0 else f"there {'is' if size == 1 else 'are'} only {size}"
        after = " once the missing values are left out" if omitted else ""
        needed = f"{at_least} {unit}" + "s" * (at_least > 1)
        raise ValueError(f"{name} must hold at least {needed}, but {found}{after}.")


def on_one_scale(
    groups: Sequence[Any], names: Sequence[str], ordinal: bool
) -> tuple[list[Floats], Labels]:
    """Convert samples whose values will be compared with one another."""
    scales, pairs = (
        [_ordered_categories(group) for group in groups],
        zip(groups, names, strict=True),
    )
    if ordinal and any(units := {unit_of(group) for group in groups}):
        if len(units) > 1:
            raise TypeError(
                f"{' and '.join(names)} must all be dates, all durations or all numbers to be "
                "compared. Convert them to one kind."
            )
        return [as_times(group, name) for group, name in pairs], None
    if not any(scales):
        return [as_numbers(group, name, ranked=ordinal) for group, name in pairs], None
    if not ordinal:
        name = next(name for name, scale in zip(names, scales, strict=True) if scale)
        raise TypeError(
            f"{name} holds ordered categories, which cannot be added or subtracted. "
            "Use a rank test, or choose numerical scores for the categories."
        )
    if len(set(scales)) > 1:
        raise ValueError(
            f"{' and '.join(names)} must have the same ordered categories to be compared. "
            "Give them one pandas CategoricalDtype."
        )
    codes = [np.asarray(getattr(group, "cat", group).codes, dtype=float) for group in groups]
    return [np.where(code < 0, np.nan, code + 1) for code in codes], scales[0]


def _ordered_categories(group: Any) -> Labels:
    """Give the labels of ordered categories, unless they are numbers in their usual order."""
    dtype: Any = getattr(group, "dtype", None)
    if not getattr(dtype, "ordered", False):
        return None
    if dtype.categories.dtype.kind in "iuf" and dtype.categories.is_monotonic_increasing:
        return None
    return tuple(map(str, dtype.categories))


def _labels(groups: Sequence[Any], defaults: tuple[str, ...]) -> tuple[str, ...]:
    """Call the samples by their Series names, if those tell them apart."""
    names = [getattr(group, "name", None) for group in groups]
    distinct = {name for name in names if isinstance(name, str) and name}
    return tuple(map(str, names)) if len(distinct) == len(groups) else defaults
