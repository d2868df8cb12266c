"""The questions of assignment 10, on correlation."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import CARS
from .exact import DISCORDANCE_COUNTS, EXACT_KENDALL_TEST
from .kendall import CONCORDANCE, KENDALL_TAU
from .monte_carlo import PAIRING_PVALUE
from .outlines import OUTLINES
from .pearson_spearman import PEARSON_R, SPEARMAN_RHO

QUESTIONS = outlined(
    OUTLINES,
    PEARSON_R,
    with_negatives(SPEARMAN_RHO, "ties in y"),
    CONCORDANCE,
    with_negatives(KENDALL_TAU, "ties in y"),
    DISCORDANCE_COUNTS,
    with_negatives(EXACT_KENDALL_TEST, "two sides", divisor=4),
    with_negatives(PAIRING_PVALUE, "another statistic"),
    CARS,
)
