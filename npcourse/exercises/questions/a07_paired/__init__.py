"""The questions of assignment 7, on pairs and single samples."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import DARWIN
from .exact import FLIP_LAW, SIGNED_RANK_TEST
from .outlines import OUTLINES
from .sign import MEDIAN_INTERVAL, SIGN_TEST
from .signed_ranks import SIGNED_RANK_Z, SIGNED_RANKS
from .walsh import WALSH_ESTIMATE

QUESTIONS = outlined(
    OUTLINES,
    with_negatives(SIGN_TEST, "zeros", divisor=4),
    MEDIAN_INTERVAL,
    with_negatives(SIGNED_RANKS, "zeros"),
    FLIP_LAW,
    with_negatives(SIGNED_RANK_TEST, "zeros"),
    with_negatives(SIGNED_RANK_Z, "zeros"),
    WALSH_ESTIMATE,
    DARWIN,
)
