"""Simulating histories of a component under every interval of a sweep."""

import math
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from effage.base.calls_kernel import by_reference, out_of_line
from effage.base.compiled import Floats, helper, inlined, kernel
from effage.component.model import MOST_EVENTS
from effage.component.plan_kernel import (
    COST,
    COUNTS,
    DOWNTIMES,
    FIRST_FAILURE,
    MEASURES,
    UNAVAILABILITY,
    UNDETECTED,
    Event,
    Job,
    Plan,
    Work,
)
from effage.component.wear_kernel import sum_wear, time_of_wear, wear_at
from effage.factors.kernel import draw_course, load
from effage.fuzzy.kernel import recall
from effage.laws.kernel import draw
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, exponential, history_key, uniform
from effage.sampling.search_kernel import find


class Stream(IntEnum):
    """A history's random streams, besides one for the duration of each job."""

    HAZARD = len(Job)
    OUTCOME = auto()
    REPORT = auto()


# Ties that the model decides must not be decided by rounding, or hours and years would give different results.
WEAR_TIE = 1e-9
TIME_TIE = 1e-10
"""As a share of the mission."""


class Unit(NamedTuple):
    """The component at one moment."""

    time: float
    state: int
    left: float
    """The share of the state that is still to be crossed."""
    repairs: int


@helper
def _load_conditions(plan: Plan, work: Work, time: float, repairs: int) -> None:
    course, factors = work.course, len(plan.factors)
    load(course, int(find(work.wear.by_time, 0, course.times, time)))
    course.now[factors] = time
    course.now[factors + 1] = min(max(repairs, plan.policy.fewest_repairs), plan.policy.most_repairs)


@helper
def _drawn_duration(plan: Plan, work: Work, job: int, time: float, key: Key) -> float:
    """After a fault, a duration that ends the history."""
    out_of_line()
    _load_conditions(plan, work, time, 0)
    law = plan.jobs[job]["law"]
    key = branch(branch(key, job), int(work.tally[COUNTS + job]))
    duration = draw(plan.laws, law, work.course.now, work.course.stack, key)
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
        work.noted[0] += 1


@inlined
def _do(plan: Plan, work: Work, job: int, time: float, key: Key) -> float:
    """Do a job from `time` on, and return when it ends."""
    duration = plan.jobs[job]["duration"]
    if plan.jobs[job]["law"] >= 0:
        duration = _drawn_duration(plan, work, job, time, key)
    if job != Job.FAILURE:  # a failure is counted when it happens
        work.tally[COUNTS + job] += 1
    work.tally[DOWNTIMES + job] += min(duration, plan.policy.mission - time)
    return min(time + float(duration), plan.policy.mission)


@helper
def _inferred_outcome(plan: Plan, work: Work, state: int, repairs: int, time: float, luck: float) -> int:
    out_of_line()
    first, count = plan.states[state]["first_outcome"], plan.states[state]["outcomes"]
    _load_conditions(plan, work, time, repairs)
    total = 0.0
    for number in range(count):
        total += recall(plan.rules, plan.outcomes[first + number]["rules"], work.course.now, work.inference)
        work.likelihoods[number] = total
        if math.isnan(total):
            fail(work.fault, Cause.RULE_GAP, plan.outcomes[first + number]["rules"], total, time)
            return 0
    chosen = 0
    for number in range(count - 1):
        chosen += work.likelihoods[number] < luck * total
    return chosen


@inlined
def _repaired_to(plan: Plan, work: Work, state: int, repairs: int, time: float, luck: float) -> int:
    """The state to whose start a repair moves the age, or -1."""
    first, count = plan.states[state]["first_outcome"], plan.states[state]["outcomes"]
    if count == 0:
        return -1
    chosen = 0
    if plan.states[state]["tabulated"]:
        for number in range(count - 1):
            chosen += plan.chances[first + number, min(repairs, plan.chances.shape[1] - 1)] < luck
    else:
        chosen = _inferred_outcome(plan, work, state, repairs, time, luck)
    return int(plan.outcomes[first + chosen]["to"])


@inlined
def _reported(plan: Plan, work: Work, state: int, key: Key) -> int:
    if plan.policy.perfect:
        return state
    luck = uniform(branch(branch(key, Stream.REPORT.value), int(work.tally[COUNTS + Job.INSPECTION])))
    reported = 0
    while plan.reports[state, reported] < luck:
        reported += 1
    return reported


@inlined
def _age(plan: Plan, work: Work, state: int, left: float, start: float, stop: float) -> tuple[float, float]:
    """Run from `start` until `stop`, or until the wear `left` in the state is used up. Returns that time and wear."""
    if not plan.ageing[state]["varies"]:
        speed = work.wear.speeds[state, 0]
        remaining = left - speed * (stop - start)
        return (stop if remaining > -WEAR_TIE else start + left / speed), remaining
    goal = wear_at(work.wear, work.course.times, state, start) + left
    remaining = goal - wear_at(work.wear, work.course.times, state, stop)
    return (stop if remaining > -WEAR_TIE else time_of_wear(work.wear, work.course.times, state, goal)), remaining


@inlined
def _break_down(plan: Plan, work: Work, unit: Unit, due: float, key: Key) -> Unit:
    """From a failure until the new unit runs. A hidden one waits for the inspection that is `due`."""
    _note(work, Event.FAILED.value, unit)
    time, mission = unit.time, plan.policy.mission
    work.tally[COUNTS + Job.FAILURE] += 1
    if work.tally[COUNTS + Job.FAILURE] == 1:
        work.tally[FIRST_FAILURE] = time
    if plan.policy.hidden:
        work.tally[UNDETECTED] += min(due, mission) - time
        if due >= mission - TIME_TIE * mission:
            return Unit(mission, 0, 1.0, 0)
        _note(work, Job.INSPECTION.value, Unit(due, unit.state, unit.left, unit.repairs))
        time = _do(plan, work, Job.INSPECTION.value, due, key)
    return Unit(_do(plan, work, Job.FAILURE.value, time, key), 0, 1.0, 0)


