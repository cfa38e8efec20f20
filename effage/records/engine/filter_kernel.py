"""The forward filter: the probability of each state, and of each observation, along one asset's records.

The time between two observations is cut into cells. The units that enter a state within one cell are a *cohort*, taken
to be spread evenly over it, so the share that is still there later is a difference of the scatter's mean excess. New
and repaired units enter at one exact age. The error falls with the square of a cell's width.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import helper, inlined, kernel
from effage.records.observations_kernel import Observed

OBSERVATION = record_type(age=np.float64, kind=np.int64, state=np.int64, cells=np.int64)
"""`cells` is how many the time since the last observation is cut into."""
PASS = record_type(first=np.int64, end=np.int64, node=np.int64, traced=np.int64)
"""One asset's observations, at one set of values of the factors. Its trace starts at the row `traced`."""
SCATTER = record_type(is_fixed=np.bool_, first_log=np.float64, by_log=np.float64, by_root=np.float64)
"""Where a state's two tables start, and how many of their pieces there are for each unit of log x and of root x."""
POINT = record_type(age=np.float64, state=np.int64, mass=np.float64, staying=np.float64)
IMPOSSIBLE = -690.0
"""The logarithm of what is taken for a probability of 0."""


class Model(NamedTuple):
    """x is the time in a state over its mean."""

    times: Floats
    """By node and state that ages."""
    rates: Floats
    """By state; the last is NaN if reaching it is the failure."""
    reports: Floats
    """By true and reported state."""
    outcomes: Floats
    """By node, state, number of repairs and the state that a repair leads to, with no change last."""
    scatters: RecordArray
    log_hazards: Floats
    """By state, cubic pieces of the logarithm of the cumulative hazard, against log x."""
    excesses: Floats
    """By state, cubic pieces of the mean excess over x, against root x."""


class Work(NamedTuple):
    edges: Floats
    masses: Floats
    """By state and cohort: its probability, but for the share that has left by ageing."""
    staying: Floats
    """By state and cohort: the share that has not."""
    first: Integers
    """By state: the first cohort that the observations have not ruled out."""
    points: RecordArray
    counts: Integers
    """Of cells, points and repairs."""
    chances: Floats
    """By state. The last state needs no cohorts, and keeps its whole probability here."""


@inlined
def _survival(model: Model, state: int, x: float) -> tuple[float, float]:
    """With the density."""
    scatter = model.scatters[state]
    if scatter["is_fixed"] or x <= 0:
        return 1.0 if x < 1 else 0.0, 0.0
    position = (math.log(x) - scatter["first_log"]) * scatter["by_log"]
    at = int(min(max(position, 0.0), model.log_hazards.shape[1] - 1.0))
    piece = model.log_hazards[state, at]
    u = min(max(position - at, 0.0), 1.0)
    slope = piece[1] + u * (2 * piece[2] + 3 * u * piece[3])
    hazard = math.exp(min(piece[0] + u * (piece[1] + u * (piece[2] + u * piece[3])) + slope * (position - at - u), 7.0))
    survival = math.exp(-hazard)
    return survival, survival * hazard * slope * scatter["by_log"] / x


@inlined
def _excess(model: Model, state: int, x: float) -> float:
    if model.scatters[state]["is_fixed"]:
        return max(1 - x, 0.0)
    position = min(math.sqrt(x) * model.scatters[state]["by_root"], model.excesses.shape[1] - 1e-9)
    at = np.uint64(position)
    piece = model.excesses[state, at]
    u = position - at
    return float(piece[0] + u * (piece[1] + u * (piece[2] + u * piece[3])))


