"""Wear along one history's sample path of the factors. Wear is measured in states: 1 crosses a state.

The path does not depend on maintenance, so each state's wear is summed once a history, as if the component stayed in
that state throughout. Every interval of the sweep then reads the wear between two times as a difference.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.factors.kernel import SamplePath, load
from effage.fuzzy.kernel import RuleArrays, RuleWork, infer_cached
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.search_kernel import GuideTable, find, index_rising

WEAR_TIE = 1e-9
"""Less than this is left of a state that has been crossed. Rounding must not decide a tie."""
AGEING = record_type(
    rules=np.int64, varies=np.bool_, fixed_speed=np.float64, slot=np.int64, low=np.float64, cells=np.float64
)
"""How a state is crossed: at `fixed_speed` if that is not NaN, else by its `rules`; it `varies` if their inputs change.

If they have one random input, that is in `slot` (else -1), and the speeds are tabulated from `low` on, at `cells`
cells for each unit of the input.
"""
CELL = record_type(speed=np.float64, rise=np.float64)
"""A straight piece of such a table. Its speed is NaN where a straight line would be too far off."""


class Wear(NamedTuple):
    speeds: Floats
    """By state and stretch of the sample path."""
    sums: Floats
    """The wear up to the start of each stretch."""
    by_wear: GuideTable
    by_time: GuideTable


@helper
def _inferred_speed(rules: RuleArrays, base: int, path: SamplePath, stretch: int, work: RuleWork) -> float:
    out_of_line()
    load(path, stretch)
    return 1 / infer_cached(rules, base, path.now, work)


@helper
def sum_wear(
    ageing: RecordArray,
    cells: RecordArray,
    rules: RuleArrays,
    path: SamplePath,
    count: int,
    work: RuleWork,
    wear: Wear,
    fault: RecordArray,
) -> bool:
    """Fill `wear` for the `count` stretches of the sample path. Where a speed does not vary, one stretch is enough."""
    out_of_line()
    times = path.times
    values = path.values
    index_rising(wear.by_time, 0, times, count)
    for state in range(len(ageing)):
        how = ageing[state]
        speeds = wear.speeds[state]
        sums = wear.sums[state]
        slot = how["slot"]
        total = 0.0
        for stretch in range(count if how["varies"] else 1):
            speed = how["fixed_speed"]
            if slot >= 0:
                position = (values[stretch, slot] - how["low"]) * how["cells"]
                cell = cells[state, int(position)]
                speed = cell["speed"] + cell["rise"] * (position - int(position))
            if math.isnan(speed):
                speed = _inferred_speed(rules, how["rules"], path, stretch, work)
                if math.isnan(speed):
                    return fail(fault, Cause.RULE_GAP, how["rules"], speed, times[stretch])
            speeds[stretch] = speed
            sums[stretch] = total
            total += speed * (times[stretch + 1] - times[stretch])
        if how["varies"]:
            index_rising(wear.by_wear, state, sums, count)
    return True


@inlined
def wear_at(wear: Wear, times: Floats, state: int, time: float) -> float:
    stretch = find(wear.by_time, 0, times, time)
    return float(wear.sums[state, stretch] + wear.speeds[state, stretch] * (time - times[stretch]))


@inlined
def time_of_wear(wear: Wear, times: Floats, state: int, goal: float) -> float:
    stretch = find(wear.by_wear, state, wear.sums[state], goal)
    return float(times[stretch] + (goal - wear.sums[state, stretch]) / wear.speeds[state, stretch])
