"""A notebook as Google Colab needs it: with a first cell that installs the course."""

import copy
import json
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from npcourse.grading.bundle.chapters import without_dead_links
from npcourse.grading.storage import Files

COLAB = "colab/"
_CELL = Path(__file__).with_name("templates") / "colab_cell.txt"


def colab_edition(notebook: NotebookNode, wheel: str) -> NotebookNode:
    """A copy for Colab. ``wheel`` is the address of the course's wheel, or else its file name,
    and then the first cell asks for the file.

    An assignment's labelled cells stay exactly as they are, so it is graded like any other copy.
    """
    edition = copy.deepcopy(notebook)
    for cell in edition.cells:
        for data in (output.get("data", {}) for output in cell.get("outputs", ())):
            if "npc-still-note" in data.get("text/html", ""):
                data["text/html"] = data["text/html"].replace(" in the course's JupyterLab", "")
        if "nbgrader" in cell.metadata:
            continue
        if cell.cell_type == "markdown":
            # Colab opens one file at a time, so a link to another notebook leads nowhere.
            cell.source = without_dead_links(cell.source, "", ())
        elif cell.cell_type == "code" and "hide-input" in cell.metadata.get("tags", ()):
            cell.source = f"# @title Draw the picture\n{cell.source}"
            cell.metadata.cellView = "form"
    source = _CELL.read_text(encoding="utf-8").strip()
    source = source.replace("WHEEL", json.dumps(wheel, ensure_ascii=False))
    first = nbformat.v4.new_code_cell(source, id="colab-set-up", metadata={"cellView": "form"})
    if edition.nbformat_minor < 5:
        del first["id"]
    edition.cells.insert(0, first)
    return edition


def colab_files(files: Files, wheel: str) -> Files:
    """A handout's chapters, assignments and quizzes again, under colab/."""

    def converted(content: bytes) -> bytes:
        edition = colab_edition(nbformat.reads(content.decode(), as_version=4), wheel)
        return f"{nbformat.writes(edition)}\n".encode()

    return {
        COLAB + name: converted(content) if name.endswith(".ipynb") else content
        for name, content in files.items()
    }
