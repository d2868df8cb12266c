"""An answer that is one small edit from right keeps half its marks, and is told the line."""

import pytest

from tests.assignments.test_fair_marks import marked, outcome

WELCH = """def welch_t(x, y):
    n, m = len(x), len(y)
    spread = np.var(x, ddof=1) / n + np.var(y, ddof=1) / m
    return (np.mean(x) - np.mean(y)) / spread ** 0.5"""
ROUNDED = "round((np.mean(x) - np.mean(y)) / spread ** 0.5, 3)"
FLIPS = """def flip_law(scores):
    law = {0: 1}
    for score in scores:
        new = collections.defaultdict(float)
        for total, chance in law.items():
            new[total] += chance / 2
            new[total + score] += chance / 2
        law = new
    return law"""
TAU = """def kendall_tau(x, y):
    (c, d), pairs = concordance(x, y), math.comb(len(x), 2)
    t = sum(a == b for a, b in itertools.combinations(x, 2))
    u = sum(a == b for a, b in itertools.combinations(y, 2))
    return (c - d) / math.sqrt((pairs - t) * (pairs - u))"""
FIT = """def fit_test(observed, probabilities, fitted):
    x2 = pearson_statistic(observed, sum(observed) * np.array(probabilities))
    df = len(observed) - 1 - fitted
    return x2, df, stats.chi2.sf(x2, df)"""
POISSON = """def poisson_expected(frequencies):
    n, top = sum(frequencies), len(frequencies) - 1
    rate = np.arange(top + 1) @ frequencies / n
    cells = [n * 2.7183 ** -rate * rate ** j / math.factorial(j) for j in range(top)]
    return [*cells, n - sum(cells)]"""
Z = """def signed_rank_z(x, y):
    ranks = np.array(signed_ranks(x, y))
    return ranks.sum() / np.sqrt((ranks ** 2).sum())"""
MOMENTS = """def u_moments(x, y):
    n, m, t = len(x), len(y), np.unique(np.append(x, y), return_counts=True)[1]
    return n * m / 2, n * m / 12 * (n + m + 1 - sum(t**3 - t) / (n + m) / (n + m - 1))"""
BEFORE_LOOP = "ranks = []\n    for value in x:"
INSIDE_LOOP = "for value in x:\n        ranks = []"
RANKS = f"""def midranks(x):
    {BEFORE_LOOP}
        ranks.append((np.sum(x < value) + np.sum(x <= value) + 1) / 2)
    return ranks"""
SIMULATION = """def simulated_pvalue(observed, probabilities, n_resamples, rng):
    e = sum(observed) * np.array(probabilities)
    draws = rng.multinomial(sum(observed), probabilities, n_resamples)
    b = np.sum(((draws - e) ** 2 / e).sum(axis=1) >= ((observed - e) ** 2 / e).sum() - 1e-9)
    return """


@pytest.mark.parametrize(
    ("name", "source", "right", "wrong", "score", "said"),
    [
        ("a05/welch_t", WELCH, "np.var", "np.std", 50, "each use of std, starting in line 3"),
        ("a05/welch_t", WELCH, "/ m", "/ n", 50, "the use of n in line 3"),
        ("a05/welch_t", WELCH, "y, ddof=1", "y, ddof=2", 50, "the number 2 in line 3"),
        ("a05/welch_t", WELCH, "(np.mean(x) - np.mean(y))", "np.mean(x) - np.mean(y)", 50, "brack"),
        ("a07/flip_law", FLIPS, "score] +=", "score] =", 60, "= and += in line 7"),
        ("a07/flip_law", FLIPS, "in scores:", "in scores[:-1]:", 50, "slice in line 3"),
        ("a10/kendall_tau", TAU, "pairs - u", "pairs - t", 50, "the use of t in line 5"),
        ("a07/signed_rank_z", Z, "(ranks ** 2).sum()", "abs(ranks).sum() ** 2", 50, "brackets"),
        ("a07/signed_rank_z", Z, "(ranks ** 2).sum()", "sum(abs(ranks)) ** 2", 50, "brackets"),
        ("a06/u_moments", MOMENTS, "m / 2", "m // 2", 60, "the arithmetic in line 3"),
        ("a06/u_moments", MOMENTS, "t**3", "t ^ 3", 50, "written **) in line 3"),
        ("a01/midranks", RANKS, "    return", "        return", 50, "last statement belongs"),
        ("a01/midranks", RANKS, BEFORE_LOOP, INSIDE_LOOP, 50, "first statement belongs"),
        ("a02/fit_test", FIT, "sf(x2, df)", "sf(df, x2)", 53, "order of the arguments in line 4"),
    ],
)
def test_the_slip_is_found_and_nothing_else_is_blamed(name, source, right, wrong, score, said):
    report = marked(name, source.replace(right, wrong))
    assert outcome(report) == (score, ["small-slip"]), report.text()
    assert said in report.diagnoses[0].message


