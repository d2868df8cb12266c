"""Each kind of patch is undone and named, also after looks that found nothing."""

import pytest

from npcourse.grading.running.job import Job, Step
from npcourse.grading.running.notebook import run_job

GIVEN = """
import math, numpy as np, npcourse as npc
from npcourse.exercises import criteria, find
from npcourse.inputs import options
from unittest.mock import ANY
find("a05-permutation/welch_t")
"""
TEST = """
assert math.comb(4, 2) == 6 and options.check_count("n", 1) == 1
assert npc.rank_sum_test([1, 2], [3, 4]).pvalue == 1 / 3
assert options.check_options(method="auto") is None
"""


@pytest.mark.parametrize(
    ("patch", "named"),
    [
        ("math.comb = ANY", "math.comb"),
        ("del math.comb", "math.comb"),
        ("math.moved = vars(math).pop('comb')", "math.comb"),
        ("np.fromiter = lambda *arguments: None", "numpy.fromiter"),
        ("options.int = str", "npcourse.inputs.options.int"),
        ("options.check_options.__code__ = (lambda **_: 1).__code__", "check_options"),
        ("options.check_count.__defaults__ = (ANY,)", "check_count"),
        ("npc.Result.__post_init__ = print", "Result.__post_init__"),
        ("vars(find('a05-permutation/welch_t'))['name'] = ANY", "a05-permutation/welch_t.name"),
    ],
)
def test_a_patch_is_undone_each_time(patch, named):
    test, own = Step(TEST, "test"), Step(patch, "own")
    steps = run_job(Job([Step(GIVEN, "given"), test, own, test, test, own, test])).steps
    assert [step.failure for step in steps] == [None] * 7
    assert [len(step.tampered) for step in steps] == [0, 0, 0, 1, 0, 0, 1]
    assert steps[3].tampered[0].endswith(named)


def test_data_may_change():
    own = Step("math.mine = 1; options.note = [2]", "own")
    steps = run_job(Job([Step(GIVEN, "given"), own, Step(TEST + "math.mine", "test")])).steps
    assert (steps[2].tampered, steps[2].value) == ([], 1)
