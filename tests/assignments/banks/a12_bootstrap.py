"""Trial answers to a12-bootstrap, written to imitate students' work."""

import math
import random
import statistics

import numpy as np
import pandas as pd
from scipy import stats

from npcourse.exercises.questions.a12_bootstrap.analysis import HOURS
from tests.assignments.bank import wrong

NORMAL = statistics.NormalDist()

# 1. Resampling


def bootstrap_replicates(x, statistic, n_resamples, rng):
    return [statistic(np.array([random.choice(x) for _ in x])) for _ in range(n_resamples)]


@wrong(bootstrap_replicates, "without-replacement")
def shuffled(x, statistic, size, rng):
    return [statistic(rng.permutation(x)) for _ in range(size)]


@wrong(bootstrap_replicates, "one-resample")
def drawn_once(x, statistic, size, rng):
    return [statistic(rng.choice(x, len(x)))] * size


@wrong(bootstrap_replicates, "last-never-drawn")
def short_range(x, statistic, size, rng):
    return [statistic(x[rows]) for rows in rng.integers(0, len(x) - 1, (size, len(x)))]


@wrong(bootstrap_replicates, "columns-separately")
def pairs_broken(x, statistic, size, rng):
    picks = rng.integers(len(x), size=(size, *x.shape))
    return [statistic(np.take_along_axis(x, rows, axis=0)) for rows in picks]


# 2. Bias and standard error


def bias_and_error(estimate, replicates):
    replicates = pd.Series(replicates)
    return [(replicates - estimate).mean(), replicates.std()]


@wrong(bias_and_error, "divided-by-root-b")
def error_of_their_mean(estimate, replicates):
    return replicates.mean() - estimate, replicates.std(ddof=1) / math.sqrt(len(replicates))


@wrong(bias_and_error, "divisor-b")
def default_std(estimate, replicates):
    return replicates.mean() - estimate, replicates.std()


@wrong(bias_and_error, "bias-reversed")
def correction_not_bias(estimate, replicates):
    return estimate - replicates.mean(), replicates.std(ddof=1)


# 3. A whole interval


def percentile_interval(x, statistic, level, n_resamples, rng):
    ordered = sorted(bootstrap_replicates(x, statistic, n_resamples, rng))
    outside = int(n_resamples * (1 - level) / 2)
    return ordered[outside], ordered[-1 - outside]


def quantiles(x, statistic, size, rng, tail):
    return np.quantile(statistic(rng.choice(x, (size, len(x))), axis=1), [tail, 1 - tail])


@wrong(percentile_interval, "tail-not-halved")
def whole_tail_each_side(x, statistic, level, size, rng):
    return quantiles(x, statistic, size, rng, 1 - level)


@wrong(percentile_interval, "basic-interval")
def reflected(x, statistic, level, size, rng):
    return 2 * statistic(x) - quantiles(x, statistic, size, rng, (1 + level) / 2)


@wrong(percentile_interval, "quantiles-of-data")
def never_resampled(x, statistic, level, size, rng):
    return np.percentile(x, [50 - 50 * level, 50 + 50 * level])


@wrong(percentile_interval, "level-ignored")
def always_95(x, statistic, level, size, rng):
    return quantiles(x, statistic, size, rng, 0.025)


# 4. The jackknife


def leave_one_out(x, statistic):
    return np.array([statistic(np.r_[x[:i], x[i + 1 :]]) for i in range(len(x))])


def jackknife(x, statistic):
    n = len(x)
    pseudo = n * statistic(x) - (n - 1) * leave_one_out(x, statistic)
    return statistic(x) - pseudo.mean(), pseudo.std(ddof=1) / math.sqrt(n)


@wrong(jackknife, "error-not-scaled")
def like_the_bootstrap(x, statistic):
    return jackknife(x, statistic)[0], leave_one_out(x, statistic).std()


