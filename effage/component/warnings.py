"""Warnings: things in a component that can be run, but that the expert may not have meant."""

import math
from collections.abc import Iterator
from itertools import pairwise

from effage.base.problems import Place, Problem, StartingValue, warning
from effage.base.units import format_exact, join_words
from effage.component.compiling import compile_component
from effage.component.implausible import find_implausible
from effage.component.model import Component
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors
from effage.fuzzy.sets import CategoricalScale, Scale

_VERBS = {"repair": "repair", "replace": "replacement"}


def find_warnings(
    model: Component, factors: Factors, parameters: Parameters, place: Place, *, sound: bool
) -> Iterator[Problem]:
    """`sound` says that the component has no errors; until then, much of it is unused for good reason."""
    rates = [Scope(parameters).constant(state.failure_rate) for state in model.working_states()]
    for index, (before, after) in enumerate(pairwise(rates), 1):
        if before is not None and after is not None and 0 <= after < before:
            earlier, later = model.state_names()[index - 1 : index + 1]
            fall = f"from {format_exact(before)} in {earlier} to {format_exact(after)} in {later}"
            yield warning((*place, "states", index, "failure_rate"), f"the failure rate falls with wear, {fall}")
    if model.states and model.states[-1].ageing:
        where = (*place, "states", len(model.states) - 1, "ageing")
        yield warning(where, "the last state is never left by ageing, so these rules are not used")
    yield from _unused_keys(model, place)
    yield from _starting_values(model, place)
    if model.study.objective == "cost" and not model.has_costs():
        yield warning((*place, "study", "objective"), "the objective is cost, but every cost is 0")
    if sound:
        yield from find_implausible(model, compile_component(model, factors, parameters, place))
        yield from _unused_sets(model, factors, place)
        yield from _impossible_actions(model, place)


def _starting_values(model: Component, place: Place) -> Iterator[Problem]:
    """Besides the rules'."""
    for index, state in enumerate(model.states):
        if state.assumed and not state.failed:
            yield StartingValue((*place, "states", index, "failure_rate"))
        if state.scatter and state.scatter.assumed and index < len(model.states) - 1:
            yield StartingValue((*place, "states", index, "scatter"))
    actions = {state.action for state in model.states}
    is_replaced = "replace" in actions or (model.policy.replace_at_age, model.policy.replace_after) != (None, None)
    for job in model.policy.assumed:
        if {"repair": "repair" in actions, "replacement": is_replaced}.get(job, True):
            yield StartingValue((*place, "policy", "durations", job))


def _unused_keys(model: Component, place: Place) -> Iterator[Problem]:
    for index, state in enumerate(model.states):
        where = (*place, "states", index)
        if state.scatter and index == len(model.states) - 1:
            yield warning((*where, "scatter"), "the last state is never left by ageing, so its scatter is not used")
        if state.next_inspection is not None and state.action == "replace":
            yield warning((*where, "next_inspection"), f"a unit found {state.name} is replaced, so this is not used")
        for key in ("failure_rate", "reported") if state.failed else ():
            if getattr(state, key):
                yield warning((*where, key), f"reaching {state.name} is the failure, so this is not used")
    given = [at for at, state in enumerate(model.states) if state.threshold is not None]
    limits = model.thresholds()
    if given and (len(given) > len(limits) or len(limits) < len(model.working_states()) - 1):
        yield warning((*place, "states", given[0], "threshold"), "give one for each working state but the first")
    elif limits not in (sorted(set(limits)), sorted(set(limits), reverse=True)):
        yield warning((*place, "states", given[-1], "threshold"), "they must rise, or fall, from state to state")
    first = model.policy.first_inspection
    age = model.policy.replace_at_age
    if first is not None and first >= min(age or math.inf, model.study.mission_time):
        cause = "the unit is replaced" if age and first >= age else "the mission ends"
        yield warning((*place, "policy", "first_inspection"), f"{cause} first, so it is never inspected")


def _unused_sets(model: Component, factors: Factors, place: Place) -> Iterator[Problem]:
    scales: dict[Place, Scale] = {}
    used: set[tuple[Place, str]] = set()
    unfinished: set[Place] = set()
    for where, base in model.rule_bases(factors):
        output = where.scale_within(place)
        scales[output] = base.output
        for rule in base.rules:
            used.add((output, rule.then))
            if rule.assumed:  # the answer that is still to come may use any word
                unfinished.add(output)
            for name, word in rule.conditions.items():
                home = model.home_of(name, place)
                scales[home] = base.inputs[name]
                used.add((home, word))
    for home, scale in scales.items():
        idle = [word for word in scale.sets if (home, word) not in used]
        if idle and home not in unfinished and home[-1] != "likelihood" and not isinstance(scale, CategoricalScale):
            yield warning((*home, "sets", idle[0]), f"no rule uses {join_words([f'{word!r}' for word in idle], 'or')}")


def _impossible_actions(model: Component, place: Place) -> Iterator[Problem]:
    study = model.study
    intervals = model.study.interval_values()
    if intervals[0] >= study.mission_time and model.policy.first_inspection is None:
        yield warning((*place, "study", "intervals"), "no inspection falls within the mission, so no action is taken")
        return
    waits = [model.policy.first_inspection, *(state.wait_at(intervals[-1]) for state in model.states)]
    obstacles = _obstacles(model, max(filter(None, [intervals[-1], *waits])))
    for index, state in enumerate(model.states):
        where = (*place, "states", index)
        if state.action != "none":
            never = f"the {_VERBS[state.action]} in {state.name} can never happen"
            sources = [at for at, true in enumerate(model.states) if model.reports(true).get(state.name, 0) > 0]
            if not sources:
                yield warning((*where, "action"), f"{never}: no inspection reports that state")
            elif all(obstacles[at] for at in sources):
                yield warning((*where, "action"), f"{never}: {obstacles[sources[0]]}")
            elif state.action == "repair" and model.policy.replace_after == 0:
                yield warning((*where, "action"), f"{never}: the unit is replaced after 0 repairs")
        if state.outcomes and not model.can_be_repaired(state):
            yield warning((*where, "outcomes"), f"{state.name} is never repaired, so its outcomes can never happen")


def _obstacles(model: Component, longest_interval: float) -> list[str]:
    """For each state, why no inspection can meet it, or "" if one can."""
    causes = []
    earliest = 0.0
    barrier = ""
    landings: set[str | None] = set()
    scale = model.scales.transition_time
    for state in model.states:
        if state.name in landings:
            earliest = 0.0
            barrier = ""
        causes.append("the mission ends before it is reached" if earliest >= model.study.mission_time else barrier)
        if state.failed:
            causes[-1] = "reaching it is the failure"
        if not causes[-1] and model.can_be_repaired(state):
            landings.update(outcome.to for outcome in state.outcomes)
        if state is not model.states[-1]:
            starts = (0 if rule.then_not else scale.sets[rule.then].corners[0] for rule in state.ageing)
            shortest = 0.0 if state.scatter and state.scatter.cv else scale.clamp(min(starts))
            earliest += shortest
            always_found = model.reports(state).get(state.name) == 1
            if state.action == "replace" and always_found and shortest > longest_interval:
                barrier = barrier or f"every interval finds and replaces it in {state.name} first"
    return causes
