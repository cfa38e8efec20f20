"""The diagram of a model, for the kinds that have one."""

from effage.net.model import Net
from effage.project.model import AnyModel
from effage.reporting.diagram import Diagram
from effage.reporting.net_diagram import net_diagram, net_positions


def diagram_of(model: AnyModel) -> Diagram | None:
    if isinstance(model, Net):
        return net_diagram(model, net_positions(model))
    return None
