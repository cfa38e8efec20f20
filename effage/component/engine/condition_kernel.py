"""A unit's condition: the probability of each state, and of when it was entered.

Time is cut into cells. The units that enter a state within one cell are a *cohort*, taken to be spread evenly over it,
so the share that is still there later is a difference of the scatter's mean excess. The error falls with the square of
a cell's width. New and repaired units enter at one exact age, as a *point*, which a state without scatter passes on.

Each row of the arrays is one unit, at one node of the factors. Whatever its chances lack of 1 has failed.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference, out_of_line
from effage.base.jit.compilation import helper, inlined, kernel
from effage.component.engine.effects_kernel import RENEWAL, REPAIR
from effage.component.engine.scatter_kernel import ScatterTables, mean_excess, survival, survival_and_density
from effage.component.engine.wear_kernel import WEAR_TIE

UNIT = record_type(node=np.int64, age=np.float64, repairs=np.int64, cells=np.int64, points=np.int64)
"""`cells` and `points` say how many of its row's are in use."""
POINT = record_type(entered=np.float64, state=np.int64, mass=np.float64, staying=np.float64)
"""Its probability is its `mass`, which sudden failures wear down, times the share that is `staying` in the state."""
NO_REPORT = -1
"""For a unit that is only known to work."""
LEAST_CHANCE = 1e-300
"""What is less likely counts as impossible."""


class WearArrays(NamedTuple):
    """How a unit wears, is reported and is repaired."""

    times: Floats
    """By node and state that ages."""
    rates: Floats
    """By working state. If the last state is the failure, there are as many as there are states that age."""
    reports: Floats
    """By true and reported state."""
    outcomes: Floats
    """As `Nodes` has them."""
    scatter: ScatterTables


class ConditionArrays(NamedTuple):
    """By row. Only the states between the first and the last have cohorts, so those of state s stand at s - 1."""

    units: RecordArray
    chances: Floats
    """By state. The last state needs no cohorts, and keeps its whole probability here."""
    points: RecordArray
    edges: Floats
    """The ages at which the cells begin and end."""
    first: Integers
    """By state: its oldest cohort that is not empty."""
    masses: Floats
    """By state and cohort, as for a point."""
    staying: Floats


@inlined
def _add_point(wear: WearArrays, condition: ConditionArrays, row: int, state: int, mass: float) -> None:
    """At the start of a state, now."""
    unit = condition.units[row]
    if state < len(wear.rates):
        condition.chances[row, state] += mass
    if state < wear.times.shape[1] and mass > 0:
        point = condition.points[row, unit["points"]]
        point["entered"] = unit["age"]
        point["state"] = state
        point["mass"] = mass
        point["staying"] = 1.0
        unit["points"] += 1


@inlined
def _advance_points(wear: WearArrays, condition: ConditionArrays, row: int, state: int, end: float) -> float:
    """Those of one state, up to the age `end`. Returns what leaves it for a cohort of the next."""
    unit = condition.units[row]
    mean = wear.times[unit["node"], state]
    outflow = 0.0
    for at in range(unit["points"]):
        point = condition.points[row, at]
        if point["state"] != state or point["mass"] == 0:
            continue
        start = max(unit["age"], point["entered"])
        x = (end - point["entered"]) / mean
        if wear.scatter.scatters[state]["is_fixed"] and x > 1 - WEAR_TIE:
            point["entered"] = min(point["entered"] + mean, end)
            point["state"] = state + 1
            point["mass"] *= math.exp(-wear.rates[state] * (point["entered"] - start))
            continue
        staying = survival(wear.scatter, state, x)
        exposure = wear.rates[state] * (end - start)
        unfailed = math.exp(-exposure)
        outflow += point["mass"] * (point["staying"] - staying) * _mean_unfailed(exposure, unfailed)
        point["mass"] *= unfailed
        point["staying"] = staying
        condition.chances[row, state] += point["mass"] * staying
    return outflow


@inlined
def _mean_unfailed(exposure: float, unfailed: float) -> float:
    """The share that escapes sudden failure for an evenly spread part of an `exposure`, as `unfailed` does for all."""
    return (1 - unfailed) / exposure if exposure > 1e-4 else 1 - exposure / 2 + exposure**2 / 6


