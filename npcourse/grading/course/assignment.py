"""An assignment as the grader needs it: each cell as released, as graded and as solved."""

import copy
import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader import utils
from nbgrader.api import Gradebook

from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.errors import GradingError
from npcourse.grading.handouts import withheld
from npcourse.grading.repair import code
from npcourse.grading.running.job import Role
from npcourse.grading.storage import Files, digest, digest_files, read_folder
from npcourse.grading.tailoring.leaving_out import leave_out
from npcourse.study.quizzes.sheet import heading, quiz_named


@dataclass(eq=False)
class Slot:
    """A cell of the assignment."""

    index: int
    cell: NotebookNode
    """With hidden tests but no solution, as nbgrader puts it in a notebook to grade."""
    blank: str
    """What the student was given."""
    model: str
    """What the instructor wrote."""
    title: str
    """The heading that it comes under."""
    names: frozenset[str] = frozenset()
    """The functions and variables that an answer here must define."""
    notebook: str = ""
    key: str = ""
    """What it goes by in the assignment, if another notebook has a cell with its grade id."""

    @property
    def source(self) -> str:
        return str(self.cell.source)

    @cached_property
    def grade_id(self) -> str:
        return self.key or self.cell_name

    @cached_property
    def cell_name(self) -> str:
        """Its grade id as the notebook and the gradebook have it."""
        return _grade_id(self.cell)

    @property
    def solved(self) -> str:
        return code.without_markers(self.model)

    @property
    def label(self) -> str:
        return self.grade_id or f"cell {self.index + 1}"

    @cached_property
    def is_code(self) -> bool:
        return bool(self.cell.cell_type == "code")

    @cached_property
    def is_answer(self) -> bool:
        return bool(utils.is_solution(self.cell))

    @cached_property
    def is_graded(self) -> bool:
        return bool(utils.is_grade(self.cell) or utils.is_task(self.cell))

    @cached_property
    def role(self) -> Role:
        return (
            "answer" if self.is_answer else "test" if self.is_graded and self.is_code else "given"
        )

    @cached_property
    def points(self) -> float:
        return float(self.cell.metadata.nbgrader.points) if self.is_graded else 0

    @cached_property
    def texts(self) -> set[str]:
        """The cell, untouched, in the forms in which it might come back."""
        return {code.squeezed(self.blank), code.squeezed(self.source)}

    @cached_property
    def hidden_lines(self) -> dict[int, str]:
        """The lines that students were not given, by their number from 1."""
        shown = iter(self.blank.split("\n"))
        expected, hidden = next(shown, None), {}
        for number, line in enumerate(self.source.split("\n"), 1):
            if line == expected:
                expected = next(shown, None)
            else:
                hidden[number] = line.strip()
        return hidden


class Assignment:
    """An assignment of one notebook, or one notebook of `Several`."""

    def __init__(
        self,
        name: str,
        notebook: str,
        release: NotebookNode,
        graded: dict[str, str],
        source: NotebookNode,
        files: Files,
    ) -> None:
        """``graded`` has the text of cells with their hidden tests, by grade id."""
        self.name, self.notebook, self.filename = name, notebook, f"{notebook}.ipynb"
        self.release, self.files = release, files
        models = {_grade_id(cell): cell.source for cell in source.cells if utils.is_solution(cell)}
        self.slots: list[Slot] = []
        title = ""
        for index, released in enumerate(release.cells):
            cell = copy.deepcopy(released)
            if not heading(cell.source):  # The gradebook has a quiz's answer cell with its stub.
                cell.source = graded.get(_grade_id(cell), released.source)
            if "checksum" in cell.metadata.get("nbgrader", {}):
                cell.metadata.nbgrader.checksum = utils.compute_checksum(cell)
            if cell.cell_type == "markdown" and not utils.is_solution(cell):
                title = [title, *re.findall(r"(?m)^#{1,4} +(.+)", released.source)][-1]
            model = models.get(_grade_id(cell), cell.source)
            self.slots.append(Slot(index, cell, released.source, model, title, notebook=notebook))
        for slot in self.slots:
            if slot.is_answer and slot.is_code:
                slot.names = self._names_asked(slot)
        self.notebooks = [self]
        self._sum_up()

    def _sum_up(self) -> None:
        self.by_grade_id = {slot.grade_id: slot for slot in self.slots if slot.grade_id}
        self.questions = [slot for slot in self.slots if slot.points]
        self.answer_names = frozenset[str]().union(*(slot.names for slot in self.slots))
        self.quiz = quiz_named(slot.blank for slot in self.slots)
        self.max_score = sum(slot.points for slot in self.questions)
        texts = [(slot.grade_id, slot.source, slot.points, slot.model) for slot in self.slots]
        self.fingerprint = digest(texts, digest_files(self.files))
        self._by_name = {(slot.notebook, slot.cell_name): slot for slot in self.slots}

    def slot(self, notebook: str, cell_name: str) -> Slot:
        """A cell, by the names that the gradebook has for it."""
        return self._by_name[notebook, cell_name]

    def _names_asked(self, slot: Slot) -> frozenset[str]:
        """What the model answer defines and the stub, the question or its tests mention."""
        mentions = [slot.blank]
        for other in self.slots[slot.index + 1 :]:
            if other.is_answer:
                break
            if other.role == "test":
                mentions += [
                    *code.needed(other.source),
                    *re.findall(r"""['"](\w+)['"]""", other.source),
                ]
        if slot.index:
            mentions += re.findall(r"`(\w+)[`(]", self.slots[slot.index - 1].blank)
        words = set(re.findall(r"\w+", " ".join(mentions)))
        return (code.defined(slot.model) - code.imported(slot.model)) & words

    def answer_to(self, slot: Slot) -> Slot | None:
        """The answer that a cell's marks are for: itself, or the nearest before it."""
        before = self.slots[slot.index :: -1]
        return next((s for s in before if s.is_answer and s.notebook == slot.notebook), None)


