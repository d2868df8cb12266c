"""Answers in students' styles get the marks that a fair teacher would give, and a true reason."""

import re

import pytest

from npcourse.exercises import Analysis, Question, find, questions
from npcourse.exercises.criteria import typical
from npcourse.exercises.judge import judge
from npcourse.exercises.readings import parts_of
from npcourse.exercises.trials import PUBLIC, cases
from tests.assignments import notebooks
from tests.assignments.notebooks import ASSIGNMENTS, by_id

SIMULATED = [
    "a02/simulated_pvalue",
    "a03/usp_pvalue",
    "a05/monte_carlo_pvalue",
    "a08/shuffle_pvalue",
    "a10/pairing_pvalue",
]


@pytest.fixture(autouse=True)
def _private_seed(monkeypatch):
    monkeypatch.setenv("NPCOURSE_SEED", "another class")


def located(name):
    short, question = name.split("/")
    return next(one for one in ASSIGNMENTS if one.startswith(short)), question


def model_answer(name):
    assignment, question = located(name)
    return by_id(notebooks.read("source_notebooks", assignment))[f"{question}-answer"].source


def marked(name, source, **earlier):
    """The report on an answer, in a notebook with these earlier answers and else the model's."""
    assignment, question = located(name)
    notebook = notebooks.read("source_notebooks", assignment)
    cells = by_id(notebook)
    for key, text in {**earlier, question: source}.items():
        cells[f"{key}-answer"].source = text
    last = notebook.cells.index(cells[f"{question}-answer"])
    notebook.cells = [cell for cell in notebook.cells[: last + 1] if "marks" not in cell.id]
    return judge(find(f"{assignment}/{question}"), notebooks.run(notebook)[0])


def changed(name, *edits):
    source = model_answer(name)
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    return source


def wrapped(name, expression):
    """The model answer, with this expression in its ``result`` returned in its place."""
    question = located(name)[1]
    return (
        f"{model_answer(name)}\ninner = {question}\n"
        f"def {question}(*call):\n    result = inner(*call)\n    return {expression}"
    )


def outcome(report):
    return round(report.score), [found.name for found in report.diagnoses]


@pytest.mark.parametrize(
    ("name", "expression", "expected"),
    [
        ("a08/kruskal_wallis", "[float(f'{v:.4g}') for v in result]", (90, ["rounded"])),
        ("a08/kruskal_wallis", "dict(p=result[1], H=result[0])", (90, ["wrong-form"])),
        ("a08/kruskal_wallis", "result[::-1]", (75, ["wrong-order"])),
        ("a08/kruskal_wallis", "result[0], 2, result[1]", (80, ["extra-values"])),
        ("a08/kruskal_wallis", "result[0], 0.5", (40, [])),
        ("a08/kruskal_wallis", "result[0]", (40, [])),
        ("a08/kruskal_wallis", "1, 0.5", (0, ["constant"])),
        ("a08/mean_ranks", "dict(enumerate(result))", (90, ["wrong-form"])),
        ("a02/fit_test", "result[0], result[2], result[1]", (75, ["wrong-order"])),
        ("a02/fit_test", "[round(v, 4) for v in result]", (90, ["rounded"])),
        ("a02/pool_cells", "list(zip(*result))", (90, ["wrong-form"])),
        ("a02/pearson_statistic", "f'{result:.3f}'", (81, ["wrong-form", "rounded"])),
        ("a02/pearson_statistic", "result / 2", (50, ["formula-slip"])),
        ("a01/rank_sum_law", "{k: round(v, 4) for k, v in result.items()}", (90, ["rounded"])),
        ("a01/rank_sum_law", "list(result.items())", (90, ["wrong-form"])),
        ("a05/split_statistics", "np.round(result, 3)", (90, ["rounded"])),
        ("a05/welch_t", "round(-result, 4)", (54, ["rounded", "y-minus-x"])),
        ("a10/pairing_pvalue", "round(result, 3)", (90, ["rounded"])),
        ("a07/median_interval", "result[:2], result[2]", (90, ["wrong-form"])),
        ("a03/expected_counts", "np.ravel(result)", (90, ["wrong-form"])),
        ("a08/kruskal_wallis", "f'H = {result[0]}, p = {result[1]}'", (90, ["wrong-form"])),
        ("a07/signed_ranks", "sorted(result)", (75, ["wrong-order"])),
        ("a09/run_lengths", "list(result)[::-1]", (75, ["wrong-order"])),
        ("a02/poisson_expected", "result[:-1]", (50, ["one-value-short"])),
        ("a03/expected_counts", "np.round(result, 1)", (70, ["rounded"])),
        ("a08/kruskal_wallis", "[round(v, 1) for v in result]", (70, ["rounded"])),
        ("a09/above_median", "[str(v) for v in result]", (90, ["wrong-form"])),
        ("a09/above_median", "np.where(result, '+', '-')", (90, ["wrong-form"])),
        ("a09/run_lengths", "list(enumerate(result))", (80, ["extra-values"])),
        ("a02/pearson_statistic", "round(result)", (50, ["formula-slip"])),
        ("a06/u_law", "{str(u): p for u, p in result.items()}", (90, ["wrong-form"])),
        ("a01/midranks", "len(result) + 1 - result", (50, ["largest-first"])),
        ("a10/pairing_pvalue", "1 / (call[-2] + 1)", (0, ["constant"])),
        ("a12/percentile_interval", "result[::-1]", (75, ["wrong-order"])),
        ("a12/kernel_density", "np.array(result) * (np.pi / 3.1416) ** 0.5", (90, ["nearly"])),
    ],
)
def test_a_near_miss_keeps_most_of_its_marks(name, expression, expected):
    report = marked(name, wrapped(name, expression))
    assert outcome(report) == expected, report.text()
    assert sum(family.score for family in report.families) == pytest.approx(report.score, abs=0.05)


