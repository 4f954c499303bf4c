"""Small wrong versions of a module's source.

mutmut leaves out decorated functions and module constants, which here hold the connected
components and the number grammar, so the operators are written out.
"""

import ast
import builtins
import copy
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

_OPERATORS: dict[type, list[type]] = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add, ast.Div],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
    ast.BitOr: [ast.BitAnd],
    ast.LShift: [ast.RShift],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.LtE],
    ast.Eq: [ast.NotEq],
    ast.NotEq: [ast.Eq, ast.Gt, ast.Lt],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
}
_PAIRS = (
    "min/max minimum/maximum any/all c_div/f_div lcm/gcd numerator/denominator n/m edge/vertex "
    "low/high lows/highs lower/upper rtol/atol plus/minus top/bottom tops/bottoms up/down "
    "left/right into/out flow_plus/flow_minus potential_plus/potential_minus weights/demand "
    "wrong_x/wrong_eta p/q fullmatch/match"
)
_SWAPS = {a: b for pair in _PAIRS.split() for a, b in (pair.split("/"), pair.split("/")[::-1])}
_WORDING = {"annotation", "returns", "decorator_list", "exc", "cause"}
_IDLE_KEYWORDS = {"prog", "description", "epilog", "help", "metavar", "strict"}


@dataclass(frozen=True)
class Mutant:
    name: str  # stays the same while other lines move
    unit: str  # the function, Class.method or constant that it replaces
    tree: ast.stmt


def _changed(node: ast.AST, **fields: object) -> ast.AST:
    other = copy.copy(node)
    vars(other).update(fields)
    return other


def _patterns_less_a_character(pattern: str | bytes) -> Iterator[ast.AST]:
    text = pattern if isinstance(pattern, str) else pattern.decode()
    for rest in dict.fromkeys(text[:i] + text[i + 1 :] for i in range(len(text))):
        shorter = rest if isinstance(pattern, str) else rest.encode()
        try:
            re.compile(shorter)
        except re.error:
            continue
        yield ast.Constant(shorter)


def _replacements(node: ast.AST, parent: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Constant(str(value) | bytes(value)):
            if isinstance(parent, ast.Call) and ast.unparse(parent.func) == "re.compile":
                yield from _patterns_less_a_character(value)
            else:
                yield ast.Constant("X" + value[1:] if isinstance(value, str) else b"[")
        case ast.BinOp(left, op, right):
            yield from (_changed(node, op=other()) for other in _OPERATORS.get(type(op), ()))
            yield from (left, right)
        case ast.BoolOp(op, values):
            yield _changed(node, op=_OPERATORS[type(op)][0]())
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield _changed(node, values=rest) if rest[1:] else rest[0]
        case ast.Compare(ops=ops):
            for i, comparison in enumerate(ops):
                for other in _OPERATORS[type(comparison)]:
                    yield _changed(node, ops=[*ops[:i], other(), *ops[i + 1 :]])
        case ast.UnaryOp(operand=inner) | ast.Call(ast.Name("abs" | "frozen"), [inner]):
            yield inner
        case ast.IfExp(body=body, orelse=orelse):
            yield from (body, orelse)
        case ast.Name(name, ast.Load()) if name in _SWAPS:
            yield _changed(node, id=_SWAPS[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in _SWAPS:
            yield _changed(node, attr=_SWAPS[name])
        case ast.If():
            yield from (_changed(node, test=ast.Constant(value)) for value in (True, False))
        case ast.While(test, body):
            yield ast.If(test, body, [])
        case ast.AugAssign(op=op):
            yield from (ast.Pass(), _changed(node, op=_OPERATORS[type(op)][0]()))
        case ast.Expr() | ast.Raise() | ast.Break() | ast.Assign():
            yield ast.Pass()


def _is_wording(node: ast.AST) -> bool:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_docstring or (isinstance(node, ast.keyword) and node.arg in _IDLE_KEYWORDS)


def _line(node: ast.AST) -> str:
    return ast.unparse(ast.fix_missing_locations(node)).split("\n")[0]


def _variants(parent: ast.AST) -> Iterator[tuple[ast.AST, str | None]]:
    """Each copy of the node with one change below it, and that change in words if it is known."""
    for field, value in ast.iter_fields(parent):
        for i, child in enumerate(value if isinstance(value, list) else [value]):
            if field in _WORDING or not isinstance(child, ast.AST) or _is_wording(child):
                continue
            is_leaf = isinstance(child, ast.Constant | ast.Name)  # Too little to know it by.
            found: list[tuple[ast.AST, str | None]] = [
                (new, None if is_leaf else f"{_line(child)}  =>  {_line(new)}")
                for new in _replacements(child, parent)
            ]
            for new, words in [*found, *_variants(child)]:
                replaced = [*value[:i], new, *value[i + 1 :]] if isinstance(value, list) else new
                other = _changed(parent, **{field: replaced})
                if words is None and not isinstance(
                    parent, ast.UnaryOp | ast.Slice | ast.arguments
                ):
                    words = f"{_line(parent)}  =>  {_line(other)}"
                yield other, words


def units(source: str) -> Iterator[tuple[str, ast.stmt]]:
    """The functions, methods and constants of a module."""
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            methods = (item for item in node.body if isinstance(item, ast.FunctionDef))
            yield from ((f"{node.name}.{method.name}", method) for method in methods)
        elif isinstance(node, ast.Assign) and re.fullmatch(
            r"[A-Z_, ]{2,}", name := ast.unparse(node.targets[0]).strip("()")
        ):
            yield name, node


def _unbound(tree: ast.AST) -> set[str]:
    """Names read and never set here. A mutant that adds one is only a NameError."""
    names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
    bound = {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    bound |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
    return {name.id for name in names} - bound - set(dir(builtins))


def mutants(module: str, source: str) -> Iterator[Mutant]:
    seen: Counter[str] = Counter()
    for unit, node in units(source):
        for tree, words in _variants(node):
            name = f"{module}.{unit}: {words}"
            seen[name] += 1
            if isinstance(tree, ast.stmt) and _unbound(tree) <= _unbound(node):
                yield Mutant(name + f"  #{seen[name]}" * (seen[name] > 1), unit, tree)
