"""Serving a built site, and what is asked of any of its pages."""

import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote

import pytest

from tests.browser import PATIENCE

ROOT = Path(__file__).parents[2]
AXE = ROOT / "node_modules/axe-core/axe.min.js"
PHONE = {"width": 360, "height": 740}

# Each is an order that only a notebook can obey.
NEEDS_JUPYTER = re.compile(
    r"\b(re-?)?run(ning)? (this|the|each|its|that|a|both)( \w+)? cells?\b|\bnew cell\b|\brerun\b"
    r"|\badd a cell|\bin the next cell|shift\+enter|jupyterlab|(run|kernel|file) ▸|bring it to life"
    r"|\bpip install|\bnpcourse (lab|check)|\bmake (lab|test)|npc\.(practice|question|progress)"
    r"|\brun (from scipy|import|npc|result)\b|\bchange \"|in place of none|\bpress upload"
    r"|\bblank place|\btype (\d|the count|a larger)|\b(first|folded) cell (loads|defines)",
    re.IGNORECASE,
)


def orders_for_jupyter(text):
    sentences = re.split(r"(?<=[.?!])\s+", " ".join(text.split()))
    return [sentence for sentence in sentences if NEEDS_JUPYTER.search(sentence)]


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    """With no compression, so that a page weighs as much as it can anywhere."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


@contextmanager
def visiting(browser, address, **options):
    """A first visit, on a phone, once the formulas are set. A script's error fails the test."""
    page, errors = browser.new_page(**{"viewport": PHONE, **options}), []
    page.set_default_timeout(PATIENCE * 1000 / 4)
    page.on("pageerror", lambda error: errors.append(error))
    try:
        page.goto(address)
        page.wait_for_function("!document.querySelector('.math:not(:has(mjx-container))')")
        page.evaluate("document.fonts.ready")
        yield page
    finally:
        page.close()
    assert errors == []


def bytes_loaded(page):
    page.wait_for_load_state("networkidle")
    return page.evaluate(
        """["navigation", "resource"].flatMap(kind => performance.getEntriesByType(kind))
            .reduce((sum, entry) => sum + entry.transferSize, 0)"""
    )


def show_everything(page):
    """Open every fold, bring every explorer to life, and press every form's buttons."""
    page.evaluate(
        """() => {
            for (const fold of document.querySelectorAll("details")) fold.open = true;
            for (const form of document.querySelectorAll("article form")) {
                for (const box of form.querySelectorAll("[type=text]")) box.value = "1";
                form.querySelector("[type=radio]")?.click();
                for (const button of form.querySelectorAll("button"))
                    if (button.textContent !== "Another") button.click();
            }
        }"""
    )
    for place in page.locator(".npc-replay").all():
        place.evaluate("node => node.scrollIntoView({behavior: 'instant'})")
        place.locator("svg").first.wait_for()
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def overhang(page):
    return page.evaluate(
        "document.documentElement.scrollWidth - document.documentElement.clientWidth"
    )


def serious_findings(page):
    """What axe-core finds, in the light theme and then in the dark."""
    if not AXE.exists():
        pytest.skip("axe-core is not installed. `make lint` installs it.")
    # A colour that is still changing would be measured half way.
    page.add_style_tag(content="* { transition: none !important }")
    page.add_script_tag(path=AXE)
    found = []
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        page.locator(f"html[data-theme={theme}]").wait_for()
        found += page.evaluate(
            """async () => (await axe.run({resultTypes: ["violations"]})).violations
                .filter(rule => ["serious", "critical"].includes(rule.impact))
                .flatMap(rule => rule.nodes.map(n => `${n.html} ${n.failureSummary}`))"""
        )
    return found


def dead_links(site):
    """Each link, picture or script of a page that leads to no file of the site."""
    return [
        f"{page.relative_to(site)}: {target}"
        for page in site.rglob("*.html")
        for target in re.findall(r'\b(?:href|src)="([^"#?:]+)["#?]', page.read_text("utf-8"))
        if not (page.parent / unquote(target)).exists()
    ]
