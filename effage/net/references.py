"""Everything that a net names."""

from collections.abc import Iterator

from effage.base.problems import Place
from effage.base.references import Reference
from effage.factors.model import Factors, factors_among
from effage.factors.references import quantity_references
from effage.net.model import Net, arcs_in


def factors_used(net: Net, factors: Factors) -> list[str]:
    hidden = {*net.places, *net.variables, *net.definitions}
    return [name for name in factors_among((site.quantity for site in net.sites()), factors) if name not in hidden]


def net_references(net: Net, factors: Factors, place: Place) -> Iterator[Reference]:
    own = {name: (*place, key, name) for key in ("definitions", "variables", "places") for name in getattr(net, key)}
    for site in net.sites():
        yield from quantity_references(site.quantity, factors, (*place, *site.place), own)
    for name, transition in net.transitions.items():
        named = [(key, "places", other) for key, other, _ in arcs_in(transition)]
        named += [("set", "variables", other) for other in transition.assignments]
        for key, section, other in named:
            where = (*place, "transitions", name, key, other)
            yield Reference((*place, section, other), where, "key", where)
    for key in ("places", "transitions"):
        for name in getattr(net.layout, key):
            where = (*place, "layout", key, name)
            yield Reference((*place, key, name), where, "key", where)
