"""Choosing without a branch. A branch on a random number is foreseen wrongly half of the time, which costs more."""

from typing import Any, Protocol, TypeVar, cast

from numba import types
from numba.extending import intrinsic

T = TypeVar("T")


def _either(_: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    def select(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))  # or LLVM may make a branch of it
        return choice

    return chosen(types.boolean, chosen, chosen), select


class _Either(Protocol):
    def __call__(self, condition: bool, chosen: T, otherwise: T, /) -> T: ...


either = cast(_Either, intrinsic(_either))
"""In a kernel: `chosen if condition else otherwise`, for two numbers of one type."""
