"""Problems on counts and tables."""

import math

import numpy as np

from npcourse.procedures.counts.chi_square import chi_square_test
from npcourse.procedures.counts.chi_square_fit import chi_square_fit
from npcourse.procedures.counts.contingency import contingency_test
from npcourse.procedures.counts.fisher import fisher_test
from npcourse.result import Result
from npcourse.study.blocks import Piece
from npcourse.study.marking import mark
from npcourse.study.practice.plan import Plan, require
from npcourse.study.practice.posing import in_rows, pose
from npcourse.study.practice.slips import Slip, mistaken, wrong_chi_square_df
from npcourse.study.problem import Problem

_CATEGORIES = [
    ("A breeder sorts a cross of snapdragons by colour.", "red pink white", (1, 2, 1)),
    ("A museum notes which door its visitors use.", "north east south west", (1, 1, 1, 1)),
    ("A kiosk counts the ices that it sells.", "vanilla mint lemon", (5, 3, 2)),
    ("A help desk counts its calls by day.", "Mon Tue Wed Thu Fri", (1, 1, 1, 1, 1)),
    ("A child sorts a tub of beads by colour.", "blue green gold black", (4, 3, 2, 1)),
]
_TALLIES = [
    ("A proofreader counts the misprints on each page of a draft.", "misprints", "pages", 0),
    ("A grower sows three seeds in each pot, and counts the shoots.", "shoots", "pots", 3),
    ("A warden counts the otters seen on each evening's watch.", "otters", "evenings", 0),
    ("Players take three penalties each, and their goals are counted.", "goals", "players", 3),
]
_TABLES = [
    ("Commuters are classed by home and way to work.", "town village farm", "bus car bike"),
    ("Cuttings are classed by rooting mix and outcome.", "sand peat grit", "thrived died wilted"),
    ("Diners are classed by meal and drink.", "lunch supper brunch", "tea coffee juice"),
    ("Parcels are classed by carrier and arrival.", "van rail air", "prompt late early"),
]
_PEARSON = "The statistic is Pearson's X²"
_TERMS = "Add (O − E)²/E over all the cells."


def _slack(result: Result) -> float:
    """How far X² can move if the expected counts and the terms are rounded to two places."""
    gaps = np.abs(result.observed - result.expected) / result.expected
    return float(np.sum(0.005 * (2 * gaps + gaps**2) + 0.004))


def _fair_to_rounding(problem: Problem, result: Result, yates: bool = False) -> Problem:
    """Insist that the two decimal places which we ask for do not land on the value of a slip."""
    expected = np.round(result.expected, 2)
    statistic = np.sum((np.abs(result.observed - expected) - yates / 2) ** 2 / expected)
    require(all(mark(problem.parts[0], f"{statistic:.{n}g}") for n in (3, 4, 5)))
    return problem


def _formula_slips(result: Result) -> list[Slip]:
    observed, expected = result.observed, result.expected
    squares = (observed - expected) ** 2
    return [
        Slip(
            "Divide each square by the expected count, not the observed.",
            (squares / observed).sum(),
        ),
        Slip("Divide each square by its expected count.", squares.sum()),
        Slip("That is G; give Pearson's X².", 2 * (observed * np.log(observed / expected)).sum()),
    ]


def chi_square(plan: Plan) -> Problem:
    setting, names, ratio = plan.choose(_CATEGORIES)
    k, p = len(ratio), np.array(ratio) / sum(ratio)
    n = 20 * plan.size(3, 6)
    observed = plan.dice.counts(n, ratio, 0.35)
    require(min(observed) > 0)
    result = chi_square_test(dict(zip(names.split(), observed, strict=True)), p)
    parts: list[Piece] = [
        setting,
        in_rows("", names.split(), {"count": observed}),
        f"Is there evidence against the ratio {' : '.join(map(str, ratio))}? {_PEARSON}, with no "
        "continuity correction. Use the upper tail of the chi-square law.",
    ]
    hints = [
        f"Share the total of {n} in the given ratio, to get the expected counts E.",
        _TERMS,
        "Nothing was fitted, so the degrees of freedom are one fewer than the cells.",
    ]
    slips = [
        *_formula_slips(result),
        mistaken("The expected counts are not equal: use the ratio.", chi_square_test(observed)),
        *wrong_chi_square_df(result, "cells − 1", k, k - 2),
    ]
    data = {"observed": observed, "probabilities": p.tolist()}
    return pose(result, data, parts, hints, slips, slack=_slack(result))


