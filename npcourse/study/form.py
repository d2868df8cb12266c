"""The form in which a problem is answered. Its colours are the theme's own."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import ipywidgets as widgets
from IPython.display import display

from npcourse.display.widget import widget_output
from npcourse.study.blocks import inline, shown
from npcourse.study.marking import Part, Verdict

if TYPE_CHECKING:
    from npcourse.study.attempt import Attempt

_STYLE = """<style>
.npc-form { border-left: 3px solid #0072B2; padding: .2em 0 .4em 1em; max-width: 56em; }
.npc-form > *, .npc-form .widget-vbox > * { flex-shrink: 0; }
.npc-form .widget-html > .widget-html-content { line-height: 1.5; overflow-x: auto; min-width: 0; }
.npc-form .widget-radio { width: auto; }
.npc-form .widget-radio-box label {
  display: flex; flex-direction: row-reverse; justify-content: flex-end; align-items: baseline;
  height: auto; line-height: 1.5; padding: .15em 0; white-space: normal; cursor: pointer; }
.npc-form .widget-radio-box input { flex: none; height: auto; margin: 0 .6em 0 .2em; }
.npc-form .widget-text { width: auto; max-width: 44em; height: auto; align-items: center; }
.npc-form .widget-text > .widget-label {
  flex: 0 1 20em; height: auto; line-height: 1.4; text-align: left; white-space: normal; }
.npc-form .widget-text input { flex: 0 1 20em; }
</style>"""
_SIGNS = {"Right.": ("✓", "0,158,115"), "Not yet.": ("✗", "213,94,0")}
_HIDE_DEAD_FORM = """<style>
.jp-OutputArea-child:has(+ * .npc-question):not(:has(.npc-form)) { display: none; }
</style>"""


def display_form(attempt: "Attempt") -> None:
    """Show the form, and then a still copy for wherever widgets do not run.

    JupyterLab shows a saved widget as "model not found", whatever else is in its output. So the
    still is a second output, and styles hide whichever of the two is of no use.
    """
    problem, page = attempt._problem, attempt._repr_html_()
    if problem.solution:
        own = f"npc-question-{problem.name}-{problem.seed}"
        hide_still = (
            "<style>.jp-OutputArea-child:has(.npc-form) + :has(.npc-question), "
            f".{own}:not(.jp-OutputArea-child *) {{display: none}}</style>"
        )
        live = widget_output(Form(attempt, hide_still).box)
        display(live | {"text/plain": "", "text/html": "<span></span>"}, raw=True)
        page = f'<div class="npc-question {own}">{_HIDE_DEAD_FORM}{page}</div>'
    display({"text/plain": repr(attempt), "text/html": page}, raw=True)


class Form:
    """Answer boxes and buttons, in ``box``."""

    def __init__(self, attempt: "Attempt", style: str = "") -> None:
        self.attempt, self.style, self.entered = attempt, _STYLE + style, False
        self.box = widgets.VBox().add_class("npc-form")
        self.show()

    def show(self) -> None:
        self.problem = problem = self.attempt._problem
        statement = "".join(shown(block).html() for block in problem.statement)
        rows = [widgets.HTML(f"{self.style}<b>{inline(self.attempt._title())}</b>{statement}")]
        self.fields = {part["name"]: _field(part) for part in problem.parts}
        self.remarks = {name: widgets.HTML() for name in self.fields}
        for part in problem.parts:
            field, remark = self.fields[part["name"]], self.remarks[part["name"]]
            field.observe(partial(self._on_change, remark), "value")
            if part["kind"] != "choice":
                field.on_msg(self._on_message)
            elif part["label"]:
                rows.append(widgets.HTML(inline(part["label"])))
            rows += [field, remark]
        self.hints, self.solution, self.hints_shown = widgets.HTML(), widgets.HTML(), 0
        actions = {
            "Check": problem.parts and self.check,
            "Hint": problem.hints and self.hint,
            "Solution": self.toggle_solution,
            "Another": self.attempt._another and self.another,
        }
        self.buttons = {}
        for word, action in actions.items():
            if action:
                self.buttons[word] = widgets.Button(description=word, layout={"width": "7em"})
                self.buttons[word].on_click(lambda _, action=action: self._act(action))
        buttons = widgets.HBox(list(self.buttons.values()), layout={"flex_flow": "row wrap"})
        self.box.children = [*rows, buttons, self.hints, self.solution]

    def check(self) -> None:
        verdicts = self.attempt._mark({name: field.value for name, field in self.fields.items()})
        for name, remark in self.remarks.items():
            remark.value = _remark(verdicts.get(name, Verdict(False, "Not answered yet.")))

    def hint(self) -> None:
        hints = self.problem.hints
        self.hints_shown += 1
        self.hints.value = "".join(
            f'<div style="margin:.3em 0"><b>Hint {i} of {len(hints)}.</b> {inline(hint)}</div>'
            for i, hint in enumerate(hints[: self.hints_shown], start=1)
        )
        self.buttons["Hint"].disabled = self.hints_shown >= len(hints)

    def toggle_solution(self) -> None:
        self.attempt._settle(right=False)
        self.solution.value = "" if self.solution.value else self.attempt._solution_html()

    def another(self) -> None:
        if self.attempt._another:
            self.attempt._begin(self.attempt._another())
            self.show()

    def _act(self, action: Callable[[], None]) -> None:
        self.entered = False
        # The same attempt may be on show twice, and have moved on in its other form.
        if self.problem is self.attempt._problem:
            action()
        else:
            self.show()

    def _on_message(self, _: object, content: dict[str, str], buffers: object) -> None:
        # The browser reports the Enter key before the text, so the check must wait for that.
        self.entered = content.get("event") == "submit"

    def _on_change(self, remark: widgets.HTML, _: object) -> None:
        remark.value = ""  # a verdict must not stay beside an answer that it was not about
        if self.entered:
            self._act(self.check)


def _field(part: Part) -> widgets.Widget:
    if part["kind"] == "choice":
        return widgets.RadioButtons(options=[rule["text"] for rule in part["rules"]], value=None)
    example = "numbers, with spaces between" if part["kind"] == "list" else "a number or a fraction"
    if part.get("limits", {}).get("from_table"):
        example = "a number, or limits: 0.2 < p < 0.3"
    # Sent key by key, the text could lag behind a click on Check, and half of it be marked.
    return widgets.Text(description=part["label"], placeholder=example, continuous_update=False)


def _remark(verdict: Verdict) -> str:
    sign, colour = _SIGNS.get(verdict.title, ("", "128,128,128"))
    style = f"background:rgba({colour},.2);padding:.2em .6em;margin-bottom:.4em;border-radius:3px"
    words = f"<b>{sign} {verdict.title}</b> {inline(verdict.advice)}"
    return f'<div role="status" style="{style}">{words}</div>'
