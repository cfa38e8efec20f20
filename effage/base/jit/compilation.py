"""How kernels are compiled and cached.

A kernel lives in a file whose name ends in `kernel.py`, takes named tuples of arrays, and allocates nothing. Only
an index that is a constant may be negative.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from effage.base.jit import cache_folder
from effage.base.jit.cache_files import with_checksums
from effage.base.jit.helpers import as_helper
from effage.base.jit.pipeline import KernelCompiler

F = TypeVar("F", bound=Callable[..., Any])
# Without numba's runtime there is no reference counting, which otherwise costs more than the simulation itself.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: F) -> F:
    """Compile a function that Python calls, and keep it on disk."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder.path())
    try:
        return cast(F, with_checksums(numba.njit(cache=True, pipeline_class=KernelCompiler, **_OPTIONS)(function)))
    except RuntimeError:  # no folder can be written to
        return cast(F, numba.njit(pipeline_class=KernelCompiler, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual


def helper(function: F) -> F:
    """Compile a function that only kernels call."""
    return cast(F, as_helper(function, _OPTIONS, always_inline=False))


def inlined(function: F) -> F:
    """Compile a helper into its callers: passing a tuple of arrays costs too much in an inner loop."""
    return cast(F, as_helper(function, _OPTIONS, always_inline=True))


@contextmanager
def noticing_compilation(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once if anything is compiled, rather than read from the cache, inside the block."""
    pending = [notify]

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if pending:
                pending.pop()()

        def on_end(self, _: object) -> None:
            """Only the start matters."""

    with event.install_listener("numba:compile", Listener()):
        yield
