"""Work each quiz question from what a student sees: its words, its numbers and its drawn marks.

A calculation rounds on the way to ``places``, as a student with a calculator does.
"""

import itertools
import math
import re
import tomllib
from pathlib import Path

import numpy as np
from scipy import stats

import npcourse.study
from npcourse.study.attempt import Attempt
from tests.study import by_hand, by_hand_others
from tests.study.by_hand import Statement
from tests.study.by_hand_others import offered

STUDY = Path(npcourse.study.__file__).parent


class Seen(Statement):
    def __init__(self, problem, places):
        super().__init__(Attempt(problem))
        self.problem, self.places = problem, places
        self.figure = next((b["figure"] for b in problem.statement if "figure" in b), {})
        self.tables = [block["table"] for block in problem.statement if "table" in block]

    def r(self, value, more=0):
        return np.round(value, self.places + more)

    def number(self, pattern):
        return float(self.find(pattern).replace("−", "-"))

    @property
    def bars(self):
        names = dict(map(tuple, self.figure["x_ticks"]))
        return {names[at].replace("−", "-"): height for at, height in self.figure["bars"]}

    @property
    def law(self):
        return {int(name): height for name, height in self.bars.items()}

    @property
    def points(self):
        return np.array(self.figure["points"]).T

    def dots(self, name):
        (row,) = [at for at, text in self.figure["y_ticks"] if text == name]
        return self.points[0][self.points[1] == row]

    def decided(self, p):
        return offered(self.problem, "Reject H₀" if np.max(p) <= 0.05 else "Do not reject")

    def looked_up(self, statistic, row, exact):
        """The p-value itself; or, when rounding, the limits that the printed table gives."""
        if self.places > 6:
            return [exact, self.decided(exact)]
        tails, cuts = (np.array(self.tables[-1][at][1:], float) for at in (0, row))
        limits = max(tails[cuts > statistic]), min(tails[cuts <= statistic])
        return [limits, self.decided(limits)]

    def counting(self, t, values):
        values = np.array(list(values))
        count = np.sum(values >= t - 1e-9 if self.alternative == "greater" else values <= t + 1e-9)
        return [len(values), count, count / len(values), self.decided(count / len(values))]

    def pearson(self, observed, expected, df):
        x2 = np.sum(self.r((observed - expected) ** 2 / expected))
        return [list(expected.flat), x2, df, *self.looked_up(x2, df, stats.chi2.sf(x2, df))]

    def by_z(self, z):
        return [self.r(z), *self.looked_up(abs(self.r(z)), 1, 2 * stats.norm.sf(abs(z)))]


def q01_calculation(s):
    return by_hand_others.ranks(s, s.problem)


def q01_plot(s):
    w, up = s.number(r"sum of x is (\d+)"), "be the larger" in s
    n = int(s.find(r"3 of (\d+) untied"))
    sums = np.array([sum(c) for c in itertools.combinations(range(1, n + 1), 3)])
    assert s.law == {value: np.sum(sums == value) for value in set(sums)}
    count = np.sum(sums >= w if up else sums <= w)
    return [count, count / len(sums)]


def q02_calculation(s):
    observed, ratio = s.row("count"), np.array(s.find(r"ratio ([\d :]+)\?").split(":"), float)
    return s.pearson(observed, observed.sum() * ratio / ratio.sum(), len(ratio) - 1)


def q02_plot(s):
    e, bars = s.number(r"E = (\d+)"), s.bars
    counts = {day: round(e + residual * e**0.5) for day, residual in bars.items()}
    assert sum(counts.values()) == s.number(r"takes (\d+)")
    worst = max(counts, key=lambda day: abs(counts[day] - e))
    return [worst, counts[s.find(r"came on (\w+)")], stats.chisquare(list(counts.values()))[0]]


def q03_calculation(s):
    table = np.array([row[1:] for row in s.tables[0][1:]], int)
    found = stats.chi2_contingency(table)
    return s.pearson(table, np.round(found.expected_freq, 9), found.dof)


