"""The page marks what is typed exactly as the notebook does."""

import json
import random
from fractions import Fraction
from itertools import pairwise

import pytest

from npcourse.study import questions
from npcourse.study.practice.topics import TOPICS, make
from npcourse.study.problem import Problem
from tests.browser import running_browser
from tools.site.script import joined

ODD = [
    *["abc", "1/0", "0/0", "1/2/3", "12 1/2", "4½", "4 ½", "½", "1e400", "1e3", "1E-2", "--1", "."],
    *["1,234", "1,234.5", "1,234,567", "1 234", "12 34", "0,5/2", "1,000/8", "5%%", "%", "50 %"],
    *["U = 3", "p=0.05", "=", "−0.5", "–2", "+.5", "5.", "0", "-0", "0.0", "00.50", "0x10", "inf"],
    *["NaN", "Infinity", "1_000", "٠.٢٥", "३", "０.５", "<b>1</b>", "1\u00a0000", "\t2\n", "[]"],
    *["p<", "<0.05", "p > 0.1", "P ≤ 5%", "p>=0,2", "0.1>p>0.05", "0.01<p>0.05", "0.05 to 0.01"],
    *["1 to 2 to 3", "a to b", "0.01 < x < 0.05", "1/100 < p < 1/20", "1;2", "(1, 2)", "9" * 400],
]
LIMITS = [0, 0.001, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 1]


def ways_to_write(x):
    fraction = Fraction(x).limit_denominator(1000)
    plain = [f"{x:.{figures}g}" for figures in (1, 2, 3, 5, 13)] + [f"{x:.2f}", f"{x:,.1f}"]
    others = [f"{100 * x:.3g}%", f"{100 * x:.1g} %", f"{x:.2e}", f" p = {x:.3g} ", f"{x:,.0f}"]
    others += [f"{fraction.numerator} / {fraction.denominator}", f"{x:.3g}".replace("-", "−")]
    return [*plain, *(text.replace(".", ",") for text in plain), *others]


def answers_to(part, dice):
    if part["kind"] == "choice":
        return [rule["text"] for rule in part["rules"]]
    typed = dice.sample(ODD, 20)
    if part["kind"] == "list":
        for values in [*(rule["values"] for rule in part["rules"]), part["answer"][1:]]:
            texts = [f"{value:g}" for value in values]
            typed += [gap.join(texts) for gap in (" ", ",", ", ", " , ", ";")] + [str(values)]
            typed += [gap.join(texts).replace(".", ",") for gap in ("; ", " ", ", ")]
        return typed
    ends = [x for rule in part["rules"] for span in rule["ranges"] for x in span if abs(x) < 1e9]
    for x in [part["answer"], *dice.choices(ends, k=3)]:
        typed += ways_to_write(x)
    if "limits" in part:
        for low, high in [*pairwise(LIMITS), (0.01, 0.3)]:
            typed += [f"{low} < p < {high}", f"{high} to {low}", f"p<{high}", f"≥ {low}"]
    return typed


def in_python(part, typed):
    return Problem("", [], [part], [], []).mark({part["name"]: typed})[part["name"]]


@pytest.fixture(scope="module")
def marked():
    """Each part, what was typed, and the verdicts of Python and of the page."""
    problems = [questions.load(name) for name in questions.entries()]
    problems += [make(topic, seed) for topic in TOPICS for seed in (1, 2)]
    dice = random.Random(0)
    cases = [(part, answers_to(part, dice)) for problem in problems for part in problem.parts]
    with running_browser() as browser:
        page = browser.new_page()
        page.add_script_tag(content=joined("marking.js"))
        # As text, since Playwright is slow to carry many small objects.
        verdicts = page.evaluate(
            """text => JSON.stringify(JSON.parse(text).map(
                ([part, answers]) => answers.map(typed => mark(part, typed))))""",
            json.dumps(cases),
        )
    return [
        (part, typed, in_python(part, typed), verdict)
        for (part, answers), row in zip(cases, json.loads(verdicts), strict=True)
        for typed, verdict in zip(answers, row, strict=True)
    ]


pytestmark = pytest.mark.xdist_group("site-marking")


def test_every_verdict_is_pythons(marked):
    assert [(t, ours, page) for _, t, ours, page in marked if ours.title != page["title"]] == []


def test_the_advice_on_a_readable_answer_is_pythons(marked):
    readable = [case for case in marked if case[2].title != "Not understood."]
    assert [(t, ours, page) for _, t, ours, page in readable if ours.advice != page["advice"]] == []


def test_the_answers_tried_reach_every_kind_of_verdict(marked):
    assert len(marked) > 20_000
    for sign in (",", "/", "%", "<"):
        titles = {page["title"] for _, typed, _, page in marked if sign in typed}
        assert titles >= {"Right.", "Not yet.", "Not understood."}, sign
    advice = {page["advice"] for *_, page in marked if page["title"] == "Close."}
    assert len(advice) == 3
