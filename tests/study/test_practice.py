"""Practice problems are sound, and are marked as a fair teacher would mark them."""

import functools
import html
import re

import numpy as np
import pytest
from scipy import stats

import npcourse as npc
from npcourse.study.practice import topics
from tests.study import by_hand
from tests.study.by_hand import Statement

SEEDS = range(20)
TOPICS = [t for t, chapter in topics.TOPICS.items() if 2 <= chapter <= 10 and t != "qq-plot"]
"""Those that ask for a statistic and its p-value."""


@functools.cache
def worked(topic):
    """Each problem, with its statement and the answers found from that statement alone."""
    problems = [npc.practice(topic, rng=seed) for seed in SEEDS]
    solve = getattr(by_hand, topic.replace("-", "_"))
    return [(problem, Statement(problem), *solve(Statement(problem))) for problem in problems]


def digits(value, count):
    return value if isinstance(value, tuple) else float(f"{value:.{count}g}")


@pytest.mark.parametrize("topic", TOPICS)
def test_wrong_answers_are_refused(topic):
    for problem, _, statistic, p in worked(topic):
        assert not problem.check(1.1 * statistic + np.copysign(0.07, statistic), p), problem
        low, high = p if isinstance(p, tuple) else (p, p)
        assert not problem.check(statistic, 2 * high), problem
        assert not problem.check(statistic, low / 2), problem


@pytest.mark.parametrize("topic", TOPICS)
def test_problems_are_varied_small_and_not_degenerate(topic):
    assert len({s.words for _, s, _, _ in worked(topic)}) >= 0.9 * len(SEEDS)
    assert len({repr(problem).splitlines()[2] for problem, *_ in worked(topic)}) >= 3
    for problem, s, statistic, p in worked(topic):
        assert np.isfinite(statistic)
        assert 0.001 <= np.min(p) <= np.max(p) <= 0.5
        assert "made-up" in s
        assert sum(np.size(values) for values in problem.data.values()) <= 26


@pytest.mark.parametrize("topic", TOPICS)
def test_a_problem_displays_alike_as_text_and_html_and_keeps_its_answer_back(topic):
    for problem, s, _, p in worked(topic):
        page = html.unescape(re.sub("<[^>]+>", " ", problem._repr_html_()))
        assert "".join(page.split()) == "".join(s.words.split())
        assert "np." not in s
        if not isinstance(p, tuple) and len(f"{p:.4g}") > 5:
            assert f"{p:.4g}" not in s
            assert f"{p:.4g}" in repr(problem.solution())


@pytest.mark.parametrize("topic", ["chi-square", "contingency", "t", "anova", "ks", "friedman"])
def test_limits_read_from_a_table_are_accepted(topic):
    entries = np.array([0, 0.001, 0.01, 0.025, 0.05, 0.1, 1])
    for problem, _, _, p in worked(topic):
        low, high = entries[np.searchsorted(entries, p) - 1 :][:2]
        assert problem.check(pvalue=(low, high))
        assert problem.check(pvalue=f"{low} < p < {high}")
        assert problem.check(pvalue=f"{high} > p ≥ {low}")
        assert problem.check(pvalue=(0, 1)).title == "Close."
        assert not problem.check(pvalue="> 0.7")


@pytest.mark.parametrize("topic", ["ks", "lilliefors", "cramer-von-mises", "anderson-darling"])
def test_interpolating_in_the_printed_table_is_accepted(topic):
    for problem, s, statistic, _ in worked(topic):
        p = np.interp(statistic, s.row("statistic"), s.row("upper tail"))
        assert problem.check(pvalue=digits(p, 2)), (problem, p)


def test_interpolating_in_a_chi_square_table_is_accepted():
    tails = [0.5, 0.25, 0.1, 0.05, 0.025, 0.01, 0.005, 0.002]
    for problem, _, h, _ in worked("kruskal-wallis"):
        p = np.interp(h, stats.chi2.isf(tails, 2), tails)
        verdict = problem.check(pvalue=digits(p, 3))
        assert verdict or "near enough" in verdict.advice, (problem, p)


