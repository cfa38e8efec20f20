"""Changes to a component that touch several of its parts at once."""

from effage.base.problems import InputError
from effage.base.spec import changed, is_alike
from effage.base.units import spell_share
from effage.component.model import REPAIRS, Component, State
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors, nominal_value, scales_of
from effage.fuzzy.grid import without_input


def asked_inputs(state: State, factors: Factors, *, ageing: bool) -> list[str]:
    """The inputs that one of a state's two tables asks about."""
    rules = state.ageing if ageing else [rule for outcome in state.outcomes for rule in outcome.rules]
    asked = state.ageing_inputs if ageing else state.outcome_inputs
    named = {name for rule in rules for name in rule.conditions}
    if asked is None and not named and all(rule.assumed for rule in rules):
        asked = tuple(name for name, factor in factors.items() if factor.scale.sets)[:3] if ageing else (REPAIRS,)
    return [name for name in ([] if ageing else [REPAIRS]) + list(factors) if name in named or name in (asked or ())]


def depending_on(
    model: Component,
    index: int,
    name: str,
    factors: Factors,
    parameters: Parameters,
    *,
    ageing: bool,
    on: bool,
) -> State:
    """A state whose ageing or outcomes depend, or no longer depend, on one input."""
    state = model.states[index]
    others = tuple(other for other in asked_inputs(state, factors, ageing=ageing) if other != name)
    asked = (*others, name) if on else others
    state = changed(state, **{"ageing_inputs" if ageing else "outcome_inputs": asked})
    if on:
        return state
    inputs = {REPAIRS: model.scales.repairs, **scales_of(factors)}
    usual = nominal_value(factors[name], parameters) if name in factors else 0.0
    if ageing:
        return changed(state, ageing=without_input(state.ageing, name, inputs, usual))
    outcomes = (changed(one, rules=without_input(one.rules, name, inputs, usual)) for one in state.outcomes)
    return changed(state, outcomes=tuple(outcomes))


def without_factor(model: Component, name: str, factors: Factors, parameters: Parameters) -> Component:
    for index in range(len(model.states)):
        for ageing in (True, False):
            if name in asked_inputs(model.states[index], factors, ageing=ageing):
                state = depending_on(model, index, name, factors, parameters, ageing=ageing, on=False)
                model = changed(model, states=(*model.states[:index], state, *model.states[index + 1 :]))
    return model


def with_missed_share(model: Component, share: float) -> Component:
    """An inspection takes this share of worn units for new ones, and reports the others rightly."""
    if not 0 <= share <= 1:
        raise InputError(f"a share is from 0% to 100%, got {spell_share(share)}")

    def reported(state: State) -> dict[str, float] | None:
        return {model.states[0].name: share, state.name: 1 - share} if share and not state.failed else None

    worn = (changed(state, reported=reported(state)) for state in model.states[1:])
    return changed(model, states=(*model.states[:1], *worn))


def missed_share(model: Component) -> float | None:
    """The inverse of `with_missed_share`, or None if the worn states' reports are not of that form."""
    worn = model.working_states()[1:]
    share = model.reports(worn[0]).get(model.states[0].name, 0.0) if worn else 0.0
    for state in worn:
        chances = model.reports(state)
        if not is_alike([chances.get(name, 0.0) for name in (model.states[0].name, state.name)], [share, 1 - share]):
            return None
    return share
