"""Taking an answer as its writer meant it, where a person would be in no doubt."""

import re

from npcourse.study.marking import Part
from npcourse.study.quizzes.sheet import folded

_LETTER = re.compile(r"\(?([a-fA-F])[).:,]\s(?!(or |and )?\(?[a-fA-F]\)?$)")
_UNIT = re.compile(r"(?i)(?<=\d)\s+(?!or\b|and\b|to\b|p\b|half|third|thousand|per)[a-z]{1,12}$")
_POWER = re.compile(r"(\d{1,2}) *(?:\^|\*\*) *(\d{1,2})")
_LIMITS = re.compile(r"(?i)(?:between +)?(0[.,]\d+) *(?:[-–]|and) *(0[.,]\d+)")
_SHORTEST_WORDS = 5


def tidied(answer: str, part: Part) -> str:
    answer = answer.partition("#")[0].strip().rstrip(".;,").strip("\"' ")
    if part["kind"] == "choice":
        return _choice(answer, [rule["text"] for rule in part["rules"]])
    if part["kind"] == "list":
        is_one = len(set(part["answer"])) == 1 and answer.isdecimal()
        return " ".join([answer] * len(part["answer"])) if is_one else answer
    if "limits" in part and (limits := _LIMITS.fullmatch(answer)):
        return f"{limits[1]} to {limits[2]}"
    if power := _POWER.fullmatch(answer):
        return str(int(power[1]) ** int(power[2]))
    return _UNIT.sub("", answer)


def _choice(answer: str, texts: list[str]) -> str:
    """A letter with words after it, a choice in full, or the start of just one choice."""
    if letter := _LETTER.match(answer):
        return letter[1]
    typed = folded(answer)
    whole = [text for text in texts if folded(text).rstrip(".") == typed]
    begun = [text for text in texts if folded(text).startswith(typed)]
    found = whole or (begun if len(typed) >= _SHORTEST_WORDS else [])
    return found[0] if len(found) == 1 else answer
