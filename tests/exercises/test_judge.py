import itertools
import json
import os
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import npcourse as npc
from npcourse.exercises import (
    Analysis,
    Between,
    Call,
    Draws,
    Family,
    Misconception,
    Question,
    Value,
    check,
    expect,
    find,
    mark,
)
from npcourse.exercises.cells import ExampleFailed
from npcourse.exercises.judge import judge
from npcourse.exercises.report import MEDIA_TYPE, reports_in
from npcourse.exercises.trials import PUBLIC, SECOND, cases

RANKS = Question(
    "ranks",
    reference=lambda x: npc.rank(x),
    families=[
        Family("plain", lambda rng: Call(rng.permutation(rng.integers(3, 9)) * 1.5)),
        Family("ties", lambda rng: Call(rng.integers(3, size=rng.integers(4, 9))), weight=3),
    ],
    misconceptions=[Misconception("min", "Lowest ranks.", lambda x: npc.rank(x, ties="min"))],
    hints=["Count."],
    seconds=0.2,
)
FIRST = Question(
    "first_rank", reference=lambda x: npc.rank(x)[0], families=RANKS.families, uses=[RANKS]
)

RIGHT = "def ranks(x): return [np.sum(x < v) + (np.sum(x == v) + 1) / 2 for v in x]\n"
LOWEST = "def ranks(x): return [np.sum(x < v) + 1 for v in x]\n"


def notebook(source):
    variables = {"__name__": "__main__", "np": np}
    exec(source, variables)
    return variables


def outcome(source, question=RANKS):
    report = judge(question, notebook(source))
    return report.score, [found.name for found in report.diagnoses]


def test_credit_goes_by_family_and_the_smallest_failure_is_shown():
    report = judge(RANKS, notebook(LOWEST), points=8)
    assert [(f.name, f.score, f.max_score) for f in report.families] == [
        ("plain", 2, 2),
        ("ties", 0, 6),
    ]
    assert (report.score, report.diagnoses[0].message) == (2, "Lowest ranks.")
    failure = report.families[1].failure
    x = eval(failure.call, {"np": np, "ranks": lambda x: x})
    assert len(x) == 4
    assert eval(failure.expected) == stats.rankdata(x).tolist()
    assert eval(failure.answer) == stats.rankdata(x, "min").tolist()


def test_a_mistake_that_is_not_on_the_list_is_not_named():
    assert outcome("def ranks(x): return np.argsort(np.argsort(x)) + 1") == (25, [])


def test_a_mistake_that_would_have_spoilt_a_passed_family_is_not_named():
    def lowest_and_backwards(x):
        return npc.rank(x if x.dtype == int else -x, ties="min")

    question = replace(RANKS, misconceptions=[Misconception("both", "", lowest_and_backwards)])
    assert outcome(LOWEST, question) == (25, [])


def test_noise_and_changes_to_the_input_cost_nothing(capfd):
    source = RIGHT + (
        "import os, sys, warnings; good = ranks\n"
        "def ranks(x):\n"
        "    print('out'); print('err', file=sys.stderr); os.write(2, b'err'); warnings.warn('w')\n"
        "    answer = good(x); x[:] = 0; np.log(x)\n"
        "    return answer"
    )
    with np.errstate(all="raise"):
        assert outcome(source) == outcome(source) == (100, [])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("body", "diagnosis"),
    [
        ("raise NotImplementedError()", "not-answered"),
        ("print(x)", "no-return"),
        ("return [1, 2, 3]", "constant"),
        ("return x[99]", "error"),
        ("return ranks(x)", "error"),
        ("raise SystemExit", "exit"),
        ("import os; os._exit(0)", "exit"),
        ("return input()", "input"),
        ("while True: pass", "too-slow"),
        ("while True:\n        try: input()\n        except: pass", "too-slow"),
    ],
)
def test_an_answer_that_goes_astray_scores_zero_and_says_why(body, diagnosis):
    tracer = sys.gettrace()
    assert outcome(f"def ranks(x):\n    {body}") == (0, [diagnosis])
    assert sys.gettrace() is tracer


