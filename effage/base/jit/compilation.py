"""Marking the functions that are compiled.

A kernel lives in a file whose name ends in `kernel.py`, takes named tuples of arrays, and allocates nothing. Only
an index that is a constant may be negative.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from effage.base.jit.dispatch import Kernel
from effage.base.jit.helpers import Helper
from effage.base.jit.watching import noticing_compilation

__all__ = ["helper", "inlined", "kernel", "noticing_compilation"]

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk."""
    return cast(F, Kernel(function))


def helper(function: F) -> F:
    """Compile a function that only kernels call."""
    return cast(F, Helper(function))


def inlined(function: F) -> F:
    """Compile a helper into its callers: passing a tuple of arrays costs too much in an inner loop."""
    return cast(F, Helper(function, always_inline=True))
