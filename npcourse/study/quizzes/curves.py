"""Curves to read: an EDF, a series and a power curve."""

import statistics
from itertools import groupby

from npcourse.display.text import number
from npcourse.study.parts import choice_part, number_part
from npcourse.study.practice.plan import Plan, require
from npcourse.study.practice.posing import listed
from npcourse.study.practice.stories import SINGLES
from npcourse.study.problem import Problem, blocks, step
from npcourse.study.quizzes.figures import figure, points, span, ticks
from npcourse.study.quizzes.steps import count_part


def staircase(plan: Plan) -> Problem:
    setting, centre = plan.choose(SINGLES)
    x = sorted(plan.values(10, centre, 3.5))
    values = sorted(set(x))
    require(6 <= len(values) <= 8 and x[-1] - x[0] <= 15)
    at, cut = plan.dice.distinct(values[1:-1], 2)
    repeated = x.count(at)
    require(repeated > 1 and sum(v <= cut for v in x) != 5)
    heights = {value: sum(v <= value for v in x) / 10 for value in values}
    corners = [[v, h] for v in values for h in (round(heights[v] - x.count(v) / 10, 1), heights[v])]
    plot = figure(
        "Value",
        "EDF",
        "A staircase. It rises to " + ", ".join(f"{h} at {v}" for v, h in heights.items()) + ".",
        curve=[[x[0] - 1, 0], *corners, [x[-1] + 1, 1]],
        points=points(heights, heights.values()),
        x_ticks=span(x),
        y_ticks=ticks(k / 10 for k in range(11)),
    )
    above = sum(v > cut for v in x)
    aboves = [
        (10 - above, "That counts the values up to it."),
        (above + x.count(cut), "Leave out the values equal to it."),
    ]
    equals = [(round(10 * heights[at]), "Use the size of the jump, not the height it reaches.")]
    return Problem(
        "Reading an EDF",
        blocks(setting, "This is the EDF of 10 values, all whole numbers.", plot),
        [
            count_part("above", f"How many values are larger than {cut}", above, aboves),
            count_part("equal", f"How many values equal {at}", repeated, equals),
        ],
        [],
        [
            step(
                "The height",
                f"At {cut} it is {heights[cut]}, so {10 - above} of the 10 values are no larger.",
            ),
            step("The jump", f"Each value adds 0.1, and the jump at {at} is {repeated / 10}."),
        ],
        {"cut": cut, "at": at},
    )


def series(plan: Plan) -> Problem:
    n, level, x = 2 * plan.size(8, 10), 0.0, list[int]()
    for _ in range(n):
        level = plan.dice.normal(0.55 * plan.direction * level, 6)
        x.append(round(60 + level))
    median = statistics.median(x)
    require(min(abs(value - median) for value in x) >= 1.5)
    lengths = [len(list(run)) for _, run in groupby(value > median for value in x)]
    r, mean = len(lengths), n // 2 + 1
    require(abs(r - mean) >= 3)
    plot = figure(
        "Batch",
        "Weight (g)",
        f"A line plot. The median is {number(median)}, and the weights are {x}.",
        points=points(range(1, n + 1), x),
        curve=points(range(1, n + 1), x),
        line=[[1, median], [n, median]],
        x_ticks=ticks(range(1, n + 1)),
    )
    task = (
        "A baker weighs one roll from each batch, in order. The dashed line is the median. A "
        f"random order would give {mean} runs above and below it, on average."
    )
    few, many = (
        "Batches tend to be like the one before.",
        "Heavy and light batches tend to take turns.",
    )
    right, other = (few, many) if r < mean else (many, few)
    wrong = {
        other: "Few runs mean clusters, and many runs mean alternation.",
        "The rolls are heavier than they should be.": "Runs are about order, not level.",
    }
    slips = [(r - 1, "That counts the crossings. There is one more run than that.")]
    return Problem(
        "Runs from a plot",
        blocks(task, plot),
        [
            count_part("runs", "The number of runs", r, slips),
            choice_part("meaning", "What does that suggest?", right, wrong, plan.dice),
        ],
        [],
        [
            step("Count", listed({"lengths of the runs": lengths, "runs": [r]})),
            step("Compare", f"That is {'fewer' if r < mean else 'more'} than {mean}. {right}"),
        ],
        {"x": x},
    )


def power_curve(plan: Plan) -> Problem:
    normal, effect = statistics.NormalDist(), plan.size(28, 52) / 100
    sizes, wanted = range(10, 101, 10), plan.dice.pick([0.7, 0.8, 0.9])
    powers = [round(normal.cdf(effect * n**0.5 - 1.96), 2) for n in sizes]
    require(min(abs(power - wanted) for power in powers) > 0.015 and powers[-2] > wanted)
    enough = next(n for n, power in zip(sizes, powers, strict=True) if power > wanted)
    small = plan.dice.pick([10, 20, 30])
    found = powers[small // 10 - 1]
    require(abs(found - 0.5) > 0.085)
    plot = figure(
        "Number of pairs",
        "Power",
        "A rising curve: " + ", ".join(f"{p} at {n}" for n, p in points(sizes, powers)) + ".",
        points=points(sizes, powers),
        curve=points(sizes, powers),
        x_ticks=ticks(sizes),
        y_ticks=ticks(k / 10 for k in range(11)),
    )
    task = "This is the power of a test at the 5% level, if the effect is as large as is hoped."
    label = f"With {small} pairs, the chance of missing the effect, to within 0.04"
    misses = [(found, "That is the power. A miss is the opposite.")]
    short = [(enough - 10, "That is just short of the power that is wanted.")]
    miss = number_part("miss", label, 1 - found, misses, slack=0.04, probability=True)
    return Problem(
        "Reading a power curve",
        blocks(task, plot),
        [
            count_part(
                "n", f"The smallest size shown that has power {wanted} or more", enough, short
            ),
            miss,
        ],
        [],
        [
            step("Read across", f"The first point above {wanted} is at {enough} pairs."),
            step(
                "Read up",
                f"At {small} pairs the power is {found}, and 1 − {found} = {number(1 - found)}.",
            ),
        ],
        {"wanted": wanted, "small": small},
    )
