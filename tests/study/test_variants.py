"""Every variant of every topic is well posed, and its key agrees with an independent calculation.

To try 1,000 variants of each topic:

    NPCOURSE_VARIANTS=1000 .venv/bin/python -m pytest tests/study/test_variants.py -m slow
"""

import inspect
import json
import os
import re
from unittest import mock

import numpy as np
import pytest

from npcourse.study.attempt import Attempt
from npcourse.study.marking import mark
from npcourse.study.practice.topics import CHAPTERS, TOPICS, make
from tests.study import by_hand, by_hand_others
from tests.study.by_hand import Statement

FEW, MANY = range(6), range(int(os.environ.get("NPCOURSE_VARIANTS", "100")))
MOST_DRAWS = 5000
REJECT = "Reject H₀: the data are evidence against it."
RETAIN = "Do not reject H₀: the evidence against it is too weak."


def drawn(topic, seed):
    """Make a variant, but fail if its numbers must be drawn again and again."""
    makers, draws = CHAPTERS[TOPICS[topic]], iter(range(MOST_DRAWS))
    maker = makers[topic]

    def counted(plan):
        assert next(draws, None) is not None, "too many draws"
        return maker(plan)

    with mock.patch.dict(makers, {topic: counted}):
        return make(topic, seed)


def solved(problem, s, *, rounding=False):
    """An answer to each part, or none if ``rounding`` makes no difference to the solver."""
    name = problem.name.replace("-", "_")
    is_test = hasattr(by_hand, name)
    solve = getattr(by_hand if is_test else by_hand_others, name)
    if rounding and "places" not in inspect.signature(solve).parameters:
        return []
    options = {"places": 2} if rounding else {}
    if not is_test:
        return solve(s, problem, **options)
    statistic, p = solve(s, **options)
    return statistic, p, REJECT if np.max(p) <= 0.05 + 1e-12 else RETAIN


def check_text(problem):
    data = problem.as_data()
    json.dumps(data, allow_nan=False)
    steps = [block for step in problem.solution for block in step["blocks"]]
    assert problem.statement
    assert problem.hints
    assert steps
    texts = [problem.title, *problem.hints, *(part["label"] for part in problem.parts)]
    texts += [step["title"] for step in problem.solution]
    for block in problem.statement + steps:
        texts += [block["text"]] if "text" in block else block.get("lines", [])
        texts += [" ".join(row) for row in block.get("table", [])]
    for rule in (rule for part in problem.parts for rule in part["rules"]):
        texts += [rule[key] for key in ("text", "say") if rule.get(key)]
        assert rule["say"] or rule["verdict"] == "right"
    for text in texts:
        assert text.strip()
        assert not re.search(r"\b(nan|inf|np\.\w+|None(?! of))\b|\{[a-z]*\}|\d{13}", text), text


def check_choice(part, answer):
    texts = [rule["text"] for rule in part["rules"]]
    assert len(set(texts)) == len(texts) >= 3
    assert [text for text in texts if mark(part, text)] == [answer]
    assert texts["abcdef".index(part["answer"])] == answer


def check_list(part, answer):
    assert part["answer"] == list(answer)
    assert [rule["values"] for rule in part["rules"] if mark(part, rule["values"])] == [
        list(answer)
    ]


def roundings(part, value):
    """What an honest learner may write. A count or a sum of ranks is never rounded."""
    if all(low == high for low, high in part["rules"][0]["ranges"]):
        return [float(f"{value:.12g}")]
    return [float(f"{value:.{max(n, len(str(int(abs(value)))))}g}") for n in (2, 3, 4, 5, 12)]


def check_number(part, answer):
    assert part["answer"] == pytest.approx(answer, rel=1e-8, abs=1e-11)
    for typed in roundings(part, answer):
        assert repr(mark(part, typed)) == "Right.", typed
    assert not mark(part, 1.3 * answer + np.copysign(0.01, answer))


CHECKS = {"choice": check_choice, "list": check_list, "number": check_number}


def check_table(problem, s, limits):
    """The printed table and the key are those of the statistic's law, by simulation."""
    (statistic, p), (low, high) = (part["answer"] for part in problem.parts[:2]), limits
    null = by_hand.simulated(problem.name, len(s.row("x")), "not normal" in s)
    tails = 1 - np.searchsorted(null, [statistic, *s.row("statistic")]) / len(null)
    assert low <= p <= high
    assert tails == pytest.approx([p, *s.row("upper tail")], rel=0.06, abs=3e-4)
    assert mark(problem.parts[1], limits)
    assert mark(problem.parts[1], np.interp(statistic, s.row("statistic"), s.row("upper tail")))
    check_number(problem.parts[1], p)


def check_slips(part):
    """A slip that passes is either a rounding of the key itself, or is remarked on."""
    # A slip's own roundings begin with a point. A rule that begins with a range only widens them.
    slips = [rule["ranges"] for rule in part["rules"] if rule.get("slip")]
    for ranges in (ranges for ranges in slips if ranges[0][0] == ranges[0][1]):
        for typed in (float(f"{np.mean(span):.12g}") for span in ranges):
            verdict = mark(part, typed)
            is_key = any(low <= typed <= high for low, high in part["rules"][0]["ranges"])
            assert not verdict or is_key or "not from rounding" in verdict.advice, typed


def check_conclusion(problem, conclusion):
    """Every p-value that is marked right leads to the key's conclusion, as the solution does."""
    part = problem.parts[1]
    ends = {round(end, 6) for rule in part["rules"] for span in rule["ranges"] for end in span} | {
        0.05
    }
    for p in (end for end in ends if 0 <= end <= 1 and mark(part, end)):
        assert (p <= 0.05) == (conclusion == REJECT), p
    solution = json.dumps(problem.solution, ensure_ascii=False)
    assert ("not reject H₀" in solution) == (conclusion == RETAIN)
    assert not (conclusion == RETAIN and "we reject H₀" in solution)


def check_following(problem):
    """Carrying the right answers forward gives the key again."""
    keys = {part["name"]: part["answer"] for part in problem.parts}
    for name, (sources, remake) in problem.follow.items():
        carried = remake(*(keys[source] for source in sources))
        assert carried["answer"] == pytest.approx(keys[name]), name


def check(topic, seed):
    problem = drawn(topic, seed)
    s = Statement(Attempt(problem))
    answers = solved(problem, s)
    check_text(problem)
    for part, answer in zip(problem.parts, answers, strict=True):
        if isinstance(answer, tuple):
            check_table(problem, s, answer)
        else:
            CHECKS[part["kind"]](part, answer)
        check_slips(part)
    for part, answer in zip(problem.parts, solved(problem, s, rounding=True), strict=False):
        typed = float(f"{answer:.4g}") if isinstance(answer, float) else answer
        assert mark(part, typed), f"{part['name']} = {typed}, from rounding on the way"
    if problem.parts[-1]["name"] == "conclusion":
        check_conclusion(problem, answers[-1])
    check_following(problem)


@pytest.mark.parametrize("seeds", [FEW, pytest.param(MANY, marks=pytest.mark.slow)], ids=len)
@pytest.mark.parametrize("topic", TOPICS)
def test_variants_are_well_posed_and_their_keys_are_right(topic, seeds):
    for seed in seeds:
        try:
            check(topic, seed)
        except Exception as error:
            error.add_note(f"This is make({topic!r}, {seed}).")
            raise
