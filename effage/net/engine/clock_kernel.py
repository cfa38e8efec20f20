"""Starting, stopping and resetting the clocks of items, when what they read has changed."""

import math

import numpy as np

from effage.base.arrays import Floats
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.expressions.kernel import evaluate
from effage.laws.kernel import draw, draw_beyond
from effage.net.engine.arrays_kernel import Level, NetArrays, Timing, Work
from effage.net.engine.hazards import EARLIEST
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.queue_kernel import due, schedule
from effage.sampling.random_kernel import Key, branch, exponential

TIME_TIE = 1e-12
"""As a share of the mission: times this close are the same date."""


@inlined
def next_key(work: Work) -> Key:
    work.run[0]["draws"] += 1
    return branch(work.run[0]["key"], work.run[0]["draws"])


@inlined
def value_of(net: NetArrays, work: Work, code: int) -> float:
    return evaluate(net.laws.program, code, work.path.now, work.path.stack)


@inlined
def set_times(net: NetArrays, work: Work, time: float, clock: float) -> None:
    work.path.now[len(net.factors)] = time
    work.path.now[len(net.factors) + 1] = clock


@inlined
def stop(work: Work, cause: Cause, index: int, value: float) -> bool:
    return fail(work.fault, cause, index, value, work.run[0]["time"])


@inlined
def mark(work: Work, item: int) -> None:
    if not work.clocks[item]["dirty"]:
        work.clocks[item]["dirty"] = True
        work.dirty[work.run[0]["dirty"]] = item
        work.run[0]["dirty"] += 1


@inlined
def assign(net: NetArrays, work: Work, slot: int, value: float) -> None:
    if work.path.now[slot] != value:
        work.path.now[slot] = value
        for at in range(net.first_reader[slot], net.first_reader[slot + 1]):
            mark(work, net.readers[at])


@helper
def update_signs(net: NetArrays, work: Work, first: int, end: int) -> None:
    out_of_line()
    for watch in range(first, end):
        difference = value_of(net, work, net.watches[watch]["code"])
        work.path.now[net.watches[watch]["slot"]] = 0.0 if difference == work.pinned[watch] else np.sign(difference)


@inlined
def _interpolate(numbers: Floats, xs: int, ys: int, count: int, x: float) -> float:
    """Along `count` points, whose coordinates start at `xs` and `ys`. Infinite beyond the last."""
    if x > numbers[xs + count - 1]:
        return math.inf
    # Unsigned, and with a fixed number of rounds, so that the search has no branch to mispredict.
    at = np.uint64(xs)
    left = np.uint64(count - 1)
    while left > np.uint64(1):
        half = left >> np.uint64(1)
        at = at + half * np.uint64(numbers[at + half] < x)
        left = left - half
    low = int(np.int64(at)) - xs
    high = low + 1
    width = numbers[xs + high] - numbers[xs + low]
    return float(
        numbers[ys + low]
        + (numbers[ys + high] - numbers[ys + low]) * ((x - numbers[xs + low]) / width if width else 0.0)
    )


@helper
def _tabulated_wait(net: NetArrays, work: Work, index: int, start: float) -> float:
    """The wait may end not in a firing, but where the rate becomes invalid."""
    first = net.transitions[index]["first_number"]
    count = (net.transitions[index]["end_number"] - first) // 2
    before = _interpolate(net.numbers, first, first + count, count, start) if start > 0 else 0.0
    end = _interpolate(net.numbers, first + count, first, count, before + exponential(next_key(work)))
    if end == math.inf and net.transitions[index]["cut_short"]:
        work.clocks[index]["rate_turns_invalid"] = True
        end = net.numbers[first + count - 1]
    return max(end - start, 0.0)


