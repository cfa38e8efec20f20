import numba
import numpy as np
import pytest
from scipy import stats

from effage.laws.weibull_kernel import SMALLEST_SHAPE, TABLE_SIZE, weibull, weibull_tables

SHAPES = [SMALLEST_SHAPE, 1, 2.5, 20]


@numba.njit
def _lives(tables, start, keys):
    return np.array([weibull(tables, start, key) for key in keys])


@pytest.mark.parametrize("number", range(len(SHAPES)))
def test_the_table_gives_scipys_quantiles_or_declines(number):
    ends = np.array([0, 2**53 - 1, 2**53, 2**63 - 1, 2**63, 2**64 - 2**53 - 1, 2**64 - 1], np.uint64)
    keys = np.append(ends, np.random.default_rng(1).integers(2**64, size=200_000, dtype=np.uint64))
    lives = _lives(weibull_tables(SHAPES), number * TABLE_SIZE, keys)
    known = lives >= 0
    assert 0.998 < known.mean() < 1
    exact = stats.weibull_min(SHAPES[number]).isf(keys[known] / 2**64)
    assert abs(lives[known] / exact - 1).max() < 1e-6
