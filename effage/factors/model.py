"""Influencing factors."""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import TopologicalSorter
from typing import Annotated, Self

from pydantic import Field

from effage.base.annotations import IS_TIME
from effage.base.spec import Flag, Name, Text, changed
from effage.expressions.formula import NumberOrLevel, Scope
from effage.expressions.lookup import Parameters, level_key
from effage.expressions.syntax import TIME
from effage.fuzzy.sets import MOST_SETS, CategoricalScale, Scale, graded_words, partition
from effage.laws.model import AnyQuantity, Conditional, Discrete, Quantity, Uniform, names_used

MOST_FACTORS = 50
MOST_CHANGES = 1_000_000
"""Of all factors together, in one history."""


class Factor(Scale):
    """A working condition that affects ageing or repair: a number, or one of some levels.

    `Factor.numeric` and `Factor.categorical` make the usual ones.
    """

    levels: tuple[Name, ...] | None = Field(default=None, max_length=MOST_SETS)
    """The categories that it can take, in place of a range and sets."""
    unit: Text = ""
    nominal: NumberOrLevel | None = None
    """Where the age speed is 1. By default the first level; or `value` if that is a number; or the range's middle."""
    value: Quantity
    """Drawn once for each history, and again whenever the factor or one that it depends on changes."""
    changes: Annotated[Quantity | None, IS_TIME] = None
    """The wait, in calendar time, from one draw of the value to the next."""
    ordered: Flag = True
    """Whether answers are expected to only rise or only fall along this factor."""
    assumed: Flag = False
    """Whether `value` is a starting value. Setting it, or the range, ends that."""

    @classmethod
    def numeric(cls, low: float, high: float, unit: str = "", words: Sequence[str] = ()) -> Self:
        """Spread evenly over a range, which its words divide evenly. By default they are Low, Medium and High."""
        sets = partition(low, high, list(words) or graded_words(3))
        return cls(range=(low, high), unit=unit, sets=sets, value=Uniform(low=low, high=high))

    @classmethod
    def categorical(cls, levels: Sequence[str], shares: Sequence[float] | None = None) -> Self:
        """One of some levels, which by default are equally common."""
        chances = tuple(shares or [1 / len(levels) for _ in levels])
        return cls(levels=tuple(levels), value=Discrete(values=tuple(levels), probabilities=chances))

    @property
    def scale(self) -> Scale:
        """What rules see of it."""
        return self if self.levels is None else CategoricalScale.of(self.levels)

    @property
    def quantity(self) -> AnyQuantity:
        """`value` as it is drawn: with each level as its number."""
        return self.value if self.levels is None else self._numbered(self.value)

    def number_of(self, level: object) -> float:
        """0 for what is no level, which the checks report."""
        levels = list(dict.fromkeys(self.levels or ()))
        return float(levels.index(level)) if isinstance(level, str) and level in levels else 0.0

    def _numbered(self, quantity: AnyQuantity) -> AnyQuantity:
        match quantity:
            case Conditional(cases=cases):
                return changed(quantity, cases=tuple(changed(one, then=self._numbered(one.then)) for one in cases))
            case Discrete(values=values):
                return changed(quantity, values=tuple(map(self.number_of, values)))
        return self.number_of(quantity)

    def shown(self, number: float) -> float | str:
        """A drawn value as the user knows it."""
        return self.scale.format(number) if self.levels else number


Factors = Mapping[str, Factor]


def scope_of(parameters: Parameters, factors: Factors) -> Scope:
    return Scope(parameters, (*factors, TIME))


def scales_of(factors: Factors) -> dict[str, Scale]:
    return {name: factor.scale for name, factor in factors.items()}


def with_levels(parameters: Parameters, factors: Factors) -> Parameters:
    """The parameters, and the number of each level, for the conditional laws that name it."""
    numbers = {
        level_key(name, level): factor.number_of(level)
        for name, factor in factors.items()
        for level in factor.levels or ()
    }
    return {**parameters, **numbers}


def nominal_value(factor: Factor, parameters: Parameters) -> float:
    if factor.levels is not None:
        return factor.number_of(factor.nominal)
    if isinstance(factor.nominal, int | float):
        return factor.clamp(factor.nominal)
    if (fixed := Scope(parameters).constant(factor.value)) is not None:
        return factor.clamp(fixed)
    return sum(factor.range) / 2 if factor.range else 0.0


def factors_among(quantities: Iterable[AnyQuantity], factors: Factors) -> list[str]:
    """Those that the quantities name, in the project's order."""
    named = set[str]().union(*map(names_used, quantities))
    return [name for name in factors if name in named]


def unordered(factors: Factors) -> frozenset[str]:
    return frozenset(name for name, factor in factors.items() if factor.levels or not factor.ordered)


def parents(name: str, factors: Factors) -> list[str]:
    used = names_used(factors[name].quantity)
    return [other for other in factors if other in used]


def draw_order(factors: Factors, wanted: Iterable[str]) -> list[str]:
    """The `wanted` factors and all that they need, parents first. Raises graphlib.CycleError."""
    needed: set[str] = set()
    queue = list(wanted)
    while queue:
        if (name := queue.pop()) in factors and name not in needed:
            needed.add(name)
            queue += names_used(factors[name].quantity) | names_used(factors[name].changes)
    return list(TopologicalSorter({name: parents(name, factors) for name in sorted(needed)}).static_order())


def with_fixed_factors(factors: Factors, parameters: Parameters) -> Parameters:
    """The parameters, and each factor that is the same in every history."""
    known = dict(parameters)
    for name in draw_order(factors, factors):
        if (value := Scope(known).constant(factors[name].quantity)) is not None:
            known[name] = float(factors[name].clamp(value))
    return known


def changing(factors: Factors) -> set[str]:
    """The factors that can change during a history."""
    found: set[str] = set()
    for name in draw_order(factors, factors):
        if factors[name].changes is not None or found.intersection(parents(name, factors)):
            found.add(name)
    return found
