"""Comparisons of every two treatments, on the ranks that Friedman's test uses."""

import math
from typing import Any

import numpy as np

from npcourse.inputs.blocks import Blocks, block_table
from npcourse.inputs.decimals import differences
from npcourse.inputs.options import check_choice
from npcourse.inputs.samples import Samples
from npcourse.nulls.groups.weighted_sum_law import weighted_sum_moments, weighted_sum_null
from npcourse.nulls.method import Options
from npcourse.procedures.pairwise import walsh_averages
from npcourse.procedures.several_samples.dunn_working import Pairs
from npcourse.procedures.several_samples.friedman_pairs_working import FriedmanPairs
from npcourse.procedures.several_samples.multiplicity import ADJUSTMENTS, adjusted


def friedman_pairs(
    table: Any, adjust: str = "holm", *, method: str = "auto", nan_policy: str = "raise"
) -> FriedmanPairs:
    """Find which treatments differ, by comparing their rank sums two at a time.

    Parameters
    ----------
    table : list of rows, array, DataFrame or mapping of columns
        A row for each block and a column for each treatment, as for `friedman_test`.
    adjust : {"holm", "bonferroni", "bh", "none"}
        How to allow for the number of comparisons. "bh" is Benjamini and Hochberg's method.
    method : {"auto", "exact", "asymptotic"}
        "auto" is exact, given the ties, unless there are thousands of values, and then normal.
    nan_policy : {"raise", "omit"}

    Returns
    -------
    FriedmanPairs
        Has ``steps()`` and a ``table``, as for `dunn_test`. Its ``shift`` is the Hodges-Lehmann
        centre of the differences within blocks.

    Examples
    --------
    >>> import npcourse as npc
    >>> table = npc.friedman_pairs([[1, 2, 4], [2, 3, 5], [3, 5, 6], [1, 2, 3]]).table
    >>> table["shift"].tolist(), table["pvalue"].round(4).tolist()
    ([-1.0, -3.0, -1.5], [0.4352, 0.0046, 0.4352])
    """
    check_choice("adjust", adjust, ADJUSTMENTS)
    check_choice("method", method, ("auto", "exact", "asymptotic"))
    blocks = block_table(table, nan_policy=nan_policy)
    ranks = blocks.ranks()
    sums, k = ranks.sum(axis=0), ranks.shape[1]

    first, second = np.triu_indices(k, 1)
    difference = sums[first] - sums[second]
    # The treatments are interchangeable under H₀, so one law serves every pair.
    contrast = np.append([1.0, -1.0], np.zeros(k - 2))
    null = weighted_sum_null(ranks, contrast, 0, Options(method=method), "asymptotic")
    p = null.pvalue(difference, "double")

    _, variance = weighted_sum_moments(ranks, contrast)
    error = np.full(len(p), math.sqrt(variance))
    z = difference / error if variance else np.zeros(len(p))
    shift = np.array([_shift(blocks, int(i), int(j)) for i, j in zip(first, second, strict=True)])
    pairs = Pairs(first, second, variance, difference, error, z, p, adjusted(p, adjust), shift)
    samples = Samples(tuple(blocks.values.T), blocks.treatments, blocks.omitted, blocks.categories)
    return FriedmanPairs(adjust, blocks.omitted, samples, pairs, blocks, null)


def _shift(blocks: Blocks, i: int, j: int) -> float:
    x, y = blocks.values[:, i], blocks.values[:, j]
    if blocks.categories or not np.isfinite([x, y]).all():  # an order, but no differences
        return np.nan
    return walsh_averages(differences(x, y)).median()
