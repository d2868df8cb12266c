"""``npcourse mark``: Formgrader on a class folder, with the reports following each mark."""

import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from urllib.parse import quote

from npcourse.grading.course.folder import ClassFolder, put_scripts_on_path
from npcourse.grading.errors import GradingError
from npcourse.grading.reports.write import write_reports

_REFRESH_SECONDS = 5


def start_page(folders: Sequence[ClassFolder]) -> str:
    """The list of submissions if there is one assignment, or else the list of assignments."""
    if len(folders) > 1:
        return "/formgrader/gradebook"
    notebook = next(folders[0].source.glob("*.ipynb"), folders[0].source).stem
    return f"/formgrader/gradebook/{quote(folders[0].assignment)}/{quote(notebook)}"


def serve(
    folders: Sequence[ClassFolder], options: Sequence[str], warn: Callable[[str], None]
) -> int:
    """Run Jupyter until it is stopped, and return its exit status."""
    root = folders[0].root
    put_scripts_on_path()
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    command = [
        *(sys.executable, "-P", "-m", "jupyterlab", "-y"),
        f"--LabApp.default_url={start_page(folders)}",
        f"--ServerApp.root_dir={root}",
        f"--ServerApp.jpserver_extensions={__package__}.extension=True",
        *["--allow-root"] * (is_root and "--allow-root" not in options),
        *options,
    ]

    def changed() -> list[int]:
        return [path.stat().st_mtime_ns for path in root.glob("*.db")]

    def refresh() -> None:
        for folder in folders:
            try:
                write_reports(folder)
            except GradingError as error:
                warn(str(error))

    seen = changed()
    server = subprocess.Popen(command, cwd=root)
    try:
        with suppress(KeyboardInterrupt):
            while server.poll() is None:
                with suppress(subprocess.TimeoutExpired):
                    server.wait(_REFRESH_SECONDS)
                if seen != (seen := changed()):
                    refresh()
    finally:
        server.terminate()
        server.wait()
    refresh()
    return max(server.returncode, 0)
