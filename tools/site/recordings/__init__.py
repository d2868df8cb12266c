"""Record the chapters' explorers, so that the website can replay them with no Python.

plans.py declares each explorer's states, the library draws them all, and front/replay.js shows
them through the explorers' own front end. A scene is always the library's for the settings shown.

What differs from the notebook, for whoever words the site:

- A slider or menu has only the recorded values. A setting that never varies is plain text, and a
  control is grey while the other settings have no recording for it. *Reset* always leads back.
- Only the marks with a purple edge can be dragged or flipped, and they jump from stop to stop.
- Nothing can be typed. A count that the prompts name is a menu, and its bar can be dragged
  (chapters 2, 3 and 11: say "choose" for "type").
- Points are added at the green + signs and not at any blank place, and only added points and the
  diamond can be deleted (chapters 4, 10 and 15; in 15, only the latest). Changing a control may
  undo these edits.
- A button that draws new samples goes round a few of them. Other buttons turn grey after a few
  presses, and those of chapter 5 work from left to right.
- ``explore_data`` is a form, and offers only a few designs for the chapter's table (own_data.py).
"""

import hashlib
import html
import json
import re
import shutil
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from npcourse.explorers.view import FRONT, one_module
from tools.site.recordings import storage
from tools.site.recordings.cells import Cell, explorer_cells
from tools.site.recordings.moves import Plan
from tools.site.recordings.offers import nodes
from tools.site.recordings.own_data import recorded_form
from tools.site.recordings.plans import FORMS, FRONT_PAGE, PLANS
from tools.site.recordings.states import States
from tools.site.script import classic

HERE = Path(__file__).parent
CACHE = HERE.parents[2] / "build/recordings"
FRONT_CELL = Cell("front", "explore_ranks()", "import npcourse as npc\nnpc.explore_ranks()")
_NOT_IN_SCENES = {"cli", "exercises", "grading", "papers", "study", "front", "__pycache__"}
_NOT_RECORDERS = {"plans", "own_data", "__init__"}


def record(notebooks: list[Path], static: Path) -> dict[tuple[str, str], str]:
    """Write ``static/explorers``, and give a placeholder for each notebook's stem and cell's id.

    The key ``("index", "front")`` has the explorer for the front page. A page that holds a
    placeholder needs only ``<script defer src=".../explorers/replay.js">``.
    """
    folder = static / "explorers"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    (folder / "replay.js").write_text(_script(), encoding="utf-8")
    planned, placeholders = {("index", "front"): (FRONT_CELL, FRONT_PAGE)}, {}
    for notebook in notebooks:
        for cell in explorer_cells(notebook):
            where, key = (notebook.stem, cell.id), (notebook.stem[:2], cell.call)
            if key in PLANS:
                planned[where] = cell, PLANS[key]
            elif key in FORMS:
                placeholders[where] = recorded_form(cell, FORMS[key], folder / "-".join(where))
            else:
                raise ValueError(
                    f"{notebook.name} has an explorer with no plan: add {key} to PLANS."
                )
    for where, (cell, plan) in planned.items():
        recording = _recorded(cell, plan)
        shutil.copytree(recording, folder / recording.name, dirs_exist_ok=True)
        placeholders[where] = (
            f'<div class="npc-replay" data-recording="{recording.name}">'
            f"<p>{html.escape(cell.sentence or '')} This explorer needs JavaScript.</p></div>"
        )
    return placeholders


def _recorded(cell: Cell, plan: Plan) -> Path:
    """The folder is named by its inputs, so neither a build nor a browser reuses a stale one."""
    digest = hashlib.sha256(f"{_sources()}{cell[1:]}{plan}".encode()).hexdigest()[:12]
    folder = CACHE / f"{cell.call.partition('(')[0].removeprefix('explore_')}-{digest}"
    if not folder.exists():
        CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CACHE) as temporary:
            draft = Path(temporary, "draft")
            draft.mkdir()
            storage.write(nodes(States(cell.run(), plan)), draft)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.exists():  # or else another build has just made the same
                    raise
    return folder


@cache
def _sources() -> str:
    library = FRONT.parents[1]
    files = [f for f in library.rglob("*") if not _NOT_IN_SCENES & {*f.relative_to(library).parts}]
    files += [file for file in HERE.glob("*.py") if file.stem not in _NOT_RECORDERS]
    digest = hashlib.sha256(" ".join(map(version, ["numpy", "scipy", "pandas"])).encode())
    for file in sorted(filter(Path.is_file, files)):
        digest.update(file.read_bytes())
    return digest.hexdigest()


def _script() -> str:
    """Join the modules into one classic script, as a page opened from a file needs."""
    style = (FRONT / "style.css").read_text(encoding="utf-8")
    (dark,) = re.findall(r'\[data-theme="dark"\][^{]*(\{[^}]*\})', style)
    style += f'@media (prefers-color-scheme: dark) {{ [data-theme="auto"] .npc-explorer {dark} }}\n'
    own = [(HERE / "front" / name).read_text("utf-8") for name in ("store.js", "replay.js")]
    code = classic("\n".join([one_module("explorer.js"), *own]))
    style += (HERE / "front/replay.css").read_text(encoding="utf-8")
    return f'(() => {{\n"use strict";\n{code}\nstart({json.dumps(style)});\n}})();\n'
