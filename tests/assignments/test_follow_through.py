"""An analysis that rightly calls the student's own faulty function keeps nearly all its marks."""

import matplotlib.pyplot as plt
import pytest

from npcourse.exercises import Analysis, questions
from npcourse.exercises.judge import judge
from tests.assignments import bank, notebooks
from tests.assignments.notebooks import ASSIGNMENTS

ANALYSES = {
    "a01": """
rank_sum, p_rank = rank_test(hyperplasia, adenoma, "two-sided")
p_rank_mistyped = rank_test(mistyped, adenoma, "two-sided")[1]
p_t, p_t_mistyped = (npc.t_test(x, adenoma).pvalue for x in (hyperplasia, mistyped))""",
    "a02": """
rate = np.arange(len(years)) @ years / years.sum()
_, df, p_poisson = poisson_test(years)
o, e = pool_cells(years, poisson_expected(years))
last_residual = (o[-1] - e[-1]) / np.sqrt(e[-1])
expected_rich_years = sum(poisson_expected(years)[9:])""",
    "a03": """
e = expected_counts(hands)
smallest_expected = np.min(e)
x2, df, p_chi_square = independence_test(hands)
largest_residual = 0
for residual in ((hands - e) / np.sqrt(e)).ravel():
    if abs(residual) > abs(largest_residual):
        largest_residual = residual
p_usp = npc.usp_test(hands, method="exact").pvalue
p_fisher = fisher_pvalue(hands[:, [0, 2]], "two-sided")""",
    "a04": """
fitted = lambda t: normal_cdf((t - volume.mean()) / volume.std(ddof=1))
d, p_naive = kolmogorov_test(volume, fitted, "two-sided")
middle = np.array([np.median(volume)])
half_width = (edf_band(volume, middle, 0.05)[1] - edf_at(volume, middle))[0]
rng = np.random.default_rng(1)
p_lilliefors = lilliefors_pvalue(volume, 1999, rng)
p_log = lilliefors_pvalue(np.log(volume), 1999, rng)""",
    "a05": """
gain = mean_difference(casein, meatmeal)
counts = sum_counts(np.append(casein, meatmeal), len(casein))
n_splits = sum(counts.values())
p_exact = 2 * sum(ways for total, ways in counts.items() if total >= casein.sum()) / n_splits
df = npc.t_test(casein, meatmeal).df
from scipy import stats
p_welch = 2 * stats.t.sf(abs(welch_t(casein, meatmeal)), df)""",
    "a06": """
superiority = u_statistic(juice, acid) / 100
result = npc.rank_sum_test(juice, acid, method="exact")
p_exact, interval = result.pvalue, tuple(result.confidence_interval(0.95))
shift = shift_estimate(juice, acid)""",
    "a07": """
zeros = np.zeros(len(gains))
p_sign = sign_test(gains, zeros, "two-sided")[1]
w, p_signed_rank = signed_rank_test(gains, zeros, "two-sided")
law = flip_law(abs(gains))
p_flip = 2 * sum(law[total] for total in law if total >= gains[gains > 0].sum())
estimate = walsh_estimate(gains)
estimate /= 8
interval = tuple(npc.signed_rank_test(gains / 8).confidence_interval(0.95))""",
    "a08": """
groups = list(times.values())
h, p_kruskal = kruskal_wallis(groups)
p_pairs = dunn_pvalues(groups)
means = np.zeros((3, 4))
for column, values in enumerate(groups):
    means[:, column] = values.reshape(3, 4).mean(axis=1)
q = friedman(means)[0]
p_friedman = npc.friedman_test(means, method="exact").pvalue""",
    "a09": """
signs = np.array(above_median(levels))
n_runs, p_runs = runs_test(levels, "less")
law = runs_law(int(signs.sum()), int((~signs).sum()))
expected_runs = sum(runs * chance for runs, chance in law.items())
longest = max(run_lengths(signs))
p_longest = npc.longest_run_test(levels, alternative="greater").pvalue""",
    "a10": """
found = {}
for name, measure in [("r", pearson_r), ("rho", spearman_rho), ("tau", kendall_tau)]:
    found[name] = measure(horsepower, mpg)
r_mpg, rho_mpg, tau_mpg = found.values()
r_litres = pearson_r(horsepower, litres)
z_spearman = rho_mpg * math.sqrt(len(mpg) - 1)""",
    "a11": """
def exact(phi):
    scores = np.array(rank_scores(np.append(treated, control), phi))
    return npc.permutation_test(scores[:10], scores[10:], method="exact").pvalue
p_wilcoxon, p_normal = exact(lambda u: u), exact(stats.norm.ppf)
p_median = npc.linear_rank_test(treated, control, scores="median", method="exact").pvalue
n_t = npc.sample_size("t", stats.norm(scale=0.5), shift=0.4, power=0.9, groups=2)
n_rank_sum = math.ceil(n_t / efficiencies(stats.norm())[1])""",
    "a12": """
se_mean = jackknife(hours, np.mean)[1]
low, high = percentile_interval(hours, np.mean, 0.95, 9999, np.random.default_rng(1))
bias_rate, _ = jackknife(hours, lambda sample: 1 / np.mean(sample))
below_zero = np.mean(stats.norm.cdf(0, loc=hours, scale=20))""",
}


def analysed(assignment, **faulty):
    """The report on the analysis, with these functions in place of the model's."""
    asked = questions.load(assignment).values()
    analysis = next(question for question in asked if isinstance(question, Analysis))
    notebook = notebooks.read("source_notebooks", assignment)
    cells = notebooks.by_id(notebook)
    for name, answer in faulty.items():
        cells[
            f"{name}-answer"
        ].source = f"from {answer.__module__} import {answer.__name__} as {name}"
    cells[f"{analysis.name}-answer"].source = ANALYSES[assignment[:3]]
    notebook.cells = [cell for cell in notebook.cells if not notebooks.is_test(cell)]
    variables = notebooks.run(notebook)[0]
    plt.close("all")
    return judge(analysis, variables)


def faults(assignment):
    source = ANALYSES[assignment[:3]]
    return [one for one in bank.wrong_answers(assignment) if one.question in source]


@pytest.mark.parametrize("assignment", [name for name in ASSIGNMENTS if name[:3] in ANALYSES])
def test_the_mistake_is_not_paid_for_twice(assignment):
    assert analysed(assignment).score == 100
    first = {one.question: one for one in reversed(faults(assignment))}
    last = {one.question: one for one in faults(assignment)}
    reports = [analysed(assignment, **{name: one}) for name, one in first.items()]
    reports.append(analysed(assignment, **last))
    assert all(report.score >= 90 and not report.diagnoses for report in reports), [
        report.text() for report in reports
    ]
    assert any("marked already" in note for report in reports for note in report.notes)
