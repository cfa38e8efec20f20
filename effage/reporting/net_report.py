"""The part of a report that sets out a net."""

from collections.abc import Iterator, Mapping

from effage.expressions.formula import format_formula
from effage.laws.model import describe
from effage.net.model import Net
from effage.project.model import Project
from effage.reporting.blocks import Block, Bullets, Heading
from effage.reporting.component_report import describe_factors
from effage.reporting.net_diagram import describe_timing
from effage.reporting.tables import Table, without_empty_columns

_METHODS = {
    "simulate": "Continuous variables are integrated adaptively, and each crossing of a threshold is located.",
    "time-step": "Continuous variables move by Euler's method, and thresholds are tested at the end of each step.",
    "space-step": "Each continuous variable moves by its own step, as an event.",
}


def _text(formula: float | str | None) -> str:
    return "" if formula is None else format_formula(formula)


def _arcs(arcs: Mapping[str, int], prefix: str = "") -> list[str]:
    return [prefix + (name if weight == 1 else f"{weight} {name}") for name, weight in arcs.items()]


def describe_net(project: Project, name: str) -> Iterator[Block]:
    net = project.of_kind(Net, name)
    yield Heading("Transitions")
    rows = [
        [
            key,
            ", ".join([*_arcs(one.inputs), *_arcs(one.inhibitors, "not ")]),
            ", ".join([*_arcs(one.to), *(f"{target} = {_text(x)}" for target, x in one.assignments.items())]),
            _text(one.guard),
            describe_timing(one),
        ]
        for key, one in net.transitions.items()
    ]
    yield without_empty_columns(["Transition", "Needs", "Gives", "Guard", f"Fires ({project.time_unit})"], rows)
    if net.variables:
        yield Heading("Variables")
        rows = [
            [key, one.unit, describe(one.initial), _text(one.derivative), _text(one.step)]
            for key, one in net.variables.items()
        ]
        yield without_empty_columns(["Variable", "Unit", "At the start", "Derivative", "Step"], rows)
    failure = {} if net.failed is None else {"The net has failed once": net.failed}
    for title, formulas in (("Definitions", net.definitions), ("Observers", {**net.observers, **failure})):
        if formulas:
            yield Heading(title)
            yield Table("", ["Name", "Expression"], [[key, _text(formula)] for key, formula in formulas.items()])
    yield from describe_factors(project)
    yield Heading("Assumptions")
    marking = ", ".join(_arcs({key: tokens for key, tokens in net.places.items() if tokens})) or "none"
    yield Bullets(
        [
            f"The tokens at the start: {marking}.",
            _METHODS[net.study.method],
            "The 95% margins cover sampling error alone.",
        ]
    )
