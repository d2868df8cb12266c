"""From an answer's trials to its share of the marks, with the reasons."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .criteria import matches, typical
from .diagnosis import LOOSE, SOMETIMES_NONE, Explanation, disqualification, explain
from .errors import ARRAYS_ADDED
from .forms import plain
from .private import learnt_by_heart
from .question import Question
from .readings import (
    COARSE,
    NEARLY,
    ROUNDED,
    Reading,
    in_tenths,
    is_close,
    is_coarse,
    is_rounded,
    parts_of,
    shapes,
)
from .report import Diagnosis
from .trials import Attempt, Examiner, Trial, every_trial, passes, simulates

PARTS = 0.8
"""What the right parts of a wrong answer earn together, in proportion to their number."""
SLIP_AT_MOST, METHOD_AT_MOST = 0.7, 0.5
_RARE = 0.1
_PLACES = ("first", "second", "third", "fourth")


@dataclass
class Assessment:
    """An answer's trials, read in one way."""

    question: Question
    tried: Attempt
    reading: Reading = field(default_factory=Reading)
    named: Explanation = field(default_factory=dict)

    @cached_property
    def found(self) -> Attempt:
        """The trials, each right or wrong as the reading has it."""
        if not self.reading.diagnoses:
            return self.tried
        return {
            name: [replace(trial, right=self._is_right(trial)) for trial in trials]
            for name, trials in self.tried.items()
        }

    @cached_property
    def barred(self) -> Diagnosis | None:
        return disqualification(self.tried)

    @cached_property
    def credit(self) -> dict[str, float]:
        """Each family's share, before the weights of the named mistakes and of the reading."""
        weighed = {n for s, fit in self.named.items() if s.weight is not None for n in fit}
        return {
            name: 1 if passes(trials) or name in weighed else self._for_parts(trials)
            for name, trials in self.found.items()
        }

    @cached_property
    def earned(self) -> float:
        """The share that the families come to."""
        families = self.question.families
        earned = sum(family.weight * self.credit[family.name] for family in families)
        return earned / sum(family.weight for family in families)

    @cached_property
    def share(self) -> float:
        weights = {s.diagnosis.name: s.weight for s in self.named if s.weight is not None}
        share = self.earned
        if any(trial.outcome.answer is not None for trial in self.unexplained):
            # With no cause known it may be a wrong method, unless it seldom shows.
            alone = SLIP_AT_MOST if share > SLIP_AT_MOST and self._is_rare else METHOD_AT_MOST
            share = min(share, PARTS if weights else alone)
        return 0 if self.barred else share * math.prod(weights.values()) * self.reading.weight

    @property
    def _is_rare(self) -> bool:
        """Whether the unexplained values are few, with each family counting alike."""
        if simulates(self.question.families[0], self.unexplained[0].case.call):
            return False  # the limits are so wide that even a wrong method is seldom outside them
        wrong = set(map(id, self.unexplained))
        rates = [sum(id(t) in wrong for t in one) / len(one) for one in self.found.values() if one]
        return sum(rates) <= _RARE * len(rates)

    @property
    def problems(self) -> list[Diagnosis]:
        return [t.outcome.problem for t in every_trial(self.tried) if t.outcome.problem]

    @property
    def unexplained(self) -> list[Trial]:
        """The wrong values that no named mistake accounts for."""
        explained = {name for fit in self.named.values() for name in fit}
        rest = {name: trials for name, trials in self.found.items() if name not in explained}
        return [t for t in every_trial(rest) if not (t.right or t.outcome.problem)]

    @property
    def is_settled(self) -> bool:
        """Whether sharp predictions account for all that went wrong."""
        sharp = all(s.sharpness(every_trial(fit)) > LOOSE for s, fit in self.named.items())
        return sharp and not (self.unexplained or self.problems)

    @property
    def diagnoses(self) -> list[Diagnosis]:
        if self.barred:
            return [self.barred]
        said = [*self.reading.diagnoses, *(suspect.diagnosis for suspect in self.named)]
        said += [SOMETIMES_NONE] * any(t.outcome.answer is None for t in self.unexplained)
        once = {found.name: found for found in reversed([*said, *self.problems])}
        return list(reversed(once.values()))

    def explained(self) -> "Assessment":
        # Sums of two samples' values resemble several mistakes, and are none of them.
        if self.barred or any(problem.name == ARRAYS_ADDED for problem in self.problems):
            return self
        return replace(self, named=explain(self.question, self.found, self.reading))

    def foresees(self, family: str, trial: Trial) -> bool:
        """Whether a further trial is as good as those for which the family has its marks."""
        if trial.outcome.problem:
            return False
        if self._is_right(trial) or any(s.agrees(trial, self.reading) for s in self.named):
            return True
        parts = self._right_parts(self.found[family])
        return bool(parts) and parts <= self._right_parts([trial])

    def observations(self) -> Iterator[str]:
        """What can be said of wrong values without knowing their cause."""
        wrong = [] if self.barred else self.unexplained
        if not (wrong := [trial for trial in wrong if trial.outcome.answer is not None]):
            return
        expected = wrong[0].case.expected
        answer = self.reading.read(wrong[0].outcome.answer, expected)
        given, wanted = _size(answer), _size(plain(typical(expected)))
        if given != wanted and typical(expected) is not None:
            yield f"For {wrong[0].case.text} you give {given}, where the answer is {wanted}."
        elif parts := self._right_parts(every_trial(self.found)):
            places = " and ".join(_PLACES[place] for place in sorted(parts))
            verb = "values that you return are" if len(parts) > 1 else "value that you return is"
            yield f"The {places} {verb} right every time, so look for the mistake in the rest."
        if any(isinstance(a := t.outcome.answer, float) and math.isnan(a) for t in wrong):
            yield "You sometimes get nan, “not a number”, as from 0/0 or the mean of no values."

    def _is_right(self, trial: Trial) -> bool:
        outcome = trial.outcome
        return not outcome.problem and self.reading.accepts(outcome.answer, trial.case.expected)

    def _for_parts(self, trials: list[Trial]) -> float:
        parts = self._right_parts(trials) & self._varying_parts
        return PARTS * len(parts) / len(parts_of(trials[0].case.expected)) if parts else 0

    @cached_property
    def _varying_parts(self) -> set[int]:
        """A part that is right only where the answer is some one number may be a constant."""
        values: dict[int, set[str]] = {}
        for trial in every_trial(self.tried):
            for place in self._right_parts([trial]):
                values.setdefault(place, set()).add(repr(parts_of(trial.case.expected)[place]))
        return {place for place in values if len(values[place]) > 1}

    def _right_parts(self, trials: list[Trial]) -> set[int]:
        """The places in a returned tuple that are right in all of these trials."""
        places: list[set[int]] = []
        for trial in trials:
            parts = parts_of(trial.case.expected)
            if not parts or trial.outcome.problem:
                return set()
            answer = self.reading.read(trial.outcome.answer, trial.case.expected)
            items = answer if isinstance(answer, list) else [answer]
            short = len(items) < len(parts)  # then what there is may belong in any place
            places.append(
                {
                    place
                    for place, part in enumerate(parts)
                    if any(matches(item, part) for item in (items if short else [items[place]]))
                }
            )
        return set.intersection(*places) if places else set()


