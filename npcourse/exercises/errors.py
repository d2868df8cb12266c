"""Putting the error that an answer raised into words."""

import difflib
import dis
import linecache
import re
import traceback
from collections.abc import Iterable
from types import TracebackType

from .delegation import Rules
from .forms import shorten
from .report import NOT_ANSWERED, Diagnosis

ARRAYS_ADDED = "arrays-added"
_TWO_LENGTHS = re.compile(r"broadcast together with shapes \(\d+,\) \(\d+,\)")


def likeliest(name: str, names: Iterable[str]) -> str | None:
    """Which of some names is this one, spelt differently."""
    spellings = {other.lower(): other for other in names if other != name}
    close = difflib.get_close_matches(name.lower(), spellings, 1, 0.8)
    return spellings[close[0]] if close else None


def described(error: BaseException) -> Diagnosis:
    steps: list[TracebackType] = []
    step = error.__traceback__
    # Beyond a trusted function lies the question's code, which may be hidden.
    while step and step.tb_frame.f_globals.get("__name__") != Rules.__module__:
        steps.append(step)
        step = step.tb_next
    frame = steps[-1].tb_frame
    if isinstance(error, NotImplementedError) and not error.args:
        return Diagnosis(
            NOT_ANSWERED,
            f"{frame.f_code.co_name} is not answered yet. Replace “raise NotImplementedError()” "
            "with your code, and run its cell.",
        )
    what = traceback.format_exception_only(error)[-1].strip()
    message = f"Your function raised {shorten(what).rstrip('.')}."
    if isinstance(error, NameError) and error.name in ("np", "stats", "npc", "plt"):
        message += " Run the first code cell of this notebook, which imports it."
    elif isinstance(error, NameError) and error.name:
        meant = likeliest(error.name, [*frame.f_locals, *frame.f_globals, *frame.f_builtins])
        message += f" Did you mean {meant}?" if meant else ""
    if "bitwise_xor" in what or "for ^:" in what:
        message += " In Python a power is written **, not ^."
    if re.search(r"'(numpy\.)?(int|float)\d*' object is not callable", what):
        message += " A number is followed by a bracket. To multiply, write n * (n - 1), with the *."
    added = bool(_TWO_LENGTHS.search(what)) and _is_adding(steps[-1])
    if added:
        message += (
            " With arrays, + adds the values place by place. To join two arrays into one, use "
            "np.concatenate([x, y])."
        )
    own = [step for step in steps if step.tb_frame.f_globals.get("__name__") == "__main__"]
    for step in own[-1:]:
        if line := linecache.getline(step.tb_frame.f_code.co_filename, step.tb_lineno).strip():
            message += f" The line was: {shorten(line)}"
    return Diagnosis(ARRAYS_ADDED if added else "error", message)


def _is_adding(step: TracebackType) -> bool:
    instructions = dis.get_instructions(step.tb_frame.f_code)
    return any(one.offset == step.tb_lasti and one.argrepr in ("+", "+=") for one in instructions)
