"""Have the library draw each state of a plan, and find which states lie one action apart."""

from collections.abc import Iterable
from itertools import combinations
from typing import Any

from npcourse.explorers.frame import Explorer
from tools.site.recordings.moves import Json, Move, Plan, Press, State, browser_value


class States:
    """The scenes of one explorer, by state."""

    def __init__(self, explorer: Explorer, plan: Plan) -> None:
        self.plan, self.moves = plan, plan.moves
        self._first = {name: browser_value(each) for name, each in explorer.controls.items()}
        self._boxes = {c["name"] for c in explorer.as_json()["controls"] if c["kind"] == "number"}
        self._late = self._boxes if plan.typed_last else set()
        states = dict.fromkeys(plan.states(explorer.controls))
        self.scenes = {state: self._draw(explorer, state) for state in states}
        self.shown = {
            state: {each["name"]: each["value"] for each in scene["controls"] if "value" in each}
            for state, scene in self.scenes.items()
        }
        """The value of each control that is on screen."""
        self.values: dict[str, dict[Any, None]] = {}
        """Every value that a control is given, if it is given more than its first."""
        for name, value in (pair for state in states for pair in state):
            if isinstance(name, str):
                self.values.setdefault(name, {self._first[name]: None})[value] = None

    def made(self, state: State) -> list[Json]:
        """Give the presses and touches that lead to a state, as the front end would send them."""
        counts = dict(state)
        return [each for m in self.moves if m in counts for each in m.actions(counts[m])]

    def _draw(self, explorer: Explorer, state: State) -> Json:
        made = self.made(state)
        sets = [{"type": "set", "name": k, "value": v} for k, v in state if isinstance(k, str)]
        explorer.act(
            [
                {"type": "press", "name": "Reset"},
                *(each for each in sets if each["name"] not in self._late),
                *(each for each in made if each["type"] == "press"),
                *(each for each in sets if each["name"] in self._late),
            ]
        )
        if touches := [each for each in made if each["type"] != "press"]:
            explorer.act(touches)
            explorer.redraw()  # else the axes would be those of the scene that was touched
        if explorer.problem:
            raise ValueError(f"The plan asks for {dict(state)}, but: {explorer.problem}")
        return explorer.as_json()

    def after_setting(self, state: State, name: str, value: Any) -> State | None:
        """Find where a control leads, with every other control on screen left as it is.

        Moves and hidden settings are kept if they can be, and otherwise as few as possible go.
        """
        now = self.shown[state]
        others = {other: held for other, held in now.items() if other != name}
        # A drag may have moved a slider, which stays where it is when the drag is forgotten.
        as_shown = self._with(state, {k: v for k, v in others.items() if k in self.values})
        for start in dict.fromkeys([state, as_shown]):
            rest = sorted((pair for pair in start if pair[0] != name), key=self._order)
            for count in range(len(rest), -1, -1):
                for kept in combinations(rest, count):
                    target = self._with(kept, {name: value})
                    then = self.shown.get(target)
                    if (
                        then is not None
                        # A button may rewrite a count, whose option then says what it becomes.
                        and (then[name] == value or name in self._boxes)
                        and all(then.get(other, held) == held for other, held in others.items())
                    ):
                        return target
        return None

    def after_press(self, state: State, press: Press) -> State | None:
        count = dict(state).get(press, 0)
        later = {*self.moves[self.moves.index(press) + 1 :], *self._late}
        if press.anew:
            kept = frozenset(pair for pair in state if pair[0] not in later)
            return self.after_move(kept, press, count % press.times + 1)
        # It would be made before those later moves, and the reader means it to come after them.
        if any(key in later for key, _ in state):
            return None
        return self.after_move(state, press, count + 1)

    def after_move(self, state: State, move: Move, count: int) -> State | None:
        gone = move, getattr(move, "replaces", "")
        target = frozenset(pair for pair in state if pair[0] not in gone)
        target |= {(move, count)} if count else set()
        return target if target in self.scenes else None

    def _with(self, pairs: Iterable[tuple[str | Move, Any]], settings: Json) -> State:
        kept = [pair for pair in pairs if pair[0] not in settings]
        return frozenset([*kept, *((k, v) for k, v in settings.items() if v != self._first[k])])

    def _order(self, pair: tuple[str | Move, Any]) -> tuple[int, str]:
        key = pair[0]
        return (-1, key) if isinstance(key, str) else (self.moves.index(key), "")