def _size(value: Any) -> str:
    if isinstance(value, dict):
        return "a dict"
    if isinstance(value, list) and len(value) != 1:
        return f"{len(value):,} values"
    return "text or an object" if isinstance(value, str) else "a single value"


def assess(question: Question, tried: Attempt) -> Assessment:
    """The fairest account of an answer: as it stands, or as a near miss."""
    best = Assessment(question, tried).explained()
    if best.barred or not best.unexplained:
        return best
    wrong = best.unexplained[0]
    readings = [Reading(), *shapes(wrong.outcome.answer, wrong.case.expected)]

    def promise(reading: Reading) -> float:
        both = reading, reading.allowing(ROUNDED, is_rounded)
        return max(Assessment(question, tried, one).share for one in both)

    shaped = Assessment(question, tried, max(readings, key=promise))
    others = [shaped.explained()] if shaped.reading.diagnoses else []
    rounded = Assessment(question, tried, shaped.reading.allowing(ROUNDED, is_rounded))
    close = Assessment(question, tried, shaped.reading.allowing(NEARLY, is_close))
    loose = [(rounded, _is_mostly_short(shaped)), (close, False)]
    if all(in_tenths(shaped.reading.read(t.outcome.answer, t.case.expected))
           for t in every_trial(tried)):  # fmt: skip
        loose.append((replace(shaped, reading=shaped.reading.allowing(COARSE, is_coarse)), False))
    for other, most in loose:
        # A number here and there can look rounded by chance, so this must settle the matter.
        if not (other := other.explained()).unexplained or most:
            others.append(other)
    return max([best, *others], key=lambda a: (a.share, not a.unexplained))


def _is_mostly_short(assessment: Assessment) -> bool:
    """Whether rounding would account for a good many of the wrong answers."""
    reading = assessment.reading.allowing(ROUNDED, is_rounded)
    wrong = assessment.unexplained
    mended = sum(reading.accepts(trial.outcome.answer, trial.case.expected) for trial in wrong)
    return mended > max(2, len(wrong) / 3)


def confirmed(assessment: Assessment, examiner: Examiner, seed: str) -> Assessment:
    """The same, unless private inputs show that the answer knows the public ones by heart."""
    if not (seed and assessment.share):
        return assessment
    earning = {name: trials for name, trials in assessment.tried.items() if assessment.credit[name]}
    if not (private := learnt_by_heart(examiner, earning, seed, assessment.foresees)):
        return assessment
    tried = assessment.tried | {name: private[name] + earning[name] for name in private}
    return assess(assessment.question, tried)
