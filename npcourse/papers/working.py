"""The library's worked solution, as it would be done with a calculator and printed tables."""

import itertools
import re
from typing import Any, NamedTuple

from npcourse.papers.listing import Listing
from npcourse.papers.reading import Reading
from npcourse.study.blocks import Block
from npcourse.study.problem import Problem

Step = dict[str, Any]

_AFTER_THE_STATISTIC = re.compile(
    "Ask what|Split the|Give the differences|(Count|Find) the degrees|Convert it|Find the prob|"
    "Find the p-value|Allow for"
)
_NOT_BY_HAND = re.compile(r"method=|Null distribution|The largest residual|The edges given|P\(A ")
_ARRANGEMENTS = re.compile(r"number of (splits|orderings|pairings)|P\(S = k\)")
_LEAD_IN = re.compile(r"^The .* are:$| With N = .*:$")
_MOMENTS = re.compile(r"E\(|Var\(|Each set of t tied values narrows")


class Stages(NamedTuple):
    hypotheses: list[Block]
    statistic: list[Block]
    pvalue: list[Block]
    conclusion: list[Block]


def stages(problem: Problem, reading: Reading | None, cases: Listing) -> Stages:
    """Share the steps of a test among the four parts of its question."""
    first, *middle, conclusion, decision = problem.solution
    cut = next(i for i, step in enumerate(middle) if _AFTER_THE_STATISTIC.match(step["title"]))
    *null, last = middle[cut:]
    if reading:
        null = [_without(step, _ARRANGEMENTS) for step in null]
        last = {"title": "Read the table", "blocks": [*_z_line(last), {"text": reading.working}]}
    else:
        null = [_without(step, _MOMENTS) for step in null]
        if cases.cases:  # One list is enough, and the whole law is more than a candidate needs.
            null, last = [_before_table(step) for step in null], _with_cases(last, cases)
    said = conclusion["blocks"][0].get("text", "")
    meaning = re.findall(r"the data give .*?\.(?= At the)", said)
    return Stages(
        [{"lines": [_in_words(line) for line in first["blocks"][0]["lines"]]}],
        shown(middle[:cut]),
        shown([*null, last]),
        [*decision["blocks"], *({"text": _in_words(f"T{text[1:]}")} for text in meaning)],
    )


def shown(steps: list[Step]) -> list[Block]:
    kept = [_without(step, _NOT_BY_HAND) for step in steps]
    return [
        b for s in kept if s["blocks"] for b in ({"step": s["title"]}, *map(_across, s["blocks"]))
    ]


def listed(cases: Listing) -> list[Block]:
    if not cases.cases:
        return []
    return [{"text": f"{cases.heading}:"}, {"cases": cases.cases}]


def _with_cases(step: Step, cases: Listing) -> Step:
    others = [block for block in step["blocks"] if "table" not in block]
    return step | {"blocks": [*listed(cases), *others]}


def _before_table(step: Step) -> Step:
    """Cut a step at its table, and take out the words that led up to what is gone."""
    blocks = itertools.takewhile(lambda block: "table" not in block, step["blocks"])
    cut = [{"text": _LEAD_IN.sub("", b["text"])} if "text" in b else b for b in blocks]
    return step | {"blocks": [block for block in cut if block != {"text": ""}]}


def _without(step: Step, unwanted: re.Pattern[str]) -> Step:
    blocks = []
    for block in step["blocks"]:
        if "lines" in block:
            block = {"lines": [line for line in block["lines"] if not unwanted.match(line)]}
        if block.get("lines") != [] and not unwanted.search(block.get("text", "")):
            blocks.append(block)
    return step | {"blocks": blocks}


def _z_line(step: Step) -> list[Block]:
    """Keep the sum that gives z for the smaller tail, but not the computer's value of that tail."""
    lines = [line for block in step["blocks"] for line in block.get("lines", ()) if "≈ P(Z" in line]
    tails = sorted(
        (float(tail), sum_) for sum_, _, tail in (line.rpartition(" = ") for line in lines)
    )
    return [{"lines": [sum_]} for _, sum_ in tails[:1]]


def _in_words(text: str) -> str:
    return re.sub(r"\b(uniform|norm)\([^)]*\)", "the stated law", text)


def _across(block: Block) -> Block:
    """Turn a long, narrow table on its side, to save paper."""
    rows = block.get("table", ())
    if len(rows) > 7 and len(rows[0]) <= 3 and not block["footer"]:
        return {"table": [list(column) for column in zip(*rows, strict=True)]}
    return block