@helper
def _next_date(net: NetArrays, work: Work, index: int) -> float:
    out_of_line()
    transition = net.transitions[index]
    now = work.run[0]["time"]
    tie = TIME_TIE * net.settings.mission
    earliest = max(now - tie, work.clocks[index]["last_date"] + tie)
    if transition["timing"] == Timing.CYCLE:
        first = net.numbers[transition["first_number"]]
        period = net.numbers[transition["first_number"] + 1]
        return max(now, float(first + period * max(0.0, np.ceil((earliest - first) / period))))
    for at in range(transition["first_number"], transition["end_number"]):
        if net.numbers[at] >= earliest:
            return max(now, float(net.numbers[at]))
    return math.inf


@helper
def _drawn_delay(net: NetArrays, work: Work, index: int) -> float:
    out_of_line()
    law = net.transitions[index]["code"]
    age = net.transitions[index]["age"]
    values = work.path.now
    stack = work.path.stack
    if age < 0:
        delay = draw(net.laws, law, values, stack, next_key(work))
    else:
        survived = value_of(net, work, age)
        delay = draw_beyond(net.laws, law, values, stack, next_key(work), survived) - survived
        if not (survived >= 0 and delay >= 0):
            stop(work, Cause.TOO_OLD, index, survived)
            return math.inf
    if not delay >= 0:
        stop(work, Cause.BAD_DRAW, law, delay)
        return math.inf
    return delay


@helper
def _hazard_at_the_start(net: NetArrays, work: Work, index: int) -> float:
    """What integration misses of a rate that is infinite at the start, since it begins a moment later."""
    out_of_line()
    now = work.run[0]["time"]
    moment = EARLIEST * net.settings.mission
    code = net.transitions[index]["code"]
    set_times(net, work, now + moment, moment)
    first = value_of(net, work, code)
    set_times(net, work, now + 2 * moment, 2 * moment)
    power = math.log(value_of(net, work, code) / first) / math.log(2)
    set_times(net, work, now, 0.0)
    return moment * first * (1 / max(1 + power, 1e-9) - 1) if power < -1e-3 and first > 0 else 0.0


@inlined
def _enable(net: NetArrays, work: Work, index: int) -> None:
    transition = net.transitions[index]
    clock = work.clocks[index]
    now = work.run[0]["time"]
    timing = transition["timing"]
    resumes = not math.isnan(clock["kept"])
    if timing == Timing.IMMEDIATE:
        clock["position"] = work.run[0]["immediate"]
        work.immediate[clock["position"]] = index
        work.run[0]["immediate"] += 1
    elif timing == Timing.RATE or timing == Timing.FLOWING_RATE:
        clock["hazard_left"] = exponential(next_key(work))
        clock["rate"] = 0.0
        clock["updated"] = now
        if timing == Timing.FLOWING_RATE and clock["since"] == now:
            clock["hazard_left"] -= _hazard_at_the_start(net, work, index)
    else:
        clock["rate_turns_invalid"] = False
        if timing == Timing.DELAY:
            time = now + (clock["kept"] if resumes else _drawn_delay(net, work, index))
        elif timing >= Timing.RATE_OF_CLOCK:
            start = now if timing == Timing.RATE_OF_TIME else now - clock["since"]
            time = now + _tabulated_wait(net, work, index, start)
        else:
            time = _next_date(net, work, index)
        schedule(work.queue, index, time)


@inlined
def disable(net: NetArrays, work: Work, index: int, remember: bool) -> None:
    timing = net.transitions[index]["timing"]
    clock = work.clocks[index]
    now = work.run[0]["time"]
    left = due(work.queue, index) - now if timing == Timing.DELAY else now - clock["since"]
    clock["kept"] = left if remember else math.nan
    if timing == Timing.IMMEDIATE:
        work.run[0]["immediate"] -= 1
        last = work.immediate[work.run[0]["immediate"]]
        work.immediate[clock["position"]] = last
        work.clocks[last]["position"] = clock["position"]
    else:
        schedule(work.queue, index, math.inf)


