"""For nbgrader's own ``generate_feedback``, whose pages would otherwise show hidden tests."""

from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader import utils
from nbgrader.preprocessors import ClearHiddenTests, ClearMarkScheme, NbGraderPreprocessor

from npcourse.exercises.report import reports_in
from npcourse.grading.marking.hidden import HiddenLines


class HideTests(NbGraderPreprocessor):  # type: ignore[misc]
    """Removes hidden tests from cells, tracebacks and outputs, and keeps the checker's reports."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        # The grader's note to whoever marks the notebook.
        nb.cells = [cell for cell in nb.cells if "npcourse" not in cell.metadata.get("tags", [])]
        before = [cell.source for cell in nb.cells]
        for clear in (ClearHiddenTests, ClearMarkScheme):
            for index, cell in enumerate(nb.cells):
                if (utils.is_grade(cell) or utils.is_task(cell)) and not utils.is_solution(cell):
                    clear(parent=self).preprocess_cell(cell, resources, index)
        shown = "\n".join(cell.source for cell in nb.cells)
        lines = {line.strip() for source in before for line in source.split("\n")}
        hidden = HiddenLines(lines, shown)
        for cell, source in zip(nb.cells, before, strict=True):
            if cell.cell_type == "code":
                outputs = _verdict(cell) if cell.source != source else cell.outputs
                cell.outputs = hidden.removed(outputs)
        return nb, resources


def _verdict(cell: NotebookNode) -> list[NotebookNode]:
    """A traceback quotes the test, and an assertion's message gives the expected value."""
    outputs = [
        new_output("display_data", {"text/plain": report.text()})
        for report in reports_in(cell)[-1:]
    ]
    for error in (output for output in cell.outputs if output.output_type == "error"):
        text = f"A test in this cell failed with {error.ename}."
        outputs.append(new_output("error", ename=error.ename, evalue="", traceback=[text]))
    return outputs
