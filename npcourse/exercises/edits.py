"""The small edits that a teacher would try on a wrong function, each made to a copy of its code.

None makes a power of a product, since a huge power cannot be interrupted.
"""

import ast
import copy
import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import permutations, product
from types import CodeType
from typing import Any

from .guard import replaced

_OPERATORS: dict[type, list[Any]] = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Div],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq],
}
_PAIRS = """
    std var, min max, minimum maximum, sum mean, cdf sf, pdf sf, pmf cdf, percentile quantile,
    log10 log, log2 log, floor ceil, stdev variance
"""
_CONFUSED = [both for pair in _PAIRS.split(",") for both in permutations(pair.split())]

Edit = tuple[str, ast.AST]
"""What the student should look at, and the code that takes a node's place."""


def versions(definition: ast.FunctionDef, only_names: bool) -> Iterator[tuple[str, int, CodeType]]:
    """The function's code with each edit in turn. Those that read most naturally come first."""
    yield from _renamed_throughout(definition)
    kinds: list[Callable[[ast.AST], Iterator[Edit]]] = [_other_functions]
    if not only_names:
        kinds += [_indentation, _replacements, partial(_other_variables, _alike(definition))]
        kinds += [_across_a_call, _additions, _roots_and_signs]
    for kind, parent in product(kinds, list(ast.walk(definition))):
        for field, value in list(ast.iter_fields(parent)):
            for place, node in enumerate(value if isinstance(value, list) else [value]):
                if field == "func" or not isinstance(node, ast.expr | ast.stmt):
                    continue
                for what, other in kind(node):
                    new = other if value is node else [*value[:place], other, *value[place + 1 :]]
                    with replaced(parent, field, new):
                        code = _compiled(definition)
                    if code:
                        yield what, node.lineno, code


def _renamed_throughout(definition: ast.FunctionDef) -> Iterator[tuple[str, int, CodeType]]:
    """A student who takes std for var does so every time."""
    calls = [node for node in ast.walk(definition) if isinstance(node, ast.Call)]
    for name, other_name in _CONFUSED:
        with ExitStack() as stack:
            lines = []
            for call in calls:
                for field in ("attr", "id"):
                    if getattr(call.func, field, "") == name:
                        stack.enter_context(replaced(call.func, field, other_name))
                        lines.append(call.lineno)
            code = _compiled(definition) if len(lines) > 1 else None
        if code:
            yield f"each use of {name}, starting", min(lines), code


def _compiled(definition: ast.FunctionDef) -> CodeType | None:
    try:
        module = compile(ast.Module([ast.fix_missing_locations(definition)], []), "<cell>", "exec")
    except (SyntaxError, ValueError):  # not every expression may stand in every place
        return None
    return [one for one in module.co_consts if isinstance(one, CodeType)][-1]


def _other_functions(node: ast.AST) -> Iterator[Edit]:
    """Functions that are often taken for each other."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute | ast.Name):
        field = "attr" if isinstance(node.func, ast.Attribute) else "id"
        name = getattr(node.func, field)
        for other in (second for first, second in _CONFUSED if first == name):
            yield f"the use of {name}", _with(node, func=_with(node.func, **{field: other}))


def _indentation(node: ast.AST) -> Iterator[Edit]:
    """A loop's last line moved out after it, or a first line such as ``total = 0`` before it."""
    if isinstance(node, ast.For | ast.While) and len(node.body) > 1:
        first, *middle, last = node.body
        orders = {"last": [_with(node, body=[first, *middle]), last]}
        if isinstance(first, ast.Assign):
            orders["first"] = [first, _with(node, body=[*middle, last])]
        for end, lines in orders.items():
            what = f"whether the {end} statement belongs inside the loop that starts"
            yield what, ast.If(ast.Constant(True), lines, [])


