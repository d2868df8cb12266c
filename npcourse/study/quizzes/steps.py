"""Dividing a test's calculation into steps, each of which can follow from an earlier slip."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from npcourse.display.text import number
from npcourse.display.working import Formula
from npcourse.nulls.continuous import Normal, chi_square
from npcourse.study.marking import Part
from npcourse.study.parts import number_part
from npcourse.study.practice.plan import require
from npcourse.study.practice.posing import INTERPOLATION, in_rows, pvalue_part
from npcourse.study.problem import Follow, Problem, blocks, step

_TAILS = (0.5, 0.25, 0.1, 0.05, 0.025, 0.01, 0.005, 0.001)
_BOTH_TAILS = (0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001)
_FEWEST_IN_TAIL = 3
LIMITS = "The p-value, between two limits from the table. Write it like this: 0.2 < p < 0.3"


def key_of(problem: Problem, name: str) -> float:
    return float(part_of(problem, name)["answer"])


def part_of(problem: Problem, name: str) -> Part:
    return next(part for part in problem.parts if part["name"] == name)


def count_part(
    name: str, label: str, value: float, slips: Iterable[tuple[float, str]] = ()
) -> Part:
    return number_part(name, label, value, slips, exact=True)


def before(problem: Problem, name: str, *new: Part, **follow: Follow) -> Problem:
    """Put new parts ahead of the one that is named."""
    at = problem.parts.index(part_of(problem, name))
    parts = [*problem.parts[:at], *new, *problem.parts[at:]]
    return replace(problem, parts=parts, follow={**problem.follow, **follow})


def derived(
    problem: Problem, label: str, sources: Sequence[Part], formula: Callable[..., float]
) -> Problem:
    """Ask for some ``sources`` first, from which the statistic is found by a ``formula``."""

    def remake(*given: object) -> Part:
        value = formula(*given)
        return number_part("statistic", label, value, slack=0.004 * abs(value))

    follow = Follow([source["name"] for source in sources], remake)
    return before(relabelled(problem, "statistic", label), "statistic", *sources, statistic=follow)


def relabelled(problem: Problem, name: str, label: str) -> Problem:
    return _with_part(problem, part_of(problem, name) | {"label": label})


def _with_part(problem: Problem, new: Part) -> Problem:
    return replace(problem, parts=[new if p["name"] == new["name"] else p for p in problem.parts])


def counted(problem: Problem, things: str, total: Part) -> Problem:
    """Find a one-sided p-value from two counts: all the arrangements, and those in the tail."""
    everything, pvalue_after = total["answer"], problem.follow["pvalue"].remake
    in_tail = round(key_of(problem, "pvalue") * everything)
    require(in_tail >= _FEWEST_IN_TAIL)
    label = f"How many of those {things} are at least as extreme as the one observed"

    def tail_after(statistic: float) -> Part:
        count = round(pvalue_after(statistic)["answer"] * everything)
        return count_part("extreme", label, _possible(count, everything))

    slips = [
        (in_tail - 1, "One is missing. Did you count the one that was observed?"),
        (2 * in_tail, "That is both tails. Count one."),
    ]
    return before(
        problem,
        "pvalue",
        total,
        count_part("extreme", label, in_tail, slips),
        extreme=Follow(["statistic"], tail_after),
        pvalue=Follow(["extreme", "arrangements"], lambda k, n: share_part("pvalue", k, n)),
    )


def with_list(problem: Problem, title: str, sets: Iterable[Sequence[int]]) -> Problem:
    """Put the arrangements of the tail into the solution, ahead of the p-value."""
    at = [stage["title"] for stage in problem.solution].index("Find the p-value")
    lines = (f"{' + '.join(map(str, ranks)) or 'none'} = {sum(ranks)}" for ranks in sets)
    listed = step(title, Formula(*lines))
    return replace(problem, solution=[*problem.solution[:at], listed, *problem.solution[at:]])


def _possible(count: float, most: float) -> float:
    """A slip that leaves nothing to count has made the step too easy to earn marks."""
    if not 0 < count < most:
        raise ValueError("This cannot be the size of a tail.")
    return count


def share_part(name: str, top: float, bottom: float) -> Part:
    return number_part(name, "", _possible(top, bottom) / bottom, probability=True)


def with_chi_square_table(problem: Problem, df: Part) -> Problem:
    """Ask for the degrees of freedom, and print the table that gives the p-value."""
    rows = {f"{k}": [f"{chi_square(k).ppf(1 - tail):.2f}" for tail in _TAILS] for k in range(1, 7)}
    caption = "The chi-square law: the value that has each upper tail, by degrees of freedom."

    def pvalue_after(statistic: float, df: float) -> Part:
        p = float(chi_square(round(_possible(df, 200))).pvalue(statistic, "greater"))
        return _from_table(p, 0.01 * p)

    follow = Follow(["statistic", "df"], pvalue_after)
    problem = before(relabelled(problem, "pvalue", LIMITS), "pvalue", df, pvalue=follow)
    return _with_table(problem, caption, "df", _TAILS, rows)


def with_normal_table(
    problem: Problem, sources: Sequence[str], z_of: Callable[..., float], *slips: tuple[float, str]
) -> Problem:
    """Ask for z, which follows from some ``sources``, and then for a two-sided p-value."""
    z = z_of(*(key_of(problem, name) for name in sources))
    cuts = [f"{Normal(0, 1).ppf(1 - tail / 2):.2f}" for tail in _BOTH_TAILS]
    pvalue = _normal_pvalue(z)
    require(not pvalue["limits"]["range"][0] <= 0.05 <= pvalue["limits"]["range"][1])
    problem = before(
        _with_part(problem, pvalue),
        "pvalue",
        _z_part(z, *slips),
        z=Follow(sources, lambda *given: _z_part(z_of(*given))),
        pvalue=Follow(["z"], _normal_pvalue),
    )
    *told, task = problem.statement
    task = {"text": task["text"].replace(": double the smaller tail", "")}
    problem = replace(problem, statement=[*told, task])
    caption = "The normal law: the size of z that has each two-sided p-value."
    return _with_table(problem, caption, "p-value", _BOTH_TAILS, {"size of z": cuts})


def _z_part(z: float, *slips: tuple[float, str]) -> Part:
    return number_part("z", "z, with its sign", z, [(-z, "Check the sign."), *slips], slack=0.015)


def _normal_pvalue(z: float) -> Part:
    p = float(Normal(0, 1).pvalue(z, "double"))
    return _from_table(p, float(Normal(0, 1).pvalue(abs(z) - 0.015, "double")) - p)


def _from_table(p: float, slack: float) -> Part:
    return pvalue_part(p, abs(slack), interpolated=min(INTERPOLATION * p, 1)) | {"label": LIMITS}


def _with_table(
    problem: Problem, caption: str, corner: str, tails: Sequence[float], rows: dict[str, list[str]]
) -> Problem:
    p = key_of(problem, "pvalue")
    require(not any(math.isclose(p, tail, rel_tol=0.03) for tail in tails))
    low, high = max(t for t in tails if t < p), min(t for t in tails if t > p)
    reading = step("From the table", Formula(f"{number(low)} < p < {number(high)}"))
    return replace(
        problem,
        statement=[*problem.statement, *blocks(caption, in_rows(corner, tails, rows))],
        solution=[*problem.solution[:-1], reading, problem.solution[-1]],
    )


def following(name: str, formula: Callable[..., float], slack: float = 0) -> Callable[..., Part]:
    """How to remake a part whose answer is a plain formula of earlier ones."""
    return partial(_by_formula, name, formula, slack)


def _by_formula(name: str, formula: Callable[..., float], slack: float, *given: object) -> Part:
    return number_part(name, "", formula(*given), slack=slack)
