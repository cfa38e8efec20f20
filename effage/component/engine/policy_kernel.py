"""The maintenance policy: what is due next, and what a finding leads to.

It is written here alone. The simulation, and with it the forecast, asks it along each history, and the plan asks it
along each asset's records.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import RecordArray, record_type, records
from effage.base.jit.choice_kernel import as_branch
from effage.base.jit.compilation import inlined
from effage.component.engine.measures_kernel import Activity
from effage.component.schedule import Schedule

TIME_TIE = 1e-10
"""As a share of the mission. Rounding must not decide a tie, or hours and years would give different results."""
NO_WORK = -1
_JOBS = {"none": NO_WORK, "repair": Activity.REPAIR, "replace": Activity.REPLACEMENT}
_SCHEDULE = record_type(
    interval=np.float64,
    first_inspection=np.float64,
    replace_at_age=np.float64,
    replace_after=np.float64,
    is_calendar=np.bool_,
)
_RESPONSE = record_type(job=np.int64, next_inspection=np.float64)


class Schedules(NamedTuple):
    """Several, as arrays."""

    settings: RecordArray
    responses: RecordArray
    """By schedule and reported state."""


def schedule_table(schedules: Sequence[Schedule]) -> Schedules:
    settings = records(_SCHEDULE, [one._asdict() for one in schedules])
    settings["is_calendar"] &= [math.isfinite(one.interval) for one in schedules]  # never has no multiples
    responses = [list(zip(map(_JOBS.get, one.actions), one.next_inspections, strict=True)) for one in schedules]
    return Schedules(settings, np.array(responses, _RESPONSE))


class Policy(NamedTuple):
    """One schedule, as a kernel keeps it at hand."""

    interval: float
    first_inspection: float
    replace_at_age: float
    replace_after: float
    is_calendar: bool
    responses: RecordArray
    tie: float
    """Two moments that are this close count as one."""


@inlined
def policy_of(schedules: Schedules, option: int, mission: float) -> Policy:
    settings = schedules.settings[option]
    return Policy(
        settings["interval"],
        settings["first_inspection"],
        settings["replace_at_age"],
        settings["replace_after"],
        settings["is_calendar"],
        schedules.responses[option],
        TIME_TIE * mission,
    )


@inlined
def job_after(policy: Policy, reported: int, repairs: int) -> int:
    """The work that a finding calls for, on a unit that has had so many repairs."""
    job = int(policy.responses[reported]["job"])
    if job == Activity.REPAIR and repairs >= policy.replace_after:
        as_branch()
        return Activity.REPLACEMENT.value
    return job


@inlined
def wait_after(policy: Policy, reported: int) -> float:
    """From a finding, and any repair, to the next inspection. A new unit waits `first_inspection` instead."""
    return float(policy.responses[reported]["next_inspection"])


@inlined
def next_inspection(policy: Policy, wait: float, multiple: float, time: float) -> tuple[float, float]:
    """When it is due, after work that ends at `time`.

    On a calendar every wait is the interval, and inspections fall at steps of 1 from `multiple` times that. The one
    that is due is returned too, for the next call.
    """
    if not policy.is_calendar:
        return time + wait, multiple
    past = time + policy.tie
    if multiple * wait <= past:
        multiple += 1
        if multiple * wait <= past:
            multiple += np.floor(past / wait - multiple) + 1
    return multiple * wait, multiple


@inlined
def next_visit(policy: Policy, installed: float, inspection: float) -> tuple[float, int]:
    """When work is next due, and which. A replacement that is due at the moment of an inspection spares it."""
    expiry = installed + policy.replace_at_age
    if expiry > inspection + policy.tie:
        return inspection, Activity.INSPECTION.value
    as_branch()
    return expiry, Activity.REPLACEMENT.value
