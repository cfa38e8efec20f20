"""Handing each call of a kernel to the compiler in use, and to the stock one if the tuned one turns out broken."""

import threading
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from effage.base.jit import cache_folder, selection
from effage.base.jit.calls_kernel import STOCK_ENTRY, TUNED_ENTRY
from effage.base.jit.helpers import Helper
from effage.base.jit.stock import StockKernel

_lock = threading.Lock()
_addressed: dict["Kernel", tuple[Any, Any]] = {}
"""The kernels whose address has been taken, with the types of their two tuples."""


def _came_from_machine_code(error: Exception) -> bool:
    """Then the kernel has run and may have written to its arrays, so it must not run again."""
    below = error.__traceback__ and error.__traceback__.tb_next
    return below is None or "__name__" not in below.tb_frame.f_globals


class Kernel(Helper):
    """To another kernel it is a helper."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._tuned: Any = None
        self._stock = StockKernel(function)
        self._entries = np.zeros(2, np.int64)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        if selection.uses_tuned():
            try:
                return (self._tuned or self._make_tuned())(*arguments, **keywords)
            except Exception as error:
                if _came_from_machine_code(error) or not selection.give_up_if_broken():
                    raise
        for kernel, tuples in list(_addressed.items()):  # the arguments may hold addresses from before the change
            kernel._fill_stock_entry(*tuples)
        return self._stock.call(cache_folder.path(), arguments, keywords)

    def __getattr__(self, name: str) -> Any:
        """For looking into the compiled code, as with `overloads` and `inspect_llvm`."""
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._make_tuned() if selection.uses_tuned() else self._stock, name)

    def __reduce__(self) -> str:
        """Pickled by name, as a function is."""
        return self.function.__qualname__

    def address(self, first: tuple[Any, ...], second: tuple[Any, ...]) -> int:
        if self not in _addressed:  # working out the types takes longer than a small study's inference
            tuples = (numba.typeof(first), numba.typeof(second))
            if not self._fill_tuned_entry(*tuples):
                self._fill_stock_entry(*tuples)
            _addressed[self] = tuples
        return self._entries.ctypes.data

    def _make_tuned(self) -> Any:
        from effage.base.jit.tuned.compiler import dispatcher

        with _lock:
            self._tuned = self._tuned or dispatcher(self.function, cache_folder.path_for(tuned=True))
        return self._tuned

    def _fill_tuned_entry(self, first: Any, second: Any) -> bool:
        if not selection.uses_tuned():
            return False
        from effage.base.jit.tuned.calls import entry_point

        try:
            self._entries[TUNED_ENTRY] = entry_point(self._make_tuned(), first, second)
        except Exception:
            if not selection.give_up_if_broken():
                raise
            return False
        return True

    def _fill_stock_entry(self, first: Any, second: Any) -> None:
        if not self._entries[STOCK_ENTRY]:
            self._entries[STOCK_ENTRY] = self._stock.entry_point(cache_folder.path(), first, second)
