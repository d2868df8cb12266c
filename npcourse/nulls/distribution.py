"""What every null distribution can do: give tails, p-values and critical regions."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from npcourse.inputs.arrays import Floats


@dataclass(frozen=True)
class CriticalRegion:
    """Reject when the statistic is at most ``lower`` or at least ``upper``.

    A side that never rejects is None. ``size`` is the chance of the region under the null
    distribution, which for a discrete statistic is usually less than ``alpha``.
    """

    lower: float | None
    upper: float | None
    size: float
    alpha: float
    _tolerance: float = 0.0

    def beside(self, statistic: float) -> "CriticalRegion":
        """Give a limit the statistic's very digits, if only rounding error parts the two."""

        def matched(limit: float | None) -> float | None:
            same = limit is not None and math.isclose(
                limit, statistic, rel_tol=1e-14, abs_tol=self._tolerance
            )
            return statistic if same else limit

        return replace(self, lower=matched(self.lower), upper=matched(self.upper))

    def __contains__(self, statistic: float) -> bool:
        low = self.lower is not None and statistic <= self.lower + self._tolerance
        high = self.upper is not None and statistic >= self.upper - self._tolerance
        return bool(low or high)

    def __repr__(self) -> str:
        sides = (("≤", self.lower), ("≥", self.upper))
        rule = " or ".join(f"{sign} {cut:.7g}" for sign, cut in sides if cut is not None)
        if not rule:
            return f"No value of the statistic is extreme enough to reject at α = {self.alpha:g}."
        return f"Reject when the statistic is {rule} (α = {self.alpha:g}, size {self.size:.4g})."


class NullDistribution(ABC):
    """The law of a statistic when the null hypothesis is true.

    ``cdf``, ``sf`` and ``ppf`` mean what they do in SciPy, and take a number or an array.
    A *tail* is "less", "greater", or one of the two-sided rules "double" and "absolute".
    """

    method: str
    """How it was found: "exact", "monte-carlo" or "asymptotic"."""
    description: str
    """The same in words, such as "exact, over all 210 splits"."""
    mirror_rule = ""
    """For a law that overrides `mirrored`, its own two-sided rule in words."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def variance(self) -> float: ...

    @abstractmethod
    def cdf(self, t: ArrayLike) -> Any:
        """P(T ≤ t)."""

    @abstractmethod
    def sf(self, t: ArrayLike) -> Any:
        """P(T > t), summed directly because 1 - cdf would lose a small tail."""

    @abstractmethod
    def ppf(self, q: ArrayLike) -> Any:
        """The smallest t with P(T ≤ t) ≥ q."""

    @abstractmethod
    def at_most(self, t: ArrayLike) -> Any:
        """The lower tail as a test uses it, with any continuity correction."""

    @abstractmethod
    def at_least(self, t: ArrayLike) -> Any:
        """The upper tail as a test uses it: t itself is included."""

    @abstractmethod
    def critical_region(self, alpha: float, tail: str) -> CriticalRegion:
        """The values of the statistic whose p-value is at most ``alpha``."""

    def pvalue(self, t: ArrayLike, tail: str) -> Any:
        """The chance of a statistic at least as extreme as t."""
        if tail == "less":
            chance = self.at_most(t)
        elif tail == "greater":
            chance = self.at_least(t)
        elif tail == "double":
            chance = 2 * _lesser(self.at_most(t), self.at_least(t))
        else:
            low, high = self.mirrored(t)
            chance = self.at_most(low) + self.at_least(high)
        return plain(_lesser(chance, 1.0))

    def mirrored(self, t: ArrayLike) -> tuple[Any, Any]:
        """The two values as far from the mean as t is, the lower one first."""
        t = np.asarray(t, dtype=float)
        image = 2 * self.mean - t
        return plain(np.minimum(t, image)), plain(np.maximum(t, image))

    def __repr__(self) -> str:
        moments = f"mean {self.mean:.6g}, variance {self.variance:.6g}"
        return f"Null distribution ({self.description}): {moments}"


class Comparison(NamedTuple):
    """What an engine returns: the observed statistic, and the law to judge it by."""

    statistic: float
    null: NullDistribution


def plain(values: Any) -> Any:
    """Give a Python float for a single value, and leave an array as it is."""
    return float(values) if isinstance(values, float) or np.ndim(values) == 0 else values


def _lesser(a: Any, b: Any) -> Any:
    """NumPy is slow for two single numbers. A NaN in either is kept."""
    if isinstance(a, float) and isinstance(b, float):
        return b if b < a or b != b else a
    return np.minimum(a, b)


def as_probabilities(q: ArrayLike) -> Floats:
    """Check the argument of ``ppf``."""
    levels = np.asarray(q, dtype=float)
    if not np.all((levels >= 0) & (levels <= 1)):
        raise ValueError(f"q must lie between 0 and 1, not {q!r}.")
    return levels