class Several(Assignment):
    """An assignment of several notebooks. Each runs apart, and their cells are counted together.

    ``notebook``, ``filename`` and ``release`` are those of the first.
    """

    def __init__(self, notebooks: list[Assignment]) -> None:
        first = notebooks[0]
        self.name, self.notebook, self.filename = first.name, first.notebook, first.filename
        self.release, self.notebooks = first.release, notebooks
        self.files = {name: data for one in notebooks for name, data in one.files.items()}
        slots = [slot for one in notebooks for slot in one.slots]
        uses = Counter(slot.grade_id for slot in slots if slot.grade_id)
        self.slots = [
            replace(
                slot,
                index=index,
                title=f"{slot.notebook}: {slot.title}" if slot.title else "",
                key=f"{slot.notebook}/{slot.grade_id}" if uses[slot.grade_id] > 1 else "",
            )
            for index, slot in enumerate(slots)
        ]
        self._sum_up()


def _grade_id(cell: NotebookNode) -> str:
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))


def _working_files(folder: ClassFolder, source: NotebookNode) -> Files:
    """What a submission finds beside it: what students were given, and what the tests name."""
    files = read_folder(folder.source)
    text = "\n".join(cell.source for cell in source.cells if cell.cell_type == "code")
    modules = {f"{name}.py" for name in re.findall(r"\b(?:from|import) +(\w+)", text)}
    for name in withheld(folder.assignment, files):
        if name not in text and name not in modules:
            del files[name]
    return {name: data for name, data in files.items() if not name.endswith(".ipynb")}


def load_assignment(folder: ClassFolder, gradebook: Gradebook) -> Assignment:
    """Read an assignment that has been registered."""
    try:
        entries = sorted(gradebook.find_assignment(folder.assignment).notebooks, key=_in_order)
        # A notebook with nothing to mark is reading matter, and need not be handed in.
        marked = [entry for entry in entries if entry.grade_cells or entry.task_cells]
        notebooks = [_load_notebook(folder, entry) for entry in marked or [entries[0]]]
    except GradingError:
        raise
    except (OSError, ValueError, IndexError) as error:
        raise GradingError(
            f"Part of {folder.assignment} is missing from {folder.root} ({error}). "
            "Run npcourse grade again."
        ) from error
    return Several(notebooks) if notebooks[1:] else notebooks[0]


def _in_order(entry: Any) -> str:
    """So that part2 comes before part10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), entry.name)


def _load_notebook(folder: ClassFolder, entry: Any) -> Assignment:
    filename = f"{entry.name}.ipynb"
    release = nbformat.read(folder.release / filename, as_version=4)
    source = nbformat.read(folder.source / filename, as_version=4)
    if release.metadata.get("kernelspec", {}).get("language", "python") != "python":
        raise GradingError(f"{filename} is not in Python. Grade it with nbgrader autograde.")
    leave_out(source, folder.settings().get("left_out", []))  # Guides cite questions by number.
    files = _working_files(folder, source)
    graded = {cell.name: cell.source for cell in entry.source_cells}
    return Assignment(folder.assignment, entry.name, release, graded, source, files)
