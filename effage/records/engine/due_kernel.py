"""What the policy calls for next on each asset, from what its records say outright."""

import numpy as np

from effage.base.arrays import Integers, RecordArray, record_type
from effage.base.jit.calls_kernel import by_reference
from effage.base.jit.compilation import inlined, kernel
from effage.component.engine.measures_kernel import Activity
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
from effage.records.observations_kernel import Observed

DUE = record_type(
    age=np.float64,
    unvisited=np.float64,
    last_finding=np.int64,
    job=np.int64,
    due_in=np.float64,
    is_called_for=np.bool_,
    inspection_in=np.float64,
    wait=np.float64,
)
"""Of the unit in place. The next `job` is `due_in` so long, which is negative if it is overdue.

Work that a finding called for, and that is not recorded, has been due since that day. The `wait` follows a repair.
"""


@inlined
def _restarts_calendar(policy: Policy, kind: int, reported: int, age: float) -> bool:
    """Whether a record of work tells of an inspection, or of an installation after an unknown time."""
    if kind == Observed.FOUND_FAILED:
        return age < policy.replace_at_age - policy.tie  # or else the replacement found it
    return kind != Observed.FAILED and (kind != Observed.REPLACED or reported >= 0)


@kernel
def find_due(
    schedules: Schedules,
    mission: float,
    observations: RecordArray,
    starts: Integers,
    lengths: Integers,
    due: RecordArray,
    responses: Integers,
) -> None:
    """Under the first schedule. `responses` gets the job that each report would now lead to, by asset.

    A calendar runs from the asset's last recorded inspection, or else from its installation.
    """
    schedules = by_reference(schedules)
    policy = policy_of(schedules, 0, mission)
    for asset in range(len(due)):
        age = 0.0
        visited = 0.0
        repairs = 0
        finding = -1
        called_for = NO_WORK
        wait = policy.first_inspection
        inspection, multiple = next_inspection(policy, wait, 1.0, age)
        for at in range(starts[asset], starts[asset] + lengths[asset]):
            kind = observations[at]["kind"]
            reported = observations[at]["state"]
            age = observations[at]["age"]
            if kind < Observed.INSPECTED:
                continue
            if _restarts_calendar(policy, kind, reported, age):
                multiple = age / policy.interval
            called_for = NO_WORK
            if kind >= Observed.REPLACED:
                multiple -= age / policy.interval
                age = 0.0
                repairs = 0
                finding = -1
                wait = policy.first_inspection
            elif reported < 0:
                wait = policy.interval
            else:
                finding = reported
                wait = wait_after(policy, reported)
                called_for = job_after(policy, reported, repairs) if kind == Observed.INSPECTED else NO_WORK
            repairs += kind == Observed.REPAIRED
            visited = age
            inspection, multiple = next_inspection(policy, wait, multiple, age)
        when, job = next_visit(policy, 0.0, max(inspection, age))
        is_expired = job == Activity.REPLACEMENT and when <= age
        is_called_for = called_for != NO_WORK and not (is_expired and called_for == Activity.REPAIR)
        if is_called_for:
            when = visited
            job = called_for
        elif job == Activity.INSPECTION:
            when = inspection
        own = due[asset]
        own["age"] = age
        own["unvisited"] = age - visited
        own["last_finding"] = finding
        own["job"] = job
        own["due_in"] = when - age
        own["is_called_for"] = is_called_for
        own["inspection_in"] = inspection - age
        own["wait"] = wait
        for reported in range(responses.shape[1]):
            responses[asset, reported] = job_after(policy, reported, repairs)
