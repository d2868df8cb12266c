"""Two controls of ipywidgets 8, made from the parts of version 7, which Google Colab has."""

from functools import partial

import ipywidgets as widgets
import traitlets

from npcourse.explorers.own_data.parts import button


class _Upload(widgets.FileUpload):  # type: ignore[misc]
    """``value`` lists the files, each with its name and content, and can be emptied."""

    # Colab draws with version 8's controls once an explorer has run, and those send it directly.
    value = traitlets.Any(()).tag(sync=True, echo_update=False)

    @traitlets.observe("_counter")
    def on_incr_counter(self, _: object) -> None:
        files = zip(self.metadata, self.data, strict=True)
        self.value = [about | {"content": content} for about, content in files]


class _Tags(widgets.HBox):  # type: ignore[misc]
    """A button for each label in ``value``, which takes that label out."""

    value, allowed_tags = traitlets.List(traitlets.Unicode()), traitlets.List(traitlets.Unicode())

    def __init__(self, allow_duplicates: bool) -> None:
        super().__init__(layout={"flex_flow": "row wrap"})

    @traitlets.observe("value")
    def _show(self, _: object) -> None:
        buttons = [button(f"{label[:40]} ✕") for label in self.value]
        for each, label in zip(buttons, self.value, strict=True):
            each.button_style = "info"
            each.on_click(partial(self._remove, label))
        self.children = buttons

    def _remove(self, label: str, _: object) -> None:
        self.value = [other for other in self.value if other != label]


_IS_OLD = not hasattr(widgets, "TagsInput")
FileUpload = _Upload if _IS_OLD else widgets.FileUpload
TagsInput = _Tags if _IS_OLD else widgets.TagsInput
