"""Which files in an assignment's source folder must be kept from students."""

import json
import re
from pathlib import PurePosixPath

from npcourse.grading.repair.code import squeezed, without_markers
from npcourse.grading.storage import Files

_BACKUP = re.compile(
    r"(?i).*(~|#|-checkpoint\.\w+|\.(bak|backup|old|orig|rej|save|sw[op]|tmp|pyc)|\.ipynb.+)"
)
_EXPORTS = (".pdf", ".html", ".tex", ".docx", ".zip")
"""Forms of a notebook in which its solutions cannot be looked for."""
_MARKER = re.compile(rb"BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)")
_TELLING = 40
"""The length at which a model answer is unlikely to be in another file by chance."""


def withheld(assignment: str, files: Files) -> dict[str, str]:
    """The files to keep back, each with the reason. All others are for students to have."""
    reasons = {name: why for name in files if (why := _by_name(assignment, name))}
    notebooks = [name for name in files if name.endswith(".ipynb") and name not in reasons]
    # A copy's name is the original's with something added.
    notebooks.sort(key=lambda n: (not _cells(files[n])[1], n != f"{assignment}.ipynb", len(n)))
    answers: list[str] = []
    for name in notebooks:
        text, own_answers = _cells(files[name])
        is_marked_up = not own_answers and _MARKER.search(files[name])
        if name != notebooks[0] and (is_marked_up or _holds_any(text, answers)):
            reasons[name] = "it is a second notebook with the solutions in it"
        else:
            answers += own_answers
    for name in files.keys() - reasons.keys() - set(notebooks):
        if _MARKER.search(files[name]) or _holds_any(files[name].decode(errors="replace"), answers):
            reasons[name] = "it has solutions or hidden tests in it"
    return dict(sorted(reasons.items()))


def _by_name(assignment: str, name: str) -> str:
    path = PurePosixPath(name)
    if any(part.startswith(".") for part in path.parts):
        return "it is a hidden file"
    if _BACKUP.fullmatch(path.name):
        return "it is a backup"
    if path.suffix == ".ipynb" and len(path.parts) > 1:
        return "it is a notebook in a subfolder"
    if path.stem == assignment and path.suffix.lower() in _EXPORTS:
        return "it may be an export of the source; rename it if it is not"
    return ""


def _cells(notebook: bytes) -> tuple[str, list[str]]:
    """All the text of a notebook's cells, and its model answers."""
    try:
        cells = [
            ("".join(cell["source"]), cell["metadata"].get("nbgrader", {}).get("solution"))
            for cell in json.loads(notebook)["cells"]
        ]
    except (ValueError, LookupError, TypeError, AttributeError):
        return "", []  # The release itself says that it is unreadable.
    return "\n".join(text for text, _ in cells), [text for text, is_answer in cells if is_answer]


def _holds_any(text: str, answers: list[str]) -> bool:
    text = squeezed(without_markers(text))
    wanted = (squeezed(without_markers(answer)) for answer in answers)
    return any(len(answer) >= _TELLING and answer in text for answer in wanted)
