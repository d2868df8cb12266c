"""One kernel in one scratch folder, seen from the grader, which trusts nothing that it says."""

import json
import queue
import re
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

from npcourse.exercises.guard import SEED_VARIABLE
from npcourse.grading.running.job import Failure, Job, StepResult
from npcourse.grading.running.launch import Launcher, Started
from npcourse.grading.running.processes import kill
from npcourse.grading.running.watchdog import Watchdog
from npcourse.grading.storage import unpack

_LOOK_EVERY = 0.15
_START_SECONDS = 600
_LONGEST_REPLY = 8 * 2**20
_STATEMENT = re.compile(rb'\{"statement": (\d{1,9})\}\n')
ENDED = "ended Python, by exiting or crashing"

cancelled = threading.Event()
"""Set to make every running session give up, as on Ctrl-C."""


class StoppedError(Exception):
    """A cell broke a limit or took the kernel with it."""

    def __init__(self, reason: str, statement: int) -> None:
        self.reason, self.statement = reason, statement


class Session:
    def __init__(self, job: Job, started: Started, scratch: Path) -> None:
        self._job, self._commands = job, started.commands
        self._replies: queue.Queue[bytes] = queue.Queue()
        self._statement = 0
        reader = threading.Thread(target=self._read, args=[started.replies], daemon=True)
        reader.start()
        homes = ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP")
        self._send(
            folder=str(started.scratch / "work"),
            environment={**dict.fromkeys(homes, str(started.scratch)), SEED_VARIABLE: job.seed},
            limits=asdict(job.limits),
            named=job.assignments,
        )
        if not self._replies.get(timeout=_START_SECONDS):
            raise OSError("Python did not start")
        self.watchdog = Watchdog(started.roots, scratch, job.limits)
        self._looked = time.monotonic()

    def _read(self, replies: IO[bytes]) -> None:
        with replies, suppress(OSError):
            while (line := replies.readline(_LONGEST_REPLY)).endswith(b"\n"):
                if begun := _STATEMENT.fullmatch(line):  # No reason to wake the other thread.
                    self._statement = int(begun[1])
                    continue
                self._replies.put(line)
                if self._replies.qsize() > 10_000 or len(line) * self._replies.qsize() > 2**28:
                    break
        self._replies.put(b"")

    def _send(self, **message: Any) -> None:
        data = memoryview(json.dumps(message).encode() + b"\n")
        with suppress(OSError, ValueError):  # The reader will find that the kernel has gone.
            while data:
                data = data[self._commands.write(data) :]
            self._commands.flush()

    def run(self, index: int, stop_before: int | None = None) -> StepResult:
        """Run a step, or only its first ``stop_before`` statements."""
        step = self._job.steps[index]
        command = {
            "index": index,
            "source": step.source,
            "role": step.role,
            "stop_before": stop_before,
            "uses": step.uses,
            "counts": step.counts,
            "answers": self._job.answer_names,
        }
        self.watchdog.start_cell(step.time_share)
        self._statement = 0
        # From a thread, since a kernel that has stopped reading would block a long write.
        threading.Thread(target=self._send, kwargs=command, daemon=True).start()
        while not cancelled.is_set():
            if time.monotonic() - self._looked >= _LOOK_EVERY:
                if reason := self.watchdog.breach():
                    raise StoppedError(reason, self._statement)
                self._looked = time.monotonic()
            try:
                reply = json.loads(self._replies.get(timeout=_LOOK_EVERY))
                result = _checked(**reply["result"])
                # Or a later cell would take the blame for what this one left behind.
                if reason := self.watchdog.excess():
                    raise StoppedError(reason, self._statement)
                return result
            except queue.Empty:
                continue
            except (ValueError, TypeError, KeyError, RecursionError):
                raise StoppedError(ENDED, self._statement) from None
        raise KeyboardInterrupt


def _checked(
    outputs: Any, value: Any, failure: Any, stopped: Any, tampered: Any, cut: Any, reached: Any
) -> StepResult:
    if failure is not None:
        frames = [(int(step), int(line)) for step, line in failure["frames"]]
        failure = Failure(str(failure["name"]), str(failure["message"]), frames)
    return StepResult(
        outputs=[dict(output) for output in outputs],
        value=value if value is None or isinstance(value, bool) else float(value),
        failure=failure,
        tampered=[str(name) for name in tampered],
        cut=bool(cut),
        reached=[str(name) for name in reached],
    )


@contextmanager
def open_session(job: Job, launcher: Launcher) -> Iterator[Session]:
    with tempfile.TemporaryDirectory(prefix="npcourse-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        unpack(job.files, scratch / "work")
        with launcher.start(scratch, job) as started:
            session = Session(job, started, scratch)
            try:
                yield session
            finally:
                if not launcher.fork:  # No keeper then tracks processes that detached themselves.
                    kill(session.watchdog.seen)
