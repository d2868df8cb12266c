"""The exam questions are whole, and their numbers and formulas are right.

A question's ``confirm``, and then each part's, is run as Python in one namespace. Besides npc, np,
stats, math, itertools, Fraction and a seeded ``rng``, it may use the functions in ``TOOLS`` and the
methods ``shown`` and ``cells`` of ``Page``.
"""

import itertools
import math
import re
import tomllib
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import npcourse as npc
from npcourse.papers.written import read_written

FOLDER = Path(__file__).parents[1] / "exam_questions"
CHAPTERS = range(1, 17)
QUESTIONS = {
    f"{file.stem}-{name}": question
    for file in sorted(FOLDER.glob("*.toml"))
    for name, question in tomllib.loads(file.read_text(encoding="utf-8")).items()
}
NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"
CONVENTIONS = {"0.01", "0.05", "0.1", "0.5", "1.96"}


def same(a, b, within=1e-9):
    np.testing.assert_allclose(np.array(a, float), np.array(b, float), rtol=0, atol=within)


def sums(values, n):
    """The sum of every choice of n of the values."""
    return np.array([sum(chosen) for chosen in itertools.combinations(values, n)])


def flips(sizes):
    """The sum of the positive sizes, in every pattern of signs."""
    return np.array(list(itertools.product([0, 1], repeat=len(sizes)))) @ np.array(sizes)


def orders(n):
    """Every order of the ranks 1 to n."""
    return np.array(list(itertools.permutations(range(1, n + 1))))


def words(n, m):
    """Every order of n ones and m zeros."""
    places = itertools.combinations(range(n + m), n)
    return np.array([[int(i in chosen) for i in range(n + m)] for chosen in places])


TOOLS = {tool.__name__: tool for tool in (same, sums, flips, orders, words)}


class Page:
    """A question with its scheme, and the numbers in it that have been confirmed."""

    def __init__(self, question):
        texts = [question["ask"]]
        for part in question["parts"]:
            texts += [part["ask"], *(text for _, text in part["scheme"]), *part.get("slips", [])]
        self.text = "\n\n".join(texts)
        self.numbers, self.confirmed = set(re.findall(NUMBER, self.text)), set(CONVENTIONS)

    def shown(self, printed, *values, within=None):
        """Check that each number is on the page, and is its value to the digits that it has.

        A fraction or a whole number must be exact, unless it is marked as rounded: ~12.
        """
        for word, value in zip(printed.split(), values, strict=True):
            numbers = set(re.findall(NUMBER, word))
            assert numbers <= self.numbers, f"{word} is not on the page"
            self.confirmed |= numbers
            digits, scale = word.strip("~%").replace(",", ""), 100 if "%" in word else 1
            rounded = re.search("[.~%]", word)
            reach = 0.500001 / 10 ** len(digits.partition(".")[2]) / scale if rounded else 1e-9
            gap = abs(float(Fraction(digits)) / scale - value)
            assert gap <= (within or reach), f"{word} should be {value}"

    def cells(self, index=0):
        """The numbers in a table, without its heading or its first column."""
        table = re.findall(r"(?:^\|.*\n?)+", self.text, flags=re.MULTILINE)[index]
        rows = [row.strip("| ").split("|")[1:] for row in table.splitlines()[2:]]
        self.confirmed |= set(re.findall(NUMBER, " ".join(map(" ".join, rows))))
        return np.array(
            [[cell.replace("−", "-").replace(",", "") for cell in r] for r in rows], float
        )


@pytest.mark.parametrize("name", QUESTIONS)
def test_numbers_and_formulas_are_confirmed(name):
    question = QUESTIONS[name]
    page = Page(question)
    code = "\n".join(level.get("confirm", "") for level in [question, *question["parts"]])
    space = {"npc": npc, "np": np, "stats": stats, "math": math, "itertools": itertools}
    space |= {"Fraction": Fraction, "rng": np.random.default_rng(0), **TOOLS}
    assert re.search(r"shown\(|same\(", code)
    exec(code, space | {"shown": page.shown, "cells": page.cells})
    decimals = {number for number in page.numbers if "." in number}
    assert not decimals - page.confirmed - set(re.findall(r"\d+\.\d+", code))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_both_kinds_and_enough_for_the_main_route(chapter):
    questions = read_written(FOLDER, chapter)
    kinds = [question.kind for question in questions]
    main = [question.kind for question in questions if not question.deeper]
    assert min(kinds.count("derivation"), kinds.count("interpretation")) >= 2
    assert len(main) >= 3
    assert set(main) == set(kinds)
    assert all(5 <= question.marks <= 12 for question in questions)


@pytest.mark.parametrize(
    ("printed", "value"), [("0.33", 0.336), ("1/3", 0.333), ("3", 3.2), ("33%", 0.34), ("7", 7)]
)
def test_a_number_that_is_wrong_or_absent_is_noticed(printed, value):
    with pytest.raises(AssertionError):
        Page({"ask": "1/3 is 0.33, or 33%.", "parts": []}).shown(printed, value)
