"""Drawing a question's inputs, and trying an answer on them."""

import copy
import functools
import hashlib
import inspect
import random
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .closed import is_closed
from .criteria import matches
from .delegation import Rules, trusted
from .forms import plain, show_call
from .guard import TOO_SLOW, Outcome, run
from .question import Call, Family, Misconception, Question

PUBLIC, SECOND = "", "a second public round"
"""The seeds of the inputs that everyone gets."""
ENOUGH_TIMEOUTS = 2  # families, after which the rest are not tried


@dataclass(frozen=True)
class Case:
    """One input, written out for the report, with its right answer."""

    call: Call
    text: str
    seed: int
    expected: Any
    _mistaken: dict[Misconception, Any] = field(default_factory=dict, compare=False, repr=False)

    def mistaken(self, known: Misconception) -> Any:
        """What a mistake gives for this input. It is kept, as every attempt asks again."""
        if known not in self._mistaken:
            self._mistaken[known] = apply(known.gives, self.call, np.random.default_rng(self.seed))
        return self._mistaken[known]


@dataclass(frozen=True)
class Trial:
    """What an answer made of one case."""

    case: Case
    outcome: Outcome
    right: bool


Attempt = dict[str, list[Trial]]
"""The trials of each family. Those of a family that was not tried are empty."""


def passes(trials: list[Trial]) -> bool:
    return bool(trials) and all(trial.right for trial in trials)


def every_trial(found: Attempt) -> list[Trial]:
    return [trial for trials in found.values() for trial in trials]


def apply(function: Callable[..., Any], call: Call, rng: np.random.Generator) -> Any:
    """Call a function on its own copy of the arguments."""
    own = _copied(call, lambda: rng, trusted)
    return function(*own.args, **own.kwargs)


def _copied(call: Call, rng: Callable[[], np.random.Generator], lent: Callable[..., Any]) -> Call:
    def own(value: Any) -> Any:
        if type(value) in (int, float, str):
            return value
        if type(value) is np.ndarray and value.dtype != object:
            return value.copy("K")
        if isinstance(value, np.random.Generator):
            return np.random.default_rng(rng().integers(2**63))
        if inspect.isfunction(value) or isinstance(value, functools.partial):
            return lent(value)
        # A copy of a SciPy distribution would repeat the same "random" draws in every call.
        return value if hasattr(value, "rvs") else copy.deepcopy(value)

    return Call(*map(own, call.args), **{key: own(item) for key, item in call.kwargs.items()})


def _generator(seed: int) -> Callable[[], np.random.Generator]:
    """Made on first use, since most calls need none and making one outlasts them."""
    made: list[np.random.Generator] = []

    def generator() -> np.random.Generator:
        made[:] = made or [np.random.default_rng(seed)]
        return made[0]

    return generator


@functools.lru_cache(maxsize=256)
def cases(question: Question, index: int, seed: str) -> list[Case]:
    """The inputs of one family, smallest first. They do not depend on the other families."""
    family = question.families[index]
    count = family.cases if seed == PUBLIC else min(family.cases, 8 if seed == SECOND else 5)
    if seed != PUBLIC and simulates(family, cases(question, index, PUBLIC)[0].call):
        count = 0 if seed == SECOND else -(-family.cases // 6)  # these take most of a grader's time
    # Hashing keeps the inputs shown in feedback from leading back to the seed.
    digest = hashlib.sha256(repr((seed, question.name, family.name)).encode()).digest()
    rng = np.random.default_rng(int.from_bytes(digest))
    drawn = []
    for _ in range(count):
        call = family.draw(rng)
        text = show_call(question.name, call)
        if family.repeats > 1:
            text += f", called {family.repeats:,} times"
        drawn.append(
            Case(call, text, int(rng.integers(2**32)), apply(question.reference, call, rng))
        )
    return sorted(drawn, key=lambda case: len(case.text))


def simulates(family: Family, call: Call) -> bool:
    arguments = [*call.args, *call.kwargs.values()]
    return family.repeats > 1 or any(isinstance(a, np.random.Generator) for a in arguments)


class Examiner:
    """Tries one answer on a question's inputs."""

    def __init__(self, question: Question, function: Callable[..., Any]) -> None:
        self.question, self.function = question, function
        self._rules = Rules(question.allow, question.forbid)
        self._watched: set[str] = set()

    def attempt(self) -> Attempt:
        """The public inputs of every family."""
        found: Attempt = {family.name: [] for family in self.question.families}
        timeouts = 0
        for index, trials in enumerate(found.values()):
            trials += self.public(index)
            timeouts += trials[-1].outcome.problem == TOO_SLOW
            if timeouts == ENOUGH_TIMEOUTS:
                break
        return found

    def public(self, index: int) -> list[Trial]:
        """Those of one family, with a second round if the first finds no mistake."""
        trials = list(self._trials(index, PUBLIC, self.question.seconds))
        return trials + self.further(index, SECOND) if passes(trials) else trials

    def further(self, index: int, seed: str) -> list[Trial]:
        """More inputs of one family. A slow answer gets fewer, so that its cell ends in time."""
        trials: list[Trial] = []
        enough = time.process_time() + self.question.seconds / 5
        for trial in self._trials(index, seed, self.question.seconds):
            trials.append(trial)
            if len(trials) >= 3 and time.process_time() > enough:
                break
        return trials

    def always_right(self, seconds: float) -> bool:
        """Whether it passes every family, each within these seconds. Stops at a failure."""
        families = range(len(self.question.families))
        return all(t.right for index in families for t in self._trials(index, PUBLIC, seconds))

    def trial(self, family: Family, case: Case, seconds: float) -> Trial:
        return self._trial(family, case, seconds, is_closed(self.function, self.question.forbid))

    def _trial(self, family: Family, case: Case, seconds: float, closed: bool) -> Trial:
        # Whatever the code seems to say, one input of each family is watched, or one simulation.
        kind = "" if simulates(family, case.call) else family.name
        if closed and kind in self._watched:
            outcome = run(self._work(family, case, lambda given: given), seconds)
        else:
            outcome = run(self._work(family, case, trusted), seconds, self._rules)
            if not outcome.problem:
                self._watched.add(kind)
        right = outcome.problem is None and matches(outcome.answer, case.expected)
        return Trial(case, outcome, right)

    def _trials(self, index: int, seed: str, seconds: float) -> Iterator[Trial]:
        closed = is_closed(self.function, self.question.forbid)
        for case in cases(self.question, index, seed):
            started = time.process_time()
            trial = self._trial(self.question.families[index], case, seconds, closed)
            seconds -= time.process_time() - started
            yield trial
            # Private inputs go on after an error, to tell a rare one from a usual one.
            if trial.outcome.problem and (
                seed in (PUBLIC, SECOND) or trial.outcome.problem == TOO_SLOW
            ):
                return

    def _work(self, family: Family, case: Case, lent: Callable[..., Any]) -> Callable[[], Any]:
        # Seeding the global generators too gives the same marks on every run to answers using them.
        random.seed(case.seed)
        np.random.seed(case.seed)  # noqa: NPY002
        rng = _generator(case.seed)
        calls = [_copied(case.call, rng, lent) for _ in range(family.repeats)]
        read = lent(self.question.read) if self.question.read else plain

        def work() -> Any:
            answers = [read(self.function(*call.args, **call.kwargs)) for call in calls]
            return answers if family.repeats > 1 else answers[0]

        return work
