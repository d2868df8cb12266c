"""The site of a class that reads one chapter, used from disk with no network."""

import subprocess
import sys
import zipfile
from contextlib import contextmanager

import pytest
from playwright.sync_api import Expect

from npcourse.grading.storage import read_folder
from npcourse.study.practice.topics import make
from tests.browser import PATIENCE, running_browser
from tests.site import pages

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("class-site")]
expect = Expect()  # one of our own, so that no other test gets this patience
expect.set_options(timeout=PATIENCE * 100)

SETTINGS = """
name = "STAT <i>201</i> & *co*"
weeks = { 1 = [5], 2 = [6] }
[assignments.a03-tables]
week = 1
due = "2031-03-08 17:00"
leave_out = [7, 8]
excused = ["zebedee77"]
[assignments.a06-rank-sum]
week = 2
[assignments.q05-permutation]
week = 1
"""
CHAPTER = "course/05-permutation-tests.html"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, settings = tmp_path_factory.mktemp("site"), tmp_path_factory.mktemp("s") / "class.toml"
    settings.write_text(SETTINGS)
    for earlier in ("_static/book.css", "course/06-rank-sum-test.html", "CNAME"):
        (folder / earlier).parent.mkdir(exist_ok=True)
        (folder / earlier).touch()
    options = ["--settings", settings, "--week", "1", "--address", "https://example.org/stat/"]
    command = [sys.executable, "-m", "tools.book", folder, *options]
    run = subprocess.run(command, cwd=pages.ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return folder


@pytest.fixture(scope="module")
def visit(site):
    @contextmanager
    def visit(name):
        with pages.visiting(browser, f"{site.as_uri()}/{name}", offline=True) as page:
            yield page

    with running_browser() as browser:
        yield visit


def press(form, word):
    form.get_by_role("button", name=word, exact=True).click()


def test_it_holds_what_the_settings_choose_and_no_more(site):
    read = sorted(path.name[:5] for path in site.glob("course/*.html"))
    assert read == ["00-py", "00-st", "05-pe"]
    assert [path.name for path in site.glob("release/*/*")] == ["a03-tables.html"]
    assert {p.name for p in site.glob("download/release/*")} == {"a03-tables", "q05-permutation"}
    for copy in (
        "release/a03-tables/a03-tables.html",
        "download/release/a03-tables/a03-tables.ipynb",
    ):
        text = (site / copy).read_text("utf-8")
        assert "7. Writing and clapping" in text
        assert "Shuffling a table (not set)" in text
    assert not any(b"zebedee77" in data for data in read_folder(site).values())
    assert (site / "CNAME").exists()
    assert pages.dead_links(site) == []


def test_the_colab_edition_installs_the_sites_own_wheel(site):
    (wheel,) = site.glob("download/*.whl")
    edition = (site / "download/colab/course/05-permutation-tests.ipynb").read_text("utf-8")
    assert f"https://example.org/stat/download/{wheel.name}" in edition
    assert not any("06-rank" in name for name in zipfile.ZipFile(wheel).namelist())


def test_the_front_page_has_the_class_and_a_live_explorer(visit):
    with visit("index.html") as page:
        expect(page.locator(".mobile-header .brand")).to_have_text("STAT <i>201</i> & *co*")
        expect(page.locator("#schedule")).to_contain_text("a03-tables, due Saturday 8 March 2031")
        pages.show_everything(page)
        assert pages.serious_findings(page) == []


def test_questions_are_checked_and_only_a_first_answer_counts(visit):
    with visit(CHAPTER) as page:
        assert page.locator("mjx-container").count() > 50
        splits, choice = page.locator("#question-05-splits"), page.locator("#question-05-shuffle")
        splits.get_by_role("textbox").fill("336")
        press(splits, "Check")
        expect(splits.get_by_role("status")).to_contain_text("Not yet. That counts each group")
        press(splits, "Hint")
        expect(splits).to_contain_text("Hint 1 of")
        splits.get_by_role("textbox").fill("56")
        expect(splits.get_by_role("status")).to_be_empty()
        page.keyboard.press("Enter")
        expect(splits.get_by_role("status")).to_have_text("✓ Right.")
        press(choice, "Solution")
        expect(choice.locator(".npc-solution")).to_be_visible()
        shuffles = page.locator("#question-05-monte-carlo")
        for typed, verdict in [("<b>", "Not understood"), ("2,5 %", "Right")]:
            shuffles.get_by_role("textbox").fill(typed)
            press(shuffles, "Check")
            expect(shuffles.get_by_role("status")).to_contain_text(verdict)
        page.reload()
        expect(shuffles).to_contain_text("Mastered")
        page.goto(page.url.replace(CHAPTER, "progress.html"))
        expect(page.locator(".npc-progress")).to_contain_text("tried, 1 mastered")
        assert pages.serious_findings(page) == []
        page.get_by_role("link", name="Quick question: splits").click()
        expect(splits).to_be_in_viewport()
        expect(splits).to_contain_text("To review")


def test_practice_never_repeats_itself_and_three_in_a_row_master_it(visit):
    with visit("practice.html?topic=t") as page:
        form, statements = page.locator(".npc-practice"), set()
        expect(form.locator(".npc-title")).to_contain_text("t-test")
        for _ in range(3):
            expect(form).not_to_contain_text("mastered")
            shown = form.locator(".npc-statement").evaluate("node => node.innerHTML")
            seed = page.evaluate(
                """shown => npcourse.variants.t.find(({statement}) => shown ===
                    Object.assign(document.createElement("div"), {innerHTML: statement}).innerHTML
                ).seed""",
                shown,
            )
            for box, part in zip(
                form.get_by_role("textbox").all(), make("t", seed).parts[:2], strict=True
            ):
                box.fill(f"{part['answer']:.4g}")
            press(form, "Check")
            press(form, "Another")
            statements.add(shown)
        expect(form).to_contain_text("mastered")
        for _ in range(17):
            statements.add(form.locator(".npc-statement").evaluate("node => node.innerHTML"))
            press(form, "Another")
        assert len(statements) == 20


@pytest.mark.parametrize(
    "trouble",
    [
        "localStorage.setItem('npcourse-progress-1', '{\"00-first\": {\"results\": 3}}')",
        "localStorage.setItem('npcourse-progress-1', 'null')",
        "Storage.prototype.setItem = () => { throw new Error('full'); }",
    ],
)
def test_a_damaged_or_refused_record_does_not_stop_a_question(visit, trouble):
    with visit("course/00-start-here.html") as page:
        page.evaluate(f"() => {{ {trouble} }}")
        page.locator("#question-00-first").get_by_role("textbox").fill("2/12")
        page.keyboard.press("Enter")
        expect(page.locator(".npc-progress")).to_contain_text("1 mastered")
        assert page.get_by_text("does not let the site save").count() == ("full" in trouble)


def test_a_notebook_on_disk_is_located_and_not_shown_as_raw_text(visit, site):
    with visit("course/00-start-here.html") as page:
        page.get_by_role("link", name="Colab edition").click()
        path = page.locator(".npc-on-disk code").inner_text()
        assert path == "download/colab/course/00-start-here.ipynb"
        assert (site / path).is_file()


def test_the_far_corner_of_a_table_is_seen_with_its_row_and_column(visit):
    with visit("tables.html") as page:
        table = page.locator("#normal table")
        table.locator("td").last.evaluate("n => n.scrollIntoView({block: 'end', inline: 'end'})")
        expect(table.locator("td").last).to_be_in_viewport()
        expect(table.get_by_text("3.5", exact=True)).to_be_in_viewport()
        expect(table.get_by_text("0.09", exact=True)).to_be_in_viewport()


def test_a_word_that_only_a_folded_section_has_is_shown_after_a_search(visit):
    with visit("search.html?q=albumen") as page:
        page.locator("#search-results").get_by_role("link", name="Permutation tests").click()
        expect(page.locator("#going-deeper .highlighted").first).to_be_visible()


def test_search_leads_into_a_folded_section(visit):
    with visit("search.html?q=exchangeable") as page:
        expect(page.locator("#search-results")).to_contain_text("Permutation tests")
        page.goto(page.url.replace("search.html?q=exchangeable", CHAPTER))
        expect(page.locator("#the-test-in-general")).to_be_hidden()
        page.goto(f"{page.url}#the-test-in-general")
        expect(page.locator("#the-test-in-general")).to_be_in_viewport()
