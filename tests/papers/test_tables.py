"""The printed tables, against formulas that share no code with them."""

import math

import pytest
from scipy.integrate import quad

from npcourse.papers.tables import table


def chi_square(x, df):
    return x ** (df / 2 - 1) * math.exp(-x / 2) / (2 ** (df / 2) * math.gamma(df / 2))


def student(x, df):
    scale = math.gamma((df + 1) / 2) / (math.sqrt(df * math.pi) * math.gamma(df / 2))
    return scale * (1 + x * x / df) ** (-(df + 1) / 2)


def fisher(x, a, b):
    beta = math.gamma(a / 2) * math.gamma(b / 2) / math.gamma((a + b) / 2)
    return (a / b) ** (a / 2) * x ** (a / 2 - 1) * (1 + a * x / b) ** (-(a + b) / 2) / beta


@pytest.mark.parametrize(
    ("name", "density", "dfs"), [("chi-square", chi_square, 1), ("t", student, 1), ("F", fisher, 2)]
)
def test_critical_values_are_right_to_the_last_digit(name, density, dfs):
    head, *rows = table(name)["rows"]
    for row in rows:
        df = tuple(map(int, row[:dfs]))
        for tail, entry in zip(head[dfs:], row[dfs:], strict=True):
            half = 0.5 * 10.0 ** -len(entry.partition(".")[2])
            more, less = (quad(density, float(entry) + s, math.inf, df)[0] for s in (-half, half))
            assert less <= float(tail) <= more, (df, tail)


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("normal", lambda z: math.erfc(z / math.sqrt(2)) / 2),
        ("exp", lambda x: 1 / math.e**x),
        ("kernel", lambda u: 1 / math.sqrt(math.e ** (u * u))),
    ],
)
def test_each_entry_belongs_to_its_row_and_column(name, function):
    head, *rows = table(name)["rows"]
    for row in rows:
        for column, entry in zip(head[1:], row[1:], strict=True):
            assert float(entry) == round(function(float(row[0]) + float(column)), 4)


def test_binomial_coefficients_make_pascals_triangle():
    above = [1] + [0] * 8
    for row in table("binomial")["rows"][1:]:
        above = [a + b for a, b in zip(above, [0, *above], strict=False)]
        assert [int(entry or 0) for entry in row[1:]] == above
