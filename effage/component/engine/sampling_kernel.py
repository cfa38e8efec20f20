"""Drawing single units from conditions, for the simulation to start from."""

import numpy as np

from effage.base.arrays import Floats, Integers, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import helper, kernel
from effage.component.engine.condition_kernel import ConditionArrays, WearArrays
from effage.component.engine.scatter_kernel import mean_excess, survival
from effage.sampling.random_kernel import branch, history_key, uniform

SAMPLED = record_type(
    node=np.int64, state=np.int64, left=np.float64, repairs=np.int64, age=np.float64, has_failed=np.bool_
)
"""`left` is what the unit has still to cross of its state, whose mean width is 1."""
_STREAM = 1 << 15
"""Of a history. The simulation's own are lower, and the factors' higher."""
_HALVINGS = 22


@helper
def _staying(wear: WearArrays, state: int, least: float, most: float) -> float:
    """In proportion to the chance of still being in a state, after evenly from `least` to `most` times its mean."""
    if least == most:
        return survival(wear.scatter, state, least)
    return mean_excess(wear.scatter, state, least) - mean_excess(wear.scatter, state, most)


@helper
def _left(wear: WearArrays, state: int, least: float, most: float, variate: float) -> float:
    """How much further such a unit gets before it leaves: its own survival, inverted."""
    if wear.scatter.scatters[state]["is_fixed"]:
        return 1 - least - variate * (min(most, 1.0) - least)
    goal = variate * _staying(wear, state, least, most)
    low = 0.0
    high = 1.0
    while _staying(wear, state, least + high, most + high) > goal and high < 1e9:
        low = high
        high *= 2
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if _staying(wear, state, least + middle, most + middle) > goal:
            low = middle
        else:
            high = middle
    return (low + high) / 2


@helper
def _entry(condition: ConditionArrays, row: int, state: int, variate: float) -> tuple[float, float]:
    """The ages between which a unit entered its state. The `variate` is from 0 to the chance of that state."""
    unit = condition.units[row]
    earliest = unit["age"]
    latest = unit["age"]
    for at in range(unit["points"]):
        point = condition.points[row, at]
        chance = point["mass"] * point["staying"]
        if point["state"] == state and chance > 0 and variate >= 0:
            earliest = latest = point["entered"]
            variate -= chance
    for at in range(condition.first[row, state], unit["cells"] if state else 0):
        chance = condition.masses[row, state - 1, at] * condition.staying[row, state - 1, at]
        if variate < 0:
            break
        if chance > 0:
            earliest = condition.edges[row, at]
            latest = condition.edges[row, at + 1]
            variate -= chance
    return earliest, latest


@kernel
def sample_each(
    wear: WearArrays,
    condition: ConditionArrays,
    first_rows: Integers,
    weights: Floats,
    seed: int,
    first: int,
    sampled: RecordArray,
) -> None:
    """One unit for each history from `first` on. Its asset's rows start at `first_rows`; their `weights` sum to 1."""
    wear = by_reference(wear)
    condition = by_reference(condition)
    for number in range(len(sampled)):
        key = branch(history_key(seed, first + number), _STREAM)
        row = first_rows[number]
        variate = uniform(branch(key, 0)) * (1 - 1e-12)  # so that rounding cannot carry it past the asset's last row
        while variate >= weights[row]:
            variate -= weights[row]
            row += 1
        state = 0
        variate = uniform(branch(key, 1)) * (1 - 1e-12)
        while state < len(wear.rates) and variate >= condition.chances[row, state]:
            variate -= condition.chances[row, state]
            state += 1
        unit = condition.units[row]
        one = sampled[number]
        one["node"] = unit["node"]
        one["repairs"] = unit["repairs"]
        one["age"] = unit["age"]
        one["has_failed"] = state == len(wear.rates)
        one["state"] = min(state, len(wear.rates) - 1)
        one["left"] = 1.0
        if state < wear.times.shape[1]:
            earliest, latest = _entry(condition, row, state, variate)
            mean = wear.times[unit["node"], state]
            least = (unit["age"] - latest) / mean
            most = (unit["age"] - earliest) / mean
            one["left"] = _left(wear, state, least, most, uniform(branch(key, 2)))
