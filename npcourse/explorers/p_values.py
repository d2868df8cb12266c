"""Simulate a test many times, and see its p-values when the null is true and when it is false."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from npcourse.display.null_plot import draw_bars
from npcourse.display.style import INK, SKY, VERMILION, legend_above
from npcourse.explorers import controls
from npcourse.explorers.error_laws import Errors
from npcourse.explorers.frame import Caption, SamplingExplorer, caption
from npcourse.inputs.samples import Sample
from npcourse.power.simulation import SimulatedPower, simulate_power

_TESTS = {
    "two-sample t": ("t", True),
    "rank-sum": ("rank-sum", True),
    "one-sample t": ("t", False),
    "signed-rank": ("signed-rank", False),
    "sign": ("sign", False),
}
_SIMULATIONS, _BINS = 2000, 20


def explore_p_values(x: Sample = None) -> SamplingExplorer:
    """Show the law of the p-value with and without a shift, and so a test's size and power.

    Parameters
    ----------
    x : list, array or Series, optional
        A sample whose histogram gives the errors their shape. By default, the switchboard data.
        For a one-sample test it is mirrored about its median.

    Examples
    --------
    >>> import npcourse as npc
    >>> explorer = npc.explore_p_values()
    >>> explorer.controls["errors"].value = "normal"
    >>> print(explorer.caption.sentence)
    At level 0.05, with normal errors, the two-sample t test rejects ...% of 2,000 samples ...
    """
    return PValueExplorer(x)


class PValueExplorer(SamplingExplorer):
    def __init__(self, x: Sample) -> None:
        self._errors = Errors(x)
        self._simulated = lru_cache(16)(self._simulate)
        super().__init__(
            {
                "test": controls.choice("Test", _TESTS),
                "errors": self._errors.control(),
                "alpha": controls.level(),
                "n": controls.sample_size(20, 100),
                "shift": controls.slider("Shift (SDs)", 0.6, 0, 2, 0.1),
            },
            {"Simulate again": self.next_seed},
            panels=(1, 1),
            margins={"top": 56},
        )

    def draw(self, test: str, errors: str, alpha: float, n: int, shift: float) -> Caption:
        shift = round(shift, 1)
        (null, code), (shifted, _) = (
            self._simulated(test, errors, n, amount, self.seed) for amount in (0.0, shift)
        )
        null, shifted = replace(null, alpha=alpha), replace(shifted, alpha=alpha)
        _draw_p_values(self.axes[0], null, f"No shift: size {null.power:.3f}")
        _draw_p_values(self.axes[1], shifted, f"Shift of {shift:g}: power {shifted.power:.3f}")
        top = max(ax.get_ylim()[1] for ax in self.axes)
        for ax in self.axes:
            ax.set_ylim(0, top)

        name, two = _TESTS[test]
        return caption(
            f"At level {alpha:g}, with {self._errors.words(errors)}, the {test} test rejects "
            f"{null.power:.2%} of {_SIMULATIONS:,} samples when there is no shift (its size) and "
            f"{shifted.power:.2%} when the shift is {shift:g} (its power).",
            code,
            f'[npc.simulate_power("{name}", errors, n={n}, {f"m={n}, " * two}shift=shift, '
            f"alpha={alpha:g}, rng={self.seed}) for shift in (0, {shift:g})]",
        )

    def _simulate(
        self, test: str, errors: str, n: int, shift: float, seed: int
    ) -> tuple[SimulatedPower, str]:
        name, two = _TESTS[test]
        # Skewed errors are centred so that the test's own null hypothesis is true.
        centre = "mean" if test == "one-sample t" else "median"
        law, code = self._errors.law(errors, mirrored=not two, centre=centre)
        m = n if two else None
        found = simulate_power(
            name, law, n=n, m=m, shift=shift, n_simulations=_SIMULATIONS, rng=seed
        )
        return found, code


def _draw_p_values(ax: Axes, simulated: SimulatedPower, title: str) -> None:
    # A p-value on an edge goes in the bar below, as p = 0.05 rejects at level 0.05.
    pvalues = simulated.pvalues / (1 + 1e-12)
    edges = np.linspace(0, 1, _BINS + 1)
    places, rejected = (edges[:-1] + edges[1:]) / 2, pvalues[pvalues <= simulated.alpha]
    for chosen, colour, label in (
        (pvalues, SKY, "all p-values"),
        (rejected, VERMILION, f"p ≤ {simulated.alpha:g}"),
    ):
        shares = np.histogram(chosen, edges)[0] / len(pvalues)
        draw_bars(ax, places, shares, 0.9 / _BINS, color=colour, label=label)
    ax.axhline(1 / _BINS, color=INK, lw=1, ls="--", label="uniform")
    ax.set(xlim=(0, 1), xlabel="p-value", ylabel="Share of samples")
    ax.set_title(title, pad=24)
    legend_above(ax)