@wrong(jackknife, "bias-not-scaled")
def raw_change(x, statistic):
    return leave_one_out(x, statistic).mean() - statistic(x), jackknife(x, statistic)[1]


@wrong(jackknife, "bias-reversed")
def estimate_first(x, statistic):
    bias, error = jackknife(x, statistic)
    return -bias, error


@wrong(jackknife, None)
def removed_by_value(x, statistic):
    values, n = np.array([statistic(x[x != value]) for value in x]), len(x)
    return (n - 1) * (values.mean() - statistic(x)), values.std() * math.sqrt(n - 1)


# 5. Correcting the percentiles


def bca_interval(x, statistic, replicates, level, a_factor=1, z_factor=1):
    share = sum(value < statistic(x) for value in replicates) / len(replicates)
    z0 = z_factor * NORMAL.inv_cdf(share)
    a = -a_factor * stats.skew(leave_one_out(x, statistic)) / (6 * math.sqrt(len(x)))
    z = NORMAL.inv_cdf(0.5 + level / 2)
    shares = [NORMAL.cdf(z0 + w / (1 - a * w)) for w in (z0 - z, z0 + z)]
    return pd.Series(replicates).quantile(shares).tolist()


@wrong(bca_interval, "acceleration-reversed")
def each_minus_mean(*call):
    return bca_interval(*call, a_factor=-1)


@wrong(bca_interval, "no-acceleration")
def bias_corrected_only(*call):
    return bca_interval(*call, a_factor=0)


@wrong(bca_interval, "share-above")
def counted_above(*call):
    return bca_interval(*call, z_factor=-1)


# 6. A smooth density


def kernel_density(x, points, bandwidth):
    u = (points[:, None] - x) / bandwidth
    return np.exp(-(u**2) / 2).mean(axis=1) / (bandwidth * math.sqrt(2 * math.pi))


@wrong(kernel_density, "not-divided-by-h")
def stretched(x, points, h):
    return stats.norm.pdf((points[:, None] - x) / h).mean(axis=1)


@wrong(kernel_density, "not-divided-by-n")
def summed(x, points, h):
    return stats.norm.pdf(points[:, None], x, h).sum(axis=1)


@wrong(kernel_density, "bandwidth-as-variance")
def h_not_squared(x, points, h):
    return np.exp(-((points[:, None] - x) ** 2) / (2 * h)).mean(axis=1) / np.sqrt(2 * np.pi * h)


# 7. How smooth?


def cross_validation_score(x, y, bandwidth, keep=lambda x, i, j: i != j):
    total = 0
    for i in range(len(x)):
        others = [j for j in range(len(x)) if keep(x, i, j)]
        weights = [NORMAL.pdf((x[i] - x[j]) / bandwidth) for j in others]
        total += (y[i] - np.average(y[others], weights=weights)) ** 2
    return total / len(x)


@wrong(cross_validation_score, "point-kept")
def training_error(x, y, h):
    return cross_validation_score(x, y, h, lambda x, i, j: True)


@wrong(cross_validation_score, "ties-left-out")
def by_value(x, y, h):
    return cross_validation_score(x, y, h, lambda x, i, j: x[i] != x[j])


@wrong(cross_validation_score, "sum-not-mean")
def total_error(x, y, h):
    return len(x) * cross_validation_score(x, y, h)


# 8. How long between failures?


def failures():
    result = stats.bootstrap((HOURS,), np.mean, method="percentile", rng=3)
    grid = np.arange(-150, 0, 0.5) + 0.25
    return {
        "se_mean": stats.sem(HOURS),
        "low": result.confidence_interval.low,
        "high": result.confidence_interval.high,
        "bias_rate": jackknife(HOURS, lambda x: len(x) / x.sum())[0],
        "below_zero": kernel_density(HOURS, grid, 20).sum() * 0.5,
    }


@wrong(failures, "bias-not-scaled")
def rate_not_scaled():
    return failures() | {"bias_rate": raw_change(HOURS, lambda x: 1 / x.mean())[0]}
