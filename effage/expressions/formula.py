"""A value in a project that is a number or an expression."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import Discriminator, Tag

from effage.base.problems import InputError, Place, Problem
from effage.base.spec import LARGEST_NUMBER, Number
from effage.base.units import format_exact
from effage.expressions.binding import Binder
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import Node


def _form(value: Any) -> str:
    return "<expression>" if isinstance(value, str) else "<number>"


Formula = Annotated[Annotated[Number, Tag("<number>")] | Annotated[str, Tag("<expression>")], Discriminator(_form)]
NumberOrLevel = Formula
"""A factor's value. Text is one of its levels, and is never evaluated."""


@dataclass(frozen=True)
class Scope:
    """The names that an expression may use: fixed parameters, and variables known only while simulating."""

    parameters: Parameters = field(default_factory=dict)
    variables: Collection[str] = ()
    definitions: Mapping[str, float | str] = field(default_factory=dict)
    functions: Collection[str] = ()

    def bind(self, formula: float | str) -> Node:
        if isinstance(formula, str):
            return Binder(self.parameters, self.variables, self.definitions, self.functions).bind(formula)
        return Node("number", number=formula)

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


def format_formula(formula: float | str) -> str:
    return formula if isinstance(formula, str) else format_exact(formula)


def times(formula: float | str, factor: float) -> float | str:
    if factor == 1:
        return formula
    return f"({formula}) * {factor!r}" if isinstance(formula, str) else formula * factor


def plus(formula: float | str, shift: float) -> float | str:
    return f"({formula}) + {shift!r}" if isinstance(formula, str) else formula + shift
