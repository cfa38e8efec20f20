"""Choosing with or without a branch. One on a random number is often foreseen wrongly, which is costly."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

from llvmlite import ir  # type: ignore[import-untyped]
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


def _as_branch(_: Any) -> Any:
    def barrier(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [])
        builder.call(builder.module.declare_intrinsic("llvm.sideeffect", fnty=kind), [])
        return context.get_dummy_value()

    return types.none(), barrier


as_branch = cast(Callable[[], None], intrinsic(_as_branch))
"""In a kernel: keep the branch that this stands in. What follows then need not wait for the test, if it is foreseen."""
