"""Work the tests among the practice problems from their statements, by listing cases or with SciPy.

A solver that takes ``places`` rounds on the way, as a learner with a calculator and tables does.
"""

import functools
import itertools
import math
import re
from collections import Counter

import numpy as np
from scipy import stats


class Statement:
    """What a learner can read off the page."""

    def __init__(self, problem):
        self.lines = [line for line in repr(problem).splitlines() if line.startswith("  ")]
        self.words = " ".join(repr(problem).split())

    def __contains__(self, phrase):
        return phrase in self.words

    def find(self, pattern):
        return re.search(pattern, self.words)[1]

    def row(self, label):
        line = next(line for line in self.lines if re.match(rf"\s*{label}\b", line))
        return np.array(re.findall(r"[\d.]+", line), dtype=float)

    @property
    def xy(self):
        return self.row("x"), self.row("y")

    @property
    def groups(self):
        return [self.row(name) for name in "ABC"]

    @property
    def table(self):
        """The cells under the heading, without the labels of the rows."""
        return np.array([re.split(r"\s\s+", line.strip())[1:] for line in self.lines[1:]], int)

    @property
    def d(self):
        if "d = x − y" in self:
            return self.row("x") - self.row("y")
        return self.row("x") - int(self.find(r"d = x − (\d+)"))

    @property
    def alternative(self):
        question = self.find(r"Is there evidence (.*?)\?")
        if re.search("different|differ|departs| or ", question):
            return "two-sided"
        downwards = re.search("smaller|less|(?<!than )below|lower|fall|too few", question)
        return "less" if downwards else "greater"

    @property
    def law(self):
        if "uniform law" in self:
            return stats.uniform(0, int(self.find(r"from 0 to (\d+)")))
        mean = int(self.find(r"with mean (\d+)"))
        if "exponential" in self:
            return stats.expon(scale=mean)
        return stats.norm(mean, int(self.find(r"deviation (\d+)")))

    def sided(self, lower, upper):
        tails = {"less": lower, "greater": upper, "two-sided": 2 * min(lower, upper)}
        return tails[self.alternative]

    def counted(self, t, values):
        values = np.array(list(values))
        return t, self.sided(np.mean(values <= t + 1e-9), np.mean(values >= t - 1e-9))

    def normal(self, t, mean, variance, places=12):
        half, sd = 0.5 * ("continuity correction of ½" in self), round(variance**0.5, places + 1)
        z = [round((t + step - mean) / sd, places) for step in (half, -half)]
        areas = stats.norm.cdf(z[0]), stats.norm.sf(z[1])
        return t, self.sided(*(round(area, places + 2) for area in areas))


def tie_term(values):
    return sum(t**3 - t for t in Counter(values).values())


def signs(n):
    return np.array(list(itertools.product([0, 1], repeat=n)))


@functools.cache
def every_order(n, m):
    """The number of runs, and the longest, in each order of n of one kind and m of another."""
    places = itertools.combinations(range(n + m), n)
    lengths = [run_lengths(i in chosen for i in range(n + m)) for chosen in places]
    return np.array([(len(runs), max(runs)) for runs in lengths]).T


def run_lengths(sequence):
    return [len(list(run)) for _, run in itertools.groupby(sequence)]


def _pearson(observed, expected, df, places, yates=False):
    assert expected.min() >= 5 - 1e-9
    expected = expected.round(places)
    statistic = np.sum((abs(observed - expected) - yates / 2) ** 2 / expected)
    return statistic, stats.chi2.sf(statistic, df)


def chi_square(s, places=12):
    ratio = np.array(s.find(r"ratio ([\d :]+)\?").split(":"), int)
    return _pearson(s.table[0], s.table.sum() * ratio / ratio.sum(), len(ratio) - 1, places)


