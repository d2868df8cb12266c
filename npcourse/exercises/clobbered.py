"""Surviving ``sum = 0`` and ``np = 6``, which hide a function or module from every later cell."""

import ast
import builtins
import sys
from collections.abc import Iterator
from contextlib import suppress
from types import ModuleType
from typing import Any

from . import history
from .names import Namespace, reached

_USUAL = "import itertools, math, numpy as np, npcourse as npc; from scipy import stats"
"""What the names mean when there is no history to say."""
_RIVALS = ("numpy", "math")
_ABSENT = object()


def hidden(namespace: Namespace) -> Namespace:
    """The built-in functions, imports and definitions whose names now hold mere data."""

    def is_data(name: str) -> bool:
        value = namespace.get(name, print)
        return not (name.startswith("_") or callable(value) or isinstance(value, ModuleType))

    tools = {name: getattr(builtins, name) for name in namespace.keys() & vars(builtins).keys()}
    tools = {name: tool for name, tool in tools.items() if is_data(name)}
    for statement in history.statements(namespace) or history.parsed(_USUAL):
        makes_tools = isinstance(statement.node, history.IMPORTS + history.DEFINITIONS)
        if makes_tools and (names := list(filter(is_data, statement.binds))):
            before = {name: namespace.get(name, _ABSENT) for name in statement.binds}
            with suppress(Exception):  # in the notebook's own namespace, which a function keeps
                statement.run(namespace)
            tools |= {name: namespace[name] for name in names if not is_data(name)}
            for name, value in before.items():
                namespace.pop(name, None)
                namespace.update({} if value is _ABSENT else {name: value})
    return tools


def displaced(namespace: Namespace) -> Namespace:
    """The built-in functions and modules whose names have gone to other functions or modules.

    ``from numpy import *`` does that to ``min``, and ``import statistics as stats`` to SciPy's.
    """
    originals = {
        name: getattr(builtins, name)
        for name in namespace.keys() & vars(builtins).keys()
        if callable(namespace[name]) and str(getattr(namespace[name], "__module__", "")) in _RIVALS
    }
    for statement in reversed(history.statements(namespace)):  # so that the first import wins
        for name, module in _imported(statement.node):
            if module in sys.modules:
                originals[name] = sys.modules[module]
    return {
        name: tool
        for name, tool in originals.items()
        if (value := namespace.get(name)) is not tool
        and (callable(value) or isinstance(value, ModuleType))
    }


def _imported(node: ast.stmt) -> Iterator[tuple[str, str]]:
    """The names that an import binds, each with the full name of the module that it may be."""
    if isinstance(node, history.IMPORTS):
        package = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        yield from ((one.asname or one.name, package + one.name) for one in node.names)


def rival_notice(name: str) -> str:
    return (
        f"An import or a function of yours has taken the name {name}. The original {name} was "
        "used here, at no cost. Choose another name, avoid “import *”, and restart the kernel."
    )


def notice(name: str) -> str:
    return (
        f"A cell of yours has a variable called {name}, which hides the function or module of "
        f"that name. The original {name} was used here, at no cost. Rename your variable, and "
        "restart the kernel."
    )


class Mender:
    """While a cell runs that needs a hidden function or module, puts it back."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._swapped: dict[str, tuple[Any, Any]] = {}

    @classmethod
    def install(cls, shell: Any) -> None:
        owners = (
            getattr(hook, "__self__", None) for hook in shell.events.callbacks["pre_run_cell"]
        )
        if not any(isinstance(owner, cls) for owner in owners):
            mender = cls(shell)
            shell.events.register("pre_run_cell", mender.before)
            shell.events.register("post_run_cell", mender.after)

    def before(self, info: Any) -> None:
        namespace = self._shell.user_ns
        modules = {k: v for k, v in displaced(namespace).items() if isinstance(v, ModuleType)}
        if not (tools := hidden(namespace) | modules):
            return
        cell = history.parsed(self._shell.transform_cell(info.raw_cell))
        called = {name for one in cell for name in one.reads}
        called = called.union(*(reached(namespace.get(name), namespace) for name in called))
        definitions = [
            one
            for one in history.statements(namespace)
            if isinstance(one.node, history.DEFINITIONS) and one.binds & called
        ]
        nodes = [node for one in [*cell, *definitions] for node in ast.walk(one.node)]
        needed = {name.id for node in nodes for name in used_as_tools(node, tools)}
        needed -= {name for name in modules if _serves(name, namespace[name], nodes)}
        self._swapped |= {name: (namespace[name], tools[name]) for name in needed}
        namespace.update({name: tools[name] for name in needed})
        for name in sorted(needed):
            print(rival_notice(name) if name in modules else notice(name))

    def after(self, result: Any) -> None:
        """A later cell may want the student's variable."""
        while self._swapped:
            name, (theirs, tool) = self._swapped.popitem()
            if self._shell.user_ns.get(name) is tool:
                self._shell.user_ns[name] = theirs


def _serves(name: str, rival: Any, nodes: list[ast.AST]) -> bool:
    """Whether the module or function that has taken a name has all that some code asks of it."""
    asked = (node for node in nodes if isinstance(node, ast.Attribute))
    return all(hasattr(rival, one.attr) for one in asked if getattr(one.value, "id", "") == name)


def used_as_tools(node: ast.AST, tools: Namespace) -> list[ast.Name]:
    """``sum(x)``, ``np.mean`` and ``key=abs`` mean the tool. ``sum + 1`` means the variable."""
    if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
        tool = tools.get(node.value.id)
        return [node.value] * (isinstance(tool, ModuleType) and hasattr(tool, node.attr))
    if not isinstance(node, ast.Call):
        return []
    used = [node.func, *(word.value for word in node.keywords if word.arg in ("key", "dtype"))]
    if isinstance(node.func, ast.Name) and node.func.id in ("map", "expect"):
        used += node.args[:1]
    return [name for name in used if isinstance(name, ast.Name) and name.id in tools]
