"""Simulating histories of a component under each of several schedules."""

import math
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray
from effage.base.jit.calls_kernel import by_reference, out_of_line, seldom_called
from effage.base.jit.choice_kernel import as_branch, either
from effage.base.jit.compilation import helper, inlined, kernel
from effage.component.engine.measures_kernel import (
    COST,
    COUNTS,
    DOWNTIMES,
    FIRST_FAILURE,
    MEASURES,
    UNAVAILABILITY,
    UNDETECTED,
    Activity,
)
from effage.component.engine.plan_kernel import KEPT_DRAWS, Event, Plan, Schedules, Work
from effage.component.engine.wear_kernel import sum_wear, time_of_wear, wear_at
from effage.component.model import MOST_EVENTS
from effage.factors.kernel import draw_path, load
from effage.fuzzy.kernel import infer_cached
from effage.laws.kernel import draw
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, exponential, history_key, uniform
from effage.sampling.search_kernel import find


class Stream(IntEnum):
    """A history's random streams, besides one for the duration of each job."""

    HAZARD = len(Activity)
    OUTCOME = auto()
    REPORT = auto()
    SCATTER = auto()


# Ties that the model decides must not be decided by rounding, or hours and years would give different results.
WEAR_TIE = 1e-9
TIME_TIE = 1e-10
"""As a share of the mission."""


class Unit(NamedTuple):
    """The component at one moment."""

    time: float
    state: int
    left: float
    """What is still to be crossed of the state, whose mean width is 1."""
    repairs: int
    installed: float
    """When it was put in."""


@helper
def _load_conditions(plan: Plan, work: Work, time: float, repairs: int) -> None:
    path = work.path
    factors = len(plan.factors)
    load(path, find(work.wear.by_time, 0, path.times, time))
    path.now[factors] = time
    path.now[factors + 1] = min(max(repairs, plan.policy.fewest_repairs), plan.policy.most_repairs)


@helper
def _drawn_duration(plan: Plan, work: Work, job: int, time: float, key: Key) -> float:
    """After a fault, a duration that ends the history."""
    seldom_called()
    _load_conditions(plan, work, time, 0)
    law = plan.jobs[job]["law"]
    key = branch(branch(key, job), int(work.tally[COUNTS + job]))
    duration = draw(plan.laws, law, work.path.now, work.path.stack, key)
    if duration >= 0:
        return duration
    fail(work.fault, Cause.BAD_DRAW, law, duration, time)
    return math.inf


@inlined
def _note(work: Work, event: int, unit: Unit) -> None:
    if len(work.trace) and work.noted[0] < len(work.trace):
        entry = work.trace[work.noted[0]]
        entry["time"] = unit.time
        entry["event"] = event
        entry["state"] = unit.state
        entry["left"] = unit.left
        entry["width"] = work.width[0]
        work.noted[0] += 1


@helper
def _drawn_width(plan: Plan, work: Work, state: int, sojourn: int) -> float:
    seldom_called()
    key = branch(work.sojourns[state]["key"], sojourn)
    width = draw(plan.laws, plan.states[state]["scatter"], work.path.now, work.path.stack, key)
    if sojourn < work.widths.shape[1]:
        work.widths[state, sojourn] = width
        work.sojourns[state]["drawn"] = sojourn + 1
    return width


@inlined
def _enter(plan: Plan, work: Work, state: int) -> float:
    """The width of a state for the sojourn that begins. The nth sojourn has the same under every schedule."""
    if not plan.policy.has_scatter:
        return 1.0
    width = 1.0
    if plan.states[state]["scatter"] >= 0:
        sojourn = work.sojourns[state]["begun"]
        work.sojourns[state]["begun"] = sojourn + 1
        is_kept = sojourn < work.sojourns[state]["drawn"]
        width = work.widths[state, sojourn] if is_kept else _drawn_width(plan, work, state, sojourn)
    work.width[0] = width
    return width


@helper
def _fresh_draw(work: Work, key: Key, stream: int, number: int) -> float:
    seldom_called()
    key = branch(branch(key, stream), number)
    drawn = exponential(key) if stream == Stream.HAZARD else uniform(key)
    if number < KEPT_DRAWS:
        work.kept[stream - Stream.HAZARD]["draws"][number] = drawn
        work.kept[stream - Stream.HAZARD]["count"] = number + 1
    return drawn


