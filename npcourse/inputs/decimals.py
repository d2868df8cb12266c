"""Recover the decimals that were typed, so that 0.47 - 0.40 ties with 0.39 - 0.32.

A computer holds 0.47 only approximately, and the two differences come out as
0.06999999999999995 and 0.07. In hundredths both are exactly 7.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from npcourse.inputs.arrays import EPSILON, Bools, Floats, extremes
from npcourse.inputs.ties import distinct, has_bit_within, last_bit, look_typed, restore_ties

# Below this size, whole numbers and their sums and differences are exact in floating point.
_LARGEST_WHOLE = 1e15
# 10**22 is the last power of ten that floating point holds exactly.
_SCALES: Floats = 10.0 ** np.arange(23.0)
# Up to this many values, tidying takes too little time to be worth avoiding.
_FEW = 500


class Decimals(NamedTuple):
    """Data as ``whole / scale``, where ``scale`` is a power of ten."""

    whole: Floats
    scale: float


def as_decimals(values: Floats) -> Decimals | None:
    """Write all the values with the fewest decimal places, or give None if they need too many."""
    return recovered(values)[0]


def in_whole_numbers(values: Floats) -> Decimals:
    """Like `as_decimals`, but data with too many decimals are only tidied, at a scale of 1."""
    decimals, restored = recovered(values)
    return decimals or Decimals(restored, 1.0)


def tidy(values: Floats, *, intact: bool = False) -> Floats:
    """Remove floating-point noise, so that values equal on paper are equal here."""
    decimals, restored = recovered(values, intact=intact)
    return restored if decimals is None else decimals.whole / decimals.scale


def is_constant(values: Floats) -> bool:
    """Say whether the values are all equal, apart from floating-point noise."""
    low, high = extremes(values)
    if high - low > 0.1 * max(-low, high):  # tidying never closes so wide a gap
        return False
    ends = tidy(np.array([low, high]))
    return bool(ends[0] == ends[1])


def differences(x: Floats, y: Floats | None = None, mu: float = 0.0) -> Floats:
    """Compute x - y - mu so that differences equal in size, or zero, on paper are so here."""
    if y is None and not mu:
        return tidy(x)
    y, n = np.zeros_like(x) if y is None else y, len(x)
    decimals, restored = recovered(np.concatenate([x, y, [mu]]))
    if decimals is not None:
        whole = decimals.whole
        exact: Floats = (whole[:n] - whole[n:-1] - whole[-1]) / decimals.scale
        return exact
    x, y, mu = restored[:n], restored[n:-1], restored[-1]
    errors = 2 * EPSILON * (np.abs(x) + np.abs(y) + abs(mu))
    errors[errors == np.inf] = 0.0
    return restore_ties(_joined_within(x - y - mu, errors))


def signs_of_differences(x: Floats, y: Floats | None = None, mu: float = 0.0) -> NDArray[Any]:
    """Give the signs of `differences`. If none is anywhere near to noise, they are as they look."""
    other = np.broadcast_to(float(mu), x.shape) if y is None else y
    ends = (mu,) if y is None else (y.min(), y.max())
    largest = max(map(abs, (x.min(), x.max(), *ends)))
    if len(x) > _FEW and (y is None or not mu) and largest < np.inf:
        gaps = x - other
        signs = (gaps > 0).view(np.int8) - (gaps < 0).view(np.int8)
        doubtful = np.abs(gaps, out=gaps) <= 2e-9 * largest
        # Values that came from a subtraction end in many zero bits, and have noise just above.
        for values in (x, other):
            doubtful |= values.view(np.uint64).astype(np.uint16) == 0
        close = (doubtful & (signs != 0)).nonzero()[0]
        if not len(close := close[gaps[close] <= 0.02 * largest]):
            return signs
        gaps, bits = gaps[close], last_bit(np.array([x[close], other[close]]))
        # Beside a typed value, which fills every bit, the noise is that of the coarser one.
        bit = np.where(gaps <= 0.02 * np.abs(x[close]), bits.max(axis=0), bits.min(axis=0))
        if (gaps > 64 * bit + 1e-9 * largest).all():
            return signs
    return np.sign(differences(x, y, mu))


def plainly_varied(*samples: Floats, few: int = _FEW) -> bool:
    """Say if each sample has over ``few`` values, which vary far more than tidying moves them.

    Their means and variances can then be worked out from the values as they stand.
    """
    if min(map(len, samples)) <= few:
        return False
    firsts = [sample[:32] for sample in samples]
    ends = [(min(first), max(first)) for first in map(np.ndarray.tolist, firsts)]
    largest = max(max(-low, high) for low, high in ends)
    if min(high - low for low, high in ends) <= max(0.02 * largest, 1e-100):
        return False
    # Values that came from a subtraction have few digits, and tidying can move those further.
    return all(has_bit_within(first, 1e-14 * largest) or look_typed(first) for first in firsts)


def from_single_precision(array: Any) -> Floats:
    """Widen float32 values, so that 0.1 is not 0.10000000149, nor 66.6 - 66.5 0.099998474."""
    typed: Floats = array.astype(str).astype(float)
    finite = np.isfinite(typed)
    values = array[finite].astype(float)
    if array.dtype.itemsize < 4 or all(float(f"{v:.4e}") == v for v in typed[finite][:999]):
        return typed
    # A decimal with few digits for the precision is unlikely to be so near by chance.
    error = np.maximum(2 * last_bit(values), 4 * np.spacing(np.abs(array[finite])))
    # Differences of large numbers are all multiples of those numbers' last bit.
    bit = last_bit(values[values != 0]).min(initial=np.inf)
    for scale in _scales(values):
        decimals = np.rint(values * scale) / scale
        slack = max(1e-2 / scale, 2 * bit * (bit * scale < 0.1))
        close = np.abs(decimals - values) <= np.minimum(error, slack)
        if np.all(close & ((decimals != 0) | (values == 0))):
            if np.abs(values).max() * scale < 1e5 and len(np.unique(decimals)) > 1:
                typed[finite] = decimals
                return typed
            break
    typed[finite] = restore_ties(values).astype(array.dtype).astype(str).astype(float)
    return typed


def recovered(values: Floats, *, intact: bool = False) -> tuple[Decimals | None, Floats]:
    """Give the decimals if there are any, and the values with their ties restored."""
    scales = _scales(values)
    likely = _likely(values, scales)
    # The last two places would hold any number to the last bit, by chance.
    if len(likely) and (typed := _as_typed(values, likely[likely <= scales[:-2].max(initial=1)])):
        return typed, values
    restored = values if intact else restore_ties(values)
    if restored is not values:
        likely = _likely(restored, _scales(restored))
    return _as_computed(restored, likely) if len(likely) else None, restored


def _scales(values: Floats) -> Floats:
    """The powers of ten that leave the values small enough to be exact as whole numbers."""
    low, high = extremes(values)
    largest = max(-low, high, 1e-30)
    return _SCALES[: _SCALES.searchsorted(_LARGEST_WHOLE / largest) * (largest < np.inf)]


def _likely(values: Floats, scales: Floats) -> Floats:
    """Rule out most scales cheaply, since they leave one of the first values far from whole."""
    scaled = np.abs(values[:16, np.newaxis]) * scales
    return scales[(np.abs(scaled - np.rint(scaled)) <= 0.011 + 2 * EPSILON * scaled).all(axis=0)]


def _as_typed(values: Floats, scales: Floats) -> Decimals | None:
    """Find decimals that are the values to the last bit."""
    first = values[:16].tolist()
    for scale in scales.tolist():
        if all(round(value * scale) / scale == value for value in first):
            whole = np.rint(values * scale)
            if (whole / scale == values).all():
                whole += 0.0  # -0 becomes 0
                return Decimals(whole, scale)
    return None


def _as_computed(values: Floats, scales: Floats) -> Decimals | None:
    """Find decimals that the values miss only by the error of the user's own arithmetic."""
    spread = float(values.max()) - float(values.min())
    for scale in scales[_near(values[:16], scales[:, np.newaxis], spread).all(axis=1)]:
        if _near(values, scale, spread).all():
            whole = np.rint(values * scale) + 0.0
            moved = values[whole / scale != values]
            # Which values tie has been settled already, and must not change here.
            if len(np.unique(whole)) == len(np.unique(values)) and (
                not len(moved) or not look_typed(np.unique(moved))
            ):
                return Decimals(whole, float(scale))
    return None


