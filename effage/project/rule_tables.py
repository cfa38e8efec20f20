"""The rule tables of a model of any kind, by name."""

from collections.abc import Iterator
from typing import NamedTuple

from effage.base.problems import InputError, Place, require_known
from effage.component.model import Component
from effage.fuzzy.rules import RuleBase
from effage.multistate.model import MultiState
from effage.project.model import Project


class NamedTable(NamedTuple):
    """A rule base, and the places of its parts in the project."""

    base: RuleBase
    rules: Place
    inference: Place
    asked: Place
    """Of the inputs that it asks about, whether or not a rule names them."""
    output: Place


def rule_tables(project: Project, model: str) -> dict[str, NamedTable]:
    """Ageing rules go by their state. A repair's outcome goes by `STATE:TO`, and a transition by `FROM:TO`."""
    tables: dict[str, NamedTable] = {}
    for label, table in _tables(project, model):
        tables[f"{label}:{len(tables) + 1}" if label in tables else label] = table
    return tables


def choose_table(project: Project, model: str, name: str | None) -> tuple[str, NamedTable]:
    """`name` may be left out if there is only one."""
    tables = rule_tables(project, model)
    if not tables:
        raise InputError(f"'{model}' has no table of rules")
    if name is None and len(tables) > 1:
        raise InputError(f"choose one of the rule tables with the argument `table`: {', '.join(tables)}")
    name = next(iter(tables)) if name is None else name
    require_known("rule table", name, tables)
    return name, tables[name]


def _tables(project: Project, name: str) -> Iterator[tuple[str, NamedTable]]:
    model = project.models[name]
    place = ("models", name)
    if isinstance(model, Component):
        for where, base in model.rule_bases(project.factors):
            state = model.states[where.state]
            home = (*place, "states", where.state)
            rules = where.within(place)
            output = where.scale_within(place)
            if where.outcome is None:
                yield state.name, NamedTable(base, rules, (*home, "ageing_inference"), (*home, "ageing_inputs"), output)
            else:
                label = f"{state.name}:{state.outcomes[where.outcome].to or 'no change'}"
                yield label, NamedTable(base, rules, (*rules[:-1], "inference"), (*home, "outcome_inputs"), output)
    elif isinstance(model, MultiState):
        for index, transition in enumerate(model.transitions):
            if transition.rules is not None:
                home = (*place, "transitions", index)
                base = model.rule_base(transition, project.factors)
                rules, how, asked = ((*home, key) for key in ("rules", "inference", "rule_inputs"))
                table = NamedTable(base, rules, how, asked, (*place, "transition_time"))
                yield f"{transition.source}:{transition.to}", table
