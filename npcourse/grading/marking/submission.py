"""One student's way through a run: rebuilt, run, scored and saved."""

from concurrent.futures import Future

from npcourse.grading.course.folder import SECRET, TIMESTAMP
from npcourse.grading.errors import UnusableSubmissionError
from npcourse.grading.intake.attempts import History
from npcourse.grading.intake.files import unused_name
from npcourse.grading.marking.autograded import answers_in, autograded_notebook
from npcourse.grading.marking.gradebook import Ledger
from npcourse.grading.marking.record import Record
from npcourse.grading.marking.scores import Scorer
from npcourse.grading.marking.setup import Setup
from npcourse.grading.repair.choosing import Work, choose, working_files
from npcourse.grading.repair.rebuild import Part
from npcourse.grading.running.job import Job, JobResult, StepResult
from npcourse.grading.storage import Files, digest, read_folder, write_file, write_folder


class Submission:
    def __init__(self, setup: Setup, history: History) -> None:
        self._setup, self._history = setup, history
        self._attempt = history.attempts[-1]
        self._fingerprint = digest(setup.fingerprint, self._attempt, len(history.attempts))
        self._before = Record.load(setup.folder, history.student)
        self._notebook = setup.folder.autograded(history.student) / setup.assignment.filename
        self._work: Work | None = None
        self._results: list[StepResult] = []
        self._record = Record()
        self.isolated = True

    def is_up_to_date(self, ledger: Ledger) -> bool:
        return (
            self._before.fingerprint == self._fingerprint
            and self._notebook.exists()
            and ledger.agrees(self._history.student, self._before)
        )

    def prepare(self) -> Job | None:
        """The job to run; or None, with the reason recorded, if there is nothing to run."""
        assignment = self._setup.assignment
        try:
            files = self._history.files()
            self._work = choose(assignment, files, in_order=self._attempt.sequence is not None)
            self._work.remarks.doubts += self._attempt.problems
            return self._setup.job(self._work.parts, working_files(assignment, files, self._work))
        except UnusableSubmissionError as reason:
            self._refuse(" ".join([str(reason), *self._attempt.problems]))
        except Exception as error:  # Whatever one submission does, the batch goes on.
            self._fail(error)
        return None

    def score(self, future: Future[JobResult]) -> None:
        assert self._work
        try:
            result = future.result()
            scorer = Scorer(self._setup.assignment, self._work.parts, result.steps)
            self._record = scorer.record(self._work.remarks)
            self._results, self.isolated = result.steps, result.isolated
        except Exception as error:
            self._fail(error)

    def _refuse(self, reason: str) -> None:
        """Automatic marks go, so that an earlier attempt's cannot pass for this one's."""
        slots = self._setup.assignment.slots
        scores = {s.grade_id: 0.0 if s.role == "test" else None for s in slots if s.is_graded}
        self._record = Record(refusal=reason[:1000], scores=scores)

    def _fail(self, error: Exception) -> None:
        self._refuse(f"The grader failed ({type(error).__name__}: {error}). Run it again to retry.")
        self._fingerprint = ""

    def save(self, ledger: Ledger) -> None:
        assignment, record = self._setup.assignment, self._record
        record.fingerprint, record.attempt = self._fingerprint, self._attempt.key
        if (count := len(self._history.attempts)) > 1:
            record.notes.append(f"The latest of {count} attempts counts.")
        if self._attempt.returned:
            record.concerns.append(
                "An earlier attempt was given to grade again, and has replaced the one after it."
            )
        if self._attempt.late:
            record.notes.append("Canvas calls it late.")
        blank = [Part(slot.source, slot.is_code, slot) for slot in assignment.slots]
        parts = self._work.parts if self._work else blank
        ledger.enter(self._history, parts, record, self._before, answers_in(self._notebook))
        stamps = self._write_submitted()
        for name, data in stamps.items():
            write_file(self._notebook.with_name(name), data)
        write_file(self._notebook, autograded_notebook(assignment, parts, self._results, record))
        record.save(self._setup.folder, self._history.student)

    def _write_submitted(self) -> Files:
        """Put the attempt where nbgrader looks for it, and return its timestamp and secret."""
        try:
            files = self._history.files()
        except OSError:  # Its row already says so.
            return {}
        wanted = self._setup.assignment.filename
        if self._work and self._work.filename != wanted:
            chosen = files.pop(self._work.filename)
            others, files = files, {wanted: chosen}
            for name, data in others.items():
                files[unused_name(name, files)] = data
        place = self._setup.folder.submitted(self._history.student)
        present = read_folder(place) if place.exists() else {}
        stamp = {TIMESTAMP: self._attempt.stamp.encode()} if self._attempt.stamp else {}
        is_original = self._attempt.collected and present
        if not is_original and present != files | stamp:
            write_folder(place, files | stamp)
        return stamp | {name: data for name, data in files.items() if name == SECRET}
