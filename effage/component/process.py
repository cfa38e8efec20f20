"""A model as every solver takes it: failure modes, the tasks that look at them, and the price and effect of each job.

Names are resolved and formulas worked out. When work is done is not part of it: that is a `Schedule`.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import Place
from effage.base.spec import changed
from effage.component.effects import Effect, ToState, Unchanged
from effage.component.multipliers import Multiplier
from effage.expressions.lookup import Parameters
from effage.factors.model import Factors, factors_among, nominal_value, scope_of
from effage.fuzzy.rules import RuleBase
from effage.laws.checks import extent
from effage.laws.model import AnyQuantity
from effage.laws.scatter import LARGEST_CV, SMALLEST_CV, Family, Scatter

_LARGEST_LOG = 30.0
"""Of a multiplier. A search may try any number, and the times must stay finite."""


class Job(NamedTuple):
    """A piece of work. A failure counts as one."""

    name: str
    cost: float
    duration: AnyQuantity
    place: Place
    """That of its duration."""
    effect: Effect


class RepairOutcome(NamedTuple):
    effect: ToState | Unchanged
    likelihood: RuleBase
    place: Place


class ModeState(NamedTuple):
    """One of the states that a failure mode wears through."""

    name: str
    place: Place
    failure_rate: float
    ageing: RuleBase
    """As told. The last state is never left by ageing, and its rules are not used."""
    log_stretches: Floats
    """By ageing rule: the logarithm of what learning multiplies its answer by."""
    family: Family
    cv: float
    """0 is no scatter."""
    outcomes: tuple[RepairOutcome, ...]

    def scatter(self) -> Scatter | None:
        return Scatter.model_construct(family=self.family, cv=self.cv) if self.cv else None

    def stretched_ageing(self) -> RuleBase:
        """The rules, with what was learnt."""
        if not self.log_stretches.any():
            return self.ageing
        pairs = zip(self.ageing.rules, self.log_stretches.tolist(), strict=True)
        return replace(self.ageing, rules=[changed(rule, stretch=rule.stretch * math.exp(log)) for rule, log in pairs])


class Mode(NamedTuple):
    """One way of failing."""

    states: tuple[ModeState, ...]
    wears_out: bool
    """Whether reaching the last state is a failure."""
    is_hidden: bool
    """Whether a failure goes unnoticed until a visit."""
    repair: Job
    replacement: Job
    failure: Job
    repairs_range: tuple[float, float]
    """The numbers of repairs that the outcomes' rules tell apart."""

    @property
    def ageing_states(self) -> tuple[ModeState, ...]:
        return self.states[:-1]

    @property
    def working_states(self) -> tuple[ModeState, ...]:
        return self.states[:-1] if self.wears_out else self.states

    @property
    def fails_at_random(self) -> bool:
        """Whether it has a failure rate, or scatter on its way to wearing out."""
        has_scatter = any(state.cv for state in self.states)
        return any(state.failure_rate for state in self.states) or (self.wears_out and has_scatter)

    def rule_bases(self) -> Iterator[RuleBase]:
        yield from (state.ageing for state in self.ageing_states)
        yield from (outcome.likelihood for state in self.states for outcome in state.outcomes)


class Task(NamedTuple):
    """Work that is done on a schedule."""

    job: Job
    reports: tuple[Floats, ...]
    """For each mode: the chance of each report, by true and reported state."""


class Process(NamedTuple):
    modes: tuple[Mode, ...]
    tasks: tuple[Task, ...]
    downtime_cost: float
    """For each unit of time."""
    discount_rate: float
    factors: Factors
    parameters: Parameters
    place: Place

    @property
    def mode(self) -> Mode:
        """For a solver that takes only one."""
        (mode,) = self.modes
        return mode

    @property
    def task(self) -> Task:
        """For a solver that takes only one."""
        (task,) = self.tasks
        return task

    @property
    def reports(self) -> Floats:
        """Those of the only task, on the only mode."""
        (reports,) = self.task.reports
        return reports

    @property
    def jobs(self) -> tuple[Job, ...]:
        """Of the only task and mode, in the order of `Activity`."""
        return self.task.job, self.mode.repair, self.mode.replacement, self.mode.failure

    def factors_used(self) -> list[str]:
        named = {name for mode in self.modes for base in mode.rule_bases() for name in base.used_inputs()}
        named.update(factors_among((job.duration for job in self.jobs), self.factors))
        return [name for name in self.factors if name in named]

    def nominal_values(self) -> dict[str, float]:
        return {name: nominal_value(factor, self.parameters) for name, factor in self.factors.items()}

    def usual_duration(self, job: Job) -> float | None:
        """None if it depends on factors or on another model."""
        reach = extent(job.duration, scope_of(self.parameters, self.factors))
        return reach.usual if reach else None

    def price(self, job: Job) -> float:
        """Its cost, and that of its usual downtime."""
        return job.cost + self.downtime_cost * (self.usual_duration(job) or 0.0)

    def priced_in_downtime(self) -> "Process":
        """For when unavailability is the objective: all that work costs is the time that it takes."""
        mode = self.mode._replace(
            repair=self.mode.repair._replace(cost=0.0),
            replacement=self.mode.replacement._replace(cost=0.0),
            failure=self.mode.failure._replace(cost=0.0),
        )
        task = self.task._replace(job=self.task.job._replace(cost=0.0))
        return self._replace(modes=(mode,), tasks=(task,), downtime_cost=1.0, discount_rate=0.0)

    def with_multipliers(self, multipliers: Sequence[Multiplier], logs: Sequence[float] | Floats) -> "Process":
        """The process as learnt. `logs` are the logarithms of the multipliers."""
        if not multipliers:
            return self
        told = self.mode.states
        log_stretches = [state.log_stretches.copy() for state in told]
        cvs = [state.cv for state in told]
        rates = [state.failure_rate for state in told]
        odds = self.reports.copy()
        for multiplier, log in zip(multipliers, np.clip(logs, -_LARGEST_LOG, _LARGEST_LOG).tolist(), strict=True):
            state = multiplier.state
            match multiplier.quantity:
                case "transition_time":
                    log_stretches[state] += log
                case "rule":
                    log_stretches[state][multiplier.item] += log
                case "cv" if cvs[state]:
                    cvs[state] = min(max(cvs[state] * math.exp(log), SMALLEST_CV), LARGEST_CV)
                case "failure_rate":
                    rates[state] *= math.exp(log)
                case "reported":
                    odds[state, multiplier.item] *= math.exp(log)
        states = (
            state._replace(log_stretches=log_stretches[at], cv=cvs[at], failure_rate=rates[at])
            for at, state in enumerate(told)
        )
        mode = self.mode._replace(states=tuple(states))
        task = self.task._replace(reports=(as_chances(odds),))
        return self._replace(modes=(mode,), tasks=(task,))


def as_chances(odds: Floats) -> Floats:
    """Each row is scaled to sum to 1."""
    return np.asarray(odds / np.maximum(odds.sum(axis=1, keepdims=True), 1e-300))
