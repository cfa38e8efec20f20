"""Flattening a process into the arrays that the simulation follows."""

import math
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from effage.base.arrays import Floats, RecordArray, records
from effage.base.problems import Place
from effage.component.engine.arrays_kernel import JOB, OUTCOME, STATE, Constants, ProcessArrays
from effage.component.engine.effects_kernel import code_of
from effage.component.engine.wear_kernel import AGEING, CELL
from effage.component.model import REPAIRS
from effage.component.process import Job, ModeState, Process
from effage.expressions.formula import Scope
from effage.expressions.syntax import TIME
from effage.factors.model import changing, draw_order
from effage.factors.table import factor_table
from effage.fuzzy.rules import Cut, RuleBase
from effage.fuzzy.table import RuleArraysBuilder, infer
from effage.laws.table import LawTableBuilder

CELLS = 1024
CELL_TOLERANCE = 2e-6
MOST_TABULATED_REPAIRS = 1000


class ProcessArraysBuilder:
    """Makes the arrays, and keeps what is needed to trace a kernel's fault back to the project."""

    def __init__(self, process: Process, mission: float, cut: Cut | None, given: Collection[str]) -> None:
        """The histories may be `given` their own values of some factors."""
        self._process = process
        self._mission = mission
        self._cut = cut
        self.order = draw_order(process.factors, {*process.factors_used(), *given})
        self.slots = {name: slot for slot, name in enumerate([*self.order, TIME, REPAIRS])}
        self.laws = LawTableBuilder(Scope(process.parameters, self.slots), self.slots)
        self.bases: list[tuple[Place, RuleBase]] = []
        self._rules = RuleArraysBuilder(self.slots)
        self._scope = Scope(process.parameters)
        self._changing = changing(process.factors)
        values = {name: self._scope.constant(process.factors[name].quantity) for name in self.order}
        self._fixed = {name: value for name, value in values.items() if value is not None and name not in given}

    def build(self) -> ProcessArrays:
        process = self._process
        cells = np.zeros((len(process.mode.states), CELLS + 1), CELL)
        ageing = [self._ageing(state, cells[index]) for index, state in enumerate(process.mode.ageing_states)]
        # The last state has no end; a width that outlasts the mission spares the kernel a special case.
        ageing.append({"slot": -1, "fixed_speed": 0.5 / self._mission})
        states, outcomes, chances = self._states()
        jobs = records(JOB, [self._job(job) for job in process.jobs])
        factors = factor_table(process.factors, self.order, self.laws)
        reports = np.cumsum(process.reports, axis=1)
        return ProcessArrays(
            constants=self._constants(jobs),
            states=states,
            ageing=records(AGEING, ageing),
            cells=cells,
            outcomes=outcomes,
            chances=chances,
            reports=reports / reports[:, -1:],
            jobs=jobs,
            factors=factors,
            laws=self.laws.build(),
            rules=self._rules.build(),
        )

    def _add_rules(self, base: RuleBase, place: Place) -> int:
        self.bases.append((place, base))
        return self._rules.add(base)

    def _constants(self, jobs: RecordArray) -> Constants:
        process = self._process
        fewest, most = process.mode.repairs_range
        return Constants(
            mission=float(self._mission),
            is_hidden=process.mode.is_hidden,
            reports_truly=bool(np.all(np.diag(process.reports) == 1)),
            has_scatter=any(state.cv for state in process.mode.states),
            draws_durations=bool(np.any(jobs["law"] >= 0)),
            downtime_cost=process.downtime_cost,
            discount_rate=process.discount_rate,
            fewest_repairs=float(fewest),
            most_repairs=float(most),
            period=0.0,
        )

    def _job(self, job: Job) -> dict[str, Any]:
        fixed = self._scope.constant(job.duration)
        law = self.laws.add(job.duration, job.place) if fixed is None else -1
        return {"duration": fixed or 0.0, "law": law, "cost": job.cost}

    def _ageing(self, state: ModeState, cells: RecordArray) -> dict[str, Any]:
        base = replace(state.stretched_ageing(), cut=self._cut)
        random = [name for name in base.used_inputs() if name not in self._fixed]
        varies = bool(self._changing.intersection(random))
        speed = math.nan if random else 1 / float(infer(base, self._fixed))
        rules = self._add_rules(base, (*state.place, "ageing"))
        how = {"rules": rules, "varies": varies, "fixed_speed": speed, "slot": -1}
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

    def _scatter(self, state: ModeState) -> int:
        scatter = state.scatter()
        return -1 if scatter is None else self.laws.add(scatter.law(), (*state.place, "scatter"))

    def _states(self) -> tuple[RecordArray, RecordArray, Floats]:
        mode = self._process.mode
        top = math.ceil(mode.repairs_range[1])
        counts = np.arange(min(top, MOST_TABULATED_REPAIRS) + 1.0)
        states: list[dict[str, Any]] = []
        outcomes: list[dict[str, Any]] = []
        chances = [np.zeros((0, len(counts)))]
        for index, state in enumerate(mode.states):
            bases = [outcome.likelihood for outcome in state.outcomes]
            inputs = {name for base in bases for name in base.used_inputs()}
            tabulated = inputs <= {REPAIRS, *self._fixed} and top <= MOST_TABULATED_REPAIRS
            failed = index == len(mode.working_states)
            row = {"rate": state.failure_rate, "failed": failed, "scatter": self._scatter(state)}
            states.append({**row, "first_outcome": len(outcomes), "outcomes": len(bases), "tabulated": tabulated})
            for outcome in state.outcomes:
                rules = self._add_rules(outcome.likelihood, outcome.place)
                outcomes.append({"effect": code_of(outcome.effect), "rules": rules})
            if bases and tabulated:
                sums = np.cumsum([infer(base, {**self._fixed, REPAIRS: counts}) for base in bases], axis=0)
                chances.append(sums / sums[-1])
            else:
                chances.append(np.zeros((len(bases), len(counts))))
        return records(STATE, states), records(OUTCOME, outcomes), np.concatenate(chances)
