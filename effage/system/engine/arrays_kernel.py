"""The arrays of a system's simulation: the system, which threads share, and the work of one thread."""

from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Index, RecordArray, record_type
from effage.factors.kernel import SamplePath
from effage.laws.kernel import LawTable
from effage.system.engine.schedule_kernel import EventCalendar

COST, FAILURES, REPLACEMENTS, DOWNTIME, FIRST_FAILURE = range(5)
"""The measures of a history. The first three are a part's too, and its fourth is CAUSED."""
CAUSED = 3
PART_MEASURES = 4
CURVE_STEPS = 100

PART = record_type(
    life=np.int64,
    duration=np.int64,
    stream=np.int64,
    cost=np.float64,
    scale=np.float64,
    table=np.int64,
    overhaul=np.float64,
    opportunistic=np.float64,
    age_replacement=np.float64,
)
"""`life` and `duration` are laws, the latter -1 for none. The last three are age limits.

A fixed Weibull law has a `scale`, and its quantiles begin at `table`. For any other, that is -1.
"""
POLICY = record_type(
    mission=np.float64,
    failure_cost=np.float64,
    overhaul_cost=np.float64,
    discount=np.float64,
    period=np.float64,
    failure_duration=np.int64,
    overhaul_duration=np.int64,
    most_events=np.int64,
)
FITTED = record_type(stream=np.uint64, count=np.int64, born=np.float64, fails=np.bool_)
"""The part that is in place. Unless it `fails`, its next event is its replacement for age."""
WAITING = record_type(part=Index, stopped=Index, shown=np.float64)
"""A failed part, the outermost node that has `stopped` with it, and what that node's clock has `shown` since."""
RUN = record_type(
    now=np.float64,
    time=np.float64,
    lost=np.float64,
    discount_factor=np.float64,
    total_cost=np.float64,
    key=np.uint64,
    jobs=np.int64,
    replacements=np.int64,
    waiting=np.uint64,
    stretch=np.int64,
    period=np.int64,
    in_period=np.int64,
)
"""`now` is on the system's clock and `time` on the calendar. A cost counts times the `discount_factor`."""
SUM = record_type(plain=np.float64, squares=np.float64)
"""Over the histories."""


class SystemArrays(NamedTuple):
    policy: RecordArray
    parts: RecordArray
    overhauls: Floats
    """In order, and ending with infinity."""
    factors: RecordArray
    laws: LawTable
    weibulls: RecordArray


class Sums(NamedTuple):
    by_part: Floats
    """Laid out as `Work.own`."""
    by_part_squares: Floats
    by_period: RecordArray
    over_time: RecordArray
    """What each step adds to the sums of the cumulative cost."""


class Work(NamedTuple):
    schedule: EventCalendar
    path: SamplePath
    run: RecordArray
    fitted: RecordArray
    waiting: RecordArray
    own: Floats
    """This history's measures, part after part."""
    totals: Floats
    sums: Sums
    fault: RecordArray
    cancel: RecordArray
