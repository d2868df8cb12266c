"""Trial answers to a04-edf, written to imitate students' work."""

import itertools
import math
from fractions import Fraction

import numpy as np
from scipy import special, stats

from tests.assignments.bank import wrong

# 1. The EDF


def edf_at(x, t):
    return [Fraction(len([value for value in x if value <= point]), len(x)) for point in t]


def heights(x, t):
    return np.array(edf_at(x, t), dtype=float)


@wrong(edf_at, "strictly-below")
def default_side(x, t):
    return np.searchsorted(np.sort(x), t) / len(x)


@wrong(edf_at, "counts")
def not_divided(x, t):
    return [np.sum(x <= point) for point in t]


@wrong(edf_at, "ties-counted-once")
def distinct_values(x, t):
    return edf_at(set(x), t)


@wrong(edf_at, "points-sorted")
def sorts_both(x, t):
    return edf_at(sorted(x), sorted(t))


@wrong(edf_at, "interpolated")
def joined_up(x, t):
    return np.interp(t, np.unique(x), heights(x, np.unique(x)), left=0)


@wrong(edf_at, "delegated")
def scipy_ecdf(x, t):
    return stats.ecdf(x).cdf.evaluate(t)


# 2. A confidence band


def limits(x, t, margin):
    return np.clip([heights(x, t) - margin, heights(x, t) + margin], 0, 1)


def edf_band(x, t, alpha):
    return limits(x, t, (-0.5 * np.log(alpha / 2)) ** 0.5 / len(x) ** 0.5)


@wrong(edf_band, "not-cut-off")
def unclipped(x, t, alpha):
    margin = np.sqrt(np.log(2 / alpha) / 2 / len(x))
    return heights(x, t) - margin, heights(x, t) + margin


@wrong(edf_band, "one-sided-bound")
def two_forgotten(x, t, alpha):
    return limits(x, t, np.sqrt(np.log(1 / alpha) / 2 / len(x)))


@wrong(edf_band, "always-95")
def constant_from_the_example(x, t, alpha):
    return limits(x, t, 1.358 / np.sqrt(len(x)))


@wrong(edf_band, "pointwise-interval")
def wald_intervals(x, t, alpha):
    error = np.sqrt(heights(x, t) * (1 - heights(x, t)) / len(x))
    return limits(x, t, stats.norm.isf(alpha / 2) * error)


@wrong(edf_band, "points-for-n")
def wrong_length(x, t, alpha):
    return limits(x, t, np.sqrt(np.log(2 / alpha) / 2 / len(t)))


# 3. The largest gaps


def ks_distances(x, cdf):
    above = below = 0
    for value in set(x):
        above = max(above, np.mean(x <= value) - cdf(value))
        below = max(below, cdf(value) - np.mean(x < value))
    return [above, below]


@wrong(ks_distances, "tops-only")
def at_the_observations(x, cdf):
    gaps = heights(x, x) - cdf(x)
    return gaps.max(), (-gaps).max()


@wrong(ks_distances, "jumps-of-one")
def one_step_down(x, cdf):
    gaps = heights(x, x) - cdf(x)
    return gaps.max(), (1 / len(x) - gaps).max()


@wrong(ks_distances, "not-sorted")
def as_given(x, cdf):
    i = np.arange(1, len(x) + 1)
    return max(i / len(x) - cdf(x)), max(cdf(x) - (i - 1) / len(x))


@wrong(ks_distances, "pair-reversed")
def below_first(x, cdf):
    return ks_distances(x, cdf)[::-1]


@wrong(ks_distances, "cdf-ignored")
def always_uniform(x, cdf):
    return as_given(np.sort(x), lambda t: t)


# 4. The Kolmogorov-Smirnov test


def distance(x, cdf, alternative):
    above, below = ks_distances(x, cdf)
    return {"greater": above, "less": below}.get(alternative, max(above, below))


def kolmogorov_test(x, cdf, alternative):
    d = distance(x, cdf, alternative)
    z = d * math.sqrt(len(x))
    return d, stats.kstwobign.sf(z) if alternative == "two-sided" else stats.rayleigh.sf(2 * z)


@wrong(kolmogorov_test, "sides-swapped")
def about_the_values(x, cdf, alternative):
    other = {"less": "greater", "greater": "less"}.get(alternative, alternative)
    return kolmogorov_test(x, cdf, other)


@wrong(kolmogorov_test, "one-sided-formula")
def one_formula(x, cdf, alternative):
    d = distance(x, cdf, alternative)
    return d, math.exp(-2 * len(x) * d * d)


@wrong(kolmogorov_test, "first-term-only")
def doubled(x, cdf, alternative):
    d, pvalue = one_formula(x, cdf, alternative)
    return d, min(1, 2 * pvalue) if alternative == "two-sided" else pvalue


@wrong(kolmogorov_test, "exact-law")
def finite_sample(x, cdf, alternative):
    d, pvalue = one_formula(x, cdf, alternative)
    return d, stats.kstwo.sf(d, len(x)) if alternative == "two-sided" else pvalue


@wrong(kolmogorov_test, "always-two-sided")
def alternative_ignored(x, cdf, alternative):
    return kolmogorov_test(x, cdf, "two-sided")


# 5. Two samples


def steps(x, y):
    """Each value, with what it adds to the EDF of x minus that of y."""
    ups = [(value, Fraction(1, len(x))) for value in x]
    return sorted(ups + [(value, Fraction(-1, len(y))) for value in y])


def two_sample_distances(x, y):
    ties = itertools.groupby(steps(x, y), key=lambda step: step[0])
    walk = list(itertools.accumulate(sum(change for _, change in tie) for _, tie in ties))
    return max(walk), -min(walk)


