import numba
import numpy as np
import pytest

from effage.sampling.search_kernel import END_MARKS, empty_index, find, index_rising

RANDOM = np.random.default_rng(1)
MARKS = {
    "one": [0.0],
    "even": np.arange(50.0),
    "random": np.cumsum([0, *RANDOM.exponential(size=500)]),
    "crowded, with ties": np.cumsum([0, *RANDOM.choice([0, 1e-6, 1e3], 500, p=[0.3, 0.65, 0.05])]),
}


@numba.njit
def _find_each(index, marks, count, values):
    index_rising(index, 0, marks, count)
    found = np.empty(len(values), np.int64)
    for at in range(len(values)):
        found[at] = find(index, 0, marks, values[at])
    return found


@pytest.mark.parametrize("marks", MARKS.values(), ids=MARKS)
def test_it_finds_what_bisection_finds(marks):
    values = np.concatenate([marks, np.nextafter(marks, 0), np.linspace(0, 2 * marks[-1] + 1, 999), [-0.0, 1e300]])
    room = np.append(marks, np.zeros(END_MARKS))
    found = _find_each(empty_index(1, len(room)), room, len(marks), values)
    assert found.tolist() == (np.searchsorted(marks, values, side="right") - 1).tolist()
