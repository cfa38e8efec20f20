"""The errors that stop a component from running."""

import math
from collections.abc import Iterable, Iterator

from effage.base.limits import above_zero, check_sampling, not_negative
from effage.base.problems import Place, Problem, check_known, errors_among
from effage.base.spec import children
from effage.base.units import format_exact
from effage.component.model import (
    MOST_INSPECTIONS,
    MOST_INTERVALS,
    MOST_POSITIONS,
    REPAIRS,
    Component,
    ShareOfInterval,
    Steps,
    Study,
)
from effage.component.warnings import find_warnings
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.checks import check_cases, check_changes, check_factors
from effage.factors.model import Factors, factors_among, scope_of, unordered
from effage.fuzzy.checks import check_answers, check_rules
from effage.fuzzy.sets import Scale, check_scale
from effage.laws.checks import check_probabilities, check_time
from effage.laws.model import names_used
from effage.laws.scatter import LARGEST_CV, SMALLEST_CV

_LARGEST_ERROR_FACTOR = 1000


def check_component(model: Component, factors: Factors, parameters: Parameters, place: Place) -> list[Problem]:
    problems = [*_check_scales(model, factors, (*place, "scales")), *_check_study(model.study, (*place, "study"))]
    if REPAIRS in factors:
        problems.append(Problem(("factors", REPAIRS), f"the name '{REPAIRS}' is taken by the number of repairs"))
    problems += above_zero(model.rough_life, (*place, "rough_life"), "a life")
    for key, factor in model.error_factors:
        if not 1 <= factor <= _LARGEST_ERROR_FACTOR:
            cause = f"an error factor is from 1 to {_LARGEST_ERROR_FACTOR}, got {format_exact(factor)}"
            problems.append(Problem((*place, "error_factors", key), cause))
    if not model.states:
        problems.append(Problem((*place, "states"), "give at least one state"))
    for index in range(len(model.states)):
        problems += _check_state(model, index, Scope(parameters), (*place, "states", index))
    for where, base in model.rule_bases(factors):
        problems += check_rules(base, where.within(place), unordered(factors))
    problems += _check_policy(model, factors, parameters, (*place, "policy"))
    problems += check_changes(factors, parameters, factors_used(model, factors), model.study.mission_time)
    return [*problems, *find_warnings(model, factors, parameters, place, sound=not errors_among(problems))]


def factors_used(model: Component, factors: Factors) -> list[str]:
    named = {name for _, base in model.rule_bases(factors) for name in base.used_inputs()}
    named.update(factors_among(children(model.policy.durations).values(), factors))
    return [name for name in factors if name in named]


def _check_scales(model: Component, factors: Factors, place: Place) -> Iterator[Problem]:
    scales: dict[str, Scale] = children(model.scales)
    for key, scale in scales.items():
        yield from check_scale(scale, (*place, key))
        answers = {rule.then for where, base in model.rule_bases(factors) if where.scale == key for rule in base.rules}
        yield from check_answers(scale, answers, (*place, key))


def _check_amount(formula: float | str, scope: Scope, place: Place, noun: str) -> Iterator[Problem]:
    yield from scope.check(formula, place)
    yield from not_negative(scope.constant(formula), place, noun)


def _check_state(model: Component, index: int, scope: Scope, place: Place) -> Iterator[Problem]:
    state = model.states[index]
    names = model.state_names()
    if state.name in names[:index]:
        yield Problem((*place, "name"), f"two states are named '{state.name}'")
    yield from _check_amount(state.failure_rate, scope, (*place, "failure_rate"), "a failure rate")
    if state.failed and not 0 < index == len(names) - 1:
        yield Problem((*place, "failed"), "only the last state can be the failure, and a working one must come before")
    if state.scatter and state.scatter.cv and not state.scatter.is_random():
        limits = f"0, or from {format_exact(SMALLEST_CV)} to {LARGEST_CV}"
        yield Problem((*place, "scatter", "cv"), f"a cv must be {limits}, got {format_exact(state.scatter.cv)}")
    wait = state.next_inspection
    if isinstance(wait, ShareOfInterval):
        if not 0.01 <= wait.share <= 1:
            yield Problem((*place, "next_inspection"), f"give from 1% to 100% of the interval, got {wait}")
        wait = model.study.mission_time
    yield from _check_wait(model, wait, (*place, "next_inspection"), "the next inspection")
    if state.action == "repair" and not state.outcomes:
        yield Problem((*place, "outcomes"), f"'{state.name}' is repaired, so say what a repair can do")
    for number, outcome in enumerate(state.outcomes):
        yield from check_known("state", outcome.to, names, (*place, "outcomes", number, "to"))
    if state.reported is not None:
        for name in state.reported:
            yield from check_known("state", name, names, (*place, "reported", name))
        yield from check_probabilities(list(state.reported.values()), (*place, "reported"))


