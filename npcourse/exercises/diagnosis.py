"""Naming the reason why an answer is wrong, when the evidence singles one out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from .criteria import AnyOrder, Close, Criterion, OneOf, Pmf, matches, typical
from .forms import plain, show
from .patterns import patterns
from .question import Question
from .readings import Reading, parts_of
from .report import Diagnosis
from .simulation import Binomial
from .trials import Attempt, Case, Trial, every_trial, passes

CONSTANT = Diagnosis(
    "constant",
    "Your function gives one answer for all inputs, or nearly all, which earns no marks.",
)
NO_RETURN = Diagnosis(
    "no-return",
    "Your function returns None. It must reach a return statement that holds the answer: "
    "printing is not enough.",
)
SOMETIMES_NONE = Diagnosis(
    "sometimes-none",
    "For some inputs your function gives None, as happens when a loop runs out or no branch of "
    "an if applies. Follow the input below through your code.",
)
_NO_VALUE = (ArithmeticError, LookupError, TypeError, ValueError)
LOOSE = 0.3


@dataclass(frozen=True, eq=False)
class Suspect:
    """A mistake that an answer may have made."""

    diagnosis: Diagnosis
    weight: float | None
    predicts: Callable[[Case], Any]

    def agrees(self, trial: Trial, reading: Reading) -> bool | None:
        return gives(partial(self.predicts, trial.case), trial.outcome.answer, reading)

    def sharpness(self, trials: Sequence[Trial]) -> float:
        """What an agreement is worth: 1 if it is to the last digit, and less for a range."""
        return min(_sharpness(self.predicts(trial.case)) for trial in trials)


Explanation = dict[Suspect, dict[str, list[Trial]]]
"""For each mistake that is named, the wrong answers that it accounts for, by family."""


def gives(compute: Callable[[], Any], answer: Any, reading: Reading) -> bool | None:
    """Whether a mistaken calculation comes to this answer, or None if it has no value at all."""
    try:
        return reading.accepts(answer, compute())
    except _NO_VALUE:
        return None


def disqualification(found: Attempt) -> Diagnosis | None:
    """A reason for no marks at all, even in families that the answer got right."""
    trials = every_trial(found)
    for trial in trials:
        if trial.outcome.problem and trial.outcome.problem.name == "delegated":
            return trial.outcome.problem
    returned = [trial for trial in trials if not trial.outcome.problem]
    answers = [trial.outcome.answer for trial in returned]
    right = sum(trial.right for trial in returned)
    # A few equal answers among many errors are no sign of a constant.
    if right == len(returned) or len(answers) <= max(1, len(trials) // 2):
        return None
    usual = answers[len(answers) // 2]
    same = sum(answer == usual or matches(answer, usual, 1e-12, 0) for answer in answers)
    if usual is None:
        return NO_RETURN if same == len(answers) else None
    nearly_always = same > 0.8 * len(answers) > 2 * right
    return CONSTANT if same == len(answers) or nearly_always or _ignores_data(returned) else None


def _ignores_data(trials: list[Trial]) -> bool:
    """Whether a simulation gives 1 / (B + 1), or some such number, whatever the data."""
    answers: dict[int, set[str]] = {}
    for trial in trials:
        match trial.case.call.args:
            case [_, *_, int(size), np.random.Generator()]:
                answers.setdefault(size, set()).add(show(trial.outcome.answer))
            case _:
                return False
    return 3 * len(answers) <= len(trials) and all(len(one) == 1 for one in answers.values())


def explain(question: Question, found: Attempt, reading: Reading) -> Explanation:
    """The mistakes that account for an answer's wrong values, family by family."""
    returned = {name: [t for t in found[name] if not t.outcome.problem] for name in found}
    failing = {name: trials for name, trials in returned.items() if trials and not passes(trials)}
    known = [
        Suspect(Diagnosis(m.name, m.message), m.weight, partial(Case.mistaken, known=m))
        for m in question.misconceptions
    ]

    def fits(suspects: Sequence[Suspect]) -> Explanation:
        """A mistake that would have spoilt a family that the answer passed is not its mistake."""
        fitting: Explanation = {}
        for suspect in suspects:
            fit = {n: w for n in failing if (w := _accounted_for(suspect, failing[n], reading))}
            passed = (trials for trials in found.values() if passes(trials))
            if fit and all(_accounted_for(suspect, one, reading) is not None for one in passed):
                fitting[suspect] = fit
        return fitting

    named = _best_first(fits(known), failing)
    whole = {name for fit in named.values() for name in fit} == failing.keys()
    if failing and not whole:
        wrong = next(t for trials in failing.values() for t in trials if not t.right)
        is_simple = not parts_of(wrong.case.expected) and _sharpness(wrong.case.expected) == 1
        related = [Suspect(*one) for one in patterns(wrong)] if is_simple else []
        for suspect, fit in fits(related).items():
            if fit.keys() == failing.keys() and len(set(map(_right, every_trial(fit)))) > 2:
                return {suspect: fit}
        # Two mistakes that spoil different parts of a tuple can both be seen in it.
        pairs = combinations(known, 2) if parts_of(wrong.case.expected) else ()
        both = {replace(a, predicts=partial(_together, a, b)): (a, b) for a, b in pairs}
        covering = {s: fit for s, fit in fits([*both]).items() if fit.keys() == failing.keys()}
        if len(covering) == 1:
            ((joint, fit),) = covering.items()
            if joint.sharpness(every_trial(fit)) == 1 and len(every_trial(fit)) > 2:
                return {replace(one, predicts=joint.predicts): fit for one in both[joint]}
    whole = whole and not any(trial.outcome.problem for trial in every_trial(found))

    def stands_alone(suspect: Suspect) -> bool:
        """Whether the evidence for it is enough, even with something else amiss."""
        trials = every_trial(named[suspect])
        if suspect.weight and len(named[suspect]) == 1 < len(failing) - 1:
            return False  # a mistake with a weight shows in most families, so one may be chance
        if suspect.sharpness(trials) == 1:
            # Many mistakes end in a p-value of 0 or 1 somewhere, so that alone singles out none.
            varied = len({_wrong_part(trial, reading) for trial in trials}) > 1
            return len(trials) > 2 and (varied or len(named[suspect]) > len(failing) / 2)
        most = len(trials) > 2 and len(named[suspect]) > len(failing) / 2
        return most and (whole or suspect.sharpness(trials) > LOOSE)

    sure = {suspect: fit for suspect, fit in named.items() if stands_alone(suspect)}
    # Loose predictions can be pieced together to cover anything, so one at most is let in.
    loose = sum(s.sharpness(every_trial(fit)) == LOOSE for s, fit in named.items())
    return named if whole and loose <= 1 and len(named) - len(sure) <= 1 else sure


