"""The kernel density estimate: put a small normal bump on each value, and average the bumps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from npcourse.display.style import INK, styled_axes
from npcourse.display.text import number, plot_label
from npcourse.display.working import Summary
from npcourse.estimation.cross_validation import CrossValidation, check_positive, cross_validate
from npcourse.estimation.curves import draw_curve, evaluate, thinned
from npcourse.estimation.kernel_sums import sums_at, sums_from_others
from npcourse.inputs.arrays import Floats
from npcourse.inputs.decimals import tidy
from npcourse.inputs.options import check_choice
from npcourse.inputs.samples import Sample, one_sample

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROOT_TWO_PI = math.sqrt(2 * math.pi)
_RULES = {"cv": "by cross-validation", "silverman": "by Silverman's rule of thumb"}


@dataclass(frozen=True, eq=False, repr=False)
class Density(Summary):
    """A smooth estimate of a density. Call it on a number or an array."""

    _x: Floats
    _values: Floats
    _counts: Floats
    _choice: float | str
    _name: str
    n_omitted: int

    def __call__(self, t: ArrayLike) -> Any:
        return evaluate(self._at, t)

    @cached_property
    def bandwidth(self) -> float:
        """The standard deviation of each bump, in the units of the data."""
        if isinstance(self._choice, float):
            return self._choice
        return self.cross_validation.best if self._choice == "cv" else self._silverman()

    @cached_property
    def cross_validation(self) -> CrossValidation:
        """The least-squares cross-validation score of each bandwidth.

        Tied values predict one another perfectly, so the score can fall without limit as the
        bandwidth shrinks. The search therefore stays above the rounding of the data, and takes a
        dip in the curve before a slide to its end. If there is no dip, a rule of thumb is used.
        """
        rule, tied = self._silverman(), bool(self._counts.max() > 1)
        floor = 0.6 * self._rounding() if tied else 0.0
        # Far-apart clusters make the rule too large, and then the gaps within them are a guide.
        low = max(floor, min(rule / 20, len(self._values) / 50 * self._median_gap))
        high = max(4 * rule, 4 * low)
        curve = cross_validate("bandwidth", self._scores, low, high, distrust_low=tied)
        if curve.best > low or not tied:
            return curve
        used = "Silverman's rule" if rule > low else "the smallest that hides the rounding"
        caution = f"ties leave the score with no dip, so the bandwidth is {used}"
        return replace(curve, best=max(rule, low), caution=caution)

    def plot(self, ax: "Axes | None" = None, *, data: bool = True, **line: Any) -> "Axes":
        """Draw the curve, over a rug of the values if ``data``. ``line`` styles it."""
        ax, h, values = styled_axes(ax), self.bandwidth, self._values
        even = np.linspace(values[0] - 3 * h, values[-1] + 3 * h, 300)
        t = even
        if even[1] - even[0] > h / 3:  # an even grid could step over whole bumps
            centres = np.quantile(values, np.linspace(0, 1, 400), method="nearest")
            near = np.rint((centres[:, None] - values[0]) / h * 3) + np.arange(-12, 13)
            t = np.union1d(even, values[0] + np.unique(near) * h / 3)
        if data:
            rug = values[thinned(values, most=500)]
            along = ax.get_xaxis_transform()
            ax.vlines(rug, 0, 0.03, transform=along, color=INK, lw=0.6, alpha=0.6)
        draw_curve(ax, t, self._at(t), f"bandwidth {number(h, 3)}", line)
        ax.set(xlabel=plot_label(self._name), ylabel="Density")
        ax.autoscale(axis="y")
        ax.set_ylim(bottom=0)
        return ax

    def _at(self, t: Floats) -> Floats:
        (sums,) = sums_at(t, self._values, self._counts[np.newaxis], self.bandwidth)
        heights: Floats = np.maximum(sums, 0) / (len(self._x) * self.bandwidth * _ROOT_TWO_PI)
        return heights

    def _scores(self, bandwidths: Floats) -> Floats:
        """∫f² − 2 × the mean of f(xᵢ), each f being estimated without that xᵢ."""
        n, counts = len(self._x), self._counts

        def over_pairs(h: float) -> float:
            (others,) = sums_from_others(self._values, counts[np.newaxis], h)
            return float(counts @ (others + counts))

        root_two = math.sqrt(2)
        squared = np.array([over_pairs(root_two * h) for h in bandwidths]) / (root_two * n**2)
        left_out = np.array([over_pairs(h) - n for h in bandwidths]) / (n * (n - 1))
        scores: Floats = (squared - 2 * left_out) / (bandwidths * _ROOT_TWO_PI)
        return scores

    def _silverman(self) -> float:
        if len(self._values) < 2:
            raise ValueError(
                "x has only one distinct value, so no bandwidth can be chosen from it. "
                "Give bandwidth a number."
            )
        span = float(np.ptp(self._values))
        deviation = span * float(((self._x - self._x[0]) / span).std(ddof=1))
        lower, upper = np.quantile(self._x, [0.25, 0.75])
        spread = min(deviation, float(upper - lower) / 1.34) or deviation
        return 0.9 * spread * math.pow(len(self._x), -0.2)

    @property
    def _median_gap(self) -> float:
        return float(np.median(np.diff(self._values)))

    def _rounding(self) -> float:
        """Judge the unit of rounding, as the typical gap from a value to the nearest other."""
        gaps = np.diff(self._values, prepend=-np.inf, append=np.inf)
        nearest = np.minimum(gaps[:-1], gaps[1:])
        return float(np.median(np.repeat(nearest, self._counts.astype(int))))

    def _summary(self) -> tuple[str, Mapping[str, str]]:
        caution = self.cross_validation.caution if self._choice == "cv" else ""
        how = "" if caution else ", " + _RULES.get(str(self._choice), "as given")
        facts = {
            "sample": f"{len(self._x):,} values, {len(self._values):,} distinct",
            "bandwidth": number(self.bandwidth) + how,
            "caution": caution,
        }
        return f"Kernel density estimate of {self._name}", facts


def kde(x: Sample, *, bandwidth: float | str = "cv", nan_policy: str = "raise") -> Density:
    """Estimate the density of x, by averaging normal curves centred on its values.

    Parameters
    ----------
    x : list, array or Series
    bandwidth : number, "cv" or "silverman"
        The standard deviation of each curve, in the units of x. "cv" chooses it by least-squares
        cross-validation, and "silverman" takes 0.9 min(s, IQR/1.34) n^(−1/5).
    nan_policy : {"raise", "omit"}

    Returns
    -------
    Density
        Call it on a number or an array. Has ``bandwidth``, ``plot()`` and ``cross_validation``,
        which has ``candidates``, ``scores``, ``best`` and a ``plot()`` of its own.

    Examples
    --------
    >>> import npcourse as npc
    >>> f = npc.kde(npc.datasets.load("old-faithful")["duration"])
    >>> round(f.bandwidth, 2), round(f(4.5), 1)
    (0.1, 0.6)
    """
    sample = one_sample(x, nan_policy=nan_policy)
    if isinstance(bandwidth, str):
        choice: float | str = check_choice("bandwidth", bandwidth, _RULES)
    else:
        choice = check_positive("bandwidth", bandwidth)
    data = tidy(sample.pooled)
    values, counts = np.unique(data, return_counts=True)
    density = Density(data, values, counts.astype(float), choice, sample.names[0], sample.omitted)
    _ = density.bandwidth  # so that data which allow no choice are refused now
    return density
