"""A list of labels that the user builds by clicking, and can rearrange by dragging."""

from functools import partial

import ipywidgets as widgets

from npcourse.explorers.own_data.parts import button
from npcourse.explorers.own_data.profile import MOST_LABELS
from npcourse.explorers.own_data.stand_ins import TagsInput


class LabelList(widgets.HBox):  # type: ignore[misc]
    """``tags`` holds the list. Beside it is a button for each label that is not yet in it."""

    def __init__(self) -> None:
        self.tags, self._title = TagsInput(allow_duplicates=False), widgets.Label()
        self._spare: list[widgets.Button] = []
        super().__init__([self._title, self.tags], layout={"flex_flow": "row wrap"})
        self.tags.observe(lambda _: self._offer_the_rest(), names="value")

    def fill(self, title: str, chosen: list[str], allowed: list[str]) -> None:
        self._title.value = title
        self.tags.value, self.tags.allowed_tags = [], allowed[: 10 * MOST_LABELS]
        self.tags.value = [label for label in chosen[: MOST_LABELS + 1] if label.strip()]
        self._offer_the_rest()

    def _offer_the_rest(self) -> None:
        rest = [label for label in self.tags.allowed_tags if label not in self.tags.value]
        self._rest = [label for label in rest if label.strip()][:MOST_LABELS]
        while len(self._spare) < len(self._rest):
            self._spare.append(spare := button(""))
            spare.on_click(partial(self._add, len(self._spare) - 1))
        for spare, label in zip(self._spare, self._rest, strict=False):
            spare.description = f"+ {label[:40]}"
        self.children = [self._title, self.tags, *self._spare[: len(self._rest)]]

    def _add(self, place: int, _: object) -> None:
        self.tags.value = [*self.tags.value, *self._rest[place : place + 1]]
