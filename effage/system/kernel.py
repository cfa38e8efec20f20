"""Simulating a system's histories. Parts age on the system's clock, which stands still during work."""

import math
from typing import NamedTuple

import numpy as np

from effage.base.calls_kernel import by_reference, out_of_line
from effage.base.compiled import Floats, Integers, Records, helper, inlined, kernel, record_type
from effage.factors.kernel import Course, draw_course, load
from effage.laws.kernel import LawTable, draw
from effage.laws.weibull_kernel import weibull
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, history_key
from effage.system.schedule_kernel import EVENT, RIPE, Schedule, clock_around, first, play_all, replay, restart, stop

COST, FAILURES, REPLACEMENTS, DOWNTIME, FIRST_FAILURE = range(5)
"""The measures of a history. The first three are a part's too, and its fourth is CAUSED."""
CAUSED = 3
CURVE_STEPS = 100
_ROUNDING = 1 + 1e-12

PART = record_type(
    life=np.int64,
    duration=np.int64,
    stream=np.int64,
    cost=np.float64,
    scale=np.float64,
    power=np.float64,
    table=np.int64,
    overhaul=np.float64,
    opportunistic=np.float64,
    age_replacement=np.float64,
)
"""`life` and `duration` are laws, the latter -1 for none. The last three are age limits.

A fixed Weibull law has a `power`, 1 / shape, and a `table` of its quantiles.
"""
POLICY = record_type(
    mission=np.float64,
    failure_cost=np.float64,
    overhaul_cost=np.float64,
    discount=np.float64,
    period=np.float64,
    failure_duration=np.int64,
    overhaul_duration=np.int64,
    contests=np.int64,
    most_events=np.int64,
)
FITTED = record_type(stream=np.uint64, count=np.int64, born=np.float64, fails=np.bool_)
"""The part that is in place. Unless it `fails`, its next event is its replacement for age."""
RUN = record_type(
    now=np.float64,
    time=np.float64,
    lost=np.float64,
    worth=np.float64,
    bill=np.float64,
    key=np.uint64,
    jobs=np.int64,
    events=np.int64,
    waiting=np.int64,
    stopped=np.int64,
    stretch=np.int64,
    period=np.int64,
    in_period=np.float64,
)
"""`now` is on the system's clock and `time` on the calendar. A cost is `worth` so much, and adds to the `bill`."""


class Plan(NamedTuple):
    policy: Records
    parts: Records
    overhauls: Floats
    """In order, and ending with infinity."""
    factors: Records
    laws: LawTable
    weibulls: Floats


class Sums(NamedTuple):
    """The last axis holds a sum over the histories, and a sum of squares."""

    by_part: Floats
    by_period: Floats
    over_time: Floats
    """What each step adds to those of the cumulative cost."""


class Work(NamedTuple):
    schedule: Schedule
    course: Course
    run: Records
    fitted: Records
    down: Integers
    """How many members of each block are."""
    waiting: Integers
    stopped: Integers
    shown: Floats
    """The clock of each stopped block."""
    own: Floats
    """This history's measures, by part."""
    totals: Floats
    sums: Sums
    fault: Records
    cancel: Records


@inlined
def _count(work: Work, part: int, measure: int, amount: float) -> None:
    at = np.uint64(part)
    before = work.own[at, measure]
    work.own[at, measure] = before + amount
    work.sums.by_part[at, measure, 0] += amount
    work.sums.by_part[at, measure, 1] += amount * (2 * before + amount)


@helper
def _draw_time(plan: Plan, work: Work, law: int, key: Key) -> float:
    out_of_line()
    drawn = draw(plan.laws, law, work.course.now, work.course.stack, key)
    if drawn >= 0:
        return drawn
    fail(work.fault, Cause.BAD_DRAW, law, drawn, work.run[0]["time"])
    return math.inf


@inlined
def _take_time(plan: Plan, work: Work, law: int) -> None:
    if law >= 0:
        run = work.run[0]
        run["jobs"] += 1
        run["lost"] += min(_draw_time(plan, work, law, branch(run["key"], run["jobs"])), plan.policy[0]["mission"])


