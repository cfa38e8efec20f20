"""A history's random draws. The nth of each kind is the same under every schedule, so schedules meet the same luck."""

import math
from enum import IntEnum, auto

from effage.base.jit.calls_kernel import seldom_called
from effage.base.jit.choice_kernel import as_branch
from effage.base.jit.compilation import helper, inlined
from effage.component.engine.arrays_kernel import KEPT_DRAWS, Given, ProcessArrays, Work
from effage.component.engine.effects_kernel import UNCHANGED
from effage.component.engine.measures_kernel import COUNTS, Activity
from effage.factors.kernel import load
from effage.fuzzy.kernel import infer_cached
from effage.laws.kernel import draw
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, exponential, uniform
from effage.sampling.search_kernel import find


class Stream(IntEnum):
    """A history's random streams, besides one for the duration of each job."""

    HAZARD = len(Activity)
    OUTCOME = auto()
    REPORT = auto()
    SCATTER = auto()


@inlined
def begin_draws(work: Work, given: Given, number: int, key: Key) -> None:
    """For the `number`th history of a batch."""
    count = given.draws.shape[2]
    last = len(work.sojourns) - 1
    for state in range(last + 1):
        work.sojourns[state]["key"] = branch(branch(key, Stream.SCATTER.value), state)
        work.sojourns[state]["drawn"] = count
        for at in range(count):
            as_branch()  # vector instructions would take longer to compile than they save
            work.widths[state, at] = given.draws[number, state, at]
            work.kept[0]["draws"][at] = given.draws[number, last, at]
    work.kept[0]["count"] = count
    work.kept[1]["count"] = 0


@helper
def _load_conditions(process: ProcessArrays, work: Work, time: float, repairs: int) -> None:
    path = work.path
    factors = len(process.factors)
    load(path, find(work.wear.by_time, 0, path.times, time))
    path.now[factors] = time
    path.now[factors + 1] = min(max(repairs, process.constants.fewest_repairs), process.constants.most_repairs)


@helper
def _drawn_duration(process: ProcessArrays, work: Work, job: int, time: float, key: Key) -> float:
    """After a fault, a duration that ends the history."""
    seldom_called()
    _load_conditions(process, work, time, 0)
    law = process.jobs[job]["law"]
    key = branch(branch(key, job), int(work.tally[COUNTS + job]))
    duration = draw(process.laws, law, work.path.now, work.path.stack, key)
    if duration >= 0:
        return duration
    fail(work.fault, Cause.BAD_DRAW, law, duration, time)
    return math.inf


@inlined
def draw_duration(process: ProcessArrays, work: Work, job: int, time: float, key: Key) -> float:
    if process.constants.draws_durations and process.jobs[job]["law"] >= 0:
        return _drawn_duration(process, work, job, time, key)
    return float(process.jobs[job]["duration"])


@helper
def _fresh_width(process: ProcessArrays, work: Work, state: int, sojourn: int) -> float:
    seldom_called()
    key = branch(work.sojourns[state]["key"], sojourn)
    width = draw(process.laws, process.states[state]["scatter"], work.path.now, work.path.stack, key)
    if sojourn < KEPT_DRAWS:
        work.widths[state, sojourn] = width
        work.sojourns[state]["drawn"] = sojourn + 1
    return width


@inlined
def draw_width(process: ProcessArrays, work: Work, state: int) -> float:
    """That of a state for the sojourn that begins."""
    if not process.constants.has_scatter:
        return 1.0
    width = 1.0
    if process.states[state]["scatter"] >= 0:
        sojourn = work.sojourns[state]["begun"]
        work.sojourns[state]["begun"] = sojourn + 1
        is_kept = sojourn < work.sojourns[state]["drawn"]
        width = work.widths[state, sojourn] if is_kept else _fresh_width(process, work, state, sojourn)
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
    """A stream's draw for the present count of a job. The first schedule to need it keeps it for the others."""
    kept = work.kept[stream - Stream.HAZARD]
    number = int(work.tally[COUNTS + job])
    return float(kept["draws"][number]) if number < kept["count"] else _fresh_draw(work, key, stream, number)


@inlined
def draw_hazard(work: Work, key: Key) -> float:
    """The cumulative hazard at which the next sudden failure comes."""
    return _next_draw(work, key, Stream.HAZARD.value, Activity.FAILURE.value)


@helper
def _inferred_outcome(process: ProcessArrays, work: Work, state: int, repairs: int, time: float, variate: float) -> int:
    seldom_called()
    first = process.states[state]["first_outcome"]
    count = process.states[state]["outcomes"]
    _load_conditions(process, work, time, repairs)
    total = 0.0
    for number in range(count):
        rules = process.outcomes[first + number]["rules"]
        total += infer_cached(process.rules, rules, work.path.now, work.inference)
        work.likelihoods[number] = total
        if math.isnan(total):
            fail(work.fault, Cause.RULE_GAP, rules, total, time)
            return 0
    chosen = 0
    for number in range(count - 1):
        chosen += work.likelihoods[number] < variate * total
    return chosen


@inlined
def draw_outcome(process: ProcessArrays, work: Work, state: int, repairs: int, time: float, key: Key) -> int:
    """The effect of a repair."""
    variate = _next_draw(work, key, Stream.OUTCOME.value, Activity.REPAIR.value)
    first = process.states[state]["first_outcome"]
    count = process.states[state]["outcomes"]
    if count == 0:
        return UNCHANGED
    if process.states[state]["tabulated"]:
        column = min(repairs, process.chances.shape[1] - 1)
        chosen = int(process.chances[first, column] < variate)
        for number in range(1, count - 1):
            as_branch()  # or so short a loop is made into vector instructions
            chosen += process.chances[first + number, column] < variate
    else:
        chosen = _inferred_outcome(process, work, state, repairs, time, variate)
    return int(process.outcomes[first + chosen]["effect"])


@inlined
def draw_report(process: ProcessArrays, work: Work, state: int, key: Key) -> int:
    if process.constants.reports_truly:
        return state
    variate = uniform(branch(branch(key, Stream.REPORT.value), int(work.tally[COUNTS + Activity.INSPECTION])))
    reported = 0
    while process.reports[state, reported] < variate:
        reported += 1
    return reported
