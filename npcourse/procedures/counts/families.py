"""The families of distributions that `chi_square_fit` knows, and how each is estimated."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats
from npcourse.inputs.options import check_choice, check_count
from npcourse.inputs.rounding import Cdf, Rounding, rounding_of

_DISCRETE = ("poisson", "binomial", "geometric")
_MOST_FACES = 20
FAMILIES = (*_DISCRETE, "normal", "exponential", "uniform")
_SCIPY_NAMES = {"norm": "normal", "expon": "exponential", "binom": "binomial", "geom": "geometric"}

ALLOWANCES = {
    "normal": "Rounding adds step²/12 to a variance, so take that off (Sheppard's correction).",
    "exponential": "Rounding moves the mean, so find the mean that it would move to this one.",
    "uniform": "So widen the range to take in each end value's share of a step.",
}
"""How the fit allows for rounding, in words."""


@dataclass(frozen=True)
class Family:
    """A family by name, with whichever of its whole-number parameters the user has fixed."""

    name: str
    trials: int | None = None
    start: int | None = None
    rounding: Rounding | None = None
    even_ends: bool = False
    """Whether a rounded uniform gives its end values a full share, as a die does."""

    @property
    def is_discrete(self) -> bool:
        return self.name in _DISCRETE

    @property
    def fitted(self) -> int:
        """The degrees of freedom that fitting costs.

        The end of a range costs none. Its error shrinks like 1/n, not 1/√n, which is too fast
        to pull the expected counts towards the observed ones.
        """
        return {"normal": 2, "uniform": 0}.get(self.name, 1)

    def recorded_as(self, x: Floats, rounded_to: object) -> "Family":
        """Allow for the rounding of these data, if the family is continuous and it matters."""
        if self.is_discrete:
            return self
        rounding = rounding_of(x, rounded_to, self.cdf_for(x))
        die = rounding is not None and rounding.step == 1 and np.ptp(x) < _MOST_FACES
        return replace(self, rounding=rounding, even_ends=self.name == "uniform" and bool(die))

    def cdf_for(self, x: Floats) -> Cdf:
        """Give the CDF of the member of the family that fits x. SciPy is slow to make one."""
        fitted = cache(lambda: self.law(self.estimate(x)))
        return lambda t: fitted().cdf(t)

    def draw(self, law: Any, size: tuple[int, int], rng: np.random.Generator) -> Floats:
        """Draw samples, a row each, and record them as the data were."""
        samples: Floats = law.rvs(size, random_state=rng).astype(float)
        return self.rounding.nearest(samples) if self.rounding else samples

    def estimate(self, x: Floats) -> dict[str, Any]:
        """Estimate the parameters from one sample, or from each row of several."""
        if self.rounding:
            return self._estimate_unrounded(x, self.rounding.step)
        mean = x.mean(axis=-1)
        if self.name == "binomial":
            trials = np.maximum(x.max(axis=-1), 1) if self.trials is None else self.trials
            return {"trials": np.int64(trials), "p": mean / trials}
        if self.name == "geometric":
            start = np.minimum(x.min(axis=-1), 1) if self.start is None else self.start
            return {"start": np.int64(start), "p": 1 / (mean - start + 1)}
        if self.name == "normal":
            scale = np.ptp(x) or 1.0  # tiny squares would underflow
            return {"mean": mean, "sd": (x / scale).std(axis=-1, ddof=1) * scale}
        if self.name == "uniform":
            return {"low": x.min(axis=-1), "high": x.max(axis=-1)}
        return {"mean": mean}

    def _estimate_unrounded(self, x: Floats, step: float) -> dict[str, Any]:
        mean = x.mean(axis=-1)
        if self.name == "normal":
            # Sheppard's correction: rounding adds step²/12 to a variance.
            variance = np.maximum((x / step).var(axis=-1, ddof=1) - 1 / 12, 1 / 100)
            return {"mean": mean, "sd": step * np.sqrt(variance)}
        if self.name == "exponential":
            return {"mean": _unrounded_mean(mean, float(x.flat[0]), step)}
        low, high = x.min(axis=-1, keepdims=True), x.max(axis=-1, keepdims=True)
        ends = np.stack([(x == low).sum(axis=-1), (x == high).sum(axis=-1)])
        low, high = low[..., 0], high[..., 0]
        # The range may stop part of the way through an end value's share.
        inner = np.maximum(x.shape[-1] - ends.sum(axis=0), 1) / np.maximum(
            (high - low) / step - 1, 1
        )
        shares = np.ones_like(ends) if self.even_ends else np.minimum(ends / inner, 1)
        return {"low": low + step * (0.5 - shares[0]), "high": high - step * (0.5 - shares[1])}

    def law(self, estimates: dict[str, Any]) -> Any:
        """Give the SciPy distribution with these parameters."""
        from scipy import stats

        match self.name:
            case "poisson":
                return stats.poisson(estimates["mean"])
            case "binomial":
                return stats.binom(estimates["trials"], estimates["p"])
            case "geometric":
                return stats.geom(estimates["p"], loc=estimates["start"] - 1)
            case "normal":
                return stats.norm(estimates["mean"], estimates["sd"])
            case "exponential":
                return stats.expon(scale=estimates["mean"])
        return stats.uniform(estimates["low"], estimates["high"] - estimates["low"])

    def check_sample(self, x: Floats) -> None:
        """Refuse values that the family cannot give, and samples that cannot fix its spread."""
        lowest = -np.inf if self.name in ("normal", "uniform") else self.start or 0
        highest = np.inf if self.trials is None else self.trials
        impossible = (x < lowest) | (x > highest) | (self.is_discrete & (x != np.rint(x)))
        if impossible.any():
            kind = "whole numbers" if self.is_discrete else "values"
            span = f"from {lowest} " + ("up" if self.trials is None else f"to {self.trials}")
            raise ValueError(
                f"sample holds {x[impossible][0]:.12g}, but this {self.name} distribution gives "
                f"only {kind} {span}. Correct the value, or choose another family."
            )
        if np.ptp(x) == 0:
            fit = self.estimate(x)
            with np.errstate(all="ignore"):
                spread = self.law(fit).var() if self.name not in ("normal", "uniform") else 0
            if not spread > 0:
                raise ValueError(
                    f"sample is constant, so the fitted {self.name} distribution has no spread "
                    "and there is nothing to test. Check that it is the right column."
                )


def _unrounded_mean(mean: Any, recorded: float, step: float) -> Any:
    """Find the exponential that has this mean when rounded to the steps through ``recorded``.

    With a rate of t to a step, and the first edge a steps above 0, the values average
    exp(-at)/(1 - exp(-t)) steps above the lowest. Newton's method solves that for t.
    """
    a = 1 - (0.5 - recorded / step + 1e-9) % 1
    above = np.maximum(mean / step - (a - 0.5), 1e-3)
    t = np.log1p(1 / above)  # the answer if a is 1
    for _ in range(12):
        t = t - (a * t + np.log(-np.expm1(-t) * above)) / (a - np.exp(-t) / np.expm1(-t))
    return step / t


def family_name(family: str, choices: tuple[str, ...]) -> str:
    """Check the name of a family, which may be SciPy's for it."""
    return check_choice("family", _SCIPY_NAMES.get(str(family), family), choices)


def named_family(family: str, trials: int | None, start: int | None) -> Family:
    """Check the family's name and the options that go with it."""
    family = family_name(family, FAMILIES)
    for option, value, owner in ("trials", trials, "binomial"), ("start", start, "geometric"):
        if value is not None and family != owner:
            raise ValueError(f'{option} applies only to family="{owner}". Leave it out.')
    trials = None if trials is None else check_count("trials", trials)
    start = None if start is None else check_count("start", start, at_least=0)
    if start not in (None, 0, 1):
        raise ValueError(f"start must be 0, to count failures, or 1, to count tries, not {start}.")
    return Family(family, trials, start)
