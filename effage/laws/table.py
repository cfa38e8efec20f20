"""Flattening checked laws into the arrays that kernels draw from."""

import math
from collections.abc import Mapping, Sequence
from copy import copy
from itertools import accumulate
from typing import Any

from effage.base.arrays import records
from effage.base.problems import Place, Problem
from effage.base.units import format_exact
from effage.expressions.formula import Scope
from effage.expressions.lookup import Lookup, Parameters, list_values
from effage.expressions.program import ProgramBuilder
from effage.laws.kernel import LAW, TERM, Family, LawTable
from effage.laws.model import AnyQuantity, Conditional, Discrete, Inner, Law, describe, names_used

_SHORT_LIST = 30


class LawTableBuilder:
    def __init__(self, scope: Scope, slots: Mapping[str, int]) -> None:
        """`slots` says where each variable stands in the kernel's array of values."""
        self._scope = scope
        self._slots = slots
        self.program = ProgramBuilder(slots)
        self._laws: list[dict[str, Any]] = []
        self._terms: list[dict[str, Any]] = []
        self._origins: list[tuple[Place, AnyQuantity]] = []

    def add(self, quantity: AnyQuantity, place: Place) -> int:
        """Append a quantity, and return its index."""
        given = 0
        if isinstance(quantity, Conditional):
            kind = Family.CONDITIONAL
            terms = self._cases(quantity, place)
            given = len(quantity.given)
        elif isinstance(quantity, Inner):
            curve = self._scope.parameters[quantity.key()]
            assert isinstance(curve, Lookup)
            kind = Family.TABLE
            terms = [{"number": x} for point in zip(curve.x, curve.y, strict=True) for x in point]
        elif isinstance(quantity, Discrete) and (steps := _step_hazard(quantity)):
            kind = Family.TABLE
            terms = [{"number": x} for x in steps]
        elif isinstance(quantity, Discrete):
            pairs = zip(quantity.values, quantity.probabilities, strict=True)
            kind = Family.DISCRETE
            terms = [self._term(formula) for pair in pairs for formula in pair]
        else:
            kind, formulas = _standard_form(quantity)
            terms = [self._term(formula) for formula in (*formulas, 0.0, 0.0, 0.0)[:4]]
        plain = kind < Family.DISCRETE and all(term["code"] < 0 for term in terms)
        first = len(self._terms)
        self._terms += terms
        self._laws.append({"kind": kind, "plain": plain, "first": first, "end": len(self._terms), "given": given})
        self._origins.append((place, quantity))
        return len(self._laws) - 1

    def with_variables(self, parameters: Parameters, variables: Sequence[str]) -> "LawTableBuilder":
        """A builder that adds to the same table, and knows only these `variables`, in the first slots."""
        other = copy(self)
        other._scope = Scope(parameters, variables)
        other._slots = {name: slot for slot, name in enumerate(variables)}
        other.program = self.program.with_variables(other._slots)
        return other

    def build(self) -> LawTable:
        return LawTable(records(LAW, self._laws), records(TERM, self._terms), self.program.build())

    def explain_fault(self, index: int, drawn: float, values: Mapping[str, float]) -> Problem:
        """Why law `index` gave the unusable value `drawn`."""
        place, quantity = self._origins[index]
        used = sorted(names_used(quantity) & values.keys())
        while isinstance(quantity, Conditional):
            case = quantity.case_for(values, self._scope.parameters)
            if case is None:
                return Problem(place, f"no case matches {list_values(quantity.given, values, self._scope.parameters)}")
            place = (*place, "cases", case, "then")
            quantity = quantity.cases[case].then
        when = f" when {list_values(used, values, self._scope.parameters)}" if used else ""
        if math.isnan(drawn):
            return Problem(place, f"{describe(quantity)} is not defined{when}")
        return Problem(place, f"{describe(quantity)} gave the impossible value {format_exact(drawn)}{when}")

    def _term(self, formula: float | str) -> dict[str, Any]:
        tree = self._scope.bind(formula)
        return {"number": tree.number, "code": -1 if tree.operation == "number" else self.program.add(tree)}

    def _cases(self, law: Conditional, place: Place) -> list[dict[str, Any]]:
        terms: list[dict[str, Any]] = []
        for at, case in enumerate(law.cases):
            pairs = zip(law.given, case.numbers(law.given, self._scope.parameters), strict=True)
            terms += [{"number": x, "link": self._slots[name]} for name, x in pairs]
            terms.append({"link": self.add(case.then, (*place, "cases", at, "then"))})
        return terms


def _step_hazard(law: Discrete) -> list[float]:
    """A long list of plain numbers as a table of its cumulative hazard, which a draw searches by halving."""
    if len(law.values) <= _SHORT_LIST or any(isinstance(x, str) for x in (*law.values, *law.probabilities)):
        return []
    pairs = sorted(zip(map(float, law.values), map(float, law.probabilities), strict=True))
    left = [*accumulate((chance for _, chance in reversed(pairs)), initial=0.0)][::-1]
    hazards = [math.log(left[0] / share) if share else 700.0 for share in left]
    steps = (x for at, (value, _) in enumerate(pairs) for x in (value, hazards[at], value, hazards[at + 1]))
    return [min(pairs[0][0], 0) - 1, 0.0, *steps]


def _standard_form(quantity: AnyQuantity) -> tuple[Family, list[float | str]]:
    if not isinstance(quantity, Law):
        return Family.FIXED, [quantity]
    given: dict[str, float | str] = {"low": -math.inf, "high": math.inf, **quantity.parameters()}
    if "rate" in given:
        rate = given["rate"]
        given["mean"] = given["scale"] = f"1 / ({rate})" if isinstance(rate, str) else 1 / rate
    kind = Family.GAMMA if quantity.law == "erlang" else Family[quantity.law.upper()]
    # The kernel takes the parameters in the order of the law's keys.
    return kind, [given[key] for key in type(quantity).model_fields if key not in ("law", "rate")]
