"""Flattening a checked component into the plan that the kernel follows."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from effage.base.arrays import Floats, RecordArray, records
from effage.base.problems import Place
from effage.base.spec import children
from effage.component.checks import factors_used
from effage.component.engine.measures_kernel import Activity
from effage.component.engine.plan_kernel import (
    ACTIVITY,
    OUTCOME,
    RESPONSE,
    SCHEDULE,
    STATE,
    Plan,
    PolicyConstants,
    Schedules,
)
from effage.component.engine.wear_kernel import AGEING, CELL
from effage.component.model import REPAIRS, Component, State
from effage.component.schedule import Schedule
from effage.expressions.formula import Scope
from effage.expressions.lookup import Parameters
from effage.expressions.syntax import TIME
from effage.factors.model import Factors, changing, draw_order
from effage.factors.table import factor_table
from effage.fuzzy.rules import Cut, RuleBase
from effage.fuzzy.table import RuleArraysBuilder, infer
from effage.laws.table import LawTableBuilder

CELLS = 1024
CELL_TOLERANCE = 2e-6
MOST_TABULATED_REPAIRS = 1000
_JOBS = {"none": Activity.INSPECTION, "repair": Activity.REPAIR, "replace": Activity.REPLACEMENT}


def schedule_table(schedules: Sequence[Schedule]) -> Schedules:
    responses = [list(zip(map(_JOBS.get, one.actions), one.next_inspections, strict=True)) for one in schedules]
    return Schedules(records(SCHEDULE, [one._asdict() for one in schedules]), np.array(responses, RESPONSE))


class Planner:
    """Makes the plan, and keeps what is needed to trace a kernel's fault back to the project."""

    def __init__(
        self, model: Component, factors: Factors, parameters: Parameters, place: Place, cut: Cut | None
    ) -> None:
        self.model = model
        self.factors = factors
        self.place = place
        self._cut = cut
        self.order = draw_order(factors, factors_used(model, factors))
        self.slots = {name: slot for slot, name in enumerate([*self.order, TIME, REPAIRS])}
        self.laws = LawTableBuilder(Scope(parameters, self.slots), self.slots)
        self.bases: list[tuple[Place, RuleBase]] = []
        self._rules = RuleArraysBuilder(self.slots)
        self._scope = Scope(parameters)
        self._changing = changing(factors)
        values = {name: self._scope.constant(factors[name].quantity) for name in self.order}
        self._fixed = {name: value for name, value in values.items() if value is not None}

    def plan(self) -> Plan:
        model = self.model
        cells = np.zeros((len(model.states), CELLS + 1), CELL)
        ageing = [self._ageing(index, cells[index]) for index in range(len(model.states))]
        states, outcomes, chances = self._states()
        jobs = records(ACTIVITY, [self._job(job.name.lower()) for job in Activity])
        factors = factor_table(self.factors, self.order, self.laws)
        return Plan(
            policy=self._policy_constants(states, jobs),
            states=states,
            ageing=records(AGEING, ageing),
            cells=cells,
            outcomes=outcomes,
            chances=chances,
            reports=self._reports(),
            jobs=jobs,
            factors=factors,
            laws=self.laws.build(),
            rules=self._rules.build(),
        )

    def _amount(self, formula: float | str) -> float:
        return self._scope.bind(formula).number

    def _add_rules(self, base: RuleBase, *where: str | int) -> int:
        self.bases.append(((*self.place, "states", *where), base))
        return self._rules.add(base)

    def _policy_constants(self, states: RecordArray, jobs: RecordArray) -> PolicyConstants:
        policy = self.model.policy
        fewest, most = self.model.scales.repairs.range or (0.0, 0.0)
        return PolicyConstants(
            mission=float(self.model.study.mission_time),
            calendar=policy.clock == "calendar",
            hidden=policy.failures == "hidden",
            perfect=all(state.reported is None for state in self.model.states),
            has_scatter=bool(np.any(states["scatter"] >= 0)),
            draws_durations=bool(np.any(jobs["law"] >= 0)),
            replace_after=2**62 if policy.replace_after is None else policy.replace_after,
            downtime_cost=float(self._amount(policy.costs.downtime)),
            discount_rate=float(policy.discount_rate),
            fewest_repairs=float(fewest),
            most_repairs=float(most),
        )

    def _job(self, key: str) -> dict[str, Any]:
        duration = children(self.model.policy.durations)[key]
        fixed = self._scope.constant(duration)
        law = self.laws.add(duration, (*self.place, "policy", "durations", key)) if fixed is None else -1
        return {"duration": fixed or 0.0, "law": law, "cost": self._amount(children(self.model.policy.costs)[key])}

    def _ageing(self, index: int, cells: RecordArray) -> dict[str, Any]:
        if index == len(self.model.states) - 1:
            # The last state has no end; a width that outlasts the mission spares the kernel a special case.
            return {"slot": -1, "fixed_speed": 0.5 / self.model.study.mission_time}
        base = replace(self.model.ageing_base(self.model.states[index], self.factors), cut=self._cut)
        random = [name for name in base.used_inputs() if name not in self._fixed]
        varies = bool(self._changing.intersection(random))
        speed = math.nan if random else 1 / float(infer(base, self._fixed))
        how = {"rules": self._add_rules(base, index, "ageing"), "varies": varies, "fixed_speed": speed, "slot": -1}
        if varies and len(random) == 1:
            low, high = base.inputs[random[0]].bounds
            self._tabulate(base, random[0], cells)
            how |= {"slot": self.slots[random[0]], "low": low, "cells": CELLS / (high - low)}
        return how

    def _tabulate(self, base: RuleBase, name: str, cells: RecordArray) -> None:
        scale = base.inputs[name]
        low, high = scale.bounds
        speeds = 1 / infer(base, {**self._fixed, name: np.linspace(low, high, 2 * CELLS + 1)})
        starts = speeds[:-1:2]
        middles = speeds[1::2]
        ends = speeds[2::2]
        straight = abs((starts + ends) / 2 - middles) <= CELL_TOLERANCE * middles
        cells["speed"] = np.append(np.where(straight, starts, np.nan), np.nan)
        cells["rise"][:-1] = ends - starts
        # A whole set can hide between two samples, so cells at a corner are never trusted.
        corners = np.array([x for shape in scale.sets.values() for x in shape.landmarks() if low <= x <= high])
        for nudge in (-1e-6, 1e-6):
            cells["speed"][((corners - low) / (high - low) * CELLS + nudge).astype(int)] = np.nan

    def _scatter(self, index: int) -> int:
        scatter = self.model.states[index].scatter
        if scatter is None or not scatter.is_random() or index == len(self.model.states) - 1:
            return -1
        return self.laws.add(scatter.law(), (*self.place, "states", index, "scatter"))

    def _states(self) -> tuple[RecordArray, RecordArray, Floats]:
        names = self.model.state_names()
        top = math.ceil(self.model.scales.repairs.range[1]) if self.model.scales.repairs.range else 0
        counts = np.arange(min(top, MOST_TABULATED_REPAIRS) + 1.0)
        states: list[dict[str, Any]] = []
        outcomes: list[dict[str, Any]] = []
        chances = [np.zeros((0, len(counts)))]
        for index, state in enumerate(self.model.states):
            bases = [self.model.outcome_base(outcome, self.factors) for outcome in state.outcomes]
            inputs = {name for base in bases for name in base.used_inputs()}
            tabulated = inputs <= {REPAIRS, *self._fixed} and top <= MOST_TABULATED_REPAIRS
            row = {"rate": self._amount(state.failure_rate), "failed": state.failed, "scatter": self._scatter(index)}
            states.append({**row, "first_outcome": len(outcomes), "outcomes": len(bases), "tabulated": tabulated})
            for number, (outcome, base) in enumerate(zip(state.outcomes, bases, strict=True)):
                landing = -1 if outcome.to is None else names.index(outcome.to)
                outcomes.append({"to": landing, "rules": self._add_rules(base, index, "outcomes", number, "rules")})
            if bases and tabulated:
                sums = np.cumsum([infer(base, {**self._fixed, REPAIRS: counts}) for base in bases], axis=0)
                chances.append(sums / sums[-1])
            else:
                chances.append(np.zeros((len(bases), len(counts))))
        return records(STATE, states), records(OUTCOME, outcomes), np.concatenate(chances)

    def _reports(self) -> Floats:
        def row(state: State) -> list[float]:
            return [self.model.reports(state).get(name, 0.0) for name in self.model.state_names()]

        sums = np.cumsum([row(state) for state in self.model.states], axis=1)
        return np.ascontiguousarray(sums / sums[:, -1:])