def _check_period(time: float | None, mission: float, place: Place, noun: str) -> Iterator[Problem]:
    """A time after which work comes round again."""
    yield from above_zero(time, place, noun)
    if time is not None and time > 0 and mission / time > MOST_INSPECTIONS:
        limit = f"the limit of {MOST_INSPECTIONS:,} inspections or replacements in a mission"
        yield Problem(place, f"{noun} of {format_exact(time)} goes past {limit}")


def _check_wait(model: Component, wait: float | None, place: Place, inspection: str) -> Iterator[Problem]:
    yield from _check_period(wait, model.study.mission_time, place, "a wait")
    if wait is not None and model.policy.clock != "operating":
        yield Problem(place, f"on fixed dates {inspection} cannot move; take the operating clock, or leave this out")


def _check_policy(model: Component, factors: Factors, parameters: Parameters, place: Place) -> Iterator[Problem]:
    scope = scope_of(parameters, factors)
    for key, duration in children(model.policy.durations).items():
        faults = list(check_time(duration, scope, (*place, "durations", key), "a duration"))
        yield from faults
        if not faults and names_used(duration) and not errors_among(check_factors(factors, parameters)):
            yield from check_cases(duration, factors, scope, (*place, "durations", key))
    for key, cost in children(model.policy.costs).items():
        yield from _check_amount(cost, Scope(parameters), (*place, "costs", key), "a cost")
    yield from not_negative(model.policy.replace_after, (*place, "replace_after"), "a number of repairs")
    yield from _check_wait(model, model.policy.first_inspection, (*place, "first_inspection"), "the first inspection")
    yield from _check_period(
        model.policy.replace_at_age, model.study.mission_time, (*place, "replace_at_age"), "an age"
    )
    yield from not_negative(model.policy.discount_rate, (*place, "discount_rate"), "the discount rate")


def _check_study(study: Study, place: Place) -> Iterator[Problem]:
    yield from check_sampling(study.mission_time, study.trials, study.seed, place)
    for name, top in {"max_unavailability": 1, "max_failures": math.inf, "precision": 1, "alpha": 1}.items():
        if (value := getattr(study, name)) is not None and not 0 < value <= top:
            bound = f" and at most {top}" if top < math.inf else ""
            yield Problem((*place, name), f"this must be above 0{bound}, got {format_exact(value)}")
    yield from above_zero(study.fleet_size, (*place, "fleet_size"), "the size of the fleet")
    if not 3 <= study.positions <= MOST_POSITIONS:
        yield Problem((*place, "positions"), f"give from 3 to {MOST_POSITIONS} positions, got {study.positions}")
    yield from _check_intervals(study, (*place, "intervals"))


def _check_intervals(study: Study, place: Place) -> Iterator[Problem]:
    steps = study.intervals
    given: Iterable[tuple[str | int, float]]
    given = [("from", steps.start)] if isinstance(steps, Steps) else enumerate(steps[:MOST_INTERVALS])
    for key, interval in given:
        yield from _check_period(interval, study.mission_time, (*place, key), "an interval")
    if isinstance(steps, Steps) and steps.step <= 0:
        yield Problem((*place, "step"), f"the step must be above 0, got {format_exact(steps.step)}")
    elif isinstance(steps, Steps) and steps.to < steps.start:
        yield Problem((*place, "to"), f"the last interval ({steps.to:g}) cannot be below the first ({steps.start:g})")
    elif (count := steps.count() if isinstance(steps, Steps) else len(steps)) > MOST_INTERVALS:
        yield Problem(place, f"{count:.0f} intervals are past the limit of {MOST_INTERVALS}")
    elif not count:
        yield Problem(place, "give at least one interval")
