"""``npcourse mark`` on a loopback port, and browsers to use it with."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from tests.browser import LAPTOP, OFFLINE_BROWSER, OFFLINE_SERVER, PATIENCE, chromium
from tests.grading.waiting import wait_for

TOKEN = "for-this-test"
_NO_OTHER_HOST = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


@dataclass
class Server:
    url: str
    start: str
    """What ``npcourse mark`` would open in a browser."""
    log: Path
    browser: Browser

    def visitor(self, **options):
        """A page with no cookie and no internet."""
        page = self.browser.new_context(viewport=LAPTOP, **options).new_page()
        page.set_default_timeout(PATIENCE * 250)
        page.route(lambda url: not url.startswith(self.url), lambda route: route.abort())
        return page

    def marker(self, **options):
        page = self.visitor(**options)
        page.goto(self.start)
        settle(page)
        return page

    def formgrader(self, marker):
        """The whole notebook of the answer that a marker has open."""
        page = self.marker()
        page.goto(marker.locator("#whole").evaluate("link => link.href"))
        page.wait_for_function("formgrader.grades?.loaded && formgrader.comments?.loaded")
        return page


def settle(page):
    page.locator("body[aria-busy=false]").wait_for()


def press(page, *keys):
    """As fast as they can be sent, with no wait for the server in between."""
    for key in keys:
        page.keyboard.press(key)
    settle(page)


@contextmanager
def marking(root, *arguments, base="/"):
    executable = chromium()
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    command = [
        *(sys.executable, "-m", "npcourse", "mark", *arguments, "--class-dir", str(root)),
        *("--no-browser", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={TOKEN}"),
        *(f"--ServerApp.base_url={base}", *OFFLINE_SERVER),
    ]
    folders = {f"JUPYTER_{k}_DIR": str(root.parent / k) for k in ("CONFIG", "DATA", "RUNTIME")}
    log = root.parent / "mark.log"
    with log.open("wb") as output:
        server = subprocess.Popen(command, env=os.environ | folders, stdout=output, stderr=output)
    try:
        wait_for(lambda: server.poll() is not None or "page is at" in log.read_text())
        assert server.poll() is None, log.read_text()
        (opener,) = root.parent.glob("RUNTIME/*-open.html")
        start = re.search(r'href="(.+?)"', opener.read_text())[1].replace("&amp;", "&")
        with sync_playwright() as playwright:
            flags = [*OFFLINE_BROWSER, _NO_OTHER_HOST]
            browser = playwright.chromium.launch(executable_path=executable, args=flags)
            try:
                yield Server(f"http://127.0.0.1:{port}{base}", start, log, browser)
            finally:
                browser.close()
    finally:
        server.terminate()
        server.wait()
