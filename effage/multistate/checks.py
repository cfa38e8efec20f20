"""What is wrong with a multi-state model."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem, check_known, warning
from effage.expressions.lookup import Parameters
from effage.factors.checks import check_changes
from effage.factors.model import Factors, factors_among, scope_of, unordered
from effage.fuzzy.checks import check_answers, check_rules
from effage.fuzzy.sets import check_scale
from effage.laws.checks import check_quantity, check_time
from effage.multistate.model import MultiState, StateTransition
from effage.net.checks import check_timed_study, site_scope

MOST_SOLVE_STEPS = 100_000


def check_multistate(model: MultiState, factors: Factors, parameters: Parameters, place: Place) -> list[Problem]:
    problems = [*_check_states(model, place), *_check_study(model, (*place, "study"))]
    scope = scope_of(parameters, factors)
    for site in model.sites():
        where = (*place, *site.place)
        if where[-1] == "guard":
            problems += check_quantity(site.quantity, site_scope(scope, site), where)
        else:
            problems += check_time(site.quantity, site_scope(scope, site), where, f"a {where[-1]}")
    names = dict.fromkeys(model.state_names())
    for index, transition in enumerate(model.transitions):
        where = (*place, "transitions", index)
        problems += _check_transition(transition, names, where)
        if transition.rules is not None:
            problems += check_rules(model.rule_base(transition, factors), (*where, "rules"), unordered(factors))
    answers = {rule.then for transition in model.transitions for rule in transition.rules or ()}
    problems += check_scale(model.transition_time, (*place, "transition_time"))
    problems += check_answers(model.transition_time, answers, (*place, "transition_time"))
    used = factors_among((site.quantity for site in model.sites()), factors)
    return [*problems, *check_changes(factors, parameters, used, model.study.mission_time)]


def _check_study(model: MultiState, place: Place) -> Iterator[Problem]:
    study = model.study
    yield from check_timed_study(study, place)
    if study.method == "solve" and 0 < (study.step or 0) < study.mission_time / MOST_SOLVE_STEPS:
        yield Problem((*place, "step"), f"this step goes past the limit of {MOST_SOLVE_STEPS:,} steps in a mission")
    failed = model.failed_names()
    for name, contributor in study.contributors.items():
        for at, state in enumerate(contributor.states):
            yield from check_known("failed state", state, failed, (*place, "contributors", name, "states", at))


def _check_states(model: MultiState, place: Place) -> Iterator[Problem]:
    if not model.states:
        yield Problem((*place, "states"), "add a state")
    seen: set[str] = set()
    entered = {transition.to for transition in model.transitions}
    for index, state in enumerate(model.states):
        if state.name in seen:
            yield Problem((*place, "states", index, "name"), f"two states are named '{state.name}'")
        elif index and state.name not in entered:
            yield warning((*place, "states", index), "no transition leads to this state")
        seen.add(state.name)
    if model.states and model.states[0].failed:
        yield Problem(
            (*place, "states", 0, "failed"), "the model starts in its first state, so that cannot be a failed one"
        )


def _check_transition(transition: StateTransition, names: dict[str, None], place: Place) -> Iterator[Problem]:
    for key, name in (("from", transition.source), ("to", transition.to)):
        yield from check_known("state", name, names, (*place, key))
    given = [key for key in ("rate", "delay", "rules") if getattr(transition, key) is not None]
    if len(given) > 1:
        yield Problem((*place, given[1]), f"give either {given[0]} or {given[1]}, and not both")
    if not given and transition.guard is None:
        yield Problem((*place, "guard"), "give a rate, a delay, rules or a guard")
