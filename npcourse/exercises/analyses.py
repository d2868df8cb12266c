"""Judging the variables that a student's analysis has set."""

import functools
import inspect
import math
from collections.abc import Callable
from typing import Any, NamedTuple

from . import clobbered, history, own_cell
from .criteria import matches
from .diagnosis import gives
from .earlier import standing_in
from .errors import likeliest
from .forms import show
from .guard import run
from .insides import REACHES_IN, reaches_in
from .names import Namespace, bound, reached
from .question import Analysis, Question, Value
from .readings import NEAR_MISS, NEARLY, ROUNDED, Reading, is_close, is_rounded, shapes
from .report import NOT_ANSWERED, Diagnosis, Failure, Findings, Verdict
from .supplied import supplied_for

_PAID_FOR = (
    "Some values go wrong only through an earlier function of yours. That has been marked "
    "already, so it costs little here."
)
_HIDDEN = (
    "Some values go wrong only because a variable called {} hides the function or module of that "
    "name, so they cost little. Rename your variable, and restart the kernel."
)


class _Mark(NamedTuple):
    credit: float
    diagnoses: tuple[Diagnosis, ...] = ()
    note: str = ""


def judge_analysis(question: Analysis, namespace: Namespace) -> Findings:
    names = [value.name for value in question.values]
    marks = {v.name: _by_any_name(v, namespace, names) for v in question.values}
    lost = [value for value in question.values if marks[value.name].credit < 1]
    borrowed = _functions_behind(lost, question, namespace)
    # A variable can hide a tool from the rest of its own cell, which then never finishes.
    steps = history.leading_to(names, namespace, [one.name for one in borrowed]) if lost else []
    tools = own_cell.hidden_in(steps, namespace) if lost else {}
    if borrowed or tools:
        note = _PAID_FOR if borrowed else _HIDDEN.format(" or ".join(tools))
        with bound(namespace, clobbered.hidden(namespace)), standing_in(borrowed, None, namespace):
            again = {name: value for name, value in namespace.items() if name not in names}
            own_cell.run_apart(steps, tools, again)
        for value in lost:
            other = _mark(value, again.get(value.name), again)
            if other.credit and NEAR_MISS * other.credit >= marks[value.name].credit:
                marks[value.name] = _Mark(NEAR_MISS * other.credit, other.diagnoses, note)
    given = supplied_for(question, namespace)
    marks |= {n: _Mark(0, (REACHES_IN,)) for n in names if reaches_in([n], namespace, given)}

    diagnoses = [diagnosis for mark in marks.values() for diagnosis in mark.diagnoses]
    unset = [name for name in names if namespace.get(name) is None]
    if blank := [name for name in unset if marks[name] == _Mark(0)]:
        message = f"Not answered yet: set {', '.join(blank)}, and run the cell."
        diagnoses.insert(0, Diagnosis(NOT_ANSWERED, message))
    verdicts = []
    for value in question.values:
        passed = marks[value.name].credit == 1
        # The expected value is withheld: with one data set, it is the whole answer.
        failure = Failure(value.name, show(_variable(namespace, value.name)), "")
        shown = None if passed or value.name in unset else failure
        verdicts.append(Verdict(value.name, value.weight, passed, shown))
    credit = {name: mark.credit for name, mark in marks.items()}
    share = sum(v.weight * credit[v.name] for v in verdicts) / sum(v.weight for v in verdicts)
    notes = [mark.note for mark in marks.values() if mark.note]
    return Findings(share, verdicts, [*dict.fromkeys(diagnoses)], [*dict.fromkeys(notes)], credit)


def _by_any_name(value: Value, namespace: Namespace, asked: list[str]) -> _Mark:
    if namespace.get(value.name) is not None:
        return _mark(value, namespace[value.name], namespace)
    name = likeliest(value.name, namespace.keys() - {*asked})
    if name and not reaches_in([name], namespace):
        mark = _mark(value, namespace[name], namespace)
        said = Diagnosis("misspelt-name", f"You have set {name}. Name it {value.name}.")
        if mark.credit:
            return _Mark(NEAR_MISS * mark.credit, (said, *mark.diagnoses))
    return _Mark(0)


def _mark(value: Value, given: Any, namespace: Namespace) -> _Mark:
    if (answer := run(lambda: given, seconds=5).answer) is None:
        return _Mark(0)
    expected = value.reference()
    if matches(answer, expected):
        return _Mark(1)
    if matches(run(lambda: getattr(given, "pvalue", None), seconds=5).answer, expected):
        message = f"{value.name} holds a test's whole result. Add .pvalue to take the number."
        return _Mark(NEAR_MISS, (Diagnosis("wrong-form", message),))
    if value.follows and _follows(value.follows, namespace, answer):
        return _Mark(
            1, (), f"{value.name} follows from your earlier values, so it keeps its marks."
        )
    for reading in _readings(answer, expected):
        if reading.accepts(answer, expected):
            return _Mark(reading.weight, reading.diagnoses)
        known = {m.name: m for m in value.misconceptions if gives(m.gives, answer, reading)}
        if len(known) == 1:
            (one,) = known.values()
            said = Diagnosis(one.name, one.message)
            return _Mark((one.weight or 0) * reading.weight, (said, *reading.diagnoses))
    return _Mark(0)


def _readings(answer: Any, expected: Any) -> list[Reading]:
    """There is one value to go by, so a rounded one must keep two figures: 0.00 shows nothing."""

    def rounded(found: float, right: float) -> bool:
        return is_rounded(found, right) and math.isclose(found, right, rel_tol=0.05)

    def close(found: float, right: float) -> bool:
        return is_close(found, right) and math.isclose(found, right, rel_tol=1e-3)

    forms = [Reading(), *shapes(answer, expected)]
    loose = [(ROUNDED, rounded), (NEARLY, close)]
    return [*forms, *(form.allowing(*how) for how in loose for form in forms)]


def _variable(namespace: Namespace, name: str) -> Any:
    return run(functools.partial(namespace.get, name), seconds=5).answer


def _follows(rule: Callable[..., Any], namespace: Namespace, answer: Any) -> bool:
    earlier = [_variable(namespace, name) for name in inspect.signature(rule).parameters]
    return None not in earlier and bool(gives(lambda: rule(*earlier), answer, Reading()))


def _functions_behind(values: list[Value], question: Analysis, ns: Namespace) -> list[Question]:
    """The earlier questions whose functions were called on the way to these values."""
    earlier = {one.name: one for one in question.uses}
    steps = history.leading_to([value.name for value in values], ns, earlier)
    names = {name for step in steps for name in step.reads}
    names = names.union(*(reached(ns.get(name), ns) for name in names - earlier.keys()))
    return [one for name, one in earlier.items() if name in names]
