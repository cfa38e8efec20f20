"""Running a system, by simulation or by finite volumes."""

import math
from contextlib import suppress

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation
from effage.base.results import Result, Row, Tables
from effage.base.units import HOURS
from effage.sampling.lives import Life, sampled_reliability
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.notes import WorkTakesTime
from effage.studies.runs.base import Run
from effage.system.engine.arrays_kernel import CURVE_STEPS, DOWNTIME, FIRST_FAILURE
from effage.system.engine.lives import Lives
from effage.system.engine.simulator import SystemSimulator
from effage.system.engine.volumes import Volumes, natural_steps
from effage.system.model import System

_TOTALS = ("cost", "failures", "replacements", "unavailability")
_BY_PART = ("cost", "failures", "replacements", "system_failures")


class SystemRun(Run):
    def __init__(self, context: StudyContext) -> None:
        super().__init__(context)
        self._model = context.of_kind(System)
        self._mission = self._model.study.mission_time
        year = HOURS["year"] / HOURS[context.project.time_unit]
        self._period = year if 2 <= self._mission / year <= 200 else self._mission / 20
        count = math.ceil(self._mission / self._period - 1e-9)
        self._edges = np.append(np.arange(count) * self._period, self._mission)
        self._times = [float(f"{self._mission * at / CURVE_STEPS:.12g}") for at in range(CURVE_STEPS + 1)]

    def run(self) -> Result:
        return self._simulate() if self._model.study.method == "simulate" else self._by_volumes()

    def first_failure(self) -> Life:
        context = self._context
        policy = self._model.policy
        if not (policy.overhaul_times() or policy.limits("age_replacement")):
            with suppress(NeedsSimulation):
                return Lives(self._model, *context.solver_inputs).first_failure()
        simulator = SystemSimulator(self._model, *context.solver_inputs)

        def batch(histories: range) -> Floats:
            return simulator.sample(histories, context.control, until_failure=True).samples[:, FIRST_FAILURE]

        return Life.of_draws(self._draws(batch, simulator.batch_size(context.control)), self._mission)

    def _simulate(self) -> Result:
        context = self._context
        simulator = SystemSimulator(self._model, *self._context.solver_inputs, self._period)

        def batch(histories: range) -> list[Moments]:
            found = simulator.sample(histories, context.control)
            count = len(histories)
            samples = found.samples
            samples[:, DOWNTIME] /= self._mission
            failed = np.searchsorted(np.sort(samples[:, FIRST_FAILURE]), self._times, side="right")
            return [
                Moments.of(np.ascontiguousarray(samples[:, :FIRST_FAILURE, None]), 0),
                Moments.of_sums(found.by_part, count),
                Moments.of_sums(found.over_time[:, None], count),
                Moments.of_sums(found.by_period[:, None], count),
                Moments.of_counts(failed[None].astype(float), count),
            ]

        def result(sums: list[Moments]) -> Result:
            trials = sums[0].count
            tables = self._tables([one.mean for one in sums[:4]], [one.errors for one in sums[:4]])
            tables["reliability"] = sampled_reliability(self._times, np.rint(sums[4].mean[0] * trials), trials)
            return context.result("run", tables, simulator.warnings(), trials)

        size = simulator.batch_size(context.control)
        return result(self._estimate(batch, size, result))

    def _by_volumes(self) -> Result:
        context = self._context
        policy = self._model.policy
        step = self._model.study.step
        for where, duration in self._model.durations().items():
            if duration != 0:
                raise NeedsSimulation((*context.place, *where), context.words(WorkTakesTime()))
        lives = Lives(self._model, *self._context.solver_inputs)
        steps = max(math.ceil(min(self._mission / step, 1e12) - 1e-4), 1) if step else natural_steps(lives, 20, 360)
        volumes = Volumes(lives, steps, context.control)
        found = volumes.solve(policy)
        grid = np.linspace(0, self._mission, steps + 1)
        flows = found.flows
        replaced = flows.replaced.sum(axis=0) + flows.overhauled.sum(axis=0)
        failures = flows.caused.sum(axis=1)
        done = np.searchsorted(volumes.overhaul_times(policy), self._times, side="right")
        costs = np.interp(self._times, grid, _running(found.running_costs)) + _running(found.overhaul_costs)[done]
        tables = self._tables(
            [
                np.array([[found.cost], [failures.sum()], [replaced.sum()], [0]]),
                np.column_stack([found.part_costs, flows.failed.sum(axis=0), replaced, flows.caused.sum(axis=0)]),
                costs[:, None],
                np.diff(np.interp(self._edges, grid, _running(failures)))[:, None],
            ]
        )
        tables["reliability"] = volumes.first_failure(policy).rows(self._times)
        tables["solution"] = [{"method": "finite volumes", "step": volumes.step}]
        return context.result("run", tables, volumes.warnings(flows))

    def _tables(self, means: list[Floats], errors: list[Floats] | None = None) -> Tables:
        """Both lists hold the totals, and the measures by part, over time and by period."""

        def cells(table: int, at: int, *columns: str) -> Row:
            row = {}
            for across, column in enumerate(columns):
                row[column] = float(means[table][at, across])
                if errors:
                    row[f"{column}_se"] = float(errors[table][at, across])
            return row

        totals = _TOTALS if self._model.takes_time() else _TOTALS[:-1]
        edges = self._edges.tolist()
        return {
            "totals": [{key: x for at, column in enumerate(totals) for key, x in cells(0, at, column).items()}],
            "by_part": [{"part": name, **cells(1, at, *_BY_PART)} for at, name in enumerate(self._model.parts)],
            "over_time": [{"time": time, **cells(2, at, "cost")} for at, time in enumerate(self._times)],
            "by_period": [
                {"start": edges[at], "end": edges[at + 1], **cells(3, at, "failures")} for at in range(len(edges) - 1)
            ],
        }


def _running(amounts: Floats) -> Floats:
    return np.append(0, np.cumsum(amounts))
