"""What laws and formulas name."""

from collections.abc import Collection, Iterator, Mapping

from effage.base.problems import Place
from effage.base.references import Reference
from effage.expressions.syntax import mentions
from effage.laws.model import AnyQuantity, conditionals_in, formulas_in, inner_models_in


def quantity_references(
    quantity: AnyQuantity | None, factors: Collection[str], place: Place, own: Mapping[str, Place] | None = None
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
    for where, inner in inner_models_in(quantity, place):
        yield Reference(("models", inner.model), (*where, "model"))
    for where, law in conditionals_in(quantity, place):
        for index, name in enumerate(law.given):
            yield Reference(target(name), (*where, "given", index))
