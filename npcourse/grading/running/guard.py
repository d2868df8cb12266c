"""Noticing, and undoing, changes to what the tests rely on.

Tests share a process with the student's code, so this stops patching, not a determined attack.
"""

import builtins
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Number
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from npcourse.grading.running.snapshot import Snapshot

_PACKAGES = ("npcourse", "numpy.testing", "pandas.testing")
_MODULES = {"builtins", "math", "numpy", "scipy.special", "scipy.stats", "unittest.case"}
_CHECKER = "npcourse.exercises"
_ABSENT = object()
_DATA = (Number, str, list, tuple, dict, set, np.ndarray, np.generic)
_IMMUTABLE = 1 << 8
"""The flag of a type, such as ``int``, whose attributes Python lets nobody set."""


def _is_guarded(module: object) -> bool:
    return isinstance(module, str) and (module in _MODULES or module.startswith(_PACKAGES))


def _is_tool(value: object) -> bool:
    """Functions, classes and modules, as opposed to data, which may change for good reasons."""
    return callable(value) or isinstance(value, ModuleType | property | classmethod)


def _is_checker(value: object) -> bool:
    return str(type(value).__module__).startswith(_CHECKER) and hasattr(value, "__dict__")


class Guard:
    def __init__(self) -> None:
        self._modules: dict[str, ModuleType] = {}
        self._places: list[tuple[str, Any, Any, dict[str, Any]]] = []
        self._functions: dict[FunctionType, tuple[str, Any, Any]] = {}
        self._snapshot: Snapshot | None = None
        self._lists: list[tuple[str, list[Any], list[Any]]] = []
        self._members: dict[str, set[str]] = {}
        self._imported = 0
        self._seen: set[int] = set()
        self._given: dict[str, Any] = {}

    def remember_modules(self) -> None:
        """Take note of guarded modules that have been imported since the last call."""
        if self._imported == (imported := len(sys.modules)):
            return
        self._imported = imported
        for name in filter(_is_guarded, list(sys.modules)):
            if name not in self._modules and (module := sys.modules.get(name)) is not None:
                self._modules[name] = module
                self._remember(name, module, name)
                if name.startswith("npcourse"):
                    self._members[name] = set(vars(module))

    def _remember(self, label: str, owner: Any, module: str) -> None:
        whole = not isinstance(owner, ModuleType | type)
        tools = {
            name: value
            for name, value in vars(owner).items()
            if name != "_" and (whole or name.isupper() or _is_tool(value) or _is_checker(value))
        }
        self._watch(label, owner, vars(owner), tools)
        for name, tool in tools.items():
            if isinstance(tool, FunctionType):
                workings = f"{label}.{name}", tool.__code__, tool.__defaults__
                self._functions.setdefault(tool, workings)
            elif isinstance(tool, type) and tool.__module__ == label == module:
                if not tool.__flags__ & _IMMUTABLE:
                    self._remember(f"{label}.{name}", tool, module)
            elif module.startswith(_CHECKER):
                self._remember_data(f"{label}.{name}", tool, module)

    def _watch(self, label: str, owner: Any, members: Any, tools: dict[str, Any]) -> None:
        self._places.append((label, owner, members, dict(tools)))
        self._snapshot = None

    def remember_questions(self, assignment: str, questions: dict[str, Any]) -> None:
        self._watch(assignment, None, questions, questions)
        for name, question in questions.items():
            self._remember_data(f"{assignment}/{name}", question, _CHECKER)

    def _remember_data(self, label: str, value: Any, module: str) -> None:
        """The questions themselves, with their lists of families."""
        if id(value) in self._seen:
            return
        self._seen.add(id(value))
        if _is_checker(value):
            self._remember(label, value, module)
        elif isinstance(value, list | tuple) and any(map(_is_checker, value)):
            if isinstance(value, list):
                self._lists.append((label, value, list(value)))
            for item in value:
                self._remember_data(label, item, module)

    def restore(self) -> list[str]:
        """Put back whatever was replaced, and return its names."""
        changed = []
        for name, module in self._modules.items():
            if sys.modules.get(name) is not module:
                sys.modules[name] = module
                changed.append(name)
        for label, items, original in self._lists:
            if list(map(id, items)) != list(map(id, original)):
                items[:] = original
                changed.append(label)
        if not (self._snapshot and self._snapshot.is_current()):
            changed += self._restore_tools() + self._restore_functions() + self._remove_added()
            self._snapshot = Snapshot((place[2] for place in self._places), self._functions)
        return changed

    def _restore_tools(self) -> list[str]:
        changed = []
        for label, owner, members, tools in self._places:
            for name, tool in tools.items():
                if members.get(name) is not tool:
                    if isinstance(owner, type):
                        setattr(owner, name, tool)
                    else:
                        members[name] = tool
                    changed.append(f"{label}.{name}")
        return changed

    def _restore_functions(self) -> list[str]:
        changed = []
        for function, (label, code, defaults) in self._functions.items():
            if function.__code__ is not code or function.__defaults__ is not defaults:
                function.__code__, function.__defaults__ = code, defaults
                changed.append(label)
        return changed

    def _remove_added(self) -> list[str]:
        """A name put into a module hides one that it would load on first use, or a built-in."""
        changed = []
        for name, known in self._members.items():
            members = vars(self._modules[name])
            for added in members.keys() - known:
                tool = members[added]
                is_foreign = not _is_guarded(getattr(tool, "__module__", ""))
                if callable(tool) and (is_foreign or added in vars(builtins)):
                    del members[added]
                    changed.append(f"{name}.{added}")
        return changed

    def remember_names(self, before: Mapping[str, Any], after: Mapping[str, Any]) -> None:
        """Take note of the tools that one of the instructor's cells imported or made."""
        for name, value in after.items():
            if before.get(name, _ABSENT) is not value and not name.startswith("_"):
                if _is_tool(value) or _is_checker(value):
                    self._given[name] = value
                else:
                    self._given.pop(name, None)

    def forget(self, names: set[str]) -> None:
        for name in names:
            self._given.pop(name, None)

    @contextmanager
    def given_names(self, namespace: dict[str, Any], used: set[str]) -> Iterator[list[str]]:
        """While a test runs, let the names that it uses mean what the instructor meant."""
        theirs = {
            name: namespace.get(name, _ABSENT)
            for name in used & self._given.keys()
            if namespace.get(name, _ABSENT) is not self._given[name]
        }
        namespace.update({name: self._given[name] for name in theirs})
        # Writing one's own version of a helper that the notebook gives is no interference, and
        # nor is a variable that happens to have a tool's name.
        yield [
            name
            for name, value in theirs.items()
            if not isinstance(value, _DATA)
            and getattr(self._given[name], "__module__", "") != "__main__"
        ]
        namespace.update({name: value for name, value in theirs.items() if value is not _ABSENT})
