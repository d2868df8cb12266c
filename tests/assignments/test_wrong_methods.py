"""Mistakes that only some inputs expose lose marks, and are not taken for other mistakes."""

import pytest

from tests.assignments.test_fair_marks import changed, marked, model_answer, outcome, wrapped

BEGIN = "### BEGIN SOLUTION"


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("a01/midranks", "x = x**2"),
        ("a01/rank_test", "x, y = x**2, y**2"),
        ("a04/two_sample_distances", "x, y = abs(x), abs(y)"),
        ("a06/u_statistic", "x, y = x**2, y**2"),
        ("a06/rank_sum_test", "x, y = abs(x), abs(y)"),
        ("a07/signed_ranks", "x, y = abs(x), abs(y)"),
        ("a08/kruskal_wallis", "groups = [group**2 for group in groups]"),
        ("a08/friedman", "table = table**2"),
        ("a09/above_median", "values = abs(values)"),
        ("a10/spearman_rho", "x, y = x**2, y**2"),
        ("a11/rank_scores", "values = abs(values)"),
    ],
)
def test_ranking_sizes_in_place_of_values_earns_half(name, line):
    assert outcome(marked(name, changed(name, BEGIN, line))) == (50, ["signs-lost"])


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("a06/u_statistic", "x, y = x.astype(int), y.astype(int)"),
        ("a07/signed_ranks", "x, y = x.round(1), y.round(1)"),
        ("a05/tail_pvalue", "values, observed = np.round(values, 4), round(observed, 4)"),
    ],
)
def test_rounding_the_data_loses_marks(name, line):
    assert 40 <= marked(name, changed(name, BEGIN, line)).score <= 70


def test_a_usual_tolerance_is_not_too_wide():
    line = "values = np.where(np.isclose(values, observed), observed, values)"
    assert marked("a05/tail_pvalue", changed("a05/tail_pvalue", BEGIN, line)).score == 100


def test_an_unknown_method_that_fails_one_whole_family_earns_half():
    source = """def critical_value(law, alpha):
    tails = {c: sum(law[t] for t in law if t >= c) for c in law}
    return next(((c, p) for c, p in tails.items() if p <= alpha + 1e-9), (math.inf, 0))"""
    assert outcome(marked("a01/critical_value", source)) == (50, [])


def test_fishers_test_with_a_strict_comparison_is_a_slip():
    line = (
        "law = top_left_law(table)\n    if alternative == 'two-sided': "
        "return sum(p for p in law.values() if p < law[table[0, 0]])"
    )
    report = marked("a03/fisher_pvalue", changed("a03/fisher_pvalue", BEGIN, line))
    assert outcome(report) == (60, ["less-likely-only"])


SHUFFLES = """def usp_pvalue(table, n_resamples, rng):
    def pearson(t):
        e = expected_counts(t)
        return np.sum((t - e)[e > 0] ** 2 / e[e > 0])
    rows, columns = (np.repeat(line.ravel(), table.ravel()) for line in np.indices(table.shape))
    statistic, b = usp_statistic, 0
    for _ in range(n_resamples):
        other = cross_tabulate(rows, rng.permutation(columns), table.shape)
        b += statistic(other) >= statistic(table) - 1e-9
    return (b + 1) / (n_resamples + 1)"""


@pytest.mark.parametrize(
    "edit", [("permutation(columns)", "choice(columns, len(rows))"), ("usp_statistic", "pearson")]
)
def test_another_test_of_independence_is_not_the_usp_test(edit):
    score, names = outcome(marked("a03/usp_pvalue", SHUFFLES.replace(*edit)))
    assert score <= 50
    assert names == []


def test_a_two_sided_shuffle_is_not_said_to_ignore_its_statistic():
    line = "given = statistic; statistic = lambda x, y: abs(given(x, y))"
    report = marked("a10/pairing_pvalue", changed("a10/pairing_pvalue", BEGIN, line))
    assert outcome(report) == (50, ["sign-dropped"])


@pytest.mark.parametrize(
    ("name", "expression", "expected"),
    [
        ("a11/simulated_power", "100 * result", (70, ["percentage"])),
        ("a12/kernel_density", "np.array(result) / call[2]", (60, ["divided-by-h-twice"])),
        ("a02/simulated_pvalue", "100 * result", (70, ["percentage"])),
        ("a08/dunn_z", "inner(call[0], call[1] - 1, call[2] - 1)", (60, ["counted-from-one"])),
        (
            "a01/rank_sum_law",
            "{total: p * math.perm(len(call[0]), call[1]) for total, p in result.items()}",
            (50, ["total-not-one"]),
        ),
    ],
)
def test_a_slip_of_scale_or_of_counting_is_named(name, expression, expected):
    assert outcome(marked(name, wrapped(name, expression))) == expected


def test_a_parameter_that_is_overwritten_is_ignored():
    report = marked("a07/sign_test", changed("a07/sign_test", BEGIN, "y = 0"))
    assert outcome(report)[1] == ["ignored-argument"]


def test_a_parameter_that_is_sometimes_overwritten_is_not():
    line = "if len(x) > 6: y = x[::-1] + 1"
    report = marked("a07/sign_test", changed("a07/sign_test", BEGIN, line))
    assert report.score < 100
    assert "ignored-argument" not in outcome(report)[1]


def test_a_normal_interval_is_not_a_percentile_interval():
    line = "low, high = hours.mean() + np.array([-1.96, 1.96]) * se_mean"
    score, names = outcome(marked("a12/failures", f"{model_answer('a12/failures')}\n{line}"))
    assert score < 80
    assert set(names) == {"normal-interval"}


def test_a_whole_result_in_place_of_its_pvalue_is_a_near_miss():
    report = marked("a03/clapping", f"{model_answer('a03/clapping')}\np_usp = npc.usp_test(hands)")
    assert outcome(report) == (98, ["wrong-form"])


YATES = """def yates_statistic(table):
    (a, b), (c, d), n = *table.tolist(), table.sum()
    return n * max(abs(a * d - b * c) - 0.5, 0) ** 2 / ((a + b) * (c + d) * (a + c) * (b + d))"""
NORMAL = """def normal_pvalue(x, y, alternative):
    (mu, sigma), u = u_moments(x, y), u_statistic(x, y)
    low, high = stats.norm.cdf((u + 0.5 - mu) / sigma), stats.norm.sf((u - 0.5 - mu) / sigma)
    return {"less": low, "greater": high}.get(alternative, min(1, 2 * low, 2 * high))"""


@pytest.mark.parametrize(
    ("name", "source", "expected"),
    [
        ("a03/yates_statistic", YATES, (60, ["half-in-short-cut"])),
        ("a03/yates_statistic", YATES.replace("0.5", "n / 2"), (100, [])),
        ("a06/normal_pvalue", NORMAL, (60, ["no-root"])),
        ("a06/normal_pvalue", NORMAL.replace("/ sigma", "/ sigma**0.5"), (100, [])),
    ],
)
def test_a_slip_in_a_formula_keeps_part_of_the_marks(name, source, expected):
    assert outcome(marked(name, source)) == expected


def test_a_count_of_rejections_earns_half():
    name = "a11/simulated_power"
    assert outcome(marked(name, wrapped(name, "result * call[-2]"))) == (50, ["count-returned"])


@pytest.mark.parametrize("name", ["mean_ranks", "kruskal_wallis", "dunn_z", "dunn_pvalues"])
def test_handling_only_three_groups_earns_half_at_most(name):
    source = changed(f"a08/{name}", BEGIN, "first, second, third = groups")
    assert 0 < marked(f"a08/{name}", source).score <= 50
