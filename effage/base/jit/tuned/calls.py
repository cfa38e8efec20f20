"""Passing a named tuple as a pointer, calling by address, and telling LLVM what not to inline."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, lower_getattr_generic, models, register_model

from effage.base.jit.calls_kernel import TUNED_ENTRY, read_entry


class TuplePointer(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target

    def member(self, name: str) -> Any:
        member = self.target[self.target.fields.index(name)]
        return TuplePointer(member) if isinstance(member, types.BaseNamedTuple) else member


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: TuplePointer) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


class _Members(AttributeTemplate):  # type: ignore[misc]
    key = TuplePointer

    def generic_resolve(self, reference: TuplePointer, name: str) -> Any:
        return reference.member(name) if name in reference.target.fields else None


def _never_written(module: Any) -> Any:
    """The tag for a load of constant memory. Without it, every member is read again after each write to an array."""
    zero = ir.IntType(64)(0)
    one = ir.IntType(64)(1)
    kind = module.add_metadata(["member", module.add_metadata(["effage"]), zero])
    return module.add_metadata([kind, kind, zero, one])


def _read_member(context: Any, builder: Any, reference: TuplePointer, pointer: Any, name: str) -> Any:
    address = cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    if isinstance(reference.member(name), TuplePointer):
        return address
    member = builder.load(address)
    member.set_metadata("tbaa", _never_written(builder.module))
    return member


def by_reference(_: Any, bundle: Any) -> Any:
    def store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        # From here on the copy counts as constant, so LLVM must not see that it has only just been written.
        pointer = cgutils.alloca_once_value(builder, arguments[0])
        return builder.asm(ir.FunctionType(pointer.type, [pointer.type]), "", "=r,0,~{memory}", [pointer], True)

    return TuplePointer(bundle)(bundle), store


def marking(*attributes: str) -> Callable[..., Any]:
    def mark(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        for attribute in attributes:
            builder.function.attributes.add(attribute)
        return context.get_dummy_value()

    def typed(_: Any) -> Any:
        return types.none(), mark

    return typed


def call_at(_: Any, address: Any, first: Any, index: Any, values: Any, second: Any) -> Any:
    if not (isinstance(first, TuplePointer) and isinstance(second, TuplePointer)):
        return None
    takes = (first, types.int64, types.float64[::1], second)

    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = context.call_conv.get_function_type(types.float64, takes)
        callee = builder.inttoptr(read_entry(builder, arguments[0], TUNED_ENTRY), kind.as_pointer())
        return context.call_conv.call_function(builder, callee, types.float64, takes, arguments[1:])[1]

    return types.float64(types.int64, *takes), call


def entry_point(dispatcher: Any, first: Any, second: Any) -> int:
    """Compile a kernel for `call_at`, with tuples of these two types."""
    takes = (TuplePointer(first), types.int64, types.float64[::1], TuplePointer(second))
    dispatcher.compile(takes)
    compiled = dispatcher.overloads[takes]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


register_model(TuplePointer)(_Model)
infer_getattr(_Members)
lower_getattr_generic(TuplePointer)(_read_member)
