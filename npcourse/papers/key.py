"""Saying in words what a part's marking rules accept, and where its slips lead."""

from string import ascii_uppercase

from npcourse.display.text import number
from npcourse.study.blocks import Block
from npcourse.study.marking import Part

Slips = list[tuple[str, list[Block]]]
Limits = tuple[float, float]
DOUBT = " That could pass for right, so look at the working."


def answer_of(part: Part) -> str:
    if part["kind"] == "choice":
        right = next(rule for rule in part["rules"] if rule["verdict"] == "right")
        return f"{_letter(part['rules'].index(right))} {right['text']}"
    values = part["answer"] if part["kind"] == "list" else [part["answer"]]
    return ", ".join(map(number, values))


def accepted(part: Part) -> tuple[float, float]:
    """The unbroken stretch of right answers around the key's own."""
    low = high = part["answer"]
    ranges = [r for rule in part["rules"] if rule["verdict"] == "right" for r in rule["ranges"]]
    for start, end in ranges:
        if start <= part["answer"] <= end:
            low, high = min(low, start), max(high, end)
    return low, high


def tolerance(part: Part, within: Limits | None = None) -> str:
    low, high = accepted(part)
    if within:
        low, high = max(low, within[0]), min(high, within[1])
        return f"Also accept one interpolated value, from {_to(low, 4)} to {_to(high, 4)}."
    if low == high:
        return "The answer must be exact."
    if high - low < 2e-5 * abs(part["answer"]):
        return "Accept any exact form, or a correct rounding."
    # Show enough figures to tell the ends apart.
    figures = 4 if high - low > 0.004 * abs(part["answer"]) else 5
    return f"Accept {_to(low, figures)} to {_to(high, figures)}."


def slips_of(part: Part, within: Limits | None = None) -> Slips:
    wrong = [(i, rule) for i, rule in enumerate(part["rules"]) if rule["verdict"] == "wrong"]
    if part["kind"] == "choice":
        return [(_letter(i), [{"text": rule["say"]}]) for i, rule in wrong]
    if part["kind"] == "list":
        return _grouped([(", ".join(map(number, r["values"])), r["say"]) for _, r in wrong])
    found, (low, high) = [], within or accepted(part)
    for rule in (rule for _, rule in wrong if rule.get("slip")):
        value = sum(max(rule["ranges"], key=lambda ends: ends[1] - ends[0])) / 2
        doubt = DOUBT * bool(low <= value <= high)
        found.append((_to(value, 4), rule["say"] + doubt))
    return _grouped(found)


def _grouped(slips: list[tuple[str, str]]) -> Slips:
    """One slip, such as the wrong degrees of freedom, may lead to several answers."""
    answers: dict[str, dict[str, None]] = {}
    for answer, advice in slips:
        answers.setdefault(advice, {})[answer] = None
    return [(" or ".join(led_to), [{"text": advice}]) for advice, led_to in answers.items()]


def _to(value: float, figures: int) -> str:
    return number(float(f"{value:.{figures}g}"))


def _letter(index: int) -> str:
    return f"({ascii_uppercase[index]})"
