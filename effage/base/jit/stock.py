"""Compiling a kernel through numba's public interface alone."""

import hashlib
import inspect
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba import types

from effage.base.jit import sealed_folder
from effage.base.jit.cache_setting import caching_in, can_choose_folder
from effage.base.jit.helpers import OPTIONS
from effage.base.jit.watching import announce_compiling

_lock = threading.RLock()


def _renamed(function: Callable[..., Any]) -> Callable[..., Any]:
    """numba names files and symbols after the function, so they then differ from the tuned compiler's in any folder."""
    copy = FunctionType(function.__code__, function.__globals__, None, function.__defaults__, function.__closure__)
    copy.__qualname__ = f"{function.__qualname__}_stock"
    return copy


def _for_python(takes: tuple[Any, ...], function: Callable[..., Any], *, cache: bool) -> Any:
    """Given the types at once, `njit` would refuse a call wherever its own quick typing differs from `typeof`."""
    dispatcher = numba.njit(cache=cache, **OPTIONS)(function)
    dispatcher.compile(takes)
    return dispatcher


def _for_call_at(signature: Any, function: Callable[..., Any], *, cache: bool) -> Any:
    return numba.cfunc(signature, cache=cache, **OPTIONS)(function)


class StockKernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self.overloads: dict[Any, Any] = {}

    def call(self, root: Path, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        if keywords:
            arguments = inspect.signature(self._function).bind(*arguments, **keywords).args
        takes = tuple(map(numba.typeof, arguments))
        return self._compiled(_for_python, takes, root)(*arguments)

    def entry_point(self, root: Path, first: Any, second: Any) -> int:
        signature = types.float64(first, types.int64, types.float64[::1], second)
        return int(self._compiled(_for_call_at, signature, root).address)

    def _compiled(self, compile_: Callable[..., Any], signature: Any, root: Path) -> Any:
        if signature not in self.overloads:
            with _lock:
                if signature not in self.overloads:
                    make = partial(compile_, signature)
                    self.overloads[signature] = self._load_or_compile(make, root / self._folder_name(signature))
        return self.overloads[signature]

    def _folder_name(self, signature: Any) -> str:
        """With the file's place and date, because numba compiles again when those change."""
        code = self._function.__code__
        date = None
        with suppress(OSError):
            date = Path(code.co_filename).stat().st_mtime
        key = (code.co_filename, code.co_firstlineno, date, str(signature))
        return hashlib.sha256(ascii(key).encode()).hexdigest()[:12]

    def _load_or_compile(self, make: Callable[..., Any], folder: Path) -> Any:
        function = _renamed(self._function)
        is_kept = sealed_folder.is_intact(folder)
        if not is_kept:
            announce_compiling()
        if can_choose_folder() and (is_kept or sealed_folder.start_afresh(folder)):
            # A full disk, or a function with no file: it is compiled again below, where any other error recurs.
            with suppress(OSError, RuntimeError), caching_in(folder):
                compiled = make(function, cache=True)
                sealed_folder.seal(folder)
                return compiled
        return make(function, cache=False)
