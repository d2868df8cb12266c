"""The recordings, against the library and against the chapters' prompts."""

import json
import random
import shutil

import nbformat
import pytest

from tests.site.replaying import COURSE, every_explorer, recording_of, settings_of, targets
from tools.site.recordings import record
from tools.site.recordings.cells import Cell, explorer_cells
from tools.site.recordings.moves import Grid, Plan
from tools.site.recordings.offers import PLACES
from tools.site.recordings.plans import FORMS, PLANS
from tools.site.recordings.states import States

HANDS = {"drag", "click", "remove", "only"}
TICKS = (False, True)


def picture(scene):
    """All but the controls, the hint and what responds to the pointer."""
    scene = json.loads(json.dumps(scene))
    for panel in scene["panels"]:
        layers = [layer for layer in panel["layers"] if layer["id"] != PLACES]
        panel["layers"] = [{k: v for k, v in each.items() if k not in HANDS} for each in layers]
        del panel["add"]
    return {key: scene[key] for key in ("panels", "readouts", "sentence", "code", "alert")}


def set_as_shown(explorer, scene):
    for name, shown in settings_of(scene).items():
        control = explorer.controls[name]
        if hasattr(control, "options"):
            labels = [str(o[0] if isinstance(o, tuple) else o) for o in control.options]
            control.index = labels.index(shown)
        elif isinstance(control.value, str | bool):
            control.value = shown
        else:
            control.value = float(shown.replace("−", "-"))


def afresh(recording, node):
    """A new explorer, set by the labels that the reader sees, and then pressed and touched."""
    explorer = recording.cell.run()
    with explorer.one_redraw():
        set_as_shown(explorer, node["scene"])
    for action in node["made"]:
        explorer.act([action])
    with explorer.one_redraw():  # a press of Halve has halved counts that were shown halved
        set_as_shown(explorer, node["scene"])
    return explorer


@pytest.mark.parametrize("key", every_explorer())
def test_random_walks_show_the_librarys_scenes(key, tmp_path):
    recording, dice = recording_of(key, tmp_path), random.Random(1)
    node = recording[0]
    for _ in range(8):
        for _ in range(3):
            ways = [lead for name, lead in node["next"].items() if name != "press/Reset"]
            node = recording[dice.choice(targets(dice.choice(ways))) if ways else 0]
        assert picture(node["scene"]) == picture(afresh(recording, node).as_json())


@pytest.mark.parametrize("key", every_explorer())
def test_what_is_offered_is_recorded_and_what_is_recorded_is_reached(key, tmp_path):
    recording = recording_of(key, tmp_path)
    nodes = [recording[state] for state in range(len(recording))]
    settings = [settings_of(node["scene"]) for node in nodes]
    for state, node in enumerate(nodes):
        assert offered(node["scene"]) == {
            name for name, lead in node["next"].items() if set(targets(lead)) != {state}
        }
        for name, now in settings[state].items():
            for label, target in node["next"].get(f"set/{name}", {}).items():
                wanted = settings[state] | {name: json.loads(label) if now in TICKS else label}
                assert all(wanted.get(k, shown) == shown for k, shown in settings[target].items())
    reached, edge = set(), {0}
    while edge:
        reached |= edge
        leads = [lead for state in edge for lead in nodes[state]["next"].values()]
        edge = {target for lead in leads for target in targets(lead)} - reached
    assert len(reached) == len(nodes)


def offered(scene):
    found = {
        f"{'press' if control['kind'] == 'button' else 'set'}/{control['name']}"
        for control in scene["controls"]
        if control["kind"] != "fixed" and not control["off"]
    }
    for panel in scene["panels"]:
        assert not panel["add"]
        assert all(len({*it["ids"]}) == len(it["x"]) for it in panel["layers"] if "ids" in it)
        for layer in panel["layers"]:
            for kind in HANDS & layer.keys() - {"only"}:
                ids = layer["only"][kind] if "only" in layer else layer["ids"]
                found |= {f"{kind}/{panel['id']}/{layer['id']}/{id}" for id in ids}
    return found


def test_there_is_a_plan_for_each_explorer_of_the_course_and_no_other():
    found = [(p.stem[:2], cell.call) for p in COURSE.glob("*.ipynb") for cell in explorer_cells(p)]
    assert sorted(found) == sorted([*PLANS, *FORMS])


def chapter(folder, *sources):
    path = folder / "00-new.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, sources)]), path)
    return path


def test_an_explorer_with_no_plan_stops_the_build(tmp_path):
    with pytest.raises(ValueError, match=r"00-new.ipynb has an explorer with no plan.*explore_qq"):
        record([chapter(tmp_path, "import npcourse as npc", "npc.explore_qq()")], tmp_path)


def test_an_explorer_that_its_cell_does_not_end_with_stops_the_build(tmp_path):
    with pytest.raises(ValueError, match="must be the last line"):
        record([chapter(tmp_path, "shown = npc.explore_qq()\nshown")], tmp_path)


def test_only_the_lines_that_make_the_data_are_run(tmp_path):
    sources = "import npcourse as npc\nx = 1 / 0", "%time 1", "x = [1, 2, 9]\nslow()\nx[0] = 4"
    (cell,) = explorer_cells(chapter(tmp_path, *sources, "npc.explore_runs(x)"))
    assert cell.code == "import npcourse as npc\nx = [1, 2, 9]\nx[0] = 4\nnpc.explore_runs(x)"


def test_data_that_differ_from_the_chapters_stored_output_stop_the_build(tmp_path):
    path = shutil.copy(COURSE / "00-start-here.ipynb", tmp_path)
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("spray_d = [3,", "spray_d = [9,")
    nbformat.write(notebook, path)
    with pytest.raises(ValueError, match="Run make notebooks"):
        record([tmp_path / "00-start-here.ipynb"], tmp_path)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        (Grid(hypothesis=["gamma"]), "Hypothesis has no option 'gamma'"),
        (Grid(hypothesis=["fitted exponential"], shift=[-2]), "must be positive"),
    ],
)
def test_a_plan_that_the_explorer_cannot_follow_is_refused(grid, message):
    explorer = Cell("", "", "import npcourse as npc\nnpc.explore_qq()").run()
    with pytest.raises(ValueError, match=message):
        States(explorer, Plan([grid]))
