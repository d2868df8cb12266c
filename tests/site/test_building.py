"""The steps of the build that need neither Sphinx nor a browser."""

import html
import re
from itertools import pairwise

import nbformat
import pytest
from click.testing import CliRunner

from npcourse.grading.bundle.chapters import without_dead_links
from npcourse.grading.bundle.leaks import Secrets
from tests.site.pages import ROOT, orders_for_jupyter
from tools import book
from tools.notebooks import chapters
from tools.site.answers import answers_in
from tools.site.chapters import Chapter, WordingError
from tools.site.script import literal
from tools.site.tables import tables

ANSWER = 'if a < b and c > "d":\n    return sum(value for value in values if value >= observed) / n'


def read(path):
    """Without validating it, which takes most of the time."""
    return nbformat.v4.reads(path.read_text("utf-8"))


def prose(notebook):
    return " ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


@pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
def test_a_chapter_loses_its_orders_for_jupyter_even_when_it_is_the_only_one(path):
    notebook = read(path)
    for cell in notebook.cells:
        cell.source = without_dead_links(cell.source, "course/x", ["course/00-start-here.ipynb"])
    Chapter(path.stem, {}).convert(notebook)
    assert orders_for_jupyter(prose(notebook).replace("`", "").replace("*", "")) == []


@pytest.mark.parametrize("path", chapters(), ids=lambda path: path.stem)
def test_an_explorers_panels_are_not_told_apart_by_side_since_a_phone_stacks_them(path):
    cells = read(path).cells
    sides = r"(?i)on the (?:left|right)|(?:left|right) (?:panel|histogram)|\((?:left|right)\)"
    for before, cell in pairwise(cells):
        if cell.cell_type == "code" and "npc.explore_" in cell.source:
            assert re.findall(sides, before.source.rpartition("# Try it")[2]) == []


def test_the_search_for_such_orders_finds_them_in_the_notebook():
    notebook = read(ROOT / "course/05-permutation-tests.ipynb")
    assert "Run the cell a few more times." in orders_for_jupyter(prose(notebook))


def test_wording_for_words_that_have_gone_is_an_error():
    cell = nbformat.v4.new_markdown_cell("Run it twice.", metadata={"site": {"Run it.": ""}})
    with pytest.raises(WordingError, match=r"05-x\.ipynb no longer says 'Run it\.'"):
        Chapter("05-x", {}).convert(nbformat.v4.new_notebook(cells=[cell]))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("docs/a.html", "".join(f"<span>{html.escape(word)}</span> " for word in ANSWER.split())),
        ("course/a.html", f"<script>{literal({'solution': html.escape(ANSWER)})}</script>"),
        ("_static/a.js", f"npcourse.variants.a = {literal([ANSWER])};"),
        ("docs/a.md", ANSWER),
        ("course/a.html", "### BEGIN SOLUTION"),
    ],
)
def test_an_answer_is_found_however_the_site_spells_it(name, text):
    secrets = Secrets()
    secrets.add(ANSWER, "an answer")
    (found,) = answers_in({name: text.encode(), "docs/b.html": b"Write BEGIN SOLUTION."}, secrets)
    assert found.startswith(f"{name} holds ")


def test_a_folder_with_other_files_is_left_alone(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    run = CliRunner().invoke(book.main, [str(tmp_path)])
    assert (run.exit_code, "Name a new folder" in run.output) == (1, True)
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]


@pytest.mark.parametrize(
    ("table", "row", "column", "printed"),
    [
        ("normal", "1.9", "0.06", "0.02500"),
        ("chi_square", "2", "0.05", "5.991"),
        ("t", "10", "0.025", "2.228"),
        ("f2", "12", "0.05", "3.89"),
    ],
)
def test_the_tables_have_the_familiar_entries(table, row, column, printed):
    head, *rows = [line.strip("| ").split(" | ") for line in tables()[table].splitlines()]
    assert next(line for line in rows if line[0] == f"**{row}**")[head.index(column)] == printed
