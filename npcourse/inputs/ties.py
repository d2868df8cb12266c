"""Tell ties that floating-point arithmetic has split from values that really differ.

Two changes of 2 pounds, worked out in kilograms, may differ in their last digits. No fixed
tolerance can find them, since exp(-40) and exp(-41) are closer still and do differ. So each gap
is judged against the two values beside it, and against the other gaps in the data.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from npcourse.inputs.arrays import EPSILON, Bools, Floats, Ints
from npcourse.inputs.cautions import caution

# Gaps as a share of the values beside them: from one operation, from a chain of them, and the
# most that single precision or a large offset is likely to leave.
_LAST_BITS, _ARITHMETIC, _WIDEST = 8 * EPSILON, 1e-11, 1e-2
# Noise must be this many times smaller than every real gap.
_CLEAR = 100


class Readings(NamedTuple):
    """The data with their sure ties restored, and also with the doubtful ones."""

    sure: Floats
    possible: Floats


def restore_ties(values: Floats) -> Floats:
    """Give one size to values whose sizes differ only by rounding error."""
    return readings(values).sure


def readings(values: Floats) -> Readings:
    """Where there is nothing to restore, each reading is ``values`` itself."""
    sizes = np.abs(values)
    sizes.sort()
    sizes = distinct(sizes[sizes.searchsorted(0.0, "right") : sizes.searchsorted(np.inf)])
    if not len(sizes):
        return Readings(values, values)
    zeros, surely_zeros = _split_zeros(sizes)
    joins, surely_joins = _split_ties(sizes[zeros:], values)
    if not zeros and not np.count_nonzero(joins):
        return Readings(values, values)
    joins = np.concatenate([np.ones(zeros, dtype=bool), [False], joins])
    sure = joins & np.repeat([surely_zeros, surely_joins], [zeros, len(sizes) - zeros])
    restored = _joined(values, sizes, sure)
    same = np.array_equal(sure, joins)
    return Readings(restored, restored if same else _joined(values, sizes, joins))


def warn_of_doubtful_ties(values: Floats, name: str, kinds: Any = None) -> bool:
    """Warn if values that may or may not be tied are enough to move a rank statistic.

    Only a tie between two ``kinds``, such as groups or signs, can move it. The answer says whether
    the values are *intact*, with no ties to restore, which saves looking for them again.
    """
    sure, possible = in_doubt(values)
    if sure is possible:
        return sure is values
    kinds = np.arange(len(values)) if kinds is None else kinds
    pairs = _mixed_ties(possible, kinds) - _mixed_ties(sure, kinds)
    # Each pair moves U by a half, and its standard deviation is at most about √(N³/48).
    if pairs / 2 > 0.01 * (len(values) ** 3 / 48) ** 0.5:
        say_how_to_round(name, sure, possible)
    return sure is values


def in_doubt(values: Floats) -> Readings:
    """Read twice, since the noise of a subtraction can hide that of a file with few digits."""
    sure, possible = readings(values)
    if sure is possible and sure is not values:
        possible = readings(sure).possible
    return Readings(sure, possible)


def say_how_to_round(name: str, sure: Floats, possible: Floats) -> None:
    place = int(np.argmax(sure != possible))
    a, b = float(sure[place]), float(possible[place])
    caution(
        f"{name} holds values, such as {a!r} and {b!r}, that may be ties split by rounding "
        "error. They are taken to differ, and the p-value depends on that. If they should "
        "tie, round them to the digits that were measured, as in np.round(values, 3)."
    )


def distinct(ordered: Floats) -> Floats:
    """Drop the repeats from sorted values."""
    new = ordered[1:] != ordered[:-1]
    if np.count_nonzero(new) >= len(ordered) - 1:
        return ordered
    return np.concatenate([ordered[:1], ordered[1:].compress(new)])


def last_bit(values: Floats) -> Floats:
    """Give the largest power of two that divides each value.

    A difference of two large numbers keeps only their last bit, and is out by about that much.
    """
    fractions, exponents = np.frexp(np.abs(values))
    digits = np.ldexp(fractions, 53).astype(np.int64)
    bits: Floats = np.ldexp(digits & -digits, exponents - 53)
    return bits


def has_bit_within(values: Floats, size: float) -> bool:
    """Say if the `last_bit` of any of a few values is no larger than ``size``."""
    larger = math.ldexp(1.0, math.frexp(size)[1])
    return any(value % larger for value in values.tolist())


def look_typed(values: Floats) -> bool:
    """Noise fills all sixteen digits, so short or whole numbers are meant as they stand."""
    return all(v.is_integer() or float(f"{v:.12e}") == v for v in map(float, values))


def _split_zeros(sizes: Floats) -> tuple[int, bool]:
    """Count the smallest sizes that may be zeros, as 0.1 + 0.2 - 0.3 is. Say if that is sure."""
    count = int(sizes.searchsorted(256 * EPSILON * sizes[-1]))
    tiny = sizes[:count]
    if not count or tiny[-1] > 64 * tiny[0] or sizes[count] < 1e8 * tiny[-1] or look_typed(tiny):
        return 0, False
    if tiny[-1] < EPSILON * sizes[count] / 64:  # too small to be left over from these data
        return 0, False
    return count, bool(np.all(tiny < 16 * last_bit(tiny)))


def _split_ties(sizes: Floats, values: Floats) -> tuple[Bools, bool]:
    """Mark the gaps between rising sizes that may be noise, and say if that is sure."""
    shares = sizes[1:] - sizes[:-1]
    shares /= sizes[1:]
    level = _noise_level(shares)
    close = shares <= level
    if not level:
        return close, False
    if level > _ARITHMETIC and len(sizes) > 8 and close.all():  # just data that lie far from zero
        return ~close, False
    lower, upper, widest = sizes[:-1][close], sizes[1:][close], shares[close].max()
    members = np.union1d(lower, upper)
    sets, typed = len(members) - len(lower), look_typed(members)
    few = len(members) <= 4 * sets  # noise splits a value into only a few others
    if widest <= _LAST_BITS:
        # In one long run the last bits are all that there is, as in 1e9 + microseconds.
        return close & (not typed and (few or sets > 1)), True
    if not typed and len(members) <= 8 * sets and _from_subtraction(lower, upper):
        return close, True
    if close.all() and not values.min() <= 0 <= values.max():  # the data vary by no more than this
        return close & False, False
    if widest <= _ARITHMETIC and not typed:
        # Chances that crowd up to 1 are as close as split ties, but they make only one set.
        return close, sets > 1 or (len(members) <= 3 and not 0 <= 1 - upper[-1] < 1e-9)
    real = shares[~close]
    enough = len(real) >= (2 if sets > 1 else 3)
    unlikely = enough and (widest / real.min()) ** len(lower) < 1e-5 and widest < 1e-4
    # One pair of short numbers was probably meant, unless other values tie.
    meant = typed and sets == 1 and len(sizes) == np.count_nonzero(values)
    # A file with few digits splits a value first, and a subtraction then splits each part.
    few |= sets > 2 and len(members) <= 12 * sets
    return close & (unlikely and few and not meant), False


def _from_subtraction(lower: Floats, upper: Floats) -> bool:
    """Say whether each gap is only a few of the coarse last bits that a subtraction leaves."""
    bits = last_bit(np.array([lower, upper]))
    # A typed value, such as mu = 0.3, fills every bit but has no error of its own.
    for side, place in np.argwhere((bits < 1e-13 * upper) & (bits.max(axis=0) >= 1e-13 * upper)):
        if look_typed((lower, upper)[side][[place]]):
            bits[side, place] = bits[1 - side, place]
    return bool(np.all(upper - lower <= 8 * bits.min(axis=0)))


def _noise_level(shares: Floats) -> float:
    """Find the widest gap that stands far below all the wider ones, or else give 0."""
    if len(shares) > 10_000:
        # If some of the gaps lead from the narrowest upward with no jump, so do all of them.
        some = np.concatenate([shares[:64], shares[::64], shares[-64:]])
        some = np.concatenate([some, shares[shares < some.min()]])
        if 4 * len(some) < len(shares) and not _noise_level(some):
            return 0.0
    small = np.concatenate([shares, [1.0]])
    small.sort()
    small = small[: small.searchsorted(_WIDEST, "right") + 1]
    if len(small) < 2:
        return 0.0
    jumps = small[1:] / np.maximum(small[:-1], _LAST_BITS)
    if jumps[jumps.argmax()] < _CLEAR:
        return 0.0
    # Noise from arithmetic can itself be of several sizes.
    clear = np.flatnonzero((jumps >= _CLEAR) & (small[:-1] <= _ARITHMETIC))
    return float(small[max(jumps.argmax(), *clear, 0)])


def _joined(values: Floats, sizes: Floats, joins: Bools) -> Floats:
    """Give each size that ``joins`` the one before it, or zero, the first size of its set."""
    if not joins.any():
        return values
    firsts = np.concatenate([[0.0], sizes[~joins]])[np.cumsum(~joins)]
    places = np.minimum(sizes.searchsorted(np.abs(values)), len(sizes) - 1)
    joined: Floats = np.where(np.isfinite(values), np.sign(values) * firsts[places] + 0.0, values)
    return joined


def _mixed_ties(values: Floats, kinds: Ints) -> float:
    """Count the pairs of equal values that are of different kinds."""
    _, tied = np.unique(values, return_counts=True)
    _, alike = np.unique(np.column_stack([values, kinds]), axis=0, return_counts=True)
    return float(tied @ tied - alike @ alike) / 2
