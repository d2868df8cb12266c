"""The process that runs a submission's cells, one JSON line in and a few JSON lines out.

It is IPython without Jupyter's sockets, which take longer to set up than most notebooks to run.
"""

import builtins
import getpass
import importlib
import json
import numbers
import os
import pkgutil
import sys
import tempfile
import threading
import traceback
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType
from typing import Any, NoReturn

import numpy as np
import psutil

import npcourse
from npcourse.exercises import history, insides, questions, trials
from npcourse.grading.running.guard import Guard
from npcourse.grading.running.job import Failure, Limits, StepResult
from npcourse.grading.running.shell import Outputs, Shell, Stream

_LONGEST_MESSAGE = 4000
_NOT_FOR_TESTS = {
    f"npcourse.{name}"
    for name in ("__main__", "cli", "explorers", "grading", "papers", "study", "exercises.quiz")
}
"""A quiz needs the last two, but runs no code of the student's that they must be guarded from."""
_SHELL_HOOKS = ("ast_transformers", "input_transformers_cleanup", "input_transformers_post")
_WARM_UP = """
import resource, pandas, scipy.stats, matplotlib.pyplot as plt
plt.hist([1, 2], label="a"); plt.plot([1, 2], "o"); plt.legend(); plt.xlabel("x"); plt.show()
"""


class Kernel:
    def __init__(self) -> None:
        self.shell = Shell.create()
        builtins.input = getpass.getpass = _no_input
        _import_the_library()
        self.guard = Guard()
        self.guard.remember_modules()
        self._guarded: set[str] = set()
        self._drawn: tuple[list[str], str] | None = None
        self.limits = Limits()
        self._streams = Stream(self.shell, "stdout", 1), Stream(self.shell, "stderr", 2)
        self._history: list[str] = self.shell.user_ns["_ih"]
        self._restored = False
        self._steps: dict[str, int] = {}
        self._hooks = {name: list(getattr(self.shell, name)) for name in _SHELL_HOOKS}

    def warm_up(self) -> None:
        """Pay once for the imports and font loading that most notebooks would each pay for."""
        exec(_WARM_UP, {})
        _run_cell(self.shell, "pass")
        self.guard.remember_modules()

    def guard_questions(self, assignments: list[str]) -> None:
        """Load only those that the tests name: to watch them all doubles the guard's work."""
        for assignment in sorted(set(assignments) - self._guarded):
            with suppress(Exception):  # A fault here shows when the test itself runs.
                self.guard.remember_questions(assignment, questions.load(assignment))
        self._guarded.update(assignments)
        self.guard.remember_modules()

    def draw_cases(self, assignments: list[str], seed: str) -> None:
        """Work out the checker's inputs and right answers, which are the same for everyone."""
        if self._drawn == (assignments, seed):
            return
        self._drawn = assignments, seed
        self.guard_questions(assignments)
        for assignment in assignments:
            with suppress(Exception):
                for question in questions.load(assignment).values():
                    for index in range(len(getattr(question, "families", ()))):
                        for each in (trials.PUBLIC, trials.SECOND, seed):
                            trials.cases(question, index, each)
        self.guard.remember_modules()
        self.guard.restore()  # The first look is the slow one.

    def serve(self, commands: int, replies: int) -> NoReturn:
        pid = os.getpid()
        with open(commands, "rb") as incoming, open(replies, "wb") as self._replies:
            self._settle(**json.loads(incoming.readline()))
            self._send(ready=True)
            for line in incoming:
                result = self._run(**json.loads(line))
                if os.getpid() != pid:  # A cell forked, and the copy must not answer as well.
                    break
                failure = result.failure and vars(result.failure)
                self._send(result=vars(result) | {"failure": failure})
        os._exit(0)

    def _send(self, **message: Any) -> None:
        self._replies.write(_encode(message).encode() + b"\n")
        self._replies.flush()

    def _settle(
        self, folder: str, environment: dict[str, str], limits: dict[str, Any], named: list[str]
    ) -> None:
        self.guard_questions(named)
        self.limits = Limits(**limits)
        os.environ.update(environment)
        os.chdir(folder)
        tempfile.tempdir = None
        self.shell.move_in(tempfile.gettempdir())
        for stream in self._streams:
            stream.capture()
        # Last, so that a student's helper module is found but cannot replace an installed one.
        sys.path.append(folder)
        np.random.seed()  # noqa: NPY002 - every fork would otherwise draw the same numbers.
        _apply(self.limits)

    def _run(
        self,
        index: int,
        source: str,
        role: str,
        stop_before: int | None,
        uses: list[str],
        answers: list[str],
        counts: bool,
    ) -> StepResult:
        """Run a cell. The instructor's cells get the instructor's tools, whatever came before."""
        restored, self._restored = self._restored, role == "test"
        if role not in ("given", "test"):
            result = self._execute(index, source, stop_before)
            result.reached = self._reached_into()
            return result
        tampered = self.guard.restore() if counts and not restored else []
        self.shell.ast_node_interactivity = "last_expr"
        for name, hooks in self._hooks.items():
            getattr(self.shell, name)[:] = hooks
        for name in vars(Shell).keys() & vars(self.shell).keys() - {"outputs", "before_statement"}:
            delattr(self.shell, name)
        namespace = self.shell.user_ns
        with self.guard.given_names(namespace, set(uses)) as rebound:
            before = dict(namespace)
            result = self._execute(index, source, stop_before)
            self.guard.remember_names(before, namespace)
        self.guard.forget(set(answers))
        if role == "test":
            tampered += self.guard.restore()
        self.guard.remember_modules()
        result.tampered = sorted({*tampered, *rebound})
        return result

    def _reached_into(self) -> list[str]:
        """The checker's insides that the cell just run names."""
        return sorted(insides.paths_in(history.parsed(self._history[-1]), self.shell.user_ns))

    def _execute(self, index: int, source: str, stop_before: int | None) -> StepResult:
        pid, begun = os.getpid(), 0

        def before_statement(code: CodeType) -> bool:
            nonlocal begun
            if begun == stop_before:
                return True
            self._steps[code.co_filename] = index
            for stream in self._streams:
                stream.flush()
            if os.getpid() == pid:
                self._send(statement=begun)
            begun += 1
            return False

        shell = self.shell
        outputs = Outputs(self.limits.text_characters, self.limits.image_characters)
        shell.outputs, shell.before_statement = outputs, before_statement
        sys.stdout, sys.stderr = self._streams
        done = _run_cell(shell, source, store_history=True)
        for stream in self._streams:
            stream.flush()
        error = done.error_before_exec if done.error_in_exec is None else done.error_in_exec
        failure = None if error is None else self._describe(error, index)
        if failure is None and not begun and stop_before is None and _has_statements(source):
            failure = Failure("RuntimeError", "The cell was kept from running.")
        return StepResult(outputs.items, _plain_value(done.result), failure, cut=outputs.cut)

    def _describe(self, error: BaseException, index: int) -> Failure:
        frames = [
            (self._steps[frame.f_code.co_filename], line or 0)
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename in self._steps
        ]
        if isinstance(error, SyntaxError) and not frames:
            return Failure(type(error).__name__, str(error.msg), [(index, error.lineno or 0)])
        message = ""
        with suppress(Exception):
            message = str(error)[:_LONGEST_MESSAGE]
        traceback.clear_frames(error.__traceback__)  # They may hold all the memory there is.
        return Failure(type(error).__name__, message, frames[:1] + frames[1:][-10:])


