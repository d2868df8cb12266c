"""Cochran's Q: Friedman's test for yes-or-no answers."""

from typing import Any

import numpy as np

from npcourse.inputs.blocks import Blocks, block_table
from npcourse.inputs.options import RESAMPLES, Seed
from npcourse.nulls.groups.within_blocks import within_blocks_null
from npcourse.procedures.options import describes_options, shared_options
from npcourse.procedures.several_samples.cochran_working import Cochran
from npcourse.result import Result


@describes_options
def cochran_q_test(
    table: Any,
    *,
    method: str = "auto",
    n_resamples: int = RESAMPLES,
    rng: Seed = None,
    nan_policy: str = "raise",
) -> Result:
    """Test whether a success is as likely under every treatment, when each subject has them all.

    Parameters
    ----------
    table : list of rows, array, DataFrame or mapping of columns
        A row for each subject and a column for each treatment, holding 1 (or True) for a
        success and 0 (or False) for a failure.
    method : {"auto", "exact", "monte-carlo", "asymptotic"}
        "auto" is exact, given each subject's total, when that is quick. "asymptotic" is chi-square.

    Returns
    -------
    Result
        ``statistic`` is Q. Also has ``df``, and each treatment's share of successes as
        ``proportions``.

    Examples
    --------
    >>> import npcourse as npc
    >>> result = npc.cochran_q_test([[1, 0, 0], [1, 0, 0], [1, 1, 0], [1, 1, 1]])
    >>> round(result.statistic, 3), round(result.pvalue * 27)
    (4.667, 6)
    """
    options = shared_options(locals())
    blocks = _yes_or_no(block_table(table, nan_policy=nan_policy))
    k = blocks.values.shape[1]

    values = np.asfortranarray(blocks.values)  # sums of long columns are the quick ones
    columns, rows = values.sum(axis=0), values.sum(axis=1)
    within = rows @ (k - rows)
    q = (k - 1) * (k * columns @ columns - columns.sum() ** 2) / within if within else 0.0
    null = within_blocks_null(blocks.ranks(), q, options)

    proportions = tuple((columns / len(rows)).tolist())
    return Cochran(blocks, options).result(q, null, df=k - 1, proportions=proportions)


def _yes_or_no(blocks: Blocks) -> Blocks:
    if blocks.categories and len(blocks.categories) == 2:
        return blocks._replace(values=blocks.values - 1, categories=None)
    if blocks.categories or not ((blocks.values == 0) | (blocks.values == 1)).all():
        raise ValueError(
            "table must hold only 0s and 1s, with a row for each subject. Leave out any column "
            "of names or numbers, and recode other answers, as in table == 2. For scores, use "
            "friedman_test; for a 2 × 2 table of counts, mcnemar_test."
        )
    return blocks
