"""Each chapter's prompts, in their order, done to the recording and to a live explorer together.

A step is "Label = option", "press Label", or "drag", "click" or "remove" with a mark's address.
A drag ends with the place of its stop among the mark's stops, from left to right and then upwards.
After a step that starts with "~", the recording has forgotten a move that the library would keep.
"""

import pytest

from npcourse.explorers.frame import Touch
from tests.site.replaying import every_explorer, name_of, recording_of
from tests.site.test_replay import afresh, set_as_shown
from tools.site.recordings.offers import PLACES

PROMPTS = {
    "00 explore_ranks({'Spray C':": "drag values/group 1/14 40",
    "01 explore_ranks()": """drag values/group 1/16 40; drag values/group 1/16 0; press Reset;
        Move by (SDs) = 0; Value = smallest of B; Move by (SDs) = −20; Move by (SDs) = 20""",
    "01 explore_p_values()": """Errors = normal; press Simulate again; press Simulate again;
        press Simulate again; Sample size = 100; Sample size = 20; Level = 0.01; Level = 0.05;
        Shift (SDs) = 0.9; Test = sign""",
    "02 explore_chi_square(totals": """drag counts/bars/11 0; XI = 25; XI = 14; press Reset;
        drag counts/bars/8 0; press Reset; Cells = 8""",
    "02 explore_chi_square()": """Model = Poisson, mean as set; Mean = 0.4; press Reset; Cells = 7;
        Count of 6 = 0; press Reset; drag counts/bars/1 2""",
    "03 explore_table(party)": """press Halve; press Reset; drag cells/counts/0 -1; press Reset;
        drag cells/counts/5 1; press Make independent""",
    "04 explore_edf()": f"""Band = none; drag edf/x/6 -1; press Reset; Shift = 0.5; Shift = −0.5;
        press Reset; click edf/{PLACES}/3; click edf/{PLACES}/3; click edf/{PLACES}/3;
        remove edf/x/12; Show = one simulated sample; Sample size = 200; Law = uniform;
        press Reset; Show = one simulated sample; press New sample; press New sample;
        ~Sample size = 25; Sample size = 100; Stretch = × 2; Stretch = × 1;
        Show = two simulated samples; Shift = 1; Alternative = less; Alternative = greater""",
    "04 explore_qq()": """Hypothesis = fitted exponential; Hypothesis = normal;
        Sample from = normal; Sample size = 10; press New sample; press New sample;
        ~Sample size = 200; Shift = 1; Stretch = × 2; Shift = 0; Stretch = × 1;
        Sample from = t, 3 df; Sample size = 20; drag qq/points/17 -1""",
    "05 explore_permutation()": """Alternative = greater; press Shuffle once; press Shuffle once;
        press Shuffle once; press Add 10; press Add 1,000; Show the exact law = true;
        press Add 1,000; press Add 1,000; press Add 1,000; press Add 1,000;
        Statistic = Difference in medians; Statistic = Pooled t""",
    "06 explore_ranks({'cultivar ": """Move by (SDs) = 0; drag values/group 0/0 -1;
        drag values/group 0/0 0; press Reset; Value = largest of cultivar 2""",
    "07 explore_sign_flips()": """Alternative = greater; click differences/differences/6;
        click pairs/swap/6; click pairs/swap/5; click pairs/swap/5; click pairs/swap/2;
        click pairs/swap/2; click pairs/swap/1; click pairs/swap/4; click pairs/swap/6;
        press Flip at random; press Flip at random; click pairs/swap/0""",
    "08 explore_p_values()": """Test = rank-sum; Errors = normal; Level = 0.01; Sample size = 30;
        Sample size = 40; Sample size = 100; press Simulate again; press Simulate again""",
    "09 explore_runs()": """click coins/coins/2; click coins/coins/5; click coins/coins/0;
        ~press Shuffle; press Shuffle;
        Sequence = HTHHTHTTHTHHTHTHTTHHTHTTHTHHHTHTTHTHTHHTTHTHHTHTTH; Statistic = longest run;
        ~press Toss a coin; press Toss a coin""",
    "09 explore_wald_wolfowitz()": """drag values/y/25 3; Start from = two normal samples;
        Shift (SDs) = 0.25; Shift (SDs) = 2; Shift (SDs) = 0; Stretch = × 8; Stretch = × 1;
        Start from = normal pairs, nearly equal""",
    "10 explore_correlation()": f"""drag values/outlier/0 2; drag values/outlier/0 -1;
        drag values/outlier/0 2; Shape = no relation; Put it = top right; Outlier (SDs) = 0;
        Outlier (SDs) = 20; remove values/outlier/0; Shape = steep curve; Noise = 0;
        click values/{PLACES}/1; remove values/points/30; click values/{PLACES}/3""",
    "11 explore_table()": """press Halve; press Reset; press Make independent;
        widowed, PhD = 20; press Reset; press Make independent; married, high school = 100;
        widowed, middle school = 0; widowed, high school = 0; widowed, bachelor's = 0;
        widowed, master's = 0; widowed, PhD = 0""",
    "12 explore_power()": """Design = one sample; Errors = normal; drag power/handle/0 0;
        drag power/handle/0 4; Sample size = 40; Level = 0.01; Errors = uniform; Errors = Cauchy;
        Sample size = 100""",
    "12 explore_p_values()": """Test = sign; Errors = normal; Level = 0.01; Level = 0.05;
        Test = one-sample t; Shift (SDs) = 0.5""",
    "13 explore_power()": """Sample size = 50; Errors = normal; drag power/handle/0 3;
        Errors = uniform; Errors = Cauchy; drag power/handle/0 0; press Simulate again""",
    "13 explore_p_values()": """Errors = normal; Sample size = 10; Test = sign; Test = signed-rank;
        Test = rank-sum; Errors = Cauchy""",
    "14 explore_bootstrap(sample)": """press Resample once; press Resample once; ~Resamples = 100;
        Resamples = 3000; Sample from = normal; Sample size = 10; Sample size = 40; Level = 80%;
        Sample from = lognormal; Fresh samples = 200; Interval = BCa; Statistic = median""",
    "15 explore_smoothing(x, y)": f"""Smoothness = × 0.12; drag scores/in use/0 -1; press Reset;
        drag curve/points/247 0; drag curve/points/23 0; click curve/{PLACES}/2;
        click curve/{PLACES}/3; remove curve/points/273""",
    "15 explore_smoothing()": """Smoothness = × 2; Smoothness = × 4; Smoothness = × 8;
        Curve = kernel smoother; Smoothness = × 16; Curve = smoothing spline""",
}