@inlined
def _advance_cohorts(wear: WearArrays, condition: ConditionArrays, row: int, state: int, inflow: float) -> float:
    """Those of one state, through the row's newest cell, in which `inflow` enters. Returns what leaves for the next."""
    cell = condition.units[row]["cells"]
    edges = condition.edges[row]
    masses = condition.masses[row, state - 1]
    stayed = condition.staying[row, state - 1]
    masses[cell] = inflow
    stayed[cell] = 1.0
    first = condition.first[row, state]
    while first <= cell and masses[first] * stayed[first] == 0:
        first += 1
    condition.first[row, state] = first
    if first > cell:
        return 0.0
    end = edges[cell + 1]
    speed = 1 / wear.times[condition.units[row]["node"], state]
    exposure = wear.rates[state] * (end - edges[cell])
    unfailed = math.exp(-exposure)
    mean_unfailed = _mean_unfailed(exposure, unfailed)
    outflow = 0.0
    total = 0.0
    oldest_excess = mean_excess(wear.scatter, state, (end - edges[first]) * speed)
    for at in range(first, cell + 1):
        youngest_excess = mean_excess(wear.scatter, state, (end - edges[at + 1]) * speed)
        mean_survival = (youngest_excess - oldest_excess) / ((edges[at + 1] - edges[at]) * speed)
        staying = min(max(mean_survival, 0.0), stayed[at])
        outflow += masses[at] * (stayed[at] - staying)
        masses[at] *= unfailed
        stayed[at] = staying
        total += masses[at] * staying
        oldest_excess = youngest_excess
    newest_gain = inflow * (mean_unfailed - unfailed)  # the newest cohort was there for only part of the cell
    masses[cell] += newest_gain
    condition.chances[row, state] += total + newest_gain * stayed[cell]
    return outflow * mean_unfailed


@inlined
def _advance_last(wear: WearArrays, condition: ConditionArrays, row: int, inflow: float, end: float) -> None:
    """The last state, if a unit still works in it."""
    unit = condition.units[row]
    last = wear.times.shape[1]
    exposure = wear.rates[last] * (end - unit["age"])
    unfailed = math.exp(-exposure)
    chance = condition.chances[row, last] * unfailed + inflow * _mean_unfailed(exposure, unfailed)
    for at in range(unit["points"]):
        point = condition.points[row, at]
        if point["state"] == last and point["mass"] > 0:
            chance += point["mass"] * math.exp(-wear.rates[last] * (end - point["entered"]))
            point["mass"] = 0.0
    condition.chances[row, last] = chance


@helper
def advance(wear: WearArrays, condition: ConditionArrays, row: int, age: float, cells: int) -> None:
    """Let the unit wear with no work until it has this `age`, in so many equal `cells`."""
    out_of_line()
    unit = condition.units[row]
    ageing_states = wear.times.shape[1]
    span = age - unit["age"]
    for cell in range(cells):
        end = age - span * (cells - 1 - cell) / cells
        if end <= unit["age"]:  # too short a time to tell from rounding
            continue
        condition.edges[row, unit["cells"] + 1] = end
        flow = 0.0
        for state in range(ageing_states):
            condition.chances[row, state] = 0.0
            flow = _advance_cohorts(wear, condition, row, state, flow) if state else 0.0
            flow += _advance_points(wear, condition, row, state, end)
        if len(wear.rates) > ageing_states:
            _advance_last(wear, condition, row, flow, end)
        unit["age"] = end
        unit["cells"] += 1


@inlined
def chance_of_working(condition: ConditionArrays, row: int) -> float:
    total = 0.0
    for state in range(condition.chances.shape[1]):
        total += condition.chances[row, state]
    return total


@helper
def failure_density(wear: WearArrays, condition: ConditionArrays, row: int) -> float:
    """That of failing at the present age: suddenly, or by wearing out."""
    unit = condition.units[row]
    density = 0.0
    for state in range(len(wear.rates)):
        density += wear.rates[state] * condition.chances[row, state]
    if len(wear.rates) > wear.times.shape[1]:
        return density
    state = len(wear.rates) - 1
    speed = 1 / wear.times[unit["node"], state]
    for at in range(unit["points"]):
        point = condition.points[row, at]
        if point["state"] == state:
            x = (unit["age"] - point["entered"]) * speed
            density += point["mass"] * speed * survival_and_density(wear.scatter, state, x)[1]
    for at in range(condition.first[row, state], unit["cells"] if state else 0):
        start = condition.edges[row, at]
        end = condition.edges[row, at + 1]
        youngest_staying = survival(wear.scatter, state, (unit["age"] - end) * speed)
        oldest_staying = survival(wear.scatter, state, (unit["age"] - start) * speed)
        density += condition.masses[row, state - 1, at] * (youngest_staying - oldest_staying) / (end - start)
    return density


