"""Laying out a problem's data, and making a problem of a test's result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

from npcourse.display.text import number
from npcourse.display.working import Formula, Table, Working
from npcourse.nulls.continuous import Normal
from npcourse.nulls.discrete import Discrete
from npcourse.result import Result
from npcourse.study.blocks import Piece
from npcourse.study.dice import Dice
from npcourse.study.marking import Part, settled
from npcourse.study.parts import Mistake, choice_part, number_part
from npcourse.study.practice.plan import require
from npcourse.study.practice.slips import Slip, tail_slips
from npcourse.study.problem import Follow, Problem, blocks, step

_SMALLEST_P, _LARGEST_P, LEVEL = 0.002, 0.45, 0.05
_REJECT = "Reject H₀: the data are evidence against it."
_RETAIN = "Do not reject H₀: the evidence against it is too weak."
_Z_ROUNDING, _TABLE_ROUNDING = 0.008, 1e-4
"""A normal table has z to two places, itself from a rounded deviation, and areas to four."""
INTERPOLATION = 1.2
"""A tail is convex, so a straight line between a table's usual entries overstates it a little."""


def listed(samples: Mapping[str, Iterable[float]]) -> Formula:
    """Show a line for each sample."""
    return Formula(*(f"{name}: {', '.join(map(number, row))}" for name, row in samples.items()))


def in_rows(corner: str, heads: Iterable[object], rows: Mapping[str, Sequence[Any]]) -> Table:
    """Show a table with a row for each name."""
    columns = zip(map(str, heads), zip(*rows.values(), strict=True), strict=True)
    return Table([(corner, list(rows)), *columns])


def pose(
    result: Result,
    data: Mapping[str, Any],
    parts: Sequence[Piece],
    hints: Sequence[str],
    slips: Iterable[Slip],
    *,
    slack: float | None = None,
    carried: float = 0.0,
    p_slack: float = 0.0,
    interpolated: float | None = None,
    pvalue_of: Callable[[float], float] | None = None,
) -> Problem:
    """Make a problem of a test's result.

    ``slack`` is how far rounding on the way can move the statistic; None means that it is a
    count or a sum of ranks. ``carried`` is how far a learner may round it before going on to
    the p-value, and ``p_slack`` is any further allowance there. ``interpolated`` is for a problem
    that prints its own table, and ``pvalue_of`` for one whose p-value is not the result's own.
    """
    t = result.statistic
    p = pvalue_of(t) if pvalue_of else result.pvalue
    slips = list(slips) if pvalue_of else [*slips, *tail_slips(result)]
    require(_SMALLEST_P <= p <= _LARGEST_P)
    pvalue_of = pvalue_of or partial(result.null.pvalue, tail=result._tail)
    normal = isinstance(result.null, Normal)
    if not isinstance(result.null, Discrete):
        reach = max(slack or 0.0, carried) + normal * _Z_ROUNDING * result.null.variance**0.5
        p_slack += _TABLE_ROUNDING + max(abs(pvalue_of(t + s * reach) - p) for s in (-1, 1))
        if not normal:
            interpolated = interpolated or INTERPOLATION * p
    halves = (round(p / 2, 3), round(p / 2, 4), float(f"{p / 2:.2g}"), float(f"{p / 2:.3g}"))
    doubled = tuple(2 * half for half in halves if half >= 0.01 or half != halves[0])
    pvalue = pvalue_part(p, p_slack, slips, doubled * (result._tail == "double"), interpolated)
    wrong = [(slip.statistic, slip.advice) for slip in slips if slip.statistic is not None]
    statistic = number_part(
        "statistic", "The statistic", t, wrong, exact=slack is None, slack=slack or 0.0
    )
    return assemble(result.steps(), data, parts, hints, statistic, pvalue, pvalue_of)


def pvalue_part(
    p: float,
    slack: float,
    slips: Iterable[Slip] = (),
    also: Sequence[float] = (),
    interpolated: float | None = None,
) -> Part:
    """Ask for a p-value. Each wrong one is allowed the same share of its tail for rounding."""
    share = slack / min(p, 1 - p) if slack else 0.0
    if interpolated and p <= LEVEL:  # the level is an entry of every table, so no line passes it
        interpolated = min(interpolated, LEVEL)
    wrong = [
        Mistake(slip.pvalue, slip.advice, share * max(min(slip.pvalue, 1 - slip.pvalue), 0))
        for slip in slips
        if slip.pvalue is not None
    ]
    options: dict[str, Any] = {"slack": slack, "also": also, "interpolated": interpolated}
    part = number_part("pvalue", "The p-value", p, wrong, probability=True, **options)
    limits = [settled(p - slack), settled(p + slack)]
    return part | {"limits": {"range": limits, "from_table": interpolated is not None}}


def assemble(
    working: Working,
    data: Mapping[str, Any],
    statement: Sequence[Piece],
    hints: Sequence[str],
    statistic: Part,
    pvalue: Part,
    pvalue_of: Callable[[float], float],
) -> Problem:
    """Ask for a statistic, its p-value and a conclusion, each of which follows from the last."""
    p = pvalue["answer"]
    require(_one_conclusion(pvalue))
    solution = [step(stage.title, *stage.parts) for stage in working.steps]
    decision = f"p is at most {LEVEL}. {_REJECT}" if p <= LEVEL else f"p > {LEVEL}. {_RETAIN}"
    follow = {
        "pvalue": Follow(["statistic"], partial(_carried, pvalue, pvalue_of)),
        "conclusion": Follow(["pvalue"], _conclusion),
    }
    return Problem(
        working.title,
        blocks(*statement),
        [statistic, pvalue, _conclusion(p)],
        list(hints),
        [*solution, step("At the 5% level", decision)],
        data,
        follow,
    )


def _one_conclusion(pvalue: Part) -> bool:
    """Say whether every rounding that is marked right lies on the same side of the level."""
    right = [rule["ranges"] for rule in pvalue["rules"] if rule["verdict"] == "right"]
    spans = [pvalue["limits"]["range"], *(span for ranges in right for span in ranges)]
    return len({round(end, 6) <= LEVEL for span in spans for end in span}) == 1


def _carried(right: Part, pvalue_of: Callable[[float], float], statistic: float) -> Part:
    """Ask for the p-value of another statistic, as leniently as for the right one."""
    p, limits, carried = right["answer"], right["limits"], float(pvalue_of(statistic))
    slack = (limits["range"][1] - p) * min(carried, 1 - carried) / min(p, 1 - p)
    top = min(INTERPOLATION * carried, 1) if limits["from_table"] else None
    return pvalue_part(carried, slack, interpolated=top)


def _conclusion(p: float) -> Part:
    right, other = (_REJECT, _RETAIN) if p <= LEVEL else (_RETAIN, _REJECT)
    wrong = {
        other: "Reject H₀ when the p-value is 0.05 or less, and only then.",
        "H₀ has been shown to be true.": "No test shows that. It can only fail to reject H₀.",
    }
    label = "At the 5% level, what do you conclude about the null hypothesis, H₀?"
    return choice_part("conclusion", label, right, wrong, Dice(0))
