from collections import Counter, namedtuple
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from npcourse.exercises import AnyOrder, Between, Close, Pmf, Satisfies
from npcourse.exercises.criteria import matches
from npcourse.exercises.forms import plain, show

Interval = namedtuple("Interval", "low high")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (Fraction(1, 3), 1 / 3),
        (Decimal("0.25"), 0.25),
        (np.float32(0.1), 0.1),
        (np.longdouble(1) / 3, 1 / 3),
        ([], AnyOrder([])),
        (np.array([2.0]), 2),
        (np.array(2.0), 2),
        (1e-17, 0.0),
        (np.True_, True),
        (np.inf, np.inf),
        (np.nan, np.nan),
        (" Less", "less"),
        (Interval(1, 2.5), (1, 2.5)),
        ((n / 2 for n in range(3)), np.array([0, 0.5, 1])),
        (pd.Series([3, 1], index=[7, 8]), [3, 1]),
        (pd.Series([3, 1], index=[7, 8]), {8: 1, 7: 3}),
        (pd.DataFrame([[1, 2], [3, 4]]), np.array([[1, 2], [3, 4]])),
        (np.array([Fraction(1, 2)]), [0.5]),
        (Counter({0.1 + 0.2: 2}), {0.3: 2}),
        ({0.1 + 0.2: 0.25, 0.3: 0.25, 1: 0.5, 2: 0}, Pmf({0.3: 0.5, 1.0: 0.5})),
        ([(3, 4), (1, 2)], AnyOrder([[1, 2], [3, 4]])),
        ({2, 1}, AnyOrder([1, 2])),
        ((5, 1.0000001e-30), (5, Close(1e-30, atol=0))),
        (0.3, Between(0.1, 0.1 + 0.2)),
    ],
)
def test_sensible_forms_of_a_right_answer_are_accepted(answer, expected):
    assert matches(plain(answer), expected)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (0.3333, 1 / 3),
        (137_846_528_821, 137_846_528_820),
        (0.0, Close(1e-30, atol=0)),
        (2e-30, Close(1e-30, atol=0)),
        (-np.inf, np.inf),
        ("0.5", 0.5),
        (0.5, [0.5, 0.5]),
        ([1, 2], [2, 1]),
        ([[1, 2], [3, 4]], np.array([[1, 3], [2, 4]])),
        ([1, 2, 2], AnyOrder([1, 1, 2])),
        ([(1, 4), (3, 2)], AnyOrder([[1, 2], [3, 4]])),
        ({1: 0.5, 2: 0.5, 3: 1e-12}, Pmf({1: 0.5, 2: 0.5})),
    ],
)
def test_near_misses_are_refused(answer, expected):
    assert not matches(plain(answer), expected)


@pytest.mark.parametrize(
    "junk",
    [None, np.nan, "text", [], [[1], [2, 3]], {1: "a"}, {(1, 2): {}}, object(), 10**5000, 1j],
    ids=lambda junk: type(junk).__name__,
)
def test_junk_is_wrong_and_can_be_shown(junk):
    some = Satisfies(lambda answer: answer[0] > 5, "starts above 5")
    for expected in (1.5, [1, 2], {1: 2}, AnyOrder([1, 2]), Pmf({1: 1}), Between(0, 1), some):
        assert not matches(plain(junk), expected)
    assert 0 < len(show(plain(junk))) < 100
