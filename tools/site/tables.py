"""The printed tables that a learner without Python needs, to turn a statistic into a p-value."""

from collections.abc import Callable, Iterable, Sequence

from scipy import stats

_TAILS = (0.5, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005, 0.001)
_DEGREES = (*range(1, 31), 40, 60)


def tables() -> dict[str, str]:
    """Each in Markdown."""
    found = {
        "normal": _table(
            "z",
            [tenths / 10 for tenths in range(36)],
            [hundredths / 100 for hundredths in range(10)],
            lambda row, column: f"{stats.norm.sf(row + column):.5f}",
        ),
        "chi_square": _table("df", _DEGREES, _TAILS, lambda df, p: f"{stats.chi2.isf(p, df):.3f}"),
        "t": _table("df", _DEGREES, (0.25, *_TAILS[3:]), lambda df, p: f"{stats.t.isf(p, df):.3f}"),
    }
    return found | {f"f{top}": _f_table(top) for top in (1, 2, 3)}


def _f_table(top: int) -> str:
    return _table("df₂", _DEGREES, _TAILS, lambda df, p: f"{stats.f.isf(p, top, df):.2f}")


def _table(
    corner: str,
    rows: Iterable[float],
    columns: Sequence[float],
    entry: Callable[[float, float], str],
) -> str:
    lines = [[corner, *map(str, columns)], ["--:"] * (len(columns) + 1)]
    lines += [[f"**{row}**", *(entry(row, column) for column in columns)] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