@helper
def _advance_cell(model: Model, work: Work, node: int, age: float) -> None:
    cell = work.counts[0]
    width = age - work.edges[cell]
    inflow = 0.0
    last = len(model.rates) - 1
    work.edges[cell + 1] = age
    work.counts[0] = cell + 1
    for state in range(last + 1):
        exponent = model.rates[state] * width
        if math.isnan(exponent):
            return
        whole = math.exp(-exponent)
        mean = (1 - whole) / exponent if exponent > 1e-4 else 1 - exponent / 2 + exponent**2 / 6
        if state == last:
            work.chances[last] = work.chances[last] * whole + inflow * mean
            return
        speed = 1 / model.times[node, state]
        outflow = 0.0
        for at in range(work.counts[1]):
            point = work.points[at]
            if point["state"] == state and point["mass"] > 0:
                staying = _survival(model, state, (age - point["age"]) * speed)[0]
                outflow += point["mass"] * (point["staying"] - staying)
                point["mass"] = point["mass"] * whole
                point["staying"] = staying
        if state:
            masses = work.masses[state]
            stayed = work.staying[state]
            masses[cell] = inflow
            stayed[cell] = 1.0
            older = _excess(model, state, (age - work.edges[work.first[state]]) * speed)
            for at in range(work.first[state], cell + 1):
                younger = _excess(model, state, (age - work.edges[at + 1]) * speed)
                staying = min(max((younger - older) / ((work.edges[at + 1] - work.edges[at]) * speed), 0.0), stayed[at])
                outflow += masses[at] * (stayed[at] - staying)
                masses[at] = masses[at] * whole
                stayed[at] = staying
                older = younger
            masses[cell] = inflow * mean
        inflow = outflow * mean


@helper
def _sum_states(model: Model, work: Work) -> float:
    """Fill `chances`, and return the probability of working."""
    last = len(model.rates) - 1
    for state in range(last):
        work.chances[state] = 0.0
        for at in range(work.first[state], work.counts[0] if state else 0):
            work.chances[state] += work.masses[state, at] * work.staying[state, at]
    for at in range(work.counts[1]):
        work.chances[work.points[at]["state"]] += work.points[at]["mass"] * work.points[at]["staying"]
    total = 0.0
    for state in range(last + 1):
        total += work.chances[state]
    return total


@helper
def _trace(model: Model, work: Work, age: float, row: Floats) -> None:
    states = len(model.rates)
    for state in range(states):
        row[state] = work.chances[state]
        row[states + state] = 0.0
        for at in range(work.first[state], work.counts[0] if 0 < state < states - 1 else 0):
            stayed = age - (work.edges[at] + work.edges[at + 1]) / 2
            row[states + state] += work.masses[state, at] * work.staying[state, at] * stayed
    for at in range(work.counts[1]):
        point = work.points[at]
        row[states + point["state"]] += point["mass"] * point["staying"] * (age - point["age"])


@helper
def _failure_density(model: Model, work: Work, node: int, age: float) -> float:
    last = len(model.rates) - 1
    density = 0.0
    for state in range(last + 1):
        density += model.rates[state] * work.chances[state] if model.rates[state] > 0 else 0.0
    if math.isnan(model.rates[last]):
        state = last - 1
        speed = 1 / model.times[node, last - 1]
        for at in range(work.counts[1]):
            point = work.points[at]
            if point["state"] == state:
                density += point["mass"] * speed * _survival(model, state, (age - point["age"]) * speed)[1]
        for at in range(work.first[state], work.counts[0] if state else 0):
            start = work.edges[at]
            end = work.edges[at + 1]
            left = _survival(model, state, (age - end) * speed)[0] - _survival(model, state, (age - start) * speed)[0]
            density += work.masses[state, at] * left / (end - start)
    return density


@helper
def _weigh(model: Model, work: Work, state: int, factor: float) -> None:
    work.chances[state] *= factor
    if factor == 0:
        work.first[state] = work.counts[0]
    for at in range(work.first[state], work.counts[0] if 0 < state < len(model.rates) - 1 else 0):
        work.masses[state, at] *= factor
    for at in range(work.counts[1]):
        if work.points[at]["state"] == state:
            work.points[at]["mass"] *= factor


