"""Finding that a wrong answer is one small edit from a right one, as a teacher would see at once.

An edit counts only if the function is then right on every input, or has one known slip left.
"""

import ast
import copy
import inspect
import time
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType
from typing import NamedTuple

from . import history
from .diagnosis import gives
from .edits import versions
from .guard import replaced
from .marks import Assessment, assess, confirmed
from .names import Namespace, reached
from .private import is_right_throughout
from .question import Question
from .readings import ROUNDED, Reading, is_rounded
from .report import Diagnosis
from .trials import Examiner, Trial, every_trial, simulates

EDIT_WEIGHT, OFTEN_HARMLESS_WEIGHT = 0.5, 0.6

_SEARCH_SECONDS, _CALL_SECONDS = 2.5, 0.2
_MOST_SECOND_LOOKS = 3
_ROUNDING = Reading().allowing(ROUNDED, is_rounded)


class Slip(NamedTuple):
    """What is wrong with an answer, and the least that it earns."""

    diagnoses: list[Diagnosis]
    share: float


def small_slip(
    best: Assessment, examiner: Examiner, namespace: Namespace, seed: str
) -> Slip | None:
    """The line on which one edit makes the answer right, if there is one."""
    question = examiner.question
    failures = [
        (family, trial.case)
        for family, trials in zip(question.families, best.tried.values(), strict=True)
        for trial in [trial for trial in trials if not trial.right][:1]
    ]
    if not failures:
        return None
    failures.sort(key=lambda failure: len(failure[1].text))
    is_slow = simulates(failures[0][0], failures[0][1].call)
    seconds = question.seconds if is_slow else _CALL_SECONDS
    deadline = time.process_time() + _SEARCH_SECONDS
    halfway: list[tuple[FunctionType, CodeType, str]] = []
    for function, definition in _own_code(examiner, namespace):
        for what, line, code in versions(definition, only_names=is_slow):
            if time.process_time() > deadline:
                break
            where = f"Look at {what} in line {line} of its cell."
            with replaced(function, "__code__", code):
                first = examiner.trial(*failures[0], seconds)
                rest = (examiner.trial(*failure, seconds) for failure in failures[1:])
                if first.right and all(one.right for one in rest):
                    if is_right_throughout(examiner, seed):
                        message = f"One small change to {definition.name} makes it right. {where}"
                        return Slip([Diagnosis("small-slip", message)], _weight(best))
                elif not (best.named or is_slow) and _is_familiar(first, question):
                    again = (examiner.trial(*failure, seconds) for failure in failures[1:])
                    if all(_is_familiar(one, question) for one in again):
                        halfway.append((function, code, f"{definition.name}. {where}"))
    return _with_another(halfway[:_MOST_SECOND_LOOKS], best, examiner, seed)


def _weight(best: Assessment) -> float:
    right = [trial.right for trial in every_trial(best.tried)]
    return OFTEN_HARMLESS_WEIGHT if 2 * sum(right) > len(right) else EDIT_WEIGHT


def _is_familiar(trial: Trial, question: Question) -> bool:
    """Whether an answer is right, rounded, or what a slip with a name would give."""
    answer, case = trial.outcome.answer, trial.case
    slips = (known for known in question.misconceptions if (known.weight or 1) >= EDIT_WEIGHT)
    return not trial.outcome.problem and (
        _ROUNDING.accepts(answer, case.expected)
        or any(gives(partial(case.mistaken, known), answer, Reading()) for known in slips)
    )


def _with_another(
    edits: list[tuple[FunctionType, CodeType, str]], best: Assessment, examiner: Examiner, seed: str
) -> Slip | None:
    """An edit that leaves just one slip with a name. Two slips multiply."""
    for function, code, where in edits:
        with replaced(function, "__code__", code):
            left = confirmed(assess(examiner.question, examiner.attempt()), examiner, seed)
        if left.is_settled and len(left.diagnoses) == 1 and EDIT_WEIGHT * left.share > best.share:
            # One other mistake can give the same values as these two, so it is only a guess.
            message = f"There may be two slips in {where} If that is one, the other is this:"
            return Slip(
                [Diagnosis("small-slip", message), *left.diagnoses], EDIT_WEIGHT * left.share
            )
    return None


def _own_code(
    examiner: Examiner, namespace: Namespace
) -> Iterator[tuple[FunctionType, ast.FunctionDef]]:
    """The answer and its helpers, each with its definition. Earlier answers are left alone."""
    names = reached(examiner.function, namespace) - {one.name for one in examiner.question.uses}
    nodes = [statement.node for statement in history.statements(namespace)]
    latest = {node.name: node for node in nodes if isinstance(node, ast.FunctionDef)}
    for name, node in reversed(latest.items()):
        function = namespace.get(name)
        if name in names and inspect.isfunction(function) and not function.__closure__:
            code = function.__code__
            if function.__globals__ is namespace and code.co_firstlineno == node.lineno:
                yield function, copy.deepcopy(node)
