"""The p-value as a candidate reads it from a printed table, which is not as a computer gives it."""

import math
import re
from bisect import bisect
from collections.abc import Sequence
from typing import NamedTuple

from npcourse.display.text import number
from npcourse.nulls.continuous import Normal
from npcourse.papers.tables import TAILS, critical_values, normal_tail
from npcourse.study.practice.plan import Plan
from npcourse.study.problem import Problem

_LAWS = {"chi-square": "chi-square", "Student's t": "t", "F": "F"}


class Reading(NamedTuple):
    answer: str
    working: str
    limits: tuple[float, float] | None = None
    """Where the table gives only limits for p."""


def read_table(problem: Problem, plan: Plan) -> Reading | None:
    """Look a test's p-value up. One that is found by counting needs no table."""
    p = problem.parts[1]["answer"]
    doubled = 2 if plan.alternative == "two-sided" else 1
    if problem.name == "dunn":
        return _normal(p, [2, 3])
    if (own := problem.statement[-1].get("table")) and own[0][0] == "upper tail":
        tails = [float(tail) for tail in own[0][1:]]
        return _between(p, tails, own[1][1:], 1, "In the question's table")
    texts = (block.get("text", "") for step in problem.solution for block in step["blocks"])
    null = next(text for text in texts if text.startswith("Null distribution"))
    if "normal approximation" in null:
        return _normal(p, [doubled])
    if found := re.search(f"({'|'.join(_LAWS)}) with (.*) degrees? of freedom", null):
        law, df = _LAWS[found[1]], map(int, found[2].split(" and "))
        where = f"In the {law} table, with df = {found[2]}"
        return _between(p, TAILS, critical_values(law, *df), doubled if law == "t" else 1, where)
    return None


def _normal(p: float, factors: list[int]) -> Reading:
    factors = [factor for factor in factors if factor > 1]
    times = math.prod(factors)
    z = round(Normal(0, 1).isf(p / times), 2)
    tail = normal_tail(z)
    answer = f"{times * float(tail):.4f}"
    product = " = ".join([" × ".join([*map(str, factors), tail]), *([answer] if factors else [])])
    return Reading(
        answer, f"For |z| = {z:.2f}, the table gives a tail of {tail}. So p = {product}."
    )


def _between(
    p: float, tails: Sequence[float], cuts: Sequence[str], times: int, where: str
) -> Reading:
    i = bisect([-tail for tail in tails], -p / times)
    low, high = times * tails[i], times * tails[i - 1]
    answer = f"{number(low)} < p < {number(high)}"
    working = (
        f"{where}, the value lies between {cuts[i - 1]} and {cuts[i]}, which have upper tails of "
        f"{tails[i - 1]} and {tails[i]}."
    )
    if times > 1:
        working += " Double both, since the test is two-sided."
    return Reading(
        answer, working.replace("the value", "|t|") if "t table" in where else working, (low, high)
    )
