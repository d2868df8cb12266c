"""What an assignment's cells call: `start`, `expect`, `check` and `mark`."""

import math
import os
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .clobbered import Mender
from .criteria import matches
from .forms import show, show_call
from .guard import run, shell, sheltered
from .judge import judge
from .question import Analysis, Call, Question
from .questions import find, load
from .report import MEDIA_TYPE, Report
from .trials import apply

EXAMPLE_SECONDS = 5
TOTALLING = "npcourse-check"
"""The value of ``NBGRADER_EXECUTION`` under ``npcourse check``, which adds up the full checks."""


class ExampleFailed(AssertionError):
    """A function does not give what a stated example says."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows these lines in place of a traceback through the checker.
        return [f"✗ {self}"]


def _unattended() -> bool:
    """Whether nbgrader or npcourse is running the notebook, with no learner to read it."""
    return bool(os.environ.get("NBGRADER_EXECUTION"))


def start(assignment: str) -> None:
    """Make sure that the assignment's checks are installed, and prepare the kernel for them."""
    load(assignment)
    if shell():
        Mender.install(shell())
    if _unattended() and shell():
        # A stray exit() then ends its own cell, and the kernel lives to mark the others.
        shell().ask_exit = sys.exit


def expect(function: Callable[..., Any], /, *args: Any, gives: Any, **kwargs: Any) -> None:
    """A visible test: raise unless ``function(*args, **kwargs)`` gives the stated answer.

    >>> expect(sorted, [3, 1, 2], gives=[1, 2, 3])
    ✓ sorted([3, 1, 2]) gives [1, 2, 3]
    """
    call = Call(*args, **kwargs)
    text = show_call(show(function), call)
    with sheltered():
        own = apply(Call, call, np.random.default_rng(0))
        outcome = run(lambda: function(*own.args, **own.kwargs), EXAMPLE_SECONDS)
    if outcome.problem:
        raise ExampleFailed(f"{text}\n{outcome.problem.message}")
    if not matches(outcome.answer, gives):
        raise ExampleFailed(f"{text}\nYours:    {show(outcome.answer)}\nExpected: {show(gives)}")
    print(f"✓ {text} gives {show(outcome.answer)}")


def check(question: str | Question | Analysis) -> None:
    """Run the full check on your answer, and show hints if it is not yet right.

    ``question`` is a name such as ``"a05-permutation/welch_t"``. Nothing happens while the
    notebook is being graded or validated.
    """
    if not _unattended() or os.environ["NBGRADER_EXECUTION"] == TOTALLING:
        label, found = _resolve(question)
        report = judge(found, sys._getframe(1).f_globals, label=label)
        publish(report, () if report.passed else tuple(found.hints))


def mark(question: str | Question | Analysis, *, points: float) -> None:
    """A hidden test: make the marks for this question, out of ``points``, the cell's result.

    Use it once in a cell, with the same points as the cell's.
    """
    if not 0 <= points < math.inf:
        raise ValueError(f"points must be the cell's points, zero or more; got {points!r}.")
    label, found = _resolve(question)
    award(judge(found, sys._getframe(1).f_globals, points=points, label=label))


def award(report: Report) -> None:
    """Show a report, and make its score the result of the cell."""
    if shell():
        # nbgrader goes by the first result, error or line of stderr, so nothing may come before.
        sys.stderr.flush()
        shell().display_pub.clear_output()
    publish(report)
    if shell():
        # A returned value would be at the mercy of ast_node_interactivity, and a test cell that
        # shows nothing gets full marks.
        shell().displayhook(_Score(report.score))


class _Score:
    """Prints as a plain float, whatever %precision says."""

    def __init__(self, score: float) -> None:
        self.score = score

    def __repr__(self) -> str:
        return repr(self.score)


def publish(report: Report, hints: tuple[str, ...] = ()) -> None:
    """Show a report, with its record where there is a notebook to keep it."""
    if not shell():
        print(report.text(hints))
        return
    data = {"text/plain": report.text(hints), "text/html": report.html(hints)}
    shell().display_pub.publish({**data, MEDIA_TYPE: report.record()})


def _resolve(question: str | Question | Analysis) -> tuple[str, Question | Analysis]:
    return (question, find(question)) if isinstance(question, str) else (question.name, question)
