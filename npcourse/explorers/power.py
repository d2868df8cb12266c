"""Race the tests against one another, for different laws of error, sample sizes and shifts."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from npcourse.display.style import INK, SKY, legend_above
from npcourse.explorers import controls
from npcourse.explorers.error_laws import SKEWED, Errors
from npcourse.explorers.frame import Caption, SamplingExplorer, caption
from npcourse.inputs.samples import Sample
from npcourse.plots.power import plot_power
from npcourse.power.simulation import SimulatedPower, simulate_power

_TESTS = {
    "two samples": ("t", "rank-sum", "median", "van-der-waerden"),
    "one sample": ("t", "signed-rank", "sign"),
}
_SHIFTS = (0.0, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0, 1.25, 1.5)
_SIMULATIONS = 500


def explore_power(x: Sample = None) -> SamplingExplorer:
    """Compare the power curves of the t-test and the rank tests under different errors.

    Parameters
    ----------
    x : list, array or Series, optional
        A sample, such as a pilot study, whose histogram gives the errors their shape. By default,
        the switchboard data. For the one-sample tests it is mirrored about its median.

    Examples
    --------
    >>> import npcourse as npc
    >>> explorer = npc.explore_power()
    >>> explorer.controls["errors"].value = "Cauchy"
    >>> print(explorer.caption.sentence)
    With Cauchy errors, two samples of 20 and a shift of 0.5, the power at level 0.05 is ...
    """
    return PowerExplorer(x)


class PowerExplorer(SamplingExplorer):
    def __init__(self, x: Sample) -> None:
        self._errors = Errors(x)
        self._simulated = lru_cache(12)(self._simulate)
        super().__init__(
            {
                "design": controls.choice("Design", _TESTS),
                "errors": self._errors.control(),
                "alpha": controls.level(),
                "n": controls.sample_size(20, 100),
                "shift": controls.stops("Shift (SDs)", [(f"{s:g}", s) for s in _SHIFTS], 0.5),
            },
            {"Simulate again": self.next_seed},
            panels=(1, 2),
        )

    def draw(self, design: str, errors: str, alpha: float, n: int, shift: float) -> Caption:
        two = design == "two samples"
        if errors in SKEWED and not two:
            raise ValueError(
                f"The {errors} law is skewed, so the one-sample tests would be about different "
                "centres and their powers cannot be compared. Choose two samples, or another law."
            )
        law, code, simulated = self._simulated(design, errors, n, self.seed)
        curves = {
            test: [replace(each, alpha=alpha).power for each in runs]
            for test, runs in simulated.items()
        }
        _draw_errors(self.axes[0], law, shift)
        plot_power(_SHIFTS, curves, alpha=alpha, xlabel="Shift (SDs)", ax=self.axes[1])
        self.axes[1].axvline(shift, color=INK, lw=1, ls=":")

        powers = ", ".join(
            f"{curve[_SHIFTS.index(shift)]:.3f} ({test})" for test, curve in curves.items()
        )
        tests = ", ".join(f'"{test}"' for test in curves)
        return caption(
            f"With {self._errors.words(errors)}, {design} of {n} and a shift of {shift:g}, the "
            f"power at level {alpha:g} is {powers}, each from {_SIMULATIONS} simulations and so "
            "good to about 0.04.",
            code,
            f"[npc.simulate_power(test, errors, n={n}, {f'm={n}, ' * two}shift={shift:g}, "
            f"alpha={alpha:g}, n_simulations={_SIMULATIONS}, rng={self.seed})",
            f" for test in ({tests})]",
        )

    def _simulate(
        self, design: str, errors: str, n: int, seed: int
    ) -> tuple[Any, str, dict[str, list[SimulatedPower]]]:
        """One seed gives every test and shift the same errors, so the curves compare fairly."""
        m = n if design == "two samples" else None
        law, code = self._errors.law(errors, mirrored=m is None)
        options: dict[str, Any] = {"n": n, "m": m, "n_simulations": _SIMULATIONS, "rng": seed}
        runs = {
            test: [simulate_power(test, law, shift=shift, **options) for shift in _SHIFTS]
            for test in _TESTS[design]
        }
        return law, code, runs


def _draw_errors(ax: Axes, law: Any, shift: float) -> None:
    places = np.linspace(-3.5, 5, 300)
    ax.fill_between(places, law.pdf(places), color=SKY, lw=0, label="errors")
    ax.plot(places, law.pdf(places - shift), color=INK, lw=1.2, label="shifted")
    ax.set(xlim=(-3.5, 5), ylim=(0, None), xlabel="Value (SDs)", ylabel="Density")
    legend_above(ax)
