"""Telling LLVM whether to choose with a branch."""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types


def either(_: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    def select(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))  # or LLVM may make a branch of it
        return choice

    return chosen(types.boolean, chosen, chosen), select


def as_branch(_: Any) -> Any:
    def barrier(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.VoidType(), [])
        builder.call(builder.module.declare_intrinsic("llvm.sideeffect", fnty=kind), [])
        return context.get_dummy_value()

    return types.none(), barrier
