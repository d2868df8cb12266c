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

from .criteria import matches
from .delegation import Rules, trusted
from .forms import plain, show_call
from .guard import TOO_SLOW, Outcome, run
from .question import Call, Family, Misconception, Question

ENOUGH_FAILURES = 4  # in one family, to tell one misconception from another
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


def apply(function: Callable[..., Any], call: Call, rng: np.random.Generator) -> Any:
    """Call a function on its own copy of the arguments."""

    def own(value: Any) -> Any:
        if isinstance(value, np.random.Generator):
            return np.random.default_rng(rng.integers(2**63))
        if inspect.isfunction(value) or isinstance(value, functools.partial):
            return trusted(value)
        # A copy of a SciPy distribution would repeat the same "random" draws in every call.
        return value if hasattr(value, "rvs") else copy.deepcopy(value)

    return function(*map(own, call.args), **{key: own(item) for key, item in call.kwargs.items()})


@functools.lru_cache(maxsize=64)
def cases(question: Question, index: int, seed: str) -> list[Case]:
    """The inputs of one family, smallest first. They do not depend on the other families."""
    family = question.families[index]
    # Hashing keeps the inputs shown in feedback from leading back to the seed.
    digest = hashlib.sha256(repr((seed, question.name, family.name)).encode()).digest()
    rng = np.random.default_rng(int.from_bytes(digest))
    drawn = []
    for _ in range(family.cases):
        call = family.draw(rng)
        text = show_call(question.name, call)
        if family.repeats > 1:
            text += f", called {family.repeats:,} times"
        drawn.append(
            Case(call, text, int(rng.integers(2**32)), apply(question.reference, call, rng))
        )
    return sorted(drawn, key=lambda case: len(case.text))


def attempt(question: Question, function: Callable[..., Any], seed: str) -> Attempt:
    """Try an answer on every family."""
    rules = Rules(question.allow, question.forbid)
    found: Attempt = {family.name: [] for family in question.families}
    timeouts = 0
    for index, family in enumerate(question.families):
        trials = found[family.name]
        for trial in _trials(question, index, function, seed, rules, question.seconds):
            trials.append(trial)
            if trial.outcome.problem or sum(not one.right for one in trials) == ENOUGH_FAILURES:
                break
        timeouts += trials[-1].outcome.problem == TOO_SLOW
        if timeouts == ENOUGH_TIMEOUTS:
            break
    return found


def always_right(
    question: Question, function: Callable[..., Any], seed: str, seconds: float
) -> bool:
    """Whether an answer passes every family, each within these seconds. Stops at a failure."""
    rules = Rules(question.allow, question.forbid)
    return all(
        trial.right
        for index in range(len(question.families))
        for trial in _trials(question, index, function, seed, rules, seconds)
    )


def _trials(
    question: Question,
    index: int,
    function: Callable[..., Any],
    seed: str,
    rules: Rules,
    seconds: float,
) -> Iterator[Trial]:
    for case in cases(question, index, seed):
        started = time.process_time()
        outcome = run(_work(question, question.families[index], function, case), seconds, rules)
        seconds -= time.process_time() - started
        right = outcome.problem is None and matches(outcome.answer, case.expected)
        yield Trial(case, outcome, right)


def _work(
    question: Question, family: Family, function: Callable[..., Any], case: Case
) -> Callable[[], Any]:
    # Seeding the global generators too gives the same marks on every run to answers using them.
    random.seed(case.seed)
    np.random.seed(case.seed)  # noqa: NPY002
    rng = np.random.default_rng(case.seed)
    calls = [apply(Call, case.call, rng) for _ in range(family.repeats)]
    read: Callable[[Any], Any] = trusted(question.read) if question.read else lambda answer: answer

    def work() -> Any:
        answers = []
        for call in calls:
            answer = function(*call.args, **call.kwargs)
            answers.append(plain(read(answer)))
        return answers if family.repeats > 1 else answers[0]

    return work
