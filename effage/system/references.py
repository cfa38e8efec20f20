"""Everything that a system names."""

from collections.abc import Iterator

from effage.base.problems import Place
from effage.base.references import Reference
from effage.factors.model import Factors
from effage.factors.references import quantity_references
from effage.system.model import LIMITED, System, walk


def system_references(model: System, factors: Factors, place: Place) -> Iterator[Reference]:
    for where, quantity in model.quantities().items():
        yield from quantity_references(quantity, factors, (*place, *where))
    for where, node in walk(model.structure, (*place, "structure")) if model.structure else ():
        if isinstance(node, str):
            yield Reference((*place, "parts", node), where, owner=where)
    for key in LIMITED:
        for name in model.policy.limits(key):
            where = (*place, "policy", key, "age_limits", name)
            yield Reference((*place, "parts", name), where, "key", where)
