"""The forward filter: an asset's condition, and the probability of each observation, along its records."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import helper, kernel
from effage.component.engine.condition_kernel import (
    LEAST_CHANCE,
    ConditionArrays,
    WearArrays,
    advance,
    apply,
    chance_of_working,
    failure_density,
    observe,
)
from effage.component.engine.effects_kernel import RENEWAL, REPAIR
from effage.records.observations_kernel import Observed

OBSERVATION = record_type(age=np.float64, kind=np.int64, state=np.int64, cells=np.int64)
"""`cells` is how many the time since the last observation is cut into."""
PASS = record_type(first=np.int64, end=np.int64, node=np.int64, first_prediction=np.int64)
"""One asset's observations, at one node of the factors."""
FOUND = record_type(log_chance=np.float64, log_chance_of_entry=np.float64, impossible=np.int64)
"""Of a pass: of all its observations, and of those that the rest are conditional on; which is impossible, or -1."""
_LOG_OF_IMPOSSIBLE = -690.0
_SURELY_WORKING = 1 - 1e-13


class Predictions(NamedTuple):
    """By pass and observation, just before it. With no rows, none are made."""

    chances: Floats
    """By state."""
    log_chances: Floats
    """Of the earlier observations."""


@helper
def _take(wear: WearArrays, condition: ConditionArrays, row: int, seen: RecordArray) -> float:
    """Observe a record, and apply its work. Returns its probability, or the density of a failure at that very age."""
    kind = seen["kind"]
    if kind == Observed.NOTHING or kind == Observed.RENEWED:
        chance = 1.0
    elif kind == Observed.FAILED:
        chance = failure_density(wear, condition, row)
    elif kind == Observed.FOUND_FAILED:
        working = chance_of_working(condition, row)
        chance = 1 - working if working < _SURELY_WORKING else 0.0
    else:
        chance = observe(wear, condition, row, int(seen["state"]))
    if kind >= Observed.REPAIRED:
        apply(wear, condition, row, REPAIR if kind == Observed.REPAIRED else RENEWAL)
    return chance


@kernel
def follow_records(
    wear: WearArrays,
    condition: ConditionArrays,
    observations: RecordArray,
    passes: RecordArray,
    refinement: int,
    found: RecordArray,
    predictions: Predictions,
) -> None:
    """Each pass leaves its condition in its own row. If there is only one row, they all use that."""
    wear = by_reference(wear)
    condition = by_reference(condition)
    for number in range(len(passes)):
        own = passes[number]
        result = found[number]
        result["log_chance"] = 0.0
        result["log_chance_of_entry"] = 0.0
        result["impossible"] = -1
        row = min(number, len(condition.units) - 1)
        condition.units[row]["node"] = own["node"]
        apply(wear, condition, row, RENEWAL)
        for step in range(own["end"] - own["first"]):
            seen = observations[own["first"] + step]
            advance(wear, condition, row, seen["age"], seen["cells"] * refinement)
            if len(predictions.chances):
                predictions.log_chances[own["first_prediction"] + step] = result["log_chance"]
                for state in range(predictions.chances.shape[1]):
                    predictions.chances[own["first_prediction"] + step, state] = condition.chances[row, state]
            chance = _take(wear, condition, row, seen)
            if not chance > LEAST_CHANCE:
                result["log_chance"] += _LOG_OF_IMPOSSIBLE
                result["impossible"] = step
                break
            result["log_chance"] += math.log(chance)
            if seen["kind"] == Observed.ENTERED:
                result["log_chance_of_entry"] = result["log_chance"]
