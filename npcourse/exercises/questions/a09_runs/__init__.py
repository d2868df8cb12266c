"""The questions of assignment 9, on runs."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import HORMONE
from .counting import RUN_LENGTHS, RUNS_LAW, RUNS_Z
from .longest import LONGEST_RUN_PVALUE
from .outlines import OUTLINES
from .series import ABOVE_MEDIAN, RUNS_TEST
from .wald_wolfowitz import WALD_WOLFOWITZ

QUESTIONS = outlined(
    OUTLINES,
    RUN_LENGTHS,
    with_negatives(ABOVE_MEDIAN, "even length"),
    RUNS_LAW,
    RUNS_Z,
    with_negatives(RUNS_TEST, "two sides"),
    WALD_WOLFOWITZ,
    LONGEST_RUN_PVALUE,
    HORMONE,
)
