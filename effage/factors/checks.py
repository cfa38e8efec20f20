"""What is wrong with a project's factors."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError

from effage.base.problems import Place, Problem, StartingValue, errors_among, unknown, warning
from effage.base.references import Reference
from effage.base.units import format_exact
from effage.expressions.formula import Scope, format_formula
from effage.expressions.lookup import Parameters, list_values
from effage.expressions.syntax import TIME
from effage.factors.model import MOST_CHANGES, Factor, Factors, draw_order, scope_of, with_levels
from effage.factors.references import factor_references, levels_named
from effage.fuzzy.sets import check_scale
from effage.laws.checks import check_quantity, check_time, extent
from effage.laws.model import AnyQuantity, Conditional, Discrete, Law, conditionals_in

_MOST_COMBINATIONS = 2000


def check_factors(factors: Factors, parameters: Parameters) -> list[Problem]:
    scope = scope_of(with_levels(parameters, factors), factors)
    problems = [problem for name in factors for problem in _check_factor(name, factors[name], scope)]
    problems += check_level_uses((one for name in factors for one in factor_references(name, factors)), factors)
    try:
        draw_order(factors, factors)
    except CycleError as error:
        cycle = error.args[1]
        message = f"the factors depend on each other in a cycle: {' → '.join(cycle)}"
        problems.append(Problem(("factors", cycle[0], "value"), message))
    if not errors_among(problems):
        for name, factor in factors.items():
            for key, quantity in (("value", factor.quantity), ("changes", factor.changes)):
                problems += check_cases(quantity, factors, scope, ("factors", name, key))
    return problems


def _check_factor(name: str, factor: Factor, scope: Scope) -> Iterator[Problem]:
    place = ("factors", name)
    if name == TIME or name in scope.parameters:
        yield Problem(place, f"the name '{name}' is taken by {'time' if name == TIME else 'a parameter'}")
    yield from check_scale(factor, place)
    if factor.assumed:
        yield StartingValue((*place, "value"))
    if factor.levels is not None:
        yield from _check_levels(factor, factor.levels, place)
    elif isinstance(factor.nominal, str):
        yield Problem((*place, "nominal"), f"expected a number, got '{factor.nominal[:60]}'; '{name}' has no levels")
    faults = list(check_quantity(factor.quantity, scope, (*place, "value")))
    yield from faults
    low, high = factor.bounds
    if low < high and factor.levels is None:
        outside = f"outside the range {format_exact(low)} to {format_exact(high)}, which counts as the nearest end"
        if isinstance(factor.nominal, float) and not low <= factor.nominal <= high:
            yield warning((*place, "nominal"), f"{format_exact(factor.nominal)} is {outside}")
        reach = None if faults else extent(factor.value, scope)
        if reach and (reach.low < low or reach.high > high):
            what = "the law can give a value" if isinstance(factor.value, Law) else f"{format_exact(reach.low)} is"
            yield warning((*place, "value"), f"{what} {outside}")
    if factor.changes is not None:
        faults = list(check_time(factor.changes, scope, (*place, "changes"), "a wait"))
        yield from faults
        if not faults and (reach := extent(factor.changes, scope)) and reach.high <= 0:
            yield Problem((*place, "changes"), "the wait between changes must be above 0")


def _check_levels(factor: Factor, levels: Sequence[str], place: Place) -> Iterator[Problem]:
    if not levels:
        yield Problem((*place, "levels"), "give at least one level")
    for index, level in enumerate(levels):
        if level in levels[:index]:
            yield Problem((*place, "levels", index), f"two levels are named '{level}'")
    if factor.range or factor.sets:
        yield Problem((*place, "levels"), "a factor has either levels, or a range and sets, and not both")
    for where, value in levels_named(factor, place):
        if isinstance(value, Law):
            yield Problem(where, f"expected a level, or a discrete or conditional law of levels, got a {value.law} law")
        elif value not in levels:
            yield Problem(where, unknown("level", format_formula(value), levels))


def check_level_uses(references: Iterable[Reference], factors: Factors) -> Iterator[Problem]:
    """Expressions that calculate with a level, and conditional laws that mistake levels and numbers."""
    for use in references if factors else ():
        name = str(use.target[1])
        if use.target[0] != "factors" or name not in factors:
            continue
        levels = factors[name].levels
        if use.form == "expression" and levels is not None:
            yield Problem(use.place, f"'{name}' has levels and is no number; use a conditional law that is given it")
        elif use.role == "case" and levels is not None and use.target[2] != "levels":
            yield Problem(use.place, unknown("level", str(use.target[3]), levels))
        elif use.role == "case" and levels is None:
            yield Problem(use.place, f"expected a number, got '{str(use.target[3])[:60]}'; '{name}' has no levels")


def check_changes(factors: Factors, parameters: Parameters, used: Iterable[str], mission: float) -> Iterator[Problem]:
    """Factors that change too often for a mission of this length."""
    scope = scope_of(parameters, factors)
    for name in used:
        changes = factors[name].changes
        if changes is not None and not any(check_quantity(changes, scope, ())):
            reach = extent(changes, scope)
            if reach and 0 < reach.usual < mission / MOST_CHANGES:
                yield too_many_changes(name)


def too_many_changes(name: str) -> Problem:
    message = f"the factors change too often: the limit is {MOST_CHANGES:,} times in a mission"
    return Problem(("factors", name, "changes"), message)


def check_cases(quantity: AnyQuantity | None, factors: Factors, scope: Scope, place: Place) -> Iterator[Problem]:
    """Parent values that can occur but match no case. Where they cannot be listed, the run finds out."""
    if not isinstance(quantity, Conditional):
        return
    given = {name for _, law in conditionals_in(quantity) for name in law.given}
    for name in quantity.given:
        value = factors[name].quantity
        if isinstance(value, Law) and not isinstance(value, Discrete | Conditional):
            reach = extent(value, scope)
            if reach and factors[name].clamp(reach.low) < factors[name].clamp(reach.high):
                yield Problem((*place, "given"), f"'{name}' is continuous, so its values match no case")
                return
    for values in _joint_values(draw_order(factors, given), factors, scope):
        if isinstance(unmatched := _pick(quantity, values, scope.parameters), Conditional):
            named = list_values(unmatched.given, values, scope.parameters)
            yield Problem((*place, "cases"), f"no case matches {named}")
            return


def _pick(quantity: AnyQuantity, values: Mapping[str, float], parameters: Parameters) -> AnyQuantity:
    """The law that applies, or the conditional law that has no case for these values."""
    while isinstance(quantity, Conditional):
        case = quantity.case_for(values, parameters)
        if case is None:
            break
        quantity = quantity.cases[case].then
    return quantity


def _joint_values(order: list[str], factors: Factors, scope: Scope) -> list[dict[str, float]]:
    """Every combination that the factors can take together. Empty if there are too many, or no end of them."""
    combinations: list[dict[str, float]] = [{}]
    for name in order:
        extended = []
        for values in combinations:
            law = _pick(factors[name].quantity, values, scope.parameters)
            here = Scope({**scope.parameters, **values})
            pairs = zip(law.values, law.probabilities, strict=True) if isinstance(law, Discrete) else [(law, 1.0)]
            drawn = [here.constant(value) for value, chance in pairs if here.constant(chance) != 0]
            known = dict.fromkeys(factors[name].clamp(value) for value in drawn if value is not None)
            extended += [{**values, name: value} for value in known]
            if None in drawn or len(extended) > _MOST_COMBINATIONS:
                return []
        combinations = extended
    return combinations
