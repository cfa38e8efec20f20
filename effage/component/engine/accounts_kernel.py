"""Counting and pricing what happens in a history."""

import math

from effage.base.arrays import Floats
from effage.base.jit.calls_kernel import seldom_called
from effage.base.jit.compilation import helper, inlined
from effage.component.engine.arrays_kernel import ProcessArrays, Work
from effage.component.engine.measures_kernel import COST, COUNTS, DOWNTIMES, UNAVAILABILITY, UNDETECTED
from effage.component.engine.policy_kernel import NO_WORK, TIME_TIE


@inlined
def _enter_in_ledger(process: ProcessArrays, work: Work, job: int, time: float, downtime: float) -> None:
    """What starts just as a period ends belongs to the next."""
    length = process.constants.period
    last = len(work.ledger) - 1
    period = min(int((time + TIME_TIE * process.constants.mission) / length), last)
    if job != NO_WORK:
        work.ledger[period]["counts"][job] += 1
    while downtime > 0:
        within = downtime if period == last else min(downtime, (period + 1) * length - time)
        work.ledger[period]["downtime"] += within
        downtime -= within
        time += within
        period += 1


@helper
def _book_by_date(process: ProcessArrays, work: Work, job: int, time: float, downtime: float) -> None:
    seldom_called()
    rate = process.constants.discount_rate
    if rate > 0:
        price = 0.0 if job == NO_WORK else process.jobs[job]["cost"]
        if downtime > 0:
            price -= process.constants.downtime_cost * math.expm1(-rate * downtime) / rate
        work.tally[COST] += price * math.exp(-rate * time)
    if process.constants.period > 0:
        _enter_in_ledger(process, work, job, time, downtime)


@inlined
def dates_matter(process: ProcessArrays) -> bool:
    return process.constants.discount_rate > 0 or process.constants.period > 0


@inlined
def book(process: ProcessArrays, work: Work, job: int, time: float, cause: int, downtime: float) -> None:
    """Count a job at `time`, unless it is `NO_WORK`, and the downtime from then on under the measure `cause`."""
    if job != NO_WORK:
        work.tally[COUNTS + job] += 1
    work.tally[cause] += downtime
    if dates_matter(process):
        _book_by_date(process, work, job, time, downtime)


@inlined
def settle(process: ProcessArrays, tally: Floats) -> None:
    """At the end of a history. Without discounting, the cost follows from the counts."""
    downtime = tally[UNDETECTED]
    cost = 0.0
    for job in range(len(process.jobs)):
        downtime += tally[DOWNTIMES + job]
        cost += tally[COUNTS + job] * process.jobs[job]["cost"]
    tally[UNAVAILABILITY] = downtime / process.constants.mission
    if process.constants.discount_rate == 0:
        tally[COST] = cost + downtime * process.constants.downtime_cost