@inlined
def _next_draw(work: Work, key: Key, stream: int, job: int) -> float:
    """A stream's draw for the present count of a job. It is the same under every schedule, so the first keeps it."""
    kept = work.kept[stream - Stream.HAZARD]
    number = int(work.tally[COUNTS + job])
    return float(kept["draws"][number]) if number < kept["count"] else _fresh_draw(work, key, stream, number)


@inlined
def _install(plan: Plan, work: Work, time: float) -> Unit:
    return Unit(time, 0, _enter(plan, work, 0), 0, time)


@inlined
def _at(unit: Unit, time: float) -> Unit:
    return Unit(time, unit.state, unit.left, unit.repairs, unit.installed)


@helper
def _pay_discounted(plan: Plan, work: Work, price: float, time: float, downtime: float) -> None:
    seldom_called()
    rate = plan.policy.discount_rate
    if downtime > 0:
        price -= plan.policy.downtime_cost * math.expm1(-rate * downtime) / rate
    work.tally[COST] += price * math.exp(-rate * time)


@inlined
def _pay(plan: Plan, work: Work, price: float, time: float, downtime: float) -> None:
    """A price at `time`, and the downtime from then on. Undiscounted costs are left to `_settle`."""
    if plan.policy.discount_rate > 0:
        _pay_discounted(plan, work, price, time, downtime)


@inlined
def _do(plan: Plan, work: Work, job: int, time: float, key: Key) -> float:
    """Do a job from `time` on, and return when it ends."""
    duration = plan.jobs[job]["duration"]
    if plan.policy.draws_durations and plan.jobs[job]["law"] >= 0:
        duration = _drawn_duration(plan, work, job, time, key)
    if job != Activity.FAILURE:  # a failure is counted and paid for when it happens
        work.tally[COUNTS + job] += 1
    downtime = min(duration, plan.policy.mission - time)
    work.tally[DOWNTIMES + job] += downtime
    _pay(plan, work, 0.0 if job == Activity.FAILURE else plan.jobs[job]["cost"], time, downtime)
    return min(time + float(duration), plan.policy.mission)


@helper
def _inferred_outcome(plan: Plan, work: Work, state: int, repairs: int, time: float, variate: float) -> int:
    seldom_called()
    first = plan.states[state]["first_outcome"]
    count = plan.states[state]["outcomes"]
    _load_conditions(plan, work, time, repairs)
    total = 0.0
    for number in range(count):
        total += infer_cached(plan.rules, plan.outcomes[first + number]["rules"], work.path.now, work.inference)
        work.likelihoods[number] = total
        if math.isnan(total):
            fail(work.fault, Cause.RULE_GAP, plan.outcomes[first + number]["rules"], total, time)
            return 0
    chosen = 0
    for number in range(count - 1):
        chosen += work.likelihoods[number] < variate * total
    return chosen


@inlined
def _repaired_to(plan: Plan, work: Work, state: int, repairs: int, time: float, variate: float) -> int:
    """The state to whose start a repair moves the age, or -1."""
    first = plan.states[state]["first_outcome"]
    count = plan.states[state]["outcomes"]
    if count == 0:
        return -1
    if plan.states[state]["tabulated"]:
        column = min(repairs, plan.chances.shape[1] - 1)
        chosen = int(plan.chances[first, column] < variate)
        for number in range(1, count - 1):
            as_branch()  # or so short a loop is made into vector instructions
            chosen += plan.chances[first + number, column] < variate
    else:
        chosen = _inferred_outcome(plan, work, state, repairs, time, variate)
    return int(plan.outcomes[first + chosen]["to"])


@inlined
def _reported(plan: Plan, work: Work, state: int, key: Key) -> int:
    if plan.policy.perfect:
        return state
    variate = uniform(branch(branch(key, Stream.REPORT.value), int(work.tally[COUNTS + Activity.INSPECTION])))
    reported = 0
    while plan.reports[state, reported] < variate:
        reported += 1
    return reported


@inlined
def _age(plan: Plan, work: Work, state: int, left: float, start: float, stop: float) -> tuple[float, float]:
    """Run from `start` until `stop`, or until the wear `left` in the state is used up. Returns that time and wear."""
    if not plan.ageing[state]["varies"]:
        speed = work.wear.speeds[state, 0]
        remaining = left - speed * (stop - start)
        if remaining > -WEAR_TIE:
            return stop, remaining
        as_branch()
        return start + left * (1 / speed), remaining  # this division need not wait for `left`
    goal = wear_at(work.wear, work.path.times, state, start) + left
    remaining = goal - wear_at(work.wear, work.path.times, state, stop)
    return (stop if remaining > -WEAR_TIE else time_of_wear(work.wear, work.path.times, state, goal)), remaining


