"""Everyday Python slips, each found by an experiment on the answer or by reading its code."""

import dis
import inspect
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product, zip_longest
from types import CodeType
from typing import Any

import numpy as np

from .criteria import typical
from .diagnosis import gives
from .forms import plain, show
from .names import Namespace, bound, globals_read
from .private import is_right_throughout
from .question import Call, Family
from .readings import Reading
from .report import Diagnosis
from .trials import Attempt, Examiner, Trial, apply, passes

IGNORED_AT_MOST = 0.5
LOOP_WEIGHT = 0.6

_COLLECTIONS = (np.ndarray, list, tuple, dict)
_EXPERIMENTS = 12
_MOST_LOOPS = 8
_LOOP_SLIPS = {
    (0, 1): "stops one step too soon. range(a, b) ends at b − 1",
    (-1, 0): "starts one step too late",
    (0, -1): "goes one step too far",
    (1, 0): "starts one step too soon. range(b) begins at 0",
}


def ignored_argument(examiner: Examiner, found: Attempt, namespace: Namespace) -> Diagnosis | None:
    """A parameter of which a wrong answer takes no notice, though the right answer does."""
    function, returned = examiner.function, list(_in_turn(examiner, found))
    if not inspect.isfunction(function) or not returned:
        return None
    code, call = function.__code__, returned[0][1].case.call
    for place, name in enumerate(code.co_varnames[: min(code.co_argcount, len(call.args))]):
        if isinstance(call.args[place], np.random.Generator):  # other generators are allowed
            continue
        if _never_read(code, name) or _makes_no_difference(examiner, returned, place):
            message = f"Your answer does not depend on the argument {name}, but it should."
            instead = notebook_variables(function, namespace)
            return Diagnosis("ignored-argument", f"{message} {instead}".strip())
    return None


def notebook_variables(function: Callable[..., Any], namespace: Namespace) -> str:
    """A warning if a function reads data from outside itself, such as an example's."""
    if not inspect.isfunction(function):
        return ""
    names = [
        name
        for name in sorted(globals_read(function.__code__))
        if not name.isupper() and _is_data(namespace.get(name))
    ]
    return "".join(
        f"Your function reads {name}, which is a variable from elsewhere in the notebook and not "
        "one of its parameters. That stays the same whatever the function is given."
        for name in names[:1]
    )


def _is_data(value: Any) -> bool:
    is_tolerance = isinstance(value, float) and abs(value) < 1e-6
    return isinstance(value, (*_COLLECTIONS, np.number, str, int, float)) and not is_tolerance


def _in_turn(examiner: Examiner, found: Attempt) -> Iterator[tuple[Family, Trial]]:
    """The trials that gave an answer, one from each family in turn."""
    for row in zip_longest(*found.values()):
        for family, trial in zip(examiner.question.families, row, strict=True):
            if trial and not trial.outcome.problem:
                yield family, trial


def _never_read(code: CodeType, name: str) -> bool:
    """Whether a parameter is unused, or always overwritten first, as by a pasted example."""
    if name in code.co_cellvars:
        return False
    has_branched = False
    for one in dis.get_instructions(code):
        has_branched |= one.opcode in dis.hasjrel
        if "_FAST" in one.opname and name in np.atleast_1d(one.argval):
            if "LOAD_FAST" in one.opname:
                return False
            if not has_branched:
                return True
    return True


def _makes_no_difference(examiner: Examiner, returned: list[tuple[Family, Trial]], at: int) -> bool:
    """Give some inputs another's value of one argument, such as the alternative or the level."""
    values = [t.case.call.args[at] for _, t in returned if at < len(t.case.call.args)]
    if len(values) < len(returned) or isinstance(values[0], _COLLECTIONS):
        return False
    options = list({show(value): value for value in values}.values())
    unmoved = set()
    for turn, (family, trial) in enumerate(returned[:_EXPERIMENTS]):
        call = trial.case.call
        if not (others := [value for value in options if show(value) != show(call.args[at])]):
            return False
        arguments = [*call.args[:at], others[turn % len(others)], *call.args[at + 1 :]]
        changed = replace(trial.case, call=Call(*arguments, **call.kwargs))
        if examiner.trial(family, changed, examiner.question.seconds / 5).outcome != trial.outcome:
            return False

        def right(call: Call = changed.call) -> Any:
            return apply(examiner.question.reference, call, np.random.default_rng(0))

        if gives(right, plain(typical(trial.case.expected)), Reading()) is False:
            unmoved.add(show(trial.outcome.answer))
    return len(unmoved) > 2


def loop_slip(
    examiner: Examiner, found: Attempt, namespace: Namespace, seed: str
) -> Diagnosis | None:
    """A range that is out by one: the answer is right on every input once that is mended."""
    families = zip(examiner.question.families, found.values(), strict=True)
    failures = [
        (family, next(trial.case for trial in trials if not trial.right))
        for family, trials in families
        if trials and not passes(trials)
    ]
    if not failures or "range" in namespace:
        return None
    seconds = examiner.question.seconds / 5
    loops: dict[tuple[CodeType, int], int] = {}
    with bound(namespace, {"range": _shifted(loops, None, 0, 0)}):
        examiner.trial(*failures[0], seconds)
    # An earlier answer's loops are right, or were replaced, and moving one helps only by chance.
    earlier = {one.name for one in examiner.question.uses}
    own = [loop for loop in loops if loop[0].co_qualname.partition(".")[0] not in earlier]
    for loop, shifts in product(own[:_MOST_LOOPS], _LOOP_SLIPS):
        with bound(namespace, {"range": _shifted(loops, loop, *shifts)}):
            mended = all(examiner.trial(*failure, seconds).right for failure in failures)
            if mended and is_right_throughout(examiner, seed):
                code = loop[0]
                name = code.co_qualname.partition(".")[0]
                return Diagnosis(
                    "loop-out-by-one",
                    f"A range in {name} (line {loops[loop]} of its cell) {_LOOP_SLIPS[shifts]}. "
                    "All else is right.",
                )
    return None


def _shifted(loops: dict[Any, int], chosen: Any, start: int, stop: int) -> Callable[..., range]:
    """A ``range`` that notes where it is called, and moves its ends in one of those places."""

    def shifted_range(*arguments: int) -> range:
        caller, steps = sys._getframe(1), range(*arguments)
        loops[loop := (caller.f_code, caller.f_lasti)] = caller.f_lineno
        if loop != chosen:
            return steps
        return range(steps.start + start * steps.step, steps.stop + stop * steps.step, steps.step)

    return shifted_range
