"""Do the groups or treatments rise in the order given? Jonckheere's and Page's tests."""

import math
from typing import Any

import numpy as np

from npcourse.inputs.arrays import Floats, cut_up
from npcourse.inputs.blocks import block_table
from npcourse.inputs.options import RESAMPLES, Seed
from npcourse.inputs.ranks import pooled_ranks
from npcourse.inputs.samples import Sample, several_samples
from npcourse.nulls.discrete import Discrete
from npcourse.nulls.groups.weighted_sum_law import weighted_sum_null
from npcourse.nulls.method import over_all
from npcourse.nulls.orderings import count_orderings
from npcourse.nulls.pairings.rising_pairs_law import rising_pairs_null
from npcourse.procedures.options import describes_options, shared_options
from npcourse.procedures.several_samples.trend_working import Jonckheere, Page
from npcourse.result import Result


@describes_options
def jonckheere_test(
    *groups: Sample,
    alternative: str = "two-sided",
    method: str = "auto",
    two_sided: str = "double",
    continuity: bool = False,
    n_resamples: int = RESAMPLES,
    rng: Seed = None,
    nan_policy: str = "raise",
) -> Result:
    """Test whether the values tend to rise or fall from each group to the next.

    Parameters
    ----------
    *groups : list, array or Series
        Two or more independent samples, or one mapping or group-by that holds them, in an order
        chosen before seeing the data. They may be ordered categories. A group-by sorts text
        labels alphabetically, so check the order in the result.
    alternative : {"two-sided", "less", "greater"}
        "greater" says that the values rise in the order given.
    method : {"auto", "exact", "monte-carlo", "asymptotic"}
        "auto" is exact, given the ties, when that is quick: to a few hundred untied values.

    Returns
    -------
    Result
        ``statistic`` is J, the number of pairs from different groups in which the later group
        has the larger value, ties counting half. Also has ``pairs``, the most that J could be.

    Examples
    --------
    >>> import npcourse as npc
    >>> result = npc.jonckheere_test([1, 3], [2, 4], [5, 6], alternative="greater")
    >>> result.statistic, round(result.pvalue * 90)
    (11.0, 3)
    """
    options = shared_options(locals())
    samples = several_samples(groups, nan_policy=nan_policy, ordinal=True)
    ranks, sizes = pooled_ranks(*samples, intact=samples.intact), samples.sizes

    # J is Kendall's count of concordant pairs, between the values and their groups' places.
    places = (np.cumsum(sizes) - (np.array(sizes) - 1) / 2).repeat(sizes)
    pairs = math.comb(len(ranks), 2) - sum(math.comb(size, 2) for size in sizes)
    j = _rising_pairs(cut_up(ranks, sizes))
    null = rising_pairs_null(places, ranks, pairs, j, options)
    if isinstance(null, Discrete) and null.method == "exact":
        # The order within a group does not matter, so many pairings make one split.
        null.arrangements = count_orderings(sizes)
        null.description = over_all(null.arrangements, "splits")

    return Jonckheere(samples, options).result(j, null, pairs=pairs)


@describes_options
def page_test(
    table: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    n_resamples: int = RESAMPLES,
    rng: Seed = None,
    nan_policy: str = "raise",
) -> Result:
    """Test whether the values tend to rise or fall from each treatment to the next, within blocks.

    Parameters
    ----------
    table : list of rows, array, DataFrame or mapping of columns
        A row for each block and a column for each treatment, in an order chosen before seeing
        the data. The columns may be ordered categories.
    alternative : {"two-sided", "less", "greater"}
        "greater" says that the values rise from left to right. It is the test as Page gave it.
    method : {"auto", "exact", "monte-carlo", "asymptotic"}
        "auto" is exact, given the ties, to about 13 treatments. Beyond that it is normal if the
        table is large, and otherwise Monte Carlo.

    Returns
    -------
    Result
        ``statistic`` is L, the sum of each treatment's place times its rank sum. Also has each
        treatment's ``mean_ranks`` in order.

    Examples
    --------
    >>> import npcourse as npc
    >>> result = npc.page_test([[4, 6, 9], [1, 3, 2], [5, 7, 8]], alternative="greater")
    >>> result.statistic, round(result.pvalue * 216)
    (41.0, 7)
    """
    options = shared_options(locals())
    blocks = block_table(table, nan_policy=nan_policy)
    ranks = blocks.ranks()

    places = np.arange(1.0, ranks.shape[1] + 1)
    rank_sums = ranks.sum(axis=0)
    page_l = float(places @ rank_sums)
    null = weighted_sum_null(ranks, places, page_l, options)

    mean_ranks = tuple((rank_sums / len(ranks)).tolist())
    return Page(blocks, options, ranks).result(page_l, null, mean_ranks=mean_ranks)


def _rising_pairs(groups: list[Floats]) -> float:
    """From pooled ranks, count across the two halves of the groups, and then within each."""
    halves = groups[: len(groups) // 2], groups[len(groups) // 2 :]
    late = np.concatenate(halves[1])
    count = float(late.sum()) - len(late) * (len(late) + 1) / 2  # U, in which a tie is a half
    for half in halves:
        if len(half) > 1:
            count += _rising_pairs(cut_up(pooled_ranks(*half, intact=True), list(map(len, half))))
    return count
