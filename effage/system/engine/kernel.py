"""Simulating a system's histories. Parts age on the system's clock, which stands still during work."""

import math

import numpy as np

from effage.base.arrays import Floats, Index
from effage.base.jit.calls_kernel import by_reference, out_of_line
from effage.base.jit.compilation import helper, inlined, kernel
from effage.factors.kernel import draw_path, load
from effage.laws.kernel import draw
from effage.laws.weibull_kernel import weibull
from effage.sampling.faults_kernel import Cause, fail
from effage.sampling.random_kernel import Key, branch, history_key
from effage.system.engine.arrays_kernel import (
    CAUSED,
    COST,
    CURVE_STEPS,
    DOWNTIME,
    FAILURES,
    FIRST_FAILURE,
    PART_MEASURES,
    REPLACEMENTS,
    SystemArrays,
    Work,
)
from effage.system.engine.schedule_kernel import clock_around, first, play_all, reschedule, restart, stop

_ROUNDING = 1 + 1e-12


@inlined
def _count(work: Work, part: Index, measure: int, amount: float) -> None:
    work.own[np.uint64(PART_MEASURES * part + measure)] += amount


@helper
def _draw_time(system: SystemArrays, work: Work, law: int, key: Key) -> float:
    out_of_line()
    drawn = draw(system.laws, law, work.path.now, work.path.stack, key)
    if drawn >= 0:
        return drawn
    fail(work.fault, Cause.BAD_DRAW, law, drawn, work.run[0]["time"])
    return math.inf


@inlined
def _take_time(system: SystemArrays, work: Work, law: int) -> None:
    if law >= 0:
        run = work.run[0]
        run["jobs"] += 1
        run["lost"] += min(_draw_time(system, work, law, branch(run["key"], run["jobs"])), system.policy[0]["mission"])


@inlined
def _fit(system: SystemArrays, work: Work, index: Index, born: float) -> tuple[float, float]:
    """Put in a new part. Returns when its next event is, and when it reaches its opportunistic limit."""
    part = system.parts[index]
    fitted = work.fitted[index]
    key = branch(fitted["stream"], fitted["count"])
    life = weibull(system.weibulls, part["table"], key) if part["table"] >= 0 else -1.0
    life = life * part["scale"] if life >= 0 else _draw_time(system, work, part["life"], key)
    fitted["count"] += 1
    fitted["born"] = born
    fitted["fails"] = life <= part["age_replacement"]
    return born + min(life, part["age_replacement"]), born + part["opportunistic"]


@helper
def _replace(system: SystemArrays, work: Work, part: Index) -> None:
    run = work.run[0]
    event, ripe = _fit(system, work, part, clock_around(work.schedule, part, run["now"]))
    reschedule(work.schedule, part, event, ripe)
    _take_time(system, work, system.parts[part]["duration"])
    cost = system.parts[part]["cost"] * run["discount_factor"]
    _count(work, part, COST, cost)
    _count(work, part, REPLACEMENTS, 1.0)
    run["total_cost"] += cost
    run["replacements"] += 1


@inlined
def _open_job(system: SystemArrays, work: Work) -> None:
    run = work.run[0]
    path = work.path
    discount = system.policy[0]["discount"]
    run["total_cost"] = 0.0
    run["discount_factor"] = math.exp(-discount * run["time"]) if discount else 1.0
    if len(system.factors):
        while path.times[run["stretch"] + 1] <= run["time"]:
            run["stretch"] += 1
        load(path, run["stretch"])
    path.now[len(system.factors)] = run["time"]


@inlined
def _close_job(system: SystemArrays, work: Work) -> None:
    run = work.run[0]
    mission = system.policy[0]["mission"]
    before = work.totals[COST]
    step = work.sums.over_time[np.uint64(math.ceil(run["time"] / mission * (CURVE_STEPS - 1e-9)))]
    step["plain"] += run["total_cost"]
    step["squares"] += run["total_cost"] * (2 * before + run["total_cost"])
    work.totals[COST] = before + run["total_cost"]
    work.totals[DOWNTIME] = min(run["lost"], mission - run["now"])


@inlined
def _restore(system: SystemArrays, work: Work, cost: float, duration: int) -> None:
    """Start all that has stopped, the outer blocks first, and replace every failed part."""
    run = work.run[0]
    schedule = work.schedule
    run["total_cost"] += cost * run["discount_factor"]
    _take_time(system, work, duration)
    at = run["waiting"]
    while at:
        at -= np.uint64(1)
        restart(schedule, work.waiting[at]["stopped"], run["now"], work.waiting[at]["shown"])
    for at in range(run["waiting"]):
        waiting = work.waiting[at]
        schedule.nodes[schedule.nodes[waiting["stopped"]]["block"]]["down"] = 0
        _replace(system, work, waiting["part"])
    run["waiting"] = 0


@inlined
def _brings_down(work: Work, part: Index) -> bool:
    """A part fails. Returns whether the system does; if not, the part waits."""
    run = work.run[0]
    schedule = work.schedule
    node = part
    _count(work, part, FAILURES, 1.0)
    while node != schedule.root:
        around = schedule.nodes[node]["block"]
        block = schedule.nodes[around]
        if block["down"] < block["spare"]:
            block["down"] += 1
            waiting = work.waiting[run["waiting"]]
            waiting["part"] = part
            waiting["stopped"] = node
            waiting["shown"] = stop(schedule, node, run["now"])
            run["waiting"] += np.uint64(1)
            return False
        node = around
    return True