def take(step, node, live, recording):
    """Give the state that a step leads to, and do the same to the live explorer."""
    if " = " in step:
        label, option = step.split(" = ")
        (name,) = (c["name"] for c in node["scene"]["controls"] if c["label"] == label)
        state = node["next"][f"set/{name}"][option]
        controls = [c for c in recording[state]["scene"]["controls"] if c["name"] == name]
        set_as_shown(live, {"controls": controls})
        return state
    kind, address = step.split(" ", 1)
    if kind == "press":
        live.act([{"type": kind, "name": address}])
        return node["next"][f"press/{address}"]
    place = {}
    if kind == "drag":
        address, stop = address.rsplit(" ", 1)
        x, y, state = sorted(node["next"][f"drag/{address}"])[int(stop)]
        place = {"x": x, "y": y}
    else:
        state = node["next"][f"{kind}/{address}"]
    panel, layer, id = address.split("/")
    action = {"type": kind, "panel": panel, "layer": layer, "id": int(id), **place}
    if layer == PLACES:
        (rings,) = (p["layers"][-1] for p in node["scene"]["panels"] if p["id"] == panel)
        at = rings["ids"].index(int(id))
        action = {"type": "add", "panel": panel, "x": rings["x"][at], "y": rings["y"][at]}
    # Not `act`, which would round the place to a pixel.
    with live.one_redraw():
        live.touch(Touch(**action))
    return state


@pytest.mark.parametrize("key", every_explorer())
def test_the_prompts_can_be_done_and_give_the_numbers_of_the_notebook(key, tmp_path):
    recording = recording_of(key, tmp_path)
    node, live = recording[0], recording.cell.run()
    for step in map(str.strip, PROMPTS[name_of(*key)].split(";")):
        node = recording[take(step.lstrip("~"), node, live, recording)]
        if step.startswith("~"):
            live = afresh(recording, node)
        assert node["scene"]["readouts"] == live.as_json()["readouts"], step
