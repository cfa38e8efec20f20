"""Which compiler this process uses. It may change from the tuned one to the stock one, and never back."""

import logging
import os
import threading
from functools import cache

import numba

from effage.base.jit.tuned import internals

_given_up = threading.Event()
_lock = threading.Lock()


def uses_tuned() -> bool:
    return _can_load_tuned() and not _given_up.is_set()


def give_up_if_broken() -> bool:
    """After the tuned compiler has failed: whether it is to blame, and not the kernel. If so, it is used no more."""
    if uses_tuned():
        try:
            from effage.base.jit.tuned import probe

            probe.compile_and_run()
        except Exception as error:
            _give_up(error)
    return not uses_tuned()


@cache
def _can_load_tuned() -> bool:
    if os.environ.get("EFFAGE_STOCK_COMPILER", "") not in ("", "0"):
        return False
    try:
        internals.require_all()
        from effage.base.jit.tuned import compiler  # noqa: F401
    except Exception as error:
        _give_up(error)
        return False
    return True


def _give_up(error: Exception) -> None:
    with _lock:
        if _given_up.is_set():
            return
        _given_up.set()
    # Not a Python warning, which a program that makes errors of them would stop at.
    log = logging.getLogger("effage")
    log.warning(
        "effage is using a slower compiler, because its own does not work with this numba (%s). "
        "The results are the same. Installing effage again may bring back its speed.",
        numba.__version__,
    )
    log.debug("The tuned compiler failed", exc_info=error)
