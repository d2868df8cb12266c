"""Offer in each scene just the actions that lead to another recorded one.

Only the controls, the hint and what the marks respond to are rewritten. The picture, the numbers,
the sentence and the code stay as the library gave them.
"""

import json
from typing import Any

from tools.site.recordings.marks import beneath, ids_of, layer_of, place_of
from tools.site.recordings.moves import Add, Click, Drag, Json, Mark, Press, State
from tools.site.recordings.states import States

PLACES = "places to add"
"""The layer of rings that stand in for a click on the ground."""
_GREY = "A grey control has no recording from here."
_HANDS = ("drag", "click", "remove")


def nodes(states: States) -> list[Json]:
    """Give each state's scene, the moves that made it, and where each action leads."""
    numbers = {state: number for number, state in enumerate(states.scenes)}
    looks = {state: f"{each['code']}{each['controls']}" for state, each in states.scenes.items()}
    twins = {look: state for state, look in looks.items()}
    found = []
    for state in states.scenes:
        offer = _Offer(states, numbers, state)
        # A button may lead to data that clicks also reach, and then those clicks work here too.
        if not offer.touches(state):
            offer.touches(twins[looks[state]])
        found.append({"scene": offer.scene(), "next": offer.next, "made": states.made(state)})
    return found


class _Offer:
    """What one state offers. In ``next``, a key names an action and a number names a state."""

    def __init__(self, states: States, numbers: dict[State, int], state: State) -> None:
        self._states, self._numbers, self._state = states, numbers, state
        self._scene = states.scenes[state]
        self.next: Json = {"press/Reset": 0} if state else {}
        self._hands: dict[Mark, set[str]] = {}
        self._hints, self._rings = [states.plan.hint], list[Add]()
        self._options = {
            name: self._targets(name) for name in states.shown[state] if name in states.values
        }
        for press in states.moves:
            if isinstance(press, Press):
                self._lead(f"press/{press.label}", states.after_press(state, press), press.hint)

    def _targets(self, name: str) -> dict[Any, State]:
        """Give where a control leads, by the value that it shows on arrival."""
        states, targets = self._states, {}
        for value in states.values[name]:
            if (target := states.after_setting(self._state, name, value)) is not None:
                targets[states.shown[target][name]] = target
        return dict(sorted((targets | {states.shown[self._state][name]: self._state}).items()))

    def _lead(self, key: str, target: State | None, hint: str) -> bool:
        if target is not None:
            self.next[key] = self._numbers[target]
            self._hints.append(hint)
        return target is not None

    def touches(self, state: State) -> bool:
        """Offer the touches that lead on from a state, and say whether there are any."""
        states, counts = self._states, dict(state)
        for name, (mark, hint, under) in states.plan.knobs.items():
            targets = list(self._options.get(name, {}).values())
            self._drag(beneath(self._scene, mark.panel, under) if under else mark, targets, hint)
        added = sum(count for move, count in state if isinstance(move, Add))
        for move in states.moves:
            count = counts.get(move, 0)
            if isinstance(move, Drag):
                stops = [states.after_move(state, move, k) for k in range(move.times + 1)]
                if stops[1] is not None:
                    self._drag(move.mark, [each for each in stops if each is not None], move.hint)
            elif isinstance(move, Click):
                for mark in move.marks:
                    self._touch("click", mark, states.after_move(state, move, 1 - count), move.hint)
            elif isinstance(move, Add):
                self._add(state, move, count, added)
                added -= count
        return bool(self._hands or self._rings)

    def _touch(self, kind: str, mark: Mark, target: State | None, hint: str) -> None:
        if self._lead(_key(kind, mark), target, hint):
            self._hands.setdefault(mark, set()).add(kind)

    def _add(self, state: State, add: Add, count: int, from_the_end: int) -> None:
        ring = Mark(add.panel, PLACES, self._states.moves.index(add))
        more = self._states.after_move(state, add, count + 1)
        if self._lead(_key("click", ring), more, add.hint):
            self._rings.append(add)
        if count:  # a new point's id is higher than all before it
            ids = sorted(ids_of(layer_of(self._scene, Mark(add.panel, add.layer))))
            for id in ids[-from_the_end:][:count]:
                fewer = self._states.after_move(state, add, count - 1)
                self._touch("remove", Mark(add.panel, add.layer, id), fewer, add.hint)

    def _drag(self, mark: Mark, targets: list[State], hint: str) -> None:
        """A mark stops where each of those states draws it."""
        layer, stops = layer_of(self._scene, mark), []
        if mark.id not in ids_of(layer):
            return
        for target in targets:
            there = layer_of(self._states.scenes[target], mark)
            if mark.id in ids_of(there):
                stops.append([*place_of(there, mark.id, layer), self._numbers[target]])
            elif layer.get("remove"):
                self._touch("remove", mark, target, "")
        if len({(x, y) for x, y, _ in stops}) > 1:
            self.next.setdefault(_key("drag", mark), []).extend(stops)
            self._hands.setdefault(mark, set()).add("drag")
            self._hints.append(hint)

    def scene(self) -> Json:
        controls = [found for each in self._scene["controls"] if (found := self._control(each))]
        steps = [
            step | {"panels": [_panel(panel, {}) for panel in step["panels"]]}
            for step in self._scene["steps"]
        ]
        panels = [_panel(panel, self._hands) for panel in self._scene["panels"]]
        for panel in panels:
            if rings := [add for add in self._rings if add.panel == panel["id"]]:
                panel["layers"].append(self._ring_layer(rings))
        grey = any(each.get("off") and each["name"] != "Reset" for each in controls)
        hint = " ".join(dict.fromkeys(filter(None, [*self._hints, _GREY * grey])))
        return self._scene | {"controls": controls, "panels": panels, "steps": steps, "hint": hint}

    def _control(self, control: Json) -> Json | None:
        """One that is recorded only in other states is switched off, so that nothing shifts."""
        name, kind = control["name"], control["kind"]
        if kind == "button":
            planned = [move.label for move in self._states.moves if isinstance(move, Press)]
            off = f"press/{name}" not in self.next
            return control | {"off": off} if name in [*planned, "Reset"] else None
        base = {"name": name, "label": control["label"]}
        if name not in self._options:
            tabled = any(name in row for row in self._scene.get("grid", {}).get("names", []))
            told = tabled or kind in ("choice", "slider")
            return base | {"kind": "fixed", "value": _label(control)} if told else None
        targets = self._options[name]
        labels = [_label(control | {"value": value}) for value in targets]
        leads = [self._numbers[target] for target in targets.values()]
        self.next[f"set/{name}"] = dict(zip(labels, leads, strict=True))
        base["off"] = len(targets) == 1
        if kind == "tick":
            return control | base
        base |= {"options": labels, "value": list(targets).index(control["value"])}
        if kind == "slider":
            return base | {"kind": "slider", "min": 0, "max": len(labels) - 1, "step": 1}
        return base | {"kind": "choice"}

    def _ring_layer(self, rings: list[Add]) -> Json:
        look = {"kind": "dots", "size": 8, "colour": "green", "opacity": 0.75, "click": True}
        return look | {
            "id": PLACES,
            "ids": [self._states.moves.index(add) for add in rings],
            "x": [add.x for add in rings],
            "y": [add.y for add in rings],
            "text": ["+"] * len(rings),
            "tips": [f"Add a point here (x = {add.x:g})" for add in rings],
        }


def _panel(panel: Json, hands: dict[Mark, set[str]]) -> Json:
    layers = []
    for layer in panel["layers"]:
        own = {m.id: kinds for m, kinds in hands.items() if m[:2] == (panel["id"], layer["id"])}
        only = {
            kind: ids for kind in _HANDS if (ids := [id for id in sorted(own) if kind in own[id]])
        }
        kept = {key: value for key, value in layer.items() if key not in _HANDS or key in only}
        layers.append(kept | {"only": only} if only else kept)
    return panel | {"layers": layers, "add": False}


def _key(kind: str, mark: Mark) -> str:
    return f"{kind}/{mark.panel}/{mark.layer}/{mark.id}"


def _label(control: Json) -> str:
    value = control["value"]
    if "options" in control:
        return str(control["options"][value])
    if isinstance(value, bool):
        return json.dumps(value)
    return value if isinstance(value, str) else f"{value + 0:g}".replace("-", "−")
