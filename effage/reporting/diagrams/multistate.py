"""A multi-state model, and the network of factors, as diagrams."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from effage.base.problems import Place
from effage.base.units import format_number, shorten
from effage.expressions.formula import format_formula
from effage.factors.model import Factor, Factors, parents
from effage.laws.model import describe
from effage.multistate.model import MultiState, StateTransition
from effage.net.placement import Point, arrange
from effage.reporting.diagrams.graph import Diagram, DiagramEdge, DiagramNode

_SPACING = 180


def describe_transition(transition: StateTransition) -> str:
    words = []
    if transition.rules is not None:
        words.append("by rules")
    elif transition.rate is not None:
        words.append(describe(transition.rate))
    elif transition.delay is not None:
        words.append(f"after {describe(transition.delay)}")
    if transition.guard is not None:
        words.append(f"when {format_formula(transition.guard)}")
    return " ".join(words)


def transition_edges(model: MultiState) -> list[DiagramEdge]:
    keys = dict(zip(model.state_names(), state_nodes(model), strict=True))
    return [
        DiagramEdge(("transitions", index), keys[one.source], keys[one.to], shorten(describe_transition(one), 14))
        for index, one in enumerate(model.transitions)
        if one.source in keys and one.to in keys
    ]


def state_nodes(model: MultiState) -> list[Place]:
    return [("states", index) for index in range(len(model.states))]


def fixed_states(model: MultiState) -> dict[Place, Point]:
    named = zip(state_nodes(model), model.state_names(), strict=True)
    return {node: model.layout[name] for node, name in named if name in model.layout}


def state_positions(model: MultiState) -> dict[Place, Point]:
    edges = [(edge.source, edge.target) for edge in transition_edges(model)]
    return arrange(state_nodes(model), edges, fixed_states(model), _SPACING)


def multistate_diagram(
    model: MultiState, positions: Mapping[Place, Point], probabilities: Mapping[str, float] | None = None
) -> Diagram:
    nodes: list[DiagramNode] = []
    for key, state in zip(state_nodes(model), model.states, strict=True):
        note = "failed" if state.failed else "" if nodes else "start"
        node = DiagramNode(key, state.name, "block", positions[key], note=note, alarming=state.failed)
        chance = (probabilities or {}).get(state.name)
        nodes.append(node if chance is None else replace(node, inside=format_number(chance, 3), fill=min(chance, 1)))
    return Diagram(nodes, transition_edges(model))


def factor_diagram(factors: Factors) -> Diagram:
    """Each factor stands to the right of those that it depends on."""
    edges = [(parent, name) for name in factors for parent in parents(name, factors)]
    depths = dict.fromkeys(factors, 0)
    for _ in factors:  # a bounded number of passes, since a project that is being edited may hold a cycle
        for parent, name in edges:
            depths[name] = min(max(depths[name], depths[parent] + 1), len(factors))
    nodes = []
    filled = Counter[int]()
    for name, depth in depths.items():
        # Every other column is lowered, so that an arrow that skips it passes between its blocks.
        at = (190 * depth, 84 * filled[depth] + 30 * (depth % 2))
        nodes.append(DiagramNode((name,), name, "block", at, note=_factor_kind(factors[name])))
        filled[depth] += 1
    return Diagram(nodes, [DiagramEdge(edge, edge[:1], edge[1:]) for edge in edges])


def _factor_kind(factor: Factor) -> str:
    nature = getattr(factor.value, "law", "derived" if isinstance(factor.quantity, str) else "fixed")
    return nature if factor.changes is None else f"{nature}, changes"
