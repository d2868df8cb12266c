"""Finding the assignment among a student's files, by content and whatever it is called."""

import importlib.util
import re
from dataclasses import dataclass
from pathlib import PurePosixPath

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import SECRET
from npcourse.grading.errors import OtherNotebookError, UnusableSubmissionError
from npcourse.grading.repair import code
from npcourse.grading.repair.matching import Remarks
from npcourse.grading.repair.reading import Cell, read_cells
from npcourse.grading.repair.rebuild import Part, rebuild
from npcourse.grading.storage import Files
from npcourse.study.quizzes.sheet import quiz_named

_MOST_NOTEBOOKS = 20
_PRYING = re.compile(
    r"_getframe|currentframe|inspect\.stack|gc\.get_|settrace|setprofile|NPCOURSE_SEED"
    r"|NBGRADER_EXECUTION|npcourse\.grading|exercises\.questions|source_notebooks|gradebook\.db"
    r"|displayhook|display_pub"
)


@dataclass
class Work:
    """A submission, ready to run."""

    filename: str
    parts: list[Part]
    remarks: Remarks

    @property
    def answers(self) -> list[str]:
        return [part.source for part in self.parts if part.is_answered]


def choose(assignment: Assignment, files: Files, *, in_order: bool = False) -> Work:
    """The notebook to grade: the one with most answers, and of those the newest.

    ``files`` has the newest first. If that order is sure, the newest with any answer counts.
    """
    works, reasons, is_other = [], [], False
    names = [name for name, data in files.items() if _may_be_notebook(name, data)]
    names.sort(key=lambda name: assignment.notebook not in name and len(names) > _MOST_NOTEBOOKS)
    for name in names[:_MOST_NOTEBOOKS]:
        try:
            cells = read_cells(files[name])
            _recognise(assignment, cells)
            remarks = Remarks()
            works.append(Work(name, rebuild(assignment, cells, remarks), remarks))
        except UnusableSubmissionError as reason:
            reasons.append(f"{name} {reason}.")
            is_other |= isinstance(reason, OtherNotebookError)
    if not works:
        listed = f" There is only {', '.join(list(files)[:3])}." if files else ""
        error = OtherNotebookError if is_other else UnusableSubmissionError
        raise error(" ".join(reasons[:3]) or f"No notebook was handed in.{listed}")
    work = max(works, key=lambda work: bool(work.answers) if in_order else len(work.answers))
    remarks = work.remarks
    if rivals := [w.filename for w in works if w.answers and w.answers != work.answers]:
        remarks.concerns.append(
            f"Several versions were handed in: {work.filename} counts, not {', '.join(rivals[:3])}."
        )
    elif PurePosixPath(work.filename).name != assignment.filename:
        remarks.notes.append(f"Handed in as {work.filename}.")
    remarks.doubts += [f"Also handed in: {reason}" for reason in reasons[:3]]
    theirs = "\n".join(p.source for p in work.parts if p.is_code and p.role in ("answer", "own"))
    given = "\n".join(slot.blank for slot in assignment.slots)
    if prying := sorted(set(_PRYING.findall(theirs)) - set(_PRYING.findall(given))):
        remarks.concerns.append(f"The code may reach into the grader: it has {', '.join(prying)}.")
    return work


def choose_each(
    assignment: Assignment, files: Files, *, in_order: bool = False
) -> dict[Assignment, Work | str]:
    """For each of an assignment's notebooks, the work or why there is none. One must have work."""
    if not assignment.notebooks[1:]:
        return {assignment: choose(assignment, files, in_order=in_order)}
    homes = {name: _home(assignment, name, data) for name, data in files.items()}
    found: dict[Assignment, Work | str] = {}
    reasons = []
    for notebook in assignment.notebooks:
        own = {name: data for name, data in files.items() if homes[name] in (None, notebook)}
        try:
            found[notebook] = choose(notebook, own, in_order=in_order)
        except UnusableSubmissionError as reason:
            found[notebook] = str(reason)
            reasons.append(reason)
    if len(reasons) == len(found):
        raise next((r for r in reasons if isinstance(r, OtherNotebookError)), reasons[0])
    return found


def _home(assignment: Assignment, name: str, data: bytes) -> Assignment | None:
    """The notebook that a file is most like, since the notebooks may have much in common."""
    named = next((n for n in assignment.notebooks if n.filename == PurePosixPath(name).name), None)
    try:
        cells = read_cells(data) if _may_be_notebook(name, data) else []
    except UnusableSubmissionError:
        return named
    theirs = {code.squeezed(line) for cell in cells for line in cell.source.split("\n")}
    theirs |= {cell.grade_id for cell in cells}

    def likeness(notebook: Assignment) -> tuple[float, bool]:
        ours = _lines(notebook) | notebook.by_grade_id.keys()
        return len(ours & theirs) / len(ours | theirs), notebook is named

    return max(assignment.notebooks, key=likeness) if cells else None


def _lines(assignment: Assignment) -> set[str]:
    return {code.squeezed(line) for slot in assignment.slots for line in slot.blank.split("\n")}


def _may_be_notebook(name: str, data: bytes) -> bool:
    return name.lower().endswith((".ipynb", ".ipynb.txt", ".ipynb.json")) or (
        data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"{") and b'"cell_type"' in data
    )


def _recognise(assignment: Assignment, cells: list[Cell]) -> None:
    """Ids alone prove little: two assignments may well both have a cell called "setup"."""
    if (quiz := quiz_named(cell.source for cell in cells)) and quiz != assignment.quiz:
        raise OtherNotebookError(f"is not the notebook of {assignment.name}: it is {quiz}")
    text = code.squeezed("".join(cell.source for cell in cells))
    lines = _lines(assignment)
    telling = [line for line in lines if len(line) >= 25] or list(lines)
    if sum(line in text for line in telling) >= 0.5 * len(telling):
        return
    defined = frozenset[str]().union(*(code.defined(cell.source) for cell in cells))
    asked = assignment.answer_names
    ids = {cell.grade_id for cell in cells} - {""}
    foreign = len(ids - assignment.by_grade_id.keys()) > len(ids) / 2
    if defined & asked and (not foreign or len(defined & asked) > len(asked) / 2):
        return
    if ids and not asked and not foreign:
        return
    titles = (re.match(r"#+ (.+)", cell.source) for cell in cells if cell.kind != "code")
    title = next((f": its title is “{found[1][:80]}”" for found in titles if found), "")
    raise OtherNotebookError(f"is not the notebook of {assignment.name}{title}")


def working_files(assignment: Assignment, files: Files, work: Work) -> Files:
    """What the notebook finds beside it: the student's data and helpers, under the source's."""
    home = work.filename.rpartition("/")[0]
    beside = {name.removeprefix(f"{home}/"): data for name, data in files.items()}
    kept = {}
    for name, data in beside.items():
        module = name.split("/")[0].removesuffix(".py")
        if name.endswith(".py") and module.isidentifier() and _is_installed(module):
            note = f"The submitted {name.split('/')[0]} was ignored, as it would replace a library."
            work.remarks.notes += [] if note in work.remarks.notes else [note]
        elif not name.endswith(".ipynb") and name != SECRET:
            kept[name] = data
    supplied = {name.split("/")[0] for name in assignment.files}
    kept = {name: data for name, data in kept.items() if name.split("/")[0] not in supplied}
    return kept | assignment.files


def _is_installed(module: str) -> bool:
    try:
        found = importlib.util.find_spec(module)
    except ValueError:
        return True
    return found is not None and found.origin is not None
