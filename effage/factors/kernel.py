"""Drawing the sample path of the factors through one history."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.laws.kernel import LawTable, draw, draw_each, is_quick_wait
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch
from effage.sampling.search_kernel import END_MARKS

FACTOR = record_type(
    value=np.int64, changes=np.int64, low=np.float64, high=np.float64, redraws=np.int64, stream=np.int64
)
"""`value` and `changes` are laws, the latter -1 for none. Bit i of `redraws` is set if factor i changes with this one.

Factors stand parents first, each in the slot of its index. The slot after the last holds the time.
"""
CLOCK = record_type(
    due=np.float64, values=np.uint64, waits=np.uint64, drawn=np.int64, outside=np.int64, is_held=np.bool_
)
"""When a factor next changes, the keys of its two streams, and how many of its draws were out of range."""
_WAITS_AT_ONCE = 64


class SamplePath(NamedTuple):
    """The factors hold `values[k]` from `times[k]` to `times[k + 1]`."""

    times: Floats
    values: Floats
    clocks: RecordArray
    now: Floats
    """The values that expressions and rules read."""
    stack: Floats
    draws: Floats
    """Room for one draw a stretch."""


@inlined
def load(path: SamplePath, stretch: int) -> None:
    """Make the values of a stretch the present ones."""
    for index in range(path.values.shape[1]):
        path.now[index] = path.values[stretch, index]


@inlined
def hold(path: SamplePath, index: int, value: float) -> None:
    """Have a factor keep this value through the next path. With NaN it is drawn as usual."""
    path.clocks[index]["is_held"] = not math.isnan(value)
    path.now[index] = value


@inlined
def _draw_value(factors: RecordArray, laws: LawTable, index: int, path: SamplePath, fault: RecordArray) -> bool:
    factor = factors[index]
    clock = path.clocks[index]
    if clock["is_held"]:
        return True
    clock["drawn"] += 1
    value = draw(laws, factor["value"], path.now, path.stack, branch(clock["values"], clock["drawn"]))
    if not factor["low"] <= value <= factor["high"]:
        if math.isnan(value):
            return fail(fault, Cause.BAD_DRAW, factor["value"], value, path.now[len(factors)])
        clock["outside"] += 1
        value = min(max(value, factor["low"]), factor["high"])
    path.now[index] = value
    return True


@inlined
def _draw_wait(factors: RecordArray, laws: LawTable, index: int, path: SamplePath, fault: RecordArray) -> bool:
    law = factors[index]["changes"]
    clock = path.clocks[index]
    time = path.now[len(factors)]
    wait = math.inf
    if law >= 0 and not clock["is_held"]:
        wait = draw(laws, law, path.now, path.stack, branch(clock["waits"], clock["drawn"]))
    clock["due"] = time + wait
    return wait >= 0 or fail(fault, Cause.BAD_DRAW, law, wait, time)


@inlined
def _lone_factor(factors: RecordArray, laws: LawTable, mission: float, path: SamplePath) -> int:
    """The only factor that is still to change, if it takes none with it and its laws read nothing. Else -1."""
    lone = -1
    for index in range(len(factors)):
        if path.clocks[index]["due"] < mission:
            factor = factors[index]
            is_plain = laws.laws[factor["value"]]["plain"] and is_quick_wait(laws, factor["changes"])
            if lone >= 0 or factor["redraws"] != 1 << index or not is_plain:
                return -1
            lone = index
    return lone


@helper
def _draw_alone(
    factors: RecordArray, laws: LawTable, index: int, mission: float, path: SamplePath, fault: RecordArray
) -> int:
    """The rest of `draw_path` after the first stretch, with many draws at a time."""
    factor = factors[index]
    clock = path.clocks[index]
    times = path.times
    draws = path.draws
    end = 1
    time = clock["due"]
    while time < mission:
        count = min(_WAITS_AT_ONCE, len(times) - END_MARKS - end)
        if count <= 0:
            fail(fault, Cause.BUFFER_FULL, 0, 0.0, time)
            return 0
        draw_each(laws, factor["changes"], clock["waits"], end + 1, draws, count)
        for number in range(count):
            times[end] = time
            end = end + 1
            time = time + draws[number]
            if time >= mission:
                break
        clock["drawn"] = end
    times[end] = math.inf
    draw_each(laws, factor["value"], clock["values"], 2, draws, end - 1)
    low = factor["low"]
    high = factor["high"]
    outside = 0
    for number in range(end - 1):
        drawn = draws[number]
        draws[number] = min(max(drawn, low), high)
        outside += draws[number] != drawn
    clock["outside"] += outside
    for slot in range(len(factors)):
        steady = path.now[slot]
        for number in range(end - 1):
            path.values[1 + number, slot] = draws[number] if slot == index else steady
    return end


@helper
def draw_path(
    factors: RecordArray, laws: LawTable, mission: float, key: Key, path: SamplePath, fault: RecordArray
) -> int:
    """Fill `path`, and return its number of stretches, or 0 after a fault."""
    out_of_line()
    count = len(factors)
    for index in range(count):
        stream = branch(key, factors[index]["stream"])
        clock = path.clocks[index]
        clock["values"] = branch(stream, 0)
        clock["waits"] = branch(stream, 1)
        clock["drawn"] = 0
        clock["due"] = 0.0
    time = 0.0
    redraws = -1
    for stretch in range(len(path.times) - END_MARKS):
        path.times[stretch] = path.now[count] = time
        for index in range(count):
            if redraws >> index & 1 and not _draw_value(factors, laws, index, path, fault):
                return 0
            path.values[stretch, index] = path.now[index]
        soonest = math.inf
        for index in range(count):
            if path.clocks[index]["due"] == time and not _draw_wait(factors, laws, index, path, fault):
                return 0
            due = path.clocks[index]["due"]
            if due <= soonest:
                redraws = factors[index]["redraws"] | (redraws if due == soonest else 0)
                soonest = due
        if soonest >= mission:
            path.times[stretch + 1] = math.inf
            return stretch + 1
        time = soonest
        lone = _lone_factor(factors, laws, mission, path) if stretch == 0 else -1
        if lone >= 0:
            return _draw_alone(factors, laws, lone, mission, path, fault)
    fail(fault, Cause.BUFFER_FULL, 0, 0.0, time)
    return 0
