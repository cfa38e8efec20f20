"""What factors, laws and formulas name."""

from collections.abc import Iterator, Mapping

from effage.base.problems import Place
from effage.base.references import Reference
from effage.expressions.formula import format_formula
from effage.expressions.syntax import mentions
from effage.factors.model import Factor, Factors
from effage.laws.model import AnyQuantity, Discrete, Inner, branches_of, conditionals_in, formulas_in


def word_place(factors: Factors, name: str, word: str) -> Place:
    """Where one of a factor's words stands: among its levels, or else its sets."""
    levels = (factors[name].levels or ()) if name in factors else ()
    return ("factors", name, "levels", levels.index(word)) if word in levels else ("factors", name, "sets", word)


def levels_named(factor: Factor, place: Place) -> Iterator[tuple[Place, AnyQuantity]]:
    """All that should be a level in the value and the nominal value of a factor with levels."""

    for where, branch in branches_of(factor.value, (*place, "value")):
        if isinstance(branch, Discrete):
            yield from (((*where, "values", index), value) for index, value in enumerate(branch.values))
        else:
            yield where, branch
    if factor.nominal is not None:
        yield (*place, "nominal"), factor.nominal


def factor_references(name: str, factors: Factors) -> Iterator[Reference]:
    factor = factors[name]
    place = ("factors", name)
    yield from quantity_references(factor.quantity, factors, (*place, "value"))
    yield from quantity_references(factor.changes, factors, (*place, "changes"))
    for where, level in levels_named(factor, place) if factor.levels else ():
        if isinstance(level, str):
            yield Reference(word_place(factors, name, level), where)


def quantity_references(
    quantity: AnyQuantity | None, factors: Factors, place: Place, own: Mapping[str, Place] | None = None
) -> Iterator[Reference]:
    """`own` gives the places of the model's own names, which hide factors and parameters."""
    if quantity is None:
        return

    def target(name: str) -> Place:
        return (own or {}).get(name) or ("factors" if name in factors else "parameters", name)

    for where, formula in formulas_in(quantity, place):
        for role, name in sorted(mentions(formula)) if isinstance(formula, str) else ():
            homes = {
                "lookup": ("parameters", name),
                "hazard": ("models", name),
                "fired": (*place[:2], "transitions", name),
            }
            yield Reference(homes.get(role) or target(name), where, "expression", role=role)
    for where, branch in branches_of(quantity, place):
        if isinstance(branch, Inner):
            yield Reference(("models", branch.model), (*where, "model"))
    for where, law in conditionals_in(quantity, place):
        for index, name in enumerate(law.given):
            yield Reference(target(name), (*where, "given", index))
            has_levels = target(name)[0] == "factors" and factors[name].levels is not None
            for number, case in enumerate(law.cases):
                home = (*where, "cases", number)
                for value in case.when[index : index + 1]:
                    if has_levels or isinstance(value, str):
                        word = word_place(factors, name, format_formula(value))
                        yield Reference(word, (*home, "when", index), owner=home, role="case")
