"""Telling from the names of files whose they are.

The patterns of the learning management systems follow their public descriptions.
"""

import os
import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import PurePosixPath

from npcourse.grading.intake.files import Entry, safe_name
from npcourse.grading.intake.times import read_time
from npcourse.grading.storage import digest

_CANVAS = re.compile(
    r"(?P<name>.*?)_?(?P<late>(?i:LATE)_)?(?<=_)(?P<id>\d+)_(?P<file>\d+)_(?P<rest>.+)"
)
_CANVAS_ANONYMOUS = re.compile(
    r"(?P<name>)(?:LATE_)?anon_(?P<late>LATE_)?(?P<id>[^\W_]+)_(?P<file>\d+)_(?P<rest>.+)"
)
_MOODLE = re.compile(r"(?P<name>.*)_(?P<id>\d+)_assignsubmission_[a-z]+(?:_(?P<rest>.*))?")
_BLACKBOARD = re.compile(
    r"(?P<stem>.+_.+)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<rest>.+))"
)
_EXCHANGE = re.compile(r"(?P<id>.+)\+(?P<assignment>[^+]+)\+(?P<time>\d{4}-\d\d-\d\d[^+]*).*")
_WORK = (".ipynb", ".zip", ".py", ".pdf", ".html", ".docx", ".json", ".rar", ".7z", ".gz")


@dataclass
class Parcel:
    """What one student handed in at one time."""

    student: str
    name: str = ""
    timestamp: datetime | None = None
    sequence: int | None = None
    """Canvas gives no time, but numbers its files in the order in which they came."""
    late: bool = False
    reply: str = ""
    """The path in a zip of feedback by which the LMS will know whose page it is."""
    entries: list[Entry] = field(default_factory=list)


