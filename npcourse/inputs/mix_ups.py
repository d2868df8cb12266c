"""Input that can be tested as it stands, but almost surely means something else."""

import re
from collections.abc import Sequence

import numpy as np

from npcourse.inputs.arrays import Floats, Ints
from npcourse.inputs.cautions import caution

_TOTAL = re.compile(
    r"(grand |row |column |overall )?(totals?|totale|totaal|totalt|sum|summe|somme|suma|summa"
    r"|gesamt\w*|insgesamt|razem|celkem|toplam|итого|всего|合計|合计|总计)\W*",
    re.IGNORECASE,
)
_ID = re.compile(
    r"(.*[ _.])?(id|no|nr|num|number|index|#|row\w*|subj\w*|participant|patient|person|judge|block"
    r"|case|respondent|proband|teilnehmer|vp|code|rater|student)\W*|unnamed: 0"
    r"|\w+(?-i:I[Dd]|No|Nr)|(subject|participant|patient|person|user|student|case|p|s)id",
    re.IGNORECASE,
)
_GROUP = re.compile(r"group|grp|gruppe|groupe|grupo|condition|arm|sex|gender", re.IGNORECASE)
# These name a total only if the numbers add up too.
_PERHAPS_TOTAL = ("all", "n", "σ", "overall")
# Smaller counts add up to one another by chance too often.
_TELLING_TOTAL = 20


def warn_of_group_codes(samples: Sequence[Floats], names: Sequence[str]) -> None:
    """Notice a column of measurements passed beside the column that says which group each is in."""
    if len(samples) != 2 or len(samples[0]) != len(samples[1]) or len(samples[0]) < 6:
        return
    for values, codes, name in zip(samples[::-1], samples, names, strict=True):
        if _are_codes_for(codes, values, named=bool(_GROUP.fullmatch(name))):
            caution(
                f"{name} holds only the whole numbers {codes.min():g} to {codes.max():g}, so it "
                "looks like group codes, but it is tested as a sample. To compare the groups, "
                'split the values by code, as in data.groupby("group")["value"].'
            )
            return


def warn_of_ids(columns: Sequence[Floats], names: Sequence[str]) -> None:
    """Notice a column that only numbers the rows."""
    for place, (column, name) in enumerate(zip(columns, names, strict=True)):
        if _is_id(column, name, [other for i, other in enumerate(columns) if i != place]):
            caution(
                f"Column {place + 1} ({name}) looks like the rows' numbers or ids, but it is "
                "tested as data. Leave it out or, in a DataFrame, move it aside with set_index."
            )
            return


def warn_of_row_totals(table: Floats, names: Sequence[str]) -> None:
    """Notice a last column that adds up the treatments."""
    rows, width = table.shape
    if rows < 4 or width < 3:
        return
    *parts, last = table[0].tolist()  # The first row settles it for most tables.
    if abs(sum(parts) - last) > 1e-8 * (1 + sum(map(abs, parts))):
        return
    if not np.isfinite(top := table[:20]).all():
        return
    if np.ptp(top[:, -1]) > 1 and np.abs(top[:, :-1].sum(axis=1) - top[:, -1]).max() < 1e-9:
        caution(
            f"Column {width} ({names[-1]}) is the total of the others, but it is tested as one "
            "more treatment. Leave it out."
        )


def warn_of_total(counts: Ints, labels: Sequence[str], probabilities: Floats) -> None:
    """Notice a count that is the total of the others."""
    top = int(counts.argmax())
    adds_up = len(counts) > 2 and 2 * counts[top] == counts.sum()
    # Half the observations in one category is no surprise if the hypothesis says so.
    telling = probabilities[top] < 0.34 and _telling_total(counts, top)
    at_end = top in (0, len(counts) - 1)
    named = bool(_TOTAL.fullmatch(labels[top].strip()))
    if named or (adds_up and (labels[top].lower() in _PERHAPS_TOTAL or (telling and at_end))):
        caution(
            f"The count {counts[top]:,} (category {labels[top]}) looks like the total of the "
            "others, but it is tested as one more category. If it is a total, leave it out."
        )


def _telling_total(counts: Ints, top: int) -> bool:
    if len(counts) == 3:  # made-up counts such as 20, 30, 50 often add up
        return bool(top == 2 and counts[top] >= 2 * _TELLING_TOTAL and counts[0] % 5)
    return bool(counts[top] >= (_TELLING_TOTAL if len(counts) == 4 else _TELLING_TOTAL / 2))


