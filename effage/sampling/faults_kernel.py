"""How a kernel, which cannot raise, says why it stopped."""

from enum import IntEnum, auto

import numpy as np

from effage.base.arrays import RecordArray, record_type
from effage.base.jit.compilation import inlined

FAULT = record_type(cause=np.int64, index=np.int64, value=np.float64, time=np.float64, history=np.int64)


class Cause(IntEnum):
    NONE = 0
    CANCELLED = auto()
    BUFFER_FULL = auto()
    """A buffer is full. The caller enlarges it and starts again."""
    BAD_DRAW = auto()
    """Law `index` gave `value`."""
    RULE_GAP = auto()
    """No rule of rule base `index` fired."""
    TOO_MANY_EVENTS = auto()
    # A net's own; its simulator puts them into words.
    BAD_RATE = auto()
    BAD_GUARD = auto()
    BAD_WEIGHT = auto()
    BAD_ASSIGNMENT = auto()
    BAD_OBSERVER = auto()
    BAD_VALUE = auto()
    TOO_OLD = auto()
    BLOW_UP = auto()
    CHATTER = auto()
    ENDLESS_LOOP = auto()
    OVERFLOW = auto()


@inlined
def fail(fault: RecordArray, cause: Cause, index: int, value: float, time: float) -> bool:
    """Record a fault. Returns False, for the kernel to pass on."""
    if fault[0]["cause"] != Cause.NONE:  # the first one is the cause of any that follow
        return False
    fault[0]["cause"] = cause.value
    fault[0]["index"] = index
    fault[0]["value"] = value
    fault[0]["time"] = time
    return False
