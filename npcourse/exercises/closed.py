"""Seeing from an answer's code that it has no ready-made tool to call.

The watch in `delegation` slows all Python code, a plain loop to under half its speed. An answer
that is written with nothing but NumPy and the standard library need not pay that on every input.
"""

import dis
import functools
import inspect
from collections.abc import Sequence
from types import CodeType, ModuleType
from typing import Any

from .names import globals_read

_MODULES = frozenset({"collections", "itertools", "math", "numpy"})
_BUILT_INS = """
    abs all any bool dict divmod enumerate filter float int isinstance len list map max min pow
    print range reversed round set sorted str sum tuple zip ValueError
"""
_WAYS_OUT = ("_", "f_", "gi_", "tb_", "sys", "load", "lib", "testing")


def is_closed(function: Any, forbid: Sequence[str]) -> bool:
    """Whether it names only plain built-ins, those modules, numbers, and functions like itself."""
    modules = _MODULES - {tool.partition(".")[0] for tool in forbid}
    return _is_closed(function, modules, ())


def _is_closed(function: Any, modules: frozenset[str], seen: tuple[Any, ...]) -> bool:
    if not inspect.isfunction(function) or function.__closure__ or vars(function):
        return False
    if function in seen:
        return True
    if not _is_plain(function.__code__):
        return False
    namespace = function.__globals__
    values = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    for name in globals_read(function.__code__):
        if name in namespace:
            values.append(namespace[name])
        elif name not in _BUILT_INS.split():
            return False
    return all(
        type(value) in (int, float, str, bool, type(None))
        or (type(value) is ModuleType and _is_own(value, function.__code__, modules))
        or (_is_closed(value, modules, (*seen, function)) and value.__globals__ is namespace)
        for value in values
    )


def _is_own(module: ModuleType, code: CodeType, modules: frozenset[str]) -> bool:
    """Whether it is one of these modules, and nothing that the code names has been put into it."""
    members = filter(callable, map(vars(module).get, code.co_names))
    homes = {str(getattr(one, "__module__", module.__name__)) for one in members}
    return module.__name__ in modules and all(h.partition(".")[0] in modules for h in homes)


@functools.lru_cache(maxsize=256)
def _is_plain(code: CodeType) -> bool:
    """Whether it imports nothing, sets no global, and looks inside no object."""
    steps = {one.opname for one in dis.get_instructions(code)}
    return (
        steps.isdisjoint({"IMPORT_NAME", "STORE_GLOBAL", "STORE_ATTR"})
        and not any(name.startswith(_WAYS_OUT) for name in code.co_names)
        and all(_is_plain(one) for one in code.co_consts if isinstance(one, CodeType))
    )