@pytest.mark.parametrize("topic", TOPICS)
def test_the_data_are_those_displayed(topic):
    for problem, s, _, _ in worked(topic):
        for name, values in problem.data.items():
            if isinstance(values, str):
                assert list(values) == s.lines[0].split()
            elif name in ("table", "observed", "counts"):
                assert np.ravel(values).tolist() == s.table.ravel().tolist()
            elif len(name) == 1:
                assert values == s.row(name).tolist()


def rank_sum_of_x(s, *_):
    return stats.rankdata(np.concatenate(s.xy))[: len(s.row("x"))].sum()


def u_without_continuity(s, *_):
    options = {"use_continuity": False, "method": "asymptotic", "alternative": s.alternative}
    return stats.mannwhitneyu(*s.xy, **options).pvalue


def zeros_kept_in_n(s, count, _):
    return stats.binomtest(int(count), len(s.d), alternative=s.alternative).pvalue


def ranked_with_zeros(s, *_):
    return stats.rankdata(abs(s.d))[s.d > 0].sum()


def h_without_ties(s, h, _):
    return h * stats.tiecorrect(stats.rankdata(np.concatenate(s.groups)))


def tops_of_steps(s, *_):
    x = np.sort(s.row("x"))
    return np.abs(np.arange(1, len(x) + 1) / len(x) - s.law.cdf(x)).max()


def without_yates(s, *_):
    return stats.chi2_contingency(s.table, correction=False).statistic


SLIPS = [
    ("rank-sum", "", "statistic", rank_sum_of_x, "rank sum of x"),
    ("rank-sum", "normal", "pvalue", u_without_continuity, "continuity"),
    ("rank-sum", "two-sided", "pvalue", lambda s, t, p: p / 2, "not been doubled"),
    ("permutation", "one-sided", "pvalue", lambda s, t, p: 1 - p, "wrong tail"),
    ("permutation", "", "statistic", lambda s, t, p: -t, "sign"),
    ("sign", "binomial", "pvalue", zeros_kept_in_n, "keeps the zeros"),
    ("signed-rank", "", "statistic", ranked_with_zeros, "keeps the zeros"),
    ("sign-flip", "one-sided", "pvalue", lambda s, t, p: 2 * p, "has been doubled"),
    ("chi-square-fit", "", "pvalue", lambda s, t, p: stats.chi2.sf(t, 3), "degrees of freedom"),
    ("contingency", "Yates", "statistic", without_yates, "without Yates"),
    ("kruskal-wallis", "", "statistic", h_without_ties, "ties"),
    ("kruskal-wallis", "", "pvalue", lambda s, t, p: stats.chi2.sf(t, 3), "degrees of freedom"),
    ("dunn", "", "pvalue", lambda s, t, p: p / 3, "not been adjusted"),
    ("ks", "either direction", "statistic", tops_of_steps, "before a jump"),
    ("runs", "", "statistic", lambda s, t, p: t - 1, "changes"),
    ("pearson", "", "statistic", lambda s, t, p: t * t, "r²"),
    ("regression", "", "pvalue", lambda s, t, p: p / 2, "not been doubled"),
]


@pytest.mark.parametrize(("topic", "phrase", "part", "slip", "words"), SLIPS)
def test_slips_are_refused_and_named(topic, phrase, part, slip, words):
    tried = 0
    for problem, s, statistic, p in worked(topic):
        wrong = slip(s, statistic, p)
        if phrase in s and wrong != pytest.approx(p if part == "pvalue" else statistic):
            verdict = problem.check(**{part: digits(wrong, 4)})
            assert not verdict, (problem, verdict)
            assert words in verdict.advice, (problem, verdict)
            tried += 1
    assert tried


def test_a_sign_problem_asks_about_signs_since_it_drops_zeros():
    for seed in range(12):
        text = " ".join(repr(npc.practice("sign", seed)).split())
        assert "likely to be above" in text
        assert "median" not in text