@inlined
def _fit(plan: Plan, work: Work, index: int, born: float) -> None:
    at = np.uint64(index)
    part, fitted = plan.parts[at], work.fitted[at]
    key = branch(fitted["stream"], fitted["count"])
    if not part["power"]:
        life = _draw_time(plan, work, part["life"], key)
    else:
        life = part["scale"] * weibull(plan.weibulls, part["table"], part["power"], key)
    fitted["count"] += 1
    fitted["born"], fitted["fails"] = born, life <= part["age_replacement"]
    work.schedule.due[EVENT, at] = born + min(life, part["age_replacement"])
    work.schedule.due[RIPE, at] = born + part["opportunistic"]


@helper
def _replace(plan: Plan, work: Work, part: int) -> None:
    run, cost = work.run[0], plan.parts[part]["cost"] * work.run[0]["worth"]
    _fit(plan, work, part, clock_around(work.schedule, part, run["now"]))
    for contest in range(plan.policy[0]["contests"]):
        replay(work.schedule, contest, part)
    _take_time(plan, work, plan.parts[part]["duration"])
    _count(work, part, COST, cost)
    _count(work, part, REPLACEMENTS, 1.0)
    run["bill"] += cost
    run["events"] += 1
    work.totals[REPLACEMENTS] += 1


@inlined
def _open_job(plan: Plan, work: Work) -> None:
    run, course, discount = work.run[0], work.course, plan.policy[0]["discount"]
    run["bill"], run["worth"] = 0.0, math.exp(-discount * run["time"]) if discount else 1.0
    if len(plan.factors):
        while course.times[run["stretch"] + 1] <= run["time"]:
            run["stretch"] += 1
        load(course, run["stretch"])
    course.now[len(plan.factors)] = run["time"]


@inlined
def _close_job(plan: Plan, work: Work) -> None:
    run, before = work.run[0], work.totals[COST]
    step = np.uint64(min(math.ceil(run["time"] / plan.policy[0]["mission"] * (CURVE_STEPS - 1e-9)), CURVE_STEPS))
    work.totals[COST] += run["bill"]
    work.sums.over_time[step, 0] += run["bill"]
    work.sums.over_time[step, 1] += run["bill"] * (2 * before + run["bill"])


@helper
def _restore(plan: Plan, work: Work, cost: float, duration: int) -> None:
    """Start every stopped block, the outer ones first, and replace every failed part."""
    run, schedule = work.run[0], work.schedule
    run["bill"] += cost * run["worth"]
    _take_time(plan, work, duration)
    for at in range(run["stopped"] - 1, -1, -1):
        restart(schedule, work.stopped[at], run["now"], work.shown[at], plan.policy[0]["contests"])
    for at in range(run["waiting"]):
        _replace(plan, work, work.waiting[at])
        block = schedule.nodes[work.waiting[at]]["block"]
        while block >= 0:
            work.down[block], block = 0, schedule.nodes[block]["block"]
    run["waiting"] = run["stopped"] = 0


@inlined
def _brings_down(plan: Plan, work: Work, part: int) -> bool:
    """A part fails. Returns whether the system does."""
    run, schedule, node = work.run[0], work.schedule, part
    _count(work, part, FAILURES, 1.0)
    work.waiting[run["waiting"]] = part
    run["waiting"] += 1
    block = schedule.nodes[part]["block"]
    while block >= 0:
        work.down[block] += 1
        if work.down[block] <= schedule.nodes[block]["spare"]:
            if node != part:
                work.stopped[run["stopped"]], work.shown[run["stopped"]] = node, stop(schedule, node, run["now"])
                run["stopped"] += 1
            for contest in range(plan.policy[0]["contests"]):
                schedule.due[contest, part] = math.inf
                replay(schedule, contest, part)
            return False
        node, block = block, schedule.nodes[block]["block"]
    return True


