"""Copying a pile of submissions into the class folder, unless it is the wrong pile."""

from collections.abc import Callable
from pathlib import Path

from npcourse.grading.course.folder import ClassFolder
from npcourse.grading.errors import GradingError, OtherNotebookError
from npcourse.grading.intake.attempts import History
from npcourse.grading.intake.files import list_folder, open_pile, read_files
from npcourse.grading.intake.layouts import Parcel, Sorter
from npcourse.grading.storage import Files

Recogniser = Callable[[Files], object]
"""Raises `OtherNotebookError` if a student's files hold another notebook instead."""

_LEAST_SHARE = 0.25
"""Of a pile that must be the assignment. Even the wrong download may have one, sent in error."""
_FEWEST_JUDGED = 4
"""In a smaller pile, such as a few late notebooks, all may be the students' own mistakes."""


def take_in_collected(folder: ClassFolder, last_graded: Callable[[str], str]) -> None:
    """Take in what is new under submitted/. ``last_graded`` gives a student's attempt's key."""
    for student, path in folder.collected():
        if entries := list_folder(path):
            History(folder, student).notice(Parcel(student, entries=entries), last_graded(student))


def take_in(
    folder: ClassFolder, pile: Path | None, recognise: Recogniser | None = None
) -> tuple[int, list[str]]:
    """Return how many students the pile held, and the files in it that belong to nobody."""
    if pile is None or folder.holds_collected(pile):
        return len(folder.collected()), []
    with open_pile(pile, skip=[folder.root]) as entries:
        sorter = Sorter(entries, folder.assignment, pile.stem if pile.is_file() else "")
        by_student: dict[str, list[Parcel]] = {}
        for parcel in sorter.parcels:
            by_student.setdefault(parcel.student, []).append(parcel)
        if recognise and len(by_student) >= _FEWEST_JUDGED:
            _refuse_if_wrong(pile, sorter.parcels, recognise)
        for student, parcels in by_student.items():
            History(folder, student).deliver(parcels)
    return len(by_student), sorter.ignored


def _refuse_if_wrong(pile: Path, parcels: list[Parcel], recognise: Recogniser) -> None:
    """Another assignment's download would otherwise become everybody's latest attempt."""
    reasons: list[str] = []
    for seen, parcel in enumerate(parcels, 1):
        try:
            recognise(read_files(parcel.entries)[0])
        except OtherNotebookError as reason:
            reasons.append(str(reason))
        except Exception:  # Whatever one submission does, its own row will say so.
            pass
        if seen - len(reasons) >= _LEAST_SHARE * len(parcels):
            return
    raise GradingError(
        f"{pile} looks like the wrong download: {len(reasons)} of its {len(parcels)} submissions "
        f"are other notebooks. The first: {reasons[0][:300]} Nothing was taken from it. "
        "If it is the right one, add --force."
    )
