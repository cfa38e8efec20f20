"""What is wrong with a multi-state model."""

from collections.abc import Iterator

from effage.base.problems import Place, Problem, unknown, warning
from effage.expressions.lookup import Parameters
from effage.factors.checks import check_changes
from effage.factors.model import Factors, scope_of
from effage.fuzzy.checks import check_answers, check_rules
from effage.fuzzy.sets import check_scale
from effage.laws.checks import check_quantity, check_time
from effage.laws.model import names_used
from effage.multistate.model import MultiState, Passage
from effage.net.checks import check_timed_study, site_scope

MOST_SOLVE_STEPS = 100_000


def check_multistate(model: MultiState, factors: Factors, parameters: Parameters, place: Place) -> list[Problem]:
    problems = [*_check_states(model, place), *check_timed_study(model.study, (*place, "study"))]
    scope, names = scope_of(parameters, factors), dict.fromkeys(model.state_names())
    for site in model.sites():
        where, own = (*place, *site.place), site_scope(scope, site)
        problems += (
            check_quantity(site.quantity, own, where)
            if where[-1] == "guard"
            else check_time(site.quantity, own, where, f"a {where[-1]}")
        )
    for index, passage in enumerate(model.transitions):
        problems += _check_passage(passage, names, (*place, "transitions", index))
        if passage.rules is not None:
            unordered = frozenset(name for name, factor in factors.items() if not factor.ordered)
            problems += check_rules(
                model.rule_base(passage, factors), (*place, "transitions", index, "rules"), unordered
            )
    answers = {rule.then for passage in model.transitions for rule in passage.rules or ()}
    problems += check_scale(model.transition_time, (*place, "transition_time"))
    problems += check_answers(model.transition_time, answers, (*place, "transition_time"))
    used = set[str]().union(*(names_used(site.quantity) for site in model.sites())) & factors.keys()
    problems += check_changes(factors, parameters, sorted(used), model.study.mission_time)
    if model.study.method == "solve" and 0 < (model.study.step or 0) < model.study.mission_time / MOST_SOLVE_STEPS:
        problems.append(
            Problem(
                (*place, "study", "step"), f"this step goes past the limit of {MOST_SOLVE_STEPS:,} steps in a mission"
            )
        )
    for name, contributor in model.study.contributors.items():
        for at, state in enumerate(contributor.states):
            if state not in model.failed_names():
                problems.append(
                    Problem(
                        (*place, "study", "contributors", name, "states", at),
                        unknown("failed state", state, model.failed_names()),
                    )
                )
    return problems


def _check_states(model: MultiState, place: Place) -> Iterator[Problem]:
    if not model.states:
        yield Problem((*place, "states"), "add a state")
    seen: set[str] = set()
    entered = {passage.to for passage in model.transitions}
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


def _check_passage(passage: Passage, names: dict[str, None], place: Place) -> Iterator[Problem]:
    for key, name in (("from", passage.source), ("to", passage.to)):
        if name not in names:
            yield Problem((*place, key), unknown("state", name, names))
    given = [key for key in ("rate", "delay", "rules") if getattr(passage, key) is not None]
    if len(given) > 1:
        yield Problem((*place, given[1]), f"give either {given[0]} or {given[1]}, and not both")
    if not given and passage.guard is None:
        yield Problem((*place, "guard"), "give a rate, a delay, rules or a guard")