def test_two_slips_are_not_taken_for_one():
    source = WELCH.replace("np.var", "np.std").replace("/ m", "* m")
    assert outcome(marked("a05/welch_t", source)) == (0, [])


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [
        (", ddof=1", "", (30, ["small-slip", "divisor-n"])),
        ("(np.mean(x) - np.mean(y)) / spread ** 0.5", ROUNDED, (45, ["small-slip", "rounded"])),
    ],
)
def test_a_small_slip_and_one_with_a_name_multiply(right, wrong, expected):
    source = WELCH.replace("np.var", "np.std").replace(right, wrong)
    assert outcome(marked("a05/welch_t", source)) == expected


def test_each_part_of_a_pair_may_have_a_slip_of_its_own():
    source = (
        "def bias_and_error(estimate, values): return estimate - np.mean(values), np.std(values)"
    )
    assert outcome(marked("a12/bias_and_error", source)) == (42, ["divisor-b", "bias-reversed"])


def test_a_wrong_value_with_no_named_cause_keeps_seven_tenths_at_most():
    source = WELCH.replace("return", "return 0 if x.dtype == float and n > m else")
    assert marked("a05/welch_t", source).score == 70


def test_an_edit_that_never_ends_does_not_stop_the_search():
    source = """def pearson_statistic(observed, expected):
    total, i = 0, 0
    while i < len(observed):
        total = total + (observed[i] - expected[i]) * 2 / expected[i]
        i = i + 1
    return total"""
    assert outcome(marked("a02/pearson_statistic", source)) == (50, ["small-slip"])


def test_a_typed_constant_is_forgiven_in_a_value_that_is_left_over():
    assert outcome(marked("a02/poisson_expected", POISSON)) == (90, ["nearly"])


@pytest.mark.parametrize("formula", ["b + 1 / n_resamples + 1", "(b + 1) / n_resamples + 1"])
def test_missing_brackets_are_not_taken_for_a_wrong_simulation(formula):
    report = marked("a02/simulated_pvalue", SIMULATION + formula)
    assert outcome(report) == (60, ["brackets-missing"])


@pytest.mark.parametrize(("power", "said"), [("^ 2", "written **"), ("** 2 (2)", "To multiply")])
def test_school_notation_is_explained(power, said):
    source = f"def pearson_statistic(o, e): return sum((o - e) {power} / e)"
    assert said in marked("a02/pearson_statistic", source).text()


def test_a_family_passed_by_luck_gets_the_same_on_every_seed(monkeypatch):
    source = """def monte_carlo_pvalue(x, y, statistic, alternative, n_resamples, rng):
    deals = [rng.permutation(np.append(x, y)) for _ in range(n_resamples)]
    values = np.array([statistic(deal[: len(x)], deal[len(x) :]) for deal in deals])
    return (np.sum(values >= statistic(x, y) - 1e-9) + 1) / (n_resamples + 1)"""
    scores = set()
    for seed in ("", "s1", "s2", "s3", "s4"):
        monkeypatch.setenv("NPCOURSE_SEED", seed)
        scores.add(marked("a05/monte_carlo_pvalue", source).score)
    assert len(scores) == 1
    assert scores.pop() <= 50
