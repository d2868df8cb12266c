"""Choosing a test, and picking a conclusion, among those that a class has met so far."""

import functools
import tomllib
from pathlib import Path
from typing import Any

from npcourse.study.marking import Part
from npcourse.study.parts import choice_part
from npcourse.study.practice.plan import Plan
from npcourse.study.problem import Problem, blocks, step


@functools.cache
def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / name).read_text(encoding="utf-8"))


def choice(quiz: str, plan: Plan) -> Problem:
    """Tell two stories. One calls for something that is new this week."""
    offered = _read("choices.toml")["quizzes"][quiz]
    known = _read("../practice/cases.toml")["tests"] | _read("choices.toml")["methods"]
    methods = {name: known[name] for name in [*offered["new"], *offered["others"]]}
    first = plan.dice.pick(offered["new"])
    second = plan.dice.pick([name for name in methods if name != first])
    rights = plan.dice.shuffled([first, second])
    parts = [_story(plan, f"study {i}", right, methods) for i, right in enumerate(rights, 1)]
    solution = [step(right, methods[right]["means"]) for right in rights]
    return Problem("Choosing a method", blocks("Which suits each study best?"), parts, [], solution)


def _story(plan: Plan, name: str, right: str, methods: dict[str, Any]) -> Part:
    story = plan.dice.pick(methods[right]["stories"])
    story = story.format(n=plan.size(12, 30), many=10 * plan.size(15, 40))
    unfair = [name for name, method in methods.items() if right in method.get("serves_for", ())]
    unfair += [right, *methods[right].get("unfair", ())]
    others = [other for other in methods if other not in unfair]
    wrong = {other: methods[other]["means"] for other in plan.dice.distinct(others, 3)}
    return choice_part(name, story, right, wrong, plan.dice)


def conclusion(quiz: str, plan: Plan) -> Problem:
    case = plan.choose(_read("conclusions.toml")[quiz])
    p = plan.size(2, 35) / 1000 if plan.exact else plan.size(12, 60) / 100
    right, why, wrong = (
        _claims(case, p) if "null" in case else (case["right"], case["why"], case["wrong"])
    )
    study = case["study"].format(n=plan.size(12, 30), many=10 * plan.size(15, 40), p=p)
    part = choice_part("answer", "Which conclusion is justified?", right, wrong, plan.dice)
    return Problem("Drawing a conclusion", blocks(study), [part], [], [step(right, why)])


def _claims(case: dict[str, str], p: float) -> tuple[str, str, dict[str, str]]:
    """What a p-value does show, why, and four things that it does not."""
    enough = f"There is evidence that {case['effect']}."
    too_little = f"There is too little evidence to say that {case['effect']}."
    why = f"The p-value is {'below' if p < 0.05 else 'above'} 0.05."
    right, other = (enough, too_little) if p < 0.05 else (too_little, enough)
    return (
        right,
        why,
        {
            other: why,
            f"There is evidence that {case['beyond']}.": case["why"] if p < 0.05 else why,
            f"The study shows that {case['null']}.": "A test can never show that H₀ is true.",
            f"The chance that {case['null']} is {100 * p:.3g}%.": (
                "A p-value is worked out by assuming H₀, so it cannot be the chance of H₀."
            ),
        },
    )
