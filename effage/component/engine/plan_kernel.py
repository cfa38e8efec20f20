"""A component as flat arrays, and what a thread writes to while it runs one."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats, Integers, RecordArray, record_type
from effage.component.engine.measures_kernel import Activity
from effage.component.engine.wear_kernel import Wear
from effage.factors.kernel import SamplePath
from effage.fuzzy.kernel import RuleArrays, RuleWork
from effage.laws.kernel import LawTable


class Event(IntEnum):
    """What a traced history records besides the start of a job."""

    START = len(Activity)
    RESUMED = auto()
    CROSSED = auto()
    FAILED = auto()
    END = auto()


STATE = record_type(
    rate=np.float64, scatter=np.int64, first_outcome=np.int64, outcomes=np.int64, tabulated=np.bool_, failed=np.bool_
)
"""`scatter` is a law, or -1 for none."""
SCHEDULE = record_type(first_inspection=np.float64, replace_at_age=np.float64)
RESPONSE = record_type(job=np.int64, next_inspection=np.float64)
"""What follows an inspection that reports a state. The job is a repair, a replacement, or else Job.INSPECTION."""
SOJOURNS = record_type(begun=np.int64, drawn=np.int64, key=np.uint64)
"""How often a state has been entered under this schedule, how many of its widths are kept, and their stream."""
KEPT_WIDTHS = 1024
KEPT_DRAWS = 1024
KEPT = np.dtype([("count", np.int64), ("draws", np.float64, KEPT_DRAWS)], align=True)
"""The first draws of one of this history's streams."""
OUTCOME = record_type(to=np.int64, rules=np.int64)
ACTIVITY = record_type(duration=np.float64, law=np.int64, cost=np.float64)
"""A fixed `duration`, unless there is a `law`."""
TRACE = record_type(time=np.float64, event=np.int64, state=np.int64, left=np.float64, width=np.float64)


class PolicyConstants(NamedTuple):
    """The numbers that describe the policy as a whole."""

    mission: float
    calendar: bool
    hidden: bool
    perfect: bool
    has_scatter: bool
    draws_durations: bool
    replace_after: int
    downtime_cost: float
    discount_rate: float
    fewest_repairs: float
    most_repairs: float


class Plan(NamedTuple):
    """A component as flat arrays. The slots of the values are the factors, then the time, then the repairs."""

    policy: PolicyConstants
    states: RecordArray
    ageing: RecordArray
    cells: RecordArray
    outcomes: RecordArray
    chances: Floats
    """Where tabulated, the cumulative chance of each outcome after each number of repairs."""
    reports: Floats
    """By true state, the cumulative chance of each state being reported."""
    jobs: RecordArray
    factors: RecordArray
    laws: LawTable
    rules: RuleArrays


class Schedules(NamedTuple):
    """The options that every history is run under."""

    times: RecordArray
    responses: RecordArray
    """By schedule and reported state."""


class Work(NamedTuple):
    """What one thread writes to."""

    path: SamplePath
    wear: Wear
    inference: RuleWork
    likelihoods: Floats
    sojourns: RecordArray
    widths: Floats
    """By state and sojourn, the scatter drawn in this history, which all schedules share."""
    width: Floats
    """That of the present sojourn."""
    kept: RecordArray
    """The hazards that the units stand, and then the variates that decide their repairs."""
    tally: Floats
    trace: RecordArray
    """Left empty unless a history is to be drawn."""
    noted: Integers
    """How many entries of the trace are filled."""
    fault: RecordArray
    cancel: NDArray[np.uint8]
