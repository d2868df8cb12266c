"""Running code that hides a tool from itself, as ``len = len(x)`` does, in the way it was meant.

`clobbered` puts a tool back for a later cell. Here one cell, or one function, needs both meanings
of the name, so each use of the tool is given a name of its own.
"""

import ast
import builtins
import copy
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from types import ModuleType

from . import clobbered, history
from .guard import run
from .names import Namespace, bound
from .report import Diagnosis

_SECONDS = 20


def diagnosis(names: Iterable[str]) -> Diagnosis:
    return Diagnosis(
        "hidden-name",
        f"Your variable {' or '.join(sorted(names))} hides the function or module of that name, "
        "which the same code then needs. Rename the variable, and restart the kernel.",
    )


def hidden_in(steps: Sequence[history.Statement], namespace: Namespace) -> Namespace:
    """The tools that these statements need and that variables hide, local ones among them."""
    modules = {name: value for name, value in namespace.items() if isinstance(value, ModuleType)}
    hidden = clobbered.hidden(namespace)
    usual = vars(builtins) | modules | hidden
    tools: Namespace = {}
    for step in steps:
        nodes = list(ast.walk(step.node))
        local = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        local |= {node.arg for node in nodes if isinstance(node, ast.arg)}
        used = {name.id for node in nodes for name in clobbered.used_as_tools(node, usual)}
        tools |= {name: usual[name] for name in used & (local | hidden.keys())}
    return tools


def run_apart(steps: Sequence[history.Statement], tools: Namespace, namespace: Namespace) -> None:
    """Run the statements, passing over any that still fail."""

    def work() -> None:
        for step in steps:
            statement = copy.deepcopy(step.node)
            for node in list(ast.walk(statement)):
                for name in clobbered.used_as_tools(node, tools):
                    name.id = f"_{name.id}_itself"
            with suppress(Exception):
                replace(step, node=statement).run(namespace)

    namespace.update(_aliases(tools))
    run(work, _SECONDS)


def _aliases(tools: Namespace) -> Namespace:
    return {f"_{name}_itself": tool for name, tool in tools.items()}


@contextmanager
def defined_again(
    steps: Sequence[history.Statement], tools: Namespace, namespace: Namespace
) -> Iterator[None]:
    """For a while, the notebook as these statements were meant to leave it."""
    made = {name: namespace.get(name) for step in steps for name in step.binds}
    with bound(namespace, made | _aliases(tools)):
        run_apart(steps, tools, namespace)
        yield