def _replacements(node: ast.AST) -> Iterator[Edit]:
    match node:
        case ast.BinOp(op=ast.BitXor()):  # whole numbers allow ^, so no error gives it away
            meant = re.sub(r"\^ ([23])\b", r"** \1", ast.unparse(node))
            if meant.count("**") == 1:
                yield "the ^ (a power is written **)", ast.parse(meant, mode="eval").body
        case ast.BinOp():
            yield from _brackets(node)
            for operator in _OPERATORS.get(type(node.op), []):
                yield "the arithmetic", _with(node, op=operator())
            if isinstance(node.op, ast.Mult) and ast.unparse(node.right) == "2":
                yield "the arithmetic", _with(node, op=ast.Pow())
            if isinstance(node.op, ast.Sub | ast.Div):
                yield "the order of the terms", _with(node, left=node.right, right=node.left)
        case ast.UnaryOp(ast.USub(), ast.BinOp(op=ast.Pow()) as power):
            yield "the brackets", _with(power, left=_with(node, operand=power.left))
        case ast.UnaryOp(ast.USub()):
            yield "the sign", node.operand
        case ast.Compare(ops=[operator]):
            for other in _OPERATORS.get(type(operator), []):
                yield "the comparison", _with(node, ops=[other()])
        case ast.Constant(value=int(number)) if not isinstance(number, bool):
            for step in (1, -1):
                yield f"the number {number}", ast.Constant(number + step)
        case ast.Assign(targets=[ast.Name() | ast.Subscript() as target]):
            yield "= and +=", ast.AugAssign(target, ast.Add(), node.value)
        case ast.Call(args=[first, second, *rest]):
            yield "the order of the arguments", _with(node, args=[second, first, *rest])
        case ast.Tuple(elts=[first, second], ctx=ast.Store()):
            yield "the order of the names", _with(node, elts=[second, first])
        case ast.Slice():
            for end in ("lower", "upper"):
                if getattr(node, end):
                    yield "the ends of the slice", _with(node, **{end: None})


def _across_a_call(node: ast.AST) -> Iterator[Edit]:
    """``sum(a) ** 2`` as ``sum(a ** 2)``, ``sqrt(a / n)`` as ``sqrt(a) / n``, and back again."""
    match node:
        case ast.BinOp(left=ast.Call(args=[inner, *rest]) as call):
            yield "the brackets", _with(call, args=[_with(node, left=inner), *rest])
        case ast.Call(args=[ast.BinOp() as inner, *rest]):
            yield "the brackets", _with(inner, left=_with(node, args=[inner.left, *rest]))
    match node:  # as in a.sum() ** 2
        case ast.BinOp(left=ast.Call(ast.Attribute(inner) as method, []) as call):
            inside = _with(method, value=_with(node, left=inner))
            yield "the brackets", _with(call, func=inside)
        case ast.Call(ast.Attribute(ast.BinOp() as inner) as method):
            outside = _with(node, func=_with(method, value=inner.left))
            yield "the brackets", _with(inner, left=outside)


def _alike(definition: ast.FunctionDef) -> list[list[str]]:
    """Names that are easily mixed up: the parameters, and variables made in the same way."""
    groups = {"parameters": [argument.arg for argument in definition.args.args]}
    for node in ast.walk(definition):
        match node:
            case ast.Assign(targets=[ast.Name(name)]):
                shape = " ".join(type(part).__name__ for part in ast.walk(node.value))
                groups.setdefault(shape, []).append(name)
            case ast.Assign(targets=[ast.Tuple(names) as target]):
                groups[ast.unparse(target)] = [n.id for n in names if isinstance(n, ast.Name)]
    return list(groups.values())


def _other_variables(groups: list[list[str]], node: ast.AST) -> Iterator[Edit]:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        others = {name for group in groups if node.id in group for name in group} - {node.id}
        yield from ((f"the use of {node.id}", _with(node, id=name)) for name in sorted(others))


def _roots_and_signs(node: ast.AST) -> Iterator[Edit]:
    if isinstance(node, ast.BinOp):
        yield "the formula", ast.BinOp(node, ast.Pow(), ast.Constant(0.5))
        if isinstance(node.op, ast.Sub):
            yield "the sign", ast.Call(ast.Name("abs", ast.Load()), [node], [])
    if isinstance(node, ast.Call) and node.args and ast.unparse(node.func).endswith("abs"):
        yield "the sign", node.args[0]


def _additions(node: ast.AST) -> Iterator[Edit]:
    if isinstance(node, ast.Call) or (isinstance(node, ast.Name) and type(node.ctx) is ast.Load):
        for operator in (ast.Add(), ast.Sub()):
            yield "what may be out by one", ast.BinOp(node, operator, ast.Constant(1))
        for power in (0.5, 2):
            yield "the formula", ast.BinOp(node, ast.Pow(), ast.Constant(power))


def _brackets(node: ast.BinOp) -> Iterator[Edit]:
    """``a / b * c`` as ``a / (b * c)``, ``a + b / c`` as ``(a + b) / c``, and ``v ** 1 / 2``."""
    left, right = node.left, node.right
    if isinstance(node.op, ast.Pow):
        return
    if isinstance(left, ast.BinOp) and (
        isinstance(node.op, ast.Div) or not isinstance(left.op, ast.Pow)
    ):
        yield "the brackets", _with(left, right=_with(node, left=left.right))
    if isinstance(right, ast.BinOp) and not isinstance(right.op, ast.Pow):
        yield "the brackets", _with(right, left=_with(node, right=right.left))


def _with(node: ast.AST, **fields: Any) -> Any:
    other = copy.copy(node)
    vars(other).update(fields)
    return other
