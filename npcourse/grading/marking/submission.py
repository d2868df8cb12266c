"""One student's way through a run: rebuilt, run, scored and saved."""

from concurrent.futures import Future
from dataclasses import dataclass, field, replace

from npcourse.grading.course.assignment import Assignment
from npcourse.grading.course.folder import SECRET, TIMESTAMP
from npcourse.grading.errors import UnusableSubmissionError
from npcourse.grading.intake.attempts import History
from npcourse.grading.intake.files import unused_name
from npcourse.grading.marking.autograded import autograded_notebook
from npcourse.grading.marking.changes import compare
from npcourse.grading.marking.gradebook import Ledger
from npcourse.grading.marking.record import Record
from npcourse.grading.marking.resubmitted import changed_answers
from npcourse.grading.marking.scores import Scorer
from npcourse.grading.marking.setup import Setup
from npcourse.grading.quizzes.submissions import make_ready
from npcourse.grading.repair.choosing import Work, choose_each, working_files
from npcourse.grading.repair.rebuild import Part
from npcourse.grading.running.job import Job, JobResult, StepResult
from npcourse.grading.storage import Files, digest, read_folder, write_file, write_folder


@dataclass
class _Notebook:
    """How far one notebook of the submission has come. Its record has its own grade ids."""

    parts: list[Part]
    work: Work | None = None
    results: list[StepResult] = field(default_factory=list)
    record: Record = field(default_factory=Record)


