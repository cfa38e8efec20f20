"""A multi-state model, and the network of factors, as diagrams."""

from collections.abc import Mapping

from effage.base.problems import Place
from effage.base.units import format_number
from effage.expressions.formula import format_formula
from effage.factors.model import Factors, parents
from effage.laws.model import describe
from effage.multistate.model import MultiState, Passage
from effage.net.placement import Point, arrange
from effage.reporting.diagram import Diagram, DiagramEdge, DiagramNode, clipped

_SPACING = 150


def describe_passage(passage: Passage) -> str:
    words = {"rate": passage.rate, "delay": passage.delay}.get(passage.timing())
    timing = (
        "by rules"
        if passage.rules is not None
        else ""
        if words is None
        else ("after " if passage.rate is None else "") + describe(words)
    )
    return timing + ("" if passage.guard is None else f" when {format_formula(passage.guard)}")


def passages_of(model: MultiState) -> list[DiagramEdge]:
    keys: dict[str, Place] = {name: ("states", index) for index, name in enumerate(model.state_names())}
    return [
        DiagramEdge(
            ("transitions", index),
            keys[passage.source],
            keys[passage.to],
            clipped(describe_passage(passage).strip(), 14),
        )
        for index, passage in enumerate(model.transitions)
        if passage.source in keys and passage.to in keys
    ]


def fixed_states(model: MultiState) -> dict[Place, Point]:
    return {
        ("states", index): model.layout[name] for index, name in enumerate(model.state_names()) if name in model.layout
    }


def state_positions(model: MultiState) -> dict[Place, Point]:
    nodes: list[Place] = [("states", index) for index in range(len(model.states))]
    return arrange(nodes, [(edge.source, edge.target) for edge in passages_of(model)], fixed_states(model), _SPACING)


def chain_diagram(
    model: MultiState, positions: Mapping[Place, Point], probabilities: Mapping[str, float] | None = None
) -> Diagram:
    nodes = []
    for index, state in enumerate(model.states):
        chance = (probabilities or {}).get(state.name)
        inside, note = (
            "" if chance is None else format_number(chance, 3),
            "failed" if state.failed else "start" * (index == 0),
        )
        nodes.append(
            DiagramNode(
                ("states", index),
                state.name,
                "block",
                positions["states", index],
                inside,
                note,
                state.failed,
                min(chance or 0, 1),
            )
        )
    return Diagram(nodes, passages_of(model))


def factor_diagram(factors: Factors) -> Diagram:
    """Each factor stands to the right of those that it depends on."""
    depths = dict.fromkeys(factors, 0)
    edges = [(parent, name) for name in factors for parent in parents(name, factors)]
    for _ in factors:
        depths |= {
            name: min(depths[parent] + 1, len(factors)) for parent, name in edges if depths[name] <= depths[parent]
        }
    nodes: list[DiagramNode] = []
    for name, factor in factors.items():
        above = sum(node.at[0] == 190 * depths[name] for node in nodes)
        kind = getattr(factor.value, "law", "derived" if isinstance(factor.value, str) else "fixed") + ", changes" * (
            factor.changes is not None
        )
        nodes.append(
            DiagramNode((name,), name, "block", (190 * depths[name], 84 * above + 30 * (depths[name] % 2)), note=kind)
        )
    return Diagram(nodes, [DiagramEdge(edge, edge[:1], edge[1:]) for edge in edges])
