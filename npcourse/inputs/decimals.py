"""Recover the decimals that were typed, so that 0.47 - 0.40 ties with 0.39 - 0.32.

A computer holds 0.47 only approximately, and the two differences come out as
0.06999999999999995 and 0.07. In hundredths both are exactly 7.
"""

from typing import NamedTuple

import numpy as np

from npcourse.inputs.arrays import EPSILON, Floats

# Below this size, whole numbers and their sums and differences are exact in floating point.
_LARGEST_WHOLE = 1e15
# 10**22 is the last power of ten that floating point holds exactly.
_MOST_PLACES = 22


class Decimals(NamedTuple):
    """Data as ``whole / scale``, where ``scale`` is a power of ten."""

    whole: Floats
    scale: float


def as_decimals(values: Floats) -> Decimals | None:
    """Write all the values with the fewest decimal places, or give None if they need too many."""
    low, high = float(values.min()), float(values.max())
    largest = max(-low, high)
    # What earlier arithmetic, such as the user's own subtraction, may have added.
    noise = 1e-11 * (high - low) + 64 * EPSILON * largest
    for places in range(_MOST_PLACES + 1):
        scale = 10.0**places
        if largest * scale >= _LARGEST_WHOLE:
            break
        # A look at a few values rules out most scales cheaply.
        if _fits(values[:16], scale, noise) and _fits(values, scale, noise):
            return Decimals(np.rint(values * scale) + 0.0, scale)
    return None


def in_whole_numbers(values: Floats) -> Decimals:
    """Like `as_decimals`, but data with too many decimals pass through at a scale of 1."""
    return as_decimals(values) or Decimals(values, 1.0)


def tidy(values: Floats) -> Floats:
    """Remove floating-point noise from data that are short decimals in disguise."""
    decimals = as_decimals(values)
    return values if decimals is None else decimals.whole / decimals.scale


def differences(x: Floats, y: Floats | None = None, mu: float = 0.0) -> Floats:
    """Compute x - y - mu so that differences equal in size, or zero, on paper are so here."""
    y = np.zeros_like(x) if y is None else y
    decimals = as_decimals(np.concatenate([x, y, [mu]]))
    if decimals is None:
        return _restore_ties(x - y - mu, 2 * EPSILON * (np.abs(x) + np.abs(y) + abs(mu)))
    whole, n = decimals.whole, len(x)
    exact: Floats = (whole[:n] - whole[n:-1] - whole[-1]) / decimals.scale
    return exact


def _fits(values: Floats, scale: float, noise: float) -> bool:
    error = np.abs(np.rint(values * scale) / scale - values)
    worst = error.max()
    if worst > min(noise, 1e-5 / scale):
        return False
    return worst == 0 or not any(map(_was_typed, np.unique(values[error > 0])))


def _was_typed(value: float) -> bool:
    """Noise fills all sixteen digits, so a short number such as 1e-20 is meant as it stands."""
    return float(f"{value:.9e}") == value


def _restore_ties(values: Floats, errors: Floats) -> Floats:
    """Give one size to values whose sizes differ by no more than their rounding errors."""
    sizes = np.where(np.abs(values) <= errors, 0.0, np.abs(values))
    order = np.argsort(sizes)
    ordered, error = sizes[order], np.where(sizes == 0, 0.0, errors)[order]
    starts = np.concatenate([[True], np.diff(ordered) > error[1:] + error[:-1]])
    sizes[order] = ordered[starts][np.cumsum(starts) - 1]
    restored: Floats = np.sign(values) * sizes + 0.0
    return restored
