"""Scatter plots to read."""

import statistics

from npcourse.display.text import number
from npcourse.display.working import Formula
from npcourse.inputs.ranks import rank
from npcourse.study.parts import choice_part, number_part
from npcourse.study.practice.plan import Plan, require
from npcourse.study.practice.posing import listed
from npcourse.study.practice.stories import PAIRS
from npcourse.study.problem import Follow, Problem, blocks, step
from npcourse.study.quizzes.figures import figure, points, span, ticks
from npcourse.study.quizzes.steps import count_part, following

_SHAPES = {
    "curve": ("ρ is 1 or −1, and r is nearer to 0.", "y always moves one way, along a curve"),
    "valley": ("Both are near 0, yet y depends on x.", "y goes one way and then turns back"),
    "outlier": ("r is large, and ρ is near 0.", "one far point lies beyond a shapeless cloud"),
    "cloud": ("Both are near 0, and there is no pattern.", "the points form a shapeless cloud"),
}


def diagonal(plan: Plan) -> Problem:
    story, n = plan.choose(PAIRS), plan.size(9, 14)
    y = plan.values(n, story.centre, 2.8)
    x = [value + round(plan.dice.normal(plan.direction, 2)) for value in y]
    d = [a - b for a, b in zip(x, y, strict=True)]
    plus, minus = sum(gap > 0 for gap in d), sum(gap < 0 for gap in d)
    require(len(set(zip(x, y, strict=True))) == n and max(x + y) - min(x + y) <= 12)
    require(min(plus, minus) >= 2 and plus != minus and plus + minus < n)
    ends = [min(x + y) - 1, max(x + y) + 1]
    plot = figure(
        f"x ({story.x})",
        f"y ({story.y})",
        f"A scatter plot with the line y = x. The points are {points(x, y)}.",
        points=points(x, y),
        line=points(ends, ends),
        x_ticks=span(x + y),
        y_ticks=span(x + y),
    )
    task = f"Each point is one {story.unit}, and the dashed line is y = x. Take d = x − y."
    signs = [
        (minus, "Above the line, y is the larger, so d is negative."),
        (n - minus, "A point on the line has d = 0."),
    ]
    sizes = [(n, "Drop the points on the line.")]
    return Problem(
        "Signs from a plot",
        blocks(task, plot),
        [
            count_part("plus", "How many d are positive", plus, signs),
            count_part("n", "How many pairs the sign test uses", plus + minus, sizes),
        ],
        [],
        [step("Count", f"{plus} points are below the line, where x is larger. {minus} are above.")],
        {"x": x, "y": y},
    )


def concordance(plan: Plan) -> Problem:
    n = plan.size(6, 7)
    x = range(1, n + 1)
    y = rank([plan.dice.normal(plan.direction * value, 2) for value in x]).astype(int).tolist()
    later = [sum(b < a for b in y[at + 1 :]) for at, a in enumerate(y)]
    down, pairs = sum(later), n * (n - 1) // 2
    require(2 <= min(down, pairs - down) <= 6)
    plot = figure(
        "Rank of x",
        "Rank of y",
        f"A scatter plot. From the left, the ranks of y are {', '.join(map(str, y))}.",
        points=points(x, y),
        x_ticks=ticks(x),
        y_ticks=ticks(x),
    )
    tau = 1 - 2 * down / pairs
    slips = [(pairs - down, "Those are the pairs that slope up.")]
    taus = [(-tau, "Take the discordant pairs from the concordant ones.")]
    label = "How many pairs are discordant: the line between the two points slopes down"
    return Problem(
        "Kendall's τ from a plot",
        blocks(f"Two judges each rank {n} wines. The points make {pairs} pairs.", plot),
        [
            count_part("down", label, down, slips),
            number_part("tau", "Kendall's τ", tau, taus),
        ],
        [],
        [
            step("Count the lower points to the right of each", listed({"counts": later})),
            step("Compare", Formula(f"({pairs - down} − {down})/{pairs} = {number(tau)}")),
        ],
        {"y": y},
        {"tau": Follow(["down"], following("tau", lambda given: 1 - 2 * given / pairs))},
    )


def scatter(plan: Plan) -> Problem:
    shape = plan.choose(list(_SHAPES))
    x = sorted(plan.dice.distinct(range(10, 50), 16))
    noise = [plan.dice.normal(0, 1) for _ in x]
    y = {
        "curve": [90 * 2 ** ((value - 50) / 6) for value in x],
        "valley": [(value - 30) ** 2 / 5 + 3 * e for value, e in zip(x, noise, strict=True)],
        "outlier": [20 + 4 * e for e in noise[:-1]] + [90],
        "cloud": [45 + 15 * e for e in noise],
    }[shape]
    x[-1] += 110 * (shape == "outlier")
    y = [round(110 - v if plan.direction < 0 and shape != "outlier" else 10 + v, 2) for v in y]
    r, rho = (
        round(statistics.correlation(*xy), 2)
        for xy in [(x, y), (rank(x).tolist(), rank(y).tolist())]
    )
    require(abs(r) < 0.87 if shape == "curve" else abs(rho) < 0.15)
    require(r > 0.85 if shape == "outlier" else shape == "curve" or abs(r) < 0.15)
    # Chance can bend a cloud into a valley.
    require(shape != "cloud" or abs(statistics.correlation([(v - 30) ** 2 for v in x], y)) < 0.2)
    right, look = _SHAPES[shape]
    wrong = {said: f"That is so when {seen}." for said, seen in _SHAPES.values() if said != right}
    label = "Which is true of Pearson's r and Spearman's ρ here?"
    return Problem(
        "Two correlations from a plot",
        blocks(figure("x", "y", f"A scatter plot, in which {look}.", points=points(x, y))),
        [choice_part("shape", label, right, wrong, plan.dice)],
        [],
        [step("Look at the shape", f"Here {look}: r = {number(r)} and ρ = {number(rho)}.")],
        {"x": x, "y": y},
    )
