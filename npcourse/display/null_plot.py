"""Draw a null distribution, with the observed value marked and the tail shaded."""

import math
from typing import TYPE_CHECKING

import numpy as np

from npcourse.display.style import INK, SKY, VERMILION, legend_above, styled_axes
from npcourse.display.text import number, p_equals, plot_label
from npcourse.inputs.arrays import Bools, Floats
from npcourse.nulls.continuous import Smooth
from npcourse.nulls.discrete import Discrete
from npcourse.nulls.distribution import NullDistribution

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_BARS = 70


def plot_null(
    null: NullDistribution, observed: float, tail: str, *, label: str, ax: "Axes | None" = None
) -> "Axes":
    """Draw the null distribution of the statistic that ``label`` names."""
    ax = styled_axes(ax)
    low, high = tail_bounds(null, observed, tail)
    key = tail_label(tail, null.pvalue(observed, tail))
    if isinstance(null, Discrete):
        _draw_discrete(ax, null, low, high, key)
    elif isinstance(null, Smooth):
        _draw_smooth(ax, null, observed, low, high, key)
    if math.isfinite(observed):
        ax.axvline(observed, color=INK, lw=1.2, ls="--", label=f"observed {number(observed)}")
    ax.set_xlabel(plot_label(label))
    ax.set_ylim(bottom=0)
    legend_above(ax)
    return ax


def tail_label(tail: str, pvalue: float) -> str:
    """Say how the shaded area gives the p-value."""
    return f"tail{', doubled' * (tail == 'double')}: {p_equals(pvalue)}"


def tail_bounds(null: NullDistribution, observed: float, tail: str) -> tuple[float, float]:
    """Give (low, high): the tail is the values up to low, and those from high on."""
    if tail == "absolute":
        return null.mirrored(observed)
    if tail == "double":
        tail = "less" if null.at_most(observed) <= null.at_least(observed) else "greater"
    return (observed, math.inf) if tail == "less" else (-math.inf, observed)


def in_tail(values: Floats, low: float, high: float, tolerance: float) -> Bools:
    return (values <= low + tolerance) | (values >= high - tolerance)


def bin_edges(values: Floats, most: int = _MOST_BARS) -> Floats:
    """Cover sorted distinct values with bins that each span equally many points of their grid.

    Otherwise some bins would catch one more attainable value than their neighbours, and the
    histogram would have teeth that mean nothing.
    """
    if len(values) == 1:
        return np.array([values[0] - 0.5, values[0] + 0.5])
    span, step = values[-1] - values[0], float(np.diff(values).min())
    width = step * math.ceil(span / most / step)
    count = math.floor((span + step / 2) / width) + 1
    edges: Floats = values[0] - step / 2 + width * np.arange(count + 1)
    return edges


def _draw_discrete(ax: "Axes", null: Discrete, low: float, high: float, key: str) -> None:
    values, chances = null.outline(high if math.isfinite(high) else low)
    shown = np.isfinite(values)
    if len(values) > 30:  # the far tails would be invisible, and would squeeze the rest
        shown &= (values >= null.ppf(1e-5)) & (values <= null.ppf(1 - 1e-5))
    values, chances = values[shown], chances[shown]
    extreme = in_tail(values, low, high, null.tolerance)
    ax.set_ylabel("Probability")
    if not len(values):
        return
    if np.ptp(values) >= 1 and np.all(values % 1 == 0):
        ax.locator_params(axis="x", integer=True)
    if len(values) <= _MOST_BARS:
        span = np.ptp(values) or 1.0
        width = max(0.8 * np.diff(values).min(initial=span / 4), span / 150)
        places, body, tail = values, chances * ~extreme, chances * extreme
    else:
        edges = bin_edges(values, 50)
        places, width = (edges[:-1] + edges[1:]) / 2, 0.9 * (edges[1] - edges[0])
        body = np.histogram(values, edges, weights=chances * ~extreme)[0]
        tail = np.histogram(values, edges, weights=chances * extreme)[0]
    name = "simulated null" if null.method == "monte-carlo" else "null distribution"
    draw_bars(ax, places, body + tail, width, color=SKY, label=name)
    draw_bars(ax, places, tail, width, color=VERMILION, label=key)


def draw_bars(
    ax: "Axes", places: Floats, heights: Floats, width: float, *, color: str, label: str
) -> None:
    """Draw bars as one collection, which is many times quicker than a patch for each."""
    from matplotlib.collections import PolyCollection

    across = places[:, np.newaxis] + width / 2 * np.array([-1, -1, 1, 1])
    up = heights[:, np.newaxis] * np.array([0, 1, 1, 0])
    corners = list(np.stack([across, up], axis=-1)[heights > 0])
    ax.add_collection(PolyCollection(corners, facecolors=color, linewidths=0, label=label))
    ax.autoscale_view()


def _draw_smooth(
    ax: "Axes", null: Smooth, observed: float, low: float, high: float, key: str
) -> None:
    left, right = null.ppf([0.0005, 0.9995])
    body = np.linspace(left, right, 150)
    if math.isfinite(observed):
        margin = (right - left) / 30
        left, right = min(left, observed), max(right, observed + margin)
    cuts = low + null.correction, high - null.correction
    points = np.union1d(body, [*np.linspace(left, right, 60), *np.clip(cuts, left, right)])
    density = null.pdf(points)
    ax.fill_between(points, density, color=SKY, lw=0, label="null distribution")
    shaded = (points <= cuts[0]) | (points >= cuts[1])
    ax.fill_between(points, density, where=shaded, color=VERMILION, lw=0, label=key)
    # Chi-square on one degree of freedom has an infinite peak, which must not set the scale.
    ax.set_ylim(0, 1.08 * null.pdf(body[1:-1]).max())
    ax.set_ylabel("Density")
