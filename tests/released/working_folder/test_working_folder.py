"""A working folder as version 0.1.0 wrote it opens whole. Never regenerate `stored/`.

Its notebooks are cut down to one cell. Two were edited, two only opened and saved by JupyterLab,
and one was never opened.
"""

import shutil
from pathlib import Path

from npcourse.cli.working_folder import exists, shipped_folder, update

STORED = Path(__file__).with_name("stored")
EDITED = ["course/00-start-here.ipynb", "release/a01-ranks/a01-ranks.ipynb"]
UNEDITED = [
    "course/03-contingency-tables.ipynb",
    "course/09-runs.ipynb",
    "release/a03-tables/a03-tables.ipynb",
]


def test_todays_course_refreshes_the_unedited_files_and_keeps_the_rest(tmp_path):
    folder, course = shutil.copytree(STORED, tmp_path / "my-course"), shipped_folder()
    assert exists(folder)
    changes = update(folder, course)
    assert (changes.refreshed, changes.kept) == (UNEDITED, EDITED)
    for names, origin in [(EDITED, STORED), (UNEDITED, course)]:
        assert all((folder / name).read_bytes() == (origin / name).read_bytes() for name in names)
