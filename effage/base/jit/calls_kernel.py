"""Cheap calls between compiled functions.

Left alone, numba copies a named tuple of arrays into every call, word by word, and LLVM inlines nearly everything. For
a whole model that slows the inner loops and takes several times as long to compile. Only the tuned compiler avoids it.
"""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.extending import intrinsic

from effage.base.jit.helpers import CompiledOnly

T = TypeVar("T")
TUNED_ENTRY = 0
STOCK_ENTRY = 1
"""An address is that of two entry points, because the compiler may change between taking the address and calling it."""


def address_of(function: Any, first: tuple[Any, ...], second: tuple[Any, ...]) -> int:
    """Compile a kernel for `call_at`, with tuples always like these. The address holds in this process only."""
    return int(function.address(first, second))


def read_entry(builder: Any, address: Any, entry: int) -> Any:
    entries = builder.inttoptr(address, address.type.as_pointer())
    return builder.load(builder.gep(entries, [address.type(entry)]))


def _stock_entry(_: Any, address: Any) -> Any:
    def read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return read_entry(builder, arguments[0], STOCK_ENTRY)

    return types.int64(types.int64), read


def _call_cfunc(_: Any, entry: Any, first: Any, index: Any, values: Any, second: Any) -> Any:
    def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(ir.DoubleType(), [argument.type for argument in arguments[1:]])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), arguments[1:])

    return types.float64(types.int64, first, types.int64, types.float64[::1], second), call


def _call_at(*takes: Any) -> Callable[..., Any]:
    stock_entry = intrinsic(_stock_entry)
    call_cfunc = intrinsic(_call_cfunc)

    def call(address: int, first: Any, index: int, values: Any, second: Any) -> Any:
        entry = stock_entry(address)
        if entry == 0:
            raise RuntimeError("call_at works only within a function that is marked as a kernel")
        return call_cfunc(entry, first, index, values, second)

    return call


def _by_reference(bundle: Any) -> Callable[..., Any]:
    return lambda bundle: bundle


def _hint() -> Callable[[], None]:
    return lambda: None


class _Identity(Protocol):
    def __call__(self, bundle: T) -> T: ...


by_reference = cast(_Identity, CompiledOnly(_by_reference))
"""In a kernel: the same tuple, nested ones included, as a pointer that is good until the kernel returns."""
call_at = cast(Callable[[int, Any, int, Any, Any], float], CompiledOnly(_call_at))
"""In a kernel: call the function at an address, so that it is not compiled with callers that may never need it.

It takes a tuple by reference, an index, an array of floats and another tuple by reference, and returns a float.
"""
out_of_line = cast(Callable[[], None], CompiledOnly(_hint))
"""In a helper that is large or seldom called: keep it out of its callers."""
seldom_called = cast(Callable[[], None], CompiledOnly(_hint))
"""As `out_of_line`, and its callers keep their values in registers on the paths that do not call it."""
