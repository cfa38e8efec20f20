"""The heated tank. Level and heat have closed forms between events, and failures are drawn by thinning."""

import numpy as np

from tests.reference_figures.common import averages

HISTORIES = 1_000_000
# The example holds these inside expressions.
MISSION, LEVEL, HEAT, FLOW, INLET, POWER = 1000, 7.0, 30.9261, 1.5, 15, 23.88915
DRY, LOW, HIGH, FULL, BOIL = 4, 6, 8, 10, 100
RATES = 2 * np.array([0.00114155, 0.00142855, 0.00078125])  # Two pumps and the valve; each sticks open or shut.
STEADY, FILLING, DRAINING = range(3)
ORDERS = np.array([[1, 1, 0], [0, 1, 0], [1, 0, 1]], bool)  # Whether each unit is told to be open, in each mode.


def wear(heat):
    return (3.0295 * np.exp(0.05756 * (heat - 20)) + 0.7578 * np.exp(-0.2301 * (heat - 20))) / 3.7873


def heat_after(wait, heat, level, inflow, rise):
    """The equation is linear on a clock that runs at 1 / level."""
    clock = np.where(rise == 0, wait / level, np.log1p(rise * wait / level) / rise)
    return heat + (inflow * (INLET - heat) + POWER) * np.where(inflow == 0, clock, -np.expm1(-inflow * clock) / inflow)


@np.errstate(divide="ignore", invalid="ignore")  # np.where also works out the branch that it drops.
def simulate(count, rng):
    ends = {name: np.zeros(count, bool) for name in ("dry_out", "overflow", "overheat")}
    who, mode = np.arange(count), np.full(count, STEADY)
    left, level, heat = np.full(count, float(MISSION)), np.full(count, LEVEL), np.full(count, HEAT)
    sound, stuck_open = np.ones((3, count), bool), np.zeros((3, count), bool)
    while len(who):
        flows = FLOW * (stuck_open | (sound & ORDERS[:, mode]))
        inflow = flows[0] + flows[1]
        rise = inflow - flows[2]
        mark = np.where(rise > 0, np.where(mode == DRAINING, FULL, HIGH), np.where(mode == FILLING, DRY, LOW))
        reach = np.where(rise == 0, np.inf, (mark - level) / rise)
        span = np.minimum(reach, left)
        # The heat is monotone and the wear convex, so the wear is greatest at one end.
        bound = np.maximum(wear(heat), wear(heat_after(span, heat, level, inflow, rise).clip(max=BOIL)))
        rates = (RATES[:, None] * sound).cumsum(axis=0)
        wait = np.minimum(span, rng.standard_exponential(len(who)) / (bound * rates[-1]))
        heat = heat_after(wait, heat, level, inflow, rise)
        level, left = np.where(wait == reach, mark, level + rise * wait), left - wait
        mode = np.where(level >= HIGH, DRAINING, np.where(level <= LOW, FILLING, mode))
        boiled = heat >= BOIL  # It boiled on the way, so before whatever ended the wait.

        tried = np.flatnonzero((wait < span) & ~boiled)
        luck = rng.random(len(tried)) * bound[tried] * rates[-1, tried]
        unit = (rates[:, tried] * wear(heat[tried]) <= luck).sum(axis=0)
        stuck = unit[unit < 3], tried[unit < 3]
        sound[stuck], stuck_open[stuck] = False, rng.random(len(stuck[0])) < 0.5

        dry, full = ~boiled & (level <= DRY), ~boiled & (level >= FULL)
        for end, happened in zip(ends.values(), (dry, full, boiled), strict=True):
            end[who[happened]] = True
        going = np.flatnonzero(~(dry | full | boiled) & (left > 0))
        who, mode, left, level, heat, sound, stuck_open = (
            one.take(going, axis=-1) for one in (who, mode, left, level, heat, sound, stuck_open)
        )
    return {(MISSION, name): end for name, end in ends.items()}


def figures(histories=HISTORIES):
    return averages(simulate, histories)
