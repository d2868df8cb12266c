"""Take from a table what a design needs, and write the code that does the same."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from npcourse.display.text import counted
from npcourse.explorers.own_data.advice import NOMINAL, NUMBERS, ORDINAL
from npcourse.explorers.own_data.code import literal

MOST_LABELS = 30
GROUPS = ("two groups", "several groups")
COUNTED = ("two categorical variables", "counts in categories")


class Choices(NamedTuple):
    """What the user has said about the table. A column that is not used is None."""

    design: str
    first: str
    second: str | None
    counts: str | None
    scale: str
    compared: Sequence[str]
    """The groups to compare: labels in the second column, or else names of columns."""
    order: Sequence[str]
    second_order: Sequence[str]
    ratio: str

    @property
    def side_by_side(self) -> bool:
        """Whether each group or treatment has a column of its own."""
        return self.design == "blocks" or (self.design in GROUPS and self.second is None)

    @property
    def measured(self) -> list[str]:
        """The columns to which the scale applies."""
        if self.side_by_side:
            return list(self.compared)
        if self.design in ("pairs", "two variables") and self.second is not None:
            return [self.first, self.second]
        return [] if self.design in COUNTED else [self.first]


class Selection(NamedTuple):
    """A test's arguments by their names in the code, and what the user should be told of them."""

    arguments: dict[str, Any]
    code: list[str]
    notes: list[str]


def is_numeric(column: "pd.Series[Any]") -> bool:
    return column.dtype.kind in "iuf"


def scale_of(column: "pd.Series[Any]") -> str:
    """The strongest scale that a column's type vouches for."""
    if is_numeric(column):
        return NUMBERS
    return ORDINAL if getattr(column.dtype, "ordered", False) else NOMINAL


def labels_of(table: pd.DataFrame, names: Sequence[str]) -> list[str]:
    """List the labels in some columns: as declared, by size if numbers, or else as first met."""
    labels: list[str] = []
    for name in names:
        column = table[name].dropna().drop_duplicates()
        if isinstance(column.dtype, pd.CategoricalDtype):
            labels += column.cat.categories.astype(str).tolist()
        else:
            labels += (column.sort_values() if is_numeric(column) else column).astype(str).tolist()
    return list(dict.fromkeys(labels))


def select(table: pd.DataFrame, choices: Choices) -> Selection:
    """Check the choices against the table, and give the data in the form that the tests take."""
    names = _columns(choices)
    selection = Selection({}, [], [])
    data = _present(table, names, choices, selection)
    for name in choices.measured:
        if not is_numeric(data[name]):
            _put_in_order(data, name, choices, selection)
    if choices.design in GROUPS:
        _groups(data, choices, selection)
    elif choices.design in COUNTED:
        _counts(data, choices, selection)
    elif choices.design == "blocks":
        selection.arguments["data"] = data
    else:
        for letter, name in zip("xy", names, strict=False):
            selection.arguments[letter] = data[name]
            selection.code.append(f"{letter} = data[{literal(name)}]")
    if choices.design == "one sample" and scale_of(data[choices.first]) == ORDINAL:
        selection.arguments["x"] = (data[choices.first].cat.codes + 1).rename(choices.first)
        selection.code.append("x = x.cat.codes + 1")
        selection.notes.append("The categories are numbered from 1.")
    return selection


def _columns(choices: Choices) -> list[str]:
    if choices.design in (*GROUPS, "blocks"):
        count, two = len(choices.compared), choices.design == "two groups"
        if count < 2 or (two and count > 2):
            raise ValueError(
                f"This design compares {'exactly' if two else 'at least'} two, and Compare lists "
                f"{count}. Change that list, the columns or the design."
            )
    if choices.side_by_side:
        return list(choices.compared)
    names = [name for name in (choices.first, choices.second, choices.counts) if name is not None]
    if len(set(names)) < len(names):
        raise ValueError("The same column is chosen twice. Choose different columns.")
    return names


def _present(
    table: pd.DataFrame, names: list[str], choices: Choices, selection: Selection
) -> pd.DataFrame:
    """Leave out what is missing, and say so."""
    data, code = table[names], f"data = table[{literal(names)}]"
    if choices.design in GROUPS and choices.side_by_side:
        # Here a row is not a unit, so a gap in one column must not cost the others a value.
        if gaps := int(data.isna().sum().sum()):
            selection.notes.append(f"Left out: {counted(gaps, 'empty cell')}.")
    elif gaps := int(data.isna().any(axis=1).sum()):
        data, code = data.dropna(), f"{code}.dropna()"
        joined = ", whose neighbours are then adjacent" * (choices.design == "sequence")
        selection.notes.append(
            f"Left out for missing values: {gaps:,} of {len(table):,} rows{joined}."
        )
    if data.empty:
        raise ValueError("No row has a value in all of these columns. Choose other columns.")
    selection.code.append(
        code + ".copy()" * (not all(is_numeric(data[n]) for n in choices.measured))
    )
    return data.copy()


