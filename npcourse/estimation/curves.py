"""What density estimates and smoothers share: reading points, pooling repeats, and drawing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from npcourse.display.style import GREY, GROUP_COLOURS, legend_above, styled_axes
from npcourse.display.text import plot_label
from npcourse.display.working import Summary
from npcourse.inputs.arrays import Floats, Ints
from npcourse.inputs.decimals import tidy
from npcourse.inputs.samples import Sample, paired_samples
from npcourse.nulls.distribution import plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_POINTS = 2000
DASHES = ("-", "--", "-.", ":")


@dataclass(frozen=True, eq=False)
class Points:
    """Pairs (x, y), with the distinct ``values`` of x and, for each pair, its place among them."""

    x: Floats
    y: Floats
    values: Floats
    place: Ints
    names: tuple[str, ...]
    omitted: int

    @cached_property
    def counts(self) -> Floats:
        return np.bincount(self.place).astype(float)

    @cached_property
    def centred(self) -> Floats:
        """y less a middling y, so that sums keep their digits when y is far from zero."""
        return self.y - self.centre

    @cached_property
    def centre(self) -> float:
        return float(np.median(self.y))

    @cached_property
    def totals(self) -> Floats:
        """The sum of the centred y's at each distinct x."""
        return np.bincount(self.place, self.centred).astype(float)


def checked_points(x: Sample, y: Sample, nan_policy: str, *, distinct: int) -> Points:
    samples = paired_samples(x, y, nan_policy=nan_policy, same_scale=False, at_least=distinct)
    xs, ys = samples
    values, place = np.unique(tidy(xs), return_inverse=True)
    if len(values) < distinct:
        raise ValueError(
            f"x must take at least {distinct} different values for this curve, but it takes "
            f"{len(values)}. Compare y between those values as groups instead."
        )
    return Points(xs, ys, values, place, samples.names, samples.omitted)


@dataclass(frozen=True, eq=False, repr=False)
class Smoother(Summary):
    """A curve through a scatter of points. Call it on a number or an array."""

    _points: Points

    def __call__(self, t: ArrayLike) -> Any:
        return evaluate(self._at, t)

    @cached_property
    def fitted(self) -> Floats:
        """The curve at each observed x."""
        return self._at(self._points.values)[self._points.place]

    @property
    def residuals(self) -> Floats:
        return self._points.y - self.fitted

    @property
    def n_omitted(self) -> int:
        return self._points.omitted

    def plot(self, ax: "Axes | None" = None, *, data: bool = True, **line: Any) -> "Axes":
        """Draw the curve, over the points if ``data``. ``line`` styles it, as ``color``."""
        ax, points = styled_axes(ax), self._points
        if data:
            shown = thinned(points.x, points.y)
            label = share_shown(len(shown), len(points.x))
            size = 14 if len(shown) < 500 else 5
            ax.scatter(points.x[shown], points.y[shown], s=size, color=GREY, lw=0, label=label)
        even = np.linspace(points.values[0], points.values[-1], 300)
        t = np.union1d(even, np.quantile(points.values, np.linspace(0, 1, 100)))
        draw_curve(ax, t, self._at(t), self._label(), line)
        ax.set(xlabel=plot_label(points.names[0]), ylabel=plot_label(points.names[1]))
        return ax

    def _at(self, t: Floats) -> Floats:
        raise NotImplementedError

    def _label(self) -> str:
        raise NotImplementedError

    def _facts(self, facts: Mapping[str, str]) -> Mapping[str, str]:
        points = self._points
        data = f"{len(points.x):,} pairs, at {len(points.values):,} distinct places"
        return {"data": data, **facts}


def evaluate(curve: Callable[[Floats], Floats], t: ArrayLike) -> Any:
    """Read a curve at a number, or at an array of any shape."""
    points = np.asarray(t)
    if points.dtype.kind not in "biuf" or not np.isfinite(points).all():
        raise ValueError("t must be a finite number, or an array of them, with none missing.")
    if not points.size:
        return np.empty(points.shape)
    return plain(curve(points.astype(float).ravel()).reshape(points.shape))


def draw_curve(ax: "Axes", t: Floats, heights: Floats, label: str, line: Mapping[str, Any]) -> None:
    """Add a curve that differs from those already there in both colour and dashes."""
    from matplotlib.cbook import normalize_kwargs
    from matplotlib.lines import Line2D

    drawn = len(ax.lines)
    style = {"color": GROUP_COLOURS[drawn % 6], "linestyle": DASHES[drawn % 4], "linewidth": 2}
    ax.plot(t, heights, **{**style, "label": label, **normalize_kwargs(dict(line), Line2D)})
    legend_above(ax, columns=2)


def thinned(*columns: Floats, most: int = MOST_POINTS) -> Ints:
    """Pick at most about ``most`` rows to draw: a fixed random choice, and each column's ends."""
    n = len(columns[0])
    if n <= most:
        return np.arange(n)
    ends = [end for column in columns for end in (column.argmin(), column.argmax())]
    return np.union1d(np.random.default_rng(0).choice(n, most, replace=False), ends)


def share_shown(shown: int, n: int) -> str:
    """Word a legend's entry for points, owning up to any thinning."""
    return "data" if shown == n else f"{shown:,} of {n:,} points"
