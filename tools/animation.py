"""Film an explorer being dragged, for the README: ``python -m tools.animation``."""

import io
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from tests.browser import running_browser
from tools.site.recordings import record

GIF = Path(__file__).resolve().parents[1] / "docs/explorer.gif"
MOVE, PAUSE = 80, 1100
# A screenshot has no pointer in it, so the page draws one.
PAGE = """<!doctype html><meta charset="utf-8"><script defer src="explorers/replay.js"></script>
<body style="margin: 0">{}<svg id="pointer" width="20" height="28" style="position: fixed;
pointer-events: none"><path d="M1,1V21L6,17 10,26 14,24 10,15H17Z" stroke="white"/></svg>
<style>.npc-tip, details, .npc-recorded {{ display: none }}
[role=slider] {{ stroke: none !important }}</style>"""


def frames(page: Page) -> Iterator[tuple[Image.Image, int]]:
    """Drag the outlier back among the other values, and out again."""
    explorer = page.locator(".npc-explorer")
    value = explorer.locator("[role=slider]").evaluate("node => node.getBoundingClientRect()")
    start, y = value["x"] + value["width"] / 2, value["y"] + value["height"] / 2
    path = start - 610 * (1 - np.cos(np.linspace(0, np.pi, 32))) / 2
    page.mouse.move(start, y)
    page.mouse.down()
    for way in path[:-1], path[:0:-1]:
        for step, x in enumerate(way):
            page.mouse.move(x, y)
            place = json.dumps({"left": f"{x}px", "top": f"{y}px"})
            page.evaluate(f"void Object.assign(document.getElementById('pointer').style, {place})")
            page.wait_for_selector("[aria-busy=false]")
            yield Image.open(io.BytesIO(explorer.screenshot())), MOVE if step else PAUSE


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, running_browser() as browser:
        file = Path(folder, "page.html")
        file.write_text(PAGE.format(record([], file.parent)["index", "front"]), encoding="utf-8")
        page = browser.new_page(viewport={"width": 800, "height": 700})
        page.goto(file.as_uri())
        page.wait_for_timeout(1000)
        pictures, times = zip(*frames(page), strict=True)
    # With one palette and no dithering, each frame stores only what has changed.
    palette = pictures[0].convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (
        each.convert("RGB").quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures
    )
    first.save(GIF, save_all=True, append_images=rest, duration=times, loop=0)
    print(f"{GIF}: {GIF.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
