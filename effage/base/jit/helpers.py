"""The functions that only compiled code calls, and what they mean to the stock compiler.

The tuned compiler puts its own in their place, so each kernel can be compiled either way in one process.
"""

from collections.abc import Callable
from functools import update_wrapper
from typing import Any

import numba
from numba import types
from numba.extending import overload

from effage.base.jit.watching import interruptible, stop_if_cancelled

__all__ = ["OPTIONS", "CompiledOnly", "Helper", "interruptible", "widened"]

OPTIONS = {"nogil": True, "error_model": "numpy"}


def widened(takes: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind for kind in takes)


class CompiledOnly:
    def __init__(self, body_for: Callable[..., Any]) -> None:
        """`body_for` takes the arguments' types, and returns the function to compile for them."""
        self.__name__ = body_for.__name__
        overload(self, jit_options=OPTIONS, strict=False)(body_for)

    def __call__(self, *arguments: Any) -> Any:
        raise NotImplementedError(f"only a kernel can call {self.__name__}")

    def __repr__(self) -> str:
        return f"<compiled function {self.__name__}>"


class Helper(CompiledOnly):
    """It takes any narrower integer as one of 64 bits."""

    def __init__(self, function: Callable[..., Any], *, always_inline: bool = False) -> None:
        super().__init__(self._body_for)
        update_wrapper(self, function)
        self.function = function
        self.always_inline = always_inline

    def _body_for(self, *takes: Any) -> Callable[..., Any]:
        stop_if_cancelled()
        if widened(takes) == takes:
            return self.function
        wide = numba.njit(widened(takes), **OPTIONS)(self.function)
        return lambda *arguments: wide(*arguments)
