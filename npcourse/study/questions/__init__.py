"""Questions that are written out: a file for each chapter, and one for the assignments.

docs/contributing.md describes the format.
"""

import difflib
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from npcourse.study.attempt import Attempt
from npcourse.study.blocks import Block
from npcourse.study.dice import Dice
from npcourse.study.marking import Part
from npcourse.study.parts import choice_part, is_count, list_part, number_part
from npcourse.study.problem import Problem, step
from npcourse.study.typed import read_list, read_number

FOLDER = Path(__file__).parent
_PART_KEYS = {"label", "answer", "slips", "exact", "slack", "confirm", "right", "wrong"}
_KEYS = {"title", "ask", "figure", "hints", "solution", "parts"}


def question(name: str) -> Attempt:
    """Show one of a chapter's questions, or what to ask of a written answer in an assignment.

    Parameters
    ----------
    name : str
        As given in the chapter or the assignment, such as "05-shuffle" or "a05-conclusion".

    Returns
    -------
    Attempt
        Displays as a form. Also has ``check(answer)``, ``hint()`` and ``solution()``.

    Examples
    --------
    >>> import npcourse as npc
    >>> npc.question("05-splits").check(56)
    Right. The answer is right.
    """
    return Attempt(load(name))


def entries(prefix: str = "") -> dict[str, dict[str, Any]]:
    """The questions as written, by name, from the files whose names start with the prefix."""
    found: dict[str, dict[str, Any]] = {}
    for file in sorted(FOLDER.glob(f"{prefix}*.toml")):
        # Read each time, so that a writer sees a change without restarting the kernel.
        chapter = f"{file.name[:2]}-" if file.name[0].isdigit() else ""
        written = tomllib.loads(file.read_text(encoding="utf-8"))
        found |= {chapter + key: entry for key, entry in written.items()}
    return found


def marked_in(chapter: int) -> list[str]:
    """The names of a chapter's questions, without those that have only a solution to read."""
    return [name for name, entry in entries(f"{chapter:02}").items() if written_parts(entry)]


def written_parts(entry: dict[str, Any]) -> list[dict[str, Any]]:
    """A question with one part may have that part's keys as its own."""
    own = {key: value for key, value in entry.items() if key not in _KEYS}
    return [*([own] if own else []), *entry.get("parts", [])]


def load(name: str) -> Problem:
    """Make a problem of a written question."""
    if not isinstance(name, str):
        raise TypeError(f'name must be text, such as "05-shuffle", not {type(name).__name__}.')
    in_chapter = bool(re.match(r"\d\d-", name))
    entry = entries(name[:2] if in_chapter else "assignments").get(name)
    if entry is None:
        nearest = " or ".join(map(repr, difflib.get_close_matches(name, entries(), n=2)))
        advice = f"Did you mean {nearest}?" if nearest else "Copy its name from the chapter."
        raise ValueError(f"There is no question named {name!r}. {advice}")
    written = written_parts(entry)
    if "ask" not in entry or (written and "solution" not in entry):
        raise ValueError(f"Question {name} needs ask and solution.")
    names = ["answer"] if len(written) == 1 else [f"part {i + 1}" for i in range(len(written))]
    figure = [{"figure": entry["figure"]}] if "figure" in entry else []
    return Problem(
        entry.get("title", "Quick question" if in_chapter else "Questions to ask of your answer"),
        [*read_blocks(entry["ask"]), *figure],
        [_part(name, *named) for named in zip(names, written, strict=True)],
        entry.get("hints", []),
        [step("Solution", *read_blocks(entry["solution"]))] if "solution" in entry else [],
        name=name,
        chapter=int(name[:2]) if in_chapter else 0,
    )


def _part(question: str, name: str, part: dict[str, Any]) -> Part:
    if unknown := sorted(part.keys() - _PART_KEYS):
        raise ValueError(f"Question {question} has unknown keys: {', '.join(unknown)}.")
    if part.keys() >= {"right", "wrong"} and "answer" not in part:
        dice = Dice(f"{question} {name}")
        return choice_part(name, part.get("label", ""), part["right"], part["wrong"], dice)
    if "answer" not in part or part.keys() & {"right", "wrong"}:
        raise ValueError(f"Each part of question {question} needs answer, or right and wrong.")
    label, slips = part.get("label", "Your answer"), part.get("slips", {}).items()
    if isinstance(part["answer"], list):
        lists = [(read_list(question, wrong), advice) for wrong, advice in slips]
        return list_part(name, label, read_list(question, part["answer"]), lists)
    value, slack = read_number(question, part["answer"]).value, part.get("slack", 0.0)
    numbers = [(read_number(question, wrong).value, advice) for wrong, advice in slips]
    exact = part.get("exact", is_count(value) and not slack)
    return number_part(name, label, value, numbers, exact=exact, slack=slack)


def read_blocks(text: str) -> Iterator[Block]:
    """Read paragraphs, lists, tables and fenced code, written as in Markdown."""
    for i, stretch in enumerate(re.split(r"^```\w*$", text, flags=re.MULTILINE)):
        if i % 2:
            yield {"code": stretch.strip("\n")}
            continue
        for paragraph in filter(None, re.split(r"\n\s*\n", stretch.strip())):
            if paragraph.startswith("|"):
                rows = [row for row in paragraph.splitlines() if row.strip("|-: ")]
                yield {"table": [[c.strip() for c in r.strip()[1:-1].split("|")] for r in rows]}
            elif paragraph.startswith("- "):
                yield {"points": [" ".join(item.split()) for item in paragraph[2:].split("\n- ")]}
            else:
                yield {"text": " ".join(paragraph.split())}
