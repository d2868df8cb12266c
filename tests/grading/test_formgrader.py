"""``npcourse mark``, in a real browser."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from tests.browser import OFFLINE_BROWSER, OFFLINE_SERVER, PATIENCE, chromium
from tests.grading import toy
from tests.grading.waiting import wait_for

pytestmark = pytest.mark.xdist_group("grading")

TOKEN = "for-this-test"
HOSTILE = (
    "Wild values cannot move it, as $a<b$ shows. <script>window.ran = 1</script>"
    '<img src=x onerror="window.ran = 1"> ![a](x"onerror="window.ran=1) '
    '[b](x"autofocus="1"onfocus="window.ran=1) <svg onload="window.ran = 1"> '
    "![lost](attachment:lost.png)"
)


@contextmanager
def formgrader(root, assignment):
    """A browser page on what ``npcourse mark`` opens, with no cookie and no internet."""
    executable = chromium()
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = [
        *(sys.executable, "-m", "npcourse", "mark", assignment, "--class-dir", str(root)),
        *("--no-browser", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={TOKEN}"),
        *OFFLINE_SERVER,
    ]
    folders = {f"JUPYTER_{k}_DIR": str(root.parent / k) for k in ("CONFIG", "DATA", "RUNTIME")}
    server = subprocess.Popen(command, env=os.environ | folders)
    try:
        wait_for(lambda: server.poll() is not None or list(root.parent.glob("RUNTIME/*.html")))
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=executable, args=OFFLINE_BROWSER)
            page = browser.new_page()
            page.set_default_timeout(PATIENCE * 250)
            page.route(lambda url: f"127.0.0.1:{port}/" not in url, lambda route: route.abort())
            (opener,) = root.parent.glob("RUNTIME/*-open.html")
            page.goto(re.search(r'href="(.+?)"', opener.read_text())[1])
            yield page
            browser.close()
    finally:
        server.terminate()
        server.wait()


def test_a_mark_given_in_formgrader_reaches_the_table_the_feedback_and_the_export(course):
    chromium()
    course.hand_in(ann=course.work(why=HOSTILE).stripped())
    assert course.grade()["ann"]["status"] == "review"

    with formgrader(course.root, "toy") as page:
        link = page.get_by_role("link", name="Submission #1")
        page.goto(page.url.split("/formgrader")[0] + link.get_attribute("href"))
        page.get_by_text("Wild values cannot move it").wait_for()
        page.wait_for_function("formgrader.grades?.loaded && formgrader.comments?.loaded")
        page.wait_for_load_state("networkidle")
        assert page.evaluate("window.ran") is None
        assert page.locator("math").text_content() == "a<b"
        for field, text, address in [
            ("#why", "4.5", "grade"),
            ("#why-comment", "Say <how>.", "comment"),
        ]:
            with page.expect_response(f"**/api/{address}/*"):
                page.locator(field).fill(text)
                page.locator(field).blur()
        with page.expect_response("**/flag"):
            page.keyboard.press("Control+Shift+F")
        wait_for(lambda: toy.grades(course.root)["ann"]["status"] == "graded")

    assert toy.grades(course.root)["ann"]["score"] == "13.5"
    assert "Say &lt;how&gt;." in toy.feedback(course.root, "ann")
    sheet = toy.write_pile(course.home, {"sheet.csv": b"Username,toy\nann,\n"}) / "sheet.csv"
    course.command("export", "toy", sheet)
    assert (course.root / "reports/toy/sheet-filled.csv").read_text() == "Username,toy\nann,13.5\n"
