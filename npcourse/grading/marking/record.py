"""What the gradebook has no place for: why a submission got its marks."""

from dataclasses import dataclass, field
from typing import Any

from npcourse.exercises.report import MEDIA_TYPE, Report, reports_in
from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.storage import read_json, write_json


@dataclass
class Record:
    fingerprint: str = ""
    """Of all that the marks depend on. Empty if the submission should be tried again."""
    attempt: str = ""
    refusal: str = ""
    """Why there are no marks, if there are none."""
    notes: list[str] = field(default_factory=list)
    concerns: list[str] = field(default_factory=list)
    scores: dict[str, float | None] = field(default_factory=dict)
    """By grade id, as are the rest. None is for a person to mark."""
    checks: dict[str, dict[str, Any]] = field(default_factory=dict)
    """The checker's records."""
    reasons: dict[str, list[str]] = field(default_factory=dict)
    """What else a student should be told."""
    isolated: bool | None = None
    """Whether it ran in a sandbox. None if it did not run, or ran under npcourse 0.2.0."""
    version: str = ""
    """The fingerprint of the npcourse that gave the marks."""
    was: dict[str, float | None] = field(default_factory=dict)
    """The earlier marks of this same attempt, where a regrade last changed them."""
    fell: dict[str, float | None] = field(default_factory=dict)
    """Those of them that an upgrade of npcourse lowered."""

    def report(self, grade_id: str) -> Report | None:
        outputs = [{"data": {MEDIA_TYPE: self.checks.get(grade_id)}}]
        return next(iter(reports_in({"outputs": outputs})), None)

    def save(self, folder: ClassFolder, student: str) -> None:
        write_json(folder.state / "students" / f"{student}.json", vars(self))

    @classmethod
    def load(cls, folder: ClassFolder, student: str) -> "Record":
        return cls(**read_json(folder.state / "students" / f"{student}.json"))
