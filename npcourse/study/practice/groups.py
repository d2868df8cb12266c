"""Problems on several samples, and on blocks."""

import numpy as np

from npcourse.display.text import number
from npcourse.display.working import Formula, Step, Working
from npcourse.nulls.continuous import Continuous, Normal
from npcourse.procedures.several_samples.dunn import dunn_test
from npcourse.procedures.several_samples.friedman import friedman_test
from npcourse.procedures.several_samples.one_way import (
    anova_test,
    k_sample_permutation_test,
    kruskal_wallis_test,
)
from npcourse.study.blocks import Piece
from npcourse.study.parts import number_part
from npcourse.study.practice.plan import Plan, has_ties, require
from npcourse.study.practice.posing import assemble, in_rows, listed, pose, pvalue_part
from npcourse.study.practice.slips import NO_TIE_CORRECTION, Slip, mistaken, wrong_chi_square_df
from npcourse.study.practice.stories import BLOCKS, GROUPS
from npcourse.study.problem import Problem

_RANK_ALL = "Rank all the values together, from the smallest, and add up each group's ranks."
_BETWEEN = (
    "For each group, square its mean's distance from the grand mean and multiply by its size."
)


def _draw(plan: Plan, sizes: list[int], spread: float) -> tuple[dict[str, list[int]], list[Piece]]:
    setting, centre = plan.choose(GROUPS)
    centres = [centre + 0.8 * spread * step for step in plan.dice.shuffled([-1, 0, 1])]
    groups = {name: plan.values(sizes[i], centres[i], spread) for i, name in enumerate("ABC")}
    return groups, [setting, listed(groups)]


def _draw_for_ranks(plan: Plan) -> tuple[dict[str, list[int]], list[Piece]]:
    groups, parts = _draw(plan, [plan.size(4, 5) for _ in "ABC"], 1.8 if plan.tied else 8)
    repeats = np.unique(np.concatenate(list(groups.values())), return_counts=True)[1]
    share = np.sum(repeats**3 - repeats) / (repeats.sum() ** 3 - repeats.sum())
    # Ties must be heavy enough for their correction to show through any rounding.
    require(0.025 < share < 0.08 if plan.tied else share == 0)
    return groups, parts


def kruskal_wallis(plan: Plan) -> Problem:
    groups, parts = _draw_for_ranks(plan)
    result = kruskal_wallis_test(groups, method="asymptotic")
    parts.append(
        "Is there evidence that some groups tend to have larger values than others? The statistic "
        "is H, corrected for any ties; tied values share their mean rank. Use the upper tail of "
        "the chi-square law."
    )
    hints = [
        _RANK_ALL,
        "With rank sums R, group sizes n and N values in all, H = 12/(N(N + 1)) ΣR²/n − 3(N + 1).",
        "For ties, divide H by 1 − Σ(t³ − t)/(N³ − N), where t is the size of each set of ties.",
        "The degrees of freedom are one fewer than the groups.",
    ]
    plain = kruskal_wallis_test(groups, method="asymptotic", tie_correction=False)
    total = sum(map(len, groups.values()))
    slips = [
        mistaken(NO_TIE_CORRECTION, plain),
        Slip("That leaves out the term −3(N + 1).", plain.statistic + 3 * (total + 1)),
        *wrong_chi_square_df(result, "groups − 1", 3, 1, total - 1),
    ]
    return pose(result, groups, parts, hints, slips, slack=0.02)


def k_sample_permutation(plan: Plan) -> Problem:
    groups, parts = _draw(plan, [2, 2, 2], 4)
    pooled = [value for group in groups.values() for value in group]
    require(sum(pooled) % 6 == 0 and len(set(pooled)) == 6 - plan.tied)
    result = k_sample_permutation_test(groups, method="exact")
    parts.append(
        "Is there evidence that the groups differ? The statistic is the between-group sum of "
        "squares. Find the exact p-value by counting the splits of the pooled values for which it "
        "is at least as large, the observed one included. Equal values count as separate items."
    )
    hints = [
        f"{_BETWEEN} Add these up.",
        "The statistic rises with the sum of the squared group totals, which is quicker to find.",
        "The groups' names make no difference, so the 90 splits come down to 15 ways of pairing "
        "off the six values. Start from the pairing of neighbours in sorted order.",
    ]
    advice = "Each way of pairing off the values stands for 3! = 6 of the 90 splits."
    slips = [
        Slip("Multiply each squared distance by the size of its group.", result.statistic / 2),
        Slip("That is the total sum of squares.", 6 * float(np.var(pooled))),
        Slip("That is the within-group sum.", 6 * float(np.var(pooled)) - result.statistic),
        Slip(advice, pvalue=result.pvalue / 6),
    ]
    return pose(result, groups, parts, hints, slips, slack=0.0)


