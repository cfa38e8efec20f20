"""What a multi-state model names, the one that editing starts from, and one in another time unit."""

from collections.abc import Iterator
from typing import Any

from effage.base.problems import Place
from effage.base.references import Reference
from effage.base.spec import changed
from effage.factors.model import Factors
from effage.factors.references import quantity_references
from effage.laws.model import scaled
from effage.multistate.model import ChainStudy, MultiState
from effage.net.edits import study_in_other_unit


def starting_multistate() -> MultiState:
    """In hours."""
    return MultiState(kind="multistate", study=ChainStudy(mission_time=87600))


def multistate_references(model: MultiState, factors: Factors, place: Place) -> Iterator[Reference]:
    states = {name: (*place, "states", index) for index, name in reversed(list(enumerate(model.state_names())))}
    for site in model.sites():
        yield from quantity_references(site.quantity, factors, (*place, *site.place))
    for index, passage in enumerate(model.transitions):
        home = (*place, "transitions", index)
        for key, name in (("from", passage.source), ("to", passage.to)):
            if name in states:
                yield Reference(states[name], (*home, key), owner=home)
        for at, name in enumerate(passage.rule_inputs or ()):
            yield Reference(("factors", name), (*home, "rule_inputs", at), owner=(*home, "rule_inputs", at))
        for number, rule in enumerate(passage.rules or ()):
            own = (*home, "rules", number)
            yield Reference((*place, "transition_time", "sets", rule.then), (*own, "then"), owner=own)
            for name, word in rule.conditions.items():
                yield Reference(("factors", name, "sets", word), (*own, "if", name), owner=own)
                yield Reference(("factors", name), (*own, "if", name), "key", own)
            for at, name in enumerate(rule.negated):
                yield Reference(("factors", name), (*own, "not", at), owner=own)
    for name in (name for name in model.layout if name in states):
        yield Reference(states[name], (*place, "layout", name), "key", (*place, "layout", name))
    for key, contributor in model.study.contributors.items():
        for at, name in ((at, name) for at, name in enumerate(contributor.states) if name in states):
            where = (*place, "study", "contributors", key, "states", at)
            yield Reference(states[name], where, owner=where)


def multistate_in_other_unit(model: MultiState, factor: float) -> MultiState:
    transitions = []
    for passage in model.transitions:
        scales = {"rate": 1 / factor, "delay": factor}
        new: dict[str, Any] = {
            key: scaled(getattr(passage, key), scales[key]) for key in scales if getattr(passage, key) is not None
        }
        transitions.append(changed(passage, **new))
    study = study_in_other_unit(model.study, factor)
    return changed(
        model, transitions=tuple(transitions), transition_time=model.transition_time.stretched(factor), study=study
    )
