"""What a cell defines and uses, found without running it."""

import ast
import builtins
import functools
import re
import symtable
import warnings
from collections.abc import Iterator

from npcourse.study.quizzes.sheet import heading

BUILT_IN = frozenset(vars(builtins))

_DEFINITION = re.compile(r"^(?:def|class) +(\w+)|^(\w+) *=(?!=)", re.MULTILINE)
_FENCED = re.compile(r"^```+ *\w*\n(.*?)\n```+ *$", re.MULTILINE | re.DOTALL)
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)
_UNPARSEABLE = (SyntaxError, ValueError, RecursionError, MemoryError)


def squeezed(text: str) -> str:
    """Text for comparing, since editors change white space."""
    return "".join(text.split())


def without_markers(answer: str) -> str:
    """A model answer as a student would have typed it."""
    return re.sub(r"(?m)^.*(BEGIN|END) SOLUTION.*\n?", "", answer).strip("\n")


def unfenced(text: str) -> str:
    """The code in a cell that was turned into Markdown."""
    return "\n".join(_FENCED.findall(text)) or text


@functools.lru_cache(maxsize=512)
def parse(source: str) -> ast.Module | None:
    """The syntax tree, with IPython's magics blanked out if need be; or None for bad syntax."""
    if heading(source):  # A quiz's answers are text, even where they look like Python.
        return None
    for text in (source, re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", source)):
        try:
            with warnings.catch_warnings(action="ignore"):
                return ast.parse(text)
        except _UNPARSEABLE:
            continue
    return None


@functools.lru_cache(maxsize=512)
def _names(source: str) -> tuple[frozenset[str], frozenset[str]]:
    if question := heading(source):
        return frozenset([question]), frozenset()
    tree = parse(source)
    try:
        table = symtable.symtable(ast.unparse(tree), "", "exec") if tree else None
    except _UNPARSEABLE:
        table = None
    if table is None:
        return frozenset(a or b for a, b in _DEFINITION.findall(source)), frozenset()
    bound = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
    return frozenset(bound), frozenset(set(_globals_read(table)) - bound)


def _globals_read(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced())
    for inner in table.get_children():
        yield from _globals_read(inner)


def defined(source: str) -> frozenset[str]:
    """The names that a cell leaves behind."""
    return _names(source)[0]


def needed(source: str) -> frozenset[str]:
    """The names that a cell takes from other cells."""
    return _names(source)[1]


def functions(source: str) -> set[str]:
    tree = parse(source)
    return {node.name for node in tree.body if isinstance(node, _DEFINITIONS)} if tree else set()


def added_to(original: str, source: str, *, only_tools: bool = False) -> str:
    """The statements of ``source`` that are not in ``original``; or just imports and functions."""
    tree, before = parse(source), parse(original)
    if tree is None:
        return "" if only_tools else source
    lines = source.split("\n")
    try:
        old = {ast.dump(node) for node in before.body} if before else set()
        new = [node for node in tree.body if ast.dump(node) not in old]
    except RecursionError:
        return "" if only_tools else source
    spans = dict.fromkeys(
        (min(part.lineno for part in [node, *getattr(node, "decorator_list", [])]), node.end_lineno)
        for node in new
        if not only_tools or isinstance(node, _DEFINITIONS + _IMPORTS)
    )
    return "\n".join(line for first, last in spans for line in lines[first - 1 : last])


def is_continuation(first: str, second: str) -> bool:
    """Whether two cells are the halves of one that was split in the middle of a statement."""
    code = [line for line in second.split("\n") if line.strip() and line.lstrip()[0] != "#"]
    broken = bool(code) and (code[0][0] in " \t" or None in (parse(first), parse(second)))
    return broken and parse(f"{first}\n{second}") is not None


def imported(source: str) -> frozenset[str]:
    tree = parse(source)
    imports = [node for node in tree.body if isinstance(node, _IMPORTS)] if tree else []
    return defined("\n".join(map(ast.unparse, imports)))
