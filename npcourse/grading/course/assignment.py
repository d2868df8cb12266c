"""An assignment as the grader needs it: each cell as released, as graded and as solved."""

import copy
import re
from dataclasses import dataclass
from functools import cached_property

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

    @property
    def source(self) -> str:
        return str(self.cell.source)

    @cached_property
    def grade_id(self) -> str:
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
            cell.source = graded.get(_grade_id(cell), released.source)
            if "checksum" in cell.metadata.get("nbgrader", {}):
                cell.metadata.nbgrader.checksum = utils.compute_checksum(cell)
            if cell.cell_type == "markdown" and not utils.is_solution(cell):
                title = [title, *re.findall(r"(?m)^#{1,4} +(.+)", released.source)][-1]
            model = models.get(_grade_id(cell), cell.source)
            self.slots.append(Slot(index, cell, released.source, model, title))
        for slot in self.slots:
            if slot.is_answer and slot.is_code:
                slot.names = self._names_asked(slot)
        self.by_grade_id = {slot.grade_id: slot for slot in self.slots if slot.grade_id}
        self.questions = [slot for slot in self.slots if slot.points]
        self.answer_names = frozenset[str]().union(*(slot.names for slot in self.slots))
        self.max_score = sum(slot.points for slot in self.questions)
        texts = [(slot.grade_id, slot.source, slot.points, slot.model) for slot in self.slots]
        self.fingerprint = digest(texts, digest_files(files))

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
        return next((s for s in self.slots[slot.index :: -1] if s.is_answer), None)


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
        entry = gradebook.find_assignment(folder.assignment).notebooks[0]
        filename = f"{entry.name}.ipynb"
        release = nbformat.read(folder.release / filename, as_version=4)
        source = nbformat.read(folder.source / filename, as_version=4)
    except (OSError, ValueError, IndexError) as error:
        raise GradingError(
            f"Part of {folder.assignment} is missing from {folder.root} ({error}). "
            "Run npcourse grade again."
        ) from error
    if release.metadata.get("kernelspec", {}).get("language", "python") != "python":
        raise GradingError(f"{filename} is not in Python. Grade it with nbgrader autograde.")
    files = _working_files(folder, source)
    graded = {cell.name: cell.source for cell in entry.source_cells}
    return Assignment(folder.assignment, entry.name, release, graded, source, files)
