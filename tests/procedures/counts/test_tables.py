"""The tests of independence against enumeration, SciPy and their own symmetries."""

import math
import pickle
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import npcourse as npc
from npcourse.nulls.tables import small_tables

pytestmark = pytest.mark.filterwarnings("ignore:.*expected count")
TESTS = {
    "pearson": npc.contingency_test,
    "likelihood-ratio": partial(npc.contingency_test, statistic="likelihood-ratio"),
    "fisher": npc.fisher_test,
    "usp": npc.usp_test,
}
SHAPES = [(2, 2), (2, 3), (5, 2), (3, 3), (3, 4), (4, 4)]


def all_tables(rows, columns):
    if len(rows) == 1:
        yield [list(columns)]
        return
    for first in product(*(range(min(c, rows[0]) + 1) for c in columns)):
        if sum(first) == rows[0]:
            left = [c - k for c, k in zip(columns, first, strict=True)]
            yield from ([list(first), *rest] for rest in all_tables(rows[1:], left))


def margins(table):
    return [sum(row) for row in table], [sum(column) for column in zip(*table, strict=True)]


def chance(table):
    rows, columns = margins(table)
    cells = [sum(rows), *(count for row in table for count in row)]
    return Fraction(*(math.prod(map(math.factorial, part)) for part in (rows + columns, cells)))


def ordering(name, table):
    """An exact fraction that rises with the statistic."""
    if name == "fisher":
        return -chance(table)
    rows, columns = margins(table)
    n = sum(rows)
    expected = [Fraction(r * c, n) for r in rows for c in columns]
    cells = list(zip((count for row in table for count in row), expected, strict=True))
    if name == "pearson":
        return sum((o - e) ** 2 / e for o, e in cells)
    if name == "usp":
        return sum(((o - e) ** 2 - 4 * o * e / (n - 2)) / (n * (n - 3)) for o, e in cells)
    return math.prod(o**o for o, _ in cells)


def random_table(shape, seed, empty):
    rng, size = np.random.default_rng(seed), math.prod(shape)
    while True:
        table = rng.multinomial(rng.integers(4, 11), np.ones(size) / size).reshape(shape)
        if empty or (table.any(axis=0).all() and table.any(axis=1).all()):
            return table.tolist()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", TESTS)
def test_exact_equals_enumeration(name, shape):
    for seed in range(5):
        table = random_table(shape, seed, empty=name in ("fisher", "usp"))
        seen = ordering(name, table)
        truth = sum(chance(t) for t in all_tables(*margins(table)) if ordering(name, t) >= seen)
        result = TESTS[name](table, method="exact")
        assert result.pvalue == pytest.approx(float(truth), rel=1e-11)
        whole_law = result.null.pvalue(np.array([result.statistic]), result._tail)
        assert whole_law[0] == pytest.approx(float(truth), rel=1e-11)
        if name in ("pearson", "usp"):
            assert result.statistic == pytest.approx(float(seen))


@pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])
def test_every_small_two_by_two_equals_enumeration(alternative):
    for a, b, c, d in list(product([0, 1, 2, 4, 7], repeat=4))[1:]:
        table = [[a, b], [c, d]]
        tail = {
            "less": lambda t, a=a: t[0][0] <= a,
            "greater": lambda t, a=a: t[0][0] >= a,
            "two-sided": lambda t, seen=table: chance(t) <= chance(seen),
        }[alternative]
        truth = sum(map(chance, filter(tail, all_tables(*margins(table)))))
        assert npc.fisher_test(table, alternative=alternative).pvalue == pytest.approx(float(truth))


@pytest.mark.parametrize(
    "table",
    [
        [[5829225, 5692693], [5760959, 5760959]],
        [[10**6, 10**6 + 4000], [10**6 + 4000, 10**6]],
        [[3, 10**7], [20, 10**7]],
        [[400, 0], [0, 400]],
        [[10**5, 0], [0, 10**5]],
    ],
)
@pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])
def test_huge_two_by_two_equals_scipy(table, alternative):
    ours = npc.fisher_test(np.int32(table), alternative=alternative)
    theirs = stats.fisher_exact(table, alternative=alternative).pvalue
    assert (ours.method, ours.pvalue) == ("exact", pytest.approx(theirs, rel=1e-6, abs=0))


