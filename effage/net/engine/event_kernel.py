"""Firing transitions, and settling the net afterwards."""

import math

import numpy as np

from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.factors.kernel import draw_path
from effage.fuzzy.kernel import infer_cached
from effage.net.engine.arrays_kernel import Level, NetArrays, Work
from effage.net.engine.clock_kernel import (
    assign,
    disable,
    mark,
    next_key,
    refresh_stepper,
    refresh_tally,
    refresh_transition,
    set_times,
    stop,
    value_of,
)
from effage.net.model import MOST_STEPS, MOST_TOKENS
from effage.sampling.faults_kernel import Cause
from effage.sampling.queue_kernel import schedule
from effage.sampling.random_kernel import Key, uniform

MOST_AT_ONCE = 1_000_000


@inlined
def is_sound(work: Work) -> bool:
    return bool(work.fault[0]["cause"] == Cause.NONE)


@inlined
def count_step(work: Work, item: int) -> None:
    """Every event and every step of integration passes here, so nothing can go on for ever or ignore Cancel."""
    work.run[0]["steps"] += 1
    if work.run[0]["steps"] > MOST_STEPS:
        stop(work, Cause.TOO_MANY_EVENTS, item, 0.0)
    elif work.cancel[0]:
        stop(work, Cause.CANCELLED, item, 0.0)


@inlined
def note(work: Work, transition: int) -> None:
    row = work.run[0]["traced"]
    if row < len(work.trace):
        work.trace[row, 0] = work.run[0]["time"]
        work.trace[row, 1] = transition
        for at in range(len(work.traced)):
            work.trace[row, 2 + at] = work.path.now[work.traced[at]]
        work.run[0]["traced"] += 1


@helper
def take_factors(net: NetArrays, work: Work, stretch: int) -> None:
    """Give the factors their values in a stretch of the sample path, and schedule the next."""
    out_of_line()
    for slot in range(len(net.factors)):
        assign(net, work, slot, work.path.values[stretch, slot])
    for inferred in net.inferred:
        answer = infer_cached(net.rules, inferred["code"], work.path.now, work.inference)
        if math.isnan(answer):
            stop(work, Cause.RULE_GAP, inferred["code"], answer)
        assign(net, work, inferred["slot"], answer)
    work.run[0]["stretch"] = stretch
    schedule(work.queue, len(net.transitions) + len(net.steppers), work.path.times[stretch + 1])


@helper
def draw_factors(net: NetArrays, work: Work, key: Key) -> None:
    out_of_line()
    horizon = 0.0 if net.settings.redraws_factors else net.settings.mission
    if draw_path(net.factors, net.laws, horizon, key, work.path, work.fault):
        for slot in range(len(net.factors)):
            work.path.now[slot] = math.nan  # drawing has used these slots, so all count as changed
        set_times(net, work, work.run[0]["time"], 0.0)
        take_factors(net, work, 0)


@helper
def _apply_assignments(net: NetArrays, work: Work, index: int) -> None:
    out_of_line()
    first = net.transitions[index]["first_assignment"]
    end = net.transitions[index]["end_assignment"]
    set_times(net, work, work.run[0]["time"], work.run[0]["time"] - work.clocks[index]["since"])
    for at in range(first, end):
        for slot in range(net.settings.first_random, len(net.initial)):
            work.path.now[slot] = uniform(next_key(work))
        work.scratch[at - first] = value_of(net, work, net.assignments[at]["code"])
        if not math.isfinite(work.scratch[at - first]):
            stop(work, Cause.BAD_ASSIGNMENT, at, work.scratch[at - first])
            return
    note(work, -1)
    for at in range(first, end):
        assign(net, work, net.assignments[at]["slot"], work.scratch[at - first])


@inlined
def fire(net: NetArrays, work: Work, index: int) -> None:
    transition = net.transitions[index]
    run = work.run[0]
    values = work.path.now
    run["burst"] = run["burst"] + 1 if run["time"] == run["burst_since"] else 0
    run["burst_since"] = work.clocks[index]["last_date"] = run["time"]
    if run["burst"] > MOST_AT_ONCE:
        stop(work, Cause.ENDLESS_LOOP, index, 0.0)
    count_step(work, index)
    if transition["first_assignment"] < transition["end_assignment"]:
        _apply_assignments(net, work, index)
    for at in range(transition["first_move"], transition["end_move"]):
        slot = net.moves[at]["slot"]
        assign(net, work, slot, values[slot] + net.moves[at]["change"])
        if values[slot] > MOST_TOKENS:
            stop(work, Cause.OVERFLOW, index, float(slot))
    if transition["fired"] >= 0:
        assign(net, work, transition["fired"], values[transition["fired"]] + 1)
    disable(net, work, index, False)
    work.clocks[index]["level"] = Level.IDLE.value
    mark(work, index)
    if net.settings.redraws_factors:
        draw_factors(net, work, next_key(work))
    note(work, index)


@helper
def take_step(net: NetArrays, work: Work, number: int) -> None:
    """Move a stepper. Its value is rounded, so that a threshold on the grid is met exactly."""
    out_of_line()
    item = len(net.transitions) + number
    stepper = net.steppers[number]
    value = work.path.now[stepper["slot"]] + math.copysign(stepper["step"], work.clocks[item]["rate"])
    assign(net, work, stepper["slot"], np.rint(value * stepper["rounding"]) / stepper["rounding"])
    mark(work, item)
    count_step(work, item)


@inlined
def _choose_immediate(net: NetArrays, work: Work) -> int:
    """By highest priority, then at random by weight."""
    count = work.run[0]["immediate"]
    top = net.transitions[work.immediate[0]]["priority"]
    for at in range(1, count):
        top = max(top, net.transitions[work.immediate[at]]["priority"])
    total = 0.0
    chosen = 0
    for at in range(count):
        transition = net.transitions[work.immediate[at]]
        if transition["priority"] == top:
            weight = transition["constant"] if transition["code"] < 0 else value_of(net, work, transition["code"])
            if not 0 <= weight < math.inf:
                stop(work, Cause.BAD_WEIGHT, work.immediate[at], weight)
            total += weight
            if total == weight or uniform(next_key(work)) * total < weight:
                chosen = work.immediate[at]
    return int(chosen)


@helper
def settle(net: NetArrays, work: Work) -> None:
    """Look again at whatever has been disturbed, and fire immediate transitions until none is enabled."""
    out_of_line()
    run = work.run[0]
    transitions = len(net.transitions)
    steppers = len(net.steppers)
    while is_sound(work):
        while run["dirty"]:
            run["dirty"] -= 1
            item = int(np.int64(work.dirty[run["dirty"]]))
            work.clocks[item]["dirty"] = False
            if item < transitions:
                refresh_transition(net, work, item)
            elif item < transitions + steppers:
                refresh_stepper(net, work, item - transitions)
            else:
                refresh_tally(net, work, item - transitions - steppers)
        if not (run["immediate"] and is_sound(work)):
            return
        fire(net, work, _choose_immediate(net, work))
