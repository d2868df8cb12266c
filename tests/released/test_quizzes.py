"""A student's quiz never changes, or a regrade would mark the answers against other numbers.

Each line of quizzes.txt has a question, and a fingerprint of what twelve students were shown and
of its keys. Never change a line. To mend a question, add a new one under a new name.
"""

import hashlib
import json
from pathlib import Path

import pytest

from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.sheet import Identity

LINES = Path(__file__).with_name("quizzes.txt").read_text(encoding="utf-8").splitlines()
STUDENTS = [Identity("Statistik für Alle", f"s{number}@example.org") for number in range(12)]


def fingerprint(quiz, key):
    problems = [variant(quiz, key, who) for who in STUDENTS]
    seen = [
        [problem.statement]
        + [
            [p["label"], p["answer"], [r.get("text") for r in p["rules"] if "text" in r]]
            for p in problem.parts
        ]
        for problem in problems
    ]
    # Six figures, as the last digits of a p-value are SciPy's to change.
    rounded = json.loads(json.dumps(seen), parse_float=lambda text: f"{float(text):.6g}")
    text = json.dumps([rounded, QUIZZES[quiz].questions[key].points])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@pytest.mark.parametrize("line", LINES, ids=lambda line: "-".join(line.split()[:2]))
def test_a_released_variant_is_the_same_for_ever(line):
    quiz, key, released = line.split()
    assert fingerprint(quiz, key) == released


def test_every_question_is_pinned():
    pinned = [tuple(line.split()[:2]) for line in LINES]
    assert pinned == [(name, key) for name, quiz in QUIZZES.items() for key in quiz.questions]
