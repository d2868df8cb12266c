"""A student's last look before handing in: are the cells intact, and what do the checks give?"""

import json
import os
import re
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from npcourse.exercises.cells import TOTALLING
from npcourse.exercises.report import Report, reports_in
from npcourse.study.quizzes.sheet import quiz_named

CELL_SECONDS = 120
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class UnreadableNotebook(ValueError):
    """The file is not an assignment that can be run."""


@dataclass
class Findings:
    """What checking a notebook turned up. Each string names a cell."""

    passed: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)
    damage: list[str] = field(default_factory=list)
    unanswered: list[str] = field(default_factory=list)
    has_written: bool = False
    is_quiz: bool = False
    reports: dict[str, Report] = field(default_factory=dict)
    """The full checks, by grade id."""
    points: dict[str, float] = field(default_factory=dict)
    """What each automatic test is worth."""

    @property
    def marks(self) -> dict[str, float]:
        """What the tests that have a full check earn so far."""
        checked = ((name, self.reports[name]) for name in self.points if name in self.reports)
        return {name: round(self.points[name] * r.score / r.max_score, 2) for name, r in checked}

    @property
    def ok(self) -> bool:
        return not (self.failed or self.damage)


def check_notebook(path: Path, released: Path) -> Findings:
    """Run a notebook from top to bottom in a new kernel. The file is not changed.

    ``released`` is the folder of untouched assignments, which shows what cells are missing.
    """
    notebook = _read(path)
    original = _original(notebook, released)
    if original is None and not any(map(_grade_id, notebook.cells)):
        raise UnreadableNotebook(
            f"{path.name} has no assignment cells. Name one of the notebooks under release/."
        )
    findings = Findings(damage=_damage(notebook, original))
    findings.is_quiz = bool(quiz_named(cell.source for cell in notebook.cells))
    for cell in notebook.cells:
        written = cell.cell_type == "markdown" and _settings(cell).get("solution")
        findings.has_written |= bool(written)
        if written and cell.source.strip() in ("", "YOUR ANSWER HERE"):
            findings.unanswered.append(_grade_id(cell))
    # The notebook's own points count, as an instructor may have changed them.
    for settings in map(_settings, notebook.cells):
        points = settings.get("points")
        is_test = settings.get("grade") and not settings.get("solution")
        if is_test and isinstance(points, int | float) and points > 0:
            findings.points[str(settings.get("grade_id"))] = points
    _run(notebook, path.parent, findings)
    return findings


def _read(path: Path) -> Any:
    import nbformat

    try:
        # Given bytes, json finds the encoding and passes over a byte-order mark.
        data = json.loads(path.read_bytes())
        left_out = list(data.get("metadata", {}).get("npcourse", {}).get("left_out", []))
        cells = []
        for cell in data["cells"]:
            new = getattr(nbformat.v4, f"new_{cell['cell_type']}_cell")("".join(cell["source"]))
            new.metadata = nbformat.from_dict({"nbgrader": dict(_settings(cell))})
            cells.append(new)
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise UnreadableNotebook(
            f"{path.name} cannot be read as a notebook ({type(error).__name__}: {error}). Save it "
            "again from JupyterLab, or use File > Revert Notebook to Checkpoint."
        ) from error
    return nbformat.v4.new_notebook(cells=cells, metadata={"left_out": left_out})


def _settings(cell: Any) -> Any:
    return cell.get("metadata", {}).get("nbgrader") or {}


def _grade_id(cell: Any) -> str:
    return str(_settings(cell).get("grade_id", ""))


def _original(notebook: Any, released: Path) -> Any:
    """The assignment as it was released, recognised by its cells and not by the file's name."""
    text = "\n".join(cell.source for cell in notebook.cells)
    for candidate in sorted(released.glob("*/*.ipynb")):
        if re.search(f'"{re.escape(candidate.stem)}["/]', text):
            return _read(candidate)
    return None


def _damage(notebook: Any, original: Any) -> list[str]:
    from nbgrader.utils import compute_checksum, is_locked

    counts = Counter(filter(None, map(_grade_id, notebook.cells)))
    damage = [
        f"{name} appears {count} times. Delete the copies, and add new cells with the + button."
        for name, count in counts.items()
        if count > 1
    ]
    for cell in filter(_grade_id, notebook.cells):
        settings = _settings(cell)
        if settings.get("cell_type", cell.cell_type) != cell.cell_type:
            damage.append(f"{_grade_id(cell)} must be a {settings.cell_type} cell. Change it back.")
        elif is_locked(cell) and "checksum" in settings:
            if not isinstance(settings.get("points"), int | float):
                settings.points = -1  # no cell is worth that, so the checksum will differ
            settings.grade_id = _grade_id(cell)
            if settings.checksum != compute_checksum(cell):
                damage.append(f"{_grade_id(cell)} was edited. Marking uses the original text.")
    released = map(_grade_id, original.cells) if original else ()
    # A class's edition may lack some questions, and supply their functions in cells of its own.
    spared = notebook.metadata.left_out
    expected = (name for name in released if name not in spared and not name.endswith("-supplied"))
    if missing := [name for name in expected if name and name not in counts]:
        listed = ", ".join(missing[:5]) + (f" and {len(missing) - 5} more" if missing[5:] else "")
        damage.append(
            f"Deleted, or stripped of their labels by another editor: {listed}. Copy the text of "
            "your answers into a fresh copy of the assignment, unless your instructor removed them."
        )
    return damage


def _run(notebook: Any, folder: Path, findings: Findings) -> None:
    from nbclient import NotebookClient
    from nbclient.exceptions import DeadKernelError

    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=CELL_SECONDS,
        interrupt_on_timeout=True,
        allow_errors=True,
        extra_arguments=["--HistoryManager.hist_file=:memory:"],
        resources={"metadata": {"path": str(folder)}},
    )
    environment = {**os.environ, "NBGRADER_EXECUTION": TOTALLING}
    with client.setup_kernel(env=environment, stderr=subprocess.DEVNULL):
        for index, cell in enumerate(notebook.cells):
            if cell.cell_type != "code":
                continue
            name = _grade_id(cell) or f"your own cell (number {index + 1} from the top)"
            try:
                client.execute_cell(cell, index)
            except DeadKernelError:
                findings.failed.append(f"{name}: Python stopped here, so no later cell was run.")
                return
            errors = [output for output in cell.outputs if output.output_type == "error"]
            for report in reports_in(cell):
                findings.reports[name] = report
            if errors:
                findings.failed.append(f"{name}: {_describe(errors[0])}")
            elif _settings(cell).get("grade") and not _only_hidden_tests(cell):
                findings.passed.append(name)


def _only_hidden_tests(cell: Any) -> bool:
    """Whether a test cell holds nothing but the learner's check, which has its own line."""
    idle = re.compile(r"(#.*|(from|import) .*|[\w.]*\bcheck\(.*\))?")
    return all(idle.fullmatch(line.strip()) for line in cell.source.splitlines())


def _describe(error: Any) -> str:
    if error.ename == "NotImplementedError":
        return "not answered yet."
    if error.ename == "KeyboardInterrupt":
        return f"still running after {CELL_SECONDS} seconds."
    text = error.evalue if error.ename == "ExampleFailed" else f"{error.ename}: {error.evalue}"
    return _COLOUR.sub("", text)[:1000]
