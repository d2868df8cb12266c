"""The questions of assignment 11, on power, efficiency and linear rank statistics."""

from .._negatives import with_negatives
from .._outlines import outlined
from .analysis import PLANTS
from .efficiency import EFFICIENCIES
from .outlines import OUTLINES
from .scores import NULL_MOMENTS, RANK_SCORES, SCORE_TEST
from .sign import SIGN_CUTOFF, SIGN_POWER
from .simulation import SIMULATED_POWER

QUESTIONS = outlined(
    OUTLINES,
    SIGN_CUTOFF,
    SIGN_POWER,
    SIMULATED_POWER,
    EFFICIENCIES,
    with_negatives(RANK_SCORES, "normal scores"),
    NULL_MOMENTS,
    with_negatives(SCORE_TEST, "normal scores"),
    PLANTS,
)