@inlined
def _correct(plan: Plan, work: Work, cause: int) -> None:
    run, policy, totals = work.run[0], plan.policy[0], work.totals
    period = min(int(run["time"] / policy["period"]), len(work.sums.by_period) - 1)
    run["period"], run["in_period"] = period, run["in_period"] + 1 if period == run["period"] else 1.0
    work.sums.by_period[period, 0] += 1
    work.sums.by_period[period, 1] += 2 * run["in_period"] - 1
    totals[FAILURES], totals[FIRST_FAILURE] = totals[FAILURES] + 1, min(totals[FIRST_FAILURE], run["time"])
    _count(work, cause, CAUSED, 1.0)
    _restore(plan, work, policy["failure_cost"], policy["failure_duration"])
    for contest in range(policy["contests"]):
        while run["events"] <= policy["most_events"]:
            part, due = first(work.schedule, contest)
            if due > run["now"] * _ROUNDING:
                break
            if contest == EVENT and work.fitted[part]["fails"]:  # at the same moment, so in the same failure
                _count(work, part, FAILURES, 1.0)
            _replace(plan, work, part)


@helper
def _overhaul(plan: Plan, work: Work) -> None:
    out_of_line()
    policy = plan.policy[0]
    _restore(plan, work, policy["overhaul_cost"], policy["overhaul_duration"])
    for part in range(len(plan.parts)):
        clock = clock_around(work.schedule, part, work.run[0]["now"])
        if clock * _ROUNDING >= work.fitted[part]["born"] + plan.parts[part]["overhaul"]:
            _replace(plan, work, part)


@inlined
def _begin(plan: Plan, work: Work, key: Key) -> None:
    run = work.run[0]
    run["now"] = run["time"] = run["lost"] = 0.0
    run["key"], run["period"] = branch(key, 0), -1
    run["jobs"] = run["events"] = run["waiting"] = run["stopped"] = run["stretch"] = 0
    _open_job(plan, work)
    for measure in range(FIRST_FAILURE):
        work.totals[measure] = 0.0
    work.totals[FIRST_FAILURE] = math.inf
    for part in range(len(plan.parts)):
        work.fitted[part]["stream"], work.fitted[part]["count"] = branch(key, plan.parts[part]["stream"]), 0
        for measure in range(CAUSED + 1):
            work.own[part, measure] = 0.0
        _fit(plan, work, part, 0.0)
    for node in range(len(work.down)):
        work.down[node] = 0
    for contest in range(plan.policy[0]["contests"]):
        play_all(work.schedule, contest, len(plan.parts))


@inlined
def _live(plan: Plan, work: Work, until_failure: bool) -> None:
    run, policy, overhauls = work.run[0], plan.policy[0], 0
    while not (work.fault[0]["cause"] or (until_failure and work.totals[FAILURES])):
        part, due = first(work.schedule, EVENT)
        planned = plan.overhauls[overhauls] - run["lost"]
        work.totals[DOWNTIME] = min(run["lost"], policy["mission"] - run["now"])
        run["now"] = max(min(due, planned), run["now"])
        run["time"] = run["now"] + run["lost"]
        if run["time"] * _ROUNDING >= policy["mission"]:
            return
        if work.cancel[0] or run["events"] > policy["most_events"]:
            fail(work.fault, Cause.CANCELLED if work.cancel[0] else Cause.TOO_MANY_EVENTS, part, 0.0, run["time"])
        fails = work.fitted[part]["fails"]
        is_overhaul = planned < due or (planned == due and not fails)
        if not is_overhaul and fails and not _brings_down(plan, work, part):
            continue
        _open_job(plan, work)
        if is_overhaul:
            overhauls += 1
            _overhaul(plan, work)
        elif fails:
            _correct(plan, work, part)
        else:
            _replace(plan, work, part)
        _close_job(plan, work)


@kernel
def simulate(plan: Plan, work: Work, seed: int, start: int, until_failure: bool, samples: Floats) -> None:
    """Fill `samples[history, measure]`, and add to the sums."""
    plan, work = by_reference(plan), by_reference(work)
    for row in range(len(samples)):
        key, mission = history_key(seed, start + row), plan.policy[0]["mission"]
        work.fault[0]["history"] = start + row
        if len(plan.factors) and not draw_course(plan.factors, plan.laws, mission, key, work.course, work.fault):
            return
        _begin(plan, work, key)
        _live(plan, work, until_failure)
        if work.fault[0]["cause"]:
            return
        for measure in range(len(work.totals)):
            samples[row, measure] = work.totals[measure]
