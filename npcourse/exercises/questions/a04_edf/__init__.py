"""The questions of assignment 4, on the empirical distribution."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import CHERRY_TREES
from .anderson_darling import ANDERSON_DARLING
from .edf import EDF_AT, EDF_BAND
from .kolmogorov import KOLMOGOROV_TEST, KS_DISTANCES
from .lilliefors import LILLIEFORS_PVALUE
from .outlines import OUTLINES
from .two_samples import TWO_SAMPLE_DISTANCES

QUESTIONS = outlined(
    OUTLINES,
    EDF_AT,
    EDF_BAND,
    KS_DISTANCES,
    KOLMOGOROV_TEST,
    with_negatives(TWO_SAMPLE_DISTANCES, "unequal sizes"),
    ANDERSON_DARLING,
    LILLIEFORS_PVALUE,
    CHERRY_TREES,
)
