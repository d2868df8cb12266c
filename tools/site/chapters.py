"""A chapter's notebook, made into a page on which no Python runs.

docs/website.md describes the tags and the ``site`` metadata with which a cell asks for changes.
"""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from npcourse.explorers.saved import NOTE
from npcourse.study import questions
from npcourse.study.practice.topics import CHAPTERS, practice
from tools.notebooks import HIDE_INPUT
from tools.site import problems
from tools.site.markup import downloads, raw

NOTEBOOK_ONLY, NEEDS_PYTHON = "notebook-only", "needs-python"
_QUESTION = re.compile(r'npc\.question\("([\w-]+)"\)')
_CHECK = re.compile(rf"{_QUESTION.pattern}\.check\((.*)\)$")
_PRACTICE = re.compile(r'npc\.practice\("([^"]+)", rng=(\d+)\)')
_GET_IT = '<a href="#get-the-notebook">this chapter\'s notebook</a>'
_STILL = f'<p class="npc-aside">A still picture. The explorer itself is in {_GET_IT}.</p>'
_PYTHON = (
    f"This one needs Python, so do it in {_GET_IT}. Without Python, decide how you would go "
    "about it, and then read the solution."
)
_ON_PAPER = (
    "Write your code on paper, and work out what the code above would then print. Type that "
    "here, and compare your code with the solution."
)


class WordingError(ValueError):
    """A cell's wording for the site is for words that the cell no longer has."""


@dataclass
class Chapter:
    """``explorers`` gives the HTML that takes the place of a cell's still picture, by its id."""

    stem: str
    explorers: Mapping[str, str]
    title: str = ""
    asked: list[dict[str, str]] = field(default_factory=list)
    practised: set[str] = field(default_factory=set)

    @property
    def page(self) -> str:
        return f"course/{self.stem}.html"

    @property
    def topics(self) -> list[str]:
        number = re.match(r"\d+", self.stem)
        return list(CHAPTERS.get(int(number[0]), ())) if number else []

    def convert(self, notebook: NotebookNode) -> None:
        waiting = [cell for cell in notebook.cells if NOTEBOOK_ONLY not in _tags(cell)]
        notebook.cells = []
        while waiting:
            cell = waiting.pop(0)
            name = _QUESTION.fullmatch(cell.source.strip())
            if cell.cell_type == "markdown":
                cell.source = self._with_downloads(self._reworded(cell, cell.source))
                notebook.cells.append(cell)
            elif name and waiting and _CHECK.search(waiting[0].source):
                # The code of an exercise in Python holds its data, so it comes before the box.
                code = waiting.pop(0)
                code.source, code.outputs = _CHECK.sub(r"print(\2)", code.source), []
                notebook.cells += [code, self._question(cell, name[1], _ON_PAPER)]
            elif name:
                aside = _PYTHON if NEEDS_PYTHON in _tags(cell) else ""
                notebook.cells.append(self._question(cell, name[1], aside))
            elif cell.cell_type == "code":
                notebook.cells += self._code(cell)

    def _code(self, cell: NotebookNode) -> list[NotebookNode]:
        source = cell.source.strip()
        if call := _PRACTICE.fullmatch(source):
            first = practice(call[1], int(call[2]))._problem
            topics = self.topics if first.name in self.topics else [first.name]
            self.practised.add(first.name)
            return [_html(problems.practice_place(first, topics))]
        if source == "npc.progress()":
            return [_html('<div class="npc-progress"></div>')]
        if stills := [o for o in cell.outputs if NOTE in o.get("data", {}).get("text/html", "")]:
            return self._explorer(cell, stills[0])
        return [cell]

    def _explorer(self, cell: NotebookNode, note: NotebookNode) -> list[NotebookNode]:
        cell.metadata.tags = sorted({*_tags(cell), HIDE_INPUT})
        if cell.get("id") not in self.explorers:
            note.data["text/html"] = _STILL
            return [cell]
        cell.outputs = []
        return [cell, _html(self.explorers[cell.id])]

    def _question(self, cell: NotebookNode, name: str, aside: str) -> NotebookNode:
        problem: dict[str, Any] = problems.for_page(questions.load(name))
        texts = self._reworded(cell, f"{problem['statement']}\0{problem['solution']}")
        problem["statement"], problem["solution"] = texts.split("\0")
        problem["statement"] += aside and f'<p class="npc-aside">{aside}</p>'
        if problem["parts"]:
            title = f"{problem['title']}: {name.partition('-')[2].replace('-', ' ')}"
            page = f"{self.page}#{problems.anchor(name)}"
            self.asked.append({"name": name, "title": title, "page": page})
        return _html(problems.question_place(problem))

    def _reworded(self, cell: NotebookNode, text: str) -> str:
        for words, instead in cell.metadata.get("site", {}).items():
            if words not in text:
                raise WordingError(
                    f"A cell of {self.stem}.ipynb no longer says {words!r}. Bring the entry "
                    '"site" in its metadata up to date, or remove it.'
                )
            text = text.replace(words, instead)
        return text

    def _with_downloads(self, text: str) -> str:
        if self.title or not (heading := re.search(r"(?m)^# (.+)$", text)):
            return text
        self.title = heading[1]
        tally = f'<p class="npc-tally" data-page="{html.escape(self.page)}"></p>'
        offer = raw(downloads(f"course/{self.stem}.ipynb", "To run and change the code:") + tally)
        return f"{text[: heading.end()]}\n\n{offer}\n{text[heading.end() :]}"


def _tags(cell: NotebookNode) -> list[str]:
    return list(cell.metadata.get("tags", ()))


def _html(markup: str) -> NotebookNode:
    cell: NotebookNode = new_markdown_cell(raw(markup))
    return cell
