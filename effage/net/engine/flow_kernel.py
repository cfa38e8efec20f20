"""Moving the continuous variables and hazards on, by Dormand and Prince's adaptive method or by Euler's."""

import math

import numpy as np

from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.net.engine.arrays_kernel import Level, NetArrays, Work
from effage.net.engine.clock_kernel import mark, set_times, stop, update_signs, value_of
from effage.net.engine.crossing_kernel import (
    NOWHERE,
    Step,
    along,
    differs,
    first_crossing,
    has_changed,
    is_watched,
    set_watch_times,
    time_at,
)
from effage.net.engine.event_kernel import count_step, is_sound, note, settle
from effage.net.engine.hazards import EARLIEST
from effage.sampling.faults_kernel import Cause
from effage.sampling.queue_kernel import schedule

STAGES = 7
_WHEN = np.array([0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1])
_MIX = np.array(
    [
        [0, 0, 0, 0, 0, 0],
        [1 / 5, 0, 0, 0, 0, 0],
        [3 / 40, 9 / 40, 0, 0, 0, 0],
        [44 / 45, -56 / 15, 32 / 9, 0, 0, 0],
        [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729, 0, 0],
        [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656, 0],
        [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ]
)
_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])
_DENSE = np.array(
    [
        *(-12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072),
        *(701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423),
    ]
)
MOST_CROSSINGS = 10_000
"""Within a hundred-millionth of the mission."""
_MOST_FORCED = 1000


@helper
def _take_slopes(net: NetArrays, work: Work, count: int, stage: int, later: float, rates_later: float) -> None:
    """At the flows' present values, `later` than now."""
    out_of_line()
    now = work.run[0]["time"]
    flows = len(net.flows)
    moment = EARLIEST * net.settings.mission
    set_times(net, work, now + later, 0.0)
    for row in range(flows):
        work.flow.slopes[stage, row] = value_of(net, work, net.flows[row]["code"])
    for row in range(flows, count):
        index = work.flow.active[row - flows]
        set_times(
            net, work, max(now + rates_later, moment), max(now - work.clocks[index]["since"] + rates_later, moment)
        )
        work.flow.slopes[stage, row] = value_of(net, work, net.transitions[index]["code"])


@inlined
def _straight(work: Work, count: int, length: float) -> None:
    curve = work.flow.curve
    for row in range(count):
        curve[row, 0] = work.flow.start[row]
        curve[row, 1] = length * work.flow.slopes[0, row]
        curve[row, 2] = curve[row, 3] = curve[row, 4] = 0.0


@helper
def _try_step(net: NetArrays, work: Work, count: int, length: float) -> tuple[float, int]:
    """Fill the curve. Returns the worst error, over what is allowed, and its row."""
    out_of_line()
    flow = work.flow
    slopes = work.flow.slopes
    worst = 0.0
    culprit = 0
    for stage in range(1, STAGES):
        for row in range(count):
            rise = 0.0
            for earlier in range(stage):
                rise += _MIX[stage, earlier] * slopes[earlier, row]
            flow.curve[row, 1] = length * rise
            if row < len(net.flows):
                work.path.now[net.flows[row]["slot"]] = flow.start[row] + length * rise
        _take_slopes(net, work, count, stage, _WHEN[stage] * length, _WHEN[stage] * length)
    for row in range(count):
        start = flow.start[row]
        rise = flow.curve[row, 1]
        error = 0.0
        fourth = 0.0
        for stage in range(STAGES):
            error += length * _ERROR[stage] * slopes[stage, row]
            fourth += length * _DENSE[stage] * slopes[stage, row]
        second = length * slopes[0, row] - rise
        third = rise - length * slopes[STAGES - 1, row] - second
        flow.curve[row, 0] = start
        flow.curve[row, 1] = rise + second
        flow.curve[row, 2] = third + fourth - second
        flow.curve[row, 3] = -third - 2 * fourth
        flow.curve[row, 4] = fourth
        size = max(abs(start), abs(start + rise), 1e-3 * flow.peak[row], 1e-300) if row < len(net.flows) else 1.0
        ratio = abs(error) / (net.settings.tolerance * size)
        if not ratio <= worst:
            worst = math.inf if math.isnan(ratio) else ratio
            culprit = row
    return worst, culprit


@helper
def _adaptive_step(net: NetArrays, work: Work, count: int, target: float) -> tuple[Step, int]:
    """Also returns the row that forced a step of the least length, or -1."""
    run = work.run[0]
    now = run["time"]
    least = 4e-15 * max(now, 1e-3 * net.settings.mission)
    while True:
        end = min(now + max(run["step"], least), target)
        error, culprit = _try_step(net, work, count, end - now)
        proposed = (end - now) * min(max(0.9 * error**-0.2, 0.1), 10.0)
        if error <= 1:
            run["step"] = max(proposed, run["step"]) if end == target else proposed
            return Step(now, end - now, end), -1
        if end <= now + least:
            # At the edge of a derivative's domain, only a plain step gets across to the crossing behind it.
            _straight(work, count, end - now)
            return Step(now, end - now, end), culprit
        run["step"] = proposed


