"""Every recipe, over many seeds: equal variants, whole schemes, and tables that suffice."""

import functools
import itertools
import math
import re

import numpy as np
import pytest
from scipy import stats

from npcourse.papers import tables
from npcourse.papers.calculations import calculation
from npcourse.papers.listing import listing
from npcourse.papers.recipes import recipes
from npcourse.papers.variants import versions
from npcourse.study.practice.topics import TOPICS

NAMES = [name for name, recipe in recipes().items() if not recipe.short]
SEQUENCES = ["runs", "runs-exact", "longest-run"]  # Each holds two samples, of letters.
FEW_ANSWERS = [
    *SEQUENCES,
    *("rank-sum", "rank-sum-ties", "sign", "sign-normal", "signed-rank", "wald-wolfowitz"),
    *("spearman", "ks-two-sample", "linear-rank"),
]
SEEDS = [range(1), pytest.param(range(1, 6), marks=pytest.mark.slow)]
every_recipe = pytest.mark.parametrize("name", NAMES)
some_seeds = pytest.mark.parametrize("seeds", SEEDS, ids=["one", "more"])


@functools.cache
def variants(name, seed):
    recipe = recipes()[name]
    plan, problems = recipe.planned(seed), versions(recipe, seed, 3 if seed else 2)
    return [(p, calculation(recipe, plan, p), plan) for p in problems]


def cases(name, seeds):
    return [case for seed in seeds for case in variants(name, seed)]


def words(blocks):
    texts = ([block.get("text", ""), *block.get("lines", ())] for block in blocks)
    return " ".join(text for text in itertools.chain(*texts) if isinstance(text, str))


def worked(problem):
    return words(block for step in problem.solution for block in step["blocks"]).replace("−", "-")


@functools.cache
def printed(name):
    return tables.table(name)["rows"]


def in_grid(name, x):
    """Read the nearest entry of a table whose rows and columns add up to its argument."""
    head, *rows = printed(name)
    entries = {
        float(row[0]) + float(column): float(entry)
        for row in rows
        for column, entry in zip(head[1:], row[1:], strict=True)
    }
    assert x <= max(entries)
    return entries[min(entries, key=lambda place: abs(place - x))]


def normal_cdf(z):
    return 1 - in_grid("normal", z) if z > 0 else in_grid("normal", -z)


def ends(text):
    return [float(x) for x in re.findall(r"-?\d+(?:\.\d+)?", text.replace("−", "-"))[:2]]


def assert_accepted(task, value):
    """The value must be in the range as the scheme prints it."""
    low, high = ends(task.notes[0])
    assert low <= value <= high


def test_only_a_topic_that_needs_logarithms_is_left_out():
    assert TOPICS.keys() - {recipe.topic for recipe in recipes().values()} == {"anderson-darling"}


@every_recipe
@some_seeds
def test_each_part_has_marks_and_working_that_needs_no_computer(name, seeds):
    for problem, question, plan in cases(name, seeds):
        planned = recipes()[name].credits(plan).values()
        assert question.marks == sum(marks for part in planned for marks, _ in part)
        assert all(task.marks and (task.working or question.working) for task in question.tasks)
        assert not re.search(r"method=|Monte Carlo|norm\(|uniform\(|nan|inf\b", repr(question))
        for task in question.tasks:
            assert task.answer not in [answer for answer, _ in task.slips if "pass" not in str(_)]
        exponentials = "exp(" in words(problem.statement) or "Poisson" in words(problem.statement)
        assert exponentials == bool({"exp", "kernel"} & {*question.tables})


@every_recipe
@some_seeds
def test_variants_differ_only_in_their_numbers(name, seeds):
    for seed in seeds:
        problems, questions, _ = zip(*variants(name, seed), strict=True)
        assert len({repr(question.stem) for question in questions}) > 1
        assert len({(q.title, q.tables, *(t.marks for t in q.tasks)) for q in questions}) == 1
        if name not in ("efficiency", "dunn"):  # These also vary which two things are compared.
            wordings = {re.sub(r"[\d.]+,? ?|\b[A-Z]\b ?", "", words(q.stem)) for q in questions}
            assert len(wordings) == 1
        sizes = np.array([sorted(np.size(v) for v in p.data.values()) for p in problems])
        leeway = 2 if name in SEQUENCES else name in FEW_ANSWERS
        assert abs(sizes - sizes[0]).max() <= leeway
        for pattern in (r"sets? of ties \(", r"[Dd]rop \d zero", "double the smaller"):
            assert len({tuple(re.findall(pattern, worked(p))[:1]) and 1 for p in problems}) == 1
        lengths = [len(listing(p, plan).cases) for p, _, plan in variants(name, seed)]
        assert max(lengths) - min(lengths) <= 3