@helper
def _weigh(condition: ConditionArrays, row: int, state: int, factor: float) -> None:
    out_of_line()
    unit = condition.units[row]
    condition.chances[row, state] *= factor
    if 0 < state <= condition.masses.shape[1]:
        for at in range(condition.first[row, state], unit["cells"]):
            condition.masses[row, state - 1, at] *= factor
    for at in range(unit["points"]):
        if condition.points[row, at]["state"] == state:
            condition.points[row, at]["mass"] *= factor


@inlined
def _report_chance(wear: WearArrays, state: int, report: int) -> float:
    return 1.0 if report == NO_REPORT else float(wear.reports[state, report])


@helper
def observe(wear: WearArrays, condition: ConditionArrays, row: int, report: int) -> float:
    """Bayes' rule, for a unit that is seen working and gets this report. Returns the chance of that."""
    out_of_line()
    chance = 0.0
    for state in range(len(wear.rates)):
        chance += condition.chances[row, state] * _report_chance(wear, state, report)
    if chance > LEAST_CHANCE:
        for state in range(len(wear.rates)):
            _weigh(condition, row, state, _report_chance(wear, state, report) / chance)
    return chance


@helper
def _renew(wear: WearArrays, condition: ConditionArrays, row: int) -> None:
    unit = condition.units[row]
    unit["age"] = 0.0
    unit["repairs"] = 0
    unit["cells"] = 0
    unit["points"] = 0
    condition.edges[row, 0] = 0.0
    for state in range(condition.chances.shape[1]):
        condition.first[row, state] = 0
        condition.chances[row, state] = 0.0
    _add_point(wear, condition, row, 0, 1.0)


@helper
def _repair(wear: WearArrays, condition: ConditionArrays, row: int) -> None:
    """The points for where it lands are added last, so that they are not weighed with what it leaves unchanged."""
    unit = condition.units[row]
    states = condition.chances.shape[1]
    outcomes = wear.outcomes[min(unit["node"], len(wear.outcomes) - 1)]
    free = unit["points"]
    for landing in range(states):
        mass = 0.0
        for state in range(states):
            mass += condition.chances[row, state] * outcomes[state, unit["repairs"], landing]
        condition.points[row, free + landing]["mass"] = mass
    for state in range(states):
        _weigh(condition, row, state, outcomes[state, unit["repairs"], states])
    for landing in range(states):
        _add_point(wear, condition, row, landing, condition.points[row, free + landing]["mass"])
    unit["repairs"] += 1


@helper
def apply(wear: WearArrays, condition: ConditionArrays, row: int, effect: int) -> None:
    """The effect of work. Only a renewal reaches a unit that has failed."""
    out_of_line()
    if effect == RENEWAL:
        _renew(wear, condition, row)
    elif effect == REPAIR:
        _repair(wear, condition, row)
    elif effect >= 0:
        working = chance_of_working(condition, row)
        for state in range(len(wear.rates)):
            _weigh(condition, row, state, 0.0)
        _add_point(wear, condition, row, effect, working)


@kernel
def advance_each(
    wear: WearArrays,
    condition: ConditionArrays,
    assets: Integers,
    times: Floats,
    cells: Integers,
    negligible: float,
    course: Floats,
) -> None:
    """Take each row through its asset's rising `times` from now, in that asset's number of `cells` for each step.

    `course` gets the chances by row, time and state. A row is given up once its chance of working is `negligible`.
    """
    wear = by_reference(wear)
    condition = by_reference(condition)
    for row in range(len(assets)):
        now = condition.units[row]["age"]
        for step in range(times.shape[1]):
            advance(wear, condition, row, now + times[assets[row], step], cells[assets[row]])
            for state in range(course.shape[2]):
                course[row, step, state] = condition.chances[row, state]
            if chance_of_working(condition, row) <= negligible:
                break


@kernel
def observe_each(wear: WearArrays, condition: ConditionArrays, report: int, chances: Floats) -> None:
    wear = by_reference(wear)
    condition = by_reference(condition)
    for row in range(len(chances)):
        chances[row] = observe(wear, condition, row, report)


@kernel
def apply_each(wear: WearArrays, condition: ConditionArrays, effect: int) -> None:
    wear = by_reference(wear)
    condition = by_reference(condition)
    for row in range(len(condition.units)):
        apply(wear, condition, row, effect)
