"""Running a student's code so that a mistake in it costs one question and no more.

This guards against accidents. It is no sandbox: the code shares the checker's process.
"""

import builtins
import gc
import logging
import os
import random
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from types import FrameType
from typing import Any, NoReturn

import numpy as np

from .delegation import Rules, issuing, set_watch
from .errors import described
from .forms import plain
from .report import Diagnosis
from .timer import Limit, timing

SEED_VARIABLE = "NPCOURSE_SEED"

TOO_SLOW = Diagnosis(
    "too-slow",
    "Your function was stopped because it took too long. Look for a loop that never ends, or "
    "for far more work than the question needs.",
)
EXIT = Diagnosis("exit", "Your function tries to exit Python. Use return to hand back its answer.")
INPUT = Diagnosis("input", "Your function calls input(). All that it needs is in its arguments.")


class Stop(BaseException):
    """Ends a student's call. It is no Exception, so ``except Exception`` lets it through."""

    def __init__(self, reason: Diagnosis = TOO_SLOW) -> None:
        self.reason = reason


@dataclass(frozen=True)
class Outcome:
    """What a call returned, as plain data, or else why it returned nothing."""

    answer: Any = None
    problem: Diagnosis | None = None


def shell() -> Any:
    """The IPython shell that we are running in, if any."""
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None


@contextmanager
def replaced(owner: Any, name: str, value: Any) -> Iterator[None]:
    before = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, before)


def _stopper(reason: Diagnosis) -> Callable[..., NoReturn]:
    def stop(*args: Any, **kwargs: Any) -> NoReturn:
        raise Stop(reason)

    return stop


@contextmanager
def sheltered() -> Iterator[None]:
    """Silence all output and warnings, disarm exit and input, hide the seed, and keep time."""
    with ExitStack() as stack:
        sink = stack.enter_context(open(os.devnull, "w", encoding="utf-8", errors="replace"))
        stack.enter_context(redirect_stdout(sink))
        stack.enter_context(redirect_stderr(sink))
        with suppress(OSError):  # compiled code writes straight to descriptor 2, if there is one
            saved = os.dup(2)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, 2)
            os.dup2(sink.fileno(), 2)
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.enter_context(np.errstate(all="ignore"))
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()

        stack.enter_context(replaced(builtins, "input", _stopper(INPUT)))
        stack.enter_context(replaced(sys, "breakpointhook", lambda *args, **kwargs: None))
        stack.enter_context(replaced(os, "_exit", _stopper(EXIT)))
        if hasattr(shell(), "ask_exit"):
            stack.enter_context(replaced(shell(), "ask_exit", _stopper(EXIT)))

        if SEED_VARIABLE in os.environ:
            stack.callback(os.environ.__setitem__, SEED_VARIABLE, os.environ.pop(SEED_VARIABLE))
        stack.callback(random.setstate, random.getstate())
        stack.callback(np.random.set_state, np.random.get_state())  # noqa: NPY002
        stack.enter_context(timing())
        stack.enter_context(issuing(object()))
        yield


def run(work: Callable[[], Any], seconds: float, rules: Rules | None = None) -> Outcome:
    """Call ``work``, inside `sheltered`, within a time limit and the rules on delegation."""
    if rules is None:
        with issuing(None):
            return _watched(work, seconds, None, [])
    problems: list[Diagnosis] = []  # kept here too, in case the answer catches Stop
    harmless = rules.harmless

    def watch(frame: FrameType, event: str, argument: Any) -> None:
        # This runs for every call that an answer makes, so the usual case is settled here.
        if id(frame.f_code) not in harmless and (tool := rules.broken_by(frame)):
            problems.append(_delegated(f"calls {tool}, which does the work for it"))
            raise Stop(problems[0])

    def settrace(function: Any) -> None:
        if function is not watch:  # a new thread sets the same one
            problems.append(_UNWATCHED)
        set_watch(function)

    with issuing(None), replaced(sys, "settrace", settrace):
        return _watched(work, seconds, watch, problems)


def _watched(
    work: Callable[[], Any], seconds: float, watch: Any, problems: list[Diagnosis]
) -> Outcome:
    before, before_in_threads = sys.gettrace(), threading.gettrace()
    # A collection can run any object's finaliser, which would look like a call by the answer.
    collecting = gc.isenabled()
    gc.disable()
    answer, limit = None, Limit(seconds, Stop)
    try:
        try:
            limit.start()
            threading.settrace(watch)
            set_watch(watch)
            answer = plain(work())
            if watch and sys.gettrace() is not watch:
                problems.append(_UNWATCHED)
        finally:
            limit.end()  # here, so that a last Stop lands inside the outer try
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        limit.end()  # a Stop may have cut the first one short
        set_watch(before)
        problems.append(TOO_SLOW if limit.exceeded else _explain(error))
    finally:
        limit.end()
        set_watch(before)
        threading.settrace(before_in_threads)
        if collecting:
            gc.enable()
    if limit.exceeded:  # even if the answer caught Stop
        problems.append(TOO_SLOW)
    return Outcome(problem=problems[0]) if problems else Outcome(answer)


def _delegated(how: str) -> Diagnosis:
    return Diagnosis(
        "delegated",
        f"No marks: your function {how}. Build the answer from NumPy and your own earlier "
        "functions. SciPy's distribution functions are allowed.",
    )


_UNWATCHED = _delegated("turns off the checker's watch for ready-made tools")


def _explain(error: BaseException) -> Diagnosis:
    if isinstance(error, Stop):
        return error.reason
    return EXIT if isinstance(error, SystemExit) else described(error)