class Sorter:
    """Sorts the entries of a pile into parcels. What belongs to nobody is in ``ignored``."""

    def __init__(self, entries: list[Entry], assignment: str, pile_name: str = "") -> None:
        self.assignment = assignment
        self.ignored: list[str] = []
        self._parcels: dict[tuple[str, object], Parcel] = {}
        if not self._exchange(entries):
            entries = self._unwrap(entries, pile_name)
            self._canvas_ids = _canvas_names(entries)
            self._users = _blackboard_users(entries, assignment)
            self._subfolders = {e.parts[0] for e in entries if e.parts[1:2] == (assignment,)}
            for entry in entries:
                self._sort(entry)
        self.parcels = list(self._parcels.values())

    def _add(self, student: str, entry: Entry, attempt: object = None, name: str = "") -> Parcel:
        if safe_name(student) != student:
            name, student = name or student, f"{safe_name(student)}-{digest(student)[:4]}"
        parcel = self._parcels.setdefault((student, attempt), Parcel(student, name))
        if entry.parts:
            parcel.entries.append(entry)
        return parcel

    def _exchange(self, entries: list[Entry]) -> bool:
        """Take the submissions from an nbgrader exchange, a course in one, or its inbound."""
        found = False
        for entry in entries:
            at = entry.parts.index("inbound") + 1 if "inbound" in entry.parts[:3] else 0
            if at < len(entry.parts) and (match := _EXCHANGE.fullmatch(entry.parts[at])):
                found = True
                if match["assignment"] == self.assignment:
                    parcel = self._add(match["id"], entry.moved(*entry.parts[at + 1 :]), match[0])
                    parcel.timestamp = read_time(match["time"])
        return found or any("outbound" in entry.parts[:2] for entry in entries)

    def _unwrap(self, entries: list[Entry], pile_name: str) -> list[Entry]:
        """Step into a lone folder that holds the class, as opposed to one student."""
        tops = {entry.parts[0] for entry in entries}
        inner = [entry.moved(*entry.parts[1:]) for entry in entries if entry.parts[1:]]
        if len(tops) != 1 or not inner or _MOODLE.fullmatch(top := min(tops)):
            return entries
        notebooks = [entry for entry in inner if entry.name.endswith(".ipynb")]
        owners = {entry.parts[0] for entry in notebooks}
        # A student's own folder has notebooks named after the assignment, or drafts of one.
        if any(o.startswith(self.assignment) and "_attempt_" not in o for o in owners):
            return entries
        patterns = (_CANVAS, _CANVAS_ANONYMOUS, _MOODLE, _BLACKBOARD)
        if (
            top in (pile_name, self.assignment, "submissions", "submitted")
            or any(pattern.fullmatch(entry.parts[0]) for pattern in patterns for entry in inner)
            or (len(owners) > 1 and (pile_name or all(entry.parts[1:] for entry in notebooks)))
        ):
            return self._unwrap(inner, pile_name)
        return entries

    def _sort(self, entry: Entry) -> None:
        top, *below = entry.parts
        is_file = not below and not entry.is_folder
        if match := _MOODLE.fullmatch(top):
            parts = [match["rest"] or "file"] if is_file else below
            parcel = self._add(match["id"], entry.moved(*parts), name=match["name"])
            folder = safe_name(match["name"]) + f"_{match['id']}_assignsubmission_file_"
            parcel.reply = f"{folder}/feedback.html"
        elif is_file and (match := _BLACKBOARD.fullmatch(top)):
            user, name = self._users[match["stem"]]
            moved = entry.moved(match["rest"] or "blackboard-receipt.txt")
            parcel = self._add(user, moved, match["time"], name)
            day, clock = match["time"][:10], match["time"][11:].replace("-", ":")
            parcel.timestamp = read_time(f"{day} {clock}")
        elif is_file and (match := _canvas(top)) and match["id"] in self._canvas_ids:
            number = int(match["file"])
            numbered = Entry((match["rest"],), entry.size, number, entry.read)
            parcel = self._add(match["id"], numbered, name=match["name"])
            if number >= (parcel.sequence or 0):
                parcel.sequence = number
                parcel.reply = safe_name(top.removesuffix(match["rest"]) + "feedback.html")
                parcel.late = bool(match["late"]) or top.startswith("LATE_")
        elif is_file:
            self._loose_file(entry)
        elif top not in self._subfolders:
            self._add(top, entry.moved(*below))
        elif below[:1] == [self.assignment]:
            self._add(top, entry.moved(*below[1:]))
        elif len(below) == 1 and not entry.is_folder:
            self._add(top, entry.moved(*below))

    def _loose_file(self, entry: Entry) -> None:
        name = entry.name
        if entry.read is None or (
            name.lower() != "index.html" and (name.lower().endswith(_WORK) or ".ipynb" in name)
        ):
            student = re.split(r"(?i)\.ipynb", name)[0] if ".ipynb" in name.lower() else None
            self._add(student or PurePosixPath(name).stem, entry)
        else:
            self.ignored.append(name)


def _canvas(name: str) -> re.Match[str] | None:
    return _CANVAS_ANONYMOUS.fullmatch(name) or _CANVAS.fullmatch(name)


def _canvas_names(entries: list[Entry]) -> set[str]:
    """The Canvas ids, unless two people share one: ann_2026_03_a.ipynb is not from Canvas."""
    names = defaultdict(set)
    for entry in entries:
        if len(entry.parts) == 1 and (match := _canvas(entry.name)):
            names[match["id"]].add(match["name"])
    return {number for number, people in names.items() if len(people) == 1}


def _blackboard_users(entries: list[Entry], assignment: str) -> dict[str, tuple[str, str]]:
    """Split each ``<title>_<user>``, of which both halves may hold underscores."""
    found = [(match, e) for e in entries if (match := _BLACKBOARD.fullmatch(e.name))]
    stems = {match["stem"] for match, _ in found}
    title = os.path.commonprefix(list(stems)).rpartition("_")[0]  # noqa: RUF071 - not paths.
    if title.startswith(f"{assignment}_"):
        title = assignment
    users = {
        stem: (stem[len(title) + 1 :] if title else stem.rpartition("_")[2], "") for stem in stems
    }
    for match, entry in found:
        if not match["rest"] and entry.read and entry.size < 10**6:
            receipt = entry.read().decode("utf-8-sig", errors="replace")
            person = re.match(r"Name: (.*) \((.+)\)", receipt)
            if person and match["stem"].endswith(f"_{person[2]}"):
                users[match["stem"]] = person[2], person[1]
    return users
