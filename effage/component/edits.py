"""Changes to a component that touch several of its parts at once, and the one that an interview starts from."""

from effage.base.spec import changed, children
from effage.component.model import REPAIRS, Component, Durations, Outcome, Policy, Scales, State, Steps, Study
from effage.expressions.formula import times
from effage.expressions.lookup import Parameters
from effage.factors.model import Factor, Factors, nominal_value
from effage.fuzzy.grid import without_input
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import FuzzySet, Scale, graded_words, partition
from effage.laws.model import Exponential, Uniform, scaled


def starting_factor() -> Factor:
    """In hours."""
    value = Uniform(law="uniform", low=0, high=100)
    changes = Exponential(law="exponential", mean=168)
    return Factor(unit="%", range=(0, 100), sets=partition(0, 100, graded_words(3)), value=value, changes=changes)


def starting_component() -> Component:
    """In hours. Its rules are marked as assumed. It runs, so that the curve answers from the first edit."""

    def shapes(**words: tuple[float, ...]) -> dict[str, FuzzySet]:
        return {
            word.replace("_", " "): FuzzySet(shape="triangle" if len(params) == 3 else "trapezoid", params=params)
            for word, params in words.items()
        }

    likelihoods = shapes(Very_low=(0, 0, 0.1), Low=(0, 0.1, 0.4), High=(0.6, 0.9, 1), Very_high=(0.9, 1, 1))
    scales = Scales(
        transition_time=Scale(range=(0, 17520), sets=partition(0, 17520, graded_words(3, "Short", "Long"), inner=True)),
        repairs=Scale(range=(0, 12), sets=shapes(Low=(0, 0, 4, 10), High=(4, 10, 12, 12))),
        likelihood=Scale(range=(0, 1), sets=likelihoods),
    )
    ageing = assumed_rules(scales.transition_time)
    states = (
        State(name="As new", failure_rate=1e-6, ageing=ageing),
        State(
            name="Worn", failure_rate=1e-5, ageing=ageing, action="repair", outcomes=starting_outcomes("Worn", scales)
        ),
        State(name="Worn out", failure_rate=1e-3, action="replace"),
    )
    return Component(
        kind="component",
        scales=scales,
        states=states,
        policy=Policy(durations=Durations(inspection=4, repair=8, replacement=16, failure=168)),
        study=Study(mission_time=131400, intervals=Steps.model_validate({"from": 730, "to": 17520, "step": 730})),
    )


def assumed_rules(scale: Scale, position: float = 0.5) -> tuple[Rule, ...]:
    """One rule for every case, with the word at `position` from the first, 0, to the last, 1."""
    words = scale.words()
    return (Rule(then=words[round(position * (len(words) - 1))], assumed=True),) if words else ()


def starting_outcomes(state: str, scales: Scales) -> tuple[Outcome, ...]:
    unlikely = assumed_rules(scales.likelihood, 0.3)
    likely = assumed_rules(scales.likelihood, 0.7)
    return Outcome(to=None, rules=unlikely), Outcome(to=state, rules=likely)


def with_starting_values(model: Component, per_hour: float) -> Component:
    """Fill what a new state or a new repair leaves blank. `per_hour` is the project's time units in an hour."""
    usual = component_in_other_unit(starting_component(), per_hour).scales
    needed = {"transition_time": len(model.states) > 1}
    needed |= dict.fromkeys([REPAIRS, "likelihood"], any(state.action == "repair" for state in model.states))
    blank = [key for key, scale in children(model.scales).items() if needed[key] and scale == Scale()]
    scales = changed(model.scales, **{key: getattr(usual, key) for key in blank})
    states: list[State] = []
    for state in model.states:
        if not state.ageing and len(states) < len(model.states) - 1:
            state = changed(state, ageing=assumed_rules(scales.transition_time))
        if state.action == "repair" and not state.outcomes:
            state = changed(state, outcomes=starting_outcomes(state.name, scales))
        outcomes = (changed(one, rules=one.rules or assumed_rules(scales.likelihood)) for one in state.outcomes)
        states.append(changed(state, outcomes=tuple(outcomes)))
    return changed(model, scales=scales, states=tuple(states))


def asked_inputs(state: State, factors: Factors, *, ageing: bool) -> list[str]:
    """The inputs that one of a state's two tables asks about."""
    rules = state.ageing if ageing else [rule for outcome in state.outcomes for rule in outcome.rules]
    asked = state.ageing_inputs if ageing else state.outcome_inputs
    named = {name for rule in rules for name in rule.conditions}
    if asked is None and not named and all(rule.assumed for rule in rules):
        asked = tuple(name for name, factor in factors.items() if factor.sets)[:3] if ageing else (REPAIRS,)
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
    inputs = {REPAIRS: model.scales.repairs, **factors}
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


def component_in_other_unit(model: Component, factor: float) -> Component:
    """The same component with every time multiplied by `factor`."""
    policy, steps = model.policy, model.study.intervals
    durations = {key: scaled(duration, factor) for key, duration in children(policy.durations).items()}
    costs = changed(policy.costs, downtime=times(policy.costs.downtime, 1 / factor))
    if isinstance(steps, Steps):
        steps = changed(steps, start=steps.start * factor, to=steps.to * factor, step=steps.step * factor)
    else:
        steps = tuple(interval * factor for interval in steps)
    return changed(
        model,
        scales=changed(model.scales, transition_time=model.scales.transition_time.stretched(factor)),
        states=tuple(changed(state, failure_rate=times(state.failure_rate, 1 / factor)) for state in model.states),
        policy=changed(policy, durations=changed(policy.durations, **durations), costs=costs),
        study=changed(model.study, mission_time=model.study.mission_time * factor, intervals=steps),
    )
