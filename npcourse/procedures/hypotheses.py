"""Wordings of the hypotheses that several tests share."""

from collections.abc import Sequence

from npcourse.result import Hypotheses

EXTREME = {"less": "small", "greater": "large", "two-sided": "unusually large or small"}
"""A user's statistic may measure anything, so an alternative can only say that it is extreme."""


def same_distribution(names: Sequence[str]) -> str:
    return "{} and {} come from the same distribution".format(*names)


def two_sample_hypotheses(names: Sequence[str], alternative: str) -> Hypotheses:
    """The hypotheses of a test that looks for a shift between two independent samples."""
    x, y = names
    direction = {"less": "smaller", "greater": "larger", "two-sided": "larger or smaller"}
    return Hypotheses(
        same_distribution(names),
        f"{x} tends to be {direction[alternative]} than {y}",
    )


def relation(alternative: str) -> str:
    """Give the verb of an alternative hypothesis, as in "the mean is less than 0"."""
    verbs = {"less": "is less than", "greater": "is greater than", "two-sided": "differs from"}
    return verbs[alternative]