def chi_square_fit(s, places=12):
    counts = s.table[0]
    mean = np.average(range(len(counts)), weights=counts)
    law = stats.poisson(mean) if "Poisson" in s else stats.binom(3, mean / 3)
    expected = counts.sum() * np.append(law.pmf([0, 1, 2]), law.sf(2))
    return _pearson(np.array([*counts[:3], counts[3:].sum()]), expected, 2, places)


def contingency(s, places=12):
    *_, df, expected = stats.chi2_contingency(s.table)
    return _pearson(s.table, expected, df, places, "with Yates" in s)


def fisher(s):
    return s.table[0, 0], stats.fisher_exact(s.table, s.alternative).pvalue


def ks(s):
    return stats.ks_1samp(s.row("x"), s.law.cdf, alternative=_direction(s))


def ks_two_sample(s):
    statistic, p = stats.ks_2samp(*s.xy, alternative=_direction(s), method="exact")
    n = len(s.row("x"))
    terms = [math.comb(2 * n, j) for j in range(n, -1, -round(n * statistic))]
    printed = 2 * (sum(terms[1::2]) - sum(terms[2::2])) if "2[C(2n" in s else terms[1]
    assert math.isclose(printed / terms[0], p)
    return statistic, p


def _direction(s):
    side = {"D": "two-sided", "D⁺": "greater", "D⁻": "less"}[s.find("statistic is (D.?),")]
    # Larger values have a lower distribution function.
    assert {side, s.alternative} in ({"two-sided"}, {"less", "greater"})
    return side


def cramer_von_mises(s):
    result = stats.cramervonmises(s.row("x"), s.law.cdf)
    return result.statistic, _looked_up(s, result.statistic)


def anderson_darling(s):
    u = np.sort(s.law.cdf(s.row("x")))
    statistic = -len(u) - np.mean(np.arange(1, 2 * len(u), 2) * np.log(u * (1 - u[::-1])))
    return statistic, _looked_up(s, statistic)


def lilliefors(s, places=12):
    statistic = _fitted_gap(s.row("x"), "not normal" in s, places)
    return statistic, _looked_up(s, statistic)


