"""Write the quizzes' source notebooks from their contents: ``python -m tools.quizzes``."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat

from npcourse.study.quizzes.contents import QUIZZES, Question
from npcourse.study.quizzes.marks import marked
from npcourse.study.quizzes.sheet import ABOUT_YOU, MAGIC, NO_CLASS, Identity

ROOT = Path(__file__).resolve().parents[1]
MODEL = Identity(NO_CLASS, "model")
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}

INTRODUCTION = """\
# Quiz {number}: {title}

This quiz follows {chapters}. It takes about half an hour, and is worth {total:g} points. You need \
paper and a calculator, and no programming. You may look up formulas in the chapter.

1. Choose **Run > Run All Cells** whenever you open this notebook. Until then, its cells give \
the error "Cell magic not found".
2. Type your id in the second grey cell below, after `id =`. Use the one that your instructor \
asked for, or else your university email address. Your numbers follow from it, so do not change \
it later.
3. Choose **Run > Run All Cells** again. Each question appears, with your own numbers.
4. Type each answer after its `=` sign, and press **Shift+Enter** to see that it can be read.

**Learning alone, or want to rehearse?** Type `practice` as your id. The cell below each answer \
then marks it at once, and shows the solution. For new numbers, use `practice 2`, and so on.

| For | Type |
|:--|:--|
| a number | `0.0238`, `0,0238` or `5/210`. Give three significant figures or more |
| several numbers | `2 4.5 7`, with spaces between them |
| a choice | its letter, such as `b` |

Answer every step. A step that follows rightly from an earlier slip still earns its points."""

ENDING = """\
## Before you hand in

Choose **Run > Run All Cells** once more. Each question should end with "Every line is answered". \
Then save the notebook, and hand in this file."""


def _cell(kind: str, grade_id: str, source: str, **settings: Any) -> Any:
    flags = {"grade": False, "locked": True, "solution": False, "task": False} | settings
    new: Any = nbformat.v4.new_code_cell if kind == "code" else nbformat.v4.new_markdown_cell
    metadata = {"nbgrader": {"grade_id": grade_id, "schema_version": 3, **flags}}
    return new(source, id=grade_id, metadata=metadata)


def _answer(key: str, blank: dict[str, str], model: dict[str, str]) -> Any:
    lines = [
        f"%%{MAGIC} {key}",
        *(f"{name} = {value}" for name, value in blank.items()),
        "### BEGIN SOLUTION",
        *(f"{name} = {value}" for name, value in model.items()),
        "### END SOLUTION",
    ]
    return _cell("code", f"{key}-answer", "\n".join(lines), locked=False, solution=True)


def _question(quiz: str, number: int, question: Question) -> Iterator[Any]:
    key, points = question.key, round(sum(question.points.values()))
    steps = marked(quiz, key, MODEL, "").steps
    yield _cell("markdown", f"{key}-task", f"## {number}. {question.title} ({points} points)")
    yield _cell("code", f"{key}-question", f'quiz.show("{key}")')
    yield _answer(key, dict.fromkeys(question.points, ""), {s.name: s.key for s in steps})
    hidden = f'### BEGIN HIDDEN TESTS\nquiz.mark("{key}", points={points})\n### END HIDDEN TESTS'
    yield _cell("code", f"{key}-marks", f'quiz.check("{key}")\n{hidden}', grade=True, points=points)


def _link(chapter: int) -> str:
    (path,) = ROOT.glob(f"course/{chapter:02}-*.ipynb")
    return f"[chapter {chapter}](../../course/{path.name})"


def source_of(quiz: str) -> str:
    _, title, chapters, questions = QUIZZES[quiz]
    introduction = INTRODUCTION.format(
        number=int(quiz[1:3]),
        title=title,
        chapters=" and ".join(map(_link, chapters)),
        total=sum(sum(question.points.values()) for question in questions.values()),
    )
    cells = [
        _cell("markdown", "introduction", introduction),
        _cell(
            "code", "setup", f'from npcourse.exercises.quiz import Quiz\n\nquiz = Quiz("{quiz}")'
        ),
        _answer(ABOUT_YOU, {"class": NO_CLASS, "id": ""}, {"class": NO_CLASS, "id": MODEL.student}),
    ]
    for number, question in enumerate(questions.values(), 1):
        cells += _question(quiz, number, question)
    cells.append(_cell("markdown", "handing-in", ENDING))
    metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    return f"{nbformat.writes(nbformat.v4.new_notebook(cells=cells, metadata=metadata))}\n"


if __name__ == "__main__":
    for name in QUIZZES:
        folder = ROOT / "source_notebooks" / name
        folder.mkdir(exist_ok=True)
        (folder / f"{name}.ipynb").write_text(source_of(name), encoding="utf-8")