class Submission:
    def __init__(self, setup: Setup, history: History) -> None:
        self._setup, self._history, self.student = setup, history, history.student
        self._attempt = history.attempts[-1]
        self._fingerprint = digest(setup.fingerprint, self._attempt, len(history.attempts))
        if ids := setup.ids:  # A new roster, or a classmate's work, can change what an id means.
            about_id = ids.concerns(self.student), ids.own.get(self.student)
            self._fingerprint = digest(self._fingerprint, about_id)
        self._before = Record.load(setup.folder, history.student)
        self._place = setup.folder.autograded(history.student)
        self._notebooks = {
            notebook: _Notebook([Part(slot.source, slot.is_code, slot) for slot in notebook.slots])
            for notebook in setup.assignment.notebooks
        }
        self._refusal = ""
        self.waiting = 0
        """How many of its notebooks have yet to be run."""
        self.is_changed = False
        """Whether the same attempt had other marks before."""

    def is_up_to_date(self, ledger: Ledger) -> bool:
        return (
            self._before.fingerprint == self._fingerprint
            and not (self._setup.must_isolate and self._before.isolated is False)
            and all((self._place / notebook.filename).exists() for notebook in self._notebooks)
            and ledger.agrees(self.student, self._before)
        )

    def prepare(self) -> dict[Assignment, Job]:
        """The jobs to run; or none, with the reason recorded, if there is nothing to run."""
        jobs = {}
        try:
            files, in_order = self._history.files(), self._attempt.sequence is not None
            chosen = choose_each(self._setup.assignment, files, in_order=in_order)
            for notebook, work in chosen.items():
                if isinstance(work, str):
                    self._notebooks[notebook].record = _missing(notebook, work)
                    continue
                work.remarks.doubts += self._attempt.problems
                if notebook.quiz and (ids := self._setup.ids):
                    make_ready(notebook.quiz, work, files[work.filename], self.student, ids)
                self._notebooks[notebook] = _Notebook(work.parts, work)
                beside = working_files(notebook, files, work)
                jobs[notebook] = self._setup.job(notebook, work.parts, beside)
        except UnusableSubmissionError as reason:
            self._refusal = " ".join([str(reason), *self._attempt.problems])
        except Exception as error:  # Whatever one submission does, the batch goes on.
            self._fail(error)
        self.waiting = len(jobs)
        return {} if self._refusal else jobs

    def score(self, notebook: Assignment, future: Future[JobResult]) -> None:
        one = self._notebooks[notebook]
        assert one.work
        self.waiting -= 1
        try:
            result = future.result()
            one.record = Scorer(notebook, one.parts, result.steps).record(one.work.remarks)
            one.results, one.record.isolated = result.steps, result.isolated
        except Exception as error:
            self._fail(error)
        if "No space left on device" in repr([one.record, [r.failure for r in one.results]]):
            one.record.concerns.append("The disk was full while it ran. Grade again with room.")
            self._fingerprint = ""

    def _fail(self, error: Exception) -> None:
        cause = f"{type(error).__name__}: {error}"
        self._refusal, self._fingerprint = (
            f"The grader failed ({cause}). Run it again to retry.",
            "",
        )

    def _whole_record(self) -> Record:
        assignment = self._setup.assignment
        if self._refusal:
            # Automatic marks go, so that an earlier attempt's cannot pass for this one's.
            graded = [slot for slot in assignment.slots if slot.is_graded]
            scores = {slot.grade_id: 0.0 if slot.role == "test" else None for slot in graded}
            return Record(refusal=self._refusal[:1000], scores=scores)
        whole = Record()
        for notebook, one in self._notebooks.items():
            where = f"{notebook.filename}: " if len(self._notebooks) > 1 else ""
            keys = {name: self._key(notebook, name) for name in one.record.scores}
            whole.notes += [where + note for note in one.record.notes]
            whole.concerns += [where + concern for concern in one.record.concerns]
            whole.scores |= {keys[name]: value for name, value in one.record.scores.items()}
            whole.checks |= {keys[name]: value for name, value in one.record.checks.items()}
            whole.reasons |= {keys[name]: value for name, value in one.record.reasons.items()}
        whole.isolated = all(one.record.isolated is not False for one in self._notebooks.values())
        return whole

    def _key(self, notebook: Assignment, cell_name: str) -> str:
        return self._setup.assignment.slot(notebook.notebook, cell_name).grade_id

    def save(self, ledger: Ledger) -> Record:
        record = self._whole_record()
        record.fingerprint, record.attempt = self._fingerprint, self._attempt.key
        self._remark_on_attempts(record)
        self.is_changed = compare(record, self._before)
        answers: list[Part] = []
        changed: set[str] = set()
        is_new = record.attempt != self._before.attempt
        for notebook, one in self._notebooks.items():
            for part, slot in ((p, p.slot) for p in one.parts if p.slot and p.slot.is_answer):
                whole = self._setup.assignment.slot(notebook.notebook, slot.cell_name)
                answers.append(replace(part, slot=whole))
            earlier = self._place / notebook.filename
            names = changed_answers(notebook, one.parts, earlier, is_new_attempt=is_new)
            changed |= {self._key(notebook, name) for name in names}
        ledger.enter(self._history, answers, record, self._before, changed)
        for name, data in self._write_submitted().items():
            write_file(self._place / name, data)
        for at, (notebook, one) in enumerate(self._notebooks.items()):
            # The first notebook carries the flag, and so the reasons for it.
            said = Record() if at else record
            shown = replace(one.record, refusal=said.refusal, concerns=said.concerns)
            content = autograded_notebook(notebook, one.parts, one.results, shown)
            write_file(self._place / notebook.filename, content)
        record.save(self._setup.folder, self.student)
        return record

    def _remark_on_attempts(self, record: Record) -> None:
        if (count := len(self._history.attempts)) > 1:
            record.notes.append(f"The latest of {count} attempts counts.")
        if self._attempt.returned:
            record.concerns.append(
                "An earlier attempt was given to grade again, and has replaced the one after it."
            )
        first = self._history.first_copy()
        if first is not self._attempt:
            record.notes.append("It is a copy of an earlier one, whose time counts.")
        if first.late:
            record.notes.append("Canvas calls it late.")

    def _write_submitted(self) -> Files:
        """Put the attempt where nbgrader looks for it, and return its timestamp and secret."""
        try:
            files = self._history.files()
        except OSError:  # Its row already says so.
            return {}
        works = {n.filename: one.work for n, one in self._notebooks.items() if one.work}
        if any(wanted != work.filename for wanted, work in works.items()):
            others, files = files, {wanted: files.pop(w.filename) for wanted, w in works.items()}
            for name, data in others.items():
                files[unused_name(name, files)] = data
        place = self._setup.folder.submitted(self.student)
        present = read_folder(place) if place.exists() else {}
        stamp = {TIMESTAMP: self._attempt.stamp.encode()} if self._attempt.stamp else {}
        is_original = self._attempt.collected and present
        if not is_original and present != files | stamp:
            write_folder(place, files | stamp)
        return stamp | {name: data for name, data in files.items() if name == SECRET}


def _missing(notebook: Assignment, reason: str) -> Record:
    """The other notebooks keep their marks, and a person decides about this one."""
    graded = [slot for slot in notebook.slots if slot.is_graded]
    return Record(
        concerns=[f"It could not be graded, and counts as zero. {reason}"],
        scores={slot.grade_id: 0.0 for slot in graded},
        reasons={
            slot.grade_id: [f"{notebook.filename} was not handed in, or could not be read."]
            for slot in graded
            if slot.points
        },
    )
