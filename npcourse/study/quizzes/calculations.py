"""The calculations by hand: practice problems of one size and kind, divided into steps."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

import numpy as np

from npcourse.inputs.ranks import rank
from npcourse.procedures.counts.contingency import contingency_test
from npcourse.procedures.edf.kolmogorov_smirnov import ks_test
from npcourse.procedures.runs.runs import runs_test
from npcourse.study.marking import Part, settled
from npcourse.study.parts import list_part, number_part
from npcourse.study.practice import (
    correlation,
    counts,
    distributions,
    groups,
    pairs,
    ranks,
    sequences,
    smoothing,
    two_samples,
)
from npcourse.study.practice.plan import Plan, require
from npcourse.study.practice.stories import SPANS
from npcourse.study.problem import Follow, Problem
from npcourse.study.quizzes.steps import (
    LIMITS,
    before,
    count_part,
    counted,
    derived,
    following,
    key_of,
    relabelled,
    with_chi_square_table,
    with_list,
    with_normal_table,
)

_SWAPPED = "That is the gap on the other side of the CDF."


def _one_sided(plan: Plan, *, tied: bool = False) -> Plan:
    alternative = "greater" if plan.direction > 0 else "less"
    return replace(plan, alternative=alternative, exact=True, tied=tied)


def _two_sided(plan: Plan, *, exact: bool = False) -> Plan:
    return replace(plan, alternative="two-sided", exact=exact, tied=False)


def _clear(problem: Problem) -> Problem:
    """These limits lie inside the practice problems' own, which so never decide a variant."""
    require(0.006 <= key_of(problem, "pvalue") <= 0.22)
    return problem


def ranking(plan: Plan) -> Problem:
    problem = ranks.ranks(plan)
    return replace(problem, follow={"sum": Follow(["ranks"], following("sum", sum))})


def chi_square(plan: Plan) -> Problem:
    problem = _clear(counts.chi_square(plan))
    observed = np.array(problem.data["observed"])
    k, n = len(observed), observed.sum()
    expected = n * np.array(problem.data["probabilities"])
    slips = [([n / k] * k, "The expected counts are not equal: use the ratio.")]
    df = [(k, "The total is fixed, which costs one."), (n - 1, "Count the cells, not the items.")]
    problem = _pearson(
        problem, observed, list_part("expected", "The expected counts, in order", expected, slips)
    )
    return with_chi_square_table(problem, _df_part(k - 1, df))


def contingency(plan: Plan) -> Problem:
    problem = _clear(counts.contingency(replace(plan, tied=False, exact=False)))
    table = np.array(problem.data["table"])
    expected = contingency_test(table).expected
    require(all(settled(10 * count).is_integer() for count in expected.flat))
    slips = [
        (expected.T.flat, "Those are in the order of the columns. Go along each row."),
        ([table.mean()] * 6, "Multiply the row's total by the column's, and divide by n."),
    ]
    part = list_part("expected", "The six expected counts, row by row", expected.flat, slips)
    df = [(k, "Multiply (rows − 1) by (columns − 1).") for k in (5, 6, 3)]
    return with_chi_square_table(_pearson(problem, table.ravel(), part), _df_part(2, df))


def _pearson(problem: Problem, observed: np.ndarray, expected: Part) -> Problem:
    def statistic(given: list[float]) -> float:
        return sum((o - e) ** 2 / e for o, e in zip(observed.tolist(), given, strict=True))

    return derived(problem, "Pearson's X²", [expected], statistic)


def _df_part(df: int, slips: Iterable[tuple[float, str]]) -> Part:
    return count_part("df", "The degrees of freedom", df, slips)


def kolmogorov_smirnov(plan: Plan) -> Problem:
    from scipy import stats

    problem = _clear(distributions.ks(_two_sided(plan, exact=True)))
    x, length = problem.data["x"], plan.choose(SPANS)[1]
    require(len(x) in (5, 6))
    result = ks_test(x, stats.uniform(0, length))
    above, below, step = result.d_plus, result.d_minus, 1 / len(x)
    require(min(above, below) > 0.015)
    gaps = [
        number_part(
            name,
            f"The furthest that the EDF {side} the CDF",
            gap,
            [
                (gap - step, f"That is at the wrong end of a step: use its {end}."),
                (other, _SWAPPED),
                (-gap, "A distance has no sign."),
            ],
            slack=0.002,
        )
        for name, side, gap, end, other in [
            ("above", "rises above", above, "top", below),
            ("below", "falls below", below, "foot", above),
        ]
    ]
    return relabelled(derived(problem, "The statistic D", gaps, max), "pvalue", LIMITS)


def permutation(plan: Plan) -> Problem:
    plan = _one_sided(plan)
    problem = _clear(two_samples.permutation(plan))
    problem = relabelled(problem, "statistic", "The mean of x minus the mean of y")
    return counted(problem, "splits", _splits(problem))


