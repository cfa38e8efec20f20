"""Reading a state's scatter from the tables of `scatter_tables`. x is the time in the state over its mean."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.compilation import inlined

SCATTER = record_type(is_fixed=np.bool_, first_log=np.float64, by_log=np.float64, by_root=np.float64)
"""Where a state's two tables start, and how many of their pieces there are for each unit of log x and of root x."""
_LARGEST_LOG_HAZARD = 7.0
"""The survival has underflowed to 0 by then."""


class ScatterTables(NamedTuple):
    """By state that ages."""

    scatters: RecordArray
    log_hazards: Floats
    """Cubic pieces of the logarithm of the cumulative hazard, against log x."""
    excesses: Floats
    """Cubic pieces of the mean excess over x, against root x."""


@inlined
def survival_and_density(tables: ScatterTables, state: int, x: float) -> tuple[float, float]:
    scatter = tables.scatters[state]
    if scatter["is_fixed"] or x <= 0:
        return 1.0 if x < 1 else 0.0, 0.0
    position = (math.log(x) - scatter["first_log"]) * scatter["by_log"]
    at = int(min(max(position, 0.0), tables.log_hazards.shape[1] - 1.0))
    piece = tables.log_hazards[state, at]
    within = min(max(position - at, 0.0), 1.0)
    beyond = position - at - within  # past its ends the table goes on straight
    slope = piece[1] + within * (2 * piece[2] + 3 * within * piece[3])
    log_hazard = piece[0] + within * (piece[1] + within * (piece[2] + within * piece[3])) + slope * beyond
    hazard = math.exp(min(log_hazard, _LARGEST_LOG_HAZARD))
    survival = math.exp(-hazard)
    return survival, survival * hazard * slope * scatter["by_log"] / x


@inlined
def survival(tables: ScatterTables, state: int, x: float) -> float:
    return survival_and_density(tables, state, x)[0]


@inlined
def mean_excess(tables: ScatterTables, state: int, x: float) -> float:
    """The integral of the survival from x on."""
    if tables.scatters[state]["is_fixed"]:
        return max(1 - x, 0.0)
    position = min(math.sqrt(x) * tables.scatters[state]["by_root"], tables.excesses.shape[1] - 1e-9)
    at = np.uint64(position)
    piece = tables.excesses[state, at]
    within = position - at
    return float(piece[0] + within * (piece[1] + within * (piece[2] + within * piece[3])))