def anova(plan: Plan) -> Problem:
    n = plan.size(3, 4)
    groups, parts = _draw(plan, [n] * 3, 3)
    require(all(sum(group) % n == 0 and len(set(group)) > 1 for group in groups.values()))
    result = anova_test(groups)
    parts.append(
        "Is there evidence that the means differ? Assume normal populations with equal variances. "
        "The statistic is F. Use the upper tail of the F law."
    )
    hints = [
        f"{_BETWEEN} These add up to the between-group sum of squares.",
        "The within-group sum adds the squared distance of each value from its own group's mean.",
        "With k groups and N values, divide the first by k − 1 and the second by N − k. F is the "
        "ratio of the two, and those are its degrees of freedom.",
    ]
    f, within = result.statistic, 3 * n - 3
    require(f > 0)
    slips = [
        Slip("Divide each sum of squares by its degrees of freedom.", f * 2 / within),
        Slip("That is upside down: between over within.", 1 / f),
        Slip("Multiply each squared distance by the size of its group.", f / n),
        *(
            Slip(
                "Check the degrees of freedom: k − 1, then N − k.",
                pvalue=Continuous("f", *df, description="F").pvalue(f, "greater"),
            )
            for df in [(within, 2), (3, within), (2, within + 2)]
        ),
    ]
    return pose(result, groups, parts, hints, slips, slack=0.006 * f)


def dunn(plan: Plan) -> Problem:
    groups, parts = _draw_for_ranks(plan)
    row = plan.size(0, 2)
    first, second = ("AB", "AC", "BC")[row]
    result = dunn_test(groups, adjust="bonferroni")
    z, unadjusted, p = map(float, result.table.loc[row, ["z", "unadjusted", "pvalue"]])
    require(0.005 <= p <= 0.45)
    parts.append(
        f"All three pairs of groups are to be compared. Is there evidence that {first} and "
        f"{second} differ? The statistic is z for the mean rank of {first} minus that of {second}, "
        "ranking all the groups together. Tied values share their mean rank, and the variance is "
        "corrected for any ties. Use the normal law with no continuity correction, and give the "
        "two-sided p-value after Bonferroni's adjustment."
    )
    hints = [
        _RANK_ALL,
        "The ranks have variance s² = N(N + 1)/12 − Σ(t³ − t)/(12(N − 1)), where t is the size of "
        "each set of ties.",
        "z = (difference in mean ranks)/√(s²(1/n₁ + 1/n₂)).",
        "Double the normal tail, and then multiply by the number of comparisons.",
    ]
    plain = dunn_test(groups, adjust="bonferroni", tie_correction=False).table.loc[row]
    slips = [
        Slip(f"Check the sign: take {first} minus {second}.", -z),
        Slip(NO_TIE_CORRECTION, float(plain["z"]), float(plain["pvalue"])),
        Slip("That has not been adjusted for the three comparisons.", pvalue=unadjusted),
        Slip("That is one tail only: it has not been doubled.", pvalue=p / 2),
        Slip("That is one tail, neither doubled nor adjusted.", pvalue=unadjusted / 2),
    ]
    wrong = [(slip.statistic, slip.advice) for slip in slips if slip.statistic is not None]
    statistic = number_part("statistic", "The statistic", z, wrong, slack=0.006)
    pvalue = pvalue_part(p, _adjusted(abs(z) - 0.008) - p + 3e-4, slips)
    # The library ends on a verdict about all three pairs, but only one was asked for.
    steps = result.steps()
    pair = Step(f"Read off {first} − {second}", Formula(f"z = {number(z)}", f"p = {number(p)}"))
    working = Working(steps.title, [*steps.steps[:-1], pair])
    return assemble(working, groups, parts, hints, statistic, pvalue, _adjusted)


def _adjusted(z: float) -> float:
    return min(3 * Normal(0, 1).pvalue(z, "double"), 1.0)


def friedman(plan: Plan) -> Problem:
    setting, block, treatment, centre, _ = plan.choose(BLOCKS)
    b, k = plan.size(4, 6), plan.size(3, 4)
    effects = 2 * np.array(plan.dice.shuffled(range(k)))
    table = [plan.values(k, list(centre + plan.size(-8, 8) + effects), 3) for _ in range(b)]
    require(any(map(has_ties, table)) == plan.tied and all(len(set(row)) > 1 for row in table))
    columns = dict(zip("ABCD", np.transpose(table).tolist(), strict=False))
    result = friedman_test(columns, method="asymptotic")
    parts: list[Piece] = [
        setting,
        in_rows(treatment, columns, {f"{block} {i}": row for i, row in enumerate(table, 1)}),
        f"Is there evidence that one {treatment} tends to give larger values than another? Each "
        f"{block} is a block. The statistic is Q, corrected for any ties; tied values share their "
        "mean rank. Use the upper tail of the chi-square law.",
    ]
    hints = [
        "Rank within each row, from the smallest, and add up the ranks R in each column.",
        "With b blocks and k treatments, Q = 12/(bk(k + 1)) ΣR² − 3b(k + 1).",
        "For ties, divide Q by 1 − Σ(t³ − t)/(b(k³ − k)), where t is the size of each set of ties "
        "within a row.",
        "The degrees of freedom are one fewer than the treatments.",
    ]
    plain = friedman_test(table, method="asymptotic", tie_correction=False)
    slips = [
        mistaken(NO_TIE_CORRECTION, plain),
        mistaken(
            "That ranks within columns; rank within each row.",
            friedman_test(list(columns.values()), method="asymptotic"),
        ),
        mistaken(
            "That ignores the blocks; rank within each row.",
            kruskal_wallis_test(columns, method="asymptotic"),
        ),
        *wrong_chi_square_df(result, "treatments − 1", k, b - 1, (b - 1) * (k - 1)),
    ]
    return pose(result, {"table": table}, parts, hints, slips, slack=0.015)
