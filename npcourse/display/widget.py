"""The output that shows a widget, in any version of ipywidgets."""

from typing import Any


def widget_output(widget: Any) -> dict[str, Any]:
    """Version 8 has a method for this. Version 7, which Google Colab has, does not."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {"application/vnd.jupyter.widget-view+json": view}
