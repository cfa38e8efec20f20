"""A value in a project that is a number or an expression, and what the names in it mean."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from pydantic import Discriminator, Tag

from effage.base.problems import InputError, Place, Problem, unknown
from effage.base.spec import LARGEST_NUMBER, Number
from effage.base.units import format_exact
from effage.expressions.lookup import Lookup, Parameters, hazard_key, models_among
from effage.expressions.syntax import (
    BINARY,
    CONSTANTS,
    DEEPEST,
    SPECIAL,
    UNARY,
    Node,
    error_at,
    fired_name,
    parse,
    walk,
)

_MOST_NODES = 5000


def _form(value: Any) -> str:
    return "<expression>" if isinstance(value, str) else "<number>"


Formula = Annotated[Annotated[Number, Tag("<number>")] | Annotated[str, Tag("<expression>")], Discriminator(_form)]
NumberOrLevel = Formula
"""A factor's value. Text is one of its levels, and is never evaluated."""


@dataclass(frozen=True)
class Scope:
    """The names that an expression may use: fixed parameters, and variables known only while simulating.

    Variables and definitions hide parameters of the same name.
    """

    parameters: Parameters = field(default_factory=dict)
    variables: Collection[str] = ()
    definitions: Mapping[str, float | str] = field(default_factory=dict)
    functions: Collection[str] = ()
    """Those of SPECIAL that may be used."""

    def bind(self, formula: float | str) -> Node:
        return _Binder(self).bind(formula) if isinstance(formula, str) else Node("number", number=formula)

    def constant(self, formula: object) -> float | None:
        """The value of a formula, or None if it varies, is faulty, or is no formula."""
        if type(formula) is float:
            return formula
        try:
            tree = self.bind(formula) if isinstance(formula, int | float | str) else None
        except InputError:
            return None
        return tree.number if tree and tree.operation == "number" else None

    def check(self, formula: float | str, place: Place) -> Iterator[Problem]:
        try:
            tree = self.bind(formula)
        except InputError as error:
            yield Problem(place, str(error))
        else:
            if abs(tree.number) > LARGEST_NUMBER:
                yield Problem(place, f"{tree.number:g} is past the limit of {LARGEST_NUMBER:g}")


class _Binder:
    """Gives the names in one expression their meaning, and works out all that is constant."""

    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._open: list[str] = []
        self._nodes = 0
        self._text = ""

    def bind(self, text: str) -> Node:
        tree = parse(text)
        self._text = text
        for node in walk(tree):
            if cause := self._fault(node):
                raise error_at(text, node.column, cause)
        return self._fold(text, tree, 0)

    def _fault(self, node: Node) -> str | None:
        name = node.name
        scope = self._scope
        known = self._scope.parameters
        if node.operation in SPECIAL and node.operation not in scope.functions:
            return f"{node.operation} can be used only {SPECIAL[node.operation]}"
        if node.operation == "fired" and fired_name(name) not in scope.variables:
            return unknown("transition", name, (x[6:-1] for x in scope.variables if x.startswith("fired(")))
        if node.operation == "hazard" and hazard_key(name) not in known:
            return unknown("model", name, models_among(known))
        if node.operation == "lookup" and not isinstance(known.get(name), Lookup):
            tables = (x for x in known if isinstance(known[x], Lookup) and "(" not in x)
            return unknown("function", name, [*tables, *UNARY, "min", "max"])
        if node.operation == "name" and name not in scope.variables and name not in scope.definitions:
            if isinstance(known.get(name), Lookup):
                return f"'{name}' is a table; look a value up in it with {name}(…)"
            if name not in known and name not in CONSTANTS:
                return unknown(
                    "name", name, (x for x in (*scope.variables, *scope.definitions, *known) if "(" not in x)
                )
        return None

    def _named(self, text: str, node: Node, depth: int) -> Node:
        name = node.name
        if name in self._scope.variables:
            return node
        meaning = self._scope.definitions.get(name, self._scope.parameters.get(name, CONSTANTS.get(name)))
        if not isinstance(meaning, str):
            return Node("number", number=meaning if isinstance(meaning, int | float) else math.nan)
        if name in self._open:
            raise InputError(
                f"the definitions form a cycle: {' → '.join([*self._open[self._open.index(name) :], name])}"
            )
        self._open.append(name)
        tree = parse(meaning)
        for part in walk(tree):
            if cause := self._fault(part):
                raise error_at(text, node.column, f"'{name}' is faulty here: {cause}")
        bound = self._fold(meaning, tree, depth + 1)
        self._open.pop()
        return bound

    def _fold(self, text: str, node: Node, depth: int) -> Node:
        self._nodes += 1
        if self._nodes > _MOST_NODES or depth > 2 * DEEPEST:
            limit = f"{_MOST_NODES} terms or {2 * DEEPEST} levels"
            raise error_at(self._text, 0, f"with its definitions, it is past the limit of {limit}")
        if node.operation == "name":
            return self._named(text, node, depth)
        if node.operation == "fired":
            return Node("name", name=fired_name(node.name))
        if not node.operands:
            return node
        first = self._fold(text, node.operands[0], depth + 1)
        if node.operation == "if" and first.operation == "number":
            return self._fold(text, node.operands[1 if first.number else 2], depth + 1)
        operands = (first, *(self._fold(text, operand, depth + 1) for operand in node.operands[1:]))
        if node.operation in ("lookup", "hazard"):
            table = self._scope.parameters[node.name if node.operation == "lookup" else hazard_key(node.name)]
            assert isinstance(table, Lookup)
            if first.operation == "number":
                return Node("number", number=table.at(first.number))
            return Node("lookup", operands, table=table)
        if node.operation in SPECIAL or any(operand.operation != "number" for operand in operands):
            return replace(node, operands=operands)
        return Node("number", number=_calculate(text, node, [operand.number for operand in operands]))


def _calculate(text: str, node: Node, numbers: list[float]) -> float:
    try:
        number = float(UNARY[node.operation](*numbers) if len(numbers) == 1 else BINARY[node.operation](*numbers))
    except ZeroDivisionError:
        raise error_at(text, node.column, "division by zero") from None
    except ValueError:
        raise error_at(text, node.column, f"'{node.operation}' is not defined for these values") from None
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise error_at(text, node.column, "the result is too large")
    return number


def format_formula(formula: float | str) -> str:
    return formula if isinstance(formula, str) else format_exact(formula)


def times(formula: float | str, factor: float) -> float | str:
    if factor == 1:
        return formula
    return f"({formula}) * {factor!r}" if isinstance(formula, str) else formula * factor


def plus(formula: float | str, shift: float) -> float | str:
    return f"({formula}) + {shift!r}" if isinstance(formula, str) else formula + shift
