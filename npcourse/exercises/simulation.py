"""Criteria for simulated answers. They judge the result, not how the random numbers were drawn.

Each rejects a right answer with probability at most `FALSE_ALARM`, so a question may use a
thousand of them and still fail a right answer less than once in a million.
"""

import functools
import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .criteria import Between, Criterion, chances, tally
from .forms import as_number, plain, show

FALSE_ALARM = 1e-9


@functools.lru_cache(maxsize=4096)
def _plausible_counts(n: int, p: float, risk: float) -> tuple[int, int]:
    """The range that a Binomial(n, p) count leaves with probability at most ``risk``."""
    from scipy.special import bdtr, bdtrc

    counts, p = range(n), min(max(p, 0), 1)
    low = bisect_left(counts, True, key=lambda count: bdtr(count, n, p) > risk / 2)
    high = bisect_left(counts, True, key=lambda count: bdtrc(count, n, p) <= risk / 2)
    return low, high


class Binomial(Criterion):
    """``then(b)``, where b counts successes in n trials of probability p. By default b / n.

    The answer must be ``then(b)`` for a whole number b, which tells (b + 1) / (n + 1) from b / n
    however close they are. Given several probabilities, b is the smallest of their counts, as in
    a doubled p-value.

    >>> pvalue = Binomial(999, 0.05, lambda b: (b + 1) / 1000)
    >>> pvalue.accepts(51 / 1000), pvalue.accepts(50 / 999), pvalue.accepts(0.2)
    (True, False, False)
    """

    def __init__(
        self, n: int, p: float | Sequence[float], then: Callable[[int], float] | None = None
    ) -> None:
        then = then or (lambda b: b / n)
        each = np.atleast_1d(p)
        lows, highs = zip(
            *(_plausible_counts(n, one, FALSE_ALARM / len(each)) for one in each), strict=True
        )
        self.allowed = np.array([then(b) for b in range(min(lows), min(highs) + 1)], dtype=float)
        self.value = then(round(n * each.min()))
        self._fewest, self._n, self._p = min(lows), n, each

    def accepts(self, answer: Any) -> bool:
        number = as_number(answer)
        return number is not None and bool(self._equal_to(number).any())

    def _equal_to(self, number: float) -> Any:
        return abs(number - self.allowed) <= 1e-7 * abs(self.allowed)

    def surprise(self, answer: Any) -> float:
        """How much less likely an accepted answer is than the likeliest, as a logarithm."""
        from scipy.special import gammaln, xlog1py, xlogy

        n, p = self._n, self._p.clip(0, 1)[0]
        b = np.minimum(self._fewest + np.arange(len(self.allowed)), n)
        chances = xlogy(b, p) + xlog1py(n - b, -p) - gammaln(b + 1) - gammaln(n - b + 1)
        found = chances[self._equal_to(as_number(answer) or 0)]
        # No one answer counts for more than 10, as p may itself be an estimate.
        return float(min(chances.max() - found.max(), 10)) if len(self._p) == 1 else 0

    def __repr__(self) -> str:
        values = [f"{value:.6g}" for value in np.unique(self.allowed)]
        if len(values) > 4:
            values[3:-1] = ["…"]
        return values[0] if len(values) == 1 else f"one of {', '.join(values)}"


class Quantile(Between):
    """The q-quantile, by any convention, of n draws from the law that gave ``sample``.

    ``sample`` is the reference's own simulation. Its error is allowed for, so make it several
    times larger than n.
    """

    def __init__(self, sample: ArrayLike, q: float, n: int) -> None:
        from scipy.special import betaincinv

        values, risk = np.sort(np.asarray(sample, dtype=float)), FALSE_ALARM / 4
        # Every convention lies between these two order statistics, whose levels are Beta.
        below, above = max(math.floor(q * n) - 1, 1), min(math.ceil(q * n) + 2, n)
        lowest = betaincinv(below, n + 1 - below, risk)
        highest = betaincinv(above, n + 1 - above, 1 - risk)
        first = _plausible_counts(len(values), lowest, 2 * risk)[0] - 1
        last = _plausible_counts(len(values), highest, 2 * risk)[1]
        if first < 0 or last >= len(values):
            raise ValueError(
                f"{n} draws and a reference sample of {len(values)} cannot pin down the {q} "
                "quantile. Raise both."
            )
        super().__init__(values[first], values[last])
        self.value = float(np.quantile(values, q))


class Mean(Between):
    """The mean of n draws from the law that gave ``sample``.

    The limits are eight standard errors, where 6.1 would do for a normal mean; the rest allows
    for skewness. They suit n of several hundred or more, and laws without heavy tails.
    """

    def __init__(self, sample: ArrayLike, n: int) -> None:
        values = np.asarray(sample, dtype=float)
        margin = 8 * values.std() * math.sqrt(1 / n + 1 / len(values))
        super().__init__(values.mean() - margin, values.mean() + margin)


class StandardDeviation(Between):
    """The standard deviation of n draws from the law that gave ``sample``, under `Mean`'s terms."""

    def __init__(self, sample: ArrayLike, n: int) -> None:
        values = np.asarray(sample, dtype=float)
        variance = Mean((values - values.mean()) ** 2, n)
        # The draws' own mean and the choice of divisor each move a variance by O(1 / n).
        slack = 40 * variance.value / n
        super().__init__(math.sqrt(max(variance.low - slack, 0)), math.sqrt(variance.high + slack))
        self.value = float(values.std())


class Draws(Criterion):
    """A list of n independent draws from ``law``.

    The law is a dict from outcomes (numbers, or tuples for rearrangements) to probabilities, or
    a continuous CDF. The list is one returned array, or the results of a family's ``repeats``.
    """

    value = None

    def __init__(self, law: Mapping[Any, float] | Callable[[Any], Any], n: int) -> None:
        self.law, self.n = law, n

    def accepts(self, answer: Any) -> bool:
        if not isinstance(answer, list) or len(answer) != self.n:
            return False
        if callable(self.law):
            return self._near(self.law, [as_number(draw) for draw in answer])
        law, counts = chances(plain(self.law)) or {}, tally(answer)
        limits = {p: _plausible_counts(self.n, p, FALSE_ALARM / len(law)) for p in {*law.values()}}
        return counts.keys() <= law.keys() and all(
            limits[p][0] <= counts.get(outcome, 0) <= limits[p][1] for outcome, p in law.items()
        )

    def _near(self, cdf: Callable[[Any], Any], draws: list[float | None]) -> bool:
        """Whether the draws' EDF stays in the Dvoretzky-Kiefer-Wolfowitz band round the CDF."""
        levels = cdf(np.sort(np.array(draws, dtype=float)))
        steps = np.arange(self.n + 1) / self.n
        gap = np.maximum(steps[1:] - levels, levels - steps[:-1]).max()
        return bool(gap <= math.sqrt(math.log(2 / FALSE_ALARM) / (2 * self.n)))

    def __repr__(self) -> str:
        law = "the stated distribution" if callable(self.law) else show(self.law)
        return f"{self.n:,} independent draws from {law}"