@inlined
def _blame(net: NetArrays, work: Work, row: int, value: float) -> None:
    if row < len(net.flows):
        stop(work, Cause.BLOW_UP, net.flows[row]["slot"], value)
    else:
        stop(work, Cause.BAD_RATE, work.flow.active[row - len(net.flows)], work.flow.slopes[0, row])


@inlined
def _gather(net: NetArrays, work: Work) -> int:
    count = len(net.flows)
    for index in net.flowing_rates:
        if work.clocks[index]["level"] == Level.ENABLED:
            work.flow.active[count - len(net.flows)] = index
            work.flow.start[count] = -work.clocks[index]["hazard_left"]
            count += 1
    for row in range(len(net.flows)):
        work.flow.start[row] = work.path.now[net.flows[row]["slot"]]
    set_times(net, work, work.run[0]["time"], 0.0)
    update_signs(net, work, 0, net.settings.flow_watches)
    return count


@inlined
def _is_moving(net: NetArrays, work: Work, count: int) -> bool:
    """Also finds the faults of the present slopes; those of a trial stage only shorten the step."""
    moving = net.settings.flows_read_time or count > len(net.flows)
    for row in range(count):
        slope = work.flow.slopes[0, row]
        moving |= slope != 0
        if row < len(net.flows) and not (math.isfinite(slope) and abs(work.flow.start[row]) < 1e150):
            _blame(net, work, row, slope if math.isnan(slope) else work.flow.start[row])
        elif row >= len(net.flows) and not slope >= -1e-9 / net.settings.mission:
            _blame(net, work, row, slope)
    return moving


@helper
def _first_event(net: NetArrays, work: Work, count: int, step: Step, moving: bool) -> float:
    """The share of the step at which a watch changes or a hazard is used up, or NOWHERE."""
    out_of_line()
    found = NOWHERE
    for row in range(len(net.flows), count):
        a = 0.0
        b = min(found, 1.0)
        if along(work.flow.curve, row, b) >= 0:
            while b - a > 1e-12 and not net.settings.euler_step:
                a, b = (a, (a + b) / 2) if along(work.flow.curve, row, (a + b) / 2) >= 0 else ((a + b) / 2, b)
            found = b
    for watch in range(len(net.watches)):
        if is_watched(net, work, watch) and (moving or net.watches[watch]["timed"]):
            if net.watches[watch]["located"]:
                found = min(found, first_crossing(net, work, watch, step, min(found, 1.0)))
            elif found > 1 and has_changed(net, work, watch, step, 1.0):
                found = 1.0
    return found


@helper
def _cross(net: NetArrays, work: Work) -> None:
    """A difference that has changed sign is 0 for an instant first, so that == and >= hold before > does."""
    out_of_line()
    run = work.run[0]
    if run["time"] > run["crossings_since"] + 1e-8 * net.settings.mission:
        run["crossings"] = 0
        run["crossings_since"] = run["time"]
    for watch in range(len(net.watches)):
        if is_watched(net, work, watch):
            set_watch_times(net, work, watch, run["time"])
            sign = work.path.now[net.watches[watch]["slot"]]
            difference = value_of(net, work, net.watches[watch]["code"])
            if differs(sign, difference):
                run["crossings"] += 1
                if run["crossings"] > MOST_CROSSINGS:
                    stop(work, Cause.CHATTER, watch, 0.0)
                if net.watches[watch]["item"] >= 0:
                    work.pinned[watch] = difference if sign * difference < 0 else math.nan
                    mark(work, net.watches[watch]["item"])
    set_times(net, work, run["time"], 0.0)
    settle(net, work)
    for watch in range(len(net.watches)):
        if not math.isnan(work.pinned[watch]):
            work.pinned[watch] = math.nan
            mark(work, net.watches[watch]["item"])


@helper
def advance(net: NetArrays, work: Work, target: float) -> bool:
    """Move on to `target` and return True; or stop at an event on the way, and return False."""
    out_of_line()
    run = work.run[0]
    flow = work.flow
    flows = len(net.flows)
    euler = net.settings.euler_step
    count = _gather(net, work)
    forced = 0
    while run["time"] < target:
        now = run["time"]
        tick = min((np.floor(now / euler + 1e-6) + 1) * euler, target) if euler else target
        _take_slopes(net, work, count, 0, 0.0, (tick - now) / 2 if euler else 0.0)
        moving = _is_moving(net, work, count)
        culprit = -1
        if not is_sound(work):
            return False
        if moving and not euler:
            step, culprit = _adaptive_step(net, work, count, target)
        else:
            step = Step(now, (tick if moving else target) - now, tick if moving else target)
            _straight(work, count, step.length)
        forced = forced + 1 if culprit >= 0 else 0
        if forced > _MOST_FORCED:
            _blame(net, work, culprit, flow.start[culprit])
        share = _first_event(net, work, count, step, moving)
        run["time"] = time_at(step, share)
        for row in range(count):
            value = flow.start[row] = along(flow.curve, row, min(share, 1.0))
            if row < flows:
                work.path.now[net.flows[row]["slot"]] = value
                flow.peak[row] = max(flow.peak[row], abs(value))
            else:
                work.clocks[flow.active[row - flows]]["hazard_left"] = -value
                if value >= 0:
                    schedule(work.queue, flow.active[row - flows], run["time"])
        count_step(work, -1)
        if share != NOWHERE:
            note(work, -1)
            _cross(net, work)
            return False
    return True
