"""Problems on pairs and single samples."""

import math
from typing import Any, NamedTuple

import numpy as np

from npcourse.inputs.ranks import rank
from npcourse.procedures.pairs.sign import sign_test
from npcourse.procedures.pairs.sign_flip import sign_flip_test
from npcourse.procedures.pairs.signed_rank import signed_rank_test
from npcourse.procedures.two_samples.t import t_test
from npcourse.study.blocks import Piece
from npcourse.study.practice.plan import Plan, has_ties, require, require_few_in_tail
from npcourse.study.practice.posing import in_rows, listed, pose
from npcourse.study.practice.slips import (
    NO_CONTINUITY,
    NO_TIE_CORRECTION,
    Slip,
    mistaken,
    wrong_t_law,
)
from npcourse.study.practice.stories import PAIRS, SINGLES
from npcourse.study.practice.two_samples import pooled_t
from npcourse.study.problem import Problem

_ZEROS_KEPT = "That keeps the zeros: drop them, and reduce n to match."


class Setting(NamedTuple):
    """Data with given differences. ``data`` holds the arguments of a test: x, and y or mu."""

    data: dict[str, Any]
    parts: list[Piece]
    question: str


def _differences(plan: Plan, n: int, *, zeros: int = 0, tied: bool = True) -> list[int]:
    dice, possible = plan.dice, range(1, n + 4)
    sizes = [dice.pick(possible) for _ in range(n)] if tied else dice.distinct(possible, n)
    signs = [plan.direction * dice.pick([1, 1, 1, -1]) for _ in range(n)]
    require(len(set(signs)) == 2)
    return dice.shuffled(
        [size * sign for size, sign in zip(sizes, signs, strict=True)] + [0] * zeros
    )


def _claim(plan: Plan, centre: str | None, name: str, value: int) -> str:
    """State the alternative about a centre or, given none, about the signs alone."""
    if centre is None:
        likely = plan.says("less", "more", "either more or less")
        return f"{name} is {likely} likely to be above {value} than below it"
    return f"the {centre} of {name} is {plan.says('below', 'above', 'different from')} {value}"


def _tell(plan: Plan, d: list[int], centre: str | None) -> Setting:
    if plan.story % 3 == 0:
        setting, mu = plan.choose(SINGLES)
        x = [mu + difference for difference in d]
        question = f"Is there evidence that {_claim(plan, centre, 'x', mu)}? Take d = x − {mu}."
        return Setting({"x": x, "mu": mu}, [setting, listed({"x": x})], question)
    story = plan.choose(PAIRS)
    y = plan.values(len(d), story.centre, 4)
    x = [value + difference for value, difference in zip(y, d, strict=True)]
    require(min(x) > 0)
    table = in_rows(story.unit, range(1, len(d) + 1), {f"x ({story.x})": x, f"y ({story.y})": y})
    question = f"Take d = x − y. Is there evidence that {_claim(plan, centre, 'd', 0)}?"
    return Setting({"x": x, "y": y}, [story.setting, table], question)


def _route(plan: Plan, exactly: str, variance: str = "") -> str:
    if plan.exact:
        return f"Find the exact p-value {exactly}. {plan.sides}"
    approximation = "Use the normal approximation, with a continuity correction of ½"
    return f"{approximation}{variance}. {plan.sides}"


def sign(plan: Plan) -> Problem:
    n = plan.size(7, 10) if plan.exact else plan.size(10, 11)
    d = _differences(plan, n, zeros=plan.tied * plan.size(1, 2))
    # Once zeros are dropped, the test compares the chances of the two signs, not the median with 0.
    data, parts, question = _tell(plan, d, centre=None)
    result = sign_test(**data, **plan.options)
    task = f"{question} The statistic is S, the number of positive d. Drop any zeros. " + _route(
        plan, "from the binomial law"
    )
    hints = [
        "Write down the sign of each d. Then n is the number that are not zero.",
        "Under H₀ each sign is a toss of a fair coin, so S is binomial with n trials and p = ½.",
        "Add C(n, k)/2ⁿ over the observed k and all those further out."
        if plan.exact
        else "S has mean n/2 and variance n/4. Move S by ½ towards the mean before finding z.",
    ]
    slips = [
        mistaken(_ZEROS_KEPT, sign_test([value or 1 for value in d], **plan.options)),
        mistaken(_ZEROS_KEPT, sign_test([value or -1 for value in d], **plan.options)),
        Slip("That counts the negative differences.", n - result.statistic),
        Slip(NO_CONTINUITY, pvalue=sign_test(d, continuity=False, **plan.options).pvalue),
    ]
    return pose(result, data, [*parts, task], hints, slips)


