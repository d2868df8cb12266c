"""Choosing questions that fill the time, cover the chapters, and mix the kinds of work."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from npcourse.papers.model import Question
from npcourse.study.blocks import Block
from npcourse.study.dice import Dice

_SHARES = {"calculation": 50, "derivation": 22, "interpretation": 20, "short": 8}
_TRIES = 150


class Candidate(NamedTuple):
    """A question that could be set. Its numbers are drawn only if it is chosen."""

    name: str
    topic: str
    chapter: int
    kind: str
    marks: int
    make: Callable[[int, list[Block]], list[Question]]
    """Gives that many variants, if it can with none of those openings."""


def choose(pool: Sequence[Candidate], marks: int, dice: Dice) -> list[Candidate]:
    """Fill many papers at random, and keep the best. None has more marks than were asked for."""
    shares = {kind: _SHARES[kind] for kind in _SHARES if any(c.kind == kind for c in pool)}
    if "short" in shares and "interpretation" not in shares:
        shares["short"] += _SHARES["interpretation"] // 2
    wanted = {kind: marks * share / sum(shares.values()) for kind, share in shares.items()}
    papers = [_fill(dice.shuffled(pool), marks, wanted) for _ in range(_TRIES)]
    return min(papers, key=lambda paper: _faults(paper, marks, wanted))


def _fill(pool: list[Candidate], marks: int, wanted: dict[str, float]) -> list[Candidate]:
    """Keep adding to the kind that is furthest behind, from the chapter that has had least."""
    paper: list[Candidate] = []
    kinds, chapters, topics = Counter[str](), Counter[int](), Counter[str]()
    while pool := [c for c in pool if c.marks <= marks - kinds.total()]:
        best = min(
            pool,
            key=lambda c: (
                topics[c.topic],
                kinds[c.kind] / wanted[c.kind],
                chapters[c.chapter] // 6,
            ),
        )
        pool.remove(best)
        paper.append(best)
        kinds[best.kind] += best.marks
        chapters[best.chapter] += best.marks
        topics[best.topic] += 1
    return paper


def _faults(paper: list[Candidate], marks: int, wanted: dict[str, float]) -> float:
    had = {kind: sum(c.marks for c in paper if c.kind == kind) for kind in wanted}
    unfilled = marks - sum(had.values())
    # A little imbalance is free, or every seed would settle on the same few questions.
    uneven = sum(max(abs(had[kind] - wanted[kind]) - 4, 0) for kind in wanted)
    absent = sum(
        not had[kind] for kind in wanted if kind != "short" or "interpretation" not in wanted
    )
    repeated = len(paper) - len({c.topic for c in paper})
    return 5 * unfilled + uneven + 12 * absent + 4 * repeated - 2 * len({c.chapter for c in paper})
