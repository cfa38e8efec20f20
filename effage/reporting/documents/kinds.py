"""What diagrams and reports ask of each kind of model. Plots and tables ask nothing: they go by the result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from effage.project.model import AnyModel, Project
from effage.reporting.diagrams.graph import Diagram
from effage.reporting.diagrams.multistate import multistate_diagram, state_positions
from effage.reporting.diagrams.net import net_diagram, net_positions
from effage.reporting.diagrams.system import system_diagram
from effage.reporting.documents.blocks import Block
from effage.reporting.documents.component import component_assumptions, describe_component
from effage.reporting.documents.multistate import describe_multistate, multistate_assumptions
from effage.reporting.documents.net import describe_net, net_assumptions
from effage.reporting.documents.system import describe_system, system_assumptions


@dataclass(frozen=True)
class ModelSections:
    """The functions that make one kind of model's part of a report."""

    describe: Callable[[Project, str], Iterator[Block]]
    assumptions: Callable[[Project, str], Iterator[str]]
    diagram: Callable[[Any], Diagram] | None = None


MODEL_SECTIONS = {
    "component": ModelSections(describe_component, component_assumptions),
    "net": ModelSections(describe_net, net_assumptions, lambda net: net_diagram(net, net_positions(net))),
    "multistate": ModelSections(
        describe_multistate, multistate_assumptions, lambda one: multistate_diagram(one, state_positions(one))
    ),
    "system": ModelSections(describe_system, system_assumptions, system_diagram),
}


def diagram_of(model: AnyModel) -> Diagram | None:
    make = MODEL_SECTIONS[model.kind].diagram
    return make(model) if make else None
