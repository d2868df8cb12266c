"""Marking, which only looks an answer up in the data of a part. `parts` describes that data."""

from collections.abc import Iterable
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any, TypeAlias

from npcourse.display.working import card, paragraph
from npcourse.study.typed import Answer, Bracket, read_list, read_number, read_pvalue

Part: TypeAlias = dict[str, Any]

NO_SLIP_KNOWN = "Check your working and try again."

_TITLES = {"right": "Right.", "close": "Close.", "wrong": "Not yet."}
_LEVELS = (0.01, 0.05, 0.1)
"""Every printed table has these, so limits read from one never straddle them."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """Whether an answer is right, and what to say about it."""

    right: bool
    title: str
    advice: str = ""
    follows: bool = False
    """The answer is wrong only because an earlier one was."""

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return f"{self.title} {self.advice}".strip()

    def _repr_html_(self) -> str:
        return card(self.title, paragraph(self.advice))


def settled(value: float) -> float:
    """Keep twelve significant figures, so that equal numbers compare as equal."""
    return float(f"{value:.12g}" if abs(value) < 1e11 else value)


def read(part: Part, typed: object) -> Answer | Bracket:
    """Read the answer to a part that asks for a number."""
    if "limits" in part:
        return read_pvalue(typed)
    return read_number(part["name"], typed, large=abs(part["answer"]) >= 1000)


def mark(part: Part, typed: object) -> Verdict:
    """Mark one answer. One that cannot be read raises ValueError or TypeError."""
    if part["kind"] == "choice":
        return _verdict([chosen(part, typed)])
    if part["kind"] == "list":
        values = [settled(value) for value in read_list(part["name"], typed)]
        matching = [rule for rule in part["rules"] if rule["values"] == values]
        if not matching and len(values) != len(part["answer"]):
            return Verdict(False, "Not yet.", f"Give {len(part['answer'])} numbers.")
        return _verdict(matching)
    answer = read(part, typed)
    if isinstance(answer, Bracket):
        return _mark_limits(part, answer)
    value = settled(answer.value)
    return _verdict(
        rule
        for rule in part["rules"]
        if _meets(rule["ranges"], value, value)
        and rule.get("figures", answer.figures) == answer.figures
    )


def _verdict(matching: Iterable[dict[str, Any]]) -> Verdict:
    """The first rule decides. If several slips lead to one answer, name up to three."""
    rules = list(matching) or [{"verdict": "wrong", "say": NO_SLIP_KNOWN}]
    verdict, advice = rules[0]["verdict"], rules[0]["say"]
    if verdict == "wrong":
        slips = dict.fromkeys(rule["say"] for rule in rules if rule["verdict"] == "wrong")
        advice = " Or: ".join(list(slips)[:3])
    return Verdict(verdict == "right", _TITLES[verdict], advice)


def _meets(ranges: Iterable[list[float]], low: float, high: float) -> bool:
    return any(start <= high and low <= end for start, end in ranges)


def chosen(part: Part, typed: object) -> dict[str, Any]:
    rules = dict(zip(ascii_lowercase, part["rules"], strict=False))
    by_text: dict[str, dict[str, Any]] = {rule["text"]: rule for rule in part["rules"]}
    text = str(typed).strip()
    if rule := by_text.get(text) or rules.get(text.strip("().").lower()):
        return rule
    raise ValueError(f"{part['name']} must be one of the letters {', '.join(rules)}: {typed!r}.")


def _mark_limits(part: Part, limits: Bracket) -> Verdict:
    if not _meets([part["limits"]["range"]], *limits):
        slips = [r for r in part["rules"] if r.get("slip") and _meets(r["ranges"], *limits)]
        return _verdict(slips or [{"verdict": "wrong", "say": "It is not within those limits."}])
    if not part["limits"]["from_table"]:
        return Verdict(False, "Close.", "It is within those limits, but give it as one number.")
    if any(limits.low < level < limits.high for level in _LEVELS):
        return Verdict(False, "Close.", "It is within those limits, but a table gives narrower.")
    return Verdict(True, "Right.", "It is within those limits.")