@inlined
def _follow_rate(net: NetArrays, work: Work, index: int) -> None:
    transition = net.transitions[index]
    clock = work.clocks[index]
    now = work.run[0]["time"]
    rate = transition["constant"] if transition["code"] < 0 else value_of(net, work, transition["code"])
    if not rate >= 0:
        stop(work, Cause.BAD_RATE, index, rate)
    elif rate != clock["rate"]:
        spent = clock["rate"] * (now - clock["updated"]) if now > clock["updated"] else 0.0
        clock["hazard_left"] = max(clock["hazard_left"] - spent, 1e-300)
        clock["rate"] = rate
        clock["updated"] = now
        schedule(work.queue, index, now + clock["hazard_left"] / rate)


@inlined
def refresh_transition(net: NetArrays, work: Work, index: int) -> None:
    transition = net.transitions[index]
    clock = work.clocks[index]
    now = work.run[0]["time"]
    before = clock["level"]
    level = Level.ENABLED.value
    for at in range(transition["first_test"], transition["end_test"]):
        if not net.tests[at]["least"] <= work.path.now[net.tests[at]["slot"]] < net.tests[at]["below"]:
            level = Level.IDLE.value
    if level != Level.IDLE:
        if before < (Level.SUPPLIED.value if transition["clock_from_arcs"] else Level.ENABLED.value):
            resumes = transition["timing"] >= Timing.RATE and not math.isnan(clock["kept"])
            clock["since"] = now - clock["kept"] if resumes else now
        set_times(net, work, now, now - clock["since"])
        if transition["first_watch"] < transition["end_watch"]:
            update_signs(net, work, transition["first_watch"], transition["end_watch"])
        truth = 1.0 if transition["guard"] < 0 else value_of(net, work, transition["guard"])
        if math.isnan(truth):
            stop(work, Cause.BAD_GUARD, index, truth)
        level = Level.ENABLED.value if truth != 0 else Level.SUPPLIED.value
    clock["level"] = level
    if level == Level.ENABLED:
        if before != Level.ENABLED:
            _enable(net, work, index)
        if transition["timing"] == Timing.RATE:
            _follow_rate(net, work, index)
    elif before == Level.ENABLED:
        disable(net, work, index, transition["memory"])


@helper
def refresh_stepper(net: NetArrays, work: Work, number: int) -> None:
    """Its clock has `moved` so far since its last step, and `kept` is the value that it had then."""
    out_of_line()
    item = len(net.transitions) + number
    stepper = net.steppers[number]
    now = work.run[0]["time"]
    clock = work.clocks[item]
    value = work.path.now[stepper["slot"]]
    moved = clock["moved"] + clock["rate"] * (now - clock["updated"]) if clock["kept"] == value else 0.0
    rate = value_of(net, work, stepper["code"])
    if not (math.isfinite(rate) and abs(value) < 1e15 * stepper["step"]):
        stop(work, Cause.BLOW_UP, stepper["slot"], value if math.isfinite(rate) else rate)
        return
    clock["moved"] = moved
    clock["rate"] = rate
    clock["updated"] = now
    clock["kept"] = value
    wait = (math.copysign(stepper["step"], rate) - moved) / rate if rate else math.inf
    schedule(work.queue, item, now + max(wait, 0.0))


@helper
def refresh_tally(net: NetArrays, work: Work, number: int) -> None:
    out_of_line()
    tally = net.tallies[number]
    now = work.run[0]["time"]
    clock = work.clocks[len(net.transitions) + len(net.steppers) + number]
    if tally["ever"] and work.path.now[tally["slot"]]:
        return
    update_signs(net, work, tally["first_watch"], tally["end_watch"])
    value = value_of(net, work, tally["code"])
    if not math.isfinite(value):
        stop(work, Cause.BAD_VALUE, tally["slot"], value)
    if tally["ever"]:
        work.path.now[tally["slot"]] = value
        work.run[0]["life"] = now if value and tally["is_failure"] else work.run[0]["life"]
    else:
        work.path.now[tally["slot"]] += clock["rate"] * (now - clock["updated"])
        clock["rate"] = value
        clock["updated"] = now
    clock["level"] = Level.IDLE.value if tally["ever"] and value else Level.ENABLED.value
