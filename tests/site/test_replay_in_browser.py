"""The recordings in Chromium, opened from files as they are offline."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser import running_browser
from tests.explorers.handling import SOON, Live, centre
from tests.site.pages import AXE, PHONE, overhang
from tests.site.replaying import every_explorer, recording_of
from tools.site.recordings.offers import PLACES

PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>An explorer</title>
<meta name="viewport" content="width=device-width"><script defer src="explorers/replay.js"></script>
<body data-theme="auto" style="max-width: 760px"><main>{}</main><p style="height: 200vh">"""
SPRAYS = "00", "explore_ranks({'Spray C': spray_c, 'Spray D': spray_d})"
pytestmark = pytest.mark.xdist_group("replay")


@pytest.fixture(scope="module")
def browser():
    with running_browser() as browser:
        yield browser


@pytest.fixture
def opened(browser, tmp_path):
    @contextmanager
    def opened(key, **options):
        recording, errors = recording_of(key, tmp_path), []
        (tmp_path / "page.html").write_text(PAGE.format(recording.placeholder), encoding="utf-8")
        options = {"viewport": {"width": 800, "height": 900}, "reduced_motion": "reduce", **options}
        with browser.new_page(**options) as page:
            page.on("pageerror", lambda error: errors.append(error))
            page.goto((tmp_path / "page.html").as_uri())
            expect(page.locator(".npc-explorer")).to_be_visible(**SOON)
            page.evaluate("new Promise(f => requestAnimationFrame(() => requestAnimationFrame(f)))")
            yield Live(page.locator(".npc-explorer")).settled(), recording
        assert errors == []

    return opened


def looks(explorer):
    """The marks, axes, keys and numbers, but not the controls or the code."""
    drawn = "[data-layer] > *, .npc-tick, .npc-legend, .npc-readouts, .npc-sentence"
    return explorer.root.locator(drawn).evaluate_all(
        "nodes => nodes.map(each => each.getAttribute('d') + each.textContent).join()"
    )


def ringed(explorer):
    return explorer.root.locator('[data-panel="values"] [role=slider]')


def work(control, explorer):
    """Change it, as the keyboard would, to its last value or else to its first."""
    kind, last = control.evaluate(
        """node => [node.type ?? node.role, node.type === "range" ? node.value === node.max
            : node.selectedIndex === node.length - 1]"""
    )
    if kind in ("range", "select-one"):
        control.press("Home" if last else "End")
    elif kind == "slider":
        was = looks(explorer)
        for key in ("ArrowRight", "ArrowUp", "ArrowLeft", "ArrowDown"):
            if looks(explorer) == was:
                control.press(key)
                explorer.settled()
    else:
        control.press("Space")


@pytest.mark.parametrize("key", every_explorer())
def test_every_control_and_handle_changes_the_picture_and_reset_restores_it(opened, key):
    with opened(key) as (explorer, _):
        first = looks(explorer)
        offered = explorer.root.locator(
            ":is(input, select, button, path[role]):not(:disabled, [aria-disabled=true])"
        )
        assert offered.count() >= 2
        for number in range(offered.count()):
            work(offered.nth(number).element_handle(), explorer)
            assert looks(explorer.settled()) != first, number
            explorer.press("Reset")
            assert looks(explorer) == first


@pytest.mark.parametrize("key", every_explorer())
def test_it_fits_a_phone_and_has_no_serious_finding(opened, key):
    if not AXE.exists():
        pytest.skip("axe-core is not installed. `make lint` installs it.")
    with opened(key, viewport=PHONE) as (explorer, _):
        page = explorer.root.page
        page.add_script_tag(path=AXE)
        for theme, paper in [("light", "rgb(255, 255, 255)"), ("dark", "rgb(23, 25, 30)")]:
            page.emulate_media(color_scheme=theme)
            expect(explorer.root).to_have_css("background-color", paper)
            found = page.evaluate("axe.run('.npc-explorer', {resultTypes: ['violations']})")
            assert [v for v in found["violations"] if v["impact"] in ("serious", "critical")] == []
        assert overhang(page) == 0


def library_at(recording, explorer):
    live = recording.cell.run()
    shown = explorer.control("Move by (SDs)").get_attribute("aria-valuetext")
    live.controls["move"].value = float(shown.replace("−", "-"))
    return live


def sentence(explorer):
    return explorer.root.locator(".npc-sentence").inner_text().replace("\xa0", " ")


