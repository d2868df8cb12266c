"""The function of a question that a class leaves out, for later answers to build on."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .criteria import typical
from .delegation import trusted
from .question import Analysis, Question
from .questions import find


class _Supplied:
    def __init__(self, question: Question) -> None:
        self.question, self.__name__ = question, question.name

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        with warnings.catch_warnings(action="ignore"):  # A student's own would give none.
            if self.question.stand_in:
                return self.question.stand_in(*args, **kwargs)
            return typical(self.question.reference(*args, **kwargs))


def supplied(name: str) -> Callable[..., Any]:
    """A right answer to a question such as ``"a05-permutation/welch_t"``.

    It is part of npcourse, so it earns nothing as an answer. Only the questions that come after it
    may call it. Notebooks that have been handed out import this, so it must keep its place.
    """
    question = find(name)
    if not isinstance(question, Question):
        raise ValueError(f"{name} is an analysis, and has no function to supply.")
    return _Supplied(question)


def supplied_for(question: Question | Analysis, namespace: dict[str, Any]) -> dict[str, Any]:
    """What stands in the notebook in place of the earlier answers that a question may use."""
    return {
        earlier.name: function
        for earlier in question.uses
        if type(function := namespace.get(earlier.name)) is _Supplied
        and function.question is earlier
    }


@contextmanager
def allowing_supplied(question: Question | Analysis, namespace: dict[str, Any]) -> Iterator[None]:
    """Let an answer call what is supplied in place of the earlier answers."""
    allowed = supplied_for(question, namespace) if isinstance(question, Question) else {}
    namespace.update({name: trusted(function) for name, function in allowed.items()})
    try:
        yield
    finally:
        namespace.update(allowed)
