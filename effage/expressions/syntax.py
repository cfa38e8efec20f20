"""Parsing an expression into a tree of allowed operations. Python's parser reads the text; nothing ever runs it."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from effage.base.problems import InputError, unknown
from effage.base.units import shorten
from effage.expressions.lookup import Lookup

LONGEST = 2000
DEEPEST = 100
TIME = "t"
CONSTANTS = {"pi": math.pi}

UNARY: dict[str, Callable[[float], float]] = {
    "abs": abs,
    **{name: getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "floor", "ceil", "erf")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")},
}
_OPERATORS: dict[type[ast.AST], tuple[str, Callable[[float, float], float]]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", operator.truediv),
    ast.Pow: ("**", math.pow),
    ast.Lt: ("<", operator.lt),
    ast.LtE: ("<=", operator.le),
    ast.Gt: (">", operator.gt),
    ast.GtE: (">=", operator.ge),
    ast.Eq: ("==", operator.eq),
    ast.NotEq: ("!=", operator.ne),
}
_SYMBOLS = {node: symbol for node, (symbol, _) in _OPERATORS.items()}
BINARY: dict[str, Callable[[float, float], float]] = {**dict(_OPERATORS.values()), "min": min, "max": max}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
OBSERVING = ("has_been_true", "time_true", "integral")
SPECIAL = {**dict.fromkeys(OBSERVING, "in a net's observers"), "random": "in what a transition sets"}
"""Functions with a memory or a chance of their own, and where they belong."""
_NAMING = {"fired": 1, "hazard": 2}
"""Functions whose first argument is a name, and how many arguments they have."""
_TAKES = {
    **dict.fromkeys([*UNARY, *OBSERVING], "one argument"),
    **dict.fromkeys(BINARY, "two or more arguments"),
    "random": "no argument",
    "fired": "a transition's name",
    "hazard": "a model's name and a time",
}


@dataclass(frozen=True)
class Node:
    """`operation` is `number`, `name`, `if`, `lookup`, `hazard`, `fired`, or a key of UNARY, BINARY or SPECIAL."""

    operation: str
    operands: tuple["Node", ...] = ()
    number: float = 0.0
    name: str = ""
    column: int = 0
    """Where it is written; for anything with a `name`, where that is."""
    table: Lookup | None = None


def error_at(text: str, column: int, cause: str) -> InputError:
    shown = shorten(text, 60)
    return InputError(f"in '{shown}', column {column + 1}: {cause}")


@lru_cache(maxsize=1024)
def parse(text: str) -> Node:
    if len(text) > LONGEST:
        raise error_at(text, LONGEST, f"an expression is limited to {LONGEST} characters")
    if stray := re.search(r"""[#'"\\\x00]""", text):
        raise error_at(text, stray.start(), f"{stray[0]!r} is not allowed")
    return _Parser(text).parse()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        spaced = re.sub(r"\s", " ", text)
        self.indent = len(spaced) - len(spaced.lstrip())
        self.source = spaced.strip().encode("utf-8", "replace")

    def parse(self) -> Node:
        try:
            return self.node(ast.parse(self.source.decode("utf-8"), mode="eval").body, 0)
        except SyntaxError as error:
            column = self.indent + (error.offset or len(self.text)) - 1
            raise error_at(self.text, max(column, 0), error.msg.split(". ")[0]) from None
        except (RecursionError, MemoryError):
            raise error_at(self.text, 0, f"nested past the limit of {DEEPEST} levels") from None

    def node(self, syntax: ast.expr, depth: int) -> Node:
        column = self.indent + len(self.source[: syntax.col_offset].decode("utf-8"))
        written = self.source[syntax.col_offset : syntax.end_col_offset].decode("utf-8")
        parts = [part for part in ast.iter_child_nodes(syntax) if isinstance(part, ast.expr)]
        depth += max(1, len(parts) - 2)  # a long chain becomes a deep tree
        if depth > DEEPEST:
            raise error_at(self.text, column, f"nested past the limit of {DEEPEST} levels")
        zero = Node("number")
        one = Node("number", number=1.0)

        def make(operation: str, *operands: Node) -> Node:
            return Node(operation, operands, column=column)

        def nodes(expressions: list[ast.expr]) -> list[Node]:
            return [self.node(expression, depth) for expression in expressions]

        match syntax:
            case ast.Constant(value=int() | float() as number):
                if number > 1e300:
                    raise error_at(self.text, column, "the number is too large")
                return Node("number", number=float(number), column=column)
            case ast.Name():
                return Node("name", name=written, column=column)  # as typed: Python would normalise it
            case ast.UnaryOp(op=ast.UAdd()):
                return nodes(parts)[0]
            case ast.UnaryOp(op=ast.USub()):
                return make("-", zero, *nodes(parts))
            case ast.UnaryOp(op=ast.Not()):
                return make("==", zero, *nodes(parts))
            case ast.BinOp(op=sign) if type(sign) in _SYMBOLS:
                return make(_SYMBOLS[type(sign)], *nodes(parts))
            case ast.BinOp(op=ast.BitXor()):
                raise error_at(self.text, column, "write a power with **, not ^")
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                return make("if", *nodes([test, body, otherwise]))
            case ast.BoolOp(op=joint):
                tree = one if isinstance(joint, ast.And) else zero
                for test_node in reversed(nodes(parts)):
                    tree = make("if", test_node, *((tree, zero) if isinstance(joint, ast.And) else (one, tree)))
                return tree
            case ast.Compare(ops=signs) if all(type(sign) in _SYMBOLS for sign in signs):
                sides = nodes(parts)
                if any(inner.operation == "if" for side in sides[1:-1] for inner in walk(side)):
                    # A middle side is used twice, so chains within chains would double at each level.
                    raise error_at(self.text, column, "the middle of a chain of comparisons must be plain arithmetic")
                *tests, tree = (make(_SYMBOLS[type(sign)], *sides[at : at + 2]) for at, sign in enumerate(signs))
                for test_node in reversed(tests):
                    tree = make("if", test_node, tree, zero)
                return tree
            case ast.Call(func=ast.Name(), keywords=[]):
                function, *arguments = nodes(parts)
                return self.call(function.name, arguments, function.column)
        raise error_at(self.text, column, f"'{written[:40]}' is not allowed in an expression")

    def call(self, function: str, arguments: list[Node], column: int) -> Node:
        if function in UNARY and len(arguments) == 1:
            return Node(function, tuple(arguments), column=column)
        if function in BINARY and len(arguments) > 1:
            tree = arguments[0]
            for argument in arguments[1:]:
                tree = Node(function, (tree, argument), column=column)
            return tree
        if function in SPECIAL and len(arguments) == (function != "random"):
            return Node(function, tuple(arguments), column=column)
        if len(arguments) == _NAMING.get(function) and arguments[0].operation == "name":
            return Node(function, tuple(arguments[1:]), name=arguments[0].name, column=arguments[0].column)
        if function in _TAKES:
            raise error_at(self.text, column, f"{function} takes {_TAKES[function]}")
        if len(arguments) == 1:
            return Node("lookup", tuple(arguments), name=function, column=column)
        raise error_at(self.text, column, unknown("function", function, [*UNARY, "min", "max"]))


def fired_name(transition: str) -> str:
    """The variable that counts a transition's firings."""
    return f"fired({transition})"


def walk(tree: Node) -> Iterator[Node]:
    yield tree
    for operand in tree.operands:
        yield from walk(operand)


def mentions(text: str) -> set[tuple[str, str]]:
    """Each name in an expression, after its role: `name`, `lookup`, `hazard` or `fired`. A faulty one has none."""
    try:
        return {(node.operation, node.name) for node in walk(parse(text)) if node.name}
    except InputError:
        return set()


def names_in(text: str) -> set[str]:
    """The values that an expression reads."""
    return {name for role, name in mentions(text) if role == "name"}


def rename(text: str, old: str, new: str, role: str = "name") -> str:
    if (role, old) not in mentions(text):
        return text
    if names_in(new) != {new}:
        raise InputError(f"'{old}' stands in the expression '{text}', so its name must be one word; got '{new}'")
    return substitute(text, old, new, role)


def _columns(text: str, role: str, name: str) -> list[int]:
    """From the right, so that a change leaves the rest where they are."""
    found = {node.column for node in walk(parse(text)) if (node.operation, node.name) == (role, name)}
    return sorted(found, reverse=True)


def substitute(text: str, name: str, replacement: str, role: str = "name") -> str:
    for column in _columns(text, role, name):
        text = text[:column] + replacement + text[column + len(name) :]
    return text


def rescale_hazards(text: str, model: str, factor: float) -> str:
    """Keep the meaning of each hazard(`model`, …) when that model's times are multiplied by `factor`."""
    for column in _columns(text, "hazard", model):
        start = text.rindex("hazard", 0, column)
        comma = text.index(",", column)
        depths = accumulate({"(": 1, ")": -1}.get(char, 0) for char in text[comma:])
        end = comma + next(at for at, depth in enumerate(depths) if depth < 0)
        time = text[comma + 1 : end].strip()
        text = f"{text[:start]}({factor!r} * hazard({model}, ({time}) * {factor!r})){text[end + 1 :]}"
    return text
