"""Finding a value among rising marks in constant time, where bisection would keep misleading the processor."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined

BUCKETS_A_MARK = 2
_SCALE = record_type(pace=np.float64, top=np.float64)


class GuideTable(NamedTuple):
    """Each row serves one list of marks, which starts at 0 and is followed by infinity."""

    buckets: NDArray[np.uint32]
    """For each of many equal slices of the values, a mark that is no later than it."""
    scales: NDArray[np.void]


def empty_index(rows: int, marks: int) -> GuideTable:
    return GuideTable(np.empty((rows, BUCKETS_A_MARK * marks + 2), np.uint32), np.zeros(rows, _SCALE))


@helper
def index_rising(index: GuideTable, row: int, marks: Floats, count: int) -> None:
    out_of_line()
    buckets, top = index.buckets[row], BUCKETS_A_MARK * count
    pace = top / marks[count - 1] if marks[count - 1] > 1e-280 else 0.0
    index.scales[row]["pace"], index.scales[row]["top"] = pace, top + 1
    for bucket in range(top + 2):
        buckets[bucket] = 0
    for mark in range(count):
        buckets[np.uint64(int(marks[mark] * pace) + 1)] = mark
    latest = np.uint32(0)
    for bucket in range(top + 2):
        buckets[bucket] = latest = max(latest, buckets[bucket])


@inlined
def find(index: GuideTable, row: int, marks: Floats, value: float) -> np.uint64:
    """The last mark that is not above `value`, which must be finite and not negative."""
    # Unsigned indices spare numba's test for negative ones, and the first steps are sums rather than branches.
    one, scale = np.uint64(1), index.scales[row]
    mark = np.uint64(index.buckets[row, np.uint64(int(min(value * scale["pace"], scale["top"])))])
    mark += np.uint64(marks[mark + one] <= value)
    mark += np.uint64(marks[mark + one] <= value)
    while marks[mark + one] <= value:
        mark += one
    return mark
