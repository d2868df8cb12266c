"""The questions of assignment 8, on several samples."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import POISONS
from .comparisons import DUNN_PVALUES, DUNN_Z, HOLM
from .friedman import FRIEDMAN
from .kruskal_wallis import KRUSKAL_WALLIS, MEAN_RANKS
from .monte_carlo import SHUFFLE_PVALUE
from .outlines import OUTLINES

QUESTIONS = outlined(
    OUTLINES,
    with_negatives(MEAN_RANKS, "more groups"),
    with_negatives(KRUSKAL_WALLIS, "more groups"),
    SHUFFLE_PVALUE,
    with_negatives(DUNN_Z, "more groups"),
    HOLM,
    with_negatives(DUNN_PVALUES, "more groups"),
    with_negatives(FRIEDMAN, "few blocks", divisor=4),
    POISONS,
)