@every_recipe
@some_seeds
def test_a_neighbours_answers_do_not_fit(name, seeds):
    for seed in seeds:
        problems = [problem for problem, _, _ in variants(name, seed)]
        for mine, theirs in itertools.permutations(problems, 2):
            numeric = [part for part in theirs.parts if part["kind"] != "choice"]
            copied = {part["name"]: str(part["answer"]).strip("[]") for part in numeric}
            verdicts = mine.mark(copied)
            assert not all(verdicts[part].right for part in copied)


def test_slips_in_a_p_value_are_as_a_candidate_would_write_them():
    _, question, _ = variants("friedman", 0)[0]
    statistic, pvalue = ({words(why): led for led, why in t.slips} for t in question.tasks[1:3])
    assert any("ignores the blocks" in why for why in statistic)
    assert not any("ignores the blocks" in why for why in pvalue)
    assert {led[:15] for led in pvalue.values()} == {"Limits around 0"}


def test_asking_for_more_variants_keeps_the_first():
    recipe = recipes()["rank-sum"]
    few, many = (versions(recipe, 5, count) for count in (2, 7))
    assert [p.data for p in few] == [p.data for p in many[:2]]
    assert len({repr(p.data) for p in many}) == 7
    assert few[0].parts[0]["answer"] != few[1].parts[0]["answer"]


@pytest.mark.parametrize("name", [n for n in NAMES if "pvalue" in recipes()[n].marks])
@some_seeds
def test_a_candidate_with_the_printed_tables_gets_the_schemes_p_value(name, seeds):
    for problem, question, _ in cases(name, seeds):
        task, text = question.tasks[2], worked(problem)
        sides = 2 if "two-sided" in words(problem.statement) else 1
        if "upper tail" in str(problem.statement[-1].get("table")):
            tails, cuts = (row[1:] for row in problem.statement[-1]["table"])
            check_limits(problem, task, problem.parts[0]["answer"], cuts, tails, 1)
        elif "normal" in question.tables:
            check_normal(problem, task, sides * (3 if name == "dunn" else 1))
        elif law := {"chi-square", "t", "F"} & {*question.tables}:
            df = re.search(r"Null distribution: \D+ with (.*?) degree", text)[1].split(" and ")
            head, *rows = printed(law.pop())
            (row,) = [row for row in rows if row[: len(df)] == df]
            value = problem.parts[0]["answer"]
            if name in ("pearson", "regression"):
                value = float(re.search(r"\b[tF] = [^=]+= [^=]+= (-?[\d.]*\d)", text)[1])
            check_limits(problem, task, abs(value), row[len(df) :], head[len(df) :], sides)
        else:
            check_listing(problem, task, sides)


def check_limits(problem, task, value, cuts, tails, sides):
    cuts, tails = np.array(cuts, dtype=float), sides * np.array(tails, dtype=float)
    assert cuts[0] < value < cuts[-1]
    limits = [tails[cuts > value].max(), tails[cuts < value].min()]
    assert ends(task.answer) == pytest.approx(limits)
    between = float(np.interp(value, cuts, tails))
    assert_accepted(task, between)
    assert problem.mark({"pvalue": task.answer})["pvalue"].right
    # Where a slip leads to the same digits, only a marker who sees the working can decide.
    verdict = problem.mark({"pvalue": f"{between:.3g}"})["pvalue"]
    assert verdict.right or "near enough if you interpolated" in verdict.advice


def check_normal(problem, task, times):
    found = re.findall(r"P\(Z [≤≥] -?([\d.]+)\) =", worked(problem))
    sizes = [float(z) for z in found] or [abs(problem.parts[0]["answer"])]
    p = times * in_grid("normal", min(sizes))
    assert_accepted(task, p)
    assert_accepted(task, float(task.answer))
    assert problem.mark({"pvalue": f"{p:.4f}"})["pvalue"].right


