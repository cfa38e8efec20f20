"""Noticing that a compiler has started, and stopping it."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from effage.base.problems import Cancelled

_this_thread = threading.local()
_waiting: dict[object, Callable[[], None]] = {}


class _Interrupted(BaseException):
    """numba would take an `Exception` for a fault in the code that it is compiling."""


@contextmanager
def interruptible(is_cancelled: Callable[[], bool]) -> Iterator[None]:
    """Let this thread's compiler raise `Cancelled` between two helpers. Those that are done are kept."""
    _this_thread.is_cancelled = is_cancelled
    try:
        yield
    except _Interrupted:
        raise Cancelled("compiling was cancelled") from None
    finally:
        _this_thread.is_cancelled = None


def stop_if_cancelled() -> None:
    if (is_cancelled := getattr(_this_thread, "is_cancelled", None)) and is_cancelled():
        raise _Interrupted


@contextmanager
def noticing_compilation(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once if a kernel is compiled, rather than read from the cache, inside the block."""
    block = object()
    _waiting[block] = notify
    try:
        yield
    finally:
        _waiting.pop(block, None)


def announce_compiling() -> None:
    for block in list(_waiting):
        if notify := _waiting.pop(block, None):
            notify()
