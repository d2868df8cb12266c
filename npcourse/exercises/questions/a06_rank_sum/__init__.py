"""The questions of assignment 6, on the rank-sum test."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import VITAMIN_C
from .exact import RANK_SUM_TEST, U_LAW
from .outlines import OUTLINES
from .shift import SHIFT_ESTIMATE, SHIFT_INTERVAL
from .statistic import NORMAL_PVALUE, U_MOMENTS, U_STATISTIC

QUESTIONS = outlined(
    OUTLINES,
    with_negatives(U_STATISTIC, "unequal sizes", divisor=4),
    with_negatives(U_MOMENTS, "ratings", divisor=4),
    with_negatives(NORMAL_PVALUE, "ties", divisor=4),
    with_negatives(U_LAW, "ties between the samples", divisor=4),
    with_negatives(RANK_SUM_TEST, "ties", divisor=4),
    SHIFT_ESTIMATE,
    with_negatives(SHIFT_INTERVAL, "equal differences"),
    VITAMIN_C,
)