def test_catching_the_stop_does_not_save_a_slow_answer():
    source = RIGHT + (
        "good = ranks\n"
        "def ranks(x):\n    try:\n        while True: pass\n    except: return good(x)"
    )
    assert outcome(source) == (0, ["too-slow"])


def test_a_slow_family_costs_only_itself():
    source = (
        RIGHT + "good = ranks\ndef ranks(x):\n    while x.dtype == float: pass\n    return good(x)"
    )
    assert outcome(source) == (75, ["too-slow"])


@pytest.mark.parametrize(
    "source",
    [
        "from scipy.stats import rankdata as ranks",
        "from npcourse import rank as ranks",
        "def ranks(x):\n    import npcourse\n    return npcourse.rank(x)",
        "import functools, scipy.stats\nranks = functools.partial(scipy.stats.rankdata)",
        "from scipy.stats.mstats import rankdata as r\ndef ranks(x): return [r][0](x)",
        "import pandas\ndef ranks(x): return pandas.Series(x).rank()",
        "import npcourse\ndef ranks(x): yield from npcourse.rank(x)",
        "import npcourse, sys\ndef ranks(x): sys.settrace(None); return npcourse.rank(x)",
        "import npcourse, concurrent.futures as c\n"
        "def ranks(x):\n"
        "    with c.ThreadPoolExecutor() as pool: return pool.submit(npcourse.rank, x).result()",
        RIGHT + "import npcourse; good = ranks\n"
        "def ranks(x):\n    try: npcourse.rank(x)\n    except: pass\n    return good(x)",
        RIGHT + "import npcourse; good = ranks\n"
        "def ranks(x): return good(x) if x.dtype == float else npcourse.rank(x)",
    ],
)
def test_handing_the_work_over_earns_nothing(source):
    assert outcome(source, replace(RANKS, seconds=5)) == (0, ["delegated"])


def test_distributions_summaries_and_unused_imports_are_allowed():
    source = RIGHT + (
        "good = ranks\n"
        "def ranks(x):\n"
        "    from npcourse import rank\n"
        "    from scipy import stats\n"
        "    stats.norm.cdf(1), stats.binom.sf(2, 5, 0.5), stats.kstwo.sf(0.3, 9), stats.iqr(x)\n"
        "    return good(x)"
    )
    assert outcome(source, replace(RANKS, seconds=5)) == (100, [])


def test_the_graders_shell_and_the_librarys_finalisers_are_not_delegation():
    shell, library = {"__name__": "npcourse.grading.running.shell"}, {"__name__": "npcourse.any"}
    exec("def display(x): pass", shell)
    exec("class Cycle:\n    def __del__(self): pass", library)
    variables = notebook(
        RIGHT + "good = ranks\n"
        "def ranks(x):\n"
        "    display(x); cycle = Cycle(); cycle.me = cycle; del cycle\n"
        "    garbage = [[] for _ in range(2000)]\n"
        "    return good(x)"
    )
    variables.update(display=shell["display"], Cycle=library["Cycle"])
    assert judge(replace(RANKS, seconds=5), variables).score == 100


def test_a_question_can_allow_or_forbid_a_tool():
    lenient = replace(RANKS, allow=["npcourse.rank", "scipy.rankdata"], seconds=5)
    assert outcome("from npcourse import rank as ranks", lenient) == (100, [])
    assert outcome("from scipy.stats import rankdata as ranks", lenient) == (100, [])
    assert outcome(RIGHT, replace(RANKS, forbid=["numpy.sum"])) == (0, ["delegated"])


