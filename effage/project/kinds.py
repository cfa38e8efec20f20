"""What the project asks of each kind of model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from effage.base.problems import Place, Problem
from effage.base.references import Reference
from effage.component.checks import check_component
from effage.component.edits import in_other_unit, starting_component
from effage.component.references import component_references
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.multistate.checks import check_multistate
from effage.multistate.edits import multistate_in_other_unit, multistate_references, starting_multistate
from effage.net.checks import check_net
from effage.net.edits import net_in_other_unit, starting_net
from effage.net.references import net_references
from effage.system.checks import check_system
from effage.system.edits import starting_system, system_in_other_unit, system_references


@dataclass(frozen=True)
class Kind:
    title: str
    start: Callable[[], Any]
    """A model to begin with, in hours."""
    check: Callable[[Any, Factors, Parameters, Place], list[Problem]]
    references: Callable[[Any, Factors, Place], Iterator[Reference]]
    in_other_unit: Callable[[Any, float], Any]
    why_it_cannot_fail: Callable[[Any], str] = lambda model: ""


KINDS = {
    "component": Kind("Component", starting_component, check_component, component_references, in_other_unit),
    "net": Kind(
        "Petri net",
        starting_net,
        check_net,
        net_references,
        net_in_other_unit,
        lambda net: "it has no test for `failed`" * (net.failed is None),
    ),
    "multistate": Kind(
        "Multi-state model",
        starting_multistate,
        check_multistate,
        multistate_references,
        multistate_in_other_unit,
        lambda model: "none of its states is marked as failed" * (not model.failed_names()),
    ),
    "system": Kind("System of parts", starting_system, check_system, system_references, system_in_other_unit),
}
