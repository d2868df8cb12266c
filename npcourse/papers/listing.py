"""The cases that a candidate must write down for an exact p-value.

The library counts without listing. A marker needs the list, and its length is most of the work.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from npcourse.display.text import number
from npcourse.inputs.ranks import rank
from npcourse.procedures.runs.runs import runs_test
from npcourse.study.practice.plan import Plan
from npcourse.study.problem import Problem


class Listing(NamedTuple):
    heading: str
    cases: list[str]


def listing(problem: Problem, plan: Plan) -> Listing:
    """List a tail. There are no cases if the problem is not one of counting."""
    always = problem.name not in ("rank-sum", "sign", "signed-rank", "runs", "spearman")
    if problem.name in _LISTS and (always or plan.exact):
        return _LISTS[problem.name](problem, plan)
    return Listing("", [])


def differences(data: Any) -> list[int]:
    """The differences that are not zero, from pairs or from one sample."""
    others = data.get("y") or [data["mu"]] * len(data["x"])
    return [a - b for a, b in zip(data["x"], others, strict=True) if a != b]


def _set(values: Iterable[float]) -> str:
    return "{" + ", ".join(map(number, values)) + "}"


def _splits(values: Sequence[float], n: int, what: str) -> Listing:
    seen, sets = sum(values[:n]), sorted(itertools.combinations(sorted(values), n), key=sum)
    low, high = [s for s in sets if sum(s) <= seen], [s for s in sets[::-1] if sum(s) >= seen]
    tail, side = (low, "less") if len(low) < len(high) else (high, "more")
    return Listing(
        f"The sets of {n} {what} with a sum of {number(seen)} or {side}", [*map(_set, tail)]
    )


def _permutation(problem: Problem, _: Plan) -> Listing:
    x, y = problem.data["x"], problem.data["y"]
    return _splits(x + y, len(x), "values")


def _rank_sum(problem: Problem, _: Plan) -> Listing:
    x, y = problem.data["x"], problem.data["y"]
    return _splits(rank(x + y).tolist(), len(x), "ranks")


def _flips(problem: Problem, _: Plan) -> Listing:
    d = differences(problem.data)
    sizes, what = [abs(value) for value in d], "sizes |d|"
    if problem.name == "signed-rank":
        sizes, what = rank(sizes).tolist(), "ranks"
    plus = sum(size for size, value in zip(sizes, d, strict=True) if value > 0)
    seen, sign = min((plus, "plus"), (sum(sizes) - plus, "minus"))
    sets = (s for k in range(len(d)) for s in itertools.combinations(sorted(sizes), k))
    heading = f"The sets of {what} that can take a {sign} sign, for a sum of {number(seen)} or less"
    return Listing(heading, [_set(s) if s else "none" for s in sets if sum(s) <= seen])


def _sign(problem: Problem, _: Plan) -> Listing:
    n, s = len(differences(problem.data)), int(problem.parts[0]["answer"])
    tail = range(s + 1) if 2 * s < n else range(s, n + 1)
    return Listing("The patterns in the tail", [f"C({n}, {k}) = {math.comb(n, k)}" for k in tail])


def _pairings(problem: Problem, _: Plan) -> Listing:
    x, y, rising = problem.data["x"], problem.data["y"], problem.parts[0]["answer"] > 0
    places = range(1, len(x) + 1)[:: 1 if rising else -1]
    seen = rank([b for _, b in sorted(zip(x, y, strict=True))])
    orders = [
        o
        for o in itertools.permutations(places)
        if math.dist(o, places) <= math.dist(seen, places) + 1e-9
    ]
    heading = "The ranks of y, in order of x, that give a ρ at least as extreme"
    return Listing(heading, ["".join(map(str, order)) for order in orders])


def _three_pairs(problem: Problem, _: Plan) -> Listing:
    groups = list(problem.data.values())
    pairs = itertools.combinations(sorted(itertools.chain(*groups)), 2)
    ways = [way for way in itertools.combinations(pairs, 3) if len(set(sum(way, ()))) == 6]
    seen = sum(sum(group) ** 2 for group in groups)
    heading = (
        "Each way of pairing off the values stands for 6 splits. Those whose squared totals add up "
        f"to {seen} or more"
    )
    tail = [way for way in ways if sum(sum(pair) ** 2 for pair in way) >= seen]
    return Listing(heading, [" ".join(map(_set, way)) for way in tail])


def _fisher(problem: Problem, plan: Plan) -> Listing:
    (a, b), (c, d) = problem.data["table"]
    n, m, first = a + b, c + d, a + c
    ks = range(max(0, first - m), min(n, first) + 1)
    ways = {k: math.comb(n, k) * math.comb(m, first - k) for k in ks}
    tails = {
        "less": [k for k in ks if k <= a],
        "greater": [k for k in ks if k >= a],
        "two-sided": [k for k in ks if ways[k] <= ways[a]],
    }
    total = math.comb(n + m, first)
    cases = [
        f"C({n}, {k}) C({m}, {first - k})/{total} = {number(ways[k] / total)}"
        for k in tails[plan.alternative]
    ]
    return Listing(f"With C({n + m}, {first}) = {total}, the tables that count have chances", cases)


def _two_edfs(problem: Problem, plan: Plan) -> Listing:
    n = len(problem.data["x"])
    k = round(n * problem.parts[0]["answer"])
    places = range(n - k, -1, -k)[: None if plan.alternative == "two-sided" else 1]
    heading = f"Here k = {k}, and C({2 * n}, {n}) = {math.comb(2 * n, n)}. The formula needs"
    return Listing(heading, [f"C({2 * n}, {j}) = {math.comb(2 * n, j)}" for j in places])


def _runs(problem: Problem, _: Plan) -> Listing:
    x, seen = problem.data["x"], int(problem.parts[0]["answer"])
    labels = "x" * len(x) + "y" * len(problem.data["y"]) if "y" in problem.data else x
    null = runs_test(labels, method="exact").null
    total = math.comb(len(labels), labels.count(labels[0]))
    tail = range(2, seen + 1) if seen < null.mean else range(seen, len(labels) + 1)
    orders = {r: round(total * float(null.at_least(r) - null.at_least(r + 1))) for r in tail}
    return Listing("The orders in the tail", [f"{k} with R = {r}" for r, k in orders.items() if k])


def _longest_run(problem: Problem, _: Plan) -> Listing:
    x, longest = problem.data["x"], int(problem.parts[0]["answer"])
    m = min(map(x.count, set(x)))
    heading = (
        f"The {m} rarer letters leave {m + 1} gaps, and only one can hold a run of {longest}. "
        f"Choose it, and share the other {len(x) - m - longest} of the commoner letters among "
        "all the gaps"
    )
    ways = (m + 1) * math.comb(len(x) - longest, m)
    return Listing(heading, [f"{m + 1} × C({len(x) - longest}, {m}) = {ways} orders"])


def _power(problem: Problem, _: Plan) -> Listing:
    n, p = problem.data["n"], problem.data["p"]
    terms = [
        f"C({n}, {k}) × {_power_of(p, k)} × {_power_of(1 - p, n - k)} = "
        f"{math.comb(n, k) * p**k * (1 - p) ** (n - k):.4f}"
        for k in range(int(problem.parts[0]["answer"]), n + 1)
    ]
    return Listing("The terms of the power", terms)


def _power_of(base: float, exponent: int) -> str:
    return f"{base:.2g}" + str(exponent).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))


_LISTS: dict[str, Callable[[Problem, Plan], Listing]] = {
    "fisher": _fisher,
    "ks-two-sample": _two_edfs,
    "permutation": _permutation,
    "rank-sum": _rank_sum,
    "sign": _sign,
    "signed-rank": _flips,
    "sign-flip": _flips,
    "k-sample-permutation": _three_pairs,
    "runs": _runs,
    "longest-run": _longest_run,
    "wald-wolfowitz": _runs,
    "spearman": _pairings,
    "power": _power,
}