@inlined
def _break_down(plan: Plan, work: Work, unit: Unit, due: float, inspected: bool, key: Key) -> Unit:
    """From a failure until the new unit runs. A hidden one waits for the inspection or replacement that is `due`."""
    _note(work, Event.FAILED.value, unit)
    time = unit.time
    mission = plan.policy.mission
    work.tally[COUNTS + Activity.FAILURE] += 1
    if work.tally[COUNTS + Activity.FAILURE] == 1:
        work.tally[FIRST_FAILURE] = time
    undetected = min(due, mission) - time if plan.policy.hidden else 0.0
    _pay(plan, work, plan.jobs[Activity.FAILURE.value]["cost"], time, undetected)
    if plan.policy.hidden:
        work.tally[UNDETECTED] += undetected
        if due >= mission - TIME_TIE * mission:
            return _at(unit, mission)
        time = due
        if inspected:
            _note(work, Activity.INSPECTION.value, _at(unit, due))
            time = _do(plan, work, Activity.INSPECTION.value, due, key)
    return _install(plan, work, _do(plan, work, Activity.FAILURE.value, time, key))


@inlined
def _repair(plan: Plan, work: Work, unit: Unit, key: Key) -> Unit:
    _note(work, Activity.REPAIR.value, unit)
    variate = _next_draw(work, key, Stream.OUTCOME.value, Activity.REPAIR.value)
    landing = _repaired_to(plan, work, unit.state, unit.repairs, unit.time, variate)
    time = _do(plan, work, Activity.REPAIR.value, unit.time, key)
    lands = landing >= 0  # which is random, and too costly as a branch
    state = either(lands, landing, unit.state)
    width = 1.0
    if plan.policy.has_scatter:
        as_branch()
        width = _enter(plan, work, state) if lands else width
    return Unit(time, state, either(lands, width, unit.left), unit.repairs + 1, unit.installed)


@inlined
def _replace(plan: Plan, work: Work, unit: Unit, key: Key) -> Unit:
    _note(work, Activity.REPLACEMENT.value, unit)
    return _install(plan, work, _do(plan, work, Activity.REPLACEMENT.value, unit.time, key))


@inlined
def _inspect(
    plan: Plan, work: Work, responses: RecordArray, first_wait: float, unit: Unit, key: Key
) -> tuple[Unit, float]:
    """From the start of an inspection to the end of the work that it calls for, and the wait until the next."""
    _note(work, Activity.INSPECTION.value, unit)
    unit = _at(unit, _do(plan, work, Activity.INSPECTION.value, unit.time, key))
    response = responses[_reported(plan, work, unit.state, key)]
    if response["job"] == Activity.INSPECTION:
        return unit, float(response["next_inspection"])
    if response["job"] == Activity.REPAIR and unit.repairs < plan.policy.replace_after:
        return _repair(plan, work, unit, key), float(response["next_inspection"])
    return _replace(plan, work, unit, key), first_wait


@inlined
def _next_inspection(plan: Plan, wait: float, multiple: float, time: float) -> tuple[float, float]:
    """When it is due, after work that ends at `time`. On a calendar every wait is the interval: which multiple."""
    if not plan.policy.calendar:
        return time + wait, multiple
    past = time + TIME_TIE * plan.policy.mission
    if multiple * wait <= past:
        multiple += 1
        if multiple * wait <= past:
            multiple = np.floor(past / wait) + 1
    return multiple * wait, multiple


@inlined
def _next_visit(plan: Plan, unit: Unit, inspection: float, replace_at_age: float) -> tuple[float, bool]:
    """When work is next due, and whether that is an inspection. A replacement at the same moment spares it."""
    expiry = unit.installed + replace_at_age
    if expiry > inspection + TIME_TIE * plan.policy.mission:
        return inspection, True
    as_branch()
    return max(expiry, unit.time), False


