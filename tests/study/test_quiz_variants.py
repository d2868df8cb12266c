"""Each student's quiz is well posed, and its keys agree with an independent calculation.

To try 1,000 students:

    NPCOURSE_VARIANTS=1000 .venv/bin/python -m pytest tests/study/test_quiz_variants.py -m slow
"""

import dataclasses
import os

import pytest

from npcourse.study.quizzes.contents import QUIZZES, variant
from npcourse.study.quizzes.marks import marked
from npcourse.study.quizzes.sheet import Identity
from tests.study.quiz_by_hand import solve, written
from tests.study.test_variants import CHECKS, check_following, check_slips, check_text

FEW, MANY = range(4), range(int(os.environ.get("NPCOURSE_VARIANTS", "60")))


def sheet(quiz, key, who):
    """The answer cell of a student who makes no slip, but rounds and reads the printed table."""
    problem, names = variant(quiz, key, who), QUIZZES[quiz].questions[key].points
    answers = map(written, problem.parts, solve(quiz, key, problem, places=2))
    return "\n".join(f"{name} = {answer}" for name, answer in zip(names, answers, strict=True))


def check(quiz, key, who):
    problem = variant(quiz, key, who)
    check_text(dataclasses.replace(problem, hints=["A quiz has none."]))
    for part, answer in zip(problem.parts, solve(quiz, key, problem), strict=True):
        CHECKS[part["kind"]](part, answer)
        check_slips(part)
    check_following(problem)
    steps = marked(quiz, key, who, sheet(quiz, key, who)).steps
    assert [(s.name, s.typed, s.key, s.outcome) for s in steps if s.outcome != "right"] == []


@pytest.mark.parametrize("students", [FEW, pytest.param(MANY, marks=pytest.mark.slow)], ids=len)
@pytest.mark.parametrize("quiz", QUIZZES)
def test_variants_are_well_posed_and_their_keys_are_right(quiz, students):
    for who in (Identity("A simulated class", f"s{number}") for number in students):
        for key in QUIZZES[quiz].questions:
            try:
                check(quiz, key, who)
            except Exception as error:
                error.add_note(f"This is variant({quiz!r}, {key!r}, {who}).")
                raise


@pytest.mark.parametrize("quiz", QUIZZES)
def test_a_quiz_is_worth_20_points_and_has_each_kind_of_question(quiz):
    questions = QUIZZES[quiz].questions
    assert sum(sum(question.points.values()) for question in questions.values()) == 20
    assert questions.keys() >= {"calculation", "plot", "choice", "conclusion"}
    assert any("figure" in block for block in variant(quiz, "plot", Identity("c", "a")).statement)


def test_the_numbers_follow_from_the_id_and_the_class_but_not_from_how_they_are_typed():
    def numbers(class_name, student):
        return variant("q08-several-samples", "calculation", Identity(class_name, student)).data

    first = numbers("Stats 204", "José.K")
    assert numbers(" stats  204", "jose\u0301.k ") == first
    assert first not in (numbers("Stats 205", "José.K"), numbers("Stats 204", "Jose.K"))
