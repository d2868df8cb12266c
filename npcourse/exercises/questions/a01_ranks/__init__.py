"""The questions of assignment 1, on ranks and the parts of a test."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import CUSHINGS
from .errors import CRITICAL_VALUE, ERROR_RATES
from .outlines import OUTLINES
from .pvalues import LAW_PVALUE
from .rank_sums import RANK_SUM_LAW, RANK_TEST
from .ranks import MIDRANKS, RANK_MOMENTS

QUESTIONS = outlined(
    OUTLINES,
    MIDRANKS,
    with_negatives(RANK_MOMENTS, "plain", divisor=4),
    RANK_SUM_LAW,
    LAW_PVALUE,
    CRITICAL_VALUE,
    ERROR_RATES,
    with_negatives(RANK_TEST, "decimals"),
    CUSHINGS,
)
