"""Everything that a multi-state model names."""

from collections.abc import Iterator
from functools import partial

from effage.base.problems import Place
from effage.base.references import Reference
from effage.factors.model import Factors
from effage.factors.references import quantity_references, word_place
from effage.fuzzy.references import rule_references
from effage.multistate.model import MultiState


def multistate_references(model: MultiState, factors: Factors, place: Place) -> Iterator[Reference]:
    states = {name: (*place, "states", index) for index, name in reversed(list(enumerate(model.state_names())))}
    for site in model.sites():
        yield from quantity_references(site.quantity, factors, (*place, *site.place))
    for index, transition in enumerate(model.transitions):
        home = (*place, "transitions", index)
        for key, name in (("from", transition.source), ("to", transition.to)):
            if name in states:
                yield Reference(states[name], (*home, key), owner=home)
        for at, name in enumerate(transition.rule_inputs or ()):
            yield Reference(("factors", name), (*home, "rule_inputs", at), owner=(*home, "rule_inputs", at))
        output = (*place, "transition_time")
        yield from rule_references(transition.rules or (), (*home, "rules"), output, partial(word_place, factors))
    for name in model.layout:
        if name in states:
            yield Reference(states[name], (*place, "layout", name), "key", (*place, "layout", name))
    for key, contributor in model.study.contributors.items():
        for at, name in enumerate(contributor.states):
            if name in states:
                where = (*place, "study", "contributors", key, "states", at)
                yield Reference(states[name], where, owner=where)
