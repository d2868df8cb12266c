"""nbgrader's settings for this course, shared by the checkout and every class folder."""

import glob
import os
import secrets
from types import SimpleNamespace
from typing import Any

CLASS_CONFIG = '''\
"""nbgrader's settings for this class. npcourse and nbgrader both read them."""

from npcourse.grading.course.config import configure

c = get_config()  # noqa: F821
configure(c)

# Your own settings go below. For instance, to give nothing for late work:
# c.LateSubmissionPlugin.penalty_method = "zero"
'''


def _let_formgrader_search(root: str) -> None:
    """It takes the class's whole path for a pattern, so under Stats [2027] it lists nothing."""
    from nbgrader.apps import api

    def search(pattern: str) -> list[str]:
        return glob.glob(pattern.replace(root, glob.escape(root), 1))

    api.glob = SimpleNamespace(glob=search)


def configure(c: Any) -> None:
    if "[" in os.getcwd():
        _let_formgrader_search(os.getcwd())

    c.CourseDirectory.course_id = "npcourse"
    c.CourseDirectory.source_directory = "source_notebooks"

    # A submitted file with a package's name would be imported in place of the package.
    c.CourseDirectory.ignore = [
        *(".ipynb_checkpoints", "*.pyc", "__pycache__", "feedback"),
        *("npcourse", "npcourse.py", "numpy", "numpy.py", "scipy", "scipy.py"),
    ]

    # Put back any test cell that was deleted.
    c.OverwriteCells.add_missing_cells = True

    # A skipped test gets full marks, so cells are skipped only for a tag that nobody can know.
    c.Execute.skip_cells_with_tag = secrets.token_hex()

    # The checker has its own limits on processor time. This leaves room for them on a busy machine.
    c.Execute.timeout = 120

    # A quiz's answer cells are left with no Python in them, and a doubtful id is flagged.
    c.GenerateAssignment.preprocessors.append("npcourse.grading.tailoring.edition.ClearLeftovers")
    c.Autograde.sanitize_preprocessors.prepend(
        ["npcourse.grading.quizzes.preprocessor.CheckQuizId"]
    )

    c.GenerateFeedback.preprocessors = [
        "nbgrader.preprocessors.GetGrades",
        "npcourse.grading.reports.preprocessor.HideTests",
        "nbconvert.preprocessors.CSSHTMLHeaderPreprocessor",
    ]
