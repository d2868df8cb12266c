"""Record ``explore_data`` on a chapter's own table: a page for each design and test.

It is a form and not a scene, so the pages are plain HTML, and front/choices.js shows one at a time.
"""

import html
from pathlib import Path

from npcourse.explorers.own_data.advice import fitting_tests
from npcourse.explorers.own_data.explorer import HEIGHT, WIDTH, DataExplorer
from tools.site.recordings.cells import Cell

Designs = dict[str, dict[str, str]]
"""What to set in the form, by the words that the reader chooses."""

_ASK = "<p>The right test depends on how the data were collected. Choose a design.</p>"
_NOTE = (
    '<p class="npc-aside">A recording, with some of the tests. For a table of your own, use '
    '<a href="#get-the-notebook">this chapter\'s notebook</a>.</p>'
)


def recorded_form(cell: Cell, designs: Designs, folder: Path) -> str:
    """Write the pictures into a folder of ``_static/explorers``, and give a chapter's HTML."""
    folder.mkdir()
    pages = {"choose…": _ASK}
    for words, settings in designs.items():
        explorer = cell.run()
        for name, value in settings.items():
            explorer.controls[name].value = value
        tests: dict[str, str] = {}
        for advice in fitting_tests(settings["design"], explorer.controls["scale"].value):
            if not advice.is_trend:  # which would ask the reader to drag the columns into order
                explorer.controls["test"].value = advice.name
                tests[advice.name] = _page(explorer, folder / f"{len(pages)}-{len(tests)}.png")
        pages[words] = _choice("Test", tests)
    return f'<div class="npc-own-data">{_choice("Design", pages)}{_NOTE}</div>'


def _page(explorer: DataExplorer, picture: Path) -> str:
    if explorer.result is None:
        raise ValueError(f"The form gave no test: {explorer.problem or explorer.caption.sentence}")
    picture.write_bytes(explorer.still().png)
    image = (
        f'<img src="../_static/explorers/{picture.parent.name}/{picture.name}" loading="lazy" '
        f'width="{WIDTH}" height="{HEIGHT}" alt="The data, and the null distribution of the test.">'
    )
    above, _, below = explorer.children[-3:]
    return f"{above.value}{image}{below.value}"


def _choice(label: str, pages: dict[str, str]) -> str:
    options = "".join(f"<option>{html.escape(words)}</option>" for words in pages)
    menu = f'<label class="npc-box">{label} <select autocomplete="off">{options}</select></label>'
    panes = (f"<div{' hidden' * bool(i)}>{page}</div>" for i, page in enumerate(pages.values()))
    return f'<div class="npc-choice">{menu}{"".join(panes)}</div>'
