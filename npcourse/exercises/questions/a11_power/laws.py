"""SciPy's distributions, loaded only when a question needs one."""

from typing import Any


def scipy_law(name: str, *shape: float, scale: float = 1) -> Any:
    from scipy import stats

    return getattr(stats, name)(*shape, scale=scale)
