"""A problem's figure, drawn from plain data.

Beside ``x_label``, ``y_label`` and ``alt``, it has any of these.

=================  ==========================================================================
points             dots, each as [x, y]
line               a dashed line through two points
curve              a solid line through many
bars               each as [x, height], with its height written on it
x_ticks, y_ticks   each as [place, text]. They are ruled across, so that values can be read
=================  ==========================================================================
"""

import base64
import html
import io
from typing import Any

from npcourse.display.text import number
from npcourse.display.working import Formula

_BLUE, _ORANGE = "#0072B2", "#D55E00"


class Plot(Formula):
    def __init__(self, figure: dict[str, Any]) -> None:
        super().__init__(f"[Figure: {figure['alt']}]")
        self.figure = figure

    def html(self) -> str:
        # A PNG on white reads in either theme, and git hosts strip inline SVG.
        from matplotlib.figure import Figure

        size = (5.8, 3.4) if "x_ticks" in self.figure else (4.2, 3.1)
        canvas, file = Figure(size, layout="constrained", facecolor="white"), io.BytesIO()
        _draw(canvas.subplots(), self.figure)
        canvas.savefig(file, format="png", dpi=100, metadata={"Software": None})
        source = f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"
        alt = html.escape(self.figure["alt"], quote=False).replace('"', "&quot;")
        return f'<img src="{source}" alt="{alt}" style="max-width:100%">'


def _draw(ax: Any, figure: dict[str, Any]) -> None:
    if bars := figure.get("bars"):
        drawn = ax.bar(*zip(*bars, strict=True), color=_BLUE)
        ax.bar_label(drawn, [number(height) for _, height in bars], fontsize=9, padding=2)
        ax.margins(y=0.12)
    for key, style, colour in [
        ("curve", "-", _BLUE),
        ("points", "o", _BLUE),
        ("line", "--", _ORANGE),
    ]:
        if figure.get(key):
            ax.plot(*zip(*figure[key], strict=True), style, color=colour, markersize=4)
    for axis, ticks in [(ax.xaxis, figure.get("x_ticks")), (ax.yaxis, figure.get("y_ticks"))]:
        if ticks:
            axis.set_ticks(*zip(*ticks, strict=True))
        if ticks and not bars:
            axis.grid(color="0.88")
    ax.set(xlabel=figure["x_label"], ylabel=figure["y_label"])
