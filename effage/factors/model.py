"""Influencing factors."""

from collections.abc import Iterable, Mapping
from graphlib import TopologicalSorter

from effage.base.spec import Flag, Number, Text
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import TIME
from effage.fuzzy.sets import Scale
from effage.laws.model import AnyQuantity, Quantity, names_used

MOST_FACTORS = 50
MOST_CHANGES = 1_000_000
"""Of all factors together, in one history."""


class Factor(Scale):
    """A working condition that affects ageing or repair."""

    unit: Text = ""
    nominal: Number | None = None
    """The value at which the age speed is 1. By default `value` if that is a number, else the middle of the range."""
    value: Quantity
    """Drawn once for each history, and again whenever the factor or one that it depends on changes."""
    changes: Quantity | None = None
    """The wait, in calendar time, from one draw of the value to the next."""
    ordered: Flag = True
    """Whether answers are expected to only rise or only fall along this factor."""


Factors = Mapping[str, Factor]


def scope_of(parameters: Parameters, factors: Factors) -> Scope:
    return Scope(parameters, (*factors, TIME))


def nominal_value(factor: Factor, parameters: Parameters) -> float:
    if factor.nominal is not None:
        return factor.clamp(factor.nominal)
    if (fixed := Scope(parameters).constant(factor.value)) is not None:
        return factor.clamp(fixed)
    return sum(factor.range) / 2 if factor.range else 0.0


def factors_among(quantities: Iterable[AnyQuantity], factors: Factors) -> list[str]:
    """Those that the quantities name, in the project's order."""
    named = set[str]().union(*map(names_used, quantities))
    return [name for name in factors if name in named]


def unordered(factors: Factors) -> frozenset[str]:
    return frozenset(name for name, factor in factors.items() if not factor.ordered)


def parents(name: str, factors: Factors) -> list[str]:
    used = names_used(factors[name].value)
    return [other for other in factors if other in used]


def draw_order(factors: Factors, wanted: Iterable[str]) -> list[str]:
    """The `wanted` factors and all that they need, parents first. Raises graphlib.CycleError."""
    needed: set[str] = set()
    queue = list(wanted)
    while queue:
        if (name := queue.pop()) in factors and name not in needed:
            needed.add(name)
            queue += names_used(factors[name].value) | names_used(factors[name].changes)
    return list(TopologicalSorter({name: parents(name, factors) for name in sorted(needed)}).static_order())


def with_fixed_factors(factors: Factors, parameters: Parameters) -> Parameters:
    """The parameters, and each factor that is the same in every history."""
    known = dict(parameters)
    for name in draw_order(factors, factors):
        if (value := Scope(known).constant(factors[name].value)) is not None:
            known[name] = float(factors[name].clamp(value))
    return known


def changing(factors: Factors) -> set[str]:
    """The factors that can change during a history."""
    found: set[str] = set()
    for name in draw_order(factors, factors):
        if factors[name].changes is not None or found.intersection(parents(name, factors)):
            found.add(name)
    return found
