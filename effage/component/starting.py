"""The starting values that keep a component running until the expert has answered."""

from contextlib import suppress
from functools import lru_cache

from effage.base.problems import InputError
from effage.base.spec import changed, children, is_alike
from effage.base.units import HOURS, TimeUnit
from effage.component.model import REPAIRS, Component, Durations, Outcome, Policy, Scales, State, Study
from effage.component.sweep_range import with_automatic_sweep
from effage.expressions.formula import times
from effage.factors.model import Factor
from effage.fuzzy.rules import Rule
from effage.fuzzy.sets import FuzzySet, Scale, graded_words, partition
from effage.fuzzy.spoken_times import parse_shape, with_shape
from effage.laws.model import Exponential
from effage.laws.scatter import Scatter

STARTING_SCATTER = Scatter(family="weibull", cv=0.3, assumed=True)
_LIFE = 17_520.0
_MISSION = 131_400.0
"""In hours, until the expert gives a rough life."""
_LIVES_IN_A_MISSION = 3
_FAILURES_IN_A_LIFE = (0.02, 0.2, 20)
"""The failure rate of each state, times the life."""
_DURATIONS = {"inspection": 4, "repair": 8, "replacement": 16, "failure": 168}
"""In hours. They shrink with a life that is shorter than usual."""


def starting_factor() -> Factor:
    return changed(Factor.numeric(0, 100, "%"), assumed=True)


def starting_wait(unit: TimeUnit) -> Exponential:
    """Between the changes of a factor that is said to change."""
    return Exponential(mean=HOURS["week"] / HOURS[unit])


@lru_cache(maxsize=32)
def starting_component(unit: TimeUnit = "h", rough_life: float | None = None) -> Component:
    """Its values are marked as assumed. It runs, so that the curve answers from the first edit."""
    life = rough_life or _LIFE / HOURS[unit]
    scales = _starting_scales(life)
    new, worn, worn_out = (count / life for count in _FAILURES_IN_A_LIFE)
    ageing = {"ageing": assumed_rules(scales.transition_time), "scatter": STARTING_SCATTER}
    outcomes = starting_outcomes("Worn", scales)
    states = (
        changed(State(name="As new", failure_rate=new), **ageing),
        changed(State(name="Worn", failure_rate=worn, action="repair", outcomes=outcomes), **ageing),
        State(name="Worn out", failure_rate=worn_out, action="replace"),
    )
    hour = min(life / _LIFE, 1 / HOURS[unit])
    durations = changed(Durations(), **{job: hours * hour for job, hours in _DURATIONS.items()})
    mission = _LIVES_IN_A_MISSION * life if rough_life else _MISSION / HOURS[unit]
    model = Component(
        rough_life=rough_life,
        scales=scales,
        states=tuple(changed(state, assumed=True) for state in states),
        policy=changed(Policy(), durations=durations, assumed=tuple(_DURATIONS)),
        study=Study(mission_time=mission, intervals=()),
    )
    return with_automatic_sweep(model, {}, unit)


def _starting_scales(life: float) -> Scales:
    triangle = FuzzySet.triangle
    trapezoid = FuzzySet.trapezoid
    unlikely = {"Very low": triangle(0, 0, 0.1), "Low": triangle(0, 0.1, 0.4)}
    likely = {"High": triangle(0.6, 0.9, 1), "Very high": triangle(0.9, 1, 1)}
    return Scales(
        transition_time=Scale(range=(0, life), sets=partition(0, life, graded_words(3, "Short", "Long"), inner=True)),
        repairs=Scale(range=(0, 12), sets={"Low": trapezoid(0, 0, 4, 10), "High": trapezoid(4, 10, 12, 12)}),
        likelihood=Scale(range=(0, 1), sets=unlikely | likely),
    )


def starting_model_of(model: Component, unit: TimeUnit) -> Component:
    """What the model would be if only its rough life had been given."""
    life = model.rough_life
    return starting_component(unit, life if life and 1e-30 < life < 1e30 else None)


def rescaled(model: Component, unit: TimeUnit, rough_life: float) -> Component:
    """With each starting value that still stands set for another rough life. What was answered stays."""
    old = starting_model_of(model, unit)
    new = starting_component(unit, rough_life)

    faster = old.scales.transition_time.bounds[1] / rough_life
    states = (
        changed(state, failure_rate=times(state.failure_rate, faster)) if state.assumed else state
        for state in model.states
    )
    durations = changed(
        model.policy.durations, **{job: getattr(new.policy.durations, job) for job in model.policy.assumed}
    )
    mission = (
        new.study.mission_time
        if is_alike(model.study.mission_time, old.study.mission_time)
        else model.study.mission_time
    )
    words = model.scales.transition_time
    if all(rule.assumed for state in model.states for rule in state.ageing) and is_alike(
        words, old.scales.transition_time
    ):
        words = new.scales.transition_time
    return changed(
        model,
        rough_life=rough_life,
        scales=changed(model.scales, transition_time=words),
        states=tuple(states),
        policy=changed(model.policy, durations=durations),
        study=changed(model.study, mission_time=mission),
    )


def assumed_rules(scale: Scale, position: float = 0.5) -> tuple[Rule, ...]:
    """One rule for every case, with the word at `position` from the first, 0, to the last, 1."""
    words = scale.words()
    return (Rule(then=words[round(position * (len(words) - 1))], assumed=True),) if words else ()


def starting_outcomes(state: str, scales: Scales) -> tuple[Outcome, ...]:
    unlikely = assumed_rules(scales.likelihood, 0.3)
    likely = assumed_rules(scales.likelihood, 0.7)
    return Outcome(to=None, rules=unlikely), Outcome(to=state, rules=likely)


def with_starting_values(model: Component, unit: TimeUnit) -> Component:
    """Fill what a new state or a new repair leaves blank."""
    usual = starting_model_of(model, unit).scales
    needed = {"transition_time": len(model.states) > 1}
    needed |= dict.fromkeys([REPAIRS, "likelihood"], any(x.action == "repair" or x.outcomes for x in model.states))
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


def with_spoken_words(model: Component, unit: TimeUnit) -> Component:
    """Define each time that a rule answers with, such as `35 years`, and that is no word yet."""
    scale = model.scales.transition_time
    for said in (rule.then for state in model.states for rule in state.ageing):
        with suppress(InputError):  # the checks report an unknown word, with its place
            if said not in scale.sets:
                shape = parse_shape(said, unit)
                scale = changed(with_shape(scale, shape, unit)[0], sets=scale.sets | {said: shape})
    return changed(model, scales=changed(model.scales, transition_time=scale))


def tidied(model: Component, *, scatters: bool) -> Component:
    """After states are added, moved or deleted: only the last can be the failure, and it has no starting values.

    If the model `scatters`, a state that begins to age gets the starting scatter.
    """
    states = []
    for state in model.states[:-1]:
        begins = scatters and not state.ageing and state.scatter is None
        states.append(changed(state, failed=False, scatter=STARTING_SCATTER if begins else state.scatter))
    for state in model.states[-1:]:
        ageing = () if all(rule.assumed for rule in state.ageing) else state.ageing
        states.append(changed(state, ageing=ageing, scatter=state.scatter if ageing else None))
    return changed(model, states=tuple(states))
