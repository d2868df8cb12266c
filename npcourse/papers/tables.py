"""Statistical tables. None depends on a paper's numbers, so none hints at an answer."""

import functools
import math
from collections.abc import Callable, Iterable
from typing import Any

from npcourse.nulls.continuous import Continuous, Normal, chi_square, student

TAILS = (0.5, 0.4, 0.3, 0.2, 0.15, 0.1, 0.05, 0.025, 0.01, 0.005, 0.002, 0.001)
"""Close enough that a straight line between two of them gives a p-value that is accepted."""

Rows = list[list[str]]


def normal_tail(z: float) -> str:
    return f"{Normal(0, 1).sf(z):.4f}"


@functools.cache
def critical_values(law: str, *df: int) -> list[str]:
    """One row of a table: the value that has each of the `TAILS` above it."""
    null = (
        Continuous("f", *df, description="F")
        if law == "F"
        else {"chi-square": chi_square, "t": student}[law](*df)
    )
    values = [abs(null.isf(tail)) for tail in TAILS]
    return [f"{value:.{3 if value < 10 else 2 if value < 100 else 1}f}" for value in values]


def _by_tail(law: str, heads: list[str], dfs: Iterable[tuple[int, ...]]) -> Rows:
    rows = [[*map(str, df), *critical_values(law, *df)] for df in dfs]
    return [[*heads, *map(str, TAILS)], *rows]


def _grid(name: str, step: float, rows: int, entry: Callable[[float], str]) -> Rows:
    """A function at each multiple of a step, ten to a row."""
    return [
        [name, *(f"{j * step:.2f}" for j in range(10))],
        *(
            [f"{10 * i * step:.1f}", *(entry((10 * i + j) * step) for j in range(10))]
            for i in range(rows)
        ),
    ]


def _binomial() -> Rows:
    rows = [[str(n), *(str(math.comb(n, k) or "") for k in range(9))] for n in range(1, 17)]
    return [["n", *(f"k = {k}" for k in range(9))], *rows]


_ABOVE = "Each entry is a value x, and the head of its column is the upper tail, P(X ≥ x)."
_TABLES: dict[str, tuple[str, str, Callable[[], Rows]]] = {
    "normal": (
        "The standard normal law",
        "Each entry is P(Z ≥ z), where z is the row's heading plus the column's. By symmetry, it "
        "is also P(Z ≤ −z).",
        lambda: _grid("z", 0.01, 35, normal_tail),
    ),
    "chi-square": (
        "The chi-square (χ²) law",
        f"{_ABOVE} The rows are the degrees of freedom.",
        lambda: _by_tail("chi-square", ["df"], ((df,) for df in range(1, 13))),
    ),
    "t": (
        "Student's t law",
        f"{_ABOVE} The law is symmetric. The rows are the degrees of freedom.",
        lambda: _by_tail("t", ["df"], ((df,) for df in range(1, 13))),
    ),
    "F": (
        "The F law",
        f"{_ABOVE} The degrees of freedom are df₁ for the numerator and df₂ for the denominator.",
        lambda: _by_tail("F", ["df₁", "df₂"], ((a, b) for a in (1, 2, 3) for b in range(3, 13))),
    ),
    "binomial": (
        "Binomial coefficients",
        "Each entry is C(n, k), the number of ways to choose k items from n. For a larger k, use "
        "C(n, k) = C(n, n − k).",
        _binomial,
    ),
    "exp": (
        "The exponential function",
        "Each entry is exp(−x), where x is the row's heading plus the column's.",
        lambda: _grid("x", 0.05, 6, lambda x: f"{math.exp(-x):.4f}"),
    ),
    "kernel": (
        "Weights for the normal kernel",
        "Each entry is exp(−u²/2), where |u| is the row's heading plus the column's. Beyond the "
        "table, take it as 0.",
        lambda: _grid("|u|", 0.05, 9, lambda u: f"{math.exp(-u * u / 2):.4f}"),
    ),
}
NAMES = tuple(_TABLES)


def table(name: str) -> dict[str, Any]:
    title, note, rows = _TABLES[name]
    return {"title": title, "note": note, "rows": rows()}
