"""The part of a report that sets out a net."""

from collections.abc import Iterator, Mapping

from effage.base.units import format_exact
from effage.expressions.formula import format_formula
from effage.laws.model import describe
from effage.net.model import Net, Transition
from effage.project.model import Project
from effage.reporting.documents.blocks import Block, Heading
from effage.reporting.tables.table import Table, without_empty_columns

_METHODS = {
    "simulate": "Continuous variables are integrated adaptively, and each crossing of a threshold is located.",
    "time-step": "Continuous variables move by Euler's method, and thresholds are tested at the end of each step.",
    "space-step": "Each continuous variable moves by its own step, as an event.",
}


def _text(formula: float | str | None) -> str:
    return "" if formula is None else format_formula(formula)


def _arcs(arcs: Mapping[str, int], prefix: str = "") -> list[str]:
    return [prefix + (name if weight == 1 else f"{weight} {name}") for name, weight in arcs.items()]


def _timing(transition: Transition) -> Iterator[str]:
    if transition.delay is not None:
        yield f"after {describe(transition.delay)}"
        if transition.age is not None:
            yield f"from age {format_formula(transition.age)}"
    elif transition.rate is not None:
        yield f"at rate {format_formula(transition.rate)}"
    elif transition.dates is not None:
        yield f"at {', '.join(map(format_exact, transition.dates))}"
    elif cycle := transition.cycle:
        yield f"every {format_exact(cycle.every)}"
        if cycle.start is not None:
            yield f"from {format_exact(cycle.start)}"
    else:
        yield "at once"
        if transition.weight != 1:
            yield f"weight {format_formula(transition.weight)}"
    if transition.memory:
        yield "with memory"
    if transition.priority:
        yield f"priority {transition.priority}"


def describe_net(project: Project, name: str) -> Iterator[Block]:
    net = project.of_kind(Net, name)
    yield Heading("Transitions")
    rows = [
        [
            key,
            ", ".join([*_arcs(one.inputs), *_arcs(one.inhibitors, "not ")]),
            ", ".join([*_arcs(one.to), *(f"{target} = {_text(x)}" for target, x in one.assignments.items())]),
            _text(one.guard),
            ", ".join(_timing(one)),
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


def net_assumptions(project: Project, name: str) -> Iterator[str]:
    net = project.of_kind(Net, name)
    marking = _arcs({place: tokens for place, tokens in net.places.items() if tokens})
    yield f"The tokens at the start: {', '.join(marking) or 'none'}."
    if net.variables:
        yield _METHODS[net.study.method]
    if project.factors and net.redraw_factors:
        yield "The factors are drawn afresh at each firing."