def signed_rank(plan: Plan) -> Problem:
    n = plan.size(5, 8) if plan.exact else plan.size(9, 11)
    d = _differences(plan, n, zeros=plan.tied * plan.size(0, 1), tied=plan.tied)
    nonzero = np.array([value for value in d if value])
    require(has_ties(np.abs(nonzero).tolist()) == plan.tied)
    data, parts, question = _tell(plan, d, "centre")
    result = signed_rank_test(**data, **plan.options)
    require_few_in_tail(result, 14)
    task = (
        f"{question} Assume a symmetric distribution. Drop any zeros before ranking the sizes |d|; "
        "tied sizes share their mean rank. The statistic is W⁺, the sum of the ranks of the "
        "positive d. "
    ) + _route(
        plan,
        "by counting the patterns of signs on these ranks",
        " and the variance corrected for any ties",
    )
    hints = [
        "Rank the non-zero d by size, from the smallest, ignoring their signs.",
        "Add the ranks of the positive d. As a check, W⁺ + W⁻ = n(n + 1)/2.",
        "Of the 2ⁿ sets of ranks, list those whose sum is at most the smaller of W⁺ and W⁻. "
        "Remember the empty set."
        if plan.exact
        else "W⁺ has mean n(n + 1)/4 and variance n(n + 1)(2n + 1)/24 − Σ(t³ − t)/48, where t is "
        "the size of each set of ties.",
    ]
    slips = [
        mistaken(_ZEROS_KEPT, signed_rank_test(d, zeros="pratt", **plan.options)),
        Slip("That is W⁻; add the ranks of the positive d.", n * (n + 1) / 2 - result.statistic),
        Slip("That is the signed sum W⁺ − W⁻; give W⁺ alone.", result.signed_sum),
        Slip("Rank the sizes |d|, not the signed values.", sum(rank(nonzero)[nonzero > 0])),
        *(
            Slip("Tied sizes share their mean rank.", sum(rank(abs(nonzero), rule)[nonzero > 0]))
            for rule in ("min", "max")
        ),
        Slip(NO_CONTINUITY, pvalue=signed_rank_test(d, continuity=False, **plan.options).pvalue),
        Slip(
            NO_TIE_CORRECTION,
            pvalue=signed_rank_test(d, tie_correction=False, **plan.options).pvalue,
        ),
    ]
    return pose(result, data, [*parts, task], hints, slips)


def sign_flip(plan: Plan) -> Problem:
    n = plan.size(5, 7)
    d = _differences(plan, n, zeros=int(plan.tied), tied=plan.tied)
    data, parts, question = _tell(plan, d, "centre")
    result = sign_flip_test(**data, alternative=plan.alternative, method="exact")
    require_few_in_tail(result, 14)
    task = (
        f"{question} Assume a symmetric distribution. The statistic is the mean of all the d, any "
        "zeros included. Find the exact p-value by counting the patterns of signs. A tail "
        f"includes the observed pattern. {plan.sides}"
    )
    hints = [
        "Under H₀ each d is as likely to have the other sign. The mean rises with the sum.",
        f"The {n} non-zero d have 2ⁿ patterns of signs, with n = {n}. A zero changes no sum.",
        "Total the sizes of the positive d, and of the negative. List the sets of sizes whose sum "
        "is at most the smaller total. Remember the empty set.",
    ]
    slips = [
        Slip("Check the sign of d.", -result.statistic),
        Slip("That is the sum of the d; give their mean.", sum(d)),
        Slip("A zero still counts as one of the values in the mean.", sum(d) / n),
    ]
    return pose(result, data, [*parts, task], hints, slips, slack=0.0)


def t(plan: Plan) -> Problem:
    if not plan.exact:  # there is no exact t-test, so this choice is free to pick the design
        return pooled_t(plan)
    n = plan.size(5, 7)
    d = _differences(plan, n)
    require(sum(d) % n == 0)
    data, parts, question = _tell(plan, d, "mean")
    result = t_test(**data, paired="y" in data, alternative=plan.alternative)
    task = (
        f"{question} Assume that d is normal, and use the standard deviation with divisor n − 1. "
        f"The statistic is t. Use Student's t law. {plan.sides}"
    )
    hints = [
        "Find each d, their mean, and the squared deviations from that mean.",
        "The variance s² is the sum of those squares divided by n − 1.",
        "t = (mean of d)/(s/√n), on n − 1 degrees of freedom.",
    ]
    value = result.statistic
    slips = [
        Slip("Check the sign of d.", -value),
        Slip("Divide the squares by n − 1, not n.", value * math.sqrt(n / (n - 1))),
        Slip("Divide by the standard error s/√n, not by s.", value / math.sqrt(n)),
        *wrong_t_law(value, plan.alternative, "n − 1", n, n - 2),
    ]
    if "y" in data:
        unpaired = t_test(**data, equal_var=True, alternative=plan.alternative)
        slips.append(mistaken("That ignores the pairing; work with the d.", unpaired))
    return pose(result, data, [*parts, task], hints, slips, slack=0.006 * abs(value), carried=0.005)
