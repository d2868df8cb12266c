"""The questions of assignment 12, on the bootstrap, the jackknife and smoothing."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import FAILURES
from .bootstrap import BIAS_AND_ERROR, BOOTSTRAP_REPLICATES, PERCENTILE_INTERVAL
from .jackknife import BCA_INTERVAL, JACKKNIFE
from .outlines import OUTLINES
from .smoothing import CROSS_VALIDATION_SCORE, KERNEL_DENSITY

QUESTIONS = outlined(
    OUTLINES,
    BOOTSTRAP_REPLICATES,
    BIAS_AND_ERROR,
    PERCENTILE_INTERVAL,
    with_negatives(JACKKNIFE, "the mean"),
    BCA_INTERVAL,
    KERNEL_DENSITY,
    with_negatives(CROSS_VALIDATION_SCORE, "decimals"),
    FAILURES,
)
