"""The parts of a problem, with every judgement made beforehand and stored as plain data.

A part has a ``name``, a ``label``, a ``kind``, its ``answer`` and a list of ``rules``. Each rule
has a ``verdict`` (right, close or wrong) and something to ``say``. The first rule that fits
decides, and an answer that fits none is wrong.

======  ========================================================================================
number  A rule fits if one of its ``ranges`` holds the answer, taken to twelve figures, and the
        answer was written with the rule's number of ``figures``, if it has one.
list    A rule fits if the numbers are its ``values``.
choice  Each rule is one of the choices, with its ``text``. The ``answer`` is a letter.
======  ========================================================================================

A p-value also has ``limits``, for an answer such as "0.01 < p < 0.05".
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal
from string import ascii_lowercase
from typing import Any, NamedTuple

from npcourse.study.dice import Dice
from npcourse.study.marking import Part, settled

Ranges = list[list[float]]

IF_INTERPOLATED = "It is near enough if you interpolated in a table."


class Mistake(NamedTuple):
    """The number to which a slip leads, and how far rounding on the way can move it."""

    value: float
    advice: str
    slack: float | None = None


def is_count(value: float) -> bool:
    """Say whether this could be a count or a sum of ranks: a whole number, or a half."""
    return abs(2 * value - round(2 * value)) < 1e-9 and (value == 0 or abs(value) > 0.25)


def number_part(
    name: str,
    label: str,
    value: float,
    slips: Iterable[tuple[float, str] | Mistake] = (),
    *,
    exact: bool = False,
    slack: float = 0.0,
    also: Sequence[float] = (),
    interpolated: float | None = None,
    probability: bool = False,
) -> Part:
    """Ask for a number, to two or more significant figures unless it must be ``exact``.

    Honest rounding on the way may move it by ``slack``, or give one of the values in ``also``.
    A straight line between the entries of a table may raise it as far as ``interpolated``.
    """
    value = settled(value)
    mistakes = [m for slip in slips if math.isfinite((m := Mistake(*slip)).value)]
    mistakes = [m for m in mistakes if not math.isclose(m.value, value, rel_tol=1e-9)]
    allowed = [*_around(value, slack, exact), *_points(also)]
    from_table = [[value, settled(interpolated)]] if interpolated else []
    rounded = f"That allows for rounding on the way; unrounded, it is {value:.4g}."
    rules = [_rule("right", "", _roundings(value, exact))]
    if probability:
        advice = "A probability lies between 0 and 1. For a percentage, add the sign %."
        rules.append(_rule("wrong", advice, [[-1e300, -1e-300], [1 + 1e-11, 1e300]]))
    for m in mistakes:
        # A slip can matter less than rounding does. If either could explain the digits, say so.
        short = [x for x, _ in _roundings(m.value, exact) if _is_short(x, probability)]
        doubt = f"{rounded} If the gap is not from rounding: {m.advice}"
        rules.append(_rule("right", doubt, _points(x for x in short if _holds(allowed, x))))
        doubt = f"{IF_INTERPOLATED} If not: {m.advice}"
        rules.append(_rule("wrong", doubt, _points(x for x in short if _holds(from_table, x))))
    rules += [_slip(m, _roundings(m.value, exact)) for m in mistakes]
    if slack or also:
        rules.append(_rule("right", rounded, allowed))
    rules.append(_rule("right", f"That is as near as a table gives to {value:.4g}.", from_table))
    if not exact:
        rules.append(_too_coarse(value))
    for m in mistakes:
        if reach := (slack if m.slack is None else m.slack):
            rules.append(_slip(m, _around(m.value, reach, exact)))
    rules = [rule for rule in rules if rule["ranges"]]
    return {"name": name, "label": label, "kind": "number", "answer": value, "rules": rules}


def list_part(
    name: str,
    label: str,
    values: Iterable[float],
    slips: Iterable[tuple[Iterable[float], str]] = (),
) -> Part:
    """Ask for several exact numbers in order, such as ranks."""
    answer = [settled(value) for value in values]
    rules = [{"verdict": "right", "say": "", "values": answer}]
    for wrong, advice in slips:
        if (mistaken := [settled(value) for value in wrong]) != answer:
            rules.append({"verdict": "wrong", "say": advice, "values": mistaken})
    return {"name": name, "label": label, "kind": "list", "answer": answer, "rules": rules}


def choice_part(name: str, label: str, right: str, wrong: Mapping[str, str], dice: Dice) -> Part:
    """Ask for a choice. ``wrong`` says why each of the others fails, and the dice order them."""
    texts = dice.shuffled(sorted([right, *wrong]))
    rules = [
        {"verdict": "right" if text == right else "wrong", "say": wrong.get(text, ""), "text": text}
        for text in texts
    ]
    letter = ascii_lowercase[texts.index(right)]
    return {"name": name, "label": label, "kind": "choice", "answer": letter, "rules": rules}


def _rule(verdict: str, say: str, ranges: Ranges) -> dict[str, Any]:
    return {"verdict": verdict, "say": say, "ranges": ranges}


def _slip(mistake: Mistake, ranges: Ranges) -> dict[str, Any]:
    return _rule("wrong", mistake.advice, ranges) | {"slip": True}


def _too_coarse(value: float) -> dict[str, Any]:
    """0.6 is close to 0.64. A whole number, such as 1 for 0.96, is as likely to be a mistake."""
    coarse = _rounded(value, 1)
    if all(0 < abs(x) < 1 for x in coarse):
        rule = _rule("close", "Give at least two significant figures.", _points(coarse))
    else:
        advice = "Check your working, and give at least two significant figures."
        rule = _rule("wrong", advice, _points(coarse))
    return rule | {"figures": 1}


def _rounded(value: float, figures: int) -> list[float]:
    """Round both ways at a half, and never more coarsely than to a whole number."""
    written = Decimal(repr(settled(value)))
    if abs(value) >= 1e11:
        return [float(value)]
    unit = Decimal(1).scaleb(min(written.adjusted() + 1 - figures, 0))
    return [float(written.quantize(unit, way)) for way in (ROUND_HALF_DOWN, ROUND_HALF_UP)]


def _roundings(value: float, exact: bool) -> Ranges:
    """The value to two, three, four or five figures, and all that agrees with it to six."""
    if exact or value == 0:
        return _points([value])
    short = [x for figures in range(2, 6) for x in _rounded(value, figures)]
    reach = min(0.5, 0.500001 * 10.0 ** (math.floor(math.log10(abs(value))) - 5))
    noise = [0.0] if abs(value) < 1e-14 else []  # a zero that was calculated in floats
    return [*_points(short + noise), [settled(value - reach), settled(value + reach)]]


def _around(value: float, slack: float, exact: bool) -> Ranges:
    if exact or not slack:
        return _roundings(value, exact)
    low, high = settled(value - slack), settled(value + slack)
    ends = [x for end in (low, high) for figures in range(2, 6) for x in _rounded(end, figures)]
    return [[low, high], *_points(x for x in ends if not low <= x <= high)]


def _points(values: Iterable[float]) -> Ranges:
    return [[x, x] for x in sorted(set(map(settled, values)))]


def _holds(ranges: Ranges, value: float) -> bool:
    return any(low <= value <= high for low, high in ranges)


def _is_short(value: float, probability: bool) -> bool:
    """Say whether a value has no more digits than rounded working or a table would give."""
    return value in (float(f"{value:.3g}"), round(value, 4 if probability else 2))
