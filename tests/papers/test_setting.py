"""Which questions a paper has, and what its pages show."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from npcourse.papers import typeset
from npcourse.papers.documents import Heading, pdfs
from npcourse.papers.model import Credit, PaperError
from npcourse.papers.recipes import recipes
from npcourse.papers.report import report
from npcourse.papers.setting import Request, set_paper
from npcourse.papers.short import chapter_questions
from npcourse.study.questions import load

ROOT = Path(__file__).parents[2]
WRITTEN = ROOT / "exam_questions"
HEADING = Heading("Course", "Exam")


def text_of(pdf):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)


def names(paper):
    return [name for question in paper.variants[0] for name in question.name.split(", ")]


@pytest.fixture(scope="module")
def exam():
    return set_paper(Request(range(5, 11), 120, seed=918273, variants=2, written=WRITTEN))


@pytest.fixture(scope="module")
def files(exam):
    return pdfs(exam, HEADING)


@pytest.mark.parametrize(
    ("minutes", "seed"),
    [(45, 0), *(pytest.param(m, 1, marks=pytest.mark.slow) for m in (50, 60, 90, 180))],
)
def test_an_exam_fills_its_time_with_all_three_kinds(minutes, seed):
    paper = set_paper(Request(range(5, 11), minutes, seed, written=WRITTEN))
    assert minutes - 3 < 1.2 * paper.marks <= minutes == paper.minutes
    assert all(map(paper.marks_for, ("calculation", "derivation", "interpretation")))
    assert paper.examined <= set(range(5, 11))
    assert not any(question.deeper for question in paper.variants[0])
    assert len(set(names(paper))) == len(names(paper))


def test_too_few_questions_make_a_shorter_paper_that_says_so():
    paper = set_paper(Request([11], 120, 1, kind="mock"))
    assert 0 <= paper.minutes - 1.2 * paper.marks < 1
    assert f"Time allowed: {paper.minutes} minutes" in text_of(pdfs(paper, HEADING)["paper.pdf"])


def test_questions_can_be_left_out_but_not_by_a_misspelt_name():
    request = Request([6], 300, 1, written=WRITTEN)
    before = names(set_paper(request))
    written = next(name for name in before if name.startswith("06-"))
    after = names(set_paper(replace(request, leave_out=[written, "rank-sum"])))
    assert after == [name for name in before if name != written and "rank-sum" not in name[:8]]
    with pytest.raises(PaperError, match="Did you mean rank-sum"):
        set_paper(replace(request, leave_out=["ranksum"]))


def test_a_choice_of_test_is_asked_only_if_the_tests_were_taught():
    request = Request([16], 60, 1, kind="mock")
    assert "choose" in names(set_paper(request))
    assert "choose" not in names(set_paper(replace(request, taught=[1, 5, 16])))


@pytest.mark.parametrize("chapter", range(1, 17))
def test_the_chapters_questions_stand_alone_on_the_main_route(chapter):
    (notebook,) = ROOT.glob(f"course/{chapter:02}-*.ipynb")
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    main = "".join(
        "".join(c["source"]) for c in cells if "deeper" not in c["metadata"].get("tags", ())
    )
    for name in chapter_questions(chapter):
        problem = load(name)
        assert f'"{name}"' in main
        assert [part["kind"] for part in problem.parts] == ["choice"]
        assert not re.search("`|'code'", repr(problem.as_data())), name


def test_reordered_choices_keep_their_answer():
    paper = set_paper(Request([12], 60, 1, variants=4, kind="mock"))
    for questions in paper.variants:
        for name, task in zip(questions[0].name.split(", "), questions[0].tasks, strict=True):
            chosen = task.choices["ABCDE".index(task.answer[1])]["text"]
            assert load(name).mark({"answer": chosen})["answer"].right
    for tasks in zip(*(questions[0].tasks for questions in paper.variants), strict=True):
        assert len({task.answer[1] for task in tasks}) == min(4, len(tasks[0].choices))


def test_no_story_is_told_twice():
    for seed in range(4):
        questions = set_paper(Request([1, 5, 6], 120, seed, kind="mock")).variants[0]
        assert len(questions) >= 6
        assert len({repr(question.stem[0]) for question in questions}) == len(questions)


def test_variants_that_must_share_answers_are_named():
    paper = set_paper(Request([10], 30, 1, variants=5, kind="mock"))
    (said,) = [line for line in report(paper, WRITTEN) if "share theirs" in line]
    column = [q for questions in paper.variants for q in questions if q.name == "spearman"]
    pairs = re.findall(r"([A-E]) = (?=([A-E]))", said)
    assert len(pairs) == 5 - len({q.tasks[2].answer for q in column}) > 0
    for pair in pairs:
        assert len({column["ABCDE".index(letter)].tasks[2].answer for letter in pair}) == 1
    assert "--leave-out spearman" in said


def test_boxes_shrink_to_keep_a_question_on_one_page():
    paper = set_paper(Request([8], 300, 424242, kind="mock", deeper=True))
    (friedman,) = [question for question in paper.variants[0] if question.name == "friedman"]
    made = pdfs(replace(paper, variants=[[friedman]]), HEADING)
    assert "continued" not in text_of(made["paper.pdf"])


@pytest.mark.parametrize("name", ["paper-A.pdf", "paper-B.pdf", "scheme-A.pdf"])
def test_the_printed_marks_add_up(files, name):
    _, *pieces = re.split(r"\((\d+) marks\)", text_of(files[name]))
    totals = [int(total) for total in pieces[::2]]
    assert [sum(map(int, re.findall(r"\[(\d+)\]", text))) for text in pieces[1::2]] == totals
    assert sum(totals) == 100
    assert "100 marks" in text_of(files[name])


def test_the_paper_does_not_depend_on_the_answers(exam, files):
    def blanked(task):
        credits = [Credit(task.marks, [{"text": "Changed"}])]
        return replace(task, credits=credits, working=[], answer="7", notes=[], slips=[])

    first = [replace(q, working=[], tasks=[*map(blanked, q.tasks)]) for q in exam.variants[0]]
    other = pdfs(replace(exam, variants=[first, first]), HEADING)
    assert other["paper-A.pdf"] == files["paper-A.pdf"]
    assert other["scheme-A.pdf"] != files["scheme-A.pdf"]
    for secret in ("918273", "Answer:", "Accept", "Common slips", "H₁:"):
        assert secret in text_of(files["scheme-A.pdf"])
        assert secret not in text_of(files["paper-A.pdf"])


@pytest.mark.slow
def test_variants_have_the_same_tables_and_no_others():
    paper = set_paper(Request([8, 9], 120, 1, variants=2, kind="mock"))
    made = pdfs(paper, HEADING)
    a, b = (
        text_of(made[f"paper-{v}.pdf"]).replace(f"Variant {v}", "").split("Table 1.") for v in "AB"
    )
    assert a[0] != b[0]
    assert a[1] == b[1]
    assert re.findall(r"Table \d\. (.*)", "Table 1." + a[1]) == [
        "The standard normal law",
        "The chi-square (χ²) law",
    ]


@pytest.mark.slow
def test_every_question_fits_its_pages_in_typsts_own_fonts(monkeypatch):
    """A character that they lack would send the typesetter to the fonts of this computer."""
    compile_pdf = typeset._compile
    layouts = []

    def checked(layout, text, system_fonts=False, **options):
        assert not system_fonts
        layouts.append(layout)
        return compile_pdf(layout, text, **options)

    monkeypatch.setattr(typeset, "_compile", checked)
    paper = set_paper(Request(range(1, 17), 3000, 1, written=WRITTEN, deeper=True))
    assert recipes().keys() <= {*names(paper)}
    made = pdfs(paper, HEADING)
    assert "\0" not in text_of(made["paper.pdf"]) + text_of(made["scheme.pdf"])
    # A page that began in any other way would be the overflow of the one before.
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(made["paper.pdf"])).pages]
    after_the_cover = [page for page in pages if "\nOut of " not in page]
    assert len(after_the_cover) > 50
    for page in after_the_cover:
        assert re.match(r"\d+\.|Question \d+, continued|Table \d", page)
