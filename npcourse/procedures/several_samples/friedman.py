"""Friedman's test for treatments compared within blocks."""

from typing import Any

import numpy as np

from npcourse.inputs.blocks import block_table
from npcourse.inputs.options import RESAMPLES, Seed
from npcourse.nulls.groups.within_blocks import within_blocks_null
from npcourse.procedures.options import describes_options, shared_options
from npcourse.procedures.several_samples.friedman_working import Friedman
from npcourse.result import Result


@describes_options
def friedman_test(
    table: Any,
    *,
    method: str = "auto",
    tie_correction: bool = True,
    n_resamples: int = RESAMPLES,
    rng: Seed = None,
    nan_policy: str = "raise",
) -> Result:
    """Test whether some treatments tend to score higher than others, by ranking within blocks.

    Parameters
    ----------
    table : list of rows, array, DataFrame or mapping of columns
        A row for each block, such as a judge or a patient, and a column for each treatment.
        The columns may be ordered categories.
    method : {"auto", "exact", "monte-carlo", "asymptotic"}
        "auto" is exact, given the ties, when that is quick, and otherwise chi-square if that
        is accurate, or Monte Carlo.
    tie_correction : bool
        False leaves Q uncorrected, and uses the null distribution of untied ranks.

    Returns
    -------
    Result
        ``statistic`` is Q. Also has ``df``, and each treatment's ``mean_ranks`` in order.

    Examples
    --------
    >>> import npcourse as npc
    >>> result = npc.friedman_test([[4, 6, 9], [1, 2, 3], [5, 7, 8]])
    >>> result.statistic, round(result.pvalue * 216)
    (6.0, 6)
    """
    options = shared_options(locals())
    blocks = block_table(table, nan_policy=nan_policy)
    ranks = blocks.ranks()
    b, k = ranks.shape

    scores = ranks if tie_correction else np.tile(np.arange(1.0, k + 1), (b, 1))
    between = np.square(ranks.sum(axis=0) - b * (k + 1) / 2).sum()
    within = np.square(scores - (k + 1) / 2).sum()
    q = (k - 1) * between / within if within else 0.0
    null = within_blocks_null(scores, q, options)

    mean_ranks = tuple(ranks.mean(axis=0).tolist())
    return Friedman(blocks, options).result(q, null, df=k - 1, mean_ranks=mean_ranks)