def _put_in_order(data: pd.DataFrame, name: str, choices: Choices, selection: Selection) -> None:
    if choices.scale == NOMINAL and choices.design == "sequence":
        return
    labels = _few_labels(data, name)
    if choices.scale != ORDINAL:
        raise ValueError(
            f"{literal(name)} holds labels, and this design needs values with an order. If they "
            "have one, set Scale to ordered categories. If not, choose a design for categories."
        )
    own_order = choices.design == "two variables" and name == choices.second
    order = list(choices.second_order if own_order else choices.order)
    if absent := [label for label in labels if label not in order]:
        raise ValueError(f"The order leaves out {literal(absent)}. Add every category to it.")
    data[name] = pd.Categorical(data[name].map(str, na_action="ignore"), order, ordered=True)
    column = f"data[{literal(name)}]"
    as_text = f'{column}.map(str, na_action="ignore")'
    selection.code.append(f"order = {literal(order)}")
    selection.code.append(f"{column} = pd.Categorical({as_text}, order, ordered=True)")
    if (note := f"The order is {' < '.join(order)}.") not in selection.notes:
        selection.notes.append(note)


def _few_labels(data: pd.DataFrame, name: str) -> list[str]:
    labels: list[str] = data[name].dropna().drop_duplicates().astype(str).tolist()
    if len(labels) > MOST_LABELS:
        raise ValueError(
            f"{literal(name)} has {len(labels):,} different values, and this explorer takes "
            f"{MOST_LABELS} categories at most. Choose another column or design."
        )
    return labels


def _groups(data: pd.DataFrame, choices: Choices, selection: Selection) -> None:
    if choices.second is None:
        groups = {name: data[name].dropna() for name in data}
        selection.code.append("groups = {name: data[name].dropna() for name in data}")
    else:
        _few_labels(data, choices.second)
        values, labels = data[choices.first], data[choices.second].astype(str)
        groups = {name: values[labels == name] for name in choices.compared}
        first, second, names = map(literal, (choices.first, choices.second, [*choices.compared]))
        selection.code.append(f"values, labels = data[{first}], data[{second}].astype(str)")
        selection.code.append(f"groups = {{name: values[labels == name] for name in {names}}}")
        if others := int((~labels.isin(choices.compared)).sum()):
            selection.notes.append(f"Not compared: {counted(others, 'row')} of other groups.")
    selection.arguments["groups"] = groups


def _counts(data: pd.DataFrame, choices: Choices, selection: Selection) -> None:
    by = [name for name in (choices.first, choices.second) if name is not None]
    for name in by:
        _few_labels(data, name)
    grouped, code = data.groupby(by, observed=True), f"data.groupby({literal(by)}, observed=True)"
    counts: Any
    if choices.counts is None:
        counts, code = grouped.size(), f"{code}.size()"
    else:
        tally = data[choices.counts]
        if not is_numeric(tally) or (tally < 0).any() or (tally % 1 != 0).any():
            raise ValueError(
                f"Counts must be whole numbers from 0 up, unlike {literal(tally.name)}."
            )
        counts, code = grouped[choices.counts].sum(), f"{code}[{literal(choices.counts)}].sum()"
    if choices.second is not None:
        selection.arguments["counts"] = counts.unstack(fill_value=0)
        selection.code.append(f"counts = {code}.unstack(fill_value=0)")
        return
    order = list(choices.order)
    counts = counts.rename(index=str)
    if absent := [label for label in counts.index if label not in order]:
        raise ValueError(f"Categories leaves out {literal(absent)}. Add every category to it.")
    parts = _ratio(choices.ratio, len(order))
    selection.arguments["counts"] = counts.reindex(order, fill_value=0)
    selection.arguments["shares"] = {k: v / sum(parts) for k, v in zip(order, parts, strict=True)}
    selection.code.append(f"order, parts = {literal(order)}, {literal(parts)}")
    selection.code.append(f"counts = {code}.rename(index=str).reindex(order, fill_value=0)")
    selection.code.append("shares = {name: part / sum(parts) for name, part in zip(order, parts)}")
    selection.notes.append(f"H₀ has the ratio {' : '.join(f'{part:g}' for part in parts)}.")


def _ratio(text: str, size: int) -> list[float]:
    try:
        parts = [float(part) for part in text.replace(":", " ").split()] or [1.0] * size
    except ValueError:
        parts = []
    if len(parts) != size or not all(0 < part < math.inf for part in parts):
        raise ValueError(
            f"Ratio needs {counted(size, 'positive number')}, one for each category in order, "
            "with colons between them. Leave it empty for equal shares."
        )
    return parts
