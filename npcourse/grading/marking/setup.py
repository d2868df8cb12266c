"""From a rebuilt notebook to the job that runs it."""

from dataclasses import dataclass
from functools import cached_property

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.quizzes.ids import Ids
from npcourse.grading.repair import code
from npcourse.grading.repair.rebuild import Part
from npcourse.grading.running.job import Job, Limits, Step, library_version
from npcourse.grading.storage import Files, digest

_NO_POINTS_SHARE = 0.25
"""An endless loop is met by every test that calls it. Those with no marks at stake wait less."""


@dataclass
class Setup:
    """What is the same for every student in a run."""

    folder: ClassFolder
    assignment: Assignment
    limits: Limits
    seed: str
    private: tuple[str, ...]
    must_isolate: bool = False
    ids: Ids | None = None
    """Only a quiz has them."""

    @cached_property
    def fingerprint(self) -> str:
        return digest(self.assignment.fingerprint, self.limits, self.seed, library_version())

    def job(self, notebook: Assignment, parts: list[Part], files: Files) -> Job:
        names = tuple(sorted(notebook.answer_names))
        return Job(
            _steps(parts), files, self.limits, self.seed, names, self.private, self.must_isolate
        )


def _steps(parts: list[Part]) -> list[Step]:
    return [
        Step(
            part.source,
            part.role,
            uses=tuple(sorted(code.needed(part.source))) if part.role == "test" else (),
            time_share=_NO_POINTS_SHARE if _is_unscored_test(part) else 1,
            counts=not _is_unscored_test(part) or bool(code.defined(part.source)),
        )
        for part in parts
        if part.is_code
    ]


def _is_unscored_test(part: Part) -> bool:
    return part.role == "test" and part.slot is not None and not part.slot.points
