"""The questions of assignment 5, on permutation tests."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import CHICKS
from .exact import EXACT_TEST, TAIL_PVALUE
from .monte_carlo import MONTE_CARLO_PVALUE
from .outlines import OUTLINES
from .splits import SPLIT_STATISTICS, SUM_COUNTS
from .welch import WELCH_T

QUESTIONS = outlined(
    OUTLINES,
    with_negatives(WELCH_T, "decimals"),
    with_negatives(SPLIT_STATISTICS, "decimals"),
    TAIL_PVALUE,
    with_negatives(EXACT_TEST, "decimals"),
    SUM_COUNTS,
    MONTE_CARLO_PVALUE,
    CHICKS,
)