def check_listing(problem, task, sides):
    """The cases that the scheme lists must add up to the library's count, made without a list."""
    (listed,) = [block["cases"] for block in task.working if "cases" in block]
    p = problem.parts[1]["answer"]
    values = [
        float(x[1]) for case in listed if (x := re.search(r"(?:^|= )([\d.]+)( [ow]|$)", case))
    ]
    if problem.name == "fisher":
        assert sum(values) == pytest.approx(p, rel=1e-3)
        assert np.sum(problem.data["table"]) <= 16
        return
    count, total = map(
        int,
        min(re.findall(r"P\([^()]*\) = (\d+)/(\d+) =", worked(problem)), key=lambda f: int(f[0])),
    )
    assert sides * count / total == pytest.approx(p) or problem.name == "ks-two-sample"
    if problem.name == "ks-two-sample":
        two = "departs" in words(problem.statement) or "either" in words(problem.statement)
        assert (1 + two) * sum(v * (-1) ** i for i, v in enumerate(values)) == count
    elif problem.name in ("sign", "runs", "wald-wolfowitz", "longest-run"):
        assert sum(values) == count
    else:
        assert len(listed) * (6 if problem.name == "k-sample-permutation" else 1) == count


@pytest.mark.parametrize("name", ["ks-normal", "lilliefors"])
@some_seeds
def test_the_normal_table_gives_the_largest_gap(name, seeds):
    for problem, question, plan in cases(name, seeds):
        x = np.sort(problem.data["x"])
        stated = re.search(r"mean (\d+) and standard deviation (\d+)", words(problem.statement))
        mean, sd = map(int, stated.groups()) if stated else (x.mean(), x.std(ddof=1))
        cdf, steps = (
            np.array([normal_cdf(z) for z in (x - mean) / sd]),
            np.arange(len(x) + 1) / len(x),
        )
        above, below = (steps[1:] - cdf).max(), (cdf - steps[:-1]).max()
        gap = plan.says(below, above, max(above, below)) if stated else max(above, below)
        assert_accepted(question.tasks[1], gap)


@some_seeds
def test_the_table_of_exponentials_gives_the_poisson_fit(seeds):
    for problem, question, _ in cases("poisson-fit", seeds):
        counts = problem.data["counts"]
        mean = np.average(problem.data["values"], weights=counts)
        chances = [in_grid("exp", mean) * mean**k / math.factorial(k) for k in range(3)]
        expected = np.round(sum(counts) * np.array([*chances, 1 - sum(chances)]), 2)
        observed = np.array([*counts[:3], sum(counts[3:])])
        assert_accepted(question.tasks[1], ((observed - expected) ** 2 / expected).sum())


@pytest.mark.parametrize("name", ["kde", "kernel-regression"])
@some_seeds
def test_the_table_of_weights_gives_the_smoothers(name, seeds):
    for problem, question, _ in cases(name, seeds):
        at, h = map(
            int, re.search(r"at (?:x = )?(\d+)\b.* h = (\d)", words(problem.statement)).groups()
        )
        sizes = [abs(x - at) / h for x in problem.data["x"]]
        weights = [in_grid("kernel", u) if u < 4.5 else 0 for u in sizes]
        if name == "kde":
            assert_accepted(question.tasks[0], sum(weights) / (len(weights) * h * 2.5066))
        else:
            assert_accepted(question.tasks[0], sum(weights))
            assert_accepted(question.tasks[1], np.average(problem.data["y"], weights=weights))


def test_a_scheme_gives_the_numbers_to_which_slips_lead():
    problem, question, _ = variants("rank-sum", 0)[0]
    x, y = problem.data["x"], problem.data["y"]
    u = stats.mannwhitneyu(x, y).statistic
    slips = {words(why): float(answer) for answer, why in question.tasks[1].slips}
    assert float(question.tasks[1].answer) == u
    assert slips["That is U for y; count the pairs in which x is larger."] == len(x) * len(y) - u
    assert stats.rankdata(x + y)[: len(x)].sum() in slips.values()
    assert "Follow through from (b)." in question.tasks[2].notes
