"""A net as a diagram."""

from collections.abc import Mapping
from dataclasses import replace

from effage.base.problems import Place
from effage.expressions.formula import format_formula
from effage.net.model import Net, arcs_in
from effage.net.placement import Point, arrange
from effage.reporting.diagrams.graph import Diagram, DiagramEdge, DiagramNode, Shape

_SPACING = 88


def arcs_of(net: Net) -> list[DiagramEdge]:
    """Arcs to places that do not exist are left out."""
    edges = []
    for name, transition in net.transitions.items():
        own = ("transitions", name)
        for key, place, weight in arcs_in(transition):
            if place in net.places:
                source, target = (own, ("places", place)) if key == "to" else (("places", place), own)
                edge = DiagramEdge((*own, key, place), source, target, "" if weight == 1 else str(weight))
                edges.append(replace(edge, head="circle") if key == "inhibitors" else edge)
    return edges


def nodes_of(net: Net) -> list[Place]:
    return [(key, name) for key in ("places", "transitions") for name in getattr(net, key)]


def fixed_positions(net: Net) -> dict[Place, Point]:
    return {(key, name): at for key in ("places", "transitions") for name, at in getattr(net.layout, key).items()}


def net_positions(net: Net) -> dict[Place, Point]:
    return arrange(nodes_of(net), [(edge.source, edge.target) for edge in arcs_of(net)], fixed_positions(net), _SPACING)


def net_diagram(
    net: Net, positions: Mapping[Place, Point], marking: Mapping[str, int] | None = None, fired: str = ""
) -> Diagram:
    nodes = []
    for name, tokens in (marking or net.places).items():
        inside = {0: "", 1: "●"}.get(tokens, str(tokens))
        nodes.append(DiagramNode(("places", name), name, "circle", positions["places", name], inside))
    for name, transition in net.transitions.items():
        key = ("transitions", name)
        shape: Shape = "bar" if transition.timing() == "immediate" else "box"
        guard = "" if transition.guard is None else format_formula(transition.guard)
        nodes.append(DiagramNode(key, name, shape, positions[key], note=guard, fill=1 if name == fired else 0))
    return Diagram(nodes, arcs_of(net))