# Bound now, so that replacing them from a notebook does not reach the kernel's own calls.
_run_cell: Any = Shell.run_cell
_encode = json.JSONEncoder(default=str).encode


def _has_statements(source: str) -> bool:
    return any(line.strip() and not line.lstrip().startswith("#") for line in source.splitlines())


def _plain_value(value: object) -> float | bool | None:
    """The value itself, since its printed form can be changed and NumPy's is not a number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool | np.bool_):
        return bool(value)
    with suppress(Exception):  # For anything else nbgrader's rule holds: does it print as one?
        return float(value if isinstance(value, numbers.Real) else repr(value))
    return None


def _no_input(*arguments: Any, **options: Any) -> NoReturn:
    raise EOFError("input() was called, but nobody is there to type during grading")


def _import_the_library() -> None:
    """Load what tests rely on before any student's code runs, so that the guard knows it."""
    for name in ["numpy.testing", "scipy.stats", *_modules(npcourse.__path__[0], "npcourse")]:
        # A notebook that needs a module which will not load gets the error when it imports it.
        with suppress(Exception):
            importlib.import_module(name)


def _modules(folder: str, package: str) -> Iterator[str]:
    """The names of a package's modules, found without importing those that are left out."""
    for module in pkgutil.iter_modules([folder]):
        name = f"{package}.{module.name}"
        is_assignment = package == questions.__name__ and module.name[0] != "_"
        if name not in _NOT_FOR_TESTS and not is_assignment:
            yield name
            if module.ispkg:
                yield from _modules(os.path.join(folder, module.name), name)


def _apply(limits: Limits) -> None:
    """Let a greedy call fail where it is made. The watchdog covers what these limits miss."""
    if sys.platform == "linux":
        import resource

        address_space = psutil.Process().memory_info().vms + limits.memory_mb * 2**20
        for kind, most in [
            (resource.RLIMIT_AS, address_space),
            (resource.RLIMIT_FSIZE, limits.disk_mb * 2**20),
            (resource.RLIMIT_CORE, 0),
        ]:
            with suppress(ValueError):  # The limit is lower already.
                resource.setrlimit(kind, (most, most))


def main() -> None:
    """Serve on standard input and output, where there is no warm process to fork."""
    commands, replies = os.dup(0), os.dup(1)
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    grader = psutil.Process(os.getppid())
    threading.Thread(target=lambda: (grader.wait(), os._exit(1)), daemon=True).start()
    Kernel().serve(commands, replies)