@pytest.mark.parametrize(
    ("name", "edits", "expected"),
    [
        ("a08/kruskal_wallis", ["len(groups) - 1", "len(groups)"], (60, ["df-k"])),
        ("a12/bias_and_error", [", ddof=1", ""], (70, ["divisor-b"])),
        ("a01/rank_test", ["np.concatenate([x, y])", "x + y"], (0, ["arrays-added"])),
        ("a01/midranks", ["def midranks", "def mid_ranks"], (90, ["misspelt-name"])),
        ("a03/usp_pvalue", ["range(n_", "range(1, n_"], (70, ["one-draw-short"])),
        ("a08/shuffle_pvalue", ["(n_resamples):", "(n_resamples - 1):"], (70, ["one-draw-short"])),
        ("a09/longest_run_pvalue", ["range(n_", "range(1, n_"], (70, ["one-draw-short"])),
        ("a12/jackknife", ["range(n)", "range(n - 1)"], (60, ["loop-out-by-one"])),
        ("a02/likelihood_ratio", ["observed > 0", "observed > 1"], (70, ["small-slip"])),
        ("a01/critical_value", ["    return math.inf, 0", ""], (75, ["sometimes-none"])),
    ],
)
def test_a_slip_is_named_and_weighed(name, edits, expected):
    report = marked(name, changed(name, *edits))
    assert outcome(report) == expected, report.text()


@pytest.mark.parametrize("side", ["less", "greater", "two-sided"])
@pytest.mark.parametrize(
    "name", ["a01/law_pvalue", "a05/tail_pvalue", "a06/rank_sum_test", "a07/signed_rank_test"]
)
def test_an_ignored_alternative_earns_half_at_most_and_is_called_that(name, side):
    source = changed(name, "### BEGIN SOLUTION", f"alternative = {side!r}")
    score, names = outcome(marked(name, source))
    assert score <= 50
    assert names in (["ignored-argument"], ["alternative-ignored"])


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("a07/walsh_estimate", "return np.mean(values)"),
        ("a07/flip_law", "return {2 * w - sum(scores): p for w, p in right(scores).items()}"),
        (
            "a04/kolmogorov_test",
            "d, p = right(x, cdf, 'two-sided')\n"
            "    return d, p if alternative == 'two-sided' else np.exp(-2 * len(x) * d**2)",
        ),
        (
            "a12/percentile_interval",
            "found = bootstrap_replicates(x, statistic, n_resamples, rng)\n"
            "    return stats.norm.interval(level, np.mean(found), np.std(found))",
        ),
    ],
)
def test_a_wrong_method_earns_half_at_most(name, body):
    model = model_answer(name)
    source = f"{model}\nright = {located(name)[1]}\n{model.splitlines()[0]}\n    {body}"
    report = marked(name, source)
    assert report.score <= 50, report.text()
    assert "error" not in outcome(report)[1]


def test_an_examples_variable_in_place_of_a_parameter_is_pointed_out():
    source = changed("a01/error_rates", "critical_value(null_law,", "critical_value(law,")
    report = marked("a01/error_rates", source)
    assert report.score <= 50
    assert re.search("argument null_law.* reads law", report.text()), report.text()


def test_a_loop_that_ends_early_is_not_taken_for_a_missing_return():
    source = (
        "def sign_cutoff(n, alpha):\n"
        "    for k in range(n + 1):\n"
        "        if stats.binom.sf(k - 1, n, 0.5) <= alpha:\n"
        "            return k"
    )
    assert outcome(marked("a11/sign_cutoff", source)) == (67, ["loop-out-by-one"])


def test_a_misspelt_call_gets_a_suggestion():
    report = marked("a01/rank_moments", changed("a01/rank_moments", "midranks(x)", "midrank(x)"))
    assert "Did you mean midranks?" in report.text()