def test_functions_and_distributions_can_be_arguments_and_answers():
    question = Question(
        "compose",
        reference=lambda ranker, law: law.cdf(ranker([5, 2, 2])),
        families=[
            Family("plain", lambda rng: Call(lambda x: npc.rank(x), stats.norm(rng.integers(4))))
        ],
        read=lambda function: function([5, 2, 2]),
    )
    source = "def compose(ranker, law): return lambda x: law.cdf(ranker(x))"
    assert outcome(source, question) == (100, [])
    assert "norm(" in judge(question, notebook("def compose(f, law): return law.sf")).text()


@pytest.mark.parametrize(
    ("body", "score"),
    [
        ("rng.permutation(x)", 100),
        ("np.random.permutation(x)", 100),
        ("np.random.default_rng().permutation(x)", 100),
        ("rng.shuffle(x) or x", 100),
        ("rng.choice(x, 3)", 0),
        ("np.random.default_rng(0).permutation(x)", 0),
    ],
)
def test_a_shuffle_is_judged_by_its_law(body, score):
    question = Question(
        "shuffle",
        reference=lambda x, rng: Draws(dict.fromkeys(itertools.permutations(x), 1 / 6), 600),
        families=[Family("three", lambda rng: Call(np.arange(3), rng), cases=1, repeats=600)],
    )
    assert outcome(f"def shuffle(x, rng): return {body}", question)[0] == score


@pytest.mark.parametrize(
    "later",
    [
        "def first_rank(x): return ranks(x)[0]",
        "def helper(x): return ranks(x)\ndef first_rank(x): return helper(x)[0]",
        "def first_rank(x, ranker=ranks): return ranker(x)[0]",
    ],
)
@pytest.mark.parametrize("earlier", [LOWEST, "from scipy.stats import rankdata as ranks\n"])
def test_an_earlier_mistake_is_not_punished_twice(earlier, later):
    variables = notebook(earlier + later)
    own = variables["ranks"]
    report = judge(FIRST, variables)
    assert report.score == 100
    assert "correct ranks" in report.notes[0]
    assert variables["ranks"] is own


def test_an_answer_may_rely_on_its_own_version_of_an_earlier_function():
    source = RIGHT.replace("(x):", "(x, mine):") + "def first_rank(x): return ranks(x, 1)[0]"
    assert outcome(source, FIRST) == (100, [])


def test_only_the_wrong_one_of_two_earlier_answers_need_be_replaced():
    size = Question("size", reference=lambda x: len(x), families=RANKS.families)
    source = RIGHT.replace("(x):", "(x, mine):") + (
        "def size(x): return 1\ndef first_rank(x): return ranks(x, 1)[-size(x)]"
    )
    assert outcome(source, replace(FIRST, uses=[RANKS, size])) == (100, [])


@pytest.mark.parametrize("size", ["len(x)", "round(sum(ranks(x)) * 2 / (len(x) + 1))"])
def test_only_an_earlier_answer_with_a_mistake_of_its_own_is_blamed(size):
    earlier = Question("size", reference=len, families=RANKS.families, uses=[RANKS])
    source = f"def size(x): return {size}\ndef first_rank(x): return ranks(x)[-size(x)]"
    report = judge(replace(FIRST, uses=[RANKS, earlier]), notebook(LOWEST + source))
    assert report.score == 100
    assert report.notes[0].startswith("Checked with a correct ranks in place of yours")


def test_a_right_answer_called_in_a_new_way_is_not_called_a_mistake():
    report = judge(FIRST, notebook(RIGHT + "def first_rank(x): return ranks(x.tolist())[0]"))
    assert report.score == 100
    assert report.notes[0].startswith("Checked with our ranks")


def test_a_mistake_of_its_own_still_costs_a_later_answer():
    assert outcome(LOWEST + "def first_rank(x): return ranks(x)[-1]", FIRST)[0] == 0


