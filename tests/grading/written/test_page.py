"""The marking page in a real browser, with two markers and Formgrader open at once."""

import base64
import io

import pytest
from PIL import Image

from tests.browser import chromium
from tests.grading import toy
from tests.grading.serving import marking, press, settle
from tests.grading.test_formgrader import HOSTILE
from tests.grading.waiting import wait_for

pytestmark = [pytest.mark.xdist_group("grading"), pytest.mark.slow]

NAME = "Zed <img src=x onerror=window.ran=1> O'Neil"
SVG = '<svg onload="top.ran = 1" width="20" height="20"><circle r="20"/></svg>'


def hand_in(course, count):
    chromium()
    Image.new("RGB", (1, 1)).save(dot := io.BytesIO(), "PNG")
    for at in range(count):
        work = course.work(why=f"Number {at}. ![dot](attachment:dot.png) {HOSTILE}")
        work = work.after("why", f"display({{'image/svg+xml': {SVG!r}}}, raw=True)")
        work["why"]["attachments"] = {
            "dot.png": {"image/png": base64.b64encode(dot.getvalue()).decode()}
        }
        toy.write_pile(course.pile, {f"{NAME}{at}_70{at}_assignsubmission_file_/toy.ipynb": work})
    course.grade()


def number(page):
    return int(page.inner_text("#answer").split()[1].rstrip("."))


def marks(course):
    return [row["why"] for row in toy.grades(course.root).values()]


def test_two_markers_mark_a_question_by_the_keys(guided):
    hand_in(guided, 4)
    with marking(guided.root, "toy", base="/class/") as server:
        one, other = server.marker(), server.marker()
        assert "token" not in one.url
        assert one.locator("#answer math").text_content() == "a<b"
        widths = "all => Promise.all(all.map(one => one.decode().then(() => one.naturalWidth)))"
        assert one.locator("#answer img").evaluate_all(widths) == [1, 20]
        assert "window.ran = 1" in one.inner_text("#answer")
        assert one.locator("#items math").count() == 1
        assert "Zed" not in one.content()
        one.get_by_role("button", name="Show the name").click()
        one.get_by_text("O'Neil").wait_for()

        order = [number(one), number(other)]
        press(one, "1", "2", "2", "c", *"No units", "Escape")
        one.get_by_role("button", name="Keep this comment").click()
        press(one, "n")
        assert "Zed" not in one.content()
        other.get_by_role("button", name="gives an example").click()
        press(other, "q", "n")
        order += [number(one), number(other)]
        press(one, "m", *"4,5", "Enter", "n")
        assert "Other markers have the rest" in one.inner_text("#finished")
        press(other, "a", "n")
        assert "Every answer to this question is marked" in other.inner_text("#finished")
        wait_for(lambda: [marks(guided)[at] for at in order] == ["2", "3", "4.5", "6"])

        press(other, "b")
        assert (number(other), other.input_value("#score")) == (order[3], "6")
        other.get_by_role("button", name="Edit the rubric").click()
        other.get_by_label("Points", exact=True).nth(2).fill("2")
        other.get_by_role("button", name="Save").click()
        other.get_by_text("Marks changed: 2").wait_for()
        other.reload()
        settle(other)
        assert (number(other), other.input_value("#score")) == (order[3], "5")
        assert [page.evaluate("window.ran") for page in (one, other)] == [None, None]

        stranger = server.visitor()
        stranger.goto(f"{server.url}npcourse/mark/toy")
        assert "/login" in stranger.url
        xsrf = {"X-XSRFToken": stranger.evaluate("document.cookie.match(/_xsrf=([^;]*)/)[1]")}
        asked = stranger.request.post(f"{server.url}npcourse/mark/api/questions", headers=xsrf)
        assert asked.status == 403

    assert [marks(guided)[at] for at in order] == ["2", "2", "4.5", "5"]
    pages = [toy.feedback(guided.root, student) for student in toy.grades(guided.root)]
    assert ["No units" in pages[at] for at in order] == [True, True, False, False]
    assert not any("gives an example" in page for page in pages)


def test_a_stale_or_failed_save_is_refused_aloud_here_and_in_formgrader(guided):
    hand_in(guided, 2)
    with marking(guided.root) as server:
        one, other = server.marker(), server.marker()
        press(other, "ArrowRight")
        at = number(one)
        assert "Another marker" in other.inner_text("#notice")
        stale = server.formgrader(one)

        press(one, "3", "c", *"Mine", "Escape")
        press(other, "c", *"Theirs", "Escape", "1", "n", "1")
        assert "Your comment was: Theirs" in other.inner_text("#alert")
        assert number(other) == at
        assert [other.input_value(box) for box in ("#score", "#comment")] == ["3", "Mine"]

        for box, typed, kept in [("#why", "1", "3"), ("#why-comment", "Late", "Mine")]:
            stale.fill(box, typed)
            stale.locator(box).blur()
            stale.get_by_role("button", name="I have read this").click()
            assert stale.input_value(box) == kept
        assert stale.evaluate("window.ran") is None

        fresh = server.formgrader(one)
        statuses = fresh.evaluate(
            """async () => {  // Two saves, of which the second is sent before the first is back.
                const grade = formgrader.grades.findWhere({name: "why"});
                const saves = [5, 5].map(manual_score => grade.save({manual_score}));
                await Promise.allSettled(saves);
                return saves.map(save => save.status);
            }"""
        )
        assert statuses == [200, 200]
        press(one, "1")
        assert "someone else" in one.inner_text("#alert")
        assert one.locator("#items [aria-pressed=true]").count() == 0

        press(one, "Escape", "m", "9", "Enter")
        assert "from 0 to 6" in one.inner_text("#alert")
        assert one.input_value("#score") == "5"
        one.context.set_offline(True)
        press(one, "Escape", "c", "End", *" too", "Escape", "n")
        assert "does not answer" in one.inner_text("#alert")
        one.context.set_offline(False)
        press(one, "Escape", "n")
        assert number(one) != at

    assert (marks(guided)[at], marks(guided)[1 - at]) == ("5", "")
    assert "Mine too" in toy.feedback(guided.root, list(toy.grades(guided.root))[at])