@inlined
def _count_failure(system: SystemArrays, work: Work, cause: Index) -> None:
    run = work.run[0]
    totals = work.totals
    at = min(int(run["time"] / system.policy[0]["period"]), len(work.sums.by_period) - 1)
    run["in_period"] = run["in_period"] * (at == run["period"]) + 1
    run["period"] = at
    period = work.sums.by_period[np.uint64(at)]
    period["plain"] += 1
    period["squares"] += 2 * run["in_period"] - 1
    totals[FAILURES] += 1
    totals[FIRST_FAILURE] = min(totals[FIRST_FAILURE], run["time"])
    _count(work, cause, CAUSED, 1.0)


@inlined
def _correct(system: SystemArrays, work: Work, cause: Index) -> None:
    run = work.run[0]
    policy = system.policy[0]
    schedule = work.schedule
    _count_failure(system, work, cause)
    _restore(system, work, policy["failure_cost"], policy["failure_duration"])
    _replace(system, work, cause)
    while run["replacements"] <= policy["most_events"]:
        part, due = first(schedule, schedule.events)
        if due > run["now"] * _ROUNDING:
            break
        _count(work, part, FAILURES, work.fitted[part]["fails"])  # at the same moment, so in the same failure
        _replace(system, work, part)
    while len(schedule.ripening) and run["replacements"] <= policy["most_events"]:
        part, due = first(schedule, schedule.ripening)
        if due > run["now"] * _ROUNDING:
            break
        _replace(system, work, part)


@helper
def _overhaul(system: SystemArrays, work: Work) -> None:
    out_of_line()
    policy = system.policy[0]
    _restore(system, work, policy["overhaul_cost"], policy["overhaul_duration"])
    for part in range(Index(len(system.parts))):
        clock = clock_around(work.schedule, Index(part), work.run[0]["now"])
        if clock * _ROUNDING >= work.fitted[part]["born"] + system.parts[part]["overhaul"]:
            _replace(system, work, Index(part))


@inlined
def _begin(system: SystemArrays, work: Work, key: Key) -> None:
    run = work.run[0]
    schedule = work.schedule
    run["now"] = run["time"] = run["lost"] = 0.0
    run["key"] = branch(key, 0)
    run["period"] = -1
    run["jobs"] = run["replacements"] = run["waiting"] = run["stretch"] = 0
    _open_job(system, work)
    for measure in range(FIRST_FAILURE):
        work.totals[measure] = 0.0
    work.totals[FIRST_FAILURE] = math.inf
    for part in range(len(system.parts)):
        work.fitted[part]["stream"] = branch(key, system.parts[part]["stream"])
        work.fitted[part]["count"] = 0
        schedule.events[part]["due"], ripe = _fit(system, work, Index(part), 0.0)
        if len(schedule.ripening):
            schedule.ripening[part]["due"] = ripe
    for node in range(len(system.parts), len(schedule.nodes)):
        schedule.nodes[node]["down"] = 0
        schedule.nodes[node]["lag"] = 0.0
    play_all(schedule.nodes, schedule.events, len(system.parts))
    if len(schedule.ripening):
        play_all(schedule.nodes, schedule.ripening, len(system.parts))


@inlined
def _live(system: SystemArrays, work: Work, until_failure: bool) -> None:
    run = work.run[0]
    policy = system.policy[0]
    overhauls = 0
    while True:
        part, due = first(work.schedule, work.schedule.events)
        planned = system.overhauls[overhauls] - run["lost"]
        run["now"] = max(min(due, planned), run["now"])
        run["time"] = run["now"] + run["lost"]
        if run["time"] * _ROUNDING >= policy["mission"]:
            return
        fails = work.fitted[part]["fails"]
        is_overhaul = planned < due or (planned == due and not fails)
        if not is_overhaul and fails and not _brings_down(work, part):
            continue
        _open_job(system, work)
        if is_overhaul:
            overhauls += 1
            _overhaul(system, work)
        elif fails:
            _correct(system, work, part)
        else:
            _replace(system, work, part)
        _close_job(system, work)
        if work.cancel[0] or run["replacements"] > policy["most_events"]:
            fail(work.fault, Cause.CANCELLED if work.cancel[0] else Cause.TOO_MANY_EVENTS, 0, 0.0, run["time"])
        if work.fault[0]["cause"] or (until_failure and work.totals[FAILURES]):
            return


@inlined
def _end(work: Work) -> None:
    own = work.own
    plain = work.sums.by_part
    squares = work.sums.by_part_squares
    work.totals[REPLACEMENTS] = work.run[0]["replacements"]
    for at in range(len(own)):
        amount = own[at]
        own[at] = 0.0
        plain[at] += amount
        squares[at] += amount * amount


@kernel
def simulate(system: SystemArrays, work: Work, seed: int, start: int, until_failure: bool, samples: Floats) -> None:
    """Fill `samples[history, measure]`, and add to the sums."""
    system = by_reference(system)
    work = by_reference(work)
    for row in range(len(samples)):
        key = history_key(seed, start + row)
        mission = system.policy[0]["mission"]
        work.fault[0]["history"] = start + row
        if len(system.factors) and not draw_path(system.factors, system.laws, mission, key, work.path, work.fault):
            return
        _begin(system, work, key)
        if not work.fault[0]["cause"]:
            _live(system, work, until_failure)
        if work.fault[0]["cause"]:
            return
        _end(work)
        for measure in range(FIRST_FAILURE + 1):
            samples[row, measure] = work.totals[measure]