def q03_plot(s):
    n, m, yes, _, k = map(int, re.findall(r"\d+", s.problem.statement[0]["text"]))
    assert s.law == {j: round(stats.hypergeom.pmf(j, n + m, n, yes), 3) for j in range(yes + 1)}
    if s.places < 6:  # The true p-values must be accepted, as well as the sums of the bars.
        table, side = (
            [[k, n - k], [yes - k, m - yes + k]],
            "greater" if "more often" in s else "less",
        )
        return [stats.fisher_exact(table, way).pvalue for way in (side, "two-sided")]
    one = [h for j, h in s.law.items() if (j >= k if "more often" in s else j <= k)]
    return [sum(one), sum(h for h in s.law.values() if h <= s.law[k])]


def q04_calculation(s):
    x, law = s.row("x"), stats.uniform(0, s.number(r"from 0 to (\d+)"))
    above, below = (s.r(stats.kstest(x, law.cdf, alternative=a)[0], 1) for a in ("greater", "less"))
    d = max(above, below)
    return [above, below, d, *s.looked_up(d, 1, stats.kstest(x, law.cdf).pvalue)]


def q04_plot(s):
    values, heights = s.points
    x = np.repeat(values, np.round(10 * np.diff(heights, prepend=0)).astype(int))
    assert len(x) == 10
    return [np.sum(x > s.number(r"larger than (\d+)")), np.sum(x == s.number(r"equal (\d+)"))]


def q05_calculation(s):
    x, y = s.xy
    sums = map(sum, itertools.combinations([*x, *y], len(x)))
    return [s.r(x.mean()) - s.r(y.mean()), *s.counting(x.sum(), sums)]


def q05_plot(s):
    draws = np.repeat(list(s.law), list(s.law.values()))
    assert len(draws) == s.number(r"in (\d+) random")
    t = s.number(r"that of y is (−?\d+)")
    b = np.sum(draws >= t if "x is larger" in s else draws <= t)
    return [b, (b + 1) / (len(draws) + 1)]


def q06_calculation(s):
    x, y = s.xy
    w = stats.rankdata([*x, *y])[: len(x)].sum()
    sums = map(sum, itertools.combinations(range(1, len(x) + len(y) + 1), len(x)))
    return [w, stats.mannwhitneyu(x, y).statistic, *s.counting(w, sums)]


def q06_plot(s):
    x, y = s.dots("x"), s.dots("y")
    assert len(set(x)) == len(x) and len(set(y)) == len(y), "one dot would hide another"  # noqa: PT018
    u = stats.mannwhitneyu(x, y).statistic
    return [u, u / (len(x) * len(y))]


def q07_calculation(s):
    ranks = stats.rankdata(abs(s.d))
    w = ranks[s.d > 0].sum()
    return [w, *s.counting(w, (ranks @ on for on in itertools.product([0, 1], repeat=len(ranks))))]


def q07_second(s):
    p = stats.binomtest(int(np.sum(s.d > 0)), int(np.sum(s.d != 0))).pvalue
    return [np.sum(s.d > 0), p, s.decided(p)]


def q07_plot(s):
    x, y = s.points
    assert len(set(zip(x, y, strict=True))) == len(x), "one dot would hide another"
    return [np.sum(x > y), np.sum(x != y)]


def q08_calculation(s):
    sizes = [len(group) for group in s.groups]
    ranks = np.split(stats.rankdata(np.concatenate(s.groups)), np.cumsum(sizes)[:-1])
    h, p = stats.kruskal(*s.groups)
    return [[group.sum() for group in ranks], s.r(h), 2, *s.looked_up(s.r(h), 2, p)]


def q08_plot(s):
    groups = [s.dots(name) for name in "ABC"]
    means = dict(zip("ABC", stats.rankdata(groups).reshape(3, 4).mean(axis=1), strict=True))
    ends = sorted([min(means, key=means.get), max(means, key=means.get)])
    return [means[s.find(r"group (\w), unrounded")], " and ".join(ends)]


def q09_calculation(s):
    letters = s.lines[0].split()
    n, total, r = letters.count(letters[0]), len(letters), len(by_hand.run_lengths(letters))
    both = 2 * n * (total - n)
    mean, variance = s.r(1 + both / total), s.r(both * (both - total) / total**2 / (total - 1))
    return [r, mean, variance, *s.by_z((r - mean) / s.r(variance**0.5))]


