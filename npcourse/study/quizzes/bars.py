"""Bar charts to read: null distributions, residuals and resamples."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Any

from npcourse.display.text import number
from npcourse.display.working import Formula
from npcourse.study.blocks import Block
from npcourse.study.marking import Part
from npcourse.study.parts import choice_part, number_part
from npcourse.study.practice.plan import Plan, require
from npcourse.study.practice.stories import SINGLES, TWO_SAMPLES
from npcourse.study.problem import Follow, Problem, blocks, step
from npcourse.study.quizzes.steps import count_part, following, share_part

_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
_OTHER_TAIL = "That is the other tail."


def _bar_chart(heights: Mapping[Any, float], x_label: str, y_label: str) -> Block:
    names = [name if isinstance(name, str) else number(name) for name in heights]
    listed = "; ".join(f"{n}: {number(h)}" for n, h in zip(names, heights.values(), strict=True))
    return {
        "figure": {
            "bars": [[at, height] for at, height in enumerate(heights.values())],
            "x_ticks": [[at, name] for at, name in enumerate(names)],
            "x_label": x_label,
            "y_label": y_label,
            "alt": f"A bar chart. {listed}.",
        }
    }


def _tally(values: Iterable[int]) -> dict[int, int]:
    counts = Counter(values)
    return {value: counts[value] for value in range(min(counts), max(counts) + 1)}


def _tail(law: Mapping[int, float], observed: int, direction: int) -> list[float]:
    return [height for value, height in law.items() if direction * (value - observed) >= 0]


def _added(heights: list[float]) -> str:
    return f"{' + '.join(map(number, heights))} = {number(sum(heights))}"


def _extreme(law: Mapping[int, int], observed: int, direction: int, things: str) -> Part:
    count = sum(_tail(law, observed, direction))
    slips = [
        (count - law[observed], "The tail includes the observed value."),
        (law[observed], "That is the observed value alone. Add the more extreme ones."),
        (sum(_tail(law, observed, -direction)), _OTHER_TAIL),
        (2 * count, "The test is one-sided, so count one tail."),
    ]
    return count_part("extreme", f"How many {things} are at least as extreme", count, slips)


def rank_sums(plan: Plan) -> Problem:
    n, total = 3, plan.size(7, 9)
    law = _tally(map(sum, combinations(range(1, total + 1), n)))
    inward = plan.size(1, 4)
    w = max(law) - inward if plan.direction > 0 else min(law) + inward
    tail, ways = _tail(law, w, plan.direction), math.comb(total, n)
    setting = (
        f"Sample x has {n} of {total} untied values. The plot counts the sets of {n} ranks that "
        f"have each sum. All the sets are equally likely if only chance is at work. The real rank "
        f"sum of x is {w}. Before the study, x was expected to be the "
        f"{'larger' if plan.direction > 0 else 'smaller'}, so the test is one-sided."
    )
    p = sum(tail) / ways
    slips = [(2 * p, "The test is one-sided, so do not double.")]
    return Problem(
        "What chance alone would give",
        blocks(setting, _bar_chart(law, "Rank sum of x", "Sets of ranks")),
        [
            _extreme(law, w, plan.direction, "sets"),
            number_part("pvalue", "The p-value", p, slips, probability=True),
        ],
        [],
        [
            step("Add the bars in the tail", Formula(_added(tail))),
            step("Divide by all the sets", Formula(f"{number(sum(tail))}/{ways} = {number(p)}")),
        ],
        {"observed": w},
        {"pvalue": Follow(["extreme"], lambda count: share_part("pvalue", count, ways))},
    )


def residuals(plan: Plan) -> Problem:
    root = plan.dice.pick([4, 5, 10])
    observed = plan.dice.counts(5 * root**2, [1] * 5, 1.8 / root)
    heights = dict(zip(_DAYS, ((count - root**2) / root for count in observed), strict=True))
    second, worst = sorted(_DAYS, key=lambda day: abs(heights[day]))[-2:]
    require(abs(heights[worst]) > max(2, abs(heights[second]) + 0.3) and all(heights.values()))
    day = plan.dice.pick(_DAYS)
    r, squares = heights[day], [height**2 for height in heights.values()]
    count = observed[_DAYS.index(day)]
    setting = (
        f"A bakery takes {5 * root**2} orders. If all five days are equally likely, each expects "
        f"E = {root**2}. The plot shows each day's residual, (O − E)/√E."
    )
    wrong = {other: "Look for the longest bar, up or down." for other in _DAYS if other != worst}
    counts = [
        (root**2 + r, "Multiply the residual by √E."),
        (2 * root**2 - count, "Check the sign."),
    ]
    sums = [(sum(map(abs, heights.values())), "Square each residual before you add.")]
    return Problem(
        "Reading residuals",
        blocks(setting, _bar_chart(heights, "Day", "Residual")),
        [
            choice_part("day", "Which day fits worst?", worst, wrong, plan.dice),
            count_part("count", f"How many orders came on {day}", count, counts),
            number_part("statistic", "Pearson's X²", sum(squares), sums, slack=0.02),
        ],
        [],
        [
            step("Find the longest bar", f"{worst} is furthest from 0."),
            step("Undo the residual", Formula(f"O = {root**2} + ({number(r)}) × {root} = {count}")),
            step("Add the squared residuals", Formula(_added(squares))),
        ],
        {"observed": observed},
    )


def fisher_law(plan: Plan) -> Problem:
    n, m, yes = plan.size(7, 12), plan.size(7, 12), plan.size(6, 7)
    ways = [math.comb(n, k) * math.comb(m, yes - k) for k in range(yes + 1)]
    law = {k: round(count / sum(ways), 3) for k, count in enumerate(ways)}
    k = plan.size(yes - 2, yes - 1) if plan.direction > 0 else plan.size(1, 2)
    tail = _tail(law, k, plan.direction)
    rare = [chance for chance in law.values() if chance <= law[k]]
    one, two = math.fsum(tail), math.fsum(rare)
    require(abs(n - m) >= 2 and 0.01 < law[k] < 0.15 and list(law.values()).count(law[k]) == 1)
    require(abs(two - 2 * one) > 0.0125 and two - one > 0.0045 and law[k] < one - 0.0025)
    setting = (
        f"Of {n} treated and {m} untreated plants, {yes} flower. If the treatment does nothing, "
        f"the plot gives the chance of each number of treated plants among those {yes}. The real "
        f"number is {k}."
    )
    side = f"the treated flower {'more' if plan.direction > 0 else 'less'} often"
    alone = (law[k], "That is the observed table alone. Add the more extreme ones.")
    ones = [alone, (math.fsum(_tail(law, k, -plan.direction)), _OTHER_TAIL)]
    twos = [alone, (one, "That is one tail only."), (2 * one, "That doubles a tail.")]
    both = "The two-sided p-value, from the tables that are no likelier than the real one"
    return Problem(
        "Fisher's exact test from a plot",
        blocks(setting, _bar_chart(law, "Treated plants that flower", "Chance")),
        [
            number_part("one", f"The p-value for the claim that {side}", one, ones, slack=0.001),
            number_part("two", both, two, twos, slack=0.002),
        ],
        [],
        [
            step(f"One side: from {k} outwards", Formula(_added(tail))),
            step(f"Two sides: every bar no taller than {law[k]}", Formula(_added(rare))),
        ],
        {"observed": k},
    )


def shuffles(plan: Plan) -> Problem:
    story, draws = plan.choose(TWO_SAMPLES), plan.dice.pick([99, 199, 249])
    law = _tally(round(plan.dice.normal(0, 2.4)) for _ in range(draws))
    observed = plan.direction * plan.size(3, 5)
    tail = _tail(law, observed, plan.direction)
    require(len(tail) >= 3 and law[observed] and sum(tail) <= 25)
    setting = (
        f"“{story.x}” (x) is compared with “{story.y}” (y). The mean of x minus that of y is "
        f"{number(observed)}. The plot shows that difference in {draws} random shuffles of the "
        f"labels. The claim to test is that x is {'larger' if observed > 0 else 'smaller'}."
    )
    p = (sum(tail) + 1) / (draws + 1)
    slips = [
        (sum(tail) / draws, "Count the real data as one more shuffle: (b + 1)/(B + 1)."),
        (2 * p, "The test is one-sided, so do not double."),
    ]
    label = "The p-value, with the real data counted as one more shuffle"
    return Problem(
        "A p-value from shuffles",
        blocks(setting, _bar_chart(law, "Mean of x minus mean of y", "Shuffles")),
        [
            _extreme(law, observed, plan.direction, "shuffles"),
            number_part("pvalue", label, p, slips, probability=True),
        ],
        [],
        [
            step("Add the bars in the tail", Formula(_added(tail))),
            step("Add one to each", Formula(f"({sum(tail):g} + 1)/({draws} + 1) = {number(p)}")),
        ],
        {"observed": observed},
        {"pvalue": Follow(["extreme"], lambda b: share_part("pvalue", b + 1, draws + 1))},
    )


def resamples(plan: Plan) -> Problem:
    setting, centre = plan.choose(SINGLES)
    centre += plan.size(-6, 6)
    spread, level = plan.dice.pick([1.8, 2.2, 2.6]), plan.dice.pick([80, 90])
    medians = sorted(round(plan.dice.normal(centre, spread)) for _ in range(200))
    cut = 100 - level
    low, high = medians[cut], medians[-cut - 1]
    # Then every rule for a percentile gives the same ends.
    require(medians[cut - 1] == low and medians[-cut] == high)
    task = (
        "The plot shows the medians of 200 resamples of those data. Find the "
        f"{level}% percentile interval for the population's median."
    )
    share = f"Cut {cut / 2:g}% from each end, not {cut}%."
    whole = "That is the end of the whole pile."
    return Problem(
        "A bootstrap interval from a plot",
        blocks(setting, task, _bar_chart(_tally(medians), "Median of a resample", "Resamples")),
        [
            count_part("cut", "How many resamples to cut from each end", cut, [(2 * cut, share)]),
            count_part(
                "low", "The lower end", low, [(medians[2 * cut], share), (medians[0], whole)]
            ),
            count_part(
                "high",
                "The upper end",
                high,
                [(medians[-2 * cut - 1], share), (medians[-1], whole)],
            ),
        ],
        [],
        [
            step("Cut the ends", f"{cut / 2:g}% of 200 is {cut}."),
            step("Count inwards", f"Resample {cut + 1} from each end: {low} and {high}."),
        ],
        {"level": level},
        {
            "low": Follow(["cut"], following("low", lambda k: medians[_place(k)])),
            "high": Follow(["cut"], following("high", lambda k: medians[-1 - _place(k)])),
        },
    )


def _place(cut: float) -> int:
    if not 0 < cut < 100:
        raise ValueError("That many cannot be cut from each end.")
    return round(cut)