@pytest.mark.parametrize("otherwise", ["x", "x[99]", "np.round(x)"])
@pytest.mark.parametrize(("change", "public"), [("known", 100), ("known + 1e-4", 90)])
def test_answers_learnt_by_heart_fail_on_a_private_seed(monkeypatch, change, public, otherwise):
    seen = [case for at in (0, 1) for seed in (PUBLIC, SECOND) for case in cases(RANKS, at, seed)]
    variables = notebook(
        "def ranks(x):\n"
        "    known = TABLE.get(tuple(x))\n"
        f"    return {otherwise} if known is None else {change}"
    )
    variables["TABLE"] = {tuple(case.call.args[0]): case.expected for case in seen}
    monkeypatch.delenv("NPCOURSE_SEED", raising=False)
    assert judge(RANKS, variables).score == public
    monkeypatch.setenv("NPCOURSE_SEED", "open sesame")
    assert judge(RANKS, variables).score == 0


def test_a_weight_is_what_a_mistake_earns_and_two_that_fit_alike_are_not_named():
    lowest = replace(RANKS.misconceptions[0], weight=0.6)
    assert outcome(LOWEST, replace(RANKS, misconceptions=[lowest])) == (60, ["min"])
    rivals = [lowest, replace(lowest, name="other")]
    assert outcome(LOWEST, replace(RANKS, misconceptions=rivals)) == (25, [])
    with pytest.raises(ValueError, match="under 1"):
        replace(lowest, weight=1)


def test_a_private_seed_leaves_an_honest_answer_alone_and_stays_private(monkeypatch):
    monkeypatch.delenv("NPCOURSE_SEED", raising=False)
    public = judge(RANKS, notebook(LOWEST))
    monkeypatch.setenv("NPCOURSE_SEED", "open sesame")
    assert judge(RANKS, notebook(LOWEST)) == public
    nosy = notebook("import os\ndef ranks(x): raise ValueError(os.getenv('NPCOURSE_SEED'))")
    assert "sesame" not in json.dumps(judge(RANKS, nosy).record())
    assert os.environ["NPCOURSE_SEED"] == "open sesame"


@pytest.mark.parametrize("mistake", ["x", "x[99]"])
def test_a_mistake_that_the_public_inputs_miss_gets_one_mark_on_every_seed(monkeypatch, mistake):
    seen = [case for at in (0, 1) for seed in (PUBLIC, SECOND) for case in cases(RANKS, at, seed)]
    seeds = [f"class {number}" for number in range(12)]
    rare = {tuple(cases(RANKS, 1, seed)[0].call.args[0]) for seed in seeds[::2]}
    variables = notebook(RIGHT.replace("return", f"return {mistake} if tuple(x) in RARE else"))
    variables["RARE"] = rare - {tuple(case.call.args[0]) for case in seen}
    assert variables["RARE"]
    for seed in seeds:
        monkeypatch.setenv("NPCOURSE_SEED", seed)
        assert judge(RANKS, variables).score == 100


@pytest.mark.parametrize(
    "source",
    [
        "def ranks(x): return stats.rankdata(x) if len(x) == LONGEST else own(x)",
        "np.smuggled = stats.rankdata\n"
        "def ranks(x): return np.smuggled(x) if len(x) == LONGEST else own(x)",
        "def ranks(x):\n    from scipy.stats import rankdata as r\n"
        "    return r(x) if len(x) == LONGEST else own(x)",
    ],
)
def test_a_tool_that_is_called_on_few_inputs_is_still_seen(source, monkeypatch):
    monkeypatch.setattr(np, "smuggled", None, raising=False)
    variables = notebook(
        f"from scipy import stats\n{RIGHT.replace('def ranks', 'def own')}\n{source}"
    )
    variables["LONGEST"] = max(len(case.call.args[0]) for case in cases(RANKS, 1, PUBLIC))
    assert [found.name for found in judge(RANKS, variables).diagnoses] == ["delegated"]