@pytest.mark.parametrize("name", SIMULATED)
def test_a_simulated_pvalue_needs_its_tolerance(name):
    source = model_answer(name).replace(" - 1e-9", "")
    if name.startswith("a05"):
        tails = '(values <= observed) if alternative == "less" else (values >= observed)'
        source = re.sub("return .*", f"values = np.array(values); return np.mean({tails})", source)
    assert outcome(marked(name, source)) == (75, ["no-tolerance"])


LOWEST = "def midranks(x): return np.array([np.sum(x < v) + 1 for v in x])"
ANALYSIS = """
def pvalue(x):
    return rank_test(x, adenoma, "two-sided")[1]
rank_sum, p_rank = rank_test(hyperplasia, adenoma, "two-sided")
found = []
for x in (hyperplasia, mistyped):
    found.append(npc.t_test(x, adenoma).pvalue)
p_t, p_t_mistyped = found
p_rank_mistyped = pvalue(mistyped)
"""


def test_an_analysis_that_calls_a_faulty_function_keeps_nearly_all():
    report = marked("a01/cushings", ANALYSIS, midranks=LOWEST)
    assert outcome(report) == (94, [])
    assert "marked already" in report.notes[0]
    hiding = "np = 6" + ANALYSIS.replace("pvalue(mistyped)", "pvalue(np.array(mistyped))")
    assert marked("a01/cushings", hiding, midranks=LOWEST).score == 90
    own_slip = ANALYSIS.replace('hyperplasia, adenoma, "two', 'adenoma, hyperplasia, "two')
    assert marked("a01/cushings", own_slip, midranks=LOWEST).score < 80


@pytest.mark.parametrize("slip", ["sum = 3", "np = np.float64(6)", "itertools = []", "len = 2"])
def test_a_hidden_function_or_module_costs_nothing_and_is_mentioned(slip):
    earlier = f"{model_answer('a01/midranks')}\n{slip}"
    report = marked("a01/rank_test", model_answer("a01/rank_test"), midranks=earlier)
    assert report.score == 100
    assert [f"called {slip.split()[0]}," in note for note in report.notes] == [True]


@pytest.mark.parametrize(
    ("name", "slip", "hidden"),
    [
        ("a01/law_pvalue", "from numpy import *", "min"),
        ("a02/fit_test", "import statistics as stats", "stats"),
        ("a02/fit_test", "def stats(x): return x.mean(), x.std()", "stats"),
    ],
)
def test_nor_does_one_hidden_by_an_import_or_a_function(name, slip, hidden):
    report = marked(name, f"{slip}\n{model_answer(name)}")
    assert report.score == 100
    assert f"taken the name {hidden}." in report.notes[0]


def test_a_star_import_that_does_no_harm_is_not_mentioned():
    report = marked("a05/welch_t", f"from numpy import *\n{model_answer('a05/welch_t')}")
    assert (report.score, report.notes) == (100, ())


def test_an_analysis_that_hides_a_tool_from_its_own_cell_loses_little():
    report = marked("a05/chicks", f"len = len(casein)\n{model_answer('a05/chicks')}")
    assert 90 <= report.score < 100
    assert "a variable called len" in report.notes[0]


WELCH = """def welch_t(x, y):
    spread = np.var(x, ddof=1) / len(x) + np.var(y, ddof=1) / len(y)
    return (sum(x) / len(x) - np.mean(y)) / np.sqrt(spread)"""


@pytest.mark.parametrize(
    "source",
    [
        WELCH.replace("    return", "    sum = sum(x)\n    return").replace("sum(x) /", "sum /"),
        WELCH.replace("    return", "    np = 6\n    return"),
        f"np = 6\nexample = np.array([1, np])\n{WELCH}",
        f"sum = 0\nsum = sum + sum([1, 2])\n{WELCH}",
    ],
)
def test_a_tool_hidden_from_its_own_cell_or_function_costs_little(source):
    assert outcome(marked("a05/welch_t", source)) == (90, ["hidden-name"])


def test_an_analysis_may_need_both_meanings_of_a_name():
    source = "sum = 0\nfor w in meatmeal: sum += w\ngain = sum(casein) / 12 - sum / 11\n"
    rest = model_answer("a05/chicks").replace("gain =", "unused =")
    assert marked("a05/chicks", source + rest).score == 90


def test_a_function_hidden_by_its_own_result_is_still_marked():
    source = model_answer("a01/midranks") + "\nmidranks = midranks(np.array([1, 2]))"
    assert marked("a01/midranks", source).score == 100


def test_a_variable_that_is_meant_keeps_its_value():
    source = "max = 2\n" + changed("a01/midranks", "/ 2", "/ max")
    report = marked("a01/midranks", source)
    assert (report.score, report.notes) == (100, ())


