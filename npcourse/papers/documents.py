"""What goes on the pages. A paper's document is built without the answers, so cannot show one."""

import itertools
from collections.abc import Iterable
from dataclasses import asdict
from string import ascii_uppercase
from typing import Any, NamedTuple

from npcourse import __version__
from npcourse.papers import tables
from npcourse.papers.model import Question, Task
from npcourse.papers.setting import Paper
from npcourse.papers.typeset import typeset

_RULES = [
    "Answer all the questions. The marks for each part are in square brackets.",
    "Show your working. A right method earns marks, even after an earlier slip.",
    "You need a plain calculator, with +, −, ×, ÷ and a square root. Any tables that you need are "
    "in the question or at the end.",
    "Keep at least four significant figures in your working. Give each answer exactly, or to at "
    "least three significant figures, or as a table gives it.",
    "At the 5% level, reject the null hypothesis, H₀, if p\u00a0≤\u00a00.05.",
]
_MARKING = [
    "Give the marks of each step that is right. Any other valid method earns the same marks, "
    "unless the question names the method.",
    "Take off marks for a slip only once. “Follow through” means that work which is right for the "
    "candidate's own earlier answer earns its full marks. The same holds for the steps in a part.",
    "An accepted range allows for rounding on the way. Also accept a value in it that is then "
    "rounded. Candidates are asked for three significant figures, but two lose no marks.",
    "Each common slip is listed with the answer to which it leads, and what to tell the candidate.",
]
NO_DERIVATIONS = (
    "This paper has no derivations and no long questions of interpretation. Those are kept with "
    "the instructor's sources, and a real examination may have them. To practise them, work the "
    "exercises in the chapters."
)


class Heading(NamedTuple):
    course: str
    title: str
    page: str = "a4"


def pdfs(paper: Paper, heading: Heading) -> dict[str, bytes]:
    """Set each variant and its scheme, by the names of their files."""
    files = {}
    letters = ascii_uppercase if len(paper.variants) > 1 else [""]
    for letter, questions in zip(letters, paper.variants, strict=False):
        top, end = heading._asdict() | {"variant": letter}, f"{letter and '-'}{letter}.pdf"
        files[f"paper{end}"] = typeset("paper", top | _paper(paper, questions))
        files[f"scheme{end}"] = typeset(
            "scheme", top | _scheme(questions, [_origin(paper), *_MARKING])
        )
    return files


def proof_pdf(questions: list[Question], heading: Heading) -> bytes:
    """Set written questions with their schemes, for proofreading."""
    return typeset("scheme", heading._asdict() | {"variant": ""} | _scheme(questions, []))


def in_ranges(chapters: Iterable[int]) -> str:
    """Write 1, 2, 3, 7 as 1-3,7, as the command takes them."""
    runs = itertools.groupby(enumerate(sorted(chapters)), lambda pair: pair[1] - pair[0])
    stretches = [[chapter for _, chapter in run] for _, run in runs]
    return ",".join(f"{s[0]}-{s[-1]}" if len(s) > 1 else str(s[0]) for s in stretches)


def _paper(paper: Paper, questions: list[Question]) -> dict[str, Any]:
    request = paper.request
    needed = {name for question in questions for name in question.tables}
    chapters = in_ranges(request.chapters).replace("-", "–").replace(",", ", ")
    lacking = request.kind == "mock" and not request.written
    return {
        "sheet": request.kind == "sheet",
        "chapters": f"Chapter{'s' * (len(request.chapters) > 1)} {chapters}",
        "time": _time(paper.minutes),
        "rules": [*_RULES, *[NO_DERIVATIONS] * lacking],
        "questions": [
            {"title": q.title, "marks": q.marks, "stem": q.stem, "tasks": [*map(_asked, q.tasks)]}
            for q in questions
        ],
        "tables": [tables.table(name) for name in tables.NAMES if name in needed],
    }


def _asked(task: Task) -> dict[str, Any]:
    # The least height of its box, in millimetres. Circling a letter needs none.
    writing = task.marks - bool(task.choices)
    room = min(6 + 11 * writing, 170) if writing else 0
    return {"ask": task.ask, "choices": task.choices, "marks": task.marks, "room": room}


def _scheme(questions: list[Question], notes: list[str]) -> dict[str, Any]:
    marked = [
        asdict(q) | {"marks": q.marks, "tasks": [asdict(t) | {"marks": t.marks} for t in q.tasks]}
        for q in questions
    ]
    return {"notes": notes, "questions": marked}


def _origin(paper: Paper) -> str:
    request = paper.request
    options = [
        f"--kind {request.kind} --chapters {in_ranges(request.chapters)}",
        f"--minutes {request.minutes} --variants {request.variants} --seed {request.seed}",
        *["--deeper"] * request.deeper,
        *(f"--leave-out {name}" for name in request.leave_out),
    ]
    made = f"Made by npcourse {__version__} with {' '.join(options)}"
    return f"{paper.marks} marks in {_time(paper.minutes)}. {made}"


def _time(minutes: int) -> str:
    counts = zip(divmod(minutes, 60), ("hour", "minute"), strict=True)
    return " ".join(f"{n} {unit}{'s' * (n > 1)}" for n, unit in counts if n)
