"""What one failure adds to each measure of a mission, roughly. It tells whether rare failures could matter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.component.process import Process


class Stakes(NamedTuple):
    """By interval. A process that does not fail at random has none."""

    unavailability: Floats
    cost: Floats
    failures: Floats


def stakes_of(process: Process, mission: float, intervals: Sequence[float]) -> Stakes:
    """A hidden failure waits half an interval, and a failure is discounted as one at any time of the mission."""
    mode = process.mode
    nothing = np.zeros(len(intervals))
    if not mode.fails_at_random:
        return Stakes(nothing, nothing, nothing)
    unnoticed = np.minimum(intervals, mission) / 2 if mode.is_hidden else nothing
    downtime = unnoticed + min(process.usual_duration(mode.failure) or 0.0, mission)
    decay = process.discount_rate * mission
    mean_discount_factor = -math.expm1(-decay) / decay if decay else 1.0
    cost = mean_discount_factor * (mode.failure.cost + process.downtime_cost * downtime)
    return Stakes(unavailability=downtime / mission, cost=cost, failures=nothing + 1)
