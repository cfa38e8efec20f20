"""A net as a diagram, and its transitions in words."""

from collections.abc import Mapping

from effage.base.problems import Place
from effage.base.units import format_exact
from effage.expressions.formula import format_formula
from effage.laws.model import describe
from effage.net.model import Net, Transition
from effage.net.placement import Point, arrange
from effage.reporting.diagram import Diagram, DiagramEdge, DiagramNode

_SPACING = 88


def arcs_of(net: Net) -> list[DiagramEdge]:
    """Arcs to places that do not exist are left out."""
    edges = []
    for name, transition in net.transitions.items():
        own = ("transitions", name)
        for key, arcs in (("from", transition.inputs), ("to", transition.to), ("inhibitors", transition.inhibitors)):
            for place, weight in ((place, weight) for place, weight in arcs.items() if place in net.places):
                ends = (own, ("places", place)) if key == "to" else (("places", place), own)
                edges.append(
                    DiagramEdge(
                        (*own, key, place),
                        *ends,
                        str(weight) * (weight != 1),
                        "circle" if key == "inhibitors" else "arrow",
                    )
                )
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
    nodes = [
        DiagramNode(
            ("places", name), name, "circle", positions["places", name], {0: "", 1: "●"}.get(tokens, str(tokens))
        )
        for name, tokens in (marking or net.places).items()
    ]
    for name, transition in net.transitions.items():
        shape, guard = (
            transition.timing() == "immediate",
            "" if transition.guard is None else format_formula(transition.guard),
        )
        nodes.append(
            DiagramNode(
                ("transitions", name),
                name,
                "bar" if shape else "box",
                positions["transitions", name],
                note=guard,
                fill=name == fired,
            )
        )
    return Diagram(nodes, arcs_of(net))


def describe_timing(transition: Transition) -> str:
    if transition.delay is not None:
        words = f"after {describe(transition.delay)}"
        words += "" if transition.age is None else f", from age {format_formula(transition.age)}"
    elif transition.rate is not None:
        words = f"at rate {format_formula(transition.rate)}"
    elif transition.dates is not None:
        words = f"at {', '.join(map(format_exact, transition.dates))}"
    elif cycle := transition.cycle:
        words = f"every {format_exact(cycle.every)}" + (
            "" if cycle.start is None else f" from {format_exact(cycle.start)}"
        )
    else:
        words = "at once" + ("" if transition.weight == 1 else f", weight {format_formula(transition.weight)}")
    return words + ", with memory" * transition.memory + f", priority {transition.priority}" * bool(transition.priority)
