"""effage/base/jit leans on parts of numba that are not public. These tests say which part a new numba has broken."""

from typing import NamedTuple

import numba
import numpy as np
import pytest

from effage.base.jit import cache_files, calls_kernel
from effage.base.jit.compilation import helper, kernel


class Pair(NamedTuple):
    values: np.ndarray
    scale: float


def broken(file, what):
    return f"numba {numba.__version__} has changed {what}. Mend effage/base/jit/{file}, or hold numba back."


def test_a_named_tuple_can_be_passed_by_pointer_to_a_helper_that_stays_out_of_line():
    @helper
    def scaled(pair):
        calls_kernel.out_of_line()
        return pair.values[1] * pair.scale

    try:
        answer = numba.njit(lambda pair: scaled(calls_kernel.by_reference(pair)))(Pair(np.array([2.0, 3.0]), 4.0))
    except Exception as error:
        pytest.fail(f"{broken('calls_kernel.py', 'its data models or intrinsics')}\n{error}")
    assert answer == 12, broken("calls_kernel.py", "how a named tuple is laid out")


def test_kernels_are_compiled_without_reference_counting():
    try:
        kernel(lambda: np.zeros(3))()
    except (numba.core.errors.NumbaError, RuntimeError):
        return
    pytest.fail(broken("compilation.py", "the option `_nrt`, without which every kernel is much slower"))


def test_the_cache_gets_its_checksums():
    files = getattr(getattr(kernel(broken), "_cache", None), "_cache_file", None)
    assert isinstance(files, cache_files._CheckedFiles), broken("cache_files.py", "how its cache is stored")
