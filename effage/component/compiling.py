"""Compiling a component into a process: one failure mode, with one task."""

import math

import numpy as np

from effage.base.problems import Place
from effage.component.effects import Effect, Renewal, Repair, ToState, Unchanged
from effage.component.model import Component, RuleLocation
from effage.component.process import Job, Mode, ModeState, Process, RepairOutcome, Task, as_chances
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors


def compile_component(model: Component, factors: Factors, parameters: Parameters, place: Place) -> Process:
    """It also takes a model that has errors, so that one can be explained. A faulty amount is then NaN."""
    policy = model.policy
    scope = Scope(parameters)

    def job(name: str, effect: Effect) -> Job:
        cost = _amount(getattr(policy.costs, name), scope)
        return Job(name, cost, getattr(policy.durations, name), (*place, "policy", "durations", name), effect)

    mode = Mode(
        states=tuple(_state(model, index, factors, scope, place) for index in range(len(model.states))),
        wears_out=any(state.failed for state in model.states[-1:]),
        is_hidden=policy.failures == "hidden",
        repair=job("repair", Repair()),
        replacement=job("replacement", Renewal()),
        failure=job("failure", Renewal()),
        repairs_range=model.scales.repairs.range or (0.0, 0.0),
    )
    names = model.state_names()
    reports = np.array([[model.reports(state).get(name, 0.0) for name in names] for state in model.states], ndmin=2)
    return Process(
        modes=(mode,),
        tasks=(Task(job("inspection", Unchanged()), (as_chances(reports),)),),
        downtime_cost=_amount(policy.costs.downtime, scope),
        discount_rate=float(policy.discount_rate),
        factors=factors,
        parameters=parameters,
        place=place,
    )


def _amount(formula: float | str, scope: Scope) -> float:
    amount = scope.constant(formula)
    return math.nan if amount is None else float(amount)


def _state(model: Component, index: int, factors: Factors, scope: Scope, place: Place) -> ModeState:
    state = model.states[index]
    names = model.state_names()
    ages = index < len(names) - 1
    scatter = state.scatter if ages and state.scatter and state.scatter.is_random() else None
    outcomes = (
        RepairOutcome(
            effect=ToState(names.index(outcome.to)) if outcome.to in names else Unchanged(),
            likelihood=model.outcome_base(outcome, factors),
            place=RuleLocation(index, number).within(place),
        )
        for number, outcome in enumerate(state.outcomes)
    )
    return ModeState(
        name=state.name,
        place=(*place, "states", index),
        failure_rate=0.0 if state.failed else _amount(state.failure_rate, scope),
        ageing=model.ageing_base(state, factors),
        log_stretches=np.zeros(len(state.ageing)),
        family=scatter.family if scatter else "weibull",
        cv=scatter.cv if scatter else 0.0,
        outcomes=tuple(outcomes),
    )
