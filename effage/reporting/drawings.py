"""The diagram of a model, for the kinds that have one."""

from effage.multistate.model import MultiState
from effage.net.model import Net
from effage.project.model import AnyModel
from effage.reporting.chain_diagram import chain_diagram, state_positions
from effage.reporting.diagram import Diagram
from effage.reporting.net_diagram import net_diagram, net_positions
from effage.reporting.system_diagram import system_diagram
from effage.system.model import System


def diagram_of(model: AnyModel) -> Diagram | None:
    if isinstance(model, Net):
        return net_diagram(model, net_positions(model))
    if isinstance(model, MultiState):
        return chain_diagram(model, state_positions(model))
    return system_diagram(model) if isinstance(model, System) else None
