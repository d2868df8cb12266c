"""Read recordings from their files, and work them as the page does."""

import base64
import gzip
import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from tools.site.recordings import FRONT_CELL, record
from tools.site.recordings.cells import Cell, explorer_cells
from tools.site.recordings.plans import PLANS

COURSE = Path(__file__).parents[2] / "course"
QUICK = ["00", "03", "09"]
"""Chapters that take a few seconds to record, and between them have every kind of control."""


def name_of(chapter, call):
    return f"{chapter} {call[:25]}"


def every_explorer():
    slow = pytest.mark.slow
    return [
        pytest.param(key, id=name_of(*key), marks=() if key[0] in QUICK else slow) for key in PLANS
    ]


@dataclass
class Recording:
    cell: Cell
    placeholder: str
    folder: Path

    def __post_init__(self):
        self._chunk = cache(self._read)
        self._starts = self._chunk(0)["starts"]

    def __len__(self):
        return self._starts[-1] + len(self._chunk(len(self._starts) - 1)["nodes"])

    def __getitem__(self, state):
        index = max(i for i, first in enumerate(self._starts) if first <= state)
        chunk = self._chunk(index)
        return _unpacked(chunk["nodes"][state - self._starts[index]], chunk["pieces"])

    def _read(self, index):
        script = (self.folder / f"{index}.js").read_text()
        return json.loads(gzip.decompress(base64.b64decode(script.split('"')[1])))


def _unpacked(value, pieces):
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [_unpacked(each, pieces) for each in value]
    if not isinstance(value, dict):
        return value
    if "$" in value:
        return _unpacked(pieces[value["$"]], pieces)
    return {key: _unpacked(each, pieces) for key, each in value.items()}


def recording_of(key, static):
    """Record a chapter, and give its explorer with this key in PLANS, or else the front page's."""
    notebooks = list(COURSE.glob(f"{key[0]}-*.ipynb")) if key else []
    cells = {(path.stem, c.id): c for path in notebooks for c in explorer_cells(path)}
    where = next((k for k, cell in cells.items() if cell.call == key[1]), ("index", "front"))
    placeholder = record(notebooks, static)[where]
    name = re.search(r'data-recording="(.+?)"', placeholder)[1]
    return Recording(cells.get(where, FRONT_CELL), placeholder, static / "explorers" / name)


def settings_of(scene):
    """What each control shows, by its name."""
    shown = [each for each in scene["controls"] if each["kind"] != "button"]
    return {c["name"]: c["options"][c["value"]] if "options" in c else c["value"] for c in shown}


def targets(lead):
    if isinstance(lead, dict):
        return list(lead.values())
    return [stop[2] for stop in lead] if isinstance(lead, list) else [lead]
