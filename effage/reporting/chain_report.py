"""The part of a report that sets out a multi-state model."""

from collections.abc import Iterator

from effage.component.wording import when
from effage.multistate.model import MultiState
from effage.project.model import Project
from effage.reporting.blocks import Block, Bullets, Heading, Paragraph
from effage.reporting.chain_diagram import describe_passage
from effage.reporting.component_report import describe_factors, describe_rules, describe_sets
from effage.reporting.rule_plots import with_unit
from effage.reporting.tables import Table


def describe_chain(project: Project, name: str) -> Iterator[Block]:
    model, unit = project.of_kind(MultiState, name), project.time_unit
    yield Heading("Transitions")
    yield Table(
        "",
        ["From", "To", f"Rate (per {unit}), delay ({unit}) or guard"],
        [[one.source, one.to, describe_passage(one)] for one in model.transitions],
    )
    said = [
        (when(rule, f"the time from {one.source} to {one.to} is {rule.answer}."), rule)
        for one in model.transitions
        for rule in one.rules or ()
    ]
    if said:
        yield Heading("The expert's rules")
        yield describe_rules(project, said)
        for one in model.transitions:
            if one.rules and (how := one.inference.describe()):
                yield Paragraph(f"The rules from {one.source} to {one.to} use {how}.")
        yield from describe_sets(model.transition_time, f"Transition time ({unit})")
        for key, factor in project.factors.items():
            yield from describe_sets(factor, with_unit(key, factor.unit))
    yield from describe_factors(project)
    yield Heading("Assumptions")
    drawn = (
        "afresh at each transition"
        if model.redraw_factors
        else "once for each history, and again after their own waits"
    )
    failed = ", ".join(model.failed_names()) or "none"
    yield Bullets(
        [f"It starts in {model.states[0].name}. The failed states are: {failed}.", f"The factors are drawn {drawn}."]
    )