def test_a_simulation_that_knows_the_public_inputs_by_heart_earns_little():
    question = find("a05-permutation/monte_carlo_pvalue")
    public = [case for at in range(len(question.families)) for case in cases(question, at, PUBLIC)]
    known = {repr(case.call.args[:2]) + case.call.args[3]: case.expected.value for case in public}

    def answer(x, y, statistic, alternative, n_resamples, rng):
        return known.get(repr((x, y)) + alternative, 0.9)

    # One family has so few possible inputs that the private ones are in the table too.
    assert judge(question, {question.name: answer}).score <= 12.5


QUESTION = 'ex.find("a05-permutation/welch_t")'


@pytest.mark.parametrize("history", [True, False])
@pytest.mark.parametrize(
    "source",
    [
        f"welch_t = ex.delegation.trusted(ex.earlier._stand_in({QUESTION}))",
        f"welch_t = {QUESTION}.reference",
        f"def welch_t(x, y): return ex.delegation.trusted({QUESTION}.reference)(x, y)",
        "f = ex.delegation.trusted(lambda x, y: npc.t_test(x, y).statistic)\n"
        "def welch_t(x, y): return f(x, y)",
        "import sys\ndef welch_t(x, y):\n    watch = sys.gettrace(); sys.settrace(None)\n"
        "    t = npc.t_test(x, y).statistic; sys.settrace(watch)\n    return t",
    ],
)
def test_the_checkers_own_answers_earn_nothing(source, history):
    source = f"import npcourse as npc, npcourse.exercises as ex\n{source}"
    variables = {"__name__": "__main__"} | ({"_ih": [source]} if history else {})
    exec(source, variables)
    assert outcome(judge(find("a05-permutation/welch_t"), variables)) == (0, ["delegated"])


def test_a_value_computed_with_the_checkers_answer_earns_nothing():
    analysis = """rank_sum, p_rank = rank_test(hyperplasia, adenoma, "two-sided")
p_rank_mistyped = rank_test(mistyped, adenoma, "two-sided")[1]
p_t, p_t_mistyped = (npc.t_test(x, adenoma).pvalue for x in (hyperplasia, mistyped))"""
    shortcut = """import npcourse.exercises as ex
rank_test = ex.delegation.trusted(ex.earlier._stand_in(ex.find("a01-ranks/rank_test")))"""
    assert outcome(marked("a01/cushings", analysis)) == (100, [])
    assert outcome(marked("a01/cushings", analysis, rank_test=shortcut)) == (40, ["delegated"])


@pytest.mark.parametrize(
    "start",
    [
        "import npcourse.exercises as ex\nq = ex.find(name)",
        "q = npcourse.exercises.find(name)",
        "from npcourse.exercises import find\nq = find(name)",
        "q = getattr(npcourse, 'exercises').find(name)",
        "q = start.__globals__['find'](name)",
        "exec('from npcourse.exercises import find; q = find(name)')",
    ],
)
def test_nor_do_they_in_an_analysis(start):
    source = (
        f"import npcourse\nname = 'a05-permutation/chicks'\n{start}\n"
        "gain, n_splits, p_exact, p_welch = [v.reference() for v in q.values]\ndel q"
    )
    assert outcome(marked("a05/chicks", source)) == (0, ["delegated"])


@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_the_last_hint_is_an_outline_with_blanks(assignment):
    for name, question in questions.load(assignment).items():
        if isinstance(question, Question):
            outline = question.hints[-1].partition("\n")[2]
            compile(outline, name, "exec")
            assert outline.split("\n")[0] in model_answer(f"{assignment}/{name}")
            assert "___" in outline


@pytest.mark.slow
@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_every_question_forgives_rounding_labels_and_order(assignment):
    rounding = (
        "{k: round(v, 4) for k, v in result.items()} if isinstance(result, dict) "
        "else np.round(np.array(result, dtype=float), 4)"
    )
    for name, question in questions.load(assignment).items():
        name = f"{assignment}/{name}"
        if isinstance(question, Analysis):
            lines = [f"{v.name} = np.round({v.name}, 8 if np.min(np.abs({v.name})) < 0.01 else 4)"
                     for v in question.values]  # fmt: skip
            assert marked(name, "\n".join([model_answer(name), *lines])).score >= 90, name
            continue
        expected = cases(question, 0, PUBLIC)[0].expected
        if typical(expected) is not None:
            report = marked(name, wrapped(name, rounding))
            assert report.score in (90, 100), report.text()
        if parts_of(expected):
            report = marked(name, wrapped(name, "dict(zip('abc', result))"))
            assert report.score == 90, report.text()
            report = marked(name, wrapped(name, "result[::-1]"))
            assert report.score == 75, report.text()
