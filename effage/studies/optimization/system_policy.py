"""The best times and age limits for a system's policies, confirmed by a fresh simulation."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.margins import Z95
from effage.base.problems import NeedsSimulation
from effage.base.results import Result, Row, Tables
from effage.base.spec import changed
from effage.sampling.batches import run_batches
from effage.sampling.control import Progress
from effage.sampling.estimation import estimate
from effage.sampling.moments import Moments
from effage.studies.context import StudyContext
from effage.studies.optimization.annealing import POLISH_RATIOS, Score, Space, anneal, polish
from effage.studies.optimization.notes import NothingToTune, NoWorkTakesTime
from effage.studies.optimization.policy_tables import FOUND, PRESENT, TO_FAILURE, policy_rows
from effage.studies.optimization.replacement_ages import best_replacement_ages
from effage.studies.stages import Stage
from effage.system.engine.arrays_kernel import COST, DOWNTIME, REPLACEMENTS
from effage.system.engine.lives import Lives
from effage.system.engine.simulator import SystemSimulator
from effage.system.engine.volumes import Volumes, natural_steps
from effage.system.model import System, SystemPolicy

_FOUND, _PRESENT, _TO_FAILURE = range(3)
_NAMES = (FOUND, PRESENT, TO_FAILURE)
_BY_VOLUMES = "finite volumes"
_BY_SIMULATION = "simulation"
_MOST_COARSE_WORK = 5e6
_MOST_CONFIRMATIONS = 1_000_000


class _Saving(NamedTuple):
    amount: float
    error: float

    @classmethod
    def of(cls, sums: Moments, option: int, other: int) -> "_Saving":
        return cls(float(sums.mean[0, other] - sums.mean[0, option]), float(sums.difference_error(0, other)[option]))

    @property
    def is_clear(self) -> bool:
        return self.amount > Z95 * self.error

    def cells(self, objective: str) -> Row:
        return {f"{objective}_saved": self.amount, f"{objective}_saved_se": self.error}


def _advised(sums: Moments) -> int:
    """A change must clearly beat the present policy, and any policy must clearly beat running to failure."""
    better = _FOUND if _Saving.of(sums, _FOUND, _PRESENT).is_clear else _PRESENT
    return better if _Saving.of(sums, better, _TO_FAILURE).is_clear else _TO_FAILURE


class Optimization:
    def __init__(self, context: StudyContext) -> None:
        self._context = context
        self._model = context.of_kind(System)
        self._inputs = (self._model, *context.solver_inputs)
        self._objective = self._model.study.objective
        self._tests = 0
        self._expected = 1

    def run(self) -> Result:
        model = self._model
        place = self._context.place
        if self._objective == "cost_rate":
            return best_replacement_ages(self._context)
        if not (model.policy.overhaul or model.policy.opportunistic or model.policy.age_replacement):
            raise self._context.refusal((*place, "policy"), NothingToTune())
        if self._objective == "unavailability" and not model.takes_time():
            raise self._context.refusal((*place, "study", "objective"), NoWorkTakesTime())
        simulator = SystemSimulator(*self._inputs)
        size = simulator.batch_size(self._context.control)
        space, coarse, fine, how = self._by_volumes() or self._by_simulation(simulator, size)
        tests = min(max(200 * len(space.variables), 400), 6000) // (1 if how == _BY_VOLUMES else 3)
        self._expected = tests + 10 * 3 * len(POLISH_RATIOS) * len(space.variables)
        values = anneal(space, self._counted(coarse, 1), tests, model.study.seed)
        found = space.policy(polish(space, self._counted(fine, 10), values))
        never = space.policy(np.full(len(space.variables), math.inf))
        return self._confirm(simulator, size, [found, model.policy, never], how)

    def _counted(self, score: Score, weight: int) -> Score:
        control = self._context.control.part(0, 2, self._context.message(Stage.SEARCHING))

        def counted(policy: SystemPolicy) -> float:
            self._tests += weight
            control.report(Progress(self._tests, self._expected))
            return score(policy)

        return counted

    def _by_volumes(self) -> tuple[Space, Score, Score, str] | None:
        if self._model.takes_time():
            return None
        with suppress(NeedsSimulation):
            lives = Lives(*self._inputs)
            steps = natural_steps(lives, 3, 60)
            coarse = Volumes(lives, steps, self._context.control)
            if coarse.work < _MOST_COARSE_WORK:
                fine = Volumes(lives, 4 * steps, self._context.control)
                space = Space(self._model, lives.median, 2.02 * coarse.step)
                return space, lambda one: coarse.solve(one).cost, lambda one: fine.solve(one).cost, _BY_VOLUMES
        return None

    def _by_simulation(self, simulator: SystemSimulator, size: int) -> tuple[Space, Score, Score, str]:
        """Every policy meets the same histories, so that their differences are not noise."""
        context = self._context
        mission = self._model.study.mission_time
        replaced = simulator.sample(range(size), context.control).by_part[:, REPLACEMENTS, 0] / size
        usual = dict(zip(self._model.parts, (mission / np.maximum(replaced, 1e-9)).tolist(), strict=True))

        def scorer(trials: int) -> Score:
            def score(policy: SystemPolicy) -> float:
                def batch(histories: range) -> float:
                    return float(self._measure(simulator, histories, policy, None).sum())

                return sum(run_batches(batch, trials, max(size // 4, 2), context.threads, context.control)) / trials

            return score

        space = Space(self._model, lambda name: 2 * usual[name], min(mission, *usual.values()) / 50)
        return space, scorer(max(size // 4, 50)), scorer(max(2 * size, 400)), _BY_SIMULATION

    def _measure(self, simulator: SystemSimulator, histories: range, policy: SystemPolicy, seed: int | None) -> Floats:
        samples = simulator.sample(histories, self._context.control, policy=policy, seed=seed).samples
        return samples[:, COST] if self._objective == "cost" else samples[:, DOWNTIME] / self._model.study.mission_time

    def _confirm(self, simulator: SystemSimulator, size: int, policies: Sequence[SystemPolicy], how: str) -> Result:
        context = self._context
        study = self._model.study
        column = self._objective

        def batch(histories: range) -> list[Moments]:
            columns = [self._measure(simulator, histories, one, study.seed ^ 2**62) for one in policies]
            return [Moments.of(np.stack(columns, axis=1).reshape(len(histories), 1, -1), 1)]

        control = context.control.part(1, 2, context.message(Stage.CONFIRMING))
        trials = min(study.trials, _MOST_CONFIRMATIONS)
        (sums,) = estimate(batch, trials, size, context.threads, control)
        winner = _advised(sums)
        candidates: list[Row] = [
            {
                "policy": name,
                **sums.cells(column, 0, at),
                **_Saving.of(sums, at, _PRESENT).cells(column),
                "advised": at == winner,
            }
            for at, name in enumerate(_NAMES)
        ]
        gain = _Saving.of(sums, winner, _TO_FAILURE)
        tables: Tables = {
            "settings": policy_rows(self._model, policies[winner]),
            "candidates": candidates,
            "savings": [] if winner == _TO_FAILURE else [{"against": TO_FAILURE, **gain.cells(column)}],
            "solution": [{"method": how, "step": None}],
        }
        return changed(context.result("optimize", tables, simulator.warnings(), trials), method="simulate")