def _near(values: Floats, scale: Any, spread: float) -> Bools:
    error, sizes = np.abs(np.rint(values * scale) / scale - values), np.abs(values)
    computed = np.minimum(1e-11 * np.minimum(sizes, spread) + 64 * EPSILON * sizes, 1e-5 / scale)
    bits = last_bit(values)
    subtracted = np.minimum(2 * bits * (bits < sizes / 64), 1e-2 / scale)
    near: Bools = error <= np.maximum(computed, subtracted * (bits > 64 * EPSILON * sizes))
    return near


def _joined_within(values: Floats, errors: Floats) -> Floats:
    """Give one size to values whose sizes differ by no more than their rounding errors."""
    ordered = np.concatenate([[0.0], values])
    np.abs(ordered, out=ordered).sort()
    ordered = distinct(ordered)
    if (ordered[1:] > ordered[:-1] + 4 * errors.max()).all():  # as is usual, none is that close
        return values + 0.0
    sizes = np.where(np.abs(values) <= errors, 0.0, np.abs(values))
    order = np.argsort(sizes)
    ordered, error = sizes[order], np.where(sizes == 0, 0.0, errors)[order]
    starts = np.concatenate([[True], ordered[1:] > ordered[:-1] + error[1:] + error[:-1]])
    sizes[order] = ordered[starts][np.cumsum(starts) - 1]
    restored: Floats = np.sign(values) * sizes + 0.0
    return restored
