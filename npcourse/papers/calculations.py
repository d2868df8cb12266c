"""Making a printed question, with its marks, of a problem that the library has posed."""

from dataclasses import replace

from npcourse.display.text import number
from npcourse.papers import key
from npcourse.papers.listing import listing
from npcourse.papers.model import Credit, Question, Task
from npcourse.papers.prose import prose
from npcourse.papers.reading import Reading, read_table
from npcourse.papers.recipes import Recipe
from npcourse.papers.working import listed, shown, stages
from npcourse.study.blocks import Block
from npcourse.study.marking import Part
from npcourse.study.practice.plan import Plan
from npcourse.study.problem import Problem


def calculation(recipe: Recipe, plan: Plan, problem: Problem) -> Question:
    given = prose(f"You may use the following. {recipe.given}") if recipe.given else []
    credits = recipe.credits(plan)
    if "pvalue" in credits:
        tasks, working = _test(problem, plan, credits), []
    else:
        tasks = [_part(problem, part, credits[part["name"]]) for part in problem.parts]
        working = [*shown(problem.solution), *listed(listing(problem, plan))]
    return Question(
        recipe.name,
        problem.title,
        "calculation",
        recipe.chapter,
        [*problem.statement, *given],
        tasks,
        recipe.deeper,
        working,
        tuple(recipe.tables),
    )


def task(part: Part, ask: str, credits: list[Credit]) -> Task:
    choices = [{"text": rule["text"]} for rule in part["rules"] if part["kind"] == "choice"]
    return Task(
        [{"text": ask}] if ask else [],
        credits,
        choices,
        answer=key.answer_of(part),
        notes=[key.tolerance(part)] if part["kind"] == "number" else [],
        slips=key.slips_of(part),
    )


def _part(problem: Problem, part: Part, credits: list[Credit]) -> Task:
    label = part["label"]
    ask = label if part["kind"] == "choice" else f"Find {label.replace('The ', 'the ', 1)}."
    made = task(part, ask, credits)
    if follow := problem.follow.get(part["name"]):
        letters = [
            f"({chr(97 + i)})" for i, p in enumerate(problem.parts) if p["name"] in follow.sources
        ]
        return replace(made, notes=[*made.notes, f"Follow through from {', '.join(letters)}."])
    return made


def _test(problem: Problem, plan: Plan, credits: dict[str, list[Credit]]) -> list[Task]:
    reading = read_table(problem, plan)
    working = stages(problem, reading, listing(problem, plan))
    statistic = task(problem.parts[0], "Find the statistic.", credits["statistic"])
    pvalue = _pvalue(problem.parts[1], reading, credits["pvalue"])
    # A slip in the statistic costs its marks once, so it is not a slip in the p-value too.
    carried = {_cause(why) for _, why in statistic.slips}
    pvalue = replace(pvalue, slips=[s for s in pvalue.slips if _cause(s[1]) not in carried])
    conclude = "What do you conclude at the 5% level? Say what it means for this study."
    return [
        Task(
            [{"text": "State the null and alternative hypotheses."}],
            credits["hypotheses"],
            working=working.hypotheses,
        ),
        replace(statistic, working=working.statistic),
        replace(pvalue, working=working.pvalue, notes=[*pvalue.notes, "Follow through from (b)."]),
        Task(
            [{"text": conclude}],
            credits["conclusion"],
            working=working.conclusion,
            notes=["Follow through from (c). The strength of the evidence need not be named."],
        ),
    ]


def _cause(advice: list[Block]) -> str:
    return str(advice[0]["text"]).removesuffix(key.DOUBT)


def _pvalue(part: Part, reading: Reading | None, credits: list[Credit]) -> Task:
    made = task(part, "Find the p-value.", credits)
    if reading is None:
        return made
    ask = "Find the p-value, as the two closest limits that the table gives for it."
    # The slips lead to a computer's values, which a candidate with a table does not write.
    near = "Limits around" if reading.limits else "About"
    return replace(
        made,
        ask=[{"text": ask}] if reading.limits else made.ask,
        answer=reading.answer,
        notes=[
            key.tolerance(part, reading.limits),
            f"A computer gives {number(part['answer'], 3)}.",
        ],
        slips=[(f"{near} {p}", why) for p, why in key.slips_of(part, reading.limits)],
    )
