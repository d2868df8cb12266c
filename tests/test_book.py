"""The whole website, on a phone. tests/site/ tries a small class's site, and the build's steps."""

import json
import re
import tomllib
from unittest.mock import patch

import pytest
from bs4 import BeautifulSoup
from scipy import stats

import npcourse as npc
from npcourse.grading.bundle.leaks import Secrets
from npcourse.grading.settings.model import Settings
from npcourse.grading.storage import read_folder, unpack
from npcourse.study import questions
from npcourse.study.practice.topics import TOPICS
from tests.browser import running_browser
from tests.site import pages
from tests.site.pages import ROOT, visiting
from tools import book
from tools.site.answers import answers_in
from tools.site.recordings import record

pytestmark = [
    pytest.mark.slow,
    pytest.mark.xdist_group("book"),
    pytest.mark.filterwarnings("ignore::PendingDeprecationWarning"),
]
CHAPTERS = [f"course/{path.stem}.html" for path in sorted(ROOT.glob("course/*.ipynb"))]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Recording every explorer takes minutes, so most chapters keep their still pictures here."""

    def record_some(chapters, static):
        return record([path for path in chapters if path.name[:2] in ("00", "05", "16")], static)

    folder = tmp_path_factory.mktemp("site")
    with patch.object(book, "record", record_some):
        unpack(book.build(Settings()), folder)
    return folder


@pytest.fixture(scope="module")
def visit(site):
    with running_browser() as browser, pages.serving(site) as address:
        yield lambda name: visiting(browser, address + name)


def test_it_has_every_page_and_no_dead_link(site):
    assert len(list(site.glob("course/*.html"))) == 18
    assert len(list(site.glob("release/*/*.html"))) == 12
    assert {p.stem for p in site.glob("docs/*.html")} == {p.stem for p in ROOT.glob("docs/*.md")}
    assert 'id="npcourse.rank_sum_test"' in (site / "api/procedures.html").read_text("utf-8")
    assert 'id="npcourse.practice"' in (site / "api/study.html").read_text("utf-8")
    assert pages.dead_links(site) == []


def test_quizzes_are_only_downloads_and_exam_questions_are_absent(site):
    offers = (site / "notebooks.html").read_text("utf-8")
    for quiz in ROOT.glob("release/q*/*.ipynb"):
        assert f'href="download/{quiz.relative_to(ROOT).as_posix()}"' in offers
    assert list(site.glob("release/q*")) == []
    exams = [tomllib.loads(p.read_text("utf-8")) for p in ROOT.glob("exam_questions/*.toml")]
    secrets = Secrets()
    for question in (question for exam in exams for question in exam.values()):
        secrets.add(question["ask"], "an exam question")
    assert secrets.passages
    assert answers_in(read_folder(site), secrets) == []


def test_every_question_is_asked_and_every_topic_has_twenty_variants(site):
    text = "".join((site / name).read_text("utf-8") for name in CHAPTERS)
    written = [name for name in questions.entries() if name[0].isdigit()]
    assert [name for name in written if f'id="question-{name}"' not in text] == []
    for topic in TOPICS:
        script = (site / f"_static/practice/{topic}.js").read_text("utf-8")
        variants = json.loads(script.partition(" = ")[2].rstrip(";\n"))
        different = {(v["statement"], *sorted(p["label"] for p in v["parts"])) for v in variants}
        assert len(different) >= 20, topic


@pytest.mark.parametrize("name", CHAPTERS[2:])
def test_what_is_off_the_main_route_is_folded(site, name):
    page = BeautifulSoup((site / name).read_text("utf-8"), "html.parser")
    assert page.select("#going-deeper > details h3")
    assert not page.select("details[open], #going-deeper > section, details #summary")
    assert not page.select(".tag_hide-input > .cell_input, #further-reading details")


@pytest.mark.parametrize("name", ["index.html", *CHAPTERS])
def test_a_page_is_light_fits_a_phone_and_asks_nothing_impossible(visit, name):
    with visit(name) as page:
        assert 100_000 < pages.bytes_loaded(page) < 2_000_000
        pages.show_everything(page)
        assert pages.overhang(page) == 0
        assert pages.orders_for_jupyter(page.locator("article").inner_text()) == []
        assert page.locator("mjx-merror, mjx-mtext[style*='red']").all_inner_texts() == []
        alts = page.locator("article img").evaluate_all("all => all.map(image => image.alt)")
        assert all(alt and not alt.endswith(".png") for alt in alts)


def test_the_form_of_chapter_16_gives_the_result_of_the_design_and_test_chosen(visit):
    barley = npc.datasets.load("barley-yields")
    pair = barley["Manchuria"], barley["Trebi"]
    with visit("course/16-your-own-data.html") as page:
        form = page.locator(".npc-own-data")
        design, verdict = form.get_by_label("Design"), form.locator("[aria-live]:visible")
        assert verdict.count() == 0
        design.select_option(index=1)
        assert verdict.inner_text().startswith("Friedman's test: p = 0.018")
        design.select_option(index=2)
        for name, test in [("Signed-rank", stats.wilcoxon), ("Paired t", stats.ttest_rel)]:
            menu = form.locator("select:visible").last
            menu.select_option(menu.locator("option", has_text=name).inner_text())
            shown = re.search(r"p\s=\s([\d.]+)", verdict.inner_text())[1]
            assert float(shown) == pytest.approx(test(*pair).pvalue, rel=1e-3)
        form.locator("img:visible").scroll_into_view_if_needed()
        form.locator("img:visible").evaluate("image => image.decode()")
        pages.show_everything(page)
        assert pages.overhang(page) == 0


# axe-core takes several seconds over a chapter, so there is one page of each kind here.
@pytest.mark.parametrize(
    "name",
    [
        "course/16-your-own-data.html",
        "release/a01-ranks/a01-ranks.html",
        "docs/students.html",
        "api/result.html",
        "notebooks.html",
    ],
)
def test_axe_finds_nothing_serious(visit, name):
    with visit(name) as page:
        pages.show_everything(page)
        assert pages.overhang(page) == 0
        assert pages.serious_findings(page) == []
