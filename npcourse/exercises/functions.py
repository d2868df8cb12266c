"""Judging a function that a student has written."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from . import clobbered, history, own_cell, probes
from .criteria import AnyOrder
from .earlier import best_attempt, borrowing_note, standing_in
from .errors import likeliest
from .forms import show
from .guard import TOO_SLOW
from .insides import REACHES_IN, reaches_in
from .marks import SLIP_AT_MOST, Assessment
from .names import Namespace, bound, reached
from .question import Question
from .readings import NEAR_MISS
from .report import NOT_ANSWERED, Diagnosis, Failure, Findings, Verdict
from .small_slips import Slip, small_slip
from .trials import Examiner, Trial, passes


def judge_function(question: Question, namespace: Namespace, seed: str) -> Findings:
    """Judge it with any functions and modules that variables hide, unless it means those."""
    found = _with_hidden_tools(question, namespace, seed)
    if found.share == 1:
        return found
    # The student may have meant the rival, so it gives way only if that helps.
    originals = clobbered.displaced(namespace)
    names = sorted(originals.keys() & reached(namespace.get(question.name), namespace))
    for chosen in [[name] for name in names] + [names] * (len(names) > 1):
        with bound(namespace, {name: originals[name] for name in chosen}):
            other = _with_hidden_tools(question, namespace, seed)
        if other.share > found.share:
            found = replace(other, notes=[*other.notes, *map(clobbered.rival_notice, chosen)])
        if found.share == 1:
            break
    return _as_meant(found, question, namespace, seed)


def _as_meant(found: Findings, question: Question, namespace: Namespace, seed: str) -> Findings:
    """Spare an answer that fails, or was never defined, since its own cell hides a tool."""
    if not {"error", NOT_ANSWERED} & {diagnosis.name for diagnosis in found.diagnoses}:
        return found
    steps = history.leading_to([question.name], namespace, [one.name for one in question.uses])
    if not (steps and (tools := own_cell.hidden_in(steps, namespace))):
        return found
    with own_cell.defined_again(steps, tools, namespace):
        other = _with_hidden_tools(question, namespace, seed)
    if NEAR_MISS * other.share <= found.share:
        return found
    notes = [note for note in other.notes if note not in map(clobbered.notice, tools)]
    diagnoses = [own_cell.diagnosis(tools), *other.diagnoses]
    return replace(other, share=NEAR_MISS * other.share, diagnoses=diagnoses, notes=notes)


def _with_hidden_tools(question: Question, namespace: Namespace, seed: str) -> Findings:
    tools = clobbered.hidden(namespace)
    with bound(namespace, tools):
        needed = tools.keys() & reached(namespace.get(question.name), namespace)
    if not needed:
        return _by_any_name(question, namespace, seed)
    with bound(namespace, {name: tools[name] for name in needed}):
        mended = _by_any_name(question, namespace, seed)
    mended.notes += map(clobbered.notice, sorted(needed))
    if mended.share == 1:
        return mended
    return max(mended, _by_any_name(question, namespace, seed), key=lambda found: found.share)


def _by_any_name(question: Question, namespace: Namespace, seed: str) -> Findings:
    function = namespace.get(question.name)
    message = f"There is no function called {question.name}. Run the cell that defines it."
    found = _nothing(question, Diagnosis(NOT_ANSWERED, message))
    if callable(function):
        found = _judged(question, function, namespace, seed)
    if found.share or [diagnosis.name for diagnosis in found.diagnoses] != [NOT_ANSWERED]:
        return found
    own = {
        name
        for name, value in namespace.items()
        if inspect.isfunction(value) and value.__globals__ is namespace
    }
    if not (name := likeliest(question.name, own - {earlier.name for earlier in question.uses})):
        return found
    other = _judged(question, namespace[name], namespace, seed)
    if not other.share and callable(function):  # it may be the answer to another question
        return found
    message = f"Your function is called {name}. Name it {question.name}, as the question does."
    diagnoses = [Diagnosis("misspelt-name", message), *other.diagnoses]
    return replace(other, share=NEAR_MISS * other.share, diagnoses=diagnoses)


def _judged(
    question: Question, function: Callable[..., Any], namespace: Namespace, seed: str
) -> Findings:
    earlier = [other.name for other in question.uses]
    with bound(namespace, dict.fromkeys(earlier)):  # what those do is charged to them
        if reaches_in(reached(function, namespace) - {*earlier}, namespace, earlier):
            return _nothing(question, REACHES_IN)
    examiner = Examiner(question, function)
    best, borrowed = best_attempt(examiner, namespace, seed)
    if not best.share and [diagnosis.name for diagnosis in best.diagnoses] == [NOT_ANSWERED]:
        return _nothing(question, best.diagnoses[0])
    verdicts = [
        Verdict(one.name, one.weight, passes(trials), _first_failure(best.found[one.name], trials))
        for one, trials in zip(question.families, best.tried.values(), strict=True)
    ]
    found = Findings(best.share, verdicts, best.diagnoses, list(best.observations()), best.credit)
    if best.barred:
        found = _nothing(question, best.barred)
    if best.share < 1 and not {TOO_SLOW.name, "delegated"} & {d.name for d in best.diagnoses}:
        with standing_in(borrowed, function, namespace):
            found = _with_slips(found, best, examiner, namespace, seed)
    if borrowed and not best.barred:
        found.notes.append(borrowing_note(borrowed, namespace))
    if not all(best.tried.values()):
        found.notes.append("The remaining families were not tried, as time had run out.")
    return found


def _with_slips(
    found: Findings, best: Assessment, examiner: Examiner, namespace: Namespace, seed: str
) -> Findings:
    """Look for slips of Python, which can pass for slips of statistics."""
    # Two named mistakes can between them imitate one slip, which is then the likelier.
    is_settled = best.is_settled and len(best.named) < 2
    if is_settled and best.share <= probes.IGNORED_AT_MOST and not best.barred:
        return found
    if ignored := probes.ignored_argument(examiner, best.tried, namespace):
        share = min(found.share, probes.IGNORED_AT_MOST)
        if best.named and not (best.unexplained or best.problems):
            return replace(found, share=share)
        guesses = {suspect.diagnosis for suspect in best.named}
        rest = [diagnosis for diagnosis in found.diagnoses if diagnosis not in guesses]
        if best.barred:
            return replace(found, notes=[ignored.message])
        return replace(found, share=share, diagnoses=[ignored, *rest], notes=[])
    if is_settled:
        return found
    loop = probes.loop_slip(examiner, best.tried, namespace, seed)
    slip = Slip([loop], probes.LOOP_WEIGHT) if loop else None
    if not (slip or best.problems or best.barred):
        slip = small_slip(best, examiner, namespace, seed)
        if slip and len(best.named) == 1 and not best.unexplained:  # the line adds to the name
            return replace(found, notes=[*found.notes, slip.diagnoses[0].message])
    if slip:
        share = max(min(Assessment(best.question, best.tried).earned, SLIP_AT_MOST), slip.share)
        return replace(found, share=share, diagnoses=slip.diagnoses, notes=[])
    if not best.named and (stray := probes.notebook_variables(examiner.function, namespace)):
        found.notes.append(stray)
    return found


def _nothing(question: Question, reason: Diagnosis) -> Findings:
    return Findings(0, [Verdict(one.name, one.weight) for one in question.families], [reason], [])


def _first_failure(as_read: Sequence[Trial], as_given: Sequence[Trial]) -> Failure | None:
    for trial in [*as_read, *as_given]:
        if not trial.right:
            answer, expected = trial.outcome.answer, trial.case.expected
            if isinstance(expected, AnyOrder) and isinstance(answer, list):
                answer = expected.arranged(answer)
            yours = "no answer" if trial.outcome.problem else show(answer)
            return Failure(trial.case.text, yours, show(expected))
    return None
