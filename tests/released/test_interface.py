"""Calls and command lines of every release still work. Only ever add to the lists."""

import pkgutil
from inspect import signature
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from scipy import stats

import npcourse as npc
from npcourse.cli import main


def listed(name):
    return Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()


def parameters(function):
    """Those that can be given by position, in order, and the rest by name."""
    every = [p.replace(annotation=p.empty) for p in signature(function).parameters.values()]
    positional = [p for p in every if p.kind <= p.VAR_POSITIONAL]
    return positional, {p.name: p for p in every if p not in positional}


@pytest.mark.parametrize("line", listed("signatures.txt"), ids=lambda line: line.split("(")[0])
def test_arguments_keep_their_names_places_and_defaults(line):
    name, written = line.removesuffix(")").split("(", 1)
    released = eval(f"lambda {written}: None")
    old_positional, old_named = parameters(released)
    positional, named = parameters(pkgutil.resolve_name(name))
    kept = zip(old_positional, positional, strict=False)
    # An argument that had to be given may gain a default.
    assert [
        p.replace(default=p.empty) if old.default is p.empty else p for old, p in kept
    ] == old_positional
    assert {key: named.pop(key, None) for key in old_named} == old_named
    added = [*positional[len(old_positional) :], *named.values()]
    assert [p.name for p in added if p.default is p.empty] == []


@pytest.mark.parametrize("line", listed("commands.txt"))
def test_commands_keep_their_flags(line):
    _, command, *flags = line.split()
    present = {flag for option in main.commands[command].params for flag in option.opts}
    assert set(flags) <= present


@pytest.mark.parametrize("line", listed("attributes.txt"), ids=lambda line: line.split(":")[0])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_results_keep_their_attributes(line):
    call, attributes = line.split(": ")
    x, y = [1.5, 3, 4, 8, 9, 12.5, 13, 21], [2, 2.5, 7, 6, 15, 11, 19, 20.5]
    names = {"npc": npc, "x": x, "y": y, "table": [[13, 9], [8, 14]], "law": stats.norm(9, 6)}
    result = eval(f"npc.{call}", names)
    assert [name for name in attributes.split() if not hasattr(result, name)] == []


def test_the_plot_style_keeps_its_name():
    with plt.style.context("npcourse.display.course"):
        assert plt.rcParams["axes.spines.top"] is False
