"""Everything that a component names."""

from collections.abc import Iterator

from effage.base.annotations import annotated_keys
from effage.base.problems import Place
from effage.base.references import Reference
from effage.base.spec import Spec
from effage.component.model import REPAIRS, Component, RuleLocation
from effage.factors.model import Factors
from effage.factors.references import quantity_references, word_place
from effage.fuzzy.references import rule_references
from effage.fuzzy.rules import Rule
from effage.laws.model import Law


def component_references(model: Component, factors: Factors, place: Place) -> Iterator[Reference]:
    states = {name: (*place, "states", index) for index, name in reversed(list(enumerate(model.state_names())))}
    for index, state in enumerate(model.states):
        home = (*place, "states", index)
        yield from _expression_references(state, factors, home)
        yield from _rule_references(state.ageing, RuleLocation(index), place, factors)
        for number, outcome in enumerate(state.outcomes):
            where = (*home, "outcomes", number)
            yield from _rule_references(outcome.rules, RuleLocation(index, number), place, factors)
            if outcome.to in states:
                yield Reference(states[outcome.to], (*where, "to"), owner=where)
        for name in state.reported or ():
            if name in states:
                yield Reference(states[name], (*home, "reported", name), "key", (*home, "reported", name))
        for key in ("ageing_inputs", "outcome_inputs"):
            for at, name in enumerate(getattr(state, key) or ()):
                yield Reference(("factors", name), (*home, key, at), owner=(*home, key, at))
    yield from _expression_references(model, factors, place)


def _expression_references(spec: Spec, factors: Factors, place: Place) -> Iterator[Reference]:
    for where, value, _ in annotated_keys(spec, place):
        if isinstance(value, str | Law):
            yield from quantity_references(value, factors, where)


def _rule_references(
    rules: tuple[Rule, ...], where: RuleLocation, place: Place, factors: Factors
) -> Iterator[Reference]:
    def word_of(name: str, word: str) -> Place:
        return (*Component.home_of(name, place), "sets", word) if name == REPAIRS else word_place(factors, name, word)

    return rule_references(rules, where.within(place), where.scale_within(place), word_of)
