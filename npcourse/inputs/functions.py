"""Call a function of the user's, whether it was written for one number or for an array."""

from collections.abc import Callable
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats


def at_each(function: Callable[..., Any], points: Floats, duty: str, remedy: str) -> Floats:
    """Try all the points at once, then one by one. A failure states its duty and the remedy."""
    try:
        found = np.asarray(function(points.copy()), dtype=float)
        if found.shape == points.shape:
            return found
    except (TypeError, ValueError, AttributeError):
        pass
    try:
        return np.array([float(function(point)) for point in points.tolist()])
    except (TypeError, ValueError, ArithmeticError) as error:
        raise TypeError(f"{duty}, but calling it failed ({error}). {remedy}") from error
