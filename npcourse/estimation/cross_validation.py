"""Choose how much to smooth, by how well each observation is predicted from the others."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from npcourse.display.style import BLUE, INK, VERMILION, legend_above, styled_axes
from npcourse.display.text import number
from npcourse.display.working import Summary
from npcourse.inputs.arrays import Floats
from npcourse.inputs.options import check_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class CrossValidation(Summary):
    """The ``scores`` of rising ``candidates`` for a ``parameter``. A lower score is better."""

    parameter: str
    candidates: Floats
    scores: Floats
    best: float
    caution: str = ""

    def plot(self, ax: "Axes | None" = None, *, current: float | None = None) -> "Axes":
        """Draw the curve, marking the value chosen and any ``current`` one."""
        from matplotlib.ticker import FuncFormatter, LogLocator, NullLocator

        ax = styled_axes(ax)
        ax.plot(self.candidates, self.scores, color=BLUE)
        ax.axvline(self.best, color=INK, lw=1.2, ls="--", label=f"chosen {number(self.best, 3)}")
        if current is not None:
            current = check_positive("current", current)
            ax.axvline(current, color=VERMILION, label=f"in use {number(current, 3)}")
        ax.set(xscale="log", xlabel=self.parameter.capitalize(), ylabel="Cross-validation score")
        narrow = self.candidates[-1] < 200 * self.candidates[0]
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if narrow else (1,)))
        ax.xaxis.set_minor_locator(NullLocator())
        ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        legend_above(ax)
        return ax

    def _summary(self) -> tuple[str, Mapping[str, str]]:
        facts = {
            "searched": " to ".join(map(number, self.candidates[[0, -1]])),
            "chosen": number(self.best),
            "caution": self.caution,
        }
        return f"Cross-validation of the {self.parameter}", facts


def cross_validate(
    parameter: str,
    score: Callable[[Floats], Floats],
    low: float,
    high: float,
    *,
    distrust_low: bool = False,
) -> CrossValidation:
    """Search from low to high, coarsely and then finely about the best candidate.

    With ``distrust_low``, a dip in the curve is preferred to a slide towards its low end.
    """
    coarse = np.geomspace(low, high, int(np.clip(12 * np.log10(high / low), 30, 60)))
    found = score(coarse)
    start = int(np.argmax(np.diff(found) < 0)) if distrust_low else 0
    place = start + _lowest(found[start:])
    fine = np.geomspace(coarse[max(place - 1, 0)], coarse[min(place + 1, len(coarse) - 1)], 12)
    refined = score(fine[1:-1])
    around = np.concatenate(
        [[found[max(place - 1, 0)]], refined, [found[min(place + 1, len(coarse) - 1)]]]
    )
    best = _vertex(fine, around)
    candidates, scores = np.append(coarse, fine[1:-1]), np.append(found, refined)
    order = np.argsort(candidates)
    end = {low: "smallest", high: "largest"}.get(best)
    caution = f"the score is best at the {end} value searched" if end else ""
    return CrossValidation(parameter, candidates[order], scores[order], best, caution)


def check_positive(name: str, value: object) -> float:
    if (checked := check_number(name, value)) <= 0:
        raise ValueError(f"{name} must be greater than 0, not {checked:g}.")
    return checked


def _lowest(scores: Floats) -> int:
    """Give the first place whose score is the least, to within rounding."""
    return int(np.argmax(scores <= scores.min() + 1e-12 * abs(scores.min())))


def _vertex(candidates: Floats, scores: Floats) -> float:
    """Give the bottom of the parabola through the lowest score and its neighbours."""
    place = _lowest(scores)
    if place in (0, len(scores) - 1):
        return float(candidates[place])
    before, at, after = scores[place - 1 : place + 2]
    offset = np.clip((before - after) / (2 * (before - 2 * at + after)), -1, 1)
    return float(candidates[place] * (candidates[1] / candidates[0]) ** offset)
