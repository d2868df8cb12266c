"""Near misses: ways to read an answer whose values are right, but not in the form asked for."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations
from typing import Any

from .criteria import AnyOrder, Close, OneOf, Pmf, chances, matches, typical
from .forms import as_mapping, hashable, plain
from .report import Diagnosis
from .simulation import Binomial

ROUNDED = Diagnosis(
    "rounded", "Your values are rounded. Keep every digit, and round only to print."
)
COARSE = Diagnosis(
    "rounded",
    "Your values are rounded to one decimal place, which loses too much. Keep every digit, and "
    "round only to print.",
)
NEARLY = Diagnosis(
    "nearly",
    "Your values are very close, but not exact. That happens when something is rounded on the "
    "way, a sum is cut short, or a constant is typed in: write np.pi, not 3.1416.",
)
IN_A_DICT = Diagnosis(
    "wrong-form", "Your values are in a dict. Give them without labels, in the order asked for."
)
AS_TEXT = Diagnosis(
    "wrong-form", "Your values have been turned into text. Leave out any quotes, str or f-string."
)
AS_LABELS = Diagnosis("wrong-form", "You give signs or words. Give True and False instead.")
NOT_A_DICT = Diagnosis(
    "wrong-form", "Your answer is in lists. Give a dict, with each value as a key."
)
IN_ROWS = Diagnosis(
    "wrong-form", "Your answer is one list of rows. Give a separate list for each quantity."
)
GROUPED = Diagnosis(
    "wrong-form", "Your values are not grouped as the question asks. Check your answer's shape."
)
WRONG_ORDER = Diagnosis(
    "wrong-order", "Your values are in the wrong order. The question says which comes first."
)
EXTRA = Diagnosis(
    "extra-values", "You give more values than the question asks for. Leave out the others."
)

_WEIGHTS = {WRONG_ORDER: 0.75, EXTRA: 0.8, COARSE: 0.7}
NEAR_MISS = 0.9
_MOST_PARTS = 4
_MEANINGS = {1: True, "+": True, "above": True, -1: False, "-": False, "below": False}
_NUMBER = re.compile(r"(?<![\w.^])-?(?:\d*\.?\d+(?:e[-+]?\d+)?|inf\b)", re.IGNORECASE)

Near = Callable[[float, float], bool]


@dataclass(frozen=True)
class Reading:
    """A way to read answers, and what the student must be told if it is needed."""

    diagnoses: tuple[Diagnosis, ...] = ()
    reshape: Callable[[Any], Any] = lambda answer: answer
    near: Near | None = None

    @property
    def weight(self) -> float:
        return math.prod(_WEIGHTS.get(found, NEAR_MISS) for found in self.diagnoses)

    def allowing(self, diagnosis: Diagnosis, near: Near) -> "Reading":
        return replace(self, diagnoses=(*self.diagnoses, diagnosis), near=near)

    def read(self, answer: Any, expected: Any) -> Any:
        with suppress(TypeError, ValueError, LookupError, AttributeError, ArithmeticError):
            answer = self.reshape(answer)
            if GROUPED in self.diagnoses:
                answer = _regrouped(answer, plain(typical(expected)))
            return _snapped(answer, expected, self.near) if self.near else answer
        return answer

    def accepts(self, answer: Any, expected: Any) -> bool:
        return matches(self.read(answer, expected), expected)


def parts_of(expected: Any) -> tuple[Any, ...]:
    """The separate quantities in a right answer, such as a statistic and its p-value, if any."""
    if isinstance(expected, Close) and isinstance(expected.value, tuple):
        expected = tuple(replace(expected, value=part) for part in expected.value)
    return expected if isinstance(expected, tuple) and 1 < len(expected) <= _MOST_PARTS else ()


def shapes(answer: Any, expected: Any) -> Iterator[Reading]:
    """The readings that could bring an answer of this shape into the shape expected."""
    right = plain(typical(expected))
    wanted = len(parts_of(expected)) or int(isinstance(right, int | float))
    yield Reading((AS_TEXT,), _numbers)
    if isinstance(right, dict):
        yield Reading((NOT_A_DICT,), lambda pairs: {hashable(key): item for key, item in pairs})
        yield Reading((NOT_A_DICT,), lambda lists: dict(zip(*lists, strict=True)))
    elif isinstance(answer, dict) and not wanted:
        yield Reading((IN_A_DICT,), lambda found: list(found.values()))
        yield Reading((IN_A_DICT,), lambda found: [found[key] for key in sorted(found)])
    elif isinstance(answer, dict | list) and 0 < wanted <= len(answer) <= _MOST_PARTS + 2:
        keys = list(answer) if isinstance(answer, dict) else list(range(len(answer)))
        for chosen in permutations(keys, wanted):
            said = [EXTRA] * (len(keys) > wanted)
            if isinstance(answer, dict):  # whose labels say which is which
                said = said or [IN_A_DICT]
            elif list(chosen) != sorted(chosen):
                said.append(WRONG_ORDER)
            yield Reading(tuple(said), _picker(chosen))
    if isinstance(answer, list) and isinstance(right, list):
        yield Reading((GROUPED,))
        if {*map(type, right)} == {bool}:
            yield Reading((AS_LABELS,), lambda labels: [_MEANINGS[one] for one in labels])
        if {*map(type, answer)} == {list} and list not in map(type, right):
            yield from (Reading((EXTRA,), partial(_column, at)) for at in (0, -1))
    if wanted > 1:
        yield Reading((IN_ROWS,), lambda rows: [list(line) for line in zip(*rows, strict=True)])


def _picker(keys: tuple[Any, ...]) -> Callable[[Any], Any]:
    return lambda answer: [answer[key] for key in keys] if keys[1:] else answer[keys[0]]


def _column(at: int, rows: Any) -> list[Any]:
    return [row[at] for row in rows]


def _flat(value: Any) -> list[Any]:
    return [one for item in value for one in _flat(item)] if isinstance(value, list) else [value]


def _regrouped(answer: Any, right: Any) -> Any:
    """An answer's values, in their own order and the right answer's lists."""
    values = _flat(answer)[::-1]

    def filled(shape: Any) -> Any:
        return [filled(item) for item in shape] if isinstance(shape, list) else values.pop()

    return filled(right) if len(values) == len(_flat(right)) else answer


def _numbers(answer: Any) -> Any:
    """Text as the number that it is, or as those in a sentence such as "H = 3.7, p = 0.15"."""
    if isinstance(answer, list):
        return [_numbers(item) for item in answer]
    if isinstance(answer, dict):
        return {hashable(_numbers(key)): _numbers(item) for key, item in answer.items()}
    if not isinstance(answer, str):
        return answer
    if (word := answer.strip().lower()) in ("true", "false"):
        return word == "true"
    found = [float(number) for number in _NUMBER.findall(answer)]
    return found[0] if len(found) == 1 else found or answer


def is_rounded(found: float, right: float) -> bool:
    """Whether a number is the right one to two or more places, or three or more figures."""
    if not (math.isfinite(found) and math.isfinite(right) and right):
        return False
    fewest = max(1, min(2, 2 - math.floor(math.log10(abs(right)))))
    # The fewest places that it is written with. A final 5 may have gone either way.
    places = next(
        (k for k in range(fewest, 330) if math.isclose(found, round(found, k), rel_tol=1e-13)), 330
    )
    return abs(found - right) <= 0.500001 * 10.0**-places


def is_coarse(found: float, right: float) -> bool:
    return abs(found - right) <= 0.0500001


def in_tenths(answer: Any) -> bool:
    """Whether no number in it has a second decimal place."""
    if isinstance(answer, dict | list):
        return all(map(in_tenths, answer.values() if isinstance(answer, dict) else answer))
    return not isinstance(answer, float) or answer == round(answer, 1)


def is_close(found: float, right: float) -> bool:
    whole = found % 1 == right % 1 == 0  # a count that is out by one is wrong, however large
    return not whole and math.isclose(found, right, rel_tol=1e-3, abs_tol=2e-4)


def _snapped(answer: Any, expected: Any, near: Near) -> Any:
    """An answer with each number that is near the right one replaced by it."""
    if isinstance(expected, Binomial):
        # Closeness proves nothing here: b / B is close to (b + 1) / (B + 1).
        allowed = expected.allowed[abs(expected.allowed - answer) < 0.006].tolist()
        return next((value for value in allowed if is_rounded(answer, value)), answer)
    if isinstance(expected, OneOf):
        return next((value for value in expected.values if near(answer, value)), answer)
    if isinstance(expected, AnyOrder):
        return _snapped(sorted(answer), sorted(plain(expected.value)), near)
    if isinstance(expected, Pmf):
        law = chances(plain(expected.value)) or {}
        return _snapped(dict.fromkeys(law, 0) | (chances(answer) or {}), law, near)
    if isinstance(expected, Close):
        return _snapped(answer, expected.value, near)
    if isinstance(expected, Mapping):
        found = as_mapping(answer) or {}
        return {key: _snapped(item, expected.get(key), near) for key, item in found.items()}
    if hasattr(expected, "tolist"):
        expected = plain(expected)
    if near is is_close and isinstance(expected, list) and set(map(type, expected)) == {float}:
        # A value that is what the others leave of a total has the errors of them all.
        slack = 1e-4 * sum(map(abs, expected))
        pairs = list(zip(answer, expected, strict=True))
        if slack < math.inf and all(
            abs(a - e) <= min(slack, abs(e) / 4) or near(a, e) for a, e in pairs
        ):
            return expected if any(a % 1 for a in answer) else answer
    if isinstance(expected, list | tuple):
        return [_snapped(*pair, near) for pair in zip(answer, expected, strict=True)]
    is_near = isinstance(expected, float) and isinstance(answer, int | float)
    return expected if is_near and near(answer, expected) else answer
