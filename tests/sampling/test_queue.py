import math

import numba
import numpy as np
import pytest

from effage.sampling.queue_kernel import clear, empty_queue, next_event, schedule


@numba.njit
def _winners(queue, items, times, winners):
    """An item of -1 stands for the present winner."""
    clear(queue)
    for at in range(len(items)):
        if items[at] < 0:
            items[at] = winners[at - 1]
        schedule(queue, items[at], times[at])
        winners[at] = next_event(queue)[0]


@pytest.mark.parametrize("count", [1, 2, 7, 300])
def test_the_earliest_wins_and_of_equals_the_first(count):
    rng = np.random.default_rng(count)
    items = np.where(rng.random(3000) < 0.4, -1, rng.integers(count, size=3000))
    items[0] = 0
    times = rng.choice([0, math.inf, math.inf, *rng.random(40)], 3000)
    winners, due = np.zeros(3000, int), np.full(count, math.inf)
    _winners(empty_queue(count), items, times, winners)
    for item, time, winner in zip(items, times, winners, strict=True):
        due[item] = time
        assert due[winner] == due.min()
        assert winner == due.argmin() or due.min() == math.inf
