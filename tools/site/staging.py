"""The sources from which Sphinx builds the site, laid out as in the checkout so that links hold."""

import posixpath
import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

import jinja2
import nbformat

from npcourse.grading.bundle.chapters import schedule, without_dead_links
from npcourse.grading.bundle.colab import COLAB
from npcourse.grading.bundle.make import Handout
from npcourse.grading.settings.model import Settings
from npcourse.grading.storage import Files
from tools.site import problems
from tools.site.chapters import Chapter
from tools.site.manual import api, manual
from tools.site.markup import contents, download_link, downloads, raw, with_site_anchors
from tools.site.script import site_script
from tools.site.tables import tables

Explorers = Mapping[tuple[str, str], str]
"""The HTML that takes the place of an explorer, by the notebook's stem and the cell's id."""

TITLE = "Nonparametric statistics"
_START = "course/00-start-here.ipynb"
_QUIZ = re.compile(r"release/q\d+-")


def stage(
    root: Path, handout: Handout, settings: Settings, explorers: Explorers, address: str
) -> Files:
    """Only the handout, the README and docs/ are read, so nothing else can reach the site."""
    given = handout.notebooks
    notebooks = [name for name in given if name.endswith(".ipynb")]
    read = sorted((n for n in notebooks if n.startswith("course/")), key=lambda n: (n != _START, n))
    quizzes = [name for name in notebooks if _QUIZ.match(name)]
    work = [name for name in notebooks if name.startswith("release/") and name not in quizzes]
    files = {name: data for name, data in given.items() if not name.endswith(".ipynb")}
    chapters = []
    for name in [*read, *work]:
        notebook = nbformat.reads(given[name].decode(), as_version=4)
        if name in read:
            stem = PurePosixPath(name).stem
            chapters.append(Chapter(stem, {i: x for (s, i), x in explorers.items() if s == stem}))
            chapters[-1].convert(notebook)
        else:
            _offer_assignment(notebook, name, given)
        files[name] = _for_sphinx(notebook, name, [*read, *work])
    guide, reference = manual(root, [*read, *work]), api()
    menu = [
        contents("Chapters", read),
        contents("Study", ["practice", "progress", "tables", "notebooks"]),
        contents("Assignments", work),
        contents("Manual", (name for name in guide if name.endswith(".md"))),
        contents("API", reference),
    ]
    pages = _pages(
        chapters,
        name=settings.name,
        header=settings.header,
        weeks=schedule(settings),
        explorer=explorers.get(("index", "front"), ""),
        menu="\n".join(menu),
        quizzes=quizzes,
        wheel=handout.wheel,
        address=address,
    )
    return files | guide | reference | pages | _scripts(chapters)


def _offer_assignment(notebook: nbformat.NotebookNode, name: str, given: Files) -> None:
    """Its own text, which is written for Jupyter, is folded when the page is finished."""
    beside = [n for n in given if n.startswith(f"{posixpath.dirname(name)}/")]
    files = [download_link(n, posixpath.basename(n), name) for n in beside if ".ipynb" not in n]
    offer = raw(
        "<p>In this assignment you write Python, and the notebook checks it. That cannot be done "
        "on this page.</p>"
        + downloads(name, "To do it, get the notebook:")
        + (f"<p>Keep these files beside it: {', '.join(files)}.</p>" if files else "")
        + '<hr class="npc-fold-from-here">'
    )
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        if heading := re.search(r"(?m)^# .+$", cell.source):
            cell.source = f"{heading[0]}\n\n{offer}\n{cell.source.replace(heading[0], '', 1)}"
            return
    title = f"# {PurePosixPath(name).stem}\n\n{offer}"
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(title))


def _for_sphinx(notebook: nbformat.NotebookNode, name: str, pages: list[str]) -> bytes:
    notebook.nbformat_minor = 5
    for place, cell in enumerate(notebook.cells):
        cell.id = f"cell-{place}"
        if cell.cell_type == "markdown":
            cell.source = with_site_anchors(without_dead_links(cell.source, name, pages))
        for output in cell.get("outputs", []):
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                cell.metadata.mystnb = {"image": {"alt": alt}}
    text: str = nbformat.writes(notebook)
    return text.encode()


def _pages(chapters: list[Chapter], **facts: object) -> Files:
    """The pages that only the site has."""
    topics = [topic for chapter in chapters for topic in chapter.topics]
    facts |= {
        "title": TITLE,
        "chapters": chapters,
        "practice": topics and problems.practice_place(problems.variants(topics[0])[0], topics),
        "variants": problems.VARIANTS,
        "tables": tables(),
        "colab": COLAB,
        "download": lambda name, words: download_link(name, words, ""),
    }
    # The templates are Markdown, so each escapes by itself whatever it sets as HTML.
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__), undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    names = environment.list_templates(["md"])
    return {name: environment.get_template(name).render(facts).encode() for name in names}


def _scripts(chapters: list[Chapter]) -> Files:
    index = [
        {
            "title": chapter.title,
            "page": chapter.page,
            "questions": chapter.asked,
            "topics": [
                {"name": t, "title": problems.topic_title(t), "page": f"practice.html?topic={t}"}
                for t in chapter.topics
            ],
        }
        for chapter in chapters
    ]
    topics = {topic for chapter in chapters for topic in [*chapter.topics, *chapter.practised]}
    scripts = {f"practice/{topic}.js": problems.topic_script(topic) for topic in sorted(topics)}
    scripts["site.js"] = site_script(index)
    return {f"_static/{name}": text.encode() for name, text in scripts.items()}
