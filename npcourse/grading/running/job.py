"""What is sent to be run, and what comes back. Both travel whole, so no disk is shared."""

import functools
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import npcourse
from npcourse.grading.storage import Files, digest_files

PACKAGE = Path(npcourse.__file__).parent
IMAGES = ("image/png", "image/jpeg")

Role = Literal["given", "test", "answer", "own"]
"""Given and test cells are the instructor's. Own cells are those that a student added."""


@dataclass(frozen=True)
class Limits:
    """What one submission may use."""

    seconds: float = 60
    """For each cell. Time spent waiting for a busy processor is not counted."""
    memory_mb: int = 2048
    processes: int = 32
    disk_mb: int = 256
    text_characters: int = 50_000
    """Kept of each cell's printed output."""
    image_characters: int = 2_000_000
    """Kept of each cell's figures."""

    @property
    def own_seconds(self) -> float:
        """For all the cells that a student added, which could be any number."""
        return 3 * self.seconds


@dataclass(frozen=True)
class Step:
    """A code cell to run."""

    source: str
    role: Role
    uses: tuple[str, ...] = ()
    """The names that a test takes from earlier cells."""
    time_share: float = 1
    """The part of the time limit that it gets."""
    counts: bool = True
    """False for a test that gives no marks and defines nothing, which patching cannot exploit."""


@dataclass(frozen=True)
class Job:
    steps: list[Step]
    files: Files = field(default_factory=dict)
    limits: Limits = Limits()
    seed: str = ""
    answer_names: tuple[str, ...] = ()
    """Names that the student is meant to define, even if a given cell defined them first."""
    private: tuple[str, ...] = ()
    """Paths that must stay out of sight even if they lie inside Python's own folders."""
    must_isolate: bool = False

    @property
    def assignments(self) -> list[str]:
        """Those whose questions the instructor's cells name, whatever their folder is called."""
        from npcourse.exercises import questions  # It loads NumPy, which would delay the warm-up.

        text = "\n".join(step.source for step in self.steps if step.role in ("given", "test"))
        words = text.replace("_", "-")
        return [name for name in questions.assignments() if name in words]


@dataclass
class Failure:
    """The exception that ended a cell."""

    name: str
    message: str
    frames: list[tuple[int, int]] = field(default_factory=list)
    """The step and line of each call in the notebook that led to it, outermost first."""


@dataclass
class StepResult:
    outputs: list[dict[str, Any]] = field(default_factory=list)
    value: float | bool | None = None
    """The number or truth value in which the cell ended, if any."""
    failure: Failure | None = None
    stopped: str = ""
    """Why the grader had to stop the cell, as words that follow "The cell"."""
    tampered: list[str] = field(default_factory=list)
    """Names that tests rely on, which were found replaced."""
    cut: bool = False
    reached: list[str] = field(default_factory=list)
    """The checker's insides that a student's cell names."""


@dataclass
class JobResult:
    steps: list[StepResult]
    isolated: bool


@functools.cache
def library_version() -> str:
    """A fingerprint of the code and data that decide marks, which a version number can miss."""
    paths = [*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.csv"), *PACKAGE.rglob("*.toml")]
    names = {path.relative_to(PACKAGE).as_posix(): path for path in paths}
    return digest_files(
        {
            name: path.read_bytes().replace(b"\r\n", b"\n")
            for name, path in names.items()
            if not name.startswith(("cli/", "explorers/"))
        }
    )