@pytest.mark.parametrize("listed", [True, False])
@pytest.mark.parametrize(
    "table",
    [
        [[5, 2, 3], [1, 6, 3], [4, 2, 4]],
        [[9, 0, 0], [0, 8, 1], [0, 0, 7]],
        [[3, 3, 3], [3, 3, 3], [3, 3, 3]],
        [[1, 0, 1, 0, 2, 0], [0, 0, 0, 0, 0, 0], [0, 7, 1, 1, 0, 3]],
        [[2, 0, 1, 0], [0, 2, 0, 1], [1, 0, 2, 0], [0, 1, 0, 2]],
        [[30, 1], [2, 29], [20, 18]],
    ],
)
def test_fisher_is_right_by_the_list_and_by_the_network(table, listed, monkeypatch):
    if not listed:
        monkeypatch.setattr(small_tables, "_MOST_LISTED", 0)
    chances, seen = [chance(t) for t in all_tables(*margins(table))], chance(table)
    result = npc.fisher_test(table)
    assert isinstance(result.null, small_tables._Listed) == listed
    truth = float(sum(p for p in chances if p <= seen))
    assert result.pvalue == pytest.approx(truth, rel=1e-11, abs=0)
    assert result.probability == pytest.approx(float(seen), rel=1e-11, abs=0)
    assert len(result.null.values) == len(set(chances))
    assert result.null.mean == pytest.approx(-sum(p * math.log(p) for p in chances))


def test_far_tail_of_a_larger_table():
    table = np.diag([40, 40, 40]).tolist()
    assert npc.fisher_test(table).pvalue == pytest.approx(6 * chance(table), rel=1e-10, abs=0)


def test_job_satisfaction_table_equals_r():
    table = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
    assert npc.fisher_test(table).pvalue == pytest.approx(0.7826849, rel=1e-6)


@pytest.mark.parametrize("name", TESTS)
@pytest.mark.parametrize(
    "table", [[[7, 2], [3, 9]], [[12, 3, 9], [5, 9, 8]], [[2, 0, 1, 0], [0, 3, 0, 1], [1, 0, 2, 1]]]
)
def test_monte_carlo_is_near_exact(name, table):
    simulated = TESTS[name](table, method="monte-carlo", rng=1)
    exact = TESTS[name](table, method="exact")
    assert simulated.statistic == exact.statistic
    assert abs(simulated.pvalue - exact.pvalue) < 4 * simulated.simulation_error


@pytest.mark.parametrize("continuity", [True, False])
@pytest.mark.parametrize("shape", SHAPES)
def test_asymptotic_equals_scipy(shape, continuity):
    for seed, (name, power) in product(range(4), [("pearson", 1), ("likelihood-ratio", 0)]):
        table = np.random.default_rng(seed).integers(1, 30, shape)
        ours = TESTS[name](table, continuity=continuity)
        theirs = stats.chi2_contingency(table, continuity, power)
        assert (ours.statistic, ours.pvalue, ours.df) == pytest.approx(theirs[:3], abs=1e-7)
        assert ours.expected == pytest.approx(theirs.expected_freq)


def test_yates_stops_at_zero_and_stays_out_of_exact_tests():
    result = npc.contingency_test([[10, 10], [10, 11]])
    assert (result.statistic, result.pvalue) == (0, 1)
    assert npc.contingency_test([[4, 0], [0, 4]], method="exact").statistic == 8


@given(st.sampled_from(list(TESTS)), st.sampled_from(SHAPES), st.integers(0, 999))
def test_layout_does_not_matter_and_size_holds(name, shape, seed):
    table = np.array(random_table(shape, seed, empty=False))
    result = TESTS[name](table, method="exact")
    assert TESTS[name](table.T[::-1], method="exact").pvalue == pytest.approx(result.pvalue)
    region = result.critical_region(0.2)
    assert region.size <= 0.2 + 1e-12
    assert (result.statistic in region) == (result.pvalue <= 0.2 + 1e-12)


