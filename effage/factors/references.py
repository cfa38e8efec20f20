"""The parameters and factors that laws and formulas name."""

from collections.abc import Collection, Iterator

from effage.base.problems import Place
from effage.base.references import Reference
from effage.expressions.syntax import names_in
from effage.laws.model import AnyQuantity, conditionals_in, formulas_in


def quantity_references(quantity: AnyQuantity | None, factors: Collection[str], place: Place) -> Iterator[Reference]:
    if quantity is None:
        return
    for where, formula in formulas_in(quantity, place):
        for name in sorted(names_in(formula)) if isinstance(formula, str) else ():
            yield Reference(("factors" if name in factors else "parameters", name), where, "expression")
    for where, law in conditionals_in(quantity, place):
        for index, name in enumerate(law.given):
            yield Reference(("factors", name), (*where, "given", index))