def _fitted_gap(x, normal, places=12):
    x, n = np.sort(x), x.shape[-1]
    if normal:
        u = stats.norm.cdf(stats.zscore(x, axis=-1, ddof=1).round(places))
    else:
        u = stats.expon.cdf(x / x.mean(axis=-1, keepdims=True))
    return abs(u.round(places + 2) - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n


@functools.cache
def simulated(topic, n, normal):
    """Sorted draws from a null law that a problem gives only as a table."""
    rng, i, shape = np.random.default_rng(n), np.arange(1, n + 1), (400_000, n)
    if topic == "lilliefors":
        x = rng.normal(size=shape) if normal else rng.exponential(size=shape)
        return np.sort(_fitted_gap(x, normal))
    u = np.sort(rng.random(shape))
    if topic == "cramer-von-mises":
        return np.sort(1 / (12 * n) + ((u - (i - 0.5) / n) ** 2).sum(axis=1))
    return np.sort(-n - np.log(u * (1 - u[:, ::-1])) @ (2 * i - 1) / n)


def _looked_up(s, statistic):
    place = np.searchsorted(s.row("statistic"), statistic)
    return tuple(s.row("upper tail")[[place, place - 1]])


def permutation(s):
    x, y = s.xy
    sums = map(sum, itertools.combinations([*x, *y], len(x)))
    return x.mean() - y.mean(), s.counted(x.sum(), sums)[1]


def t(s, places=12):
    result = stats.ttest_ind(*s.xy) if "pooled variance" in s else stats.ttest_1samp(s.d, 0)
    t = round(result.statistic, places)
    return t, s.sided(stats.t.cdf(t, result.df), stats.t.sf(t, result.df))


def rank_sum(s, places=12):
    x, y = s.xy
    n, m, ranks = len(x), len(y), stats.rankdata([*x, *y])
    u = sum((a > b) + (a == b) / 2 for a in x for b in y)
    if "exact p-value" in s:
        return s.counted(u, (sum(c) - n * (n + 1) / 2 for c in itertools.combinations(ranks, n)))
    variance = n * m / 12 * (n + m + 1 - tie_term(ranks) / ((n + m) * (n + m - 1)))
    return s.normal(u, n * m / 2, variance, places)


def sign(s, places=12):
    d = s.d[s.d != 0]
    return _positive_sum(s, d, np.ones(len(d)), places)


def signed_rank(s, places=12):
    d = s.d[s.d != 0]
    return _positive_sum(s, d, stats.rankdata(abs(d)), places)


def _positive_sum(s, d, scores, places):
    total = scores[d > 0].sum()
    if "exact p-value" in s:
        return s.counted(total, signs(len(d)) @ scores)
    return s.normal(total, scores.sum() / 2, scores @ scores / 4, places)


def sign_flip(s):
    return s.counted(s.d.mean(), (2 * signs(len(s.d)) - 1) @ s.d / len(s.d))


def kruskal_wallis(s):
    return stats.kruskal(*s.groups)


def k_sample_permutation(s):
    splits = np.array(list(itertools.permutations(np.concatenate(s.groups))))
    between = 6 * splits.reshape(-1, 3, 2).mean(axis=2).var(axis=1)
    return between[0], np.mean(between >= between[0] - 1e-9)


def anova(s):
    return stats.f_oneway(*s.groups)


def dunn(s, places=12):
    ranks = stats.rankdata(np.concatenate(s.groups))
    groups = np.split(ranks, np.cumsum([len(group) for group in s.groups])[:2])
    a, b = (
        groups["ABC".index(s.find(f"{lead} of ([ABC])"))] for lead in ("mean rank", "minus that")
    )
    n = len(ranks)
    variance = n * (n + 1) / 12 - tie_term(ranks) / (12 * (n - 1))
    z = round((a.mean() - b.mean()) / math.sqrt(variance * (1 / len(a) + 1 / len(b))), places)
    return z, 6 * round(stats.norm.sf(abs(z)), places + 2)


def friedman(s):
    return stats.friedmanchisquare(*s.table.T)


def _sequence(s):
    if "median" not in s:
        return s.lines[0].split()
    x = s.row("x")
    return list(x[x != np.median(x)] > np.median(x))


def runs(s, places=12):
    sequence = _sequence(s)
    (n, m), count = Counter(sequence).values(), len(run_lengths(sequence))
    if "exact p-value" in s:
        return s.counted(count, every_order(n, m)[0])
    mean = 1 + 2 * n * m / (n + m)
    return s.normal(count, mean, (mean - 1) * (mean - 2) / (n + m - 1), places)


def longest_run(s):
    lengths = every_order(*Counter(_sequence(s)).values())[1]
    return s.counted(max(run_lengths(_sequence(s))), lengths)


def wald_wolfowitz(s):
    x, y = s.xy
    count = len(run_lengths(value in x for value in sorted([*x, *y])))
    return count, np.mean(every_order(len(x), len(y))[0] <= count)


def spearman(s, places=12):
    a, b = map(stats.rankdata, s.xy)
    rho = np.corrcoef(a, b)[0, 1]
    if "exact p-value" in s:
        return rho, s.counted(a @ b, np.array(list(itertools.permutations(b))) @ a)[1]
    return rho, s.normal(round(rho, places) * math.sqrt(len(a) - 1), 0, 1, places)[1]


def kendall(s):
    method = "exact" if "exact p-value" in s else "asymptotic"
    return stats.kendalltau(*s.xy, method=method, alternative=s.alternative)


def pearson(s, places=12):
    r, df = np.corrcoef(*s.xy)[0, 1], len(s.row("x")) - 2
    t = round(r, places) * math.sqrt(df / (1 - round(r, places) ** 2))
    return r, s.sided(stats.t.cdf(t, df), stats.t.sf(t, df))


def regression(s):
    x, y = s.xy
    line = stats.linregress(x, y)
    return np.sum((y - line.intercept - line.slope * x) ** 2), line.pvalue