def test_too_large_for_exact():
    table = np.random.default_rng(1).integers(100, 200, (8, 8))
    assert npc.usp_test(table, n_resamples=99).method == "monte-carlo"
    with pytest.raises(ValueError, match="monte-carlo"):
        npc.fisher_test(table, method="exact")


def test_a_law_too_long_to_list_says_that_its_outline_is_simulated():
    result = npc.fisher_test([[70, 60, 50], [55, 65, 62], [61, 58, 66]])
    with pytest.warns(UserWarning, match="simulations"):
        outline = result.null.sf(result.statistic)
    assert (result.method, outline) == ("exact", pytest.approx(result.pvalue, abs=0.01))


def test_labels_reach_the_steps():
    diet = pd.Series(list("aaabbb"), name="diet")
    crosstab = pd.crosstab(diet, pd.Series(["up", "up", "down"] * 2, name="<weight>"))
    for test in TESTS.values():
        page = test(crosstab).steps()._repr_html_()
        assert "diet and &lt;weight&gt; are independent" in page
        assert ">down<" in page
    rows = {"a": {"up": 3, "down": 1}, "b": {"down": 5, "up": 2}, "c": Counter(down=4)}
    assert npc.fisher_test(rows).observed.tolist() == [[3, 1], [2, 5], [0, 4]]
    with pytest.raises(ValueError, match="totals"):
        npc.fisher_test(pd.crosstab(diet, diet, margins=True))


@pytest.mark.parametrize("method", ["exact", "monte-carlo"])
@pytest.mark.parametrize("name", ["fisher", "usp"])
@pytest.mark.parametrize(
    "table", [[[4, 0], [0, 0]], [[1, 2, 3], [0, 0, 0]], [[2, 2, 2], [1, 1, 1]]]
)
def test_degenerate_tables_give_one_and_can_be_shown(table, name, method):
    result = pickle.loads(pickle.dumps(TESTS[name](table, method=method, n_resamples=99, rng=1)))
    assert result.pvalue == 1
    assert "p = 1" in repr(result.steps())
    assert result.plot().get_ylabel() == "Probability"
    assert result.critical_region().size <= 0.05


@pytest.mark.parametrize(
    ("name", "table", "options", "message"),
    [
        ("pearson", [[1, 2], [0, 0]], {}, "empty row"),
        ("pearson", [[0, 2], [0, 3]], {}, "empty column"),
        ("pearson", [1, 2, 3], {}, "rows and columns"),
        ("pearson", [[1, 2, 3]], {}, "chi_square_test"),
        ("pearson", [[1, 2], [3]], {}, "different lengths"),
        ("pearson", [["a", 2], ["b", 3]], {}, "set_index"),
        ("pearson", [{"a": 1, "b": 2}, {"a": 1, "c": 2}], {}, "different labels"),
        ("fisher", [[1, 2.5], [1, 1]], {}, "whole numbers"),
        ("fisher", [[1, 2, 3], [1, 1, 1]], {"alternative": "less"}, "needs a 2 × 2"),
        ("fisher", [[1, 2], [1, 1]], {"method": "asymptotic"}, "not available"),
        ("usp", [[1, 2], [1, 1]], {"method": "asymptotic"}, "not available"),
        ("usp", [[1, 1], [1, 0]], {}, "at least 4"),
    ],
)
def test_bad_tables_are_refused(name, table, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        TESTS[name](table, **options)


def test_steps_show_the_arithmetic():
    assert "E = 57 × 50/150 = 19" in repr(npc.contingency_test([[16, 41], [34, 59]]).steps())
    tea = repr(npc.fisher_test([[3, 1], [1, 3]]).steps())
    assert "P(A ≥ 3) = 17/70" in tea
    assert "no likelier" in tea
    assert "13/(8 × 5) − 4 × 13/(8 × 6 × 5)" in repr(npc.usp_test([[4, 0, 0], [0, 3, 1]]).steps())
