"""Find a chapter's explorers, and the lines of the chapter that give each its data."""

import ast
import contextlib
import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple


class Cell(NamedTuple):
    id: str
    call: str
    """As in ``explore_table(party)``."""
    code: str
    """Statements whose last gives the explorer."""
    sentence: str | None = None
    """What the explorer said when the whole chapter was run."""

    def run(self) -> Any:
        *before, last = ast.parse(self.code).body
        names: dict[str, Any] = {}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(ast.Module(before, []), self.call, "exec"), names)
            explorer = eval(ast.unparse(last), names)
        if self.sentence not in (None, explorer.caption.sentence):
            raise ValueError(
                f"{self.call} now says {explorer.caption.sentence!r}, and the chapter's stored "
                f"output says {self.sentence!r}. Run make notebooks. If they still differ, the "
                f"chapter changes its data in a way that these lines miss:\n{self.code}"
            )
        return explorer


def explorer_cells(notebook: Path) -> Iterator[Cell]:
    earlier: list[ast.stmt] = []
    for cell in json.loads(notebook.read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] != "code":
            continue
        lines = "".join(cell["source"]).splitlines()
        try:
            statements = ast.parse("\n".join(lines)).body
        except SyntaxError:  # IPython's own commands, or a mistake that the chapter shows
            if any("explore_" in line for line in lines):
                raise
            continue
        earlier += statements
        calls = [call for statement in statements for call in _explorer_calls(statement)]
        if calls:
            call = ast.unparse(calls[0]).removeprefix("npc.")
            if len(calls) > 1 or ast.unparse(statements[-1]) != ast.unparse(calls[0]):
                raise ValueError(f"In {notebook.name}, {call} must be the last line of its cell.")
            pictures = [o["data"] for o in cell["outputs"] if "image/png" in o.get("data", {})]
            sentence = "".join(pictures[-1]["text/plain"]) if pictures else ""
            yield Cell(cell["id"], call, _needed(earlier), sentence)


def _explorer_calls(statement: ast.stmt) -> list[ast.Call]:
    calls = [node for node in ast.walk(statement) if isinstance(node, ast.Call)]
    return [c for c in calls if ast.unparse(c.func).split(".")[-1].startswith("explore_")]


def _needed(statements: list[ast.stmt]) -> str:
    """Keep the last statement, and those before it that make or change a name that it needs.

    Running a whole chapter would take up to half a minute.
    """
    kept, wanted = [statements[-1]], _names(statements[-1])
    for statement in reversed(statements[:-1]):
        if _changed(statement) & wanted:
            kept.append(statement)
            if isinstance(statement, ast.Assign):
                wanted -= {each.id for each in statement.targets if isinstance(each, ast.Name)}
            wanted |= _names(statement)
    return "\n".join(map(ast.unparse, reversed(kept)))


def _names(node: ast.AST) -> set[str]:
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}


def _changed(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    changed = _names(statement) & {"rng"}  # every draw moves the chapter's generator on
    for node in ast.walk(statement):
        if isinstance(node, ast.alias):
            changed.add(node.asname or node.name.split(".")[0])
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            changed |= {node.id} if isinstance(node, ast.Name) else _names(node)
    return changed
