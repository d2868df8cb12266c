"""The bootstrap: let the sample stand in for the population, and sample from it again."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.special import ndtr, ndtri

from npcourse.display.text import number
from npcourse.display.working import Summary, Working
from npcourse.estimation.bootstrap_display import METHODS, bootstrap_steps, draw_bootstrap
from npcourse.estimation.resampling import (
    ApproximateInterval,
    Design,
    checked_design,
    warn_of,
    without_noise,
)
from npcourse.inputs.arrays import Floats
from npcourse.inputs.options import Seed, as_generator, check_choice, check_count, check_proportion

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Past this many observations, the acceleration is found by leaving them out in batches.
_MOST_LEFT_OUT = 5000


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(Summary):
    """A statistic's ``estimate``, and in ``replicates`` its value on each resample."""

    estimate: float
    replicates: Floats
    n_undefined: int
    """How many resamples were set aside because the statistic was not a finite number."""
    _design: Design

    @property
    def n_omitted(self) -> int:
        return self._design.omitted

    @property
    def standard_error(self) -> float:
        return float((self.replicates - self.estimate).std(ddof=1))

    @property
    def bias(self) -> float:
        return float((self.replicates - self.estimate).mean())

    @property
    def bias_correction(self) -> float:
        """BCa's z₀: the normal score of the share of replicates below the estimate, ties half."""
        return float(ndtri(0.5 - np.sign(self.replicates - self.estimate).mean() / 2))

    @cached_property
    def acceleration(self) -> float:
        """BCa's a: a sixth of the estimate's skewness, as the jackknife sees it."""
        terms = []
        for group, n in enumerate(self._design.sizes):
            values = self._design.left_out(group, math.ceil(n / _MOST_LEFT_OUT))
            shifts = without_noise(values, values[0]) - values[0]
            terms.append((len(values) - 1) / len(values) * (shifts.mean() - shifts))
        influence = np.concatenate(terms)
        if not influence.any():
            return 0.0
        influence /= np.abs(influence).max()
        return float((influence**3).sum() / (6 * (influence**2).sum() ** 1.5))

    def confidence_interval(
        self, level: float = 0.95, method: str = "percentile"
    ) -> ApproximateInterval:
        """Give an interval whose coverage is near ``level`` if the sample is large enough.

        "normal" is the estimate ± z standard errors. "percentile" is the middle of the replicates,
        "basic" reflects that about the estimate, and "bca" adjusts it for bias and skewness.
        """
        level, method = check_proportion("level", level), check_choice("method", method, METHODS)
        tail = (1 - level) / 2
        shares = np.array([tail, 1 - tail])
        if method == "normal":
            limits = self.estimate + ndtri(shares) * self.standard_error
        else:
            if method == "bca":
                shares = self._adjusted(shares)
            limits = np.quantile(self.replicates, shares)
            if method == "basic":
                limits = 2 * self.estimate - limits[::-1]
            if min(shares[0], 1 - shares[1]) * (len(self.replicates) + 1) < 1 - 1e-9:
                warn_of("A limit falls among the most extreme replicates. Raise n_resamples.")
        warn_of(self._caution)
        name = f"the {self._design.name} (bootstrap, {METHODS[method]})"
        return ApproximateInterval(float(limits[0]), float(limits[1]), level, level, name)

    def plot(
        self, ax: "Axes | None" = None, *, level: float | None = 0.95, method: str = "percentile"
    ) -> "Axes":
        """Draw the replicates, the estimate and, unless ``level`` is None, an interval."""
        return draw_bootstrap(self, ax, level, method)

    def steps(self) -> Working:
        """Show the replicates, and how the standard error and intervals follow."""
        return bootstrap_steps(self)

    def _adjusted(self, shares: Floats) -> Floats:
        z0, a = self.bias_correction, self.acceleration
        z = z0 + ndtri(shares)
        if not math.isfinite(z0) or np.any(a * z >= 1):
            raise ValueError(
                'method="bca" fails here: the replicates lie too much to one side of the estimate, '
                'or are too skewed for this level. Look at .plot(), and use method="percentile".'
            )
        adjusted: Floats = ndtr(z0 + z / (1 - a * z))
        return adjusted

    @property
    def _caution(self) -> str:
        low, high = self.replicates.min(), self.replicates.max()
        if low == high:
            return (
                "Every resample gives the same value, so the bootstrap sees no uncertainty. "
                "That does not show that there is none."
            )
        if len(self.replicates) >= 50 and not low < self.estimate < high:
            side = "above" if high <= self.estimate else "below"
            return (
                f"No resample gives a value {side} the estimate, as with a maximum or a minimum. "
                "The bootstrap fails at such an edge, so do not trust its intervals."
            )
        return ""

    def _summary(self) -> tuple[str, Mapping[str, str]]:
        undefined = f", without {self.n_undefined:,} undefined" * bool(self.n_undefined)
        facts = {
            "data": self._design.description,
            "estimate": number(self.estimate),
            "standard error": number(self.standard_error),
            "bias": number(self.bias),
            "resamples": f"{len(self.replicates):,}{undefined}",
            "caution": self._caution,
        }
        return f"Bootstrap of the {self._design.name}", facts


def bootstrap(
    x: Any,
    statistic: Callable[..., Any] | str,
    *,
    paired: bool | None = None,
    n_resamples: int = 9999,
    rng: Seed = None,
    nan_policy: str = "raise",
) -> Bootstrap:
    """Estimate how much a statistic varies, by resampling the data with replacement.

    Parameters
    ----------
    x : sample, table or several samples
        A DataFrame or 2-D array is resampled by whole rows, and a mapping or group-by within
        each group. For a tuple of samples, such as ``(x, y)``, say which with ``paired``.
    statistic : callable, "mean" or "median"
        Takes one array for each column or group, and returns a number. If it has an ``axis``
        argument, as NumPy's functions do, it gets many resamples at once, which is far quicker.
    paired : bool, optional
        True keeps the samples' values together in rows; False resamples each by itself.
    n_resamples, rng
        The number of resamples, and a seed or Generator for them.
    nan_policy : {"raise", "omit"}

    Returns
    -------
    Bootstrap
        Has ``estimate``, ``standard_error``, ``bias``, ``replicates``,
        ``confidence_interval(level, method)``, ``steps()`` and ``plot()``.

    Examples
    --------
    >>> import npcourse as npc, numpy as np
    >>> result = npc.bootstrap([1, 2, 3, 10], np.mean, rng=1)
    >>> result.estimate, round(result.standard_error, 1)
    (4.0, 1.8)
    >>> geyser = npc.datasets.load("old-faithful")
    >>> r = npc.bootstrap(geyser, lambda x, y: np.corrcoef(x, y)[0, 1], n_resamples=999, rng=1)
    >>> [round(limit, 2) for limit in r.confidence_interval(0.95, method="bca")]
    [0.88, 0.92]
    """
    design = checked_design(x, statistic, paired, nan_policy)
    count, generator = check_count("n_resamples", n_resamples, at_least=2), as_generator(rng)
    estimate = design.estimate()
    replicates = np.concatenate([design.on(picks) for picks in design.resamples(count, generator)])

    defined = replicates[np.isfinite(replicates)]
    if undefined := count - len(defined):
        cause = (
            f"statistic is not a finite number for {undefined:,} of the {count:,} resamples, "
            "perhaps because they repeat one value."
        )
        if len(defined) < max(2, count / 2):
            raise ValueError(f"{cause} Use more data, or a statistic that is always defined.")
        warn_of(f"{cause} They are left out, which can understate the uncertainty.")
    return Bootstrap(estimate, without_noise(defined, estimate), undefined, design)
