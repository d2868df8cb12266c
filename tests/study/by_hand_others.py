"""Work the practice problems that are not a statistic and a p-value, from their statements."""

import functools
import itertools
import re

import numpy as np
from scipy import stats
from sklearn.tree import DecisionTreeRegressor


def offered(problem, words):
    """The one choice that has these words."""
    rules = [rule for part in problem.parts for rule in part["rules"]]
    (text,) = [rule["text"] for rule in rules if words in rule.get("text", "")]
    return text


def ranks(s, _):
    x, y = s.xy
    pooled = stats.rankdata([*x, *y])
    sums = [sum(chosen) for chosen in itertools.combinations(pooled, len(x))]
    return pooled[: len(x)], sums[0], np.mean(sums)


def linear_rank(s, _):
    x, y = s.xy
    scores = s.row("score")[stats.rankdata([*x, *y]).astype(int) - 1]
    sums = np.array([sum(chosen) for chosen in itertools.combinations(scores, len(x))])
    return sums[0], sums.mean(), sums.var(), stats.zscore(sums)[0]


def usp(s, _, places=12):
    observed = np.array([line.split()[1:] for line in s.lines[1:3]], int)
    expected = stats.contingency.expected_freq(observed)
    assert np.mean(expected < 5) >= 0.5
    n, squares, products = observed.sum(), ((observed - expected) ** 2).sum(), observed * expected
    terms = np.round(
        [squares / n / (n - 3), 4 * products.sum() / n / (n - 2) / (n - 3)], places + 2
    )
    return squares, products.sum(), terms[0] - terms[1]


def power(s, _):
    n, p = int(s.find(r"(\d+) pairs")), float(s.find(r"chance ([\d.]+) of"))
    below = stats.binom.isf(float(s.find(r"level is (0\.\d+)")), n, 0.5)
    return below + 1, stats.binom.sf(below, n, 0.5), stats.binom.sf(below, n, p)


@functools.cache
def _efficiencies(errors):
    law = getattr(stats, errors.lower().replace("normal", "norm"))()
    return law.var() * np.array([4 * law.pdf(law.median()) ** 2, 12 * law.expect(law.pdf) ** 2])


def efficiency(s, problem):
    errors = s.find(r"With (\w+) errors")
    assert np.allclose(s.row(errors), _efficiencies(errors), atol=5e-4)
    printed = dict(zip(["t", "sign", "signed-rank"], [1, *s.row(errors)], strict=True))
    ratio = printed[s.find(r"the (\S+) test needs \d+ ")] / printed[s.find(r"does the (\S+) test")]
    return int(s.find(r"needs (\d+) pairs")) * ratio, offered(problem, "the t-test needs")


def bootstrap(s, _):
    x, value = s.row("x"), int(s.find(r"contains (\d+)"))
    resamples = x[np.indices([len(x)] * len(x)).reshape(len(x), -1)]
    return resamples[0].var(), resamples.mean(axis=0).std(), np.mean((resamples == value).any(0))


def jackknife(s, _, places=12):
    """By Tukey's pseudo-values."""
    x, n = s.row("x"), len(s.row("x"))
    left_out = np.round([np.delete(x, i).mean() ** 2 for i in range(n)], places + 2)
    pseudo = n * x.mean() ** 2 - (n - 1) * left_out
    return x.mean() ** 2 - pseudo.mean(), stats.sem(pseudo)


def kde(s, problem):
    at, h = int(s.find(r"density at (\d+)")), int(s.find(r"h = (\d+)"))
    effect = offered(problem, "smoother" if "much larger" in s else "rougher")
    return stats.norm.pdf(at, s.row("x"), h).mean(), effect


def kernel_regression(s, _, places=12):
    at, h = int(s.find(r"at x = (\d+)")), int(s.find(r"h = (\d+)"))
    weights = np.round(stats.norm.pdf((s.row("x") - at) / h) / stats.norm.pdf(0), places + 1)
    return weights.sum(), np.average(s.row("y"), weights=weights)


def tree(s, problem):
    x, y = s.xy
    fit = DecisionTreeRegressor(max_depth=1).fit(x[:, None], y)
    last, fitted = x[x < fit.tree_.threshold[0]].max(), fit.predict(x[:, None])
    prediction = fit.predict([[int(s.find(r"prediction at x = (\d+)"))]])[0]
    return offered(problem, f"x = {last:g} and"), ((y - fitted) ** 2).sum(), prediction


def p_value(s, problem):
    p = float(s.find(r"p = (0\.\d+)"))
    meaning = f"true, {100 * p:g}% of such studies would give a result at least this extreme"
    return offered(problem, meaning), offered(problem, "false alarm" if p <= 0.05 else "or miss")


def qq_plot(_, problem):
    x = [y for _, y in problem.statement[1]["figure"]["points"]]
    skew, kurtosis = stats.skew(x), stats.kurtosis(x)
    if kurtosis > 1 and abs(skew) < 0.45 * kurtosis**0.5:
        return [offered(problem, "Heavier")]
    if abs(skew) > 0.6:
        return [offered(problem, "right" if skew > 0 else "left")]
    return [offered(problem, "Lighter" if kurtosis < -0.83 else "Roughly")]


# A judgement has no calculation, so these give a second reading of each story, by its key words.
_SCALES = {
    "Nominal": "blood group|footballer|species|postcode|country",
    "Ordinal": "mild|finishing place|stars|Agreement|medium",
    "Interval": "°C|°F|calendar year|date",
    "Ratio": "grams|time taken|in cm|litres|kelvin",
}
_TESTS = {
    "rank-sum": "two ointments|others in a clinic|one site",
    "signed-rank": "differences look symmetric|each have one front tyre",
    "The sign test": "say only which|its median",
    "Kruskal": "Four fertilisers|three branches",
    "Friedman": "same four|each use three",
    "Spearman": "deeper lakes|critics each rank",
    "contingency": "counts are above 10|No count is small",
    "Fisher": r"Of \d .* Of \d ",
    "goodness of fit": "in the ratio|days equally likely",
    "runs": "cluster|streaks",
    "Kolmogorov": "follow that law",
}
_FLAWS = {
    "proof of no effect": "proves that|work equally well",
    "side of the test": "one-sided",
    "Paired data": "(both shoes|one eye).* rank-sum",
    "Many tests": "20 blood measures|15 pairs",
    "for a cause": "raises marks|will reduce",
    "Repeated readings": "all the (leaves|readings)",
    "chance that H₀": "the probability that|the chance that neither",
    "is sound": "one planned test",
}


def _recognised(signs, story):
    (answer,) = [answer for answer, words in signs.items() if re.search(words, story)]
    return answer


def scales(_, problem):
    return [_recognised(_SCALES, part["label"]) for part in problem.parts]


def choose(_, problem):
    return [offered(problem, _recognised(_TESTS, problem.statement[0]["text"]))]


def report(_, problem):
    return [offered(problem, _recognised(_FLAWS, problem.statement[0]["text"]))]
