"""What has to be judged from its values alone when a statistic's formula is unknown."""

import numpy as np

from npcourse.inputs.arrays import EPSILON, Floats


def rounding_tolerance(outcomes: Floats, data: Floats) -> float:
    """Judge how far rounding can separate equal values of a statistic whose formula is unknown.

    The scale is the spread of its values over the rearrangements. The observed value will not
    do, since it may be zero, and nor will the range, since a ratio can have wild extremes.
    """
    finite = outcomes[np.isfinite(outcomes)][:: max(1, len(outcomes) // 10_000)]
    if not finite.size:
        return 0.0
    lowest, low, middle, high, highest = np.quantile(
        finite, [0, 0.25, 0.5, 0.75, 1], method="nearest"
    )
    spread, size = float(np.ptp(data)), float(np.abs(data).max())
    scale = max(high - low, 1e-2 * min(highest - lowest, spread))
    # Data far from zero have fewer digits left for their differences.
    relative = max(1e-12, 32 * EPSILON * size / spread) if spread else 0.0
    return float(scale * relative + 16 * EPSILON * abs(middle))


def estimated_centre(outcomes: Floats) -> float:
    """Estimate a null mean from draws, taking it as zero if the draws are consistent with that.

    Many statistics take the values t and -t equally often. A centre that missed zero by
    simulation error would count only one of the two as extreme.
    """
    if not np.isfinite(outcomes).all():
        return 0.0
    mean = float(outcomes.mean())
    return 0.0 if abs(mean) <= 4 * outcomes.std() / np.sqrt(len(outcomes)) else mean
