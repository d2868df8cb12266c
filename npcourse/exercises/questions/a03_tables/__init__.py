"""The questions of assignment 3, on contingency tables."""

from .analysis import CLAPPING
from .chi_square import INDEPENDENCE_TEST, YATES_STATISTIC
from .counting import CROSS_TABULATE, EXPECTED_COUNTS
from .fisher import FISHER_PVALUE, TOP_LEFT_LAW
from .usp import USP_PVALUE, USP_STATISTIC

QUESTIONS = (
    CROSS_TABULATE,
    EXPECTED_COUNTS,
    INDEPENDENCE_TEST,
    YATES_STATISTIC,
    TOP_LEFT_LAW,
    FISHER_PVALUE,
    USP_STATISTIC,
    USP_PVALUE,
    CLAPPING,
)
