"""Trial answers to a11-power, written to imitate students' work."""

import math
import statistics
from fractions import Fraction

import numpy as np
import pandas as pd
from scipy import stats

from npcourse.exercises.questions.a11_power.analysis import CONTROL, TREATED
from tests.assignments.bank import wrong

# 1. Where the sign test rejects


def chance(counts, n, p):
    return sum(math.comb(n, s) * p**s * (1 - p) ** (n - s) for s in counts)


def sign_cutoff(n, alpha):
    k, tail = n + 1, 0
    while (tail := tail + Fraction(math.comb(n, k - 1), 2**n)) <= alpha:
        k -= 1
    return k


@wrong(sign_cutoff, "one-too-low")
def quantile(n, alpha):
    return stats.binom.ppf(1 - alpha, n, 0.5)


@wrong(sign_cutoff, "alpha-halved")
def two_sided_cutoff(n, alpha):
    return sign_cutoff(n, alpha / 2)


@wrong(sign_cutoff, "always-rejects-at-n")
def never_past_n(n, alpha):
    return min(n, sign_cutoff(n, alpha))


# 2. Exact power


def sign_power(n, p, alpha, alternative):
    if alternative == "two-sided":
        return sign_power(n, p, alpha / 2, "less") + sign_power(n, p, alpha / 2, "greater")
    return chance(range(sign_cutoff(n, alpha), n + 1), n, p if alternative == "greater" else 1 - p)


@wrong(sign_power, "cutoff-left-out")
def survival_function(n, p, alpha, side):
    k = sign_cutoff(n, alpha / 2 if side == "two-sided" else alpha)
    return sign_power(n, p, alpha, side) - (side != "less") * stats.binom.pmf(k, n, p)


@wrong(sign_power, "alpha-not-halved")
def whole_alpha(n, p, alpha, side):
    sides = ["less", "greater"] if side == "two-sided" else [side]
    return sum(sign_power(n, p, alpha, one) for one in sides)


@wrong(sign_power, "size-not-power")
def under_the_null(n, p, alpha, side):
    return sign_power(n, 0.5, alpha, side)


# 3. Power by simulation


def simulated_power(test, distribution, n, shift, alpha, n_simulations, rng):
    rejections = 0
    for _ in range(n_simulations):
        if test(shift + distribution.rvs(n)) <= alpha:
            rejections += 1
    return rejections / n_simulations


def pvalues(test, law, n, shift, size, rng):
    return np.array([test(row) for row in law.rvs((size, n), random_state=rng) + shift])


@wrong(simulated_power, "added-one")
def like_a_pvalue(test, law, n, shift, alpha, size, rng):
    return (np.sum(pvalues(test, law, n, shift, size, rng) <= alpha) + 1) / (size + 1)


@wrong(simulated_power, "strict-inequality")
def below_alpha(test, law, n, shift, alpha, size, rng):
    return np.mean(pvalues(test, law, n, shift, size, rng) < alpha)


@wrong(simulated_power, "shift-ignored")
def unshifted(test, law, n, shift, alpha, size, rng):
    return np.mean(pvalues(test, law, n, 0, size, rng) <= alpha)


@wrong(simulated_power, "always-normal")
def normal_errors(test, law, n, shift, alpha, size, rng):
    return np.mean([test(rng.normal(shift, 1, n)) <= alpha for _ in range(size)])


# 4. Relative efficiency


def efficiencies(distribution):
    grid, step = np.linspace(-40, 40, 8001, retstep=True)
    area = np.sum(distribution.pdf(grid) ** 2) * step
    efficacies = np.array([2 * distribution.pdf(0), 12**0.5 * area])
    return (efficacies * distribution.std()) ** 2


@wrong(efficiencies, "variance-left-out")
def unit_variance(law):
    return efficiencies(law) / law.var()


@wrong(efficiencies, "deviation-for-variance")
def times_sigma(law):
    return unit_variance(law) * law.std()


