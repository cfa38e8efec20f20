"""Finding a value among rising marks in constant time, where bisection would keep misleading the processor."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined

_GLANCE = 2
"""So many marks are compared at once. A bucket holds one on average, and seldom more than this."""
END_MARKS = _GLANCE + 1
_SCALE = record_type(pace=np.float64, top=np.float64)


class GuideTable(NamedTuple):
    """Each row serves one list of marks, which starts at 0 and has room for `END_MARKS` more."""

    buckets: NDArray[np.uint32]
    """For each of many equal slices of the values, a mark that is no later than it."""
    scales: NDArray[np.void]


def empty_index(rows: int, marks: int) -> GuideTable:
    return GuideTable(np.empty((rows, marks + 2), np.uint32), np.zeros(rows, _SCALE))


@helper
def index_rising(index: GuideTable, row: int, marks: Floats, count: int) -> None:
    """Also ends the marks with infinities."""
    out_of_line()
    for mark in range(count, count + END_MARKS):
        marks[mark] = math.inf
    buckets = index.buckets[row]
    pace = count / marks[count - 1] if marks[count - 1] > 1e-280 else 0.0
    index.scales[row]["pace"] = pace
    index.scales[row]["top"] = count + 1
    for bucket in range(count + 2):
        buckets[bucket] = 0
    for mark in range(count):
        buckets[int(marks[mark] * pace) + 1] = mark
    latest = np.uint32(0)
    for bucket in range(count + 2):
        buckets[bucket] = latest = max(latest, buckets[bucket])


@inlined
def _rank(number: float) -> np.uint64:
    """Numbers that are not negative are in the order of their bits, which are quicker to compare."""
    return np.float64(number).view(np.uint64)


@inlined
def find(index: GuideTable, row: int, marks: Floats, value: float) -> int:
    """The last mark that is not above `value`, which must be finite and not negative."""
    scale = index.scales[row]
    rank = _rank(abs(value))
    mark = first = int(np.int64(index.buckets[row, int(min(value * scale["pace"], scale["top"]))]))
    for ahead in range(1, _GLANCE + 1):
        mark += int(_rank(marks[first + ahead]) <= rank)
    if _rank(marks[first + END_MARKS]) <= rank:
        while marks[mark + 1] <= value:
            mark += 1
    return mark
