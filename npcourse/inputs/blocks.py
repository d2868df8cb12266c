"""Check a table with a row for each block and a column for each treatment, and rank its rows."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from npcourse.inputs.arrays import Floats
from npcourse.inputs.decimals import tidy
from npcourse.inputs.frames import as_column, as_pandas
from npcourse.inputs.mix_ups import warn_of_ids, warn_of_row_totals
from npcourse.inputs.numbers import as_numbers
from npcourse.inputs.options import check_options
from npcourse.inputs.ranks import midranks
from npcourse.inputs.samples import on_one_scale, present
from npcourse.inputs.ties import in_doubt, say_how_to_round
from npcourse.inputs.times import as_times, unit_of

_LAYOUT = "Give a row for each block and a column for each treatment"
_ROWS_READ = 500


class Blocks(NamedTuple):
    """A checked copy of the user's table, with its labels."""

    values: Floats
    names: Sequence[Any]
    treatments: tuple[str, ...]
    omitted: int
    categories: tuple[str, ...] | None
    intact: bool = False
    """Whether the checks found no split ties, so that the values can be ranked as they stand."""

    def ranks(self) -> Floats:
        return ranks_within_blocks(self.values, intact=self.intact)


def block_table(table: Any, *, nan_policy: str = "raise") -> Blocks:
    """Check a list of rows, an array, a DataFrame, or a mapping from treatment to column."""
    check_options(nan_policy=nan_policy)
    table = as_pandas(table, labelled_rows=True)
    if isinstance(table, np.ndarray) and unit_of(table):
        table = as_times(table.ravel(), "table").reshape(table.shape)
    if isinstance(table, Mapping) or hasattr(table, "columns"):
        values, names, treatments, categories = _labelled(table)
    else:
        values, categories = as_numbers(table, "table", dimensions=2, ranked=True), None
        _check_treatments(values.shape[1])
        names = np.arange(1, len(values) + 1)
        treatments = tuple(f"treatment {j + 1}" for j in range(values.shape[1]))
    keep: Any = np.asfortranarray(present(values, "table", nan_policy)).all(axis=1)
    if not keep.any():
        raise ValueError(f"table has no complete row. {_LAYOUT}.")
    if omitted := len(keep) - int(np.count_nonzero(keep)):
        values, names = values[keep], names[keep]
    intact = False
    if not categories:
        warn_of_ids(list(values.T), treatments)
        warn_of_row_totals(values, treatments)
        # Ties that matter will show in the first rows.
        intact = _warn_of_doubtful_ties(values[:_ROWS_READ]) and len(values) <= _ROWS_READ
    return Blocks(values, names, treatments, omitted, categories, intact)


def _warn_of_doubtful_ties(values: Floats) -> bool:
    """Only a tie within a block can move the statistic. Say whether the values are intact."""
    sure, possible = in_doubt(flat := values.ravel())
    if sure is not possible:
        one, other = (ranks_within_blocks(v.reshape(values.shape)) for v in (sure, possible))
        if (one != other).any(axis=1).mean() > 0.01:
            say_how_to_round("table", sure, possible)
    return sure is flat


def ranks_within_blocks(values: Floats, *, intact: bool = False) -> Floats:
    """Give the midranks of each row."""
    b, k = values.shape
    if k <= 16:
        # A midrank is the middle rank, plus half of (the values below, less the values above).
        tidied = values if intact else tidy(values.ravel()).reshape(b, k)
        columns = np.ascontiguousarray(tidied.T)
        lead = np.zeros((k, b), dtype=np.int8)
        for column in columns:
            lead += columns > column
            lead -= columns < column
        return np.asarray((lead.T + (k + 1)) / 2, dtype=np.float64)
    rows = np.arange(b)[:, np.newaxis]
    # Lifting each row clear above the one before lets a single ranking do them all.
    lifted = midranks(values.ravel(), intact=intact).reshape(b, k) + rows * values.size
    ranks: Floats = midranks(lifted.ravel()).reshape(b, k) - rows * k
    return ranks


def _labelled(table: Any) -> tuple[Floats, Any, tuple[str, ...], tuple[str, ...] | None]:
    _check_treatments(len(table.keys()))
    labels, columns = zip(*table.items(), strict=True)
    treatments, columns = tuple(map(str, labels)), tuple(map(as_column, columns))
    try:
        arrays, categories = on_one_scale(columns, [f"table[{t!r}]" for t in treatments], True)
    except TypeError as error:
        raise TypeError(f"{error} {_LAYOUT}, with the blocks' names in the index.") from None
    if len(set(map(len, arrays))) > 1:
        raise ValueError(
            "table has columns of different lengths, but each block must have every treatment. "
            "For independent groups, use kruskal_wallis_test."
        )
    indexes = [column.index for column in columns if hasattr(column, "iloc")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise ValueError(
            "table has columns with different indexes, so it is unclear which values share a "
            "block. Align them in one DataFrame."
        )
    names = indexes[0].to_numpy() if indexes else np.arange(1, len(arrays[0]) + 1)
    return np.column_stack(arrays), names, treatments, categories


def _check_treatments(count: int) -> None:
    if count < 2:
        raise ValueError(f"table must have at least 2 columns, not {count}. {_LAYOUT}.")