@wrong(two_sample_distances, "ties-taken-in-turn")
def one_at_a_time(x, y):
    walk = list(itertools.accumulate(change for _, change in steps(x, y)))
    return max(walk), -min(walk)


@wrong(two_sample_distances, "one-sample-of-points")
def at_x(x, y):
    gaps = heights(x, x) - heights(y, x)
    return max(gaps), max(-gaps)


@wrong(two_sample_distances, "pair-reversed")
def y_minus_x(x, y):
    return two_sample_distances(y, x)


@wrong(two_sample_distances, "negative-distance")
def max_and_min(x, y):
    gaps = heights(x, [*x, *y]) - heights(y, [*x, *y])
    return max(gaps), min(gaps)


# 6. Listening to the tails


def anderson_darling(x, cdf):
    n, total = len(x), 0
    for i, u in enumerate(sorted(map(cdf, x)), start=1):
        total += (2 * i - 1) * math.log(u) + (2 * (n - i) + 1) * math.log1p(-u)
    return -n - total / n


def formula(u, v, first=1, log=np.log):
    i = np.arange(len(u)) + first
    return -len(u) - np.mean((2 * i - 1) * (log(u) + log(1 - v)))


@wrong(anderson_darling, "not-reversed")
def same_direction(x, cdf):
    return formula(cdf(np.sort(x)), cdf(np.sort(x)))


@wrong(anderson_darling, "index-from-zero")
def python_index(x, cdf):
    return formula(cdf(np.sort(x)), cdf(np.sort(x))[::-1], first=0)


@wrong(anderson_darling, "not-sorted")
def unsorted(x, cdf):
    return formula(cdf(x), cdf(x)[::-1])


@wrong(anderson_darling, "base-ten")
def common_logarithms(x, cdf):
    return formula(cdf(np.sort(x)), cdf(np.sort(x))[::-1], log=np.log10)


# 7. When the model is fitted to the data


def largest_gap(z):
    """D from the standard normal law, for each row."""
    n = z.shape[-1]
    return abs(special.ndtr(np.sort(z)) - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n


def fitted_gap(samples):
    centred = samples - samples.mean(axis=-1, keepdims=True)
    return largest_gap(centred / samples.std(axis=-1, ddof=1, keepdims=True))


def simulated_gaps(x, n_resamples, rng):
    return fitted_gap(stats.norm(x.mean(), x.std()).rvs((n_resamples, len(x)), random_state=rng))


def lilliefors_pvalue(x, n_resamples, rng):
    return np.append(simulated_gaps(x, n_resamples, rng) >= fitted_gap(x), True).mean()


@wrong(lilliefors_pvalue, "not-refitted")
def against_the_true_law(x, n_resamples, rng):
    gaps = largest_gap(rng.normal(size=(n_resamples, len(x))))
    return np.append(gaps >= fitted_gap(x), True).mean()


@wrong(lilliefors_pvalue, "divisor-n")
def fitted_with_divisor_n(x, n_resamples, rng):
    gaps = largest_gap(stats.zscore(rng.normal(size=(n_resamples, len(x))), axis=1))
    return np.append(gaps >= largest_gap(stats.zscore(x)), True).mean()


@wrong(lilliefors_pvalue, "two-divisors")
def simulated_with_divisor_n(x, n_resamples, rng):
    gaps = largest_gap(stats.zscore(rng.normal(size=(n_resamples, len(x))), axis=1))
    return np.append(gaps >= fitted_gap(x), True).mean()


@wrong(lilliefors_pvalue, "no-added-one")
def plain_proportion(x, n_resamples, rng):
    return np.mean(simulated_gaps(x, n_resamples, rng) >= fitted_gap(x))


@wrong(lilliefors_pvalue, "lower-tail")
def closer_fits(x, n_resamples, rng):
    return np.append(simulated_gaps(x, n_resamples, rng) <= fitted_gap(x), True).mean()


@wrong(lilliefors_pvalue, "data-resampled")
def bootstrapped(x, n_resamples, rng):
    gaps = fitted_gap(rng.choice(x, (n_resamples, len(x))))
    return np.append(gaps >= fitted_gap(x), True).mean()


# 8. Are timber volumes normal?

# fmt: off
VOLUME = np.array([
    10.3, 10.3, 10.2, 16.4, 18.8, 19.7, 15.6, 18.2, 22.6, 19.9, 24.2, 21.0, 21.4, 21.3, 19.1, 22.2,
    33.8, 27.4, 25.7, 24.9, 34.5, 31.7, 36.3, 38.3, 42.6, 55.4, 55.7, 58.3, 51.5, 51.0, 77.0,
])
# fmt: on


def cherry_trees():
    rng = np.random.default_rng(8)
    d, p_naive = kolmogorov_test(stats.zscore(VOLUME, ddof=1), special.ndtr, "two-sided")
    return {
        "d": d,
        "half_width": 1.358 / math.sqrt(31),
        "p_naive": p_naive,
        "p_lilliefors": lilliefors_pvalue(VOLUME, 999, rng),
        "p_log": lilliefors_pvalue(np.log10(VOLUME), 999, rng),
    }


@wrong(cherry_trees, "divisor-n")
def maximum_likelihood_fit():
    result = stats.kstest(VOLUME, "norm", stats.norm.fit(VOLUME))
    return cherry_trees() | {"d": result.statistic, "p_naive": result.pvalue}


@wrong(cherry_trees, "not-refitted")
def ordinary_test_of_the_logarithms():
    return cherry_trees() | {"p_log": stats.kstest(stats.zscore(np.log(VOLUME), ddof=1), "norm")[1]}
