"""The controls for design, columns, scale and test, each offering what the earlier ones allow."""

import re
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
import pandas as pd

from npcourse.explorers import controls
from npcourse.explorers.frame import row
from npcourse.explorers.own_data.advice import DESIGNS, NOMINAL, ORDINAL, SCALES, fitting_tests
from npcourse.explorers.own_data.selection import (
    COUNTED,
    GROUPS,
    MOST_LABELS,
    Choices,
    is_numeric,
    labels_of,
    scale_of,
)

_ROLES = {
    "one sample": ("Values", ""),
    "pairs": ("First (x)", "Second (y)"),
    "two groups": ("Values", "Groups"),
    "several groups": ("Values", "Groups"),
    "blocks": ("", ""),
    "two variables": ("x", "y"),
    "two categorical variables": ("Rows", "Columns"),
    "counts in categories": ("Category", ""),
    "sequence": ("Values", ""),
}
_LISTS = ("compared", "order", "second_order")
# A column that numbers the units is a poor first guess at what was measured.
_ID = re.compile(r"(?i)(.*[ _])?id|no\.?|#|index|row|subject|patient|participant|student|block")


class Form:
    def __init__(self) -> None:
        self.table = pd.DataFrame()
        self.controls: dict[str, Any] = {
            "design": controls.choice("Design", DESIGNS),
            "first": controls.choice("", []),
            "second": controls.choice("", []),
            "counts": controls.choice("Counts in", []),
            "scale": controls.choice("Scale", SCALES),
            **{name: widgets.TagsInput(allow_duplicates=False) for name in _LISTS},
            "ratio": controls.text_box("Ratio under H₀", "equal, or 9 : 3 : 4"),
            "test": controls.choice("Test", []),
            "alternative": controls.alternative(),
            "mu": controls.number_box("Centre under H₀"),
        }
        self._titles = {name: widgets.Label() for name in _LISTS}
        self._boxes = self.controls | {n: row(self._titles[n], self.controls[n]) for n in _LISTS}

    def rows(self, *buttons: Any) -> list[Any]:
        layout = [("design", "first", "second", "counts", "scale"), (*_LISTS, "ratio")]
        last = [self._boxes[name] for name in ("test", "alternative", "mu")]
        return [*(row(*map(self._boxes.get, names)) for names in layout), row(*last, *buttons)]

    def choices(self) -> Choices:
        values = {name: self.controls[name].value for name in Choices._fields}
        return Choices(**values)

    def show(self, name: str, shown: object) -> None:
        self._boxes[name].layout.display = None if shown else "none"
        self.controls[name].disabled = not shown

    def start(self, table: pd.DataFrame) -> None:
        """Open on a design that the columns allow. Only the user can know the true one."""
        self.table = table
        numbers, labels = self._kinds()
        if numbers and labels:
            design = GROUPS[table[labels[0]].nunique() > 2]
        elif labels:
            design = COUNTED[len(labels) == 1]
        else:
            design = "two variables" if len(numbers) > 1 else "one sample"
        for name, value in {"design": design, "alternative": "two-sided", "mu": 0}.items():
            self.controls[name].value = value
        self.follow("design")

    def follow(self, changed: str) -> None:
        """Refill the controls that depend on the one that has changed."""
        steps = [self._offer_columns, self._offer_groups, self._offer_scale, self._offer_tests]
        starts = {"design": 0, "second": 1, "first": 2, "compared": 2, "scale": 3}
        if changed == "compared" and not self.choices().side_by_side:
            return
        if self.table.empty:
            for name in self.controls:
                self.show(name, False)
            return
        for step in steps[starts.get(changed, len(steps)) :]:
            step()

    def _kinds(self) -> tuple[list[str], list[str]]:
        """The columns that look like measurements, and those that look like categories."""
        used = self.table.dropna(axis="columns", how="all")
        numbers = [name for name in used.columns if is_numeric(used[name])]
        measured = [name for name in numbers if not _ID.fullmatch(name)]
        sizes = {
            name: used[name].dropna().astype(str).nunique() for name in used.drop(columns=numbers)
        }
        most = min(MOST_LABELS, max(2, len(used) - 1))
        return measured or numbers, [name for name, size in sizes.items() if 2 <= size <= most]

    def _offer_columns(self) -> None:
        design, names = self.controls["design"].value, list(self.table.columns)
        numbers, labels = self._kinds()
        likely = list(dict.fromkeys([*(labels if design in COUNTED else numbers), *names]))
        every: list[tuple[str, str | None]] = [(name, name) for name in names]
        self._offer("first", every, likely[0])
        if design in GROUPS:
            self._offer("second", [*every, ("(a column each)", None)], next(iter(labels), None))
        elif _ROLES[design][1]:
            self._offer("second", every, likely[:2][-1])
        else:
            self._offer("second", [("", None)], None)
        self._offer("counts", [("(a row for each unit)", None), *every], None)
        for name, role in zip(("first", "second"), _ROLES[design], strict=True):
            self.controls[name].description = role
            self.show(name, role)
        self.controls["ratio"].value = ""
        self.show("design", True)
        self.show("counts", design in COUNTED)
        self.show("scale", design not in COUNTED)
        self.show("ratio", design == "counts in categories")

    def _offer_groups(self) -> None:
        choices = self.choices()
        allowed, chosen = list[str](), list[str]()
        if choices.side_by_side:
            allowed = list(self.table.columns)
            chosen = self._kinds()[0] or allowed
        elif choices.design in GROUPS and choices.second is not None:
            present = set(self.table[choices.second].dropna().astype(str))
            allowed = chosen = [x for x in labels_of(self.table, [choices.second]) if x in present]
        self._list("compared", "Compare", chosen, allowed)
        self.show("first", not choices.side_by_side)

    def _offer_scale(self) -> None:
        choices = self.choices()
        scales = [scale_of(self.table[name]) for name in choices.measured]
        self.controls["scale"].value = min(scales, key=SCALES.index, default=NOMINAL)
        worded = [name for name in choices.measured if not is_numeric(self.table[name])]
        own = [choices.second] if choices.design == "two variables" else []
        first = labels_of(self.table, [name for name in worded if name not in own])
        second = labels_of(self.table, [name for name in worded if name in own])
        if choices.design == "counts in categories":
            # Any label may be added, since a category that nobody fell in still counts.
            self._list("order", "Categories", labels_of(self.table, [choices.first]), [])
        else:
            self._list("order", "Drag into order, lowest first", first, first)
        self._list("second_order", "Order of y", second, second)

    def _offer_tests(self) -> None:
        choices = self.choices()
        names = [advice.name for advice in fitting_tests(choices.design, choices.scale)]
        options = [(name, name) for name in names] or [("(none fits)", "")]
        self._offer("test", options, options[0][1])
        self.show("test", True)
        ordered = choices.scale == ORDINAL or choices.design == "counts in categories"
        for name in ("order", "second_order"):
            self.show(name, ordered and self.controls[name].value)

    def _offer(self, name: str, options: Sequence[tuple[str, Any]], value: str | None) -> None:
        self.controls[name].options = options
        self.controls[name].index = [option[1] for option in options].index(value)

    def _list(self, name: str, title: str, chosen: list[str], allowed: list[str]) -> None:
        tags = self.controls[name]
        tags.value, tags.allowed_tags = [], allowed[: 10 * MOST_LABELS]
        tags.value = [label for label in chosen[: MOST_LABELS + 1] if label.strip()]
        self._titles[name].value = title
        self.show(name, chosen)
