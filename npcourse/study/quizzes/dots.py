"""Dot plots to read."""

import statistics
from collections.abc import Mapping
from itertools import combinations

from npcourse.display.text import number
from npcourse.display.working import Formula
from npcourse.inputs.ranks import rank
from npcourse.study.blocks import Block
from npcourse.study.parts import choice_part, number_part
from npcourse.study.practice.plan import Plan, has_ties, require
from npcourse.study.practice.posing import listed
from npcourse.study.practice.stories import GROUPS, TWO_SAMPLES
from npcourse.study.problem import Follow, Problem, blocks, step
from npcourse.study.quizzes.figures import figure, span
from npcourse.study.quizzes.steps import count_part, share_part


def _dot_plot(samples: Mapping[str, list[int]]) -> Block:
    rows = {-at: name for at, name in enumerate(samples)}
    return figure(
        "Value",
        "",
        f"A dot plot. {'; '.join(listed(samples).lines)}.",
        points=[[value, row] for row, name in rows.items() for value in samples[name]],
        x_ticks=span([value for sample in samples.values() for value in sample]),
        y_ticks=[[0.7, ""], *map(list, rows.items()), [min(rows) - 0.7, ""]],
    )


def wins(plan: Plan) -> Problem:
    story = plan.choose(TWO_SAMPLES)
    x = sorted(plan.values(plan.size(4, 5), story.centre + plan.direction, 3.5))
    y = sorted(plan.values(plan.size(5, 6), story.centre, 3.5))
    require(not has_ties(x) and not has_ties(y) and max(x + y) - min(x + y) <= 15)
    won = [sum((a > b) + (a == b) / 2 for b in y) for a in x]
    u, ties, matches = sum(won), len(set(x) & set(y)), len(x) * len(y)
    require(ties in (1, 2) and 2 < u < matches - 2 and 2 * u != matches)
    slips = [
        (matches - u, "That counts the pairs that y wins."),
        (u - ties / 2, "A tie counts ½, not 0."),
        (u + ties / 2, "A tie counts ½, not 1."),
    ]
    label = "The estimate of P(X > Y), with a tie counting ½"
    shares = [(u / (len(x) + len(y)), "Divide by the number of pairs, n × m.")]
    return Problem(
        "Counting wins in a plot",
        blocks(story.setting, _dot_plot({"x": x, "y": y})),
        [
            count_part("u", "The pairs in which x is larger, with a tie counting ½", u, slips),
            number_part("share", label, u / matches, shares, probability=True),
        ],
        [],
        [
            step("Count the y's to the left of each x", listed({"wins": won, "U": [u]})),
            step("Divide", Formula(f"{number(u)}/({len(x)} × {len(y)}) = {number(u / matches)}")),
        ],
        {"x": x, "y": y},
        {"share": Follow(["u"], lambda given: share_part("share", given, matches))},
    )


def mean_ranks(plan: Plan) -> Problem:
    setting, centre = plan.choose(GROUPS)
    pooled = plan.dice.distinct(range(centre - 7, centre + 8), 12)
    samples = {name: sorted(pooled[4 * at : 4 * at + 4]) for at, name in enumerate("ABC")}
    places = dict(zip(pooled, rank(pooled).tolist(), strict=True))
    means = {name: sum(map(places.__getitem__, group)) / 4 for name, group in samples.items()}
    low, middle, high = sorted(means.values())
    require(middle - low >= 1 and high - middle >= 1)
    gaps = {f"{a} and {b}": abs(means[a] - means[b]) for a, b in combinations("ABC", 2)}
    asked, widest = plan.dice.pick("ABC"), max(gaps, key=gaps.__getitem__)
    slips = [
        (4 * means[asked], "That is the rank sum. Divide by 4."),
        (13 - means[asked], "Give rank 1 to the smallest value."),
        (statistics.fmean(samples[asked]), "That is the mean of the values. Rank them first."),
    ]
    wrong = {pair: "Compare the three mean ranks." for pair in gaps if pair != widest}
    label = "Which two groups have the mean ranks that are furthest apart?"
    return Problem(
        "Mean ranks from a plot",
        blocks(setting, _dot_plot(samples)),
        [
            number_part(
                "mean rank",
                f"The mean rank of group {asked}, unrounded",
                means[asked],
                slips,
                exact=True,
            ),
            choice_part("pair", label, widest, wrong, plan.dice),
        ],
        [],
        [
            step(
                "Number the dots from the left",
                listed({name: map(places.__getitem__, group) for name, group in samples.items()}),
            ),
            step("Average", listed({name: [mean] for name, mean in means.items()})),
        ],
        {**samples, "asked": asked},
    )