@helper
def _enter(model: Model, work: Work, state: int, age: float, mass: float) -> None:
    if state == len(model.rates) - 1:
        work.chances[state] += 0.0 if math.isnan(model.rates[state]) else mass
    elif mass > 0:
        point = work.points[work.counts[1]]
        point["age"] = age
        point["state"] = state
        point["mass"] = mass
        point["staying"] = 1.0
        work.counts[1] += 1


@helper
def _renew(model: Model, work: Work) -> None:
    work.edges[0] = 0.0
    work.counts[0] = 0
    work.counts[1] = 0
    work.counts[2] = 0
    for state in range(len(model.rates)):
        work.first[state] = 0
        work.chances[state] = 0.0
    _enter(model, work, 0, 0.0, 1.0)


@helper
def _repair(model: Model, work: Work, node: int, age: float) -> None:
    states = len(model.rates)
    repairs = min(work.counts[2], model.outcomes.shape[2] - 1)
    outcomes = model.outcomes[min(node, len(model.outcomes) - 1)]
    landed = work.masses[0]  # state 0 has no cohorts
    for to in range(states):
        landed[to] = 0.0
        for state in range(states):
            landed[to] += work.chances[state] * outcomes[state, repairs, to]
    for state in range(states):
        _weigh(model, work, state, outcomes[state, repairs, states])
    for to in range(states):
        _enter(model, work, to, age, landed[to])
    work.counts[2] += 1


@helper
def _observe(model: Model, work: Work, node: int, seen: RecordArray, working: float) -> float:
    """Condition on an observation, and return its probability or density."""
    kind = seen["kind"]
    chance = working
    if kind == Observed.FAILED:
        chance = _failure_density(model, work, node, float(seen["age"]))
    elif kind == Observed.FOUND_FAILED:
        chance = 1 - working if working < 1 - 1e-13 else 0.0
    elif kind == Observed.RENEWED:
        chance = 1.0
    elif seen["state"] >= 0:
        chance = 0.0
        for state in range(len(model.rates)):
            chance += work.chances[state] * model.reports[state, seen["state"]]
    if kind >= Observed.REPLACED:
        _renew(model, work)
    elif chance > 1e-300:
        for state in range(len(model.rates)):
            _weigh(model, work, state, (model.reports[state, seen["state"]] if seen["state"] >= 0 else 1.0) / chance)
        if kind == Observed.REPAIRED:
            _repair(model, work, node, float(seen["age"]))
    return chance


@kernel
def filter_assets(
    model: Model,
    work: Work,
    observations: RecordArray,
    passes: RecordArray,
    refinement: int,
    logs: Floats,
    trace: Floats,
) -> None:
    """`logs` gets each pass's log probability, that of what it is conditional on, and its impossible observation or -1.

    A `trace` that has rows gets, before each observation: the states' probabilities, each of those times the mean time
    spent in the state, and the log probability so far.
    """
    model = by_reference(model)
    work = by_reference(work)
    for number in range(len(passes)):
        first = passes[number]["first"]
        node = passes[number]["node"]
        total = 0.0
        logs[number, 1] = 0.0
        logs[number, 2] = -1.0
        _renew(model, work)
        for at in range(first, passes[number]["end"]):
            seen = observations[at]
            start = work.edges[work.counts[0]]
            cells = seen["cells"] * refinement
            for cell in range(cells):
                _advance_cell(model, work, node, seen["age"] - (seen["age"] - start) * (cells - 1 - cell) / cells)
            working = _sum_states(model, work)
            if len(trace):
                row = trace[passes[number]["traced"] + at - first]
                _trace(model, work, float(seen["age"]), row)
                row[2 * len(model.rates)] = total
            if seen["kind"] == Observed.NOTHING:
                continue
            chance = _observe(model, work, node, seen, working)
            if not chance > 1e-300:
                total = total + IMPOSSIBLE
                logs[number, 2] = at - first
                break
            total += math.log(chance)
            if seen["kind"] == Observed.ENTERED:
                logs[number, 1] = total
        logs[number, 0] = total
