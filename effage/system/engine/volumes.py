"""A system's expected costs and failures by finite volumes, which is an approximation."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.problems import NeedsSimulation, Problem, refuse, warning
from effage.sampling.control import Control
from effage.sampling.lives import Life
from effage.system.engine.lives import Lives
from effage.system.engine.volumes_kernel import Flows, Grid, Work, march
from effage.system.model import SystemPolicy

MOST_MODES = 256
_MOST_CELLS = 20_000_000
_MOST_WORK = 5e10
_MOST_STRAIN = 0.2


class ExpectedCosts(NamedTuple):
    flows: Flows
    part_costs: Floats
    running_costs: Floats
    """By step, without the overhauls."""
    overhaul_costs: Floats

    @property
    def cost(self) -> float:
        return float(self.running_costs.sum() + self.overhaul_costs.sum())


def natural_steps(lives: Lives, in_a_gap: float, fewest: int) -> int:
    """So many that about `in_a_gap` lie between one part's failure and the next, and that overhauls can fall on one."""
    failures = sum(lives.model.study.mission_time / lives.median(name) for name in lives.laws)
    return 60 * math.ceil(max(min(in_a_gap * failures, 1e9), fewest) / 60)


class Volumes:
    """Raises NeedsSimulation."""

    def __init__(self, lives: Lives, steps: int, control: Control) -> None:
        model = lives.model
        place = lives.place
        self._lives = lives
        self._control = control
        self.steps = steps
        self.step = model.study.mission_time / steps
        if (leads := lives.tree.modes(MOST_MODES)) is None:
            cause = (
                f"finite volumes take at most {MOST_MODES} modes, or ways to work with parts down, and this has more"
            )
            raise NeedsSimulation((*place, "structure"), cause)
        self._leads = np.array(leads, np.int64)
        self.work = sum(len(set(row)) + 2 for row in leads) * len(model.parts) * steps**2 / 2
        """About how many operations a solution takes."""
        if self.work > _MOST_WORK or self._leads.size * steps > _MOST_CELLS:
            cause = (
                f"{steps:,} steps are too many for {len(model.parts)} parts in {len(leads)} modes: lengthen the step"
            )
            raise NeedsSimulation((*place, "study", "step"), cause)
        ages = np.arange(steps + 2) * self.step * (1 + 1e-12)
        hazards = np.array([lives.hazard(name, np.append(self.step / 2, ages)) for name in model.parts])
        # A new part can fail again in what is left of the step; with this, a constant rate comes out exactly.
        again = 1 + np.minimum(hazards[:, :1], 1)
        chances = np.where(hazards[:, 2:] > 700, 1, -np.expm1(-np.diff(hazards[:, 1:])))
        self._chances = np.minimum(chances * again, 1)
        self._costs = np.array([part.cost for part in model.parts.values()])

    def _in_steps(self, policy: SystemPolicy, key: str) -> Floats:
        limits = policy.limits(key)
        return np.array([limits.get(name, math.inf) / self.step for name in self._lives.laws]).round(6)

    def _grid(self, policy: SystemPolicy) -> Grid:
        cells = np.arange(self.steps + 1.0)
        oldest = self._in_steps(policy, "age_replacement")
        if oldest.min() < 2:
            raise refuse((*self._lives.place, "study", "step"), "the step must be at most half of each replacement age")
        times = np.array(self.overhaul_times(policy)) / self.step
        limits = self._in_steps(policy, "overhaul") - (times - np.rint(times))[:, None]
        return Grid(
            self._leads,
            self._chances * np.clip(oldest[:, None] - cells, 0, 1),
            np.clip(cells + 1 - self._in_steps(policy, "opportunistic")[:, None], 0, 1),
            oldest,
            np.rint(times).astype(np.int64),
            np.ceil(np.clip(limits - 1e-6, 0, self.steps + 2)).astype(np.int64),
        )

    def overhaul_times(self, policy: SystemPolicy) -> list[float]:
        return [time for time in policy.overhaul_times() if time < self._lives.model.study.mission_time]

    def _march(self, policy: SystemPolicy, *, renews: bool) -> Flows:
        grid = self._grid(policy)
        modes, parts = self._leads.shape
        mass, following = np.zeros((2, modes, parts, self.steps + 3))
        mass[0, :, 0] = 1
        failed, caused, replaced = np.zeros((3, self.steps, parts))
        flows = Flows(failed, caused, replaced, np.zeros((len(grid.overhauls), parts)), np.zeros(self.steps))
        work = Work(mass, following, np.zeros(parts), np.zeros(modes + 1), np.zeros(self.steps + 1), self._control.flag)
        march(grid, work, flows, renews)
        self._control.raise_if_cancelled()
        return flows

    def solve(self, policy: SystemPolicy) -> ExpectedCosts:
        flows = self._march(policy, renews=True)
        discount_factor = np.exp(-policy.discount_rate * self.step * (np.arange(self.steps) + 0.5))[:, None]
        planned = np.exp(-policy.discount_rate * np.array(self.overhaul_times(policy)))[:, None]
        running = flows.replaced * discount_factor * self._costs
        overhauled = flows.overhauled * planned * self._costs
        return ExpectedCosts(
            flows,
            running.sum(axis=0) + overhauled.sum(axis=0),
            (running + flows.caused * discount_factor * policy.failure_cost).sum(axis=1),
            overhauled.sum(axis=1) + planned[:, 0] * (policy.overhaul.cost if policy.overhaul else 0),
        )

    def first_failure(self, policy: SystemPolicy) -> Life:
        masses = self._march(policy, renews=False).caused.sum(axis=1)
        return Life(np.linspace(0, self.steps * self.step, self.steps + 1), masses, max(1 - float(masses.sum()), 1e-16))

    def warnings(self, flows: Flows) -> list[Problem]:
        chance = flows.strain.sum() / max(flows.failed.sum(), 1e-300)
        cause = "parts often fail more than once in a step, which is then too long to trust"
        return [warning((*self._lives.place, "study", "step"), cause)] if chance > _MOST_STRAIN else []
