"""Finite volumes: one age density for each part in each mode, coupled through the other parts' mean hazards.

Cell a holds the age of a steps, and the last cell a part that has failed and waits. In each mode, every part's cells
add up to the probability of the mode.
"""

from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import helper, inlined, kernel

FAILS = -1
STOPPED = -2
"""In place of a mode: the system fails with this part; or the part stands still, and cannot fail."""
_NEGLIGIBLE = 1e-250


class Grid(NamedTuple):
    leads: Integers
    """By mode and part: the mode that its failure leads to."""
    chances: Floats
    """By part and cell: of failing in a step."""
    ripe: Floats
    """By part and cell: the share that a system failure in this step replaces."""
    oldest: Floats
    """By part, in steps: the age at which it is replaced."""
    overhauls: Integers
    """The step at whose start each is done."""
    overhaul_cells: Integers
    """By overhaul and part: the first cell that is replaced."""


class Flows(NamedTuple):
    """What is expected in each step."""

    failed: Floats
    caused: Floats
    replaced: Floats
    overhauled: Floats
    """By overhaul and part."""
    strain: Floats
    """The mean square of the chance of any failure in a step, which says whether the step is too long."""


class Work(NamedTuple):
    mass: Floats
    """By mode, part and cell."""
    following: Floats
    """By mode, part and cell: the masses after the step."""
    own: Floats
    """By part: its chance of failing in this step and mode."""
    outward: Floats
    """By mode, with the system's failure first: the chance of going there in this step."""
    survivors: Floats
    cancel: RecordArray


@helper
def _replace_for_age(grid: Grid, work: Work, replaced: Floats, step: int, at_end: bool) -> None:
    for part in range(len(grid.oldest)):
        if grid.oldest[part] <= step:
            cell = int(np.ceil(grid.oldest[part]))
            late = cell - grid.oldest[part]
            for mode in range(len(work.mass) if late or not at_end else 0):
                mass = work.mass[mode, part]
                amount = mass[cell]
                mass[cell] = 0.0
                mass[0] += amount * (1 - late)
                mass[1] += amount * late
                replaced[part] += amount


@helper
def _overhaul(work: Work, cells: Integers, replaced: Floats) -> None:
    for part in range(len(cells)):
        whole = work.mass[0, part]
        for mode in range(len(work.mass)):
            mass = work.mass[mode, part]
            for cell in range(len(mass)):
                amount = mass[cell]
                mass[cell] = 0.0
                is_replaced = cell >= cells[part] or cell == len(mass) - 1
                whole[0 if is_replaced else cell] += amount
                replaced[part] += amount * is_replaced


@helper
def _find_chances(grid: Grid, work: Work, mode: int, ages: int) -> tuple[float, float]:
    """Returns the mode's probability, and the sum of its parts' chances."""
    probability = work.mass[mode, 0, -1]
    total = 0.0
    for cell in range(ages):
        probability += work.mass[mode, 0, cell]
    for target in range(len(work.outward)):
        work.outward[target] = 0.0
    for part in range(len(work.own) if probability > _NEGLIGIBLE else 0):
        flow = 0.0
        mass = work.mass[mode, part]
        chances = grid.chances[part]
        if grid.leads[mode, part] != STOPPED:
            for cell in range(ages):
                flow += mass[cell] * chances[cell]
            work.outward[grid.leads[mode, part] - FAILS] += flow / probability
        work.own[part] = flow / probability
        total += flow / probability
    return probability, total


@inlined
def _carry(survivors: Floats, waiting: float, share: float, into: Floats) -> None:
    """A share of a part's survivors goes into a mode, along with what has failed and waits."""
    into[-1] += share * waiting
    for cell in range(len(survivors)):
        into[cell] += share * survivors[cell]


@inlined
def _restore(survivors: Floats, waiting: float, share: float, into: Floats, ripe: Floats) -> float:
    """As `_carry`, through a failure of the system. Returns the mass that is replaced: what waits, and what is ripe."""
    replaced = share * waiting
    for cell in range(len(survivors)):
        into[cell] += share * survivors[cell] * (1 - ripe[cell])
        replaced += share * survivors[cell] * ripe[cell]
    return replaced


@helper
def _advance(grid: Grid, work: Work, flows: Flows, mode: int, step: int, renews: bool) -> None:
    ages = step + 1
    probability, total = _find_chances(grid, work, mode, ages)
    if probability <= _NEGLIGIBLE:
        return
    flows.strain[step] += probability * total * total
    scale = 1 / max(total, 1.0)  # at most one part fails in a step
    survivors = work.survivors[:ages]
    for part in range(len(work.own)):
        lead = grid.leads[mode, part]
        own = work.own[part] * scale
        running = int(lead != STOPPED)
        mass = work.mass[mode, part]
        chances = grid.chances[part]
        for cell in range(ages):
            survivors[cell] = mass[cell] * (1 - running * scale * chances[cell])
        flows.failed[step, part] += own * probability
        newborn = own * probability if lead == FAILS else 0.0
        flows.caused[step, part] += newborn
        if lead >= 0:
            work.following[lead, part, -1] += own * probability
        for target in range(FAILS if renews else 0, len(work.mass)):
            # That the other parts lead there, or for this mode, that none fails.
            outward = work.outward[target - FAILS]
            chance = 1 - total * scale if target == mode else outward * scale - own * (lead == target)
            if chance <= 1e-18 or own >= 1:
                continue
            into = work.following[max(target, 0), part, running:]  # a running part is a cell older
            if target == FAILS:
                newborn += _restore(survivors, mass[-1], chance / (1 - own), into, grid.ripe[part])
            else:
                _carry(survivors, mass[-1], chance / (1 - own), into)
        if renews:
            # Fitted in mid-step, it is half a step old at the end.
            work.following[0, part, 0] += newborn / 2
            work.following[0, part, 1] += newborn / 2
            flows.replaced[step, part] += newborn


@kernel
def march(grid: Grid, work: Work, flows: Flows, renews: bool) -> None:
    """Unless it `renews`, the system's first failure is final."""
    grid = by_reference(grid)
    work = by_reference(work)
    flows = by_reference(flows)
    steps = len(flows.failed)
    overhaul = 0
    for step in range(steps + 1):
        _replace_for_age(grid, work, flows.replaced[max(step - 1, 0)], step, step == steps)
        while overhaul < len(grid.overhauls) and grid.overhauls[overhaul] == step:
            _overhaul(work, grid.overhaul_cells[overhaul], flows.overhauled[overhaul])
            overhaul += 1
        if step == steps or work.cancel[0]:
            return
        for mode in range(len(work.mass)):
            _advance(grid, work, flows, mode, step, renews)
        for mode in range(len(work.mass)):
            for part in range(len(work.own)):
                mass = work.mass[mode, part]
                following = work.following[mode, part]
                for cell in range(step + 2):
                    mass[cell] = following[cell]
                    following[cell] = 0.0
                mass[-1] = following[-1]
                following[-1] = 0.0