def q09_plot(s):
    above = s.points[1] > s.figure["line"][0][1]
    assert 2 * above.sum() == len(above)
    r, mean = 1 + np.sum(above[1:] != above[:-1]), 1 + len(above) / 2
    assert mean == s.number(r"give (\d+) runs")
    return [r, offered(s.problem, "the one before" if r < mean else "take turns")]


def q10_calculation(s):
    x, y = s.xy
    rho = s.r(stats.spearmanr(x, y).statistic, 1)
    squares = np.sum((stats.rankdata(x) - stats.rankdata(y)) ** 2)
    return [squares, rho, *s.by_z(rho * math.sqrt(len(x) - 1))]


def q10_plot(s):
    tau, pairs = stats.kendalltau(*s.points).statistic, math.comb(s.points.shape[1], 2)
    return [round(pairs * (1 - tau) / 2), tau]


def q10_second(s):
    x, y = s.points
    r, rho = stats.pearsonr(x, y).statistic, stats.spearmanr(x, y).statistic
    bend = abs(stats.pearsonr((x - x.mean()) ** 2, y).statistic)
    claims = {
        "r is nearer to 0": abs(rho) > 0.999 and abs(r) < 0.9,
        "r is large": r > 0.8 and abs(rho) < 0.2,
        "yet y depends": max(abs(r), abs(rho)) < 0.2 and bend > 0.8,
        "no pattern": max(abs(r), abs(rho)) < 0.2 and bend < 0.4,
    }
    return [offered(s.problem, words) for words, holds in claims.items() if holds]


def q11_calculation(s):
    return by_hand_others.power(s, s.problem)


def q11_second(s):
    return by_hand_others.linear_rank(s, s.problem)


def q11_plot(s):
    sizes, powers = s.points
    found = powers[sizes == s.number(r"With (\d+) pairs")][0]
    miss = 1 - (found if s.places > 6 else round(20 * found) / 20)
    return [min(sizes[powers >= s.number(r"has power ([\d.]+) or")]), miss]


def q12_calculation(s):
    return by_hand_others.bootstrap(s, s.problem)


def q12_second(s):
    return by_hand_others.kernel_regression(s, s.problem, s.places)


def q12_plot(s):
    medians, tail = (
        np.repeat(list(s.law), list(s.law.values())),
        (100 - s.number(r"(\d+)% perc")) / 2,
    )
    return [len(medians) * tail / 100, *np.percentile(medians, [tail, 100 - tail])]


def q01_choice(s):
    return by_hand_others.scales(s, s.problem)


def q01_conclusion(s):
    return by_hand_others.p_value(s, s.problem)


def q04_second(s):
    return by_hand_others.qq_plot(s, s.problem)


def _read(name):
    return tomllib.loads((STUDY / name).read_text(encoding="utf-8"))


METHODS = _read("practice/cases.toml")["tests"] | _read("quizzes/choices.toml")["methods"]
STUDIES = [case for cases in _read("quizzes/conclusions.toml").values() for case in cases]


def _tells(template, story):
    return re.fullmatch(re.sub(r"\\\{\w+\\\}", r"[\\d.]+", re.escape(template)), story)


def choice(s):
    """A judgement cannot be calculated. Each story must belong to just one of the choices."""
    return [
        rule["text"]
        for part in s.problem.parts
        for rule in part["rules"]
        if any(_tells(story, part["label"]) for story in METHODS[rule["text"]]["stories"])
    ]


def conclusion(s):
    (case,) = [case for case in STUDIES if _tells(case["study"], s.problem.statement[0]["text"])]
    if "right" in case:
        return [case["right"]]
    is_small = s.number(r"p(?:-value is| =) (0\.\d+)") <= 0.05
    return [offered(s.problem, f"{'is evidence' if is_small else 'to say'} that {case['effect']}.")]


def solve(quiz, key, problem, places=12):
    solver = globals().get(f"{quiz[:3]}_{key}") or globals()[key]
    return list(solver(Seen(problem, places)))


def written(part, answer):
    """An answer as a student would type it."""
    if isinstance(answer, tuple):
        return f"{answer[0]:g} < p < {answer[1]:g}"
    if part["kind"] == "choice":
        return "abcdef"[[rule["text"] for rule in part["rules"]].index(answer)]
    return " ".join(f"{value:.4g}" for value in np.atleast_1d(answer))