@inlined
def _follow(plan: Plan, work: Work, schedules: Schedules, option: int, key: Key) -> None:
    """One history under one schedule, into `work.tally`."""
    mission = plan.policy.mission
    end = mission - TIME_TIE * mission
    first_wait = schedules.times[option]["first_inspection"]
    replace_at_age = schedules.times[option]["replace_at_age"]
    responses = schedules.responses[option]
    unit = _install(plan, work, 0.0)
    multiple = 1.0
    due, inspected = _next_visit(plan, unit, first_wait, replace_at_age)
    hazard = _next_draw(work, key, Stream.HAZARD.value, Activity.FAILURE.value)  # how much more the unit stands
    _note(work, Event.START.value, unit)
    for events in range(MOST_EVENTS):
        if events & 0xFFF == 0 and work.cancel[0]:
            fail(work.fault, Cause.CANCELLED, 0, 0.0, unit.time)
            return
        rate = plan.states[unit.state]["rate"]
        worn_out = plan.states[unit.state]["failed"]
        wait = first_wait
        until, left = _age(plan, work, unit.state, unit.left, unit.time, min(due, mission))
        if worn_out or hazard < rate * (until - unit.time):
            if worn_out and unit.time >= end:
                break
            unit = _at(unit, unit.time if worn_out else unit.time + hazard * (1 / rate))  # as in `_age`
            unit = _break_down(plan, work, unit, due, inspected, key)
            hazard = _next_draw(work, key, Stream.HAZARD.value, Activity.FAILURE.value)
        else:
            hazard -= rate * (until - unit.time)
            if left < WEAR_TIE:
                unit = Unit(until, unit.state + 1, _enter(plan, work, unit.state + 1), unit.repairs, unit.installed)
                _note(work, Event.CROSSED.value, unit)
                continue
            if until >= end:
                break
            unit = Unit(until, unit.state, left, unit.repairs, unit.installed)
            if inspected:
                unit, wait = _inspect(plan, work, responses, first_wait, unit, key)
            else:
                unit = _replace(plan, work, unit, key)
        if unit.time >= end:
            break
        _note(work, Event.RESUMED.value, unit)
        due, multiple = _next_inspection(plan, wait, multiple, unit.time)
        due, inspected = _next_visit(plan, unit, due, replace_at_age)
    else:
        fail(work.fault, Cause.TOO_MANY_EVENTS, unit.state, 0.0, unit.time)
    _note(work, Event.END.value, _at(unit, mission))


@helper
def _live(plan: Plan, work: Work, schedules: Schedules, option: int, key: Key) -> None:
    """The same on both branches, so that the compiler makes a copy that tests for none of these features."""
    out_of_line()
    policy = plan.policy
    has_more = policy.hidden or policy.has_scatter or policy.draws_durations or policy.discount_rate > 0
    if has_more or not policy.perfect or len(work.trace):
        as_branch()
        _follow(plan, work, schedules, option, key)
    else:
        _follow(plan, work, schedules, option, key)


@inlined
def _settle(plan: Plan, tally: Floats) -> None:
    downtime = tally[UNDETECTED]
    cost = 0.0
    for job in range(len(plan.jobs)):
        downtime += tally[DOWNTIMES + job]
        cost += tally[COUNTS + job] * plan.jobs[job]["cost"]
    tally[UNAVAILABILITY] = downtime / plan.policy.mission
    if plan.policy.discount_rate == 0:
        tally[COST] = cost + downtime * plan.policy.downtime_cost


@kernel
def simulate(plan: Plan, work: Work, schedules: Schedules, seed: int, first: int, samples: Floats) -> None:
    """Fill `samples[history - first, measure, schedule]`, or stop at a fault."""
    plan = by_reference(plan)
    work = by_reference(work)
    schedules = by_reference(schedules)
    for history in range(first, first + len(samples)):
        key = history_key(seed, history)
        work.fault[0]["history"] = history
        count = draw_path(plan.factors, plan.laws, plan.policy.mission, key, work.path, work.fault)
        if not count:
            return
        if not sum_wear(plan.ageing, plan.cells, plan.rules, work.path, count, work.inference, work.wear, work.fault):
            return
        for state in range(len(work.sojourns)):
            work.sojourns[state]["key"] = branch(branch(key, Stream.SCATTER.value), state)
            work.sojourns[state]["drawn"] = 0
        for stream in range(len(work.kept)):
            work.kept[stream]["count"] = 0
        for option in range(len(schedules.times)):
            for measure in range(MEASURES):
                work.tally[measure] = 0.0
            for state in range(len(work.sojourns)):
                work.sojourns[state]["begun"] = 0
            _live(plan, work, schedules, option, key)
            if work.fault[0]["cause"] != Cause.NONE:
                return
            _settle(plan, work.tally)
            for measure in range(MEASURES):
                samples[history - first, measure, option] = work.tally[measure]
