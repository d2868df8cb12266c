"""Problems on two independent samples."""

import numpy as np

from npcourse.inputs.ranks import rank
from npcourse.procedures.two_samples.permutation import permutation_test
from npcourse.procedures.two_samples.rank_sum import rank_sum_test
from npcourse.procedures.two_samples.t import t_test
from npcourse.study.blocks import Piece
from npcourse.study.practice.plan import Plan, has_ties, require, require_few_in_tail
from npcourse.study.practice.posing import listed, pose
from npcourse.study.practice.slips import (
    NO_CONTINUITY,
    NO_TIE_CORRECTION,
    Slip,
    mistaken,
    wrong_t_law,
)
from npcourse.study.practice.stories import TWO_SAMPLES
from npcourse.study.problem import Problem


def draw_samples(plan: Plan, n: int, m: int, spread: float = 5) -> tuple[list[int], list[int]]:
    centre = plan.choose(TWO_SAMPLES).centre
    return plan.values(n, centre + plan.direction * spread, spread), plan.values(m, centre, spread)


def tell_samples(plan: Plan, x: list[int], y: list[int]) -> list[Piece]:
    story = plan.choose(TWO_SAMPLES)
    return [story.setting, listed({f"x ({story.x})": x, f"y ({story.y})": y})]


def shift_question(plan: Plan) -> str:
    claim = plan.says("smaller than", "larger than", "larger or smaller than")
    return f"Is there evidence that x tends to be {claim} y?"


def means_question(plan: Plan) -> str:
    claim = plan.says("is less than", "is greater than", "differs from")
    return f"Is there evidence that the mean of x {claim} that of y?"


def permutation(plan: Plan) -> Problem:
    x, y = draw_samples(plan, plan.size(3, 4), plan.size(3, 5))
    require(has_ties(x + y) == plan.tied)
    result = permutation_test(x, y, alternative=plan.alternative, method="exact")
    require_few_in_tail(result)
    task = (
        f"{means_question(plan)} The statistic is the mean of x minus the mean of y. Find the "
        "exact p-value by counting the splits of the pooled values. A tail includes the observed "
        f"split, and equal values count as separate items. {plan.sides}"
    )
    hints = [
        "The pooled total is fixed, so the difference in means rises with the sum of x alone.",
        f"There are C({len(x + y)}, {len(x)}) equally likely ways to choose the values called x.",
        f"Sort the pooled values. Start from the most extreme set of {len(x)}, and swap one value "
        f"at a time, listing every set whose sum is {sum(x)} or further out.",
    ]
    slips = [
        Slip("Check the sign: take x minus y.", -result.statistic),
        Slip("That is the sum of x; give the difference in means.", sum(x)),
        Slip("That is the difference in sums; divide each by its size.", sum(x) - sum(y)),
    ]
    parts = [*tell_samples(plan, x, y), task]
    return pose(result, {"x": x, "y": y}, parts, hints, slips, slack=0.007)


def rank_sum(plan: Plan) -> Problem:
    n, m = (plan.size(3, 5), plan.size(4, 5)) if plan.exact else (plan.size(6, 8), plan.size(7, 8))
    x, y = draw_samples(plan, n, m, 2.5 if plan.tied else 8)
    require(bool(set(x) & set(y)) if plan.tied else not has_ties(x + y))
    result = rank_sum_test(x, y, **plan.options)
    require_few_in_tail(result)
    least = n * (n + 1) / 2
    if plan.exact:
        route = "Find the exact p-value by counting the splits of these ranks."
        last = (
            f"Of the C({n + m}, {n}) equally likely sets of {n} ranks, list those whose sum is "
            "as extreme as that of x, or more so."
        )
    else:
        route = (
            "Use the normal approximation, with a continuity correction of ½ and the variance "
            "corrected for any ties."
        )
        last = (
            "With N = n + m, U has mean nm/2 and variance (nm/12)(N + 1 − Σ(t³ − t)/(N(N − 1))), "
            "where t is the size of each set of ties."
        )
    task = (
        f"{shift_question(plan)} The statistic is U, the number of pairs in which the x is larger "
        f"than the y, a tie counting ½. Tied values share their mean rank. {route} {plan.sides}"
    )
    hints = [
        f"Rank all {n + m} values together, from the smallest, and add up the ranks of x.",
        f"U is that rank sum minus the least it could be, n(n + 1)/2 with n = {n}.",
        last,
    ]
    slips = [
        Slip("That is the rank sum of x; take away n(n + 1)/2 to get U.", result.rank_sum),
        Slip("That is U for y; count the pairs in which x is larger.", n * m - result.statistic),
        Slip("That is the rank sum of y; U comes from the ranks of x.", sum(rank(x + y)[n:])),
        *(
            Slip("Tied values share their mean rank.", sum(rank(x + y, ties=rule)[:n]) - least)
            for rule in ("min", "max")
        ),
        Slip("A tied pair counts ½, not 0.", sum(a > b for a in x for b in y)),
        Slip(NO_CONTINUITY, pvalue=rank_sum_test(x, y, continuity=False, **plan.options).pvalue),
        Slip(
            NO_TIE_CORRECTION,
            pvalue=rank_sum_test(x, y, tie_correction=False, **plan.options).pvalue,
        ),
    ]
    return pose(result, {"x": x, "y": y}, [*tell_samples(plan, x, y), task], hints, slips)


def pooled_t(plan: Plan) -> Problem:
    n, m = plan.size(3, 5), plan.size(4, 5)
    x, y = draw_samples(plan, n, m, 4)
    require(sum(x) % n == 0 and sum(y) % m == 0 and len(set(x)) > 2 and len(set(y)) > 2)
    result = t_test(x, y, equal_var=True, alternative=plan.alternative)
    task = (
        f"{means_question(plan)} Assume normal populations with equal variances. The statistic is "
        "t for the mean of x minus the mean of y, with the pooled variance. Use Student's t law. "
        f"{plan.sides}"
    )
    hints = [
        "Find each sample's mean, and the squared deviations from it.",
        "The pooled variance s² is the sum of all those squares divided by n + m − 2.",
        "t = (difference in means)/√(s²(1/n + 1/m)), on n + m − 2 degrees of freedom.",
    ]
    t, df = result.statistic, n + m - 2
    slips = [
        Slip("Check the sign: take x minus y.", -t),
        Slip("Divide the pooled squares by n + m − 2.", t * np.sqrt((n + m) / df)),
        mistaken(
            "That is Welch's test; pool the variances.", t_test(x, y, alternative=plan.alternative)
        ),
        *wrong_t_law(t, plan.alternative, "n + m − 2", df + 1, df + 2),
    ]
    parts = [*tell_samples(plan, x, y), task]
    return pose(result, {"x": x, "y": y}, parts, hints, slips, slack=0.006 * abs(t), carried=0.005)
