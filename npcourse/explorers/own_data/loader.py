"""The part of the explorer that takes in a table, and asks when a file can be read two ways."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd

from npcourse import datasets
from npcourse.display.text import counted, escape
from npcourse.display.working import Table
from npcourse.explorers.own_data.code import call, literal
from npcourse.explorers.own_data.parts import alert, choice, row, text_box
from npcourse.explorers.own_data.stand_ins import FileUpload
from npcourse.files.errors import AmbiguousFileError, FileWarning
from npcourse.files.reading import read_table

_FIRST_DATA, _ROWS_SHOWN = "package-weights", 5
_ENDINGS = ".csv,.tsv,.txt,.dat,.tab,.xlsx,.xlsm,.xls,.ods,.sav,.zsav,.dta"
_QUESTIONS = {
    "delimiter": "Between the columns",
    "decimal": "Decimal mark",
    "header_line": "Line of the header (0 for none)",
    "text": "Keep as labels",
}


class Loader(widgets.VBox):  # type: ignore[misc]
    """Holds ``table`` and the ``code`` that reads it, or else the ``problem`` with the file."""

    def __init__(self, table: Any, on_load: Callable[[], None]) -> None:
        self.upload = FileUpload(accept=_ENDINGS, description="Upload")
        self.paste = widgets.Textarea(
            placeholder="or paste here, then click outside",
            continuous_update=False,
            rows=1,
            layout={"width": "300px"},
        )
        self.missing = text_box("Also missing", "-999; absent")
        self.question = choice("")
        self._preview = widgets.HTML(layout={"display": "grid"})
        super().__init__([row(self.upload, self.paste, self.missing), self.question, self._preview])

        self._on_load: Callable[[], None] = lambda: None
        self._start(table)
        self._on_load = on_load
        self.upload.observe(self._uploaded, names="value")
        self.paste.observe(self._pasted, names="value")
        self.missing.observe(lambda _: self._read(), names="value")
        self.question.observe(self._answered, names="value")

    def _start(self, table: Any) -> None:
        self._name = "Your table"
        if table is None:
            self._name = f"The course's {_FIRST_DATA} table"
            self._keep(datasets.load(_FIRST_DATA), f'table = npc.datasets.load("{_FIRST_DATA}")')
        elif isinstance(table, pd.DataFrame):
            named = table.set_axis([str(name) for name in table.columns], axis=1)
            if named.empty or named.columns.has_duplicates:
                raise ValueError("table must have some rows, and a different name for each column.")
            code = "# table is the DataFrame that you gave"
            if list(named.columns) != list(table.columns):
                code += "\ntable = table.set_axis([str(name) for name in table.columns], axis=1)"
            self._keep(named, code)
        elif isinstance(table, str | os.PathLike):
            self._open(Path(table), Path(table).name, literal(os.fspath(table)))
        else:
            raise TypeError(
                f"table must be a DataFrame or the path of a file, not {type(table).__name__}. "
                "pandas.DataFrame(...) makes one from a mapping of columns."
            )

    def _uploaded(self, _: object) -> None:
        for file in self.upload.value:
            remark = "  # with the file beside this notebook"
            self._open(bytes(file["content"]), file["name"], literal(file["name"]), remark)
        self.upload.value = ()  # so that the same file can be sent again once it is mended

    def _pasted(self, _: object) -> None:
        if self.paste.value.strip():
            text = self.paste.value
            self._open(text.encode(), "The pasted table", f"{literal(text)}.encode()")

    def _answered(self, _: object) -> None:
        if self.question.value is not None:
            option, answer = self.question.value
            # Several columns may have to be kept as labels, and they are asked about in turn.
            earlier = self._answers.get(option, [])
            self._answers[option] = earlier + answer if option == "text" else answer
            self._read()

    def _open(self, source: Path | bytes, name: str, code: str, remark: str = "") -> None:
        self._name, self._file = name, (source, code, remark)
        self._answers: dict[str, Any] = {}
        self.missing.disabled = False
        self._read()

    def _read(self) -> None:
        source, code, remark = self._file
        marks = [mark.strip() for mark in self.missing.value.split(";") if mark.strip()]
        options: dict[str, Any] = self._answers | ({"missing": marks} if marks else {})
        try:
            # From a callback, a warning would go to a log that nobody reads.
            with warnings.catch_warnings(record=True, action="always") as caught:
                table = read_table(source, **options)
        except AmbiguousFileError as error:
            self._show(pd.DataFrame(), "", error.cause)
            self._ask(error)
        except (ValueError, OSError) as error:
            self._show(pd.DataFrame(), "", str(error))
        else:
            self._show(table, f"table = {call('read_table', code, options)}{remark}")
            doubts = [each.message for each in caught if isinstance(each.message, FileWarning)]
            self._preview.value += "".join(alert(doubt.cause) for doubt in doubts)
        self._on_load()

    def _keep(self, table: pd.DataFrame, code: str) -> None:
        self.missing.disabled = True
        self._show(table, code)

    def _show(self, table: pd.DataFrame, code: str, problem: str = "") -> None:
        self.table, self.code, self.problem = table, code, problem
        self.question.layout.display = "none"
        self._preview.value = "" if problem else _preview(self._name, table)

    def _ask(self, error: AmbiguousFileError) -> None:
        if error.choices:
            answers = [(_shown(each), (error.option, each)) for each in error.choices]
            self.question.options = [("choose…", None), *answers]
            self.question.index = 0
            self.question.description = _QUESTIONS.get(error.option, error.option.capitalize())
            self.question.layout.display = None


def _cell(value: Any) -> str:
    text = "(missing)" if pd.isna(value) is True else str(value)
    return text if len(text) <= 40 else f"{text[:39]}…"


def _shown(answer: object) -> str:
    return {" ": "spaces", ";": "nothing: there is one column"}.get(str(answer), literal(answer))


def _preview(title: str, table: pd.DataFrame) -> str:
    first = table.head(_ROWS_SHOWN).astype(object)
    shown = Table({name: list(map(_cell, first[name])) for name in first})
    size = f"{counted(len(table), 'row')} and {counted(table.shape[1], 'column')}"
    gaps = counted(int(table.isna().sum().sum()), "missing value")
    summary = f"{escape(title)} has {size}, with {gaps}"
    rows = f'<div style="overflow:auto;max-height:220px;line-height:1.3">{shown.html()}</div>'
    return f"<details open><summary>{summary}</summary>{rows}</details>"
