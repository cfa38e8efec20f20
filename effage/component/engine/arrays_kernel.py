"""A process as flat arrays, a batch of its histories, and what a thread writes to while it runs them."""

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
SOJOURNS = record_type(begun=np.int64, drawn=np.int64, key=np.uint64)
"""How often a state has been entered under this schedule, how many of its widths are kept, and their stream."""
KEPT_DRAWS = 1024
KEPT = np.dtype([("count", np.int64), ("draws", np.float64, KEPT_DRAWS)], align=True)
"""The first draws of one of this history's streams."""
OUTCOME = record_type(effect=np.int64, rules=np.int64)
JOB = record_type(duration=np.float64, law=np.int64, cost=np.float64)
"""A fixed `duration`, unless there is a `law`."""
TRACE = record_type(time=np.float64, event=np.int64, state=np.int64, left=np.float64, width=np.float64)
START = record_type(
    state=np.int64,
    left=np.float64,
    repairs=np.int64,
    age=np.float64,
    has_failed=np.bool_,
    owed=np.int64,
    wait=np.float64,
    inspection=np.float64,
)
"""A unit in service, and its schedule so far. `left` is what it has still to cross of its state, of mean width 1.

Any work that is `owed` is done at once, and after a repair comes the `wait`. Else the next `inspection` is in so long.
"""
LEDGER = np.dtype([("counts", np.float64, len(Activity)), ("downtime", np.float64)])
"""What happens within one period of a history."""


class Constants(NamedTuple):
    """The numbers that describe the process as a whole."""

    mission: float
    is_hidden: bool
    reports_truly: bool
    has_scatter: bool
    draws_durations: bool
    downtime_cost: float
    discount_rate: float
    fewest_repairs: float
    most_repairs: float
    period: float
    """That of the ledger, or 0 if none is kept."""


class ProcessArrays(NamedTuple):
    """The slots of the values are the factors, then the time, then the repairs."""

    constants: Constants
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


class Given(NamedTuple):
    """What a batch of histories takes from outside, by history. An array with no rows gives nothing."""

    starts: RecordArray
    """In place of a new unit."""
    factors: Floats
    """By factor: the value that it keeps throughout, or NaN."""
    draws: Floats
    """By stream, its first draws: the widths of each state, and in the last state's place the hazards."""


class Results(NamedTuple):
    """What a batch of histories gives, by history. An array with no rows is not filled."""

    samples: Floats
    """By measure and schedule."""
    sojourns: Integers
    """By schedule and state: how often it was entered."""
    ledger: RecordArray
    """By schedule and period."""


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
    ledger: RecordArray
    """By period. With the tally, it is that of the present history and schedule."""
    trace: RecordArray
    """Left empty unless a history is to be drawn."""
    noted: Integers
    """How many entries of the trace are filled."""
    fault: RecordArray
    cancel: NDArray[np.uint8]
