"""Simulating histories of a component under every interval of a sweep."""

import math
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.calls_kernel import by_reference, out_of_line
from effage.base.compiled import Floats, Records, helper, inlined, kernel, record_type
from effage.component.model import MOST_EVENTS
from effage.component.wear_kernel import Wear, sum_wear, time_of_wear, wear_at
from effage.factors.kernel import Course, draw_course, load
from effage.fuzzy.kernel import RuleTable, RuleWork, recall
from effage.laws.kernel import LawTable, draw
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, exponential, history_key, uniform
from effage.sampling.search_kernel import find


class Job(IntEnum):
    """The kinds of work. Each has a duration, a cost, a count and a share of the downtime."""

    INSPECTION = 0
    REPAIR = auto()
    REPLACEMENT = auto()
    FAILURE = auto()


class Event(IntEnum):
    """What a traced history records besides the start of a job."""

    START = len(Job)
    RESUMED = auto()
    CROSSED = auto()
    FAILED = auto()
    END = auto()


class Stream(IntEnum):
    """A history's random streams, besides one for the duration of each job."""

    HAZARD = len(Job)
    OUTCOME = auto()
    REPORT = auto()


# The measures of a history, as rows of the samples.
UNAVAILABILITY, COST, COUNTS, DOWNTIMES = 0, 1, 2, 2 + len(Job)
UNDETECTED = DOWNTIMES + len(Job)
FIRST_FAILURE = UNDETECTED + 1
"""Its time, or 0 if there is none."""
MEASURES = FIRST_FAILURE + 1

# Ties that the model decides must not be decided by rounding, or hours and years would give different results.
WEAR_TIE = 1e-9
TIME_TIE = 1e-10
"""As a share of the mission."""

STATE = record_type(rate=np.float64, job=np.int64, first_outcome=np.int64, outcomes=np.int64, tabulated=np.bool_)
"""`job` follows an inspection that reports the state: a repair, a replacement, or else Job.INSPECTION."""
OUTCOME = record_type(to=np.int64, rules=np.int64)
JOB = record_type(duration=np.float64, law=np.int64, cost=np.float64)
"""A fixed `duration`, unless there is a `law`."""
TRACE = record_type(time=np.float64, event=np.int64, state=np.int64, left=np.float64)


class Rulebook(NamedTuple):
    """The numbers that describe the policy as a whole."""

    mission: float
    calendar: bool
    hidden: bool
    perfect: bool
    replace_after: int
    downtime_cost: float
    fewest_repairs: float
    most_repairs: float


class Plan(NamedTuple):
    """A component as flat arrays. The slots of the values are the factors, then the time, then the repairs."""

    policy: Rulebook
    states: Records
    ageing: Records
    cells: Records
    outcomes: Records
    chances: Floats
    """Where tabulated, the cumulative chance of each outcome after each number of repairs."""
    reports: Floats
    """By true state, the cumulative chance of each state being reported."""
    jobs: Records
    factors: Records
    laws: LawTable
    rules: RuleTable


class Work(NamedTuple):
    """What one thread writes to."""

    course: Course
    wear: Wear
    inference: RuleWork
    likelihoods: Floats
    tally: Floats
    trace: Records
    """Left empty unless a history is to be drawn."""
    fault: Records
    cancel: NDArray[np.uint8]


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
    law, key = plan.jobs[job]["law"], branch(branch(key, job), int(work.tally[COUNTS + job]))
    duration = draw(plan.laws, law, work.course.now, work.course.stack, key)
    if duration >= 0:
        return duration
    fail(work.fault, Cause.BAD_DRAW, law, duration, time)
    return math.inf


@inlined
def _note(work: Work, noted: int, time: float, event: int, state: int, left: float) -> int:
    if noted >= len(work.trace):
        return noted
    entry = work.trace[noted]
    entry["time"], entry["event"], entry["state"], entry["left"] = time, event, state, left
    return noted + 1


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
    luck, reported = uniform(branch(branch(key, Stream.REPORT.value), int(work.tally[COUNTS + Job.INSPECTION]))), 0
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


@helper
def _live(plan: Plan, work: Work, interval: float, key: Key) -> None:
    """One history under one interval, into `work.tally`."""
    out_of_line()
    policy = plan.policy
    tie = TIME_TIE * policy.mission
    end = policy.mission - tie
    time, due, state, left, repairs, multiple = 0.0, interval, 0, 1.0, 0, 1.0
    hazards, outcomes = branch(key, Stream.HAZARD.value), branch(key, Stream.OUTCOME.value)
    hazard = exponential(branch(hazards, 0))  # how much more the component stands before it fails
    noted = _note(work, 0, time, Event.START.value, state, left)
    for events in range(MOST_EVENTS):
        if events & 0xFFF == 0 and work.cancel[0]:
            fail(work.fault, Cause.CANCELLED, 0, 0.0, time)
            return
        rate = plan.states[state]["rate"]
        until, remaining = _age(plan, work, state, left, time, min(due, policy.mission))
        if hazard < rate * (until - time):
            time += hazard / rate
            noted = _note(work, noted, time, Event.FAILED.value, state, math.nan)
            work.tally[COUNTS + Job.FAILURE] += 1
            if work.tally[COUNTS + Job.FAILURE] == 1:
                work.tally[FIRST_FAILURE] = time
            hazard = exponential(branch(hazards, int(work.tally[COUNTS + Job.FAILURE])))
            if policy.hidden:
                work.tally[UNDETECTED] += min(due, policy.mission) - time
                if due >= end:
                    break
                noted = _note(work, noted, due, Job.INSPECTION.value, state, math.nan)
                time = _do(plan, work, Job.INSPECTION.value, due, key)
            time = _do(plan, work, Job.FAILURE.value, time, key)
            state, left, repairs = 0, 1.0, 0
        else:
            hazard -= rate * (until - time)
            time, left = until, remaining
            if left < WEAR_TIE:
                state, left = state + 1, 1.0
                noted = _note(work, noted, time, Event.CROSSED.value, state, left)
                continue
            if time >= end:
                break
            noted = _note(work, noted, time, Job.INSPECTION.value, state, left)
            time = _do(plan, work, Job.INSPECTION.value, time, key)
            job = plan.states[_reported(plan, work, state, key)]["job"]
            if job == Job.REPAIR and repairs < policy.replace_after:
                noted = _note(work, noted, time, Job.REPAIR.value, state, left)
                luck = uniform(branch(outcomes, int(work.tally[COUNTS + Job.REPAIR])))
                landing = _repaired_to(plan, work, state, repairs, time, luck)
                time = _do(plan, work, Job.REPAIR.value, time, key)
                repairs += 1
                if landing >= 0:
                    state, left = landing, 1.0
            elif job != Job.INSPECTION:
                noted = _note(work, noted, time, Job.REPLACEMENT.value, state, left)
                time = _do(plan, work, Job.REPLACEMENT.value, time, key)
                state, left, repairs = 0, 1.0, 0
        if time >= end:
            break
        noted = _note(work, noted, time, Event.RESUMED.value, state, left)
        if not policy.calendar:
            due = time + interval
        elif due <= time + tie:
            multiple += 1
            if multiple * interval <= time + tie:
                multiple = np.floor((time + tie) / interval) + 1
            due = multiple * interval
    else:
        fail(work.fault, Cause.TOO_MANY_EVENTS, state, 0.0, time)
    _note(work, noted, policy.mission, Event.END.value, state, math.nan)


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
