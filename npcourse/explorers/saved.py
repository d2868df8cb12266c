"""Let a widget leave a still picture behind it in a saved notebook.

A widget's output is only a pointer into the kernel, and once that has gone JupyterLab shows
"model not found". So a second output holds the picture, with styles that show whichever of the
two can work. A page that runs neither widgets nor styles shows the picture alone.
"""

import base64
import html
from typing import Any, NamedTuple

from IPython.display import display

from npcourse.display.widget import widget_output

NOTE = (
    '<p class="npc-still-note"><i>A still picture. '
    "To bring it to life, run this cell in the course's JupyterLab.</i></p>"
)


class Still(NamedTuple):
    png: bytes
    alt: str
    width: int
    """How wide to show it, in the page's pixels."""


class WithStill:
    """Mix this in before any widget class, and give it `still`.

    Whatever shows that the widget is alive must have the CSS class `live_class`. For a plain
    box, ``self.add_class(self.live_class)`` does that.
    """

    model_id: str

    def still(self) -> Still:
        raise NotImplementedError

    @property
    def live_class(self) -> str:
        return f"npc-live-{self.model_id}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        png, alt, width = self.still()
        picture = {"image/png": base64.b64encode(png).decode(), "text/plain": alt}
        return widget_output(self) | picture, {"image/png": {"alt": alt, "width": width}}

    def _ipython_display_(self) -> None:
        data, metadata = self._repr_mimebundle_()
        live, still = f".{self.live_class}", f"npc-still-{self.model_id}"
        rules = (
            f"body:has({live}) .{still}, .jp-OutputArea-child:has({live}) + :has(.{still}), "
            f".jp-OutputArea-child:has(+ * .{still}):not(:has({live})) {{display: none}}"
        )
        picture = (
            f'<img src="data:image/png;base64,{data["image/png"]}" '
            f'alt="{html.escape(data["text/plain"])}" width="{metadata["image/png"]["width"]}">'
        )
        # A page prefers HTML to a PNG, so the empty span keeps the picture from showing twice.
        display(data | {"text/html": "<span></span>"}, metadata=metadata, raw=True)
        page = f'<div class="{still}"><style>{rules}</style>{picture}{NOTE}</div>'
        display({"text/html": page, "text/plain": ""}, raw=True)
