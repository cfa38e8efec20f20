"""The next of many scheduled events, as a tournament: changing one replays only its own matches."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from effage.base.arrays import Floats
from effage.base.jit.compilation import inlined

_LAST = np.uint64(2**64 - 1)
_ONE = np.uint64(1)
_TOP = np.uint64(64)
"""The nodes below this number are the last rounds. In a large queue, a new time seldom gets that far."""


class Queue(NamedTuple):
    times: Floats
    keys: NDArray[np.uint64]
    """A binary tree in an array, with the root at 1 and the items in the second half. At 0 is the winner again.

    A key is a time's bits, with the item in place of the lowest. So a match takes one comparison and no branch, and of
    times that are equal but for rounding, the lower item wins.
    """


def empty_queue(items: int) -> Queue:
    size = 1 << max(items - 1, 1).bit_length()
    return Queue(np.empty(size), np.empty(2 * size, np.uint64))


@inlined
def clear(queue: Queue) -> None:
    for item in range(len(queue.times)):
        queue.times[item] = math.inf
        queue.keys[2 * item] = _LAST
        queue.keys[2 * item + 1] = _LAST


@inlined
def schedule(queue: Queue, item: int, time: float) -> None:
    """`time` must not be negative."""
    keys = queue.keys
    size = np.uint64(len(queue.times))
    leaf = np.uint64(item)
    queue.times[leaf] = time
    node = size + leaf
    keys[node] = own = best = (np.float64(abs(time)).view(np.uint64) & ~(size - _ONE)) | leaf
    while node >= _TOP:
        best = min(best, keys[node ^ _ONE])
        node >>= _ONE
        if node < _TOP and keys[node] == best:
            return
        keys[node] = best
    while node > _ONE:
        best = min(best, keys[node ^ _ONE])
        node >>= _ONE
        keys[node] = best
    # In a large net a new time seldom wins. A branch lets the processor start on the next event while the matches are
    # still being played, which hides their number and the waits for memory.
    if keys[0] & (size - _ONE) == leaf:
        keys[0] = best
    elif own < keys[0]:
        keys[0] = own


@inlined
def next_event(queue: Queue) -> tuple[int, float]:
    """The next item, and its time."""
    item = queue.keys[0] & np.uint64(len(queue.times) - 1)
    return int(np.int64(item)), float(queue.times[item])


@inlined
def due(queue: Queue, item: int) -> float:
    return float(queue.times[np.uint64(item)])
