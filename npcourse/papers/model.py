"""A question as it is printed, whether the library made it or an instructor wrote it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from npcourse.study.blocks import Block

MINUTES_A_MARK = 1.2


class PaperError(ValueError):
    """The paper cannot be made. The message names the cause and the remedy."""


class Credit(NamedTuple):
    """Some marks, and what earns them."""

    marks: int
    blocks: list[Block]


@dataclass(frozen=True)
class Task:
    """One lettered part. Candidates see only ``ask``, ``choices`` and the total of the marks."""

    ask: list[Block]
    credits: list[Credit]
    choices: list[Block] = field(default_factory=list)
    working: list[Block] = field(default_factory=list)
    answer: str = ""
    notes: list[str] = field(default_factory=list)
    """What to accept, and what to follow through."""
    slips: list[tuple[str, list[Block]]] = field(default_factory=list)
    """The answer to which each leads, if there is one, and what went wrong."""

    @property
    def marks(self) -> int:
        return sum(credit.marks for credit in self.credits)


@dataclass(frozen=True)
class Question:
    name: str
    title: str
    kind: str
    """Calculation, derivation or interpretation."""
    chapter: int
    stem: list[Block]
    tasks: list[Task]
    deeper: bool = False
    working: list[Block] = field(default_factory=list)
    """Working that serves all the parts."""
    tables: tuple[str, ...] = ()

    @property
    def marks(self) -> int:
        return sum(task.marks for task in self.tasks)
