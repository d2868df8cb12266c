"""What all explorers share: controls above a picture, a sentence, and the call behind them.

The picture is a matplotlib Figure of our own, sent to an Image of fixed size. Going round
pyplot and the Output widget means no flicker, no jumping page, no figures piling up, and no
hang when a notebook is run without a browser.
"""

import base64
import html
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import ipywidgets as widgets

from npcourse.display.style import VERMILION
from npcourse.display.text import escape
from npcourse.explorers.picture import WIDTH, Picture, own_style

SEED = 1


class Caption(NamedTuple):
    """What goes under the picture."""

    sentence: str
    """One sentence on what the picture shows. It is also the still picture's alt text."""
    code: str
    """The library call that gives the numbers on screen."""


def caption(sentence: str, *lines: str) -> Caption:
    """Join lines of code, skipping blank ones. The reader is taken to have ``np`` and ``npc``."""
    code = "\n".join(filter(None, lines))
    return Caption(sentence, "from scipy import stats\n" * ("stats." in code) + code)


class Explorer(widgets.VBox):  # type: ignore[misc]
    """A subclass gives its controls and buttons, and says how to `draw`.

    Attributes
    ----------
    controls, buttons : dict
        The widgets by name. Setting ``controls[name].value`` redraws.
    axes : list of Axes
        The panels of the picture.
    caption : Caption
    problem : str
        Why the present settings cannot be drawn, or "" if they can.
    """

    def __init__(
        self,
        controls: Mapping[str, Any],
        actions: Mapping[str, Callable[[], None]] | None = None,
        *,
        panels: Sequence[float] = (1,),
        height: int = 320,
        strip: int = 0,
        margins: Mapping[str, int] | None = None,
    ) -> None:
        """``actions`` maps a button's label to its effect; the rest is as for `Picture`."""
        super().__init__(layout={"max_width": "860px"})
        self.controls = dict(controls)
        self.caption, self.problem = Caption("", ""), ""
        self._defaults = {name: control.value for name, control in controls.items()}
        self._paused, self._code_lines = False, 4
        all_actions = {**(actions or {}), "Reset": self._reset}
        self.buttons = {label: self._button(label, act) for label, act in all_actions.items()}

        with own_style():
            self._drawing = Picture(panels, height, strip, margins or {})
        self.figure, self.axes = self._drawing.figure, self._drawing.axes
        self.picture = widgets.Image(
            format="png", width=WIDTH, height=height, layout={"object_fit": "contain"}
        )
        self._words = widgets.HTML(layout={"min_width": "0"})

        self.children = [*self.arrange(), self.picture, self._words]
        for control in controls.values():
            control.observe(self._on_change, names="value")
        self.restart()
        self.redraw()

    def draw(self, *_: Any, **settings: Any) -> Caption:
        """Draw on the emptied `axes`, given the value of each control by name."""
        raise NotImplementedError

    def restart(self) -> None:
        """Put any state that the buttons change back as it was at first."""

    def arrange(self) -> list[Any]:
        """Give the rows that stand above the picture."""
        return [row(*self.controls.values(), row(*self.buttons.values(), gap=4))]

    def enable(self, enabled: bool, *names: str) -> None:
        """Grey out the controls and buttons that the present settings give nothing to do."""
        for name in names:
            (self.controls | self.buttons)[name].disabled = not enabled

    def redraw(self) -> None:
        settings = {name: control.value for name, control in self.controls.items()}
        with own_style(), warnings.catch_warnings(record=True) as cautions:
            warnings.simplefilter("always", UserWarning)
            self._drawing.wipe()
            try:
                self.caption, self.problem = self.draw(**settings), ""
                png = self._drawing.png()
            except Exception as error:  # from a callback, it would go to a log that nobody reads
                self.caption, self.problem = Caption("", ""), _explained(error)
                self._drawing.wipe()
                for ax in self.axes:
                    ax.set_visible(False)
                png = self._drawing.png()
        notes = [str(c.message) for c in cautions if issubclass(c.category, UserWarning)]
        self._code_lines = max(self._code_lines, len(self.caption.code.splitlines()))
        self.picture.value = png
        # A warning's first sentence gives the cause. The rest names arguments, not controls.
        alerts = (
            [self.problem]
            if self.problem
            else [note.split(". ")[0].rstrip(".") + "." for note in notes[:1]]
        )
        self._words.value = _words(self.caption, alerts, self._code_lines)

    @contextmanager
    def one_redraw(self) -> Iterator[None]:
        """Change several controls, and redraw once at the end."""
        was_paused, self._paused = self._paused, True
        try:
            yield
        finally:
            self._paused = was_paused
        if not was_paused:
            self.redraw()

    def _on_change(self, _: object) -> None:
        if not self._paused:
            self.redraw()

    def _button(self, label: str, action: Callable[[], None]) -> Any:
        def clicked(_: object) -> None:
            with self.one_redraw():
                action()

        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(clicked)
        return button

    def _reset(self) -> None:
        for name, value in self._defaults.items():
            self.controls[name].value = value
        self.restart()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Offer a still picture too, for readers who have no kernel, as on a git host."""
        alt = self.problem or self.caption.sentence
        still = {"image/png": base64.b64encode(self.picture.value).decode(), "text/plain": alt}
        return {**super()._repr_mimebundle_(**options), **still}, {"image/png": {"alt": alt}}


class SamplingExplorer(Explorer):
    """An explorer of simulated data, with a button that moves on to the next seed."""

    def restart(self) -> None:
        self.seed = SEED

    def next_seed(self) -> None:
        self.seed += 1


def row(*children: Any, gap: int = 14) -> Any:
    """Set widgets side by side, wrapping on a narrow screen."""
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": f"0 {gap}px"})


def alert(text: str) -> str:
    """Set a problem or a caution apart, in HTML."""
    style = f"border-left:4px solid {VERMILION};padding-left:.6em;line-height:19px"
    return f'<div role="alert" style="{style}">{escape(text)}</div>'


def _explained(error: Exception) -> str:
    if isinstance(error, ValueError | TypeError) and str(error):  # the library's own words
        return str(error)
    return f"These settings cannot be drawn ({type(error).__name__}: {error}). Try Reset."


def _words(caption: Caption, alerts: Sequence[str], code_lines: int) -> str:
    """Lay out the text with room to spare, so that the page stays still as it changes."""
    sentence = escape(caption.sentence).replace(" = ", "&nbsp;=&nbsp;")
    prose = f"<div>{sentence}</div>" + "".join(map(alert, alerts))
    style = (
        "margin:2px 0;padding:5px 8px;background:rgba(128,128,128,.12);font-size:12px;"
        "white-space:pre;overflow:auto;line-height:17px"
    )
    code = f'<pre style="{style}">{html.escape(caption.code)}</pre>' if caption.code else ""
    # Without a column that can shrink, a long line of code would widen the prose out of sight.
    column = "display:grid;grid-template-columns:minmax(0,1fr);align-content:start"
    return (
        f'<div style="{column};min-height:{74 + 17 * code_lines}px">'
        f'<div aria-live="polite" style="line-height:19px;min-height:57px">{prose}</div>'
        f"{code}</div>"
    )