def test_a_dragged_value_stops_only_where_the_numbers_are_its_own(opened):
    with opened(SPRAYS) as (explorer, recording):
        start = centre(ringed(explorer))[0]
        explorer.drag(ringed(explorer), across=-303, release=False)
        live = library_at(recording, explorer)
        assert live.controls["move"].value < 7
        assert sentence(explorer) == live.caption.sentence
        # The axis has held still, and the value is at the stop nearest to the pointer.
        assert centre(ringed(explorer))[0] == pytest.approx(start - 303, abs=10)
        assert centre(ringed(explorer)) == pytest.approx(
            centre(explorer.marks("values", "moved")), abs=0.1
        )
        explorer.root.page.mouse.up()
        assert sentence(explorer.settled()) == live.caption.sentence


def test_a_slider_shows_its_own_scene_while_it_is_held(opened):
    with opened(SPRAYS) as (explorer, recording):
        explorer.drag(explorer.control("Move by (SDs)"), across=-40, release=False)
        live = library_at(recording, explorer)
        assert live.controls["move"].value < -5
        assert sentence(explorer) == live.caption.sentence


def test_a_value_with_no_recording_cannot_be_dragged(opened):
    with opened(SPRAYS) as (explorer, _):
        first = looks(explorer)
        explorer.drag(explorer.mark("values", "group 0", 2), across=200)
        assert looks(explorer) == first


def swipe(page, start, across, down):
    session = page.context.new_cdp_session(page)
    for step in range(11):
        at = {"x": start[0] + across * step / 10, "y": start[1] + down * step / 10}
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [at]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_finger_drags_a_value_and_elsewhere_scrolls_the_page(opened):
    with opened(SPRAYS, viewport=PHONE, has_touch=True, is_mobile=True) as (explorer, recording):
        page = explorer.root.page
        swipe(page, centre(ringed(explorer)), -120, -30)
        live = library_at(recording, explorer.settled())
        assert 2 < live.controls["move"].value < 8
        assert (sentence(explorer), page.evaluate("scrollY")) == (live.caption.sentence, 0)
        swipe(page, centre(explorer.root.locator('[data-panel="curves"]')), 0, -150)
        page.wait_for_function("scrollY > 0")


def test_a_finger_drags_a_bar_upwards_without_scrolling(opened):
    key = "03", "explore_table(party)"
    with opened(key, viewport=PHONE, has_touch=True, is_mobile=True) as (explorer, _):
        swipe(explorer.root.page, centre(explorer.mark("cells", "counts", 0)), 0, -60)
        assert explorer.settled().number("Observations") == 980 - 279 + 400
        assert explorer.root.page.evaluate("scrollY") == 0


@pytest.mark.slow
def test_points_are_added_at_the_signs_and_deleted_by_a_double_click(opened):
    with opened(("04", "explore_edf()")) as (explorer, _):
        explorer.click(explorer.root.locator('[data-panel="edf"] .npc-tick').first)
        for _ in range(2):
            explorer.click(explorer.marks("edf", PLACES).first)
        assert explorer.values("x")[10:] == [2.2, 2.2]
        explorer.click(explorer.mark("edf", "x", 11), times=2)
        explorer.click(explorer.mark("edf", "x", 0), times=2)
        assert explorer.values("x")[10:] == [2.2]


def test_an_arrow_key_reaches_the_next_stop(opened):
    with opened(SPRAYS) as (explorer, recording):
        explorer.keys(ringed(explorer), "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowRight")
        assert library_at(recording, explorer).controls["move"].value == 13


def test_only_the_first_scene_loads_at_first_and_a_lost_chunk_is_asked_for_again(opened):
    with opened(None) as (explorer, recording):
        needed = [recording.folder / "0.js", recording.folder.parent / "replay.js"]
        assert sum(file.stat().st_size for file in needed) < 100_000
        lost = (recording.folder / "1.js").rename(recording.folder / "lost")
        first = looks(explorer)
        explorer.keys(explorer.control("Move by (SDs)"), "Home")
        expect(explorer.root.get_by_role("alert")).to_contain_text("did not load")
        expect(explorer.control("Move by (SDs)")).to_have_attribute("aria-valuetext", "14")
        assert looks(explorer) == first
        lost.rename(recording.folder / "1.js")
        explorer.keys(explorer.control("Move by (SDs)"), "Home")
        assert "moved from 80.05 to 79.37" in sentence(explorer)
        expect(explorer.root.locator(".npc-alert")).to_be_empty()
