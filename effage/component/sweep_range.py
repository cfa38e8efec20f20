"""The intervals worth trying, judged roughly from a model's words and rates, so that no engine has to be loaded."""

import math
from statistics import fmean

from effage.base.round_times import nearest_round_time
from effage.base.spec import changed
from effage.base.units import TimeUnit
from effage.component.model import Component, State, Steps
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters

_INTERVALS = 24
_MOST_INSPECTIONS = 5000
"""In a mission, at the shortest interval."""


def has_automatic_sweep(model: Component) -> bool:
    return isinstance(model.study.intervals, Steps) and model.study.intervals.automatic


def with_automatic_sweep(model: Component, parameters: Parameters, unit: TimeUnit) -> Component:
    """Round steps, up to about the time that there is to find wear before it becomes a failure."""
    mission = min(max(model.study.mission_time, 1e-30), 1e30)
    stays = [_stay(model, state, parameters) for state in model.working_states()]
    life = min(sum(stays), mission)
    acted_on = next((at for at, x in enumerate(model.states) if at and (x.action != "none" or x.next_inspection)), None)
    # With no action, inspections can only find hidden failures.
    longest = life / 4 if acted_on is None else min(0.9 * sum(stays[acted_on:]) or life, 0.6 * life)
    step = nearest_round_time(max(longest / _INTERVALS, mission / _MOST_INSPECTIONS), unit, as_step=True)
    count = min(max(round(longest / step), _INTERVALS * 2 // 3), 2 * _INTERVALS)
    steps = Steps.model_validate({"from": step, "to": float(f"{count * step:.15g}"), "step": step, "automatic": True})
    return changed(model, study=changed(model.study, intervals=steps))


def _stay(model: Component, state: State, parameters: Parameters) -> float:
    """About how long a unit that is left alone stays in a state."""
    sets = model.scales.transition_time.sets
    peaks = [sets[rule.then].peak for rule in state.ageing if rule.then in sets and not sets[rule.then].fault()]
    rate = Scope(parameters).constant(state.failure_rate) or 0.0
    crossing = max(fmean(peaks), 0.0) if peaks and state is not model.states[-1] else math.inf
    return min(crossing, 1 / rate if rate > 0 else math.inf)