@wrong(efficiencies, "efficacy-ratio")
def unsquared(law):
    return efficiencies(law) ** 0.5


# 5. From ranks to scores


def rank_scores(values, phi):
    values = pd.Series(values)
    places = values.rank(method="first") / (len(values) + 1)
    return places.map(phi).groupby(values).transform("mean")


@wrong(rank_scores, "score-of-mid-rank")
def mid_ranks(values, phi):
    return phi(stats.rankdata(values) / (len(values) + 1))


@wrong(rank_scores, "ties-broken")
def ordinal_ranks(values, phi):
    return phi(stats.rankdata(values, "ordinal") / (len(values) + 1))


@wrong(rank_scores, "sorted-order")
def left_sorted(values, phi):
    return sorted(rank_scores(values, phi))


# 6. Mean and variance


def null_moments(coefficients, scores):
    c, a = list(map(float, coefficients)), list(map(float, scores))
    variance = (len(a) - 1) * statistics.variance(c) * statistics.variance(a)
    return sum(c) * statistics.fmean(a), variance


@wrong(null_moments, "divisor-n-minus-one")
def sample_variances(c, a):
    return c.sum() * a.mean(), len(a) ** 2 / (len(a) - 1) * c.var(ddof=1) * a.var(ddof=1)


@wrong(null_moments, "with-replacement")
def independent_terms(c, a):
    return c.sum() * a.mean(), (c**2).sum() * a.var()


@wrong(null_moments, "standard-deviation")
def root_taken(c, a):
    mean, variance = null_moments(c, a)
    return mean, math.sqrt(variance)


# 7. The whole test


def score_test(x, y, phi, alternative):
    pooled, n, m = np.append(x, y), len(x), len(y)
    places = [range((pooled < v).sum() + 1, (pooled <= v).sum() + 1) for v in pooled]
    a = [statistics.fmean(phi(i / (n + m + 1)) for i in shared) for shared in places]
    z = (sum(a[:n]) - n * np.mean(a)) / math.sqrt(n * m / (n + m) * np.var(a, ddof=1))
    below = statistics.NormalDist().cdf(z)
    return [z, {"less": below, "greater": 1 - below}.get(alternative, 1 - abs(2 * below - 1))]


@wrong(score_test, "samples-swapped")
def sum_of_y(x, y, phi, side):
    return score_test(y, x, phi, side)


@wrong(score_test, "scores-ignored")
def rank_sum(x, y, phi, side):
    return score_test(x, y, lambda u: u, side)


@wrong(score_test, "alternative-ignored")
def always_two_sided(x, y, phi, side):
    return score_test(x, y, phi, "two-sided")


# 8. Three tests, and a plan


def t_power(n):
    df = 2 * n - 2
    return stats.nct.sf(stats.t.isf(0.025, df), df, 0.8 * math.sqrt(n / 2))


def plants():
    ranks = stats.rankdata(TREATED + CONTROL)
    # The sums of all subsets of the normal scores, and the size of each subset.
    scores, sums, sizes = stats.norm.ppf(ranks / 21), np.zeros(1), np.zeros(1)
    for score in scores:
        sums, sizes = np.append(sums, sums + score), np.append(sizes, sizes + 1)
    n_t = next(n for n in range(2, 99) if t_power(n) >= 0.9)
    return {
        "p_wilcoxon": stats.mannwhitneyu(TREATED, CONTROL, method="exact").pvalue,
        "p_normal": 2 * np.mean(sums[sizes == 10] >= scores[:10].sum() - 1e-9),
        "p_median": 2 * stats.hypergeom.sf(np.sum(ranks[:10] > 10) - 1, 20, 10, 10),
        "n_t": n_t,
        "n_rank_sum": math.ceil(n_t / 0.955),
    }


@wrong(plants, "efficiency-inverted")
def fewer_plants():
    values = plants()
    return values | {"n_rank_sum": math.ceil(values["n_t"] * 0.955)}
