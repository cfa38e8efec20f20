"""Simulating histories of a process under each of several schedules, from new or from a unit in service."""

from typing import NamedTuple

from effage.base.arrays import RecordArray
from effage.base.jit.calls_kernel import by_reference, out_of_line
from effage.base.jit.choice_kernel import as_branch, either
from effage.base.jit.compilation import helper, inlined, kernel
from effage.component.engine.accounts_kernel import book, dates_matter, settle
from effage.component.engine.arrays_kernel import Event, Given, ProcessArrays, Results, Work
from effage.component.engine.draws_kernel import (
    begin_draws,
    draw_duration,
    draw_hazard,
    draw_outcome,
    draw_report,
    draw_width,
)
from effage.component.engine.measures_kernel import DOWNTIMES, FAILURES, FIRST_FAILURE, MEASURES, UNDETECTED, Activity
from effage.component.engine.policy_kernel import (
    NO_WORK,
    Policy,
    Schedules,
    job_after,
    next_inspection,
    next_visit,
    policy_of,
    wait_after,
)
from effage.component.engine.wear_kernel import WEAR_TIE, sum_wear, time_of_wear, wear_at
from effage.component.model import MOST_EVENTS
from effage.factors.kernel import draw_path, hold
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, history_key


class Unit(NamedTuple):
    """The component at one moment."""

    time: float
    state: int
    left: float
    """What is still to be crossed of the state, whose mean width is 1."""
    repairs: int
    installed: float
    """When it was put in."""


class Agenda(NamedTuple):
    """What the policy has in store."""

    due: float
    job: int
    wait: float
    """For the next inspection, if that job is a repair."""
    multiple: float
    """As `next_inspection` takes it."""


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


@inlined
def _install(process: ProcessArrays, work: Work, time: float) -> Unit:
    return Unit(time, 0, draw_width(process, work, 0), 0, time)


@inlined
def _at(unit: Unit, time: float) -> Unit:
    return Unit(time, unit.state, unit.left, unit.repairs, unit.installed)


@inlined
def _do(process: ProcessArrays, work: Work, job: int, time: float, key: Key) -> float:
    """Do a job from `time` on, and return when it ends."""
    mission = process.constants.mission
    duration = draw_duration(process, work, job, time, key)
    counted = NO_WORK if job == Activity.FAILURE else job  # a failure is counted and paid for when it happens
    book(process, work, counted, time, DOWNTIMES + job, min(duration, mission - time))
    return min(time + duration, mission)


@inlined
def _age(process: ProcessArrays, work: Work, unit: Unit, stop: float) -> tuple[float, float]:
    """Run until `stop`, or until the state is crossed. Returns that time, and the wear that is left at `stop`."""
    state = unit.state
    if not process.ageing[state]["varies"]:
        speed = work.wear.speeds[state, 0]
        left = unit.left - speed * (stop - unit.time)
        if left > -WEAR_TIE:
            return stop, left
        as_branch()
        return unit.time + unit.left * (1 / speed), left  # this division need not wait for `unit.left`
    goal = wear_at(work.wear, work.path.times, state, unit.time) + unit.left
    left = goal - wear_at(work.wear, work.path.times, state, stop)
    return (stop if left > -WEAR_TIE else time_of_wear(work.wear, work.path.times, state, goal)), left


@inlined
def _fail_and_mend(
    process: ProcessArrays, work: Work, policy: Policy, unit: Unit, agenda: Agenda, failed_earlier: bool, key: Key
) -> Unit:
    """From a failure until the new unit runs. One from before the history began is not counted in it."""
    time = unit.time
    mission = process.constants.mission
    if not failed_earlier:
        _note(work, Event.FAILED.value, unit)
        if work.tally[FAILURES] == 0:
            work.tally[FIRST_FAILURE] = time
    unnoticed = min(agenda.due, mission) - time if process.constants.is_hidden else 0.0
    book(process, work, NO_WORK if failed_earlier else Activity.FAILURE.value, time, UNDETECTED, unnoticed)
    if process.constants.is_hidden:
        if agenda.due >= mission - policy.tie:
            return _at(unit, mission)
        time = agenda.due
        if agenda.job == Activity.INSPECTION:
            _note(work, Activity.INSPECTION.value, _at(unit, time))
            time = _do(process, work, Activity.INSPECTION.value, time, key)
    return _install(process, work, _do(process, work, Activity.FAILURE.value, time, key))


