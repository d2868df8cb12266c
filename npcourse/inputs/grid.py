"""Put scores on a grid of whole numbers, where their sums can be counted and compared exactly."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from npcourse.inputs.arrays import EPSILON, Floats, cut_up, extremes
from npcourse.inputs.decimals import Decimals, recovered
from npcourse.inputs.ties import has_bit_within, last_bit

_FINEST_GRID = 100_000


@dataclass(frozen=True)
class Grid:
    """Scores as ``origin + unit * steps``. The steps are whole numbers if any unit allows it."""

    steps: Floats
    origin: float
    unit: Fraction
    whole: bool
    tolerance: float
    """Two sums of steps that are no further apart than this are the same sum."""

    def in_units(self, steps: Any) -> Any:
        """Convert a number of steps to the data's units. Dividing last makes 3 tenths 0.3."""
        if self.unit.denominator > 10**22:
            return steps * float(self.unit)
        return steps * float(self.unit.numerator) / float(self.unit.denominator)


def as_grid(scores: Floats, *, origin: float | None = None) -> Grid:
    """Find the coarsest grid through the scores and ``origin``, by default the lowest score."""
    origin = extremes(scores)[0] if origin is None else origin
    values = np.concatenate([scores, [origin]])
    decimals, values = recovered(values)
    found = _decimal_steps(decimals) if decimals else _fraction_steps(values)
    if found is not None and np.abs(found[0]).sum() < 2**53:
        return Grid(found[0][:-1], origin, found[1], whole=True, tolerance=1e-6)
    steps = values[:-1] - values[-1]
    # Each score was rounded once when it was stored, and a sum is rounded at each addition.
    rounding = 2 * np.abs(scores).sum() + (4 + math.sqrt(len(steps))) * np.abs(steps).sum()
    return Grid(steps, origin, Fraction(1), whole=False, tolerance=float(EPSILON * rounding))


def centred(*samples: Floats) -> list[Floats]:
    """Subtract one middling value from all the samples, exactly if they lie on a grid."""
    pooled = np.concatenate(samples)
    middle = float(np.partition(pooled, len(pooled) // 2)[len(pooled) // 2])
    grid = as_grid(pooled, origin=middle)
    return cut_up(grid.in_units(grid.steps), [len(sample) for sample in samples])


def _decimal_steps(decimals: Decimals) -> tuple[Floats, Fraction]:
    steps = decimals.whole - decimals.whole[-1]
    divisor = math.gcd(*map(int, steps[:16].tolist()))
    if divisor != 1 and not (divisor and (np.rint(steps / divisor) * divisor == steps).all()):
        divisor = int(np.gcd.reduce(steps.astype(np.int64))) or 1
    return steps / divisor, Fraction(divisor, int(decimals.scale))


def _fraction_steps(values: Floats) -> tuple[Floats, Fraction] | None:
    """Find a grid whose unit is no decimal, as after dividing minutes by 60."""
    steps = values - values[-1]
    low, high = extremes(values)
    reach, largest = max(high - values.item(-1), values.item(-1) - low), max(-low, high)
    if reach == 0:
        return steps, Fraction(1)
    shares = steps / reach
    # Differences of larger numbers carry the rounding error of those.
    error = EPSILON * largest
    if not has_bit_within(values[:4], error):
        error = max(error, last_bit(values[values != 0][:64]).min())
    noise = max(8 * float(error) / reach, 1e-13) if error < 1e-9 * reach else 0.0
    noise = noise or 8 * EPSILON * largest / reach
    # On a finer grid than this, any number at all would lie within the noise of a point.
    finest = min(_FINEST_GRID, int(0.1 / math.sqrt(noise)))
    parts, first = 1, shares[:16].tolist()
    while parts <= finest:
        # One of the first few usually shows that the grid is wrong.
        off = next((s for s in first if abs(s * parts - round(s * parts)) > noise * parts), None)
        if off is None:
            whole = np.rint(shares * parts)
            if not (off_grid := np.abs(shares * parts - whole) > noise * parts).any():
                merges = len(np.unique(whole)) < len(np.unique(values))
                return None if merges else (whole, Fraction(reach) / parts)
            off = float(shares[off_grid.argmax()])
        denominator = _denominator(off, finest)
        if parts % denominator == 0:
            break
        parts = math.lcm(parts, denominator)
    return None


def _denominator(share: float, largest: int) -> int:
    """Follow the continued fraction of a number as far as its denominators stay this small."""
    top, bottom = share.as_integer_ratio()
    before, denominator, top = 0, 1, top % bottom
    while top and (following := bottom // top * denominator + before) <= largest:
        before, denominator, top, bottom = denominator, following, bottom % top, top
    return denominator