def warn_of_totals(counts: Ints, rows: Sequence[str], columns: Sequence[str]) -> None:
    """Notice a row or a column of totals, under any name or none."""
    row, column = _line_of_totals(counts), _line_of_totals(counts.T)
    both, found = row is not None and column is not None, []
    for kind, table, place, labels in (
        ("row", counts, row, rows),
        ("column", counts.T, column, columns),
    ):
        named = [i for i, label in enumerate(labels) if _TOTAL.fullmatch(label.strip(" ,"))]
        least = _TELLING_TOTAL / (2 if place == len(table) - 1 else 1)  # totals mostly come last
        if named or (place is not None and (both or table[place].sum() >= least)):
            found.append(f"{kind} {(named or [place or 0])[0] + 1}")
    if found:
        caution(
            f"table seems to hold totals, in {' and '.join(found)}, but they are tested as counts, "
            "which gives a wrong p-value. If they are totals, leave them out."
        )


def _line_of_totals(counts: Ints) -> int | None:
    if len(counts) <= 2:
        return None
    sums = counts.sum(axis=1).tolist()
    top = sums.index(max(sums))
    if 2 * sums[top] != sum(sums) or top not in (0, len(counts) - 1):
        return None
    return top if np.array_equal(2 * counts[top], counts.sum(axis=0)) else None


def _are_codes_for(codes: Floats, values: Floats, *, named: bool) -> bool:
    if not codes.item(0).is_integer():  # The first value settles it for most samples.
        return False
    if codes.min() not in (-1, 0, 1) or not 1 <= np.ptp(codes) <= 7:
        return False
    if np.any(codes != np.rint(codes)):
        return False
    if named:
        return True
    sizes = np.bincount((codes - codes.min()).astype(int))
    if codes.min() == -1:  # only -1 against 1 is a way to code groups
        if len(sizes) != 3 or sizes[1]:
            return False
        sizes = sizes[::2]
    k, kinds = len(sizes), len(np.unique(values))
    if sizes.min() < max(2, len(codes) / k / 4) or kinds < k + 2:
        return False
    # Codes come in blocks or in rotation, as ratings and small counts do not.
    rotating = np.array_equal(codes[k:], codes[:-k])
    ordered = rotating or np.count_nonzero(np.diff(codes)) < k
    fractional = np.any(values != np.rint(values))
    # Pain scores of 5 to 10 before a treatment and 0 to 2 after it are on one scale.
    far_above = k == 2 or fractional or np.median(values) > 2 * codes.max() + 12
    other_scale = (values.min() > 2 * codes.max() and far_above) or (fractional and k <= 3)
    # Sorted data come in blocks too, but then both samples do, and seldom in equal ones.
    unsorted = np.any(np.diff(values) < 0) and np.any(np.diff(values) > 0)
    designed = len(codes) >= 10 and unsorted and (rotating or np.ptp(sizes) == 0)
    larger = unsorted and values.max() > 2 * codes.max() + 4
    return bool(other_scale or (ordered and (fractional or larger or designed)))


def _is_id(column: Floats, name: str, others: list[Floats]) -> bool:
    if len(column) < 3 or not column.item(0).is_integer():
        return False
    if not np.isfinite(column).all() or np.any(column != np.rint(column)):
        return False
    if _ID.fullmatch(name.strip()) and not any(char.isdigit() for char in name.rstrip(": 0")):
        return len(np.unique(column)) == len(column)
    # Ids may have gaps, or have been shuffled.
    rising = _rises(column)
    if not rising and not (len(column) >= 8 and _counts_up(np.sort(column))):
        return False
    rest = np.concatenate(others)
    whole = np.array_equal(rest, np.rint(rest))
    if not _counts_up(column):
        # A table may be sorted by one of its treatments, so the column must also be unlike them.
        return len(column) >= 6 and not whole and not any(map(_rises, others))
    if any(map(_counts_up, others)):
        return False
    apart = column.max() < rest.min() or column.min() > rest.max()
    return len(column) >= 6 or (len(column) >= 4 and bool(apart or not whole))


def _rises(column: Floats) -> bool:
    return bool(np.all(column[1:] > column[:-1]))


def _counts_up(column: Floats) -> bool:
    return bool(np.all(column[1:] == column[:-1] + 1))
