"""What is recorded of each explorer: all that its chapter's prompts ask for, and a little more.

A plan is found by the chapter's number and the call, so a changed call needs a new look at it.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from tools.site.recordings.moves import (
    Add,
    Click,
    Drag,
    Grid,
    Knob,
    Mark,
    Plan,
    Press,
    State,
    Values,
)

SWITCHBOARD = "like switchboard data"
AGAIN = Press("Simulate again", 4, anew=True)
_READ_A_BAR = "Point at a bar to read its share."
_BAR = "Drag a bar that has a purple edge, or choose its count."
_POINT = "Drag a point that has a purple edge."
_ALONG = "Drag the large dot along the cross-validation curve."
_SMOOTHNESS = {"smoothness": Knob(Mark("scores", "in use"), _ALONG)}


class _AddedInTurn(Plan):
    """Offers one place at a time, since every subset of many places would be too much."""

    def states(self, controls: Mapping[str, Any]) -> Iterator[State]:
        places = [move for move in self.moves if isinstance(move, Add)]
        for state in super().states(controls):
            used = {move for move, _ in state if isinstance(move, Add)}
            if used == {*places[: len(used)]}:
                yield state


def _ranks(*grids: Grid) -> Plan:
    hint = "Drag the ringed value, and watch its rank, U and the two p-values."
    return Plan(grids, {"move": Knob(Mark("values", ""), hint, under="moved")})


def _ends(first: str, second: str) -> list[str]:
    return [f"{end} of {name}" for name in (first, second) for end in ("largest", "smallest")]


def _bars(panel: str, layer: str, **ids: int) -> dict[str, Knob]:
    return {name: Knob(Mark(panel, layer, id), _BAR) for name, id in ids.items()}


def _power(*grids: Grid) -> Plan:
    hint = "Drag the knob on the dashed line to read the powers at another shift."
    return Plan(grids, {"shift": Knob(Mark("power", "handle"), hint)})


def _across(mark: Mark, *places: float) -> Drag:
    return Drag(mark, tuple((x, None) for x in places), _POINT)


def _upwards(mark: Mark, *places: float) -> Drag:
    return Drag(mark, tuple((None, y) for y in places), _POINT)


def _deaths() -> Plan:
    xi, viii = [14, 16, 18, 20, 22, 25], [0, 2, 4, 7, 10, 14]
    grids = [Grid(cells=[4, 6, 8, 10, 12, 14], count_11=xi, count_8=viii)]
    return Plan(grids, _bars("counts", "bars", count_11=11, count_8=8))


def _poisson() -> Plan:
    models = ["Poisson, mean fitted", "Poisson, mean as set"]
    cells, ones = [3, 4, 5, 7], [40, 50, 55, 60, 65, 70, 75, 80, 85, 95]
    grids = [
        Grid(model=models[:1], cells=cells, count_6=[0, 1], count_1=ones),
        Grid(
            model=models[1:], cells=cells, count_6=[0, 1], mean=[0.4, 0.5, 0.6, 0.8], count_1=ones
        ),
    ]
    return Plan(grids, _bars("counts", "bars", count_1=1))


_TABLE = Press("Halve", 2), Press("Double", 1), Press("Make independent", 1)


def _party() -> Plan:
    women, men = [240, 279, 320, 360, 400], [130, 160, 191, 220, 250]
    grids = [Grid(*_TABLE, count_0_0=women, count_1_2=men)]
    return Plan(grids, _bars("cells", "counts", count_0_0=0, count_1_2=5))


def _marriage() -> Plan:
    # The first value of each is the table's own, and stands for a count that is left alone.
    common, rare, tests = [36, 60, 80, 100], [3, 6, 10, 15, 20, 25], ["Pearson", "USP"]
    widowed = {f"count_3_{j}": [count, 0] for j, count in enumerate([3, 9, 9, 6, 3])}
    grids = [
        Grid(*_TABLE, test=tests),
        Grid(_TABLE[2], count_1_1=common, count_3_4=rare, test=tests),
        Grid(_TABLE[2], count_1_1=common, **widowed, test=tests),
    ]
    return Plan(grids, _bars("cells", "counts", count_1_1=6, count_3_4=19), typed_last=True)


def _edf() -> Plan:
    bands, shifts = ["none", "95%"], [-1.5, -1, -0.5, -0.2, 0, 0.2, 0.5, 1, 1.5]
    longest = _across(Mark("edf", "x", 6), 4.6, 5.3, 5.8, 7, 7.8, 8.8, 10, 11.5, 13, 15)
    fish = [Add("edf", "x", x, y, 4) for x, y in [(2.2, 0.7), (3.4, 0.7), (5.8, 0.25)]]
    laws, one = ["normal", "uniform", "exponential"], ["one simulated sample"]
    two, sizes, scales = ["two simulated samples"], [20, 25, 50, 100, 200], ["× 0.5", "× 1", "× 2"]
    return Plan(
        [
            Grid(longest, level=bands, shift=shifts),
            Grid(*fish, level=bands),
            Grid(level=bands, scale=scales, alternative=...),
            Grid(source=one, n=sizes, law=laws, level=bands, shift=shifts),
            Grid(Press("New sample", 40, anew=True), source=one),  # two of them leave the band
            Grid(source=one, n=sizes, level=bands, scale=scales),
            Grid(source=two, n=sizes, shift=[-1, 0, 0.5, 1], alternative=...),
        ]
    )


def _qq() -> Plan:
    laws, hypotheses = ["normal", "t, 3 df"], ["fitted normal", "normal"]
    moved: dict[str, Values] = {"shift": [-1, 0, 1], "scale": ["× 0.5", "× 1", "× 2"]}
    highest = _upwards(Mark("qq", "points", 17), 3.5, 4.2, 5, 6, 7, 8.5, 10)
    return Plan(
        [
            Grid(hypothesis=["fitted exponential"]),  # which no negative value can have
            Grid(hypothesis=hypotheses, **moved),
            Grid(source=laws, n=[10, 20, 50, 200], hypothesis=hypotheses, **moved),
            Grid(Press("New sample", 8, anew=True), source=laws, n=[10], hypothesis=hypotheses),
            Grid(highest, source=laws[1:], n=[20], hypothesis=hypotheses),
        ]
    )


def _permutation() -> Plan:
    presses = Press("Shuffle once", 5), Press("Add 10", 1), Press("Add 1,000", 6)
    statistics = ["Difference in means", "Difference in medians", "Pooled t"]
    sides, ticks = ["two-sided", "greater"], [False, True]
    hint = "Shuffle, and predict the shape of the exact law before you show it."
    return Plan([Grid(*presses, statistic=statistics, alternative=sides, exact=ticks)], hint=hint)


def _sign_flips() -> Plan:
    hint = "Click a pair to swap its two values, which flips its difference."
    flips = [
        Click((Mark("pairs", "swap", pair), Mark("differences", "differences", pair)), hint)
        for pair in range(8)
    ]
    sides, at_random = ["two-sided", "greater"], Press("Flip at random", 12, anew=True)
    return Plan([Grid(at_random, alternative=sides), Grid(*flips, alternative=sides)])


def _runs() -> Plan:
    hint = "Click a coin that has a purple edge to flip it."
    coins = [Click((Mark("coins", "coins", place),), hint) for place in (0, 2, 5, 8, 11, 16, 25)]
    made_up = ["HTHHTHTTHTHHTHTHTTHHTHTTHTHHHTHTTHTHTHHTTHTHHTHTTH"]
    toss = Press("Toss a coin", 8, anew=True, replaces="sequence")
    shuffle = Press("Shuffle", 12, anew=True)
    grids = [
        Grid(toss, shuffle, statistic=...),
        Grid(shuffle, sequence=made_up, statistic=...),
        Grid(*coins, statistic=...),
    ]
    return Plan(grids, hint="Point at a bar to read its probability.")


def _wald_wolfowitz() -> Plan:
    shifts, stretches = [k / 4 for k in range(9)], [f"× {k}" for k in (1, 1.4, 2, 2.8, 4, 8)]
    between = 0.05, 0.3, 0.63, 1.05, 1.25, 1.42, 1.75, 2.03, 2.23, 2.41, 2.63, 3.4, 4.2, 6, 8.4, 9.2
    value = _across(Mark("values", "y", 25), *between)
    return Plan([Grid(source=..., scale=stretches, shift=shifts), Grid(value)])


def _correlation() -> Plan:
    far, hint = [0, 1, 2, 3, 5, 10, 15, 20], "Drag the diamond, or double-click it to delete it."
    places = (10, 22), (15, 42), (20, 62), (10, 110), (26, 95), (42, 60), (42, 120), (68, 100)
    diamond = Drag(Mark("values", "outlier"), places, hint, replaces="outlier")
    spots = [(0.05, 0.95), (0.5, 0.5), (0.95, -0.06), (1.06, 1.06)]
    points = [Add("values", "points", x, y) for x, y in spots]
    curves = ["steep curve", "U shape"]
    grids = [
        Grid(corner=..., outlier=far),
        Grid(diamond, corner=...),
        Grid(shape=["no relation"], outlier=far, corner=...),
        Grid(shape=curves, noise=[0, 0.1], outlier=far, corner=...),
        Grid(*points, shape=curves[:1], noise=[0], outlier=[0], corner=...),
    ]
    return Plan(grids, {"outlier": Knob(diamond.mark, hint)})


def _bootstrap() -> Plan:
    design: dict[str, Values] = {"statistic": ["mean", "median"], "samples": [50, 200]}
    interval: dict[str, Values] = {"method": ["percentile", "BCa"], "level": ["80%", "95%"]}
    interval |= {"resamples": ["100", "1000", "3000"]}
    hint = "Press Resample once to see which values are drawn, and how often."
    return Plan(
        [
            Grid(Press("Resample once", 8, anew=True, hint=hint)),
            Grid(**design, **interval),
            Grid(source=["normal", "lognormal"], n=[10, 20, 40], **design, **interval),
        ]
    )


def _geyser() -> Plan:
    crowded = _upwards(Mark("curve", "points", 247), 68, 56, 44)
    lonely = _upwards(Mark("curve", "points", 23), 56, 44)
    spots = [(2.8, 100), (2.65, 96), (2.95, 96), (2.8, 93), (2.62, 101), (2.98, 101), (2.7, 89)]
    spots += [(2.88, 90), (2.72, 98), (2.87, 98)]  # a third hump needs about ten
    points = [Add("curve", "points", x, y) for x, y in spots]
    return _AddedInTurn([Grid(smoothness=...), Grid(crowded, lonely, *points)], _SMOOTHNESS)


def _p_values(*moves: Press, tests: list[str], **settings: Values) -> Plan:
    settings = {"test": ["two-sample t", *tests], "errors": [SWITCHBOARD, "normal"], **settings}
    return Plan([Grid(*moves, **settings)], hint=_READ_A_BAR)


_ERRORS = [SWITCHBOARD, "normal", "uniform", "Cauchy"]
FRONT_PAGE = _ranks(Grid(which=["largest of A", "smallest of B"], move=...))
PLANS = {
    ("00", "explore_ranks({'Spray C': spray_c, 'Spray D': spray_d})"): _ranks(Grid(move=...)),
    ("01", "explore_ranks()"): _ranks(Grid(which=_ends("A", "B"), move=...)),
    ("01", "explore_p_values()"): _p_values(
        AGAIN,
        tests=["sign"],
        n=[20, 50, 100],
        shift=[0, 0.3, 0.6, 0.8, 0.9, 1, 1.2],
        alpha=[0.01, 0.05],
    ),
    ("02", "explore_chi_square(totals)"): _deaths(),
    ("02", "explore_chi_square()"): _poisson(),
    ("03", "explore_table(party)"): _party(),
    ("04", "explore_edf()"): _edf(),
    ("04", "explore_qq()"): _qq(),
    ("05", "explore_permutation()"): _permutation(),
    ("06", "explore_ranks({'cultivar 1': first[:10], 'cultivar 2': second[:10]})"): _ranks(
        Grid(which=_ends("cultivar 1", "cultivar 2"), move=...)
    ),
    ("07", "explore_sign_flips()"): _sign_flips(),
    ("08", "explore_p_values()"): _p_values(
        AGAIN, tests=["rank-sum"], n=[20, 25, 30, 40, 50, 100], alpha=[0.01, 0.05]
    ),
    ("09", "explore_runs()"): _runs(),
    ("09", "explore_wald_wolfowitz()"): _wald_wolfowitz(),
    ("10", "explore_correlation()"): _correlation(),
    ("11", "explore_table()"): _marriage(),
    ("12", "explore_power()"): _power(
        Grid(design=..., errors=_ERRORS, n=[20, 40, 100], alpha=[0.01, 0.05], shift=...)
    ),
    ("12", "explore_p_values()"): _p_values(
        tests=["one-sample t", "sign"], shift=[k / 10 for k in range(11)], alpha=[0.01, 0.05, 0.1]
    ),
    ("13", "explore_power()"): _power(
        Grid(Press(AGAIN.label, 2, anew=True), errors=_ERRORS, n=[20, 50], shift=...)
    ),
    ("13", "explore_p_values()"): _p_values(
        tests=["rank-sum", "signed-rank", "sign"],
        errors=[SWITCHBOARD, "normal", "Cauchy"],
        n=[10, 20],
        shift=[0.3, 0.6, 1],
    ),
    ("14", "explore_bootstrap(sample)"): _bootstrap(),
    ("15", "explore_smoothing(x, y)"): _geyser(),
    ("15", "explore_smoothing()"): Plan([Grid(method=..., smoothness=...)], _SMOOTHNESS),
}
FORMS = {
    ("16", "explore_data(barley)"): {
        "blocks: one for each place": {"design": "blocks"},
        "pairs: Manchuria and Trebi": {"design": "pairs", "second": "Trebi"},
        "several groups: ignore the places": {"design": "several groups"},
    }
}
"""Explorers that are forms, with the designs that own_data.py records."""
