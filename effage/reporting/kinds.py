"""What diagrams and reports ask of each kind of model. Plots and tables ask nothing: they go by the result."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from effage.project.model import AnyModel, Project
from effage.reporting.blocks import Block
from effage.reporting.chain_diagram import chain_diagram, state_positions
from effage.reporting.chain_report import chain_assumptions, describe_chain
from effage.reporting.component_report import component_assumptions, describe_component
from effage.reporting.diagram import Diagram
from effage.reporting.net_diagram import net_diagram, net_positions
from effage.reporting.net_report import describe_net, net_assumptions
from effage.reporting.system_diagram import system_diagram
from effage.reporting.system_report import describe_system, system_assumptions


@dataclass(frozen=True)
class Portrait:
    describe: Callable[[Project, str], Iterator[Block]]
    assumptions: Callable[[Project, str], Iterator[str]]
    diagram: Callable[[Any], Diagram] | None = None


PORTRAITS = {
    "component": Portrait(describe_component, component_assumptions),
    "net": Portrait(describe_net, net_assumptions, lambda net: net_diagram(net, net_positions(net))),
    "multistate": Portrait(describe_chain, chain_assumptions, lambda one: chain_diagram(one, state_positions(one))),
    "system": Portrait(describe_system, system_assumptions, system_diagram),
}


def diagram_of(model: AnyModel) -> Diagram | None:
    make = PORTRAITS[model.kind].diagram
    return make(model) if make else None