@inlined
def _repair(plan: Plan, work: Work, unit: Unit, key: Key, outcomes: Key) -> Unit:
    _note(work, Job.REPAIR.value, unit)
    luck = uniform(branch(outcomes, int(work.tally[COUNTS + Job.REPAIR])))
    landing = _repaired_to(plan, work, unit.state, unit.repairs, unit.time, luck)
    time = _do(plan, work, Job.REPAIR.value, unit.time, key)
    if landing < 0:
        return Unit(time, unit.state, unit.left, unit.repairs + 1)
    return Unit(time, landing, 1.0, unit.repairs + 1)


@inlined
def _inspect(plan: Plan, work: Work, unit: Unit, key: Key, outcomes: Key) -> Unit:
    """From the start of an inspection to the end of the work that it calls for."""
    _note(work, Job.INSPECTION.value, unit)
    unit = Unit(_do(plan, work, Job.INSPECTION.value, unit.time, key), unit.state, unit.left, unit.repairs)
    job = plan.states[_reported(plan, work, unit.state, key)]["job"]
    if job == Job.INSPECTION:
        return unit
    if job == Job.REPAIR and unit.repairs < plan.policy.replace_after:
        return _repair(plan, work, unit, key, outcomes)
    _note(work, Job.REPLACEMENT.value, unit)
    return Unit(_do(plan, work, Job.REPLACEMENT.value, unit.time, key), 0, 1.0, 0)


@inlined
def _next_inspection(plan: Plan, interval: float, multiple: float, time: float) -> tuple[float, float]:
    """When it is due, after work that ends at `time`; and on a calendar, which multiple of the interval that is."""
    if not plan.policy.calendar:
        return time + interval, multiple
    past = time + TIME_TIE * plan.policy.mission
    if multiple * interval <= past:
        multiple += 1
        if multiple * interval <= past:
            multiple = np.floor(past / interval) + 1
    return multiple * interval, multiple


@helper
def _live(plan: Plan, work: Work, interval: float, key: Key) -> None:
    """One history under one interval, into `work.tally`."""
    out_of_line()
    mission = plan.policy.mission
    end = mission - TIME_TIE * mission
    unit, due, multiple = Unit(0.0, 0, 1.0, 0), interval, 1.0
    hazards = branch(key, Stream.HAZARD.value)
    outcomes = branch(key, Stream.OUTCOME.value)
    hazard = exponential(branch(hazards, 0))  # how much more the component stands before it fails
    _note(work, Event.START.value, unit)
    for events in range(MOST_EVENTS):
        if events & 0xFFF == 0 and work.cancel[0]:
            fail(work.fault, Cause.CANCELLED, 0, 0.0, unit.time)
            return
        rate = plan.states[unit.state]["rate"]
        until, left = _age(plan, work, unit.state, unit.left, unit.time, min(due, mission))
        if hazard < rate * (until - unit.time):
            unit = _break_down(plan, work, Unit(unit.time + hazard / rate, unit.state, math.nan, 0), due, key)
            hazard = exponential(branch(hazards, int(work.tally[COUNTS + Job.FAILURE])))
        else:
            hazard -= rate * (until - unit.time)
            if left < WEAR_TIE:
                unit = Unit(until, unit.state + 1, 1.0, unit.repairs)
                _note(work, Event.CROSSED.value, unit)
                continue
            if until >= end:
                break
            unit = _inspect(plan, work, Unit(until, unit.state, left, unit.repairs), key, outcomes)
        if unit.time >= end:
            break
        _note(work, Event.RESUMED.value, unit)
        due, multiple = _next_inspection(plan, interval, multiple, unit.time)
    else:
        fail(work.fault, Cause.TOO_MANY_EVENTS, unit.state, 0.0, unit.time)
    _note(work, Event.END.value, Unit(mission, unit.state, math.nan, 0))


@inlined
def _settle(plan: Plan, tally: Floats) -> None:
    downtime, cost = tally[UNDETECTED], 0.0
    for job in range(len(plan.jobs)):
        downtime += tally[DOWNTIMES + job]
        cost += tally[COUNTS + job] * plan.jobs[job]["cost"]
    tally[UNAVAILABILITY] = downtime / plan.policy.mission
    tally[COST] = cost + downtime * plan.policy.downtime_cost


@kernel
def simulate(plan: Plan, work: Work, intervals: Floats, seed: int, first: int, samples: Floats) -> None:
    """Fill `samples[history - first, measure, interval]`, or stop at a fault. An infinite interval means never."""
    plan, work = by_reference(plan), by_reference(work)
    for history in range(first, first + len(samples)):
        key = history_key(seed, history)
        work.fault[0]["history"] = history
        count = draw_course(plan.factors, plan.laws, plan.policy.mission, key, work.course, work.fault)
        if not count:
            return
        if not sum_wear(plan.ageing, plan.cells, plan.rules, work.course, count, work.inference, work.wear, work.fault):
            return
        for option in range(len(intervals)):
            for measure in range(MEASURES):
                work.tally[measure] = 0.0
            _live(plan, work, intervals[option], key)
            if work.fault[0]["cause"] != Cause.NONE:
                return
            _settle(plan, work.tally)
            for measure in range(MEASURES):
                samples[history - first, measure, option] = work.tally[measure]
