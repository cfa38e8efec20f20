"""Simulating histories of a net."""

import math

import numpy as np

from effage.base.arrays import Floats
from effage.base.jit.calls_kernel import by_reference, out_of_line
from effage.base.jit.compilation import helper, inlined, kernel
from effage.laws.kernel import draw
from effage.net.engine.arrays_kernel import Level, NetArrays, Work
from effage.net.engine.clock_kernel import TIME_TIE, mark, next_key, refresh_tally, set_times, stop, value_of
from effage.net.engine.event_kernel import draw_factors, fire, is_sound, note, settle, take_factors, take_step
from effage.net.engine.flow_kernel import advance
from effage.sampling.faults_kernel import Cause
from effage.sampling.queue_kernel import clear, next_event
from effage.sampling.random_kernel import Key, branch, history_key


@helper
def _begin(net: NetArrays, work: Work, key: Key) -> None:
    out_of_line()
    run = work.run[0]
    run["key"] = branch(key, 0)
    run["life"] = math.inf
    run["step"] = net.settings.mission
    run["draws"] = run["steps"] = run["dirty"] = run["immediate"] = run["traced"] = run["burst"] = run["crossings"] = 0
    run["time"] = run["burst_since"] = run["crossings_since"] = 0.0
    clear(work.queue)
    for slot in range(len(net.initial)):
        work.path.now[slot] = net.initial[slot]
    for item in range(len(work.clocks) - 1, -1, -1):
        clock = work.clocks[item]
        clock["level"] = Level.IDLE.value
        clock["dirty"] = False
        clock["kept"] = math.nan
        clock["last_date"] = -math.inf
        clock["since"] = clock["rate"] = clock["updated"] = 0.0
        if item >= len(net.transitions) or not net.transitions[item]["starts_idle"]:
            mark(work, item)
    for row in range(len(net.flows)):
        work.flow.peak[row] = 0.0
    if len(net.factors) or len(net.inferred):
        draw_factors(net, work, key)
    for drawn in net.drawn:
        value = draw(net.laws, drawn["code"], work.path.now, work.path.stack, next_key(work))
        work.path.now[drawn["slot"]] = value
        if is_sound(work) and not math.isfinite(value):
            stop(work, Cause.BAD_DRAW, drawn["code"], value)
    note(work, -1)


@inlined
def _occur(net: NetArrays, work: Work, item: int) -> None:
    transitions = len(net.transitions)
    if item >= transitions + len(net.steppers):
        take_factors(net, work, work.run[0]["stretch"] + 1)
    elif item >= transitions:
        take_step(net, work, item - transitions)
    elif work.clocks[item]["rate_turns_invalid"]:
        stop(work, Cause.BAD_RATE, item, net.transitions[item]["constant"])
    else:
        fire(net, work, item)


@inlined
def _run_until(net: NetArrays, work: Work, time: float) -> None:
    """What is due exactly then happens too."""
    while is_sound(work):
        if work.run[0]["dirty"]:
            settle(net, work)
            continue
        item, due = next_event(work.queue)
        target = max(min(due, time), work.run[0]["time"])
        if net.settings.flows and not advance(net, work, target):
            continue
        work.run[0]["time"] = target
        set_times(net, work, target, 0.0)
        if due > time + TIME_TIE * net.settings.mission:
            return
        _occur(net, work, item)


@helper
def _observe(net: NetArrays, work: Work, samples: Floats, history: int, when: int) -> None:
    for number in range(len(net.tallies)):
        if not net.tallies[number]["ever"]:
            refresh_tally(net, work, number)
    for number in range(len(net.observers)):
        samples[history, number, when] = value = value_of(net, work, net.observers[number]["code"])
        if not abs(value) < 1e150:
            stop(work, Cause.BAD_OBSERVER, number, value)
    if net.settings.flows_read_time:
        for number in range(len(net.steppers)):
            mark(work, len(net.transitions) + number)
    note(work, -1)


@inlined
def _repeat_until(samples: Floats, history: int, times: Floats, when: int, due: float) -> int:
    """Copy the samples from before `when` to all later times before `due`. Returns the first time that is left."""
    end = len(times) if times[len(times) - 1] < due else when
    while end < len(times) and times[end] < due:
        end += 1
    for number in range(samples.shape[1]):
        value = samples[history, number, when - 1]
        for at in range(np.uint64(when), np.uint64(end)):  # unsigned, so that the loop is vectorised
            samples[history, number, at] = value
    return end


@kernel
def simulate(net: NetArrays, work: Work, times: Floats, seed: int, first: int, samples: Floats, lives: Floats) -> None:
    """Fill `samples[history - first, observer, time]` and the times of first failure, or stop at a fault."""
    net = by_reference(net)
    work = by_reference(work)
    tie = TIME_TIE * net.settings.mission
    for history in range(len(samples)):
        work.fault[0]["history"] = first + history
        _begin(net, work, history_key(seed, first + history))
        when = 0
        while when < len(times):
            _run_until(net, work, times[when])
            if is_sound(work):
                _observe(net, work, samples, history, when)
            if not is_sound(work):
                return
            when += 1
            if net.settings.steady_observers:
                when = _repeat_until(samples, history, times, when, next_event(work.queue)[1] - tie)
        lives[history] = work.run[0]["life"]
