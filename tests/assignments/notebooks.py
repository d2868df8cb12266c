"""Finding the assignments, and running their cells without the cost of a kernel."""

import os
import warnings
from pathlib import Path
from unittest import mock

import nbformat

from npcourse.exercises import cells

ROOT = Path(__file__).parents[2]
ASSIGNMENTS = sorted(path.stem for path in ROOT.glob("source_notebooks/a*/*.ipynb"))


def read(folder, assignment):
    return nbformat.read(ROOT / folder / assignment / f"{assignment}.ipynb", as_version=4)


def by_id(notebook):
    return {cell.id: cell for cell in notebook.cells}


def is_answer(cell):
    return cell.metadata.nbgrader.solution


def is_test(cell):
    return cell.metadata.nbgrader.grade and not is_answer(cell)


def points(cell):
    return cell.metadata.nbgrader.get("points", 0)


def solved(assignment):
    """The released notebook with the model answers filled in."""
    notebook, source = read("release", assignment), by_id(read("source_notebooks", assignment))
    for cell in filter(is_answer, notebook.cells):
        cell.source = source[cell.id].source
    return notebook


def untouched(assignment):
    """The released notebook with the hidden tests put back, as nbgrader runs it."""
    notebook, source = read("release", assignment), by_id(read("source_notebooks", assignment))
    for cell in filter(is_test, notebook.cells):
        cell.source = source[cell.id].source
    return notebook


def run(notebook):
    """Run the code cells. Returns the variables, and each cell's report and error by its id."""
    variables, reports, errors = {"__name__": "__main__", "_ih": []}, {}, {}
    with (
        mock.patch.dict(os.environ, NBGRADER_EXECUTION="autograde"),
        mock.patch.object(cells, "publish") as publish,
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", ".*non-interactive")
        for cell in notebook.cells:
            if cell.cell_type == "code":
                publish.reset_mock()
                variables["_ih"].append(cell.source)  # as IPython keeps them
                try:
                    exec(cell.source, variables)
                except Exception as error:
                    errors[cell.id] = error
                if publish.called:
                    reports[cell.id] = publish.call_args.args[0]
    return variables, reports, errors
