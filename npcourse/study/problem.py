"""The one kind of problem, which notebooks, quizzes, papers and web pages all show."""

import copy
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from npcourse.study.blocks import Block, Piece, as_block
from npcourse.study.marking import Part, Verdict, mark, read
from npcourse.study.typed import Bracket, read_list

VERSION = 1


class Follow(NamedTuple):
    """How to remake a part from the numbers given for earlier ones, its ``sources``."""

    sources: Sequence[str]
    remake: Callable[..., Part]


@dataclass(frozen=True)
class Problem:
    """A problem. All but ``follow`` is plain data, as `blocks` and `parts` describe."""

    title: str
    statement: list[Block]
    parts: list[Part]
    hints: list[str]
    solution: list[dict[str, Any]]
    """Steps, each with a ``title`` and ``blocks``."""
    data: Mapping[str, Any] = field(default_factory=dict)
    """The numbers in the statement."""
    follow: Mapping[str, Follow] = field(default_factory=dict)
    name: str = ""
    """The topic, or the name of a chapter's question."""
    chapter: int = 0
    seed: int | None = None
    """A chapter's question has none."""

    def as_data(self) -> dict[str, Any]:
        """Give what JSON can hold: all that is needed to show the problem and mark each part."""
        plain = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "follow"}
        return {"version": VERSION, **copy.deepcopy(plain)}

    def mark(self, answers: Mapping[str, object]) -> dict[str, Verdict]:
        """Mark the answers, by the names of their parts. Blank parts are left out."""
        verdicts: dict[str, Verdict] = {}
        for part in self.parts:
            name, typed = part["name"], answers.get(part["name"])
            if is_blank(typed):
                continue
            try:
                verdicts[name] = mark(part, typed)
            except (ValueError, TypeError) as error:
                advice = str(error).replace(name, "The answer", 1)
                verdicts[name] = Verdict(False, "Not understood.", advice)
                continue
            if not verdicts[name] and self._follows(name, answers, verdicts):
                source = "statistic" if name == "pvalue" else "earlier answer"
                advice = f"It follows from your {source}, so mend that first."
                verdicts[name] = Verdict(False, "Not yet.", advice, follows=True)
        return verdicts

    def _follows(self, name: str, answers: Mapping[str, object], seen: dict[str, Verdict]) -> bool:
        wrong = {source: answers[source] for source in seen if not seen[source]}
        with suppress(ValueError, TypeError):  # Limits are no answer to every remade part.
            return bool((carried := self.carried(name, wrong)) and mark(carried, answers[name]))
        return False

    def carried(self, name: str, earlier: Mapping[str, object]) -> Part | None:
        """A part as it would be if these earlier answers were right. None if none affects it."""
        sources, remake = self.follow.get(name, ((), dict))
        parts = {part["name"]: part for part in self.parts}
        # An earlier answer may be unreadable, or lead nowhere, as a negative variance does.
        with suppress(ValueError, TypeError, ArithmeticError):
            given = {s: _given(parts[s], earlier[s]) for s in sources if s in earlier}
            values = [given[s] if s in given else parts[s]["answer"] for s in sources]
            if given and all(isinstance(v, list) or abs(v) <= 1e6 for v in values):
                return remake(*values)
        return None


def is_blank(typed: object) -> bool:
    return typed is None or (isinstance(typed, str) and not typed.strip())


def step(title: str, *pieces: Piece) -> dict[str, Any]:
    """Make one step of a solution."""
    return {"title": title, "blocks": blocks(*pieces)}


def blocks(*pieces: Piece) -> list[Block]:
    return [as_block(piece) for piece in pieces]


def _given(part: Part, typed: object) -> float | list[float]:
    if part["kind"] == "list":
        return read_list(part["name"], typed)
    answer = read(part, typed)
    return (answer.low + answer.high) / 2 if isinstance(answer, Bracket) else answer.value
