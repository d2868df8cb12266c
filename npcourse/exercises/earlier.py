"""Sparing an answer the mistakes of the earlier answers that it builds on."""

import inspect
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import combinations
from types import CodeType
from typing import Any

from .criteria import typical
from .delegation import trusted
from .diagnosis import diagnose, disqualification
from .guard import replaced
from .question import Question
from .trials import Attempt, always_right, attempt, passes

Namespace = dict[str, Any]


def best_attempt(
    question: Question, function: Callable[..., Any], namespace: Namespace, seed: str
) -> tuple[Attempt, Sequence[Question]]:
    """Try an answer as it stands, then with right versions of the earlier answers that it uses.

    Returns the best attempt, and the questions whose answers were replaced in it.
    """

    def merit(found: Attempt) -> tuple[float, int]:
        marks = sum(family.weight for family in question.families if passes(found[family.name]))
        stopped = sum(bool(trial.outcome.problem) for trials in found.values() for trial in trials)
        return 0 if disqualification(found) else marks, -stopped

    def beats(found: Attempt, other: Attempt) -> bool:
        """Marks first. Then the attempt that says most: calls that ran, a fault with a name."""
        if merit(found) != merit(other):
            return merit(found) > merit(other)
        return not diagnose(question, other) and bool(diagnose(question, found))

    deadline = time.process_time() + 4 * question.seconds
    best: tuple[Attempt, Sequence[Question]] = attempt(question, function, seed), ()
    for choice in _choices(question, function, namespace):
        if all(map(passes, best[0].values())):
            break
        with _standing_in(choice, function, namespace):
            found = attempt(question, function, seed)
        if beats(found, best[0]):
            best = found, choice
        if time.process_time() > deadline:
            break
    return best


def borrowing_note(borrowed: Sequence[Question], namespace: Namespace, seed: str) -> str:
    """What to say about the replaced answers. Right ones are replaced too, and get no blame."""
    if wrong := [earlier for earlier in borrowed if not _is_right(earlier, namespace, seed)]:
        return (
            f"Checked with a correct {_names(wrong)} in place of yours, so that an earlier mistake "
            "costs nothing here."
        )
    return (
        f"Checked with our {_names(borrowed)} in place of yours, which this answer may be calling "
        "in a way that the earlier question did not ask for."
    )


def _names(questions: Sequence[Question]) -> str:
    return " and ".join(question.name for question in questions)


def _is_right(question: Question, namespace: Namespace, seed: str) -> bool:
    """Whether an answer has no mistake of its own, whatever those before it have."""
    function = namespace.get(question.name)
    if not callable(function):
        return False
    # No marks hang on this, so an endless loop must not use up the cell's time a second time.
    seconds = question.seconds / 5
    for choice in [(), *_choices(question, function, namespace)]:
        with _standing_in(choice, function, namespace):
            if always_right(question, function, seed, seconds):
                return True
    return False


def _choices(
    question: Question, function: Callable[..., Any], namespace: Namespace
) -> Iterator[Sequence[Question]]:
    """The earlier answers that one uses, then fewer: it may lean on a detail of one of its own."""
    reached = _reached(function, namespace) - {question.name}
    used = [earlier for earlier in question.uses if earlier.name in reached]
    for size in dict.fromkeys([len(used), 1, len(used) - 1]):
        if size > 0:
            yield from combinations(used, size)


def _reached(function: Any, namespace: Namespace) -> set[str]:
    """The global names that a function mentions, directly or through the notebook's others."""
    names: set[str] = set()
    waiting, seen = [function], set()
    while waiting:
        item = waiting.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, CodeType):
            names.update(item.co_names)
            waiting += [*item.co_consts, *(namespace.get(name) for name in item.co_names)]
        elif inspect.isfunction(item) and item.__globals__ is namespace:
            waiting += [item.__code__, *(item.__defaults__ or ())]
            waiting += (item.__kwdefaults__ or {}).values()
        if callable(item):
            names.update(name for name, value in namespace.items() if value is item)
            waiting.append(getattr(item, "__wrapped__", None))
    return names


@contextmanager
def _standing_in(
    earlier: Sequence[Question], function: Any, namespace: Namespace
) -> Iterator[None]:
    """Put right functions in place of the student's, as globals and as default arguments."""
    right = {question.name: trusted(_stand_in(question)) for question in earlier}
    own = {name: namespace[name] for name in right if name in namespace}

    def swap(value: Any) -> Any:
        return next((right[name] for name in own if own[name] is value), value)

    with ExitStack() as stack:
        if inspect.isfunction(function):
            defaults = tuple(map(swap, function.__defaults__ or ()))
            keywords = {key: swap(item) for key, item in (function.__kwdefaults__ or {}).items()}
            stack.enter_context(replaced(function, "__defaults__", defaults))
            stack.enter_context(replaced(function, "__kwdefaults__", keywords))
        stack.callback(namespace.update, own)
        for name in right:
            stack.callback(namespace.pop, name, None)
        namespace.update(right)
        yield


def _stand_in(question: Question) -> Callable[..., Any]:
    return question.stand_in or (
        lambda *args, **kwargs: typical(question.reference(*args, **kwargs))
    )
