"""A small kernel that is known to be right, and needs every part of the tuned compiler.

When a kernel fails to compile, this one tells whether the fault is the compiler's. Otherwise it is never compiled.
"""

import math
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numba
import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit import choice_kernel
from effage.base.jit.calls_kernel import TUNED_ENTRY, by_reference, call_at, out_of_line, seldom_called
from effage.base.jit.helpers import Helper
from effage.base.jit.tuned.calls import entry_point
from effage.base.jit.tuned.compiler import dispatcher

_ROW = record_type(count=np.int32)


class _Inner(NamedTuple):
    rows: RecordArray


class _Outer(NamedTuple):
    inner: _Inner
    grid: Floats


@Helper
def _at_least_one(count: int) -> int:
    out_of_line()
    return max(count, 1)


def _root(outer: _Outer, at: int) -> float:
    return math.sqrt(outer.grid[at, -1] * _at_least_one(outer.inner.rows[at]["count"]))


_inlined_root = Helper(_root, always_inline=True)


def _callee(first: _Outer, index: int, values: Floats, second: _Inner) -> float:
    seldom_called()
    return float(_inlined_root(first, index) + values[index])


def _caller(outer: _Outer, address: int, values: Floats) -> None:
    def doubled(x: float) -> float:
        return 2 * x

    outer = by_reference(outer)
    for at in range(len(values)):
        choice_kernel.as_branch()
        values[at] = choice_kernel.either(at == 0, doubled(call_at(address, outer, at, values, outer.inner)), 0.0)


def compile_and_run() -> None:
    """Raises whatever a changed numba makes the compiler raise."""
    outer = _Outer(_Inner(np.array([(2,)], _ROW)), np.array([[0.0, 8.0]]))
    entries = np.zeros(2, np.int64)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for _ in ("compiled", "read from the cache"):
            callee = dispatcher(_callee, Path(folder))
            entries[TUNED_ENTRY] = entry_point(callee, numba.typeof(outer), numba.typeof(outer.inner))
            values = np.ones(1)
            dispatcher(_caller, Path(folder))(outer, entries.ctypes.data, values)
            if values[0] != 10:
                raise ArithmeticError(f"the probe gave {values[0]}, and not 10")
