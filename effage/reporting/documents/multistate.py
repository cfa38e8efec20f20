"""The part of a report that sets out a multi-state model."""

from collections.abc import Iterator

from effage.base.units import join_words
from effage.component.questions import when
from effage.fuzzy.rules import Rule
from effage.multistate.model import MultiState, StateTransition
from effage.project.model import Project
from effage.reporting.diagrams.multistate import describe_transition
from effage.reporting.documents.blocks import Block, Heading
from effage.reporting.documents.shared_sections import describe_factor_words, describe_rules, describe_sets
from effage.reporting.tables.table import Table


def transition_sentence(transition: StateTransition, rule: Rule) -> str:
    return when(rule, f"the time from {transition.source} to {transition.to} is {rule.answer}.")


def describe_multistate(project: Project, name: str) -> Iterator[Block]:
    model = project.of_kind(MultiState, name)
    unit = project.time_unit
    yield Heading("Transitions")
    rows = [[one.source, one.to, describe_transition(one)] for one in model.transitions]
    yield Table("", ["From", "To", f"Rate (per {unit}), delay ({unit}) or guard"], rows)
    if said := [(transition_sentence(one, rule), rule) for one in model.transitions for rule in one.rules or ()]:
        yield Heading("The expert's rules")
        yield describe_rules(project, said)
        yield from describe_sets(model.transition_time, f"Transition time ({unit})")
        yield from describe_factor_words(project)


def multistate_assumptions(project: Project, name: str) -> Iterator[str]:
    model = project.of_kind(MultiState, name)
    yield f"It starts in {model.states[0].name}."
    failed = model.failed_names()
    yield f"It has failed once it enters {join_words(failed, 'or')}." if failed else "No state counts as failed."
    for one in model.transitions:
        if one.rules and (how := one.inference.describe()):
            yield f"The rules from {one.source} to {one.to} use {how}."
    if project.factors and model.redraw_factors:
        yield "The factors are drawn afresh at each transition."
    elif project.factors:
        yield "The factors are drawn once for each history, and again after their own waits."
