"""The manual and the library's reference, as pages of the site."""

import inspect
import re
from collections.abc import Collection
from pathlib import Path

import npcourse as npc
from npcourse.grading.bundle.chapters import without_dead_links
from npcourse.grading.storage import Files, read_folder

API_PAGES = {
    "procedures": "Tests",
    "result": "Results",
    "estimation": "Estimates",
    "power": "Power",
    "plots": "Plots",
    "explorers": "Explorers",
    "inputs": "Ranks and files",
    "datasets": "Data sets",
    "study": "Practice",
}


def manual(root: Path, notebooks: Collection[str]) -> Files:
    """The README and docs/, in the order of the README's table, with any other pages last."""
    readme = (root / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"(?m)^\| \[[^]]+\]\((docs/[^)#]+)\)", readme)
    found = {f"docs/{name}": data for name, data in read_folder(root / "docs").items()}
    files = {name: found[name] for name in [*listed, *found] if name in found}
    files["README.md"] = re.sub(r"\A# .*", "# About npcourse", readme).encode()
    for name in (name for name in files if name.endswith(".md")):
        files[name] = without_dead_links(files[name].decode(), name, notebooks).encode()
    return files


def api() -> Files:
    public = {name: getattr(npc, name) for name in vars(npc)["__all__"] if name != "datasets"}
    public |= {f"datasets.{name}": getattr(npc.datasets, name) for name in npc.datasets.__all__}
    pages = {part: [title, "=" * len(title)] for part, title in API_PAGES.items()}
    for name, item in sorted(public.items()):
        directive = f"autofunction:: npcourse.{name}"
        if inspect.isclass(item):
            directive = f"autoclass:: npcourse.{name}()\n   :members:"
        pages.get(item.__module__.split(".")[1], pages["study"]).append(f"\n.. {directive}")
    return {f"api/{part}.rst": "\n".join([*lines, ""]).encode() for part, lines in pages.items()}