def fit(plan: Plan) -> Problem:
    setting, counted, units, trials = plan.choose(_TALLIES)
    n = plan.dice.pick([80, 100])
    # Both sets of weights are a little more spread out than the law that will be fitted.
    weights = (15, 35, 35, 15) if trials else (27, 32, 22, 11, 5, 2, 1)
    sample = np.repeat(range(len(weights)), plan.dice.counts(n, weights, 0.1))
    counts, mean = np.bincount(sample).tolist(), float(sample.mean())
    require(sample.sum() * 20 % n == 0 and 1.25 <= mean <= 1.75)
    require(4 <= len(counts) <= 7 and min(counts) > 0)
    family = "binomial" if trials else "poisson"
    result = chi_square_fit(sample, family, [0, 1, 2], trials=trials or None)
    model = "a binomial law with 3 trials" if trials else "a Poisson law"
    cells = "0, 1, 2 and 3" if trials else "0, 1, 2 and “3 or more”"
    parts: list[Piece] = [
        setting,
        in_rows(counted, range(len(counts)), {units: counts}),
        f"Is there evidence against {model}? Fit it by matching the mean of the data before any "
        f"pooling, then use the cells {cells}. {_PEARSON}; keep two decimal places in the "
        "expected counts. Use the upper tail of the chi-square law.",
    ]
    hints = [
        f"The mean is the total of {counted} divided by the number of {units}, {n}.",
        "With p = mean/3, the chance of k is C(3, k) pᵏ(1 − p)³⁻ᵏ."
        if trials
        else "The chance of k is exp(−mean) × meanᵏ/k!. The last cell takes all that is left.",
        f"Multiply the chances by {n} to get E. {_TERMS}",
        "The fixed total costs one degree of freedom, and the fitted parameter another.",
    ]
    short = np.append(result.expected[:3], n * math.exp(-mean) * mean**3 / 6)
    slips = [
        *_formula_slips(result),
        *wrong_chi_square_df(result, "cells − 1 − parameters fitted", 3, 4, 1),
    ]
    if not trials:
        advice = "The last cell must expect the whole tail, not just the value 3."
        slips.append(Slip(advice, ((result.observed - short) ** 2 / short).sum()))
    data = {"values": list(range(len(counts))), "counts": counts}
    problem = pose(result, data, parts, hints, slips, slack=2 * _slack(result))
    return _fair_to_rounding(problem, result)


def tell_table(plan: Plan, table: list[list[int]]) -> tuple[list[Piece], list[str], list[str]]:
    setting, row_names, column_names = plan.choose(_TABLES)
    rows, columns = row_names.split()[: len(table)], column_names.split()[: len(table[0])]
    return [setting, in_rows("", columns, dict(zip(rows, table, strict=True)))], rows, columns


def contingency(plan: Plan) -> Problem:
    r, c = (2, 2) if plan.tied else ((2, 3), (3, 2))[plan.direction > 0]
    totals = [10 * plan.size(2, 4) for _ in range(r)]
    table = [plan.dice.counts(n, [1] * c, 0.45) for n in totals]
    require(np.min(table) > 0 and min(totals) * np.sum(table, axis=0).min() >= 5 * sum(totals))
    yates = r == c and plan.exact
    result = contingency_test(table, continuity=yates)
    rule = "with Yates' continuity correction" if yates else "with no continuity correction"
    task = (
        f"Is there evidence that rows and columns are associated? {_PEARSON}, {rule}; keep two "
        "decimal places in the expected counts. Use the upper tail of the chi-square law."
    )
    hints = [
        "Each expected count E is its row total times its column total, over the grand total.",
        "Add (|O − E| − ½)²/E over the four cells." if yates else _TERMS,
        "The degrees of freedom are (rows − 1)(columns − 1).",
    ]
    other = f"That is {'without' if yates else 'with'} Yates' continuity correction."
    slips = [
        mistaken(other, contingency_test(table, continuity=not yates)),
        *_formula_slips(result),
        *wrong_chi_square_df(result, "(rows − 1)(columns − 1)", r * c - 1, r * c),
    ]
    parts = [*tell_table(plan, table)[0], task]
    problem = pose(result, {"table": table}, parts, hints, slips, slack=_slack(result))
    return _fair_to_rounding(problem, result, yates)


def fisher(plan: Plan) -> Problem:
    n, m, lean = plan.size(4, 8), plan.size(4, 8), plan.direction / 4
    a, c = plan.dice.binomial(n, 0.5 + lean), plan.dice.binomial(m, 0.5 - lean)
    require(3 <= a + c <= n + m - 3)
    table = [[a, n - a], [c, m - c]]
    result = fisher_test(table, alternative=plan.alternative)
    parts, rows, columns = tell_table(plan, table)
    claim = plan.says("lower", "higher", "different")
    one = "The test is one-sided."
    rule = "The test is two-sided: add up the tables that are no likelier than this one."
    parts.append(
        f"Is there evidence that the chance of “{columns[0]}” is {claim} for “{rows[0]}” than for "
        f"“{rows[1]}”? The statistic is the top-left count. Find the exact p-value, with all the "
        f"totals fixed. {plan.says(one, one, rule)}"
    )
    hints = [
        "With the totals fixed, the top-left count k settles the whole table.",
        f"The chance of k is C({n}, k) C({m}, {a + c} − k)/C({n + m}, {a + c}).",
        plan.says(
            "Add the chances of the observed k and all smaller ones.",
            "Add the chances of the observed k and all larger ones.",
            "Find the chance of every k. Add those that are no greater than the observed k's.",
        ),
    ]
    tail = min(result.null.at_most(a), result.null.at_least(a))
    slips = [
        Slip("That is the chance of this table alone; add the others.", pvalue=result.probability),
        Slip("That is the expected count; give the one observed.", n * (a + c) / (n + m)),
    ]
    if plan.alternative == "two-sided":
        slips += [
            Slip("That is one tail only; look at the other end too.", pvalue=tail),
            Slip("That doubles a tail; add the tables no likelier than this.", pvalue=2 * tail),
        ]
    return pose(result, {"table": table}, parts, hints, slips, p_slack=1.5e-4)
