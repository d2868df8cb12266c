"""Wrong answers, made by putting typical slips into the model answer."""

import re

from npcourse.grading.course.assignment import Slot
from npcourse.grading.repair import code

_SLIPS = [
    (r"ddof=1", "ddof=0"),  # The variance divided by n.
    (r"(?<![<>])([<>])= (\w+) [-+] 1e-\d+", r"\1 \2"),  # A tail without the observed value.
    (r"(?<![<>])([<>])=", r"\1"),
    (r" [-+] 1e-\d+", ""),  # Ties lost to rounding.
    (r"min\(1(?:\.0)?, ", "("),  # A p-value above 1.
    (r"\b2 \* ", ""),  # One tail for two.
    (r" \+ 1\b(?![.e])", ""),  # Off by one.
    (r" - 1\b(?![.e])", ""),
    (r"= \[observed\]", "= []"),  # The observed arrangement left out.
    (r"(np\.)?\babs\(", "("),  # A sign kept.
    (r"\bmedian\(", "mean("),
    (r"np\.sqrt\(", "("),
    (r"\.combinations\(", ".combinations_with_replacement("),
    (r'side="right"', 'side="left"'),
    (r" / 2\b", ""),
]


def slips(slot: Slot) -> list[str]:
    """Versions of a model answer with one slip each. None touches the line of a loop."""
    right, wrong = slot.solved, []
    given = set(slot.blank.split("\n"))
    for pattern, replacement in _SLIPS if "while " not in right else []:
        lines = [
            line if line in given or "for " in line else re.sub(pattern, replacement, line)
            for line in right.split("\n")
        ]
        wrong.append("\n".join(lines))
    return [text for text in dict.fromkeys(wrong) if text != right and code.parse(text)]
