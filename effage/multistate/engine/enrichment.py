"""State-space enrichment: each state is split by the number of steps spent in it.

What enters a state in a step is taken to enter evenly through that step, and what depends on the time in the state is
integrated exactly. So the error falls with the square of the step, and jumps and infinite rates need no special care.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, cast

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from effage.base.arrays import Floats, Integers
from effage.base.blas import one_blas_thread
from effage.multistate.engine.exits import Exit
from effage.sampling.control import Control, Progress

_CERTAIN = 745.0
_MOST_DENSE = 50
"""For so few states, making a sparse matrix costs more than it saves."""


def departures(exits: Sequence[Exit], grid: Floats) -> tuple[Floats, Floats, float]:
    """By the time in the state alone: the chance of each exit in each cell, its mean time there, and of none at all."""
    ages = np.unique(
        np.concatenate([grid, *(one.marks[(one.marks > 0) & (one.marks < grid[-1])] for one in exits if one.by_clock)])
    )
    sums = np.array([one.sojourn_hazard(ages) for one in exits]).reshape(len(exits), len(ages))
    sums[:, 0] = 0  # a delay of 0 falls in the first cell
    hazards = np.diff(sums)
    total = hazards.sum(axis=0)
    alive = np.exp(-np.minimum(np.append(0, np.cumsum(total)), _CERTAIN + 1))
    with np.errstate(all="ignore"):
        shares = np.where(total > 0, hazards / total, 0)
        within = np.where(total > 1e-4, 1 / total - 1 / np.expm1(np.minimum(total, 700)), 0.5)
    return shares * alive[:-1] * -np.expm1(-total), ages[:-1] + within * np.diff(ages), float(alive[-1])


class _Cohorts:
    """One state. Row 0 of its hazards is for the step of entry; the first state's own start is a cohort apart."""

    def __init__(self, exits: list[Exit], times: Floats, *, is_first: bool) -> None:
        self.exits = exits
        self._times = times
        self._steps = len(times) - 1
        self._step = times[1]
        self.targets = np.array([one.target for one in exits], dtype=int)
        chances, when, never = departures(exits, np.union1d(times, np.geomspace(1e-9 * self._step, self._step, 100)))
        below, share = np.divmod(when / self._step, 1.0)
        spread = [self._binned(below, row * (1 - share)) + self._binned(below + 1, row * share) for row in chances]
        exact = [self._binned(np.maximum(np.ceil(when / self._step - 1e-9) - 1, 0), row) for row in chances]
        self._hazards, self._first_hazards = (
            self._as_hazards(np.reshape(part, (len(exits), self._steps + 1)), never) for part in (spread, exact)
        )
        self._by_time = np.array(
            [np.diff(one.by_time(times)) if one.by_time else np.zeros(self._steps) for one in exits]
        ).reshape(-1, self._steps)
        self._is_timed = any(one.by_time or one.by_both for one in exits)
        self._usual = _chances(self._hazards)
        self._mass = np.zeros(self._steps + 1)
        """By step of entry, the latest first: it fills from the end."""
        self._first = float(is_first)

    def _binned(self, bins: Floats, weights: Floats) -> Floats:
        return np.bincount(np.minimum(bins, self._steps).astype(int), weights, self._steps + 1).astype(float)

    @staticmethod
    def _as_hazards(chances: Floats, never: float) -> Floats:
        total = chances.sum(axis=0)
        after = np.append(np.cumsum(total[::-1])[::-1][1:], 0) + never
        with np.errstate(all="ignore"):
            return np.where(total > 0, chances / total * np.minimum(np.log1p(total / after), _CERTAIN), 0)

    def _timed(self, step: int, ages: Floats, exposure: Floats) -> Floats:
        hazards = self._by_time[:, step, None] * exposure
        middle = self._times[step] + self._step / 2
        for row, one in enumerate(self.exits):
            if one.by_both:
                hazards[row] = np.minimum(one.by_both(np.array(middle), ages) * self._step * exposure, _CERTAIN)
        return hazards

    def leave(self, step: int) -> tuple[Floats, Floats]:
        """Age what is there by a step. Returns the mass that takes each exit, and each exit's chance for an entrant."""
        leaving, staying = self._usual
        first = self._first_hazards[:, step : step + 1]
        if self._is_timed:
            ages = np.maximum(np.arange(step + 1.0), 1 / 3) * self._step
            exposure = np.append(0.5, np.ones(step))
            leaving, staying = _chances(self._hazards[:, : step + 1] + self._timed(step, ages, exposure))
            first = first + self._timed(step, np.array([(step + 0.5) * self._step]), np.ones(1))
        mass = self._mass[self._steps - step + 1 :]
        flows = leaving[:, 1 : step + 1] @ mass
        mass *= staying[1 : step + 1]
        if self._first:
            first_leaving, first_staying = _chances(first)
            flows = flows + self._first * first_leaving[:, 0]
            self._first = self._first * first_staying[0]
        self._entrants_staying = staying[0]
        return flows, leaving[:, 0]

    def enter(self, step: int, mass: float) -> float:
        """Returns the probability of the state."""
        self._mass[self._steps - step] = mass * self._entrants_staying
        return float(self._first + self._mass[self._steps - step :].sum())


def _chances(hazards: Floats) -> tuple[Floats, Floats]:
    total = hazards.sum(axis=0)
    return hazards * (-np.expm1(-total) / np.maximum(total, 1e-300)), np.exp(-total)


def _passing_on(count: int, sources: Integers, targets: Integers, chances: Floats) -> Callable[[Any], Any]:
    """From what first enters each state to all that does: it may go on in the same step, through any number."""
    if count > _MOST_DENSE:
        through = sparse.csc_array((chances, (targets, sources)), (count, count))
        return cast(Callable[[Any], Any], splu(sparse.csc_array(sparse.eye_array(count) - through)).solve)
    dense = np.bincount(targets * count + sources, chances, count * count).reshape(count, count)
    return partial(np.linalg.solve, np.eye(count) - dense)


@one_blas_thread()
def enriched(count: int, exits: Sequence[Exit], horizon: float, steps: int, control: Control) -> tuple[Floats, Floats]:
    """By step and state: the probabilities at its ends, and the mass that enters in it."""
    times = np.linspace(0, horizon, steps + 1)
    by_source: dict[int, list[Exit]] = {}
    for one in exits:
        by_source.setdefault(one.source, []).append(one)
    states = {number: _Cohorts(own, times, is_first=number == 0) for number, own in by_source.items()}
    targets = np.concatenate([np.zeros(0, int), *(state.targets for state in states.values())])
    sources = np.array([number for number, state in states.items() for _ in state.exits], dtype=int)
    probabilities = np.zeros((steps + 1, count))
    entries = np.zeros((steps, count))
    onward = np.zeros(0)
    solver = None
    probabilities[:, 0] = 1
    for step in range(steps if states else 0):
        if step % 64 == 0:
            control.report(Progress(step, steps))
        flows, passing = (
            np.concatenate(part) for part in zip(*(state.leave(step) for state in states.values()), strict=True)
        )
        if solver is None or not np.array_equal(passing, onward):
            onward = passing
            solver = _passing_on(count, sources, targets, passing * (1 - 1e-15))
        entries[step] = np.maximum(solver(np.bincount(targets, flows, count)), 0)
        probabilities[step + 1] = probabilities[step] + entries[step]
        for number, state in states.items():
            probabilities[step + 1, number] = state.enter(step, entries[step, number])
    return probabilities, entries
