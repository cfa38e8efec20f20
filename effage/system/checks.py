"""What is wrong with a system."""

from collections.abc import Iterator

from effage.base.limits import above_zero, check_sampling, not_negative
from effage.base.problems import Place, Problem, unknown, warning
from effage.base.units import format_exact
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.checks import check_changes
from effage.factors.model import Factors, factors_among, scope_of
from effage.laws.checks import check_time, extent
from effage.system.model import LIMITED, MOST_EVENTS, Block, System, walk


def check_system(model: System, factors: Factors, parameters: Parameters, place: Place) -> list[Problem]:
    study = model.study
    scope = scope_of(parameters, factors)
    problems = [*_check_structure(model, place), *_check_policy(model, (*place, "policy"))]
    problems += check_sampling(study.mission_time, study.trials, study.seed, (*place, "study"))
    for where, quantity in model.quantities().items():
        is_life = where[-1] == "life"
        faults = list(check_time(quantity, scope, (*place, *where), "a life" if is_life else "a duration"))
        problems += faults
        if is_life and not faults:
            problems += _check_life(model, str(where[1]), scope, place)
    for name, part in model.parts.items():
        problems += not_negative(part.cost, (*place, "parts", name, "cost"), "a cost")
    problems += above_zero(study.step, (*place, "study", "step"), "the step")
    for name in (name for name, one in study.contributors.items() if one.states):
        problems.append(Problem((*place, "study", "contributors", name), "a system has no states: name a model"))
    used = factors_among(model.quantities().values(), factors)
    return [*problems, *check_changes(factors, parameters, used, study.mission_time)]


def _check_life(model: System, name: str, scope: Scope, place: Place) -> Iterator[Problem]:
    reach = extent(model.parts[name].life, scope)
    if reach and reach.usual * MOST_EVENTS < model.study.mission_time:
        cause = f"so short a life goes past the limit of {MOST_EVENTS:,} replacements in a history"
        yield Problem((*place, "parts", name, "life"), cause)


def _check_structure(model: System, place: Place) -> Iterator[Problem]:
    if not model.parts:
        yield Problem((*place, "parts"), "add a part")
        return
    seen: set[str] = set()
    for where, node in walk(model.whole(), (*place, "structure")):
        if isinstance(node, Block):
            yield from _check_block(node, where)
        elif node not in model.parts:
            yield Problem(where, unknown("part", node, model.parts))
        elif node in seen:
            yield Problem(where, f"the part '{node}' stands in the structure twice")
        else:
            seen.add(node)
    for name in model.parts:
        if name not in seen:
            yield Problem((*place, "structure"), f"the part '{name}' is missing from the structure")


def _check_block(block: Block, place: Place) -> Iterator[Problem]:
    given = [key for key, value in block if value is not None]
    count = len(block.members)
    if given not in (["series"], ["parallel"], ["at_least", "of"]):
        yield Problem(place, "a block takes either 'series', or 'parallel', or 'at_least' with 'of'")
    elif not count:
        yield Problem(place, "this block is empty")
    elif not 1 <= block.needed <= count:
        cause = f"at least {block.needed} of {count} is impossible: it must be from 1 to {count}"
        yield Problem((*place, "at_least"), cause)


def _check_policy(model: System, place: Place) -> Iterator[Problem]:
    policy = model.policy
    mission = model.study.mission_time
    yield from not_negative(policy.failure_cost, (*place, "failure_cost"), "a cost")
    yield from not_negative(policy.discount_rate, (*place, "discount_rate"), "the discount rate")
    for key in LIMITED:
        for name, limit in policy.limits(key).items():
            where = (*place, key, "age_limits", name)
            if name not in model.parts:
                yield Problem(where, unknown("part", name, model.parts))
            elif key == "age_replacement" and 0 <= limit * MOST_EVENTS < mission:
                yield Problem(where, f"so low an age goes past the limit of {MOST_EVENTS:,} replacements in a history")
            yield from not_negative(limit, where, "an age limit")
    if policy.overhaul:
        yield from not_negative(policy.overhaul.cost, (*place, "overhaul", "cost"), "a cost")
        for index, time in enumerate(policy.overhaul.at):
            where = (*place, "overhaul", "at", index)
            when = f"the overhaul at {format_exact(time)}"
            yield from not_negative(time, where, "the time of an overhaul")
            if time > mission:
                yield Problem(where, f"{when} is after the mission's end, at {format_exact(mission)}")
            elif time == mission:
                yield warning(where, f"{when} is not done, since the mission ends then")
            elif time in policy.overhaul.at[:index]:
                yield Problem(where, f"{when} is listed twice")
