"""What the tests for pairs and single samples start from: one checked list of differences."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from npcourse.display.text import bracketed, number
from npcourse.inputs.arrays import Floats
from npcourse.inputs.decimals import differences, signs_of_differences
from npcourse.inputs.numbers import check_sizes
from npcourse.inputs.options import check_choice, check_number
from npcourse.inputs.samples import Sample, Samples, one_sample, paired_samples
from npcourse.inputs.times import as_times, unit_of
from npcourse.procedures.explanation import relation
from npcourse.result import Hypotheses


@dataclass(frozen=True)
class Differences:
    """One sample or some pairs, and the value ``mu`` that they are to be compared with."""

    samples: Samples
    mu: float

    @property
    def paired(self) -> bool:
        return len(self.samples.values) == 2

    @property
    def omitted(self) -> int:
        return self.samples.omitted

    @property
    def name(self) -> str:
        return " − ".join(self.samples.names)

    @property
    def mu_in_words(self) -> str:
        categories = self.samples.categories
        return categories[int(self.mu) - 1] if categories and not self.paired else number(self.mu)

    def less(self, shift: float) -> Floats:
        """Give x − y − shift, or x − shift, with the ties and zeros that it has on paper."""
        values = self.samples.values
        return differences(values[0], values[1] if self.paired else None, shift)

    def signed(self) -> Floats:
        """Give the differences from mu, for a test that has nothing to go on if all are zero."""
        return self._not_all_zero(self.less(self.mu))

    def signs(self) -> Floats:
        """Give only the signs of those differences: −1, 0 or 1."""
        values = self.samples.values
        other = values[1] if self.paired else None
        return self._not_all_zero(signs_of_differences(values[0], other, self.mu))

    def _not_all_zero(self, values: Floats) -> Floats:
        if not (values[:16].any() or values.any()):
            raise ValueError(
                f"All the differences are zero: every value of {'x − y' if self.paired else 'x'} "
                f"equals mu = {self.mu_in_words}, so there are no signs to test. Check the data "
                "and mu. If they are right, report that nothing differed."
            )
        return values

    def formula(self) -> str:
        """Write the formula for d, as in "d = x − y − 2"."""
        if self.mu:
            return f"d = {self.name} − {bracketed(self.mu)}"
        return f"d = {self.name}" + ("" if self.paired else " − 0")

    def as_columns(self) -> list[tuple[str, Any]]:
        """Give the data and, if anything has been subtracted from them, the differences."""
        if self.samples.categories:
            return self.samples.as_columns()
        given = self.samples.as_columns() if self.paired or self.mu else []
        return [*given, ("d", self.less(self.mu))]

    def symmetry_hypotheses(self, alternative: str, quantity: str) -> Hypotheses:
        return Hypotheses(
            f"the distribution of {self.name} is symmetric about {self.mu_in_words}",
            f"the {quantity} of {self.name} {relation(alternative)} {self.mu_in_words}",
        )


def checked_differences(
    x: Sample,
    y: Sample,
    mu: object,
    nan_policy: str,
    *,
    ordinal: bool = False,
    ranked: bool = True,
    at_least: int = 1,
) -> Differences:
    """Check one sample, or pairs. ``ordinal`` admits ordered categories, and ``ranked`` ∞."""
    if y is None:
        samples = one_sample(x, nan_policy=nan_policy, ordinal=True, at_least=at_least)
    else:
        samples = paired_samples(x, y, nan_policy=nan_policy, ordinal=True, at_least=at_least)
    if not samples.categories:
        # Unlike values that are only ranked, these must be small enough to calculate with.
        named = zip(samples, "xy", strict=False)
        infinite = sum(check_sizes(values, name, allow_infinite=ranked) for values, name in named)
        if infinite == 2 and (np.isinf(samples.values[0]) & np.equal(*samples)).any():
            raise ValueError(
                "x and y are both infinite in some pair, so it has no difference. Leave it out."
            )
        return Differences(samples, checked_mu(mu, samples))
    if not ordinal:
        raise TypeError(
            "x holds ordered categories, so a difference has a direction but no size. "
            "Use sign_test, or choose numerical scores for the categories."
        )
    if y is None:
        label = check_choice("mu", str(mu), samples.categories)
        return Differences(samples, samples.categories.index(label) + 1)
    if mu != 0:
        raise ValueError("mu must be 0 for pairs of ordered categories, which have no distances.")
    return Differences(samples, 0.0)


def checked_mu(mu: object, samples: Samples, name: str = "mu") -> float:
    """Beside dates or durations a bare number has no unit, so it can only be 0."""
    if not samples.unit:
        return check_number(name, mu)
    wanted = samples.unit if len(samples.values) == 1 else "seconds"
    if unit_of([mu]) == wanted:
        return float(as_times([mu], name)[0]) / (1 if wanted == samples.unit else 86_400)
    if wanted == "days" or mu != 0:
        kind = (
            'a date, as in pd.Timestamp("2020-03-01")'
            if wanted == "days"
            else 'a duration, as in pd.Timedelta("5 min")'
        )
        raise TypeError(f"{name} must be {kind}, to be compared with these data.")
    return 0.0


def power_of_two(n: int) -> str:
    """Write "2⁵ = 32", leaving a very large power as it is."""
    power = "2" + str(n).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{power} = {2**n:,}" if n <= 40 else power