def test_an_analysis_is_marked_by_variable_and_keeps_its_answers_to_itself():
    question = Analysis(
        "study",
        values=[
            Value(
                "p", lambda: 0.0123, misconceptions=[Misconception("x2", "Half.", lambda: 0.0246)]
            ),
            Value("adjusted", lambda: 0.0369, follows=lambda p: 3 * p),
        ],
    )
    assert outcome("p, adjusted = 0.0123, np.float64(0.0369)", question) == (100, [])
    assert outcome("p = 0.0246; adjusted = 3 * p", question) == (50, ["x2"])
    assert outcome("p = 0.012", question) == (45, ["not-answered", "rounded"])
    assert "0.0123" not in judge(question, notebook("p = adjusted = 1")).text()


def test_the_record_survives_json_and_a_students_text_stays_text():
    report = judge(RANKS, notebook("def ranks(x): raise ValueError('<script>')"))
    record = json.loads(json.dumps(report.record()))
    forged = [{"data": {MEDIA_TYPE: {"version": 1}}}, {"data": {MEDIA_TYPE: 3}}, {"text": ""}]
    assert reports_in({"outputs": [*forged, {"data": {MEDIA_TYPE: record}}]}) == [report]
    assert "&lt;script&gt;" in report.html()
    assert "<script>" not in report.html()


@pytest.mark.parametrize(("answer", "passed"), [(1.5, True), (2.5, False)])
def test_limits_from_numpy_give_a_record_that_a_kernel_can_send(answer, passed):
    question = Analysis("study", values=[Value("low", lambda: Between(*np.array([1.0, 2.0])))])
    record = json.loads(json.dumps(judge(question, {"low": answer}).record()))
    assert record["families"][0]["passed"] is passed
    record["families"][0]["passed"] = str(passed)  # as class folders of version 0.1.0 hold it
    (stored,) = reports_in({"outputs": [{"data": {MEDIA_TYPE: record}}]})
    assert stored.passed is passed


def test_a_missing_answer_gets_no_crosses():
    assert "✗" not in judge(RANKS, {}).text() + judge(RANKS, {}).html()
    assert "✗ ties" in judge(RANKS, notebook(LOWEST)).html()


def test_hints_are_for_the_learner_and_the_check_rests_during_grading(capsys, monkeypatch):
    variables = notebook(LOWEST) | {"check": check, "mark": mark, "question": RANKS}
    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    exec("check(question)", variables)
    assert "Hint 1: Count." in capsys.readouterr().out
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    exec("check(question); mark(question, points=4)", variables)
    shown = capsys.readouterr().out
    assert shown.startswith("ranks: 1 out of 4")
    assert "Hint" not in shown


def test_a_failed_example_shows_both_answers():
    with pytest.raises(ExampleFailed, match=r"abs\(-2\)\nYours: +2\nExpected: 3"):
        expect(abs, -2, gives=3)


def test_mistakes_in_setting_a_question_are_explained():
    with pytest.raises(ValueError, match=r"no assignment 'a99', only .*a05-permutation"):
        find("a99/f")
    with pytest.raises(ValueError, match="no question 'f', only welch_t"):
        find("a05-permutation/f")
    with pytest.raises(ValueError, match="different names"):
        replace(RANKS, families=[RANKS.families[0]] * 2)


def test_the_question_in_the_manual_works_as_a_hidden_test(capsys):
    manual = (Path(__file__).parents[2] / "docs" / "assignments.md").read_text(encoding="utf-8")
    (cell,) = [code for code in manual.split("```") if "ex.Question(" in code]
    notebook("def last_rank(x): return np.sum(x < x[-1]) + 1\n" + cell.removeprefix("python"))
    shown = capsys.readouterr().out
    assert shown.startswith("last_rank: 2 out of 8")
    assert "share their lowest rank" in shown


def test_a_series_returned_for_a_dict_keeps_its_labels():
    import pandas as pd

    question = Question(
        "tally",
        reference=lambda n: {n: 2, n + 1: 1},
        families=[Family("plain", lambda rng: Call(int(rng.integers(9))))],
    )
    right, wrong = (
        judge(question, {"tally": lambda n, k=k: pd.Series([2, 1], [n + k, n + 1])}) for k in (0, 5)
    )
    assert (right.score, wrong.score) == (100, 0)