def rank_sum(plan: Plan) -> Problem:
    plan = _one_sided(plan)
    problem = _clear(two_samples.rank_sum(plan))
    x, y = problem.data["x"], problem.data["y"]
    n, places = len(x), rank(x + y)
    w = places[:n].sum()
    slips = [
        (places[n:].sum(), "That is the rank sum of y."),
        (n * (len(places) + 1) - w, "Give rank 1 to the smallest value, not the largest."),
        (n * (n + 1) / 2, "Rank x and y together, not x alone."),
    ]
    total = count_part("sum", "The sum of the ranks of x", w, slips)
    problem = derived(problem, "The statistic U", [total], lambda w: w - n * (n + 1) / 2)
    sets = combinations(range(1, len(places) + 1), n)
    extreme = sorted((s for s in sets if plan.direction * (sum(s) - w) >= 0), key=sum)
    problem = with_list(problem, "List the ranks of x that are at least as extreme", extreme)
    return counted(problem, "splits", _splits(problem))


def _splits(problem: Problem) -> Part:
    n, m = len(problem.data["x"]), len(problem.data["y"])
    slips = [
        (math.perm(n + m, n), "Order within a group does not matter."),
        (math.factorial(n + m), "Order within a group does not matter."),
        (2 ** (n + m), "The groups keep their sizes."),
        (n * m, "That is the number of pairs of one x and one y."),
    ]
    return count_part("arrangements", "How many splits there are", math.comb(n + m, n), slips)


def signed_rank(plan: Plan) -> Problem:
    plan = _one_sided(plan)
    problem = _clear(pairs.signed_rank(plan))
    n = len(problem.data["x"])
    require(n >= 6)
    slips = [(k, "Each rank has two signs, so multiply n twos.") for k in (2 * n, n * n)]
    total = count_part("arrangements", "How many patterns of signs there are", 2**n, slips)
    problem = relabelled(problem, "statistic", "The statistic W⁺")
    w = key_of(problem, "statistic")
    most, sign = (n * (n + 1) / 2 - w, "negative") if plan.direction > 0 else (w, "positive")
    sets = (s for k in range(n + 1) for s in combinations(range(1, n + 1), k) if sum(s) <= most)
    problem = with_list(problem, f"List the {sign} ranks that add up to {most:g} or less", sets)
    return counted(problem, "patterns", total)


def sign(plan: Plan) -> Problem:
    problem = _clear(pairs.sign(replace(_two_sided(plan, exact=True), tied=True)))
    return relabelled(problem, "statistic", "The statistic S")


def kruskal_wallis(plan: Plan) -> Problem:
    problem = _clear(groups.kruskal_wallis(replace(plan, tied=False)))
    samples = list(problem.data.values())
    sizes = [len(sample) for sample in samples]
    total = sum(sizes)
    places = np.split(rank(np.concatenate(samples)), np.cumsum(sizes)[:-1])
    slips = [
        ([group.mean() for group in places], "Those are the mean ranks. Give the sums."),
        ([n * (n + 1) / 2 for n in sizes], "Rank all the groups together."),
        ([(total + 1 - group).sum() for group in places], "Give rank 1 to the smallest value."),
    ]
    sums = list_part("sums", "The rank sums of A, B and C", map(np.sum, places), slips)

    def statistic(given: list[float]) -> float:
        squares = sum(r**2 / n for r, n in zip(given, sizes, strict=True))
        return 12 / (total * (total + 1)) * squares - 3 * (total + 1)

    df = [(k, "Take one from the number of groups.") for k in (3, total - 1, total - 3)]
    problem = derived(problem, "The statistic H", [sums], statistic)
    return with_chi_square_table(problem, _df_part(2, df))


def runs(plan: Plan) -> Problem:
    problem = _clear(sequences.runs(_two_sided(plan)))
    null = runs_test(problem.data["x"], method="asymptotic").null
    forgot = [(null.mean - 1, "Add one, for the first run.")]
    root = [(null.variance**0.5, "That is the standard deviation. Give the variance.")]
    problem = before(
        relabelled(problem, "statistic", "The number of runs, R"),
        "pvalue",
        number_part("mean", "The mean of R in a random order", null.mean, forgot, slack=0.005),
        number_part("null variance", "The variance of R", null.variance, root, slack=0.01),
    )
    sources = ["statistic", "mean", "null variance"]
    undivided = (key_of(problem, "statistic") - null.mean) / null.variance
    slip = (undivided, "Divide by the square root of the variance.")
    return with_normal_table(problem, sources, lambda r, mean, v: (r - mean) / math.sqrt(v), slip)


def spearman(plan: Plan) -> Problem:
    problem = _clear(correlation.spearman(_two_sided(plan)))
    gaps = rank(problem.data["x"]) - rank(problem.data["y"])
    n, squares = len(gaps), np.sum(gaps**2)
    slips = [
        (np.abs(gaps).sum(), "Square each difference before you add."),
        (n * (n * n - 1) / 3 - squares, "Rank both variables the same way, from the smallest."),
    ]
    label = "The sum of the squared differences between the ranks of x and y, Σd²"
    part = count_part("squares", label, squares, slips)
    problem = derived(problem, "Spearman's ρ", [part], lambda d: 1 - 6 * d / (n**3 - n))
    return with_normal_table(problem, ["statistic"], lambda rho: rho * math.sqrt(n - 1))


def kernel_regression(plan: Plan) -> Problem:
    problem = smoothing.kernel_regression(plan)
    weighted = key_of(problem, "estimate") * key_of(problem, "total")
    remake = following("estimate", lambda total: weighted / total, slack=0.05)
    return replace(problem, follow={"estimate": Follow(["total"], remake)})
