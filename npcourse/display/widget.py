"""The output that shows a widget, in any version of ipywidgets."""

from typing import Any

import ipywidgets

WIDGET = "application/vnd.jupyter.widget-view+json"


def widget_output(widget: Any, **_: Any) -> dict[str, Any]:
    """Version 8 has a method for this. Version 7, which Google Colab has, does not."""
    return {WIDGET: {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}}


if not hasattr(ipywidgets.Box, "_repr_mimebundle_"):  # An explorer's still picture builds on it.
    ipywidgets.Box._repr_mimebundle_ = widget_output
