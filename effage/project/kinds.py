"""What the project asks of each kind of model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from effage.base.problems import Place, Problem
from effage.base.references import Reference
from effage.component.checks import check_component
from effage.component.references import component_references
from effage.component.starting import starting_component
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.multistate.checks import check_multistate
from effage.multistate.model import MultiState, MultiStateStudy
from effage.multistate.references import multistate_references
from effage.net.checks import check_net
from effage.net.model import Net, NetStudy
from effage.net.references import net_references
from effage.system.checks import check_system
from effage.system.model import System, SystemStudy
from effage.system.references import system_references


@dataclass(frozen=True)
class Kind:
    """The functions that start, check and rename within one kind of model."""

    title: str
    start: Callable[[], Any]
    """A model to begin with, in hours."""
    check: Callable[[Any, Factors, Parameters, Place], list[Problem]]
    references: Callable[[Any, Factors, Place], Iterator[Reference]]
    methods: tuple[str, ...]
    """Of running it. The first is the default."""
    why_it_cannot_fail: Callable[[Any], str | None] = lambda model: None


KINDS = {
    "component": Kind(
        title="Component",
        start=starting_component,
        check=check_component,
        references=component_references,
        methods=("simulate",),
    ),
    "net": Kind(
        title="Petri net",
        start=lambda: Net(study=NetStudy(mission_time=1000)),
        check=check_net,
        references=net_references,
        methods=("simulate", "time-step", "space-step"),
        why_it_cannot_fail=lambda net: "it has no test for `failed`" if net.failed is None else None,
    ),
    "multistate": Kind(
        title="Multi-state model",
        start=lambda: MultiState(study=MultiStateStudy(mission_time=87600)),
        check=check_multistate,
        references=multistate_references,
        methods=("simulate", "solve"),
        why_it_cannot_fail=lambda model: None if model.failed_names() else "none of its states is marked as failed",
    ),
    "system": Kind(
        title="System of parts",
        start=lambda: System(study=SystemStudy(mission_time=87600)),
        check=check_system,
        references=system_references,
        methods=("simulate", "finite-volume"),
    ),
}