@inlined
def _repair(process: ProcessArrays, work: Work, unit: Unit, key: Key) -> Unit:
    _note(work, Activity.REPAIR.value, unit)
    effect = draw_outcome(process, work, unit.state, unit.repairs, unit.time, key)
    time = _do(process, work, Activity.REPAIR.value, unit.time, key)
    moves = effect >= 0  # which is random, and too costly as a branch
    state = either(moves, effect, unit.state)
    width = 1.0
    if process.constants.has_scatter:
        as_branch()
        width = draw_width(process, work, state) if moves else width
    return Unit(time, state, either(moves, width, unit.left), unit.repairs + 1, unit.installed)


@inlined
def _visit(
    process: ProcessArrays, work: Work, policy: Policy, unit: Unit, job: int, wait: float, key: Key
) -> tuple[Unit, float]:
    """Do a job, and any work that it calls for. Returns the unit at its end, and the wait for the next inspection."""
    if job == Activity.INSPECTION:
        _note(work, Activity.INSPECTION.value, unit)
        unit = _at(unit, _do(process, work, Activity.INSPECTION.value, unit.time, key))
        reported = draw_report(process, work, unit.state, key)
        job = job_after(policy, reported, unit.repairs)
        wait = wait_after(policy, reported)
        if job == NO_WORK:
            return unit, wait
    if job == Activity.REPAIR:
        return _repair(process, work, unit, key), wait
    _note(work, Activity.REPLACEMENT.value, unit)
    time = _do(process, work, Activity.REPLACEMENT.value, unit.time, key)
    return _install(process, work, time), policy.first_inspection


@inlined
def _agenda(policy: Policy, unit: Unit, inspection: float, multiple: float, wait: float) -> Agenda:
    due, job = next_visit(policy, unit.installed, inspection)
    if job != Activity.INSPECTION:
        as_branch()
        due = max(due, unit.time)  # it waits for the work in hand
    return Agenda(due, job, wait, multiple)


@inlined
def _begin(process: ProcessArrays, work: Work, policy: Policy, starts: RecordArray, number: int) -> tuple[Unit, Agenda]:
    """With a new unit, or with one in service."""
    if not len(starts):
        unit = _install(process, work, 0.0)
        return unit, _agenda(policy, unit, policy.first_inspection, 1.0, policy.first_inspection)
    start = starts[number]
    unit = Unit(0.0, start["state"], start["left"], start["repairs"], -start["age"])
    multiple = start["inspection"] / policy.interval
    if start["owed"] != NO_WORK:
        return unit, Agenda(0.0, start["owed"], start["wait"], multiple)
    return unit, _agenda(policy, unit, start["inspection"], multiple, start["wait"])


@inlined
def _resume(work: Work, policy: Policy, unit: Unit, wait: float, multiple: float) -> Agenda:
    """After any work."""
    _note(work, Event.RESUMED.value, unit)
    inspection, multiple = next_inspection(policy, wait, multiple, unit.time)
    return _agenda(policy, unit, inspection, multiple, wait)


@inlined
def _cross(process: ProcessArrays, work: Work, unit: Unit, time: float) -> Unit:
    state = unit.state + 1
    crossed = Unit(time, state, draw_width(process, work, state), unit.repairs, unit.installed)
    _note(work, Event.CROSSED.value, crossed)
    return crossed