def _together(one: Suspect, other: Suspect, case: Case) -> tuple[Any, ...] | None:
    """Each part as the mistake that changes it has it. None, which fits nothing, if both do."""
    predicted = (suspect.predicts(case) for suspect in (one, other))
    lines = [parts_of(case.expected)]
    lines += [tuple(p) if isinstance(p, list | np.ndarray) else parts_of(p) for p in predicted]
    if len(set(map(len, lines))) > 1:
        return None
    parts = []
    for right, *mistaken in zip(*lines, strict=True):
        changed = [part for part in mistaken if not matches(plain(typical(part)), right)]
        if len(changed) > 1:
            return None
        parts.append([*changed, right][0])
    return tuple(parts)


def _best_first(fitting: Explanation, failing: Attempt) -> Explanation:
    """Name mistakes in turn, so that an answer with two can hear of both. Stop at a dead heat."""
    named: Explanation = {}
    left = set(failing)
    failures = sum(not trial.right for trial in every_trial(failing))
    while fitting := {
        s: part for s, fit in fitting.items() if (part := {n: fit[n] for n in fit if n in left})
    }:
        support = {s: len(fit) * s.sharpness(every_trial(fit)) for s, fit in fitting.items()}
        best = max(support, key=support.__getitem__)
        rivals = {s.diagnosis.name for s in fitting if fitting[s].keys() == fitting[best].keys()
                  and support[s] == support[best]}  # fmt: skip
        # One agreement could be luck, unless that is all there is.
        if len(rivals) > 1 or len(every_trial(fitting[best])) < min(2, failures):
            break
        named[best] = fitting[best]
        left -= fitting[best].keys()
    return named


def _accounted_for(suspect: Suspect, trials: list[Trial], reading: Reading) -> list[Trial] | None:
    """The wrong answers in a family that a mistake predicts, or None if any contradicts it."""
    wrong, surprise = [], 0.0
    failures, rest = ([t for t in trials if t.right == right] for right in (False, True))
    # Each prediction is a call of the library, and more would seldom change the verdict.
    trials = failures[:4] + rest[:8]
    for trial in trials:
        agrees = suspect.agrees(trial, reading)
        if agrees is False:
            return None
        if agrees and not trial.right:
            wrong.append(trial)
        if agrees and isinstance(predicted := suspect.predicts(trial.case), Binomial):
            surprise += predicted.surprise(reading.read(trial.outcome.answer, predicted))
    # Simulated answers that are each just possible can be impossible together.
    return wrong if surprise < len(trials) + 12 else None


def _sharpness(predicted: Any) -> float:
    if isinstance(predicted, list | tuple):
        return min(map(_sharpness, predicted), default=1)
    if isinstance(predicted, Binomial):
        return 0.9
    exact = isinstance(predicted, AnyOrder | Close | OneOf | Pmf) or not isinstance(
        predicted, Criterion
    )
    return 1 if exact else LOOSE


def _wrong_part(trial: Trial, reading: Reading) -> str:
    answer, parts = (
        reading.read(trial.outcome.answer, trial.case.expected),
        parts_of(trial.case.expected),
    )
    if isinstance(answer, list) and len(answer) == len(parts):
        answer = [item for item, part in zip(answer, parts, strict=True) if not matches(item, part)]
    return show(answer)


def _right(trial: Trial) -> str:
    return repr(trial.case.expected)
