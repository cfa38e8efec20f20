"""What is wrong with a net."""

from collections import ChainMap
from collections.abc import Iterator
from dataclasses import replace

from effage.base.limits import above_zero, check_sampling, not_negative
from effage.base.problems import Place, Problem, check_known, errors_among, unknown, warning
from effage.base.units import format_exact
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import OBSERVING, TIME, walk
from effage.factors.checks import check_changes
from effage.factors.model import Factors
from effage.laws.checks import check_quantity, check_time
from effage.net.model import CLOCK, MOST_STEPS, MOST_TOKENS, TIMINGS, Net, Site, TimedStudy, Transition, arcs_in
from effage.net.references import factors_used


def site_scope(scope: Scope, site: Site) -> Scope:
    names = ChainMap({CLOCK: None}, scope.variables) if site.has_clock else scope.variables  # type: ignore[arg-type]
    return replace(scope, variables=names, functions=site.functions)


def check_net(net: Net, factors: Factors, parameters: Parameters, place: Place) -> list[Problem]:
    scope = net.scope(factors, parameters)
    problems = [*_check_names(net, place), *check_timed_study(net.study, (*place, "study")), *_check_method(net, place)]
    for site in net.sites():
        problems += _check_site(site, site_scope(scope, site), (*place, *site.place))
    for name, transition in net.transitions.items():
        problems += _check_transition(net, transition, (*place, "transitions", name))
    used = factors_used(net, factors)
    problems += check_changes(factors, parameters, used, net.study.mission_time)
    if net.redraw_factors and any(factors[name].changes is not None for name in used):
        problems.append(
            warning((*place, "redraw_factors"), "the factors are drawn at each firing, so their own waits are not used")
        )
    if not (net.places or net.observers or net.failed is not None):
        problems.append(Problem((*place, "places"), "there is nothing to observe yet: add a place"))
    return problems


def check_timed_study(study: TimedStudy, place: Place) -> Iterator[Problem]:
    yield from check_sampling(study.mission_time, study.trials, study.seed, place)
    for index, time in enumerate(study.times):
        if not 0 <= time <= max(study.mission_time, 0):
            yield Problem(
                (*place, "times", index),
                f"{format_exact(time)} is not within the mission, from 0 to {format_exact(study.mission_time)}",
            )
    yield from above_zero(study.step, (*place, "step"), "the step")


def _check_method(net: Net, place: Place) -> Iterator[Problem]:
    study = net.study
    if not 1e-13 <= study.tolerance <= 1e-2:
        yield Problem(
            (*place, "study", "tolerance"), f"the tolerance must be from 1e-13 to 0.01, got {study.tolerance:g}"
        )
    if study.method == "time-step" and 0 < (study.step or 0) < study.mission_time / MOST_STEPS:
        yield Problem((*place, "study", "step"), f"this step goes past the limit of {MOST_STEPS:,} steps in a mission")
    for name, variable in net.variables.items():
        where = (*place, "variables", name, "step")
        yield from above_zero(variable.step, where, "the step")
        has_step = variable.step is not None or study.step
        if study.method == "space-step" and variable.derivative is not None and not has_step:
            yield Problem(where, f"the method space-step needs a step for '{name}'")


def _check_names(net: Net, place: Place) -> Iterator[Problem]:
    taken = {TIME: "time", CLOCK: "a transition's clock"}
    for key, names in (("places", net.places), ("variables", net.variables), ("definitions", net.definitions)):
        for name in names:
            if name in taken:
                yield Problem((*place, key, name), f"the name '{name}' is taken by {taken[name]}")
            taken[name] = f"one of the {key}"
    for name, tokens in net.places.items():
        if not 0 <= tokens <= MOST_TOKENS:
            yield Problem((*place, "places", name), f"a place holds from 0 to {MOST_TOKENS:,} tokens, got {tokens}")


def _check_site(site: Site, scope: Scope, place: Place) -> Iterator[Problem]:
    key = site.place[2] if site.place[0] == "transitions" else ""
    if key == "delay":
        problems = list(check_time(site.quantity, scope, place, "a delay"))
    else:
        problems = list(check_quantity(site.quantity, scope, place))
    yield from problems
    if key in ("rate", "weight", "age"):
        yield from not_negative(scope.constant(site.quantity), place, f"the {key}")
    if site.functions == OBSERVING and isinstance(site.quantity, str) and not errors_among(problems):
        outer = (node for node in walk(scope.bind(site.quantity)) if node.operation in OBSERVING)
        if any(inner.operation in OBSERVING for node in outer for inner in walk(node.operands[0])):
            yield Problem(place, f"{', '.join(OBSERVING)} cannot stand inside one another")


def _check_transition(net: Net, transition: Transition, place: Place) -> Iterator[Problem]:
    for key, name, weight in arcs_in(transition):
        if name not in net.places:
            yield Problem((*place, key, name), unknown("place", name, net.places))
        elif not 1 <= weight <= MOST_TOKENS:
            yield Problem((*place, key, name), f"an arc's weight must be from 1 to {MOST_TOKENS:,}, got {weight}")
    for name in transition.assignments:
        yield from check_known("variable", name, net.variables, (*place, "set", name))
    if len(given := [key for key in TIMINGS if getattr(transition, key) is not None]) > 1:
        yield Problem((*place, given[1]), f"give either {given[0]} or {given[1]}, and not both")
    if transition.age is not None and transition.delay is None:
        yield Problem((*place, "age"), "an age needs a delay to be taken from")
    if transition.cycle:
        yield from above_zero(transition.cycle.every, (*place, "cycle", "every"), "a cycle")
    if not (given or transition.inputs or transition.inhibitors or transition.guard is not None):
        yield Problem(place, "nothing holds this immediate transition back, so it would fire for ever")
