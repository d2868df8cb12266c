"""Questions and practice as the page shows them. All their marking is in their parts' rules."""

import html
from collections.abc import Sequence
from functools import cache
from typing import Any

from npcourse.study.attempt import Attempt
from npcourse.study.blocks import shown
from npcourse.study.practice.topics import make
from npcourse.study.problem import Problem
from tools.site.script import literal

VARIANTS = 24
_SEEDS = range(1, 500)
_NO_SCRIPT = "<noscript>This problem needs JavaScript, which is turned off.</noscript>"


def for_page(problem: Problem) -> dict[str, Any]:
    """A ``Problem`` of ``front/types.js``."""
    data, attempt = problem.as_data(), Attempt(problem)
    return {key: data[key] for key in ("name", "seed", "parts", "hints")} | {
        "title": attempt._title(),
        "statement": "".join(shown(block).html() for block in problem.statement),
        "solution": attempt._solution_html(),
    }


def question_place(problem: dict[str, Any]) -> str:
    return _place(f'class="npc-question" id="{anchor(problem["name"])}"', {"problem": problem})


def practice_place(first: Problem, topics: Sequence[str]) -> str:
    return _place('class="npc-practice"', {"problem": for_page(first), "topics": topics})


def anchor(question: str) -> str:
    return html.escape(f"question-{question}")


def _place(attributes: str, data: object) -> str:
    script = f'<script type="application/json">{literal(data)}</script>'
    return f"<div {attributes}>{_NO_SCRIPT}{script}</div>"


@cache
def variants(topic: str) -> list[Problem]:
    """The first seeds that give different problems."""
    found: dict[str, Problem] = {}
    for problem in (make(topic, seed) for seed in _SEEDS):
        asked = [problem.statement, sorted(part["label"] for part in problem.parts)]
        found.setdefault(literal(asked), problem)
        if len(found) == VARIANTS:
            break
    return list(found.values())


def topic_title(topic: str) -> str:
    return " / ".join(sorted({problem.title for problem in variants(topic)}))


def topic_script(topic: str) -> str:
    return f"npcourse.variants[{literal(topic)}] = {literal([*map(for_page, variants(topic))])};\n"