@inlined
def _follow(process: ProcessArrays, work: Work, policy: Policy, starts: RecordArray, number: int, key: Key) -> None:
    """One history under one schedule, into `work.tally`."""
    mission = process.constants.mission
    end = mission - policy.tie
    unit, agenda = _begin(process, work, policy, starts, number)
    failed_earlier = len(starts) > 0 and starts[number]["has_failed"]
    hazard = draw_hazard(work, key)  # how much more the unit stands
    _note(work, Event.START.value, unit)
    for events in range(MOST_EVENTS):
        if events & 0xFFF == 0 and work.cancel[0]:
            fail(work.fault, Cause.CANCELLED, 0, 0.0, unit.time)
            return
        rate = process.states[unit.state]["rate"]
        is_down = failed_earlier | process.states[unit.state]["failed"]
        until, left = _age(process, work, unit, min(agenda.due, mission))
        exposure = rate * (until - unit.time)
        if is_down or hazard < exposure:
            if is_down and unit.time >= end:
                break
            unit = _at(unit, unit.time if is_down else unit.time + hazard * (1 / rate))  # as in `_age`
            unit = _fail_and_mend(process, work, policy, unit, agenda, failed_earlier, key)
            failed_earlier = False
            wait = policy.first_inspection
            hazard = draw_hazard(work, key)
        else:
            hazard -= exposure
            if left < WEAR_TIE:
                unit = _cross(process, work, unit, until)
                continue
            if until >= end:
                break
            unit = Unit(until, unit.state, left, unit.repairs, unit.installed)
            unit, wait = _visit(process, work, policy, unit, agenda.job, agenda.wait, key)
        if unit.time >= end:
            break
        agenda = _resume(work, policy, unit, wait, agenda.multiple)
    else:
        fail(work.fault, Cause.TOO_MANY_EVENTS, unit.state, 0.0, unit.time)
    _note(work, Event.END.value, _at(unit, mission))


@helper
def _live(
    process: ProcessArrays, work: Work, schedules: Schedules, option: int, given: Given, number: int, key: Key
) -> None:
    """The same on both branches, so that the compiler makes a copy that tests for none of these features."""
    out_of_line()
    constants = process.constants
    policy = policy_of(schedules, option, constants.mission)
    draws_more = constants.has_scatter or constants.draws_durations or not constants.reports_truly
    if draws_more or constants.is_hidden or dates_matter(process) or len(work.trace) or len(given.starts):
        as_branch()
        _follow(process, work, policy, given.starts, number, key)
    else:
        _follow(process, work, policy, given.starts, number, key)


@inlined
def _clear(work: Work) -> None:
    for measure in range(MEASURES):
        work.tally[measure] = 0.0
    for state in range(len(work.sojourns)):
        work.sojourns[state]["begun"] = 0


@inlined
def _keep(work: Work, results: Results, number: int, option: int) -> None:
    for measure in range(MEASURES):
        results.samples[number, measure, option] = work.tally[measure]
    for state in range(results.sojourns.shape[2]):
        as_branch()
        results.sojourns[number, option, state] = work.sojourns[state]["begun"]
    for period in range(len(work.ledger)):
        entry = work.ledger[period]
        results.ledger[number, option, period] = entry
        entry["downtime"] = 0.0
        for job in range(len(entry["counts"])):
            entry["counts"][job] = 0.0


@kernel
def simulate(
    process: ProcessArrays, work: Work, schedules: Schedules, given: Given, seed: int, first: int, results: Results
) -> None:
    """Fill the results of the histories from `first` on, or stop at a fault."""
    process = by_reference(process)
    work = by_reference(work)
    schedules = by_reference(schedules)
    given = by_reference(given)
    results = by_reference(results)
    path = work.path
    for number in range(len(results.samples)):
        key = history_key(seed, first + number)
        work.fault[0]["history"] = first + number
        for factor in range(given.factors.shape[1]):
            hold(path, factor, given.factors[number, factor])
        count = draw_path(process.factors, process.laws, process.constants.mission, key, path, work.fault)
        if not count:
            return
        if not sum_wear(
            process.ageing, process.cells, process.rules, path, count, work.inference, work.wear, work.fault
        ):
            return
        begin_draws(work, given, number, key)
        for option in range(len(schedules.settings)):
            _clear(work)
            _live(process, work, schedules, option, given, number, key)
            if work.fault[0]["cause"] != Cause.NONE:
                return
            settle(process, work.tally)
            _keep(work, results, number, option)
