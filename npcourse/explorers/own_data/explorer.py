"""From a table and its design to a plot, the tests that fit, and one test's working."""

import inspect
from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from npcourse.display.null_plot import tail_label
from npcourse.display.text import escape, p_equals
from npcourse.explorers.drawing import draw_null
from npcourse.explorers.frame import SEED, Caption, Explorer
from npcourse.explorers.own_data.advice import DESIGNS, Advice, fitting_tests
from npcourse.explorers.own_data.code import call
from npcourse.explorers.own_data.form import Form
from npcourse.explorers.own_data.loader import Loader
from npcourse.explorers.own_data.pictures import draw_data
from npcourse.explorers.own_data.selection import select
from npcourse.result import Result


def explore_data(table: Any = None) -> Explorer:
    """Upload or paste a table, state its design, and get the tests that fit, with their working.

    The advice depends on the design and the scale alone. Rows with a missing value in a chosen
    column are left out and counted.

    Parameters
    ----------
    table : DataFrame, str or Path, optional
        A table, or a file for `read_table`. By default, the package-weights data.

    Examples
    --------
    >>> import npcourse as npc
    >>> explorer = npc.explore_data(npc.datasets.load("athletes"))
    >>> explorer.controls["design"].value = "pairs"
    >>> print(explorer.caption.code.splitlines()[-1])
    npc.signed_rank_test(x, y, rng=1)
    """
    return DataExplorer(table)


class DataExplorer(Explorer):
    """Beside the frame's attributes, ``result`` is the test on screen, or None."""

    def __init__(self, table: Any) -> None:
        self.loader = Loader(table, self._on_load)
        self.result: Result | None = None
        self._form, self._refilling = Form(), False
        self._advice, self._working = widgets.HTML(), widgets.HTML()
        margins = {"left": 116, "between": 84}
        super().__init__(self._form.controls, panels=(4, 3), height=300, margins=margins)
        self.children = [*self.children, self._working]

    def arrange(self) -> list[Any]:
        return [self.loader, *self._form.rows(*self.buttons.values()), self._advice]

    def restart(self) -> None:
        self._refilling = True
        try:
            self._form.start(self.loader.table)
        finally:
            self._refilling = False

    def _reset(self) -> None:
        """Keep the user's table, and put back only what was said about it."""
        self.restart()

    def _on_load(self) -> None:
        with self.one_redraw():
            self.restart()

    def _on_change(self, change: Any) -> None:
        if self._refilling:
            return
        (name,) = (name for name, control in self.controls.items() if control is change.owner)
        with self.one_redraw():
            self._refilling = True
            try:
                self._form.follow(name)
            finally:
                self._refilling = False

    def redraw(self) -> None:
        super().redraw()
        if self.problem:
            self.result, self._working.value = None, ""
        # An empty picture would push the message, and a question about the file, far apart.
        self.picture.layout.display = "none" if self.problem else None

    def draw(self, test: str, alternative: str, mu: float, **_: Any) -> Caption:
        if self.loader.problem:
            self._advice.value = ""
            raise ValueError(self.loader.problem)
        choices = self._form.choices()
        fitting = fitting_tests(choices.design, choices.scale)
        self._advice.value = _advice_html(choices.design, fitting, test)
        arguments, code, notes = select(self.loader.table, choices)
        if not fitting:
            raise ValueError(
                "Unordered categories cannot be ranked. Change the scale, or choose a design "
                "for categories."
            )
        (advice,) = (advice for advice in fitting if advice.name == test)
        options = self._options(advice, choices.design, alternative, mu)
        self.result = result = advice.test(*arguments.values(), **options)

        draw_data(self.axes[0], choices, arguments)
        title = tail_label(result._tail, result.pvalue).capitalize()
        draw_null(self.axes[1], result, title, f"{result._symbol} under H₀")
        self.axes[1].locator_params(axis="x", nbins=4)
        self._working.value = (
            f'<div style="line-height:1.4">{result._repr_html_()}<details><summary>The working'
            f"</summary>{result.steps()._repr_html_()}</details></div>"
        )
        lines = [self.loader.code, *code, call(advice.test.__name__, ", ".join(arguments), options)]
        if any(" = pd.Categorical(" in line for line in code):
            lines.insert(0, "import pandas as pd")
        verdict = (
            f"{advice.name}: {p_equals(result.pvalue)} for the alternative that "
            f"{result.hypotheses.alternative}."
        )
        return Caption(" ".join([verdict, *notes]), "\n".join(lines))

    def _options(self, advice: Advice, design: str, alternative: str, mu: float) -> dict[str, Any]:
        """Pass on the settings that this test takes, and hide the controls of the others."""
        takes = inspect.signature(advice.test).parameters.keys() - advice.options.keys()
        sided, centred = "alternative" in takes, "mu" in takes and design == "one sample"
        self._form.show("alternative", sided)
        self._form.show("mu", centred)
        options = dict(advice.options)
        if centred:
            options["mu"] = mu
        if sided and alternative != "two-sided":
            options["alternative"] = alternative
        if "rng" in takes:
            options["rng"] = SEED
        return options


def _advice_html(design: str, fitting: Sequence[Advice], chosen: str) -> str:
    items = "".join(
        f'<li style="font-weight:{600 if each.name == chosen else 400}">'
        f"{escape(f'{each.name} (chapter {each.chapter}) {each.reason}.')}</li>"
        for each in fitting
    )
    choose = " These tests fit. Choose by your question, never by the p-value." * (len(fitting) > 1)
    return (
        f'<div style="line-height:19px;margin:4px 0"><i>Is this your design?</i> {DESIGNS[design]}'
        f'{choose}<ul style="margin:2px 0">{items}</ul></div>'
    )
