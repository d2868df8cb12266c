"""Smooth null distributions: the large-sample approximations, and the normal-theory laws."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from npcourse.nulls.discrete import Tabulated
from npcourse.nulls.distribution import CriticalRegion, NullDistribution, as_probabilities, plain


class Smooth(NullDistribution):
    """A law with a density. Its tails start ``correction`` nearer the centre than t."""

    method = "asymptotic"
    correction = 0.0

    def pdf(self, t: ArrayLike) -> Any:
        """The density. Unless a subclass knows better, it is the slope of the CDF."""
        t, step = np.asarray(t, dtype=float), 1e-4 * math.sqrt(self.variance)
        return plain((self.cdf(t + step) - self.cdf(t - step)) / (2 * step))

    def isf(self, q: float) -> float:
        """The t with P(T > t) = q."""
        return float(self.ppf(1 - q))

    def at_most(self, t: ArrayLike) -> Any:
        return self.cdf(_numbers(t) + self.correction)

    def at_least(self, t: ArrayLike) -> Any:
        return self.sf(_numbers(t) - self.correction)

    def critical_region(self, alpha: float, tail: str) -> CriticalRegion:
        # The two-sided rules agree for a symmetric law, and only those are given "absolute".
        each = alpha if tail in ("less", "greater") else alpha / 2
        lower = None if tail == "greater" else float(self.ppf(each)) - self.correction
        upper = None if tail == "less" else self.isf(each) + self.correction
        return CriticalRegion(lower, upper, alpha, alpha)


class Normal(Smooth):
    """The normal approximation, with a continuity correction of ``correction``."""

    def __init__(self, mean: float, variance: float, *, correction: float = 0.0) -> None:
        self._mean, self._variance, self.correction = float(mean), float(variance), correction
        corrected = " with continuity correction" if correction else ""
        self.description = f"normal approximation{corrected}"

    @property
    def mean(self) -> float:
        return self._mean

    @property
    def variance(self) -> float:
        return self._variance

    def z(self, t: ArrayLike) -> Any:
        """How many standard deviations t lies above the mean."""
        return plain((_numbers(t) - self.mean) / math.sqrt(self.variance))

    def pdf(self, t: ArrayLike) -> Any:
        return plain(np.exp(-np.square(self.z(t)) / 2) / math.sqrt(2 * math.pi * self.variance))

    def cdf(self, t: ArrayLike) -> Any:
        return _standard_normal_cdf(self.z(t))

    def sf(self, t: ArrayLike) -> Any:
        return _standard_normal_cdf(-self.z(t))

    def ppf(self, q: ArrayLike) -> Any:
        from scipy.special import ndtri

        return plain(self.mean + math.sqrt(self.variance) * ndtri(as_probabilities(q)))

    def isf(self, q: float) -> float:
        return 2 * self.mean - float(self.ppf(q))


class Continuous(Smooth):
    """One of SciPy's laws by name, as in ``Continuous("chi2", 3, description=...)``."""

    def __init__(self, family: str, *shape: float, description: str) -> None:
        self._family, self._shape, self.description = family, shape, description

    def _ask(self, function: str, *arguments: ArrayLike) -> Any:
        from scipy import stats

        return plain(getattr(getattr(stats, self._family), function)(*arguments, *self._shape))

    def _tail(self, t: ArrayLike, *, upper: bool) -> Any:
        """Go straight to the function that scipy.stats would call, which is far quicker."""
        from scipy import special

        t, shape = np.asarray(t, dtype=float), self._shape
        match self._family, shape:
            case "t", (df,):
                return plain(special.stdtr(df, -t if upper else t))
            case "chi2", (df,):
                return plain((special.chdtrc if upper else special.chdtr)(df, np.maximum(t, 0)))
            case "f", (_, _):
                return plain((special.fdtrc if upper else special.fdtr)(*shape, np.maximum(t, 0)))
            case "beta", (a, b, start, width):
                share = np.minimum(np.maximum((t - start) / width, 0), 1)
                return plain((special.betaincc if upper else special.betainc)(a, b, share))
        return self._ask("sf" if upper else "cdf", t)

    @property
    def mean(self) -> float:
        # Student's t on one degree of freedom has no mean, but it has a centre.
        return 0.0 if self._family == "t" else float(self._ask("mean"))

    @property
    def variance(self) -> float:
        return float(self._ask("var"))

    def pdf(self, t: ArrayLike) -> Any:
        return self._ask("pdf", t)

    def cdf(self, t: ArrayLike) -> Any:
        return self._tail(t, upper=False)

    def sf(self, t: ArrayLike) -> Any:
        return self._tail(t, upper=True)

    def ppf(self, q: ArrayLike) -> Any:
        return self._ask("ppf", as_probabilities(q))

    def isf(self, q: float) -> float:
        return float(self._ask("isf", q))


def normal_approximation(
    mean: float, variance: float, *, correction: float = 0.0
) -> NullDistribution:
    """Give the normal law with these moments or, if the statistic cannot vary, its one value."""
    if variance > 0:
        return Normal(mean, variance, correction=correction)
    return Tabulated([mean], [1], method="asymptotic", description="only one value is possible")


def student(df: float) -> Continuous:
    """Student's t."""
    return Continuous("t", df, description=f"Student's t with {_degrees(df)}")


def chi_square(df: int) -> Continuous:
    """The chi-square law."""
    return Continuous("chi2", df, description=f"chi-square with {_degrees(df)}")


def _degrees(df: float) -> str:
    return f"{round(df, 2):,.10g} degree{'' if df == 1 else 's'} of freedom"


def _numbers(t: ArrayLike) -> Any:
    return np.float64(t) if isinstance(t, float) else np.asarray(t, dtype=float)


def _standard_normal_cdf(z: Any) -> Any:
    # erfc keeps its relative accuracy down to the smallest number that a double can hold.
    if isinstance(z, float):
        return math.erfc(-z / math.sqrt(2)) / 2
    return plain(np.vectorize(math.erfc, otypes=[float])(-z / math.sqrt(2)) / 2)
