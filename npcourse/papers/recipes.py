"""How each practice topic is set and marked on paper, as written in ``recipes.toml``.

Only routes that suit a plain calculator have a recipe. The Anderson-Darling statistic, with its
many logarithms, has none.
"""

import functools
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from npcourse.papers.model import Credit
from npcourse.study.dice import Dice
from npcourse.study.practice.plan import Plan
from npcourse.study.practice.topics import TOPICS

_EVERY_TEST = {
    "hypotheses": [[1, "Both, in any words that mean the same. H₁ must have the sides asked for."]],
    "conclusion": [
        [1, "The decision, from comparing p with 0.05."],
        [
            1,
            "What it means, as above or in the words of the story. No mark for only “reject” or "
            "“do not reject”, or for saying that a hypothesis is proved.",
        ],
    ],
}


@dataclass(frozen=True)
class Recipe:
    name: str
    topic: str
    plan: Mapping[str, Any] = field(default_factory=dict)
    """The choices of a `Plan` that are fixed. The seed makes the others."""
    marks: Mapping[str, list[list[Any]]] = field(default_factory=dict)
    """For each part, marks and what earns them. A third item, "tied", means only with ties."""
    given: str = ""
    """Formulas that need not be remembered."""
    tables: Sequence[str] = ()
    listing: Sequence[int] = (0, 99)
    """The fewest and the most cases to write down, for the marks to match the time."""
    deeper: bool = False
    short: bool = False
    """It has only choices, and no calculation."""
    fresh: bool = False
    """Although it is short, each variant has its own data."""
    needs: Sequence[int] = ()
    """Other chapters that must have been taught."""

    @property
    def chapter(self) -> int:
        return TOPICS[self.topic]

    def planned(self, seed: int) -> Plan:
        """The route, story and sides, which all the variants of a paper share."""
        return replace(Plan.draw(Dice(f"paper {seed} {self.name}")), **self.plan)

    def credits(self, plan: Plan) -> dict[str, list[Credit]]:
        parts = {**self.marks, **(_EVERY_TEST if "pvalue" in self.marks else {})}
        return {
            part: [Credit(n, [{"text": why}]) for n, why, *only in lines if plan.tied or not only]
            for part, lines in parts.items()
        }


@functools.cache
def recipes() -> dict[str, Recipe]:
    written = tomllib.loads(Path(__file__).with_name("recipes.toml").read_text(encoding="utf-8"))
    return {name: Recipe(name, **{"topic": name, **keys}) for name, keys in written.items()}
