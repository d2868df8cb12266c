"""Fisher's exact test, for a table of any size."""

import math
from typing import Any, cast

from npcourse.inputs.cross_table import cross_table
from npcourse.inputs.options import RESAMPLES, Seed
from npcourse.nulls.discrete import Discrete
from npcourse.nulls.tables.cell_statistics import Surprise
from npcourse.nulls.tables.fixed_margins import fixed_margins
from npcourse.nulls.tables.two_by_two import top_left_count
from npcourse.procedures.counts.fisher_working import Fisher
from npcourse.procedures.options import describes_options, shared_options
from npcourse.result import Result


@describes_options
def fisher_test(
    table: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    n_resamples: int = RESAMPLES,
    rng: Seed = None,
) -> Result:
    """Test independence by adding the chances of all tables no likelier than the one seen.

    Parameters
    ----------
    table : list of rows, array, DataFrame or mapping from name to row
        Counts without their totals, as from ``pandas.crosstab``.
    alternative : {"two-sided", "less", "greater"}
        One-sided for 2 × 2 only. "greater" says that the first column has a larger share of the
        first row than of the second, so the odds ratio is above 1.
    method : {"auto", "exact", "monte-carlo"}
        "auto" is exact where that is quick, as it is for any 2 × 2, and otherwise Monte Carlo.

    Returns
    -------
    Result
        ``statistic`` is the top-left count of a 2 × 2 table, and for any other is minus the
        logarithm of the table's probability. Also has that ``probability``, ``observed``,
        ``expected`` and, for 2 × 2, the ``odds_ratio`` ad/bc, which is NaN if a line is empty.

    Examples
    --------
    >>> import npcourse as npc
    >>> round(npc.fisher_test([[3, 1], [1, 3]], alternative="greater").pvalue, 4)
    0.2429
    >>> round(npc.fisher_test([[3, 0, 0], [0, 2, 1]]).pvalue, 4)
    0.1
    """
    options = shared_options(locals())
    checked = cross_table(table)
    counts, expected = checked.counts, checked.expected
    extras: dict[str, Any] = {"observed": counts.copy(), "expected": expected}

    if counts.shape == (2, 2):
        a, b, c, d = counts.ravel().tolist()
        value, null = float(a), top_left_count(counts, options)
        if null.method == "exact":  # the logarithms of huge factorials lose digits
            extras["probability"] = cast(Discrete, null).pmf(value)
        extras["odds_ratio"] = a * d / (b * c) if b * c else math.inf if a * d else math.nan
    elif alternative == "two-sided":
        value, null = fixed_margins(counts, Surprise(counts), options)
        extras["probability"] = math.exp(-max(0.0, value))
    else:
        raise ValueError(
            f'alternative="{alternative}" needs a 2 × 2 table, since a larger one can depart from '
            'independence in many directions. Use alternative="two-sided".'
        )

    if "probability" not in extras:
        extras["probability"] = math.exp(-max(0.0, Surprise(counts)(counts, expected)))
    return Fisher(checked, options).result(value, null, **extras)
