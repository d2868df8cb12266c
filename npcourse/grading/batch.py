"""``npcourse grade``: from a pile of submissions to the gradebook and the reports.

Notebooks are rebuilt and recorded here, one at a time, since processes that share a gradebook
collide. Only running them is spread out. Each student is finished before the record that says so
is written, so a killed run resumes where it stopped.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from tqdm import tqdm

from npcourse.exercises.guard import SEED_VARIABLE
from npcourse.grading.course.assignment import Assignment, load_assignment
from npcourse.grading.course.folder import CONFIG, STATE, ClassFolder
from npcourse.grading.course.register import register
from npcourse.grading.course.renaming import finish_renaming
from npcourse.grading.course.sources import find_source, update_source
from npcourse.grading.errors import DiskFullError, GradingError, NotIsolatedError
from npcourse.grading.intake.attempts import History, students_with_attempts
from npcourse.grading.intake.piles import take_in, take_in_collected
from npcourse.grading.intake.times import read_due
from npcourse.grading.lms.identity import unify
from npcourse.grading.lms.people import Person
from npcourse.grading.lms.roster import read_roster
from npcourse.grading.lms.timing import take_times
from npcourse.grading.marking.gradebook import Ledger
from npcourse.grading.marking.model import ModelAnswer
from npcourse.grading.marking.record import Record
from npcourse.grading.marking.setup import Setup
from npcourse.grading.marking.submission import Submission
from npcourse.grading.quizzes.submissions import survey
from npcourse.grading.repair.choosing import choose_each
from npcourse.grading.reports.rows import Row, late_notices
from npcourse.grading.reports.write import write_reports
from npcourse.grading.running import sandbox
from npcourse.grading.running.job import Job, JobResult, Limits
from npcourse.grading.running.pools import Pool, cluster_pool, local_pool
from npcourse.grading.storage import check_room, is_disk_full, read_json, write_json
from npcourse.grading.term.deadline import follow_due, refuse_second_due

_CLASS_SETTINGS = Path(STATE, "class.json")


@dataclass
class Options:
    """None means as in the last run of this assignment, or else the default."""

    source: Path | None = None
    roster: Path | None = None
    encoding: str | None = None
    due: str | None = None
    seed: str | None = None
    seconds: float | None = None
    memory_mb: int | None = None
    jobs: int | None = None
    scheduler: str | None = None
    force: bool = False
    require_isolation: bool | None = None
    """Remembered for the whole class."""
    warn: Callable[[str], None] = print
    """For what must be said before any code is run."""


@dataclass
class Summary:
    folder: ClassFolder
    source: Path
    limits: Limits
    due: datetime | None = None
    rows: list[Row] = field(default_factory=list)
    done: int = 0
    skipped: int = 0
    unisolated: int = 0
    notices: list[str] = field(default_factory=list)
    changed: set[str] = field(default_factory=set)
    """The students whose marks this run changed, though their work had not."""


def grade(name: str, pile: Path | None, root: Path, options: Options) -> Summary:
    notices = _before_creating(name, pile, root, options.source)
    roster = read_roster(options.roster, options.encoding, notices) if options.roster else None
    due = read_due(options.due, notices) if options.due else None
    check_room(root, Path(tempfile.gettempdir()))
    folder = ClassFolder.create(root, name)
    must_isolate = _must_isolate(root, options)
    with folder.grading(), folder.gradebook() as gradebook:
        finish_renaming(root)
        source = update_source(folder, options.source)
        refuse_second_due(folder, due)
        register(folder, gradebook)
        assignment = load_assignment(folder, gradebook)
        notices += _take_in(folder, assignment, pile, roster or folder.roster(), options.force)
        if due:
            gradebook.update_or_create_assignment(name, duedate=due)
        if roster is not None:
            folder.remember(roster=[asdict(person) for person in roster])
            take_times(folder, roster)
        gradebook.db.commit()
        notices += unify(root, name)
        setup = _setup(folder, assignment, pile, options)
        setup.must_isolate, setup.ids = must_isolate, survey(folder, assignment)
        if setup.ids and not setup.ids.are_known:
            notices.append(
                "The ids typed into the quiz are not those of the download, so only repeated ones "
                "are flagged. To check them all, give a --roster that has them."
            )
        summary = Summary(folder, source, setup.limits, notices=notices)
        deadline = follow_due(folder, gradebook)
        summary.due = deadline.due
        pool = cluster_pool(options.scheduler) if options.scheduler else local_pool(options.jobs)
        with pool as workers:
            _grade_all(setup, Ledger(gradebook, assignment), workers, summary, options.force)
    if due and (untimed := _untimed(folder)):
        notices.append(
            f"--due cannot apply to {untimed} of the submissions, as nothing says when they were "
            "handed in. For Canvas and Moodle, give the due date in npcourse.toml."
        )
    summary.rows = write_reports(folder)
    notices += late_notices(name, deadline, summary.rows)
    return summary


def _must_isolate(root: Path, options: Options) -> bool:
    """Refuse at once if this machine is to run the work and cannot. A worker answers for itself."""
    if options.require_isolation is not None:
        write_json(root / _CLASS_SETTINGS, {"require_isolation": options.require_isolation})
    required = bool(read_json(root / _CLASS_SETTINGS).get("require_isolation"))
    if not options.scheduler and (obstacle := sandbox.obstacle()):
        if required:
            raise NotIsolatedError(obstacle)
        options.warn(
            f"Submissions are NOT ISOLATED, as {obstacle}. Their code runs with your rights: it "
            "can read and change your files, and use the network."
        )
    return required


def _before_creating(name: str, pile: Path | None, root: Path, source: Path | None) -> list[str]:
    """A mistyped name should leave no folder behind, nor start a second class unnoticed."""
    if (root / CONFIG).exists() or (root / "source" / name).exists():
        return []
    find_source(name, source)
    if pile is None and not root.exists():
        raise GradingError(f"There is no class in {root}. Check --class-dir, or give SUBMISSIONS.")
    return [f"Started a new class in {root}."]


def _take_in(
    folder: ClassFolder,
    assignment: Assignment,
    pile: Path | None,
    roster: list[Person],
    force: bool,
) -> list[str]:
    take_in_collected(folder, lambda student: Record.load(folder, student).attempt)
    recognise = None if force else partial(choose_each, assignment)
    notebooks = [one.notebook for one in assignment.notebooks]
    found, ignored = take_in(folder, pile, recognise, notebooks, roster)
    if not found and (pile or not students_with_attempts(folder)):
        raise GradingError(
            f"No submissions of {assignment.name} were found in {pile or folder.root}. Give a "
            "folder with a notebook or a folder for each student, an LMS zip or an nbgrader "
            "exchange."
        )
    return [f"Ignored, as nobody's submission: {', '.join(ignored[:10])}"] if ignored else []


def _untimed(folder: ClassFolder) -> int:
    histories = (History(folder, student) for student in students_with_attempts(folder))
    return sum(not history.attempts[-1].timestamp for history in histories)


def _setup(
    folder: ClassFolder, assignment: Assignment, pile: Path | None, options: Options
) -> Setup:
    seed = os.environ.get(SEED_VARIABLE) if options.seed is None else options.seed
    given: dict[str, Any] = {
        "seed": seed,
        "seconds": options.seconds,
        "memory_mb": options.memory_mb,
    }
    folder.remember(**{key: value for key, value in given.items() if value is not None})
    settings = folder.settings()
    limits = Limits(**{key: settings[key] for key in ("seconds", "memory_mb") if key in settings})
    sources = Path(settings.get("source", folder.source)).parent
    private = tuple(str(path.resolve()) for path in (folder.root, sources, pile) if path)
    return Setup(folder, assignment, limits, settings.get("seed", ""), private)


def _grade_all(setup: Setup, ledger: Ledger, pool: Pool, summary: Summary, force: bool) -> None:
    students = students_with_attempts(setup.folder)
    progress = tqdm(
        total=len(students), desc="Grading", unit="student", file=sys.stderr, disable=None
    )

    def finish(submission: Submission) -> None:
        check_room(setup.folder.root, Path(tempfile.gettempdir()))
        record = submission.save(ledger)
        summary.done += 1
        summary.unisolated += record.isolated is False
        summary.changed |= {submission.student} if submission.is_changed else set()
        progress.update()

    def jobs() -> Iterator[tuple[tuple[Submission | ModelAnswer, Assignment], Job]]:
        model = ModelAnswer(setup)
        if force or not model.is_checked:
            yield from (((model, notebook), job) for notebook, job in model.prepare().items())
        for student in students:
            submission = Submission(setup, History(setup.folder, student))
            if not force and submission.is_up_to_date(ledger):
                summary.skipped += 1
                progress.update()
            elif prepared := submission.prepare():
                yield from (((submission, notebook), job) for notebook, job in prepared.items())
            else:
                finish(submission)

    with progress:
        for (work, notebook), future in pool.run(jobs()):
            _stop_if_machine_fails(future)
            work.score(notebook, future)
            if isinstance(work, Submission) and not work.waiting:
                finish(work)


def _stop_if_machine_fails(future: Future[JobResult]) -> None:
    """These would cost every student their marks, and are no student's doing."""
    error = future.exception()
    if isinstance(error, NotIsolatedError):
        raise error
    if error and is_disk_full(error):
        raise DiskFullError(getattr(error, "filename", None) or tempfile.gettempdir())
