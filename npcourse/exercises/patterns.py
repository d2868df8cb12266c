"""Simple relations between wrong values and right ones, which need no question to list them."""

import math
from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from .criteria import Satisfies, chances, matches, typical
from .forms import plain
from .readings import WRONG_ORDER, Reading, is_close
from .report import Diagnosis
from .trials import Case, Trial

_WEIGHT = 0.5
_NOT_A_LAW = Diagnosis(
    "total-not-one",
    "Your values are in the right proportions, but do not add up to 1. Divide by their total.",
)


class Pattern(NamedTuple):
    diagnosis: Diagnosis
    weight: float
    predicts: Callable[[Case], Any]


def patterns(wrong: Trial) -> Iterator[Pattern]:
    """Those that might hold, going by one wrong answer."""

    def pattern(how: str, change: Callable[[float], float]) -> Pattern:
        message = f"Your values are {how}. Compare your formula with the question's."
        return Pattern(
            Diagnosis("formula-slip", message),
            _WEIGHT,
            lambda case: _each(plain(typical(case.expected)), change),
        )

    if isinstance(plain(typical(wrong.case.expected)), list):
        yield from _list_patterns()
    if _is_law(wrong.case.expected):
        yield Pattern(_NOT_A_LAW, _WEIGHT, _in_proportion)
    yield pattern("the right ones rounded to whole numbers", round)
    yield pattern("the right ones with their decimals cut off", int)
    yield pattern("the right ones with the opposite sign", lambda v: -v)
    yield pattern("the right ones without their sign", abs)
    yield pattern("1 minus the right ones", lambda v: 1 - v)
    yield pattern("the squares of the right ones", lambda v: v * v)
    yield pattern("the square roots of the right ones", math.sqrt)
    found, right = wrong.outcome.answer, plain(typical(wrong.case.expected))
    if isinstance(found, dict) and isinstance(right, dict):
        keys = [key for key in right if key in found and right[key]]
        found, right = [found[key] for key in keys], [right[key] for key in keys]
    while isinstance(found, list) and isinstance(right, list) and found and right:
        found, right = found[-1], right[-1]
    numbers = isinstance(found, int | float) and isinstance(right, int | float)
    if numbers and abs(found) < 1e100 and not is_close(found, right):
        gap = found - right
        side = "large" if gap > 0 else "small"
        yield pattern(f"all too {side} by {abs(gap):.4g}", lambda v: v + gap)
        if found and right:
            yield pattern(
                f"all {found / right:.4g} times the right ones", lambda v: v * found / right
            )


def _is_law(expected: Any) -> bool:
    return math.isclose(sum((chances(plain(typical(expected))) or {}).values()), 1)


def _in_proportion(case: Case) -> Satisfies:
    def fits(answer: Any) -> bool:
        total = sum(answer.values())
        return matches(_each(answer, lambda v: v / total), case.expected)

    return Satisfies(fits, "in proportion")


def _list_patterns() -> Iterator[Pattern]:
    def pattern(said: Diagnosis, weight: float, change: Callable[[Any], Any]) -> Pattern:
        return Pattern(said, weight, lambda case: change(plain(typical(case.expected))))

    orders: dict[str, Callable[[Any], Any]] = {"sorted": sorted, "back to front": lambda v: v[::-1]}
    for how, change in orders.items():
        message = f"Your values are right, but {how}. Give them in the order asked for."
        yield pattern(Diagnosis(WRONG_ORDER.name, message), Reading((WRONG_ORDER,)).weight, change)
    for end, kept in [("first", slice(1, None)), ("last", slice(-1))]:
        said = Diagnosis("one-value-short", f"Your values are right, but the {end} is missing.")
        yield pattern(said, _WEIGHT, itemgetter(kept))


def _each(value: Any, change: Callable[[float], float]) -> Any:
    if isinstance(value, dict):
        return {key: _each(item, change) for key, item in value.items()}
    return [_each(item, change) for item in value] if isinstance(value, list) else change(value)
