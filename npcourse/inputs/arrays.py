"""Names for the kinds of array that the library passes around."""

from collections.abc import Sequence
from itertools import accumulate
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]

EPSILON = float(np.finfo(float).eps)
"""The relative gap between neighbouring floating-point numbers."""


def extremes(values: Floats) -> tuple[float, float]:
    """The least and the greatest, or NaN. On a short array, ``min`` takes five times as long."""
    return values.item(values.argmin()), values.item(values.argmax())


def cut_up(values: Floats, sizes: Sequence[int]) -> list[Floats]:
    """Cut pooled values back into groups of these sizes."""
    return [values[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)]
