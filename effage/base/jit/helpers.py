"""Compiling the functions that only kernels call, each as few times as can be.

numba's own would be compiled again for every constant that they are called with, and for every width of integer.
"""

import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from typing import Any

from numba import types
from numba.core import compiler
from numba.core.errors import NumbaError
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from effage.base.jit.linking import HelperLibrary
from effage.base.jit.pipeline import KernelCompiler
from effage.base.problems import Cancelled

_this_thread = threading.local()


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


def _widened(kind: Any) -> Any:
    return types.int64 if isinstance(kind, types.Integer) and kind.bitwidth < 64 else kind


def _compile(function: Callable[..., Any], takes: tuple[Any, ...], options: dict[str, Any], always_inline: bool) -> Any:
    if (is_cancelled := getattr(_this_thread, "is_cancelled", None)) and is_cancelled():
        raise _Interrupted
    flags = compiler.Flags()
    typing = cpu_target.typing_context
    target = cpu_target.target_context
    cpu_target.options.parse_as_flags(flags, {**options, "nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    library = HelperLibrary(target.codegen(), function.__qualname__)
    library.always_inline = always_inline
    compiled = compiler.compile_extra(typing, target, function, takes, None, flags, {}, library, KernelCompiler)
    return compiled._replace(type_annotation=None, metadata=None)  # which hold on to most of the compiler's memory


def as_helper(function: Callable[..., Any], options: dict[str, Any], *, always_inline: bool) -> Any:
    """The function, for compiled code to call. It takes any narrower integer as one of 64 bits."""

    @cache
    def compiled_or_error(takes: tuple[Any, ...]) -> Any:
        try:
            return _compile(function, takes, options, always_inline)
        except NumbaError as error:  # numba tries each call twice, and so does each caller up to the kernel
            return error

    @wraps(function)
    def typed(_: Any, *takes: Any) -> Any:
        compiled = compiled_or_error(tuple(map(_widened, takes)))
        if isinstance(compiled, NumbaError):
            raise compiled

        def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            context.add_linking_libs([compiled.library])
            return context.call_internal(builder, compiled.fndesc, signature, arguments)

        return compiled.signature, call

    context = inspect.Parameter("_", inspect.Parameter.POSITIONAL_ONLY)
    vars(typed)["__signature__"] = inspect.Signature([context, *inspect.signature(function).parameters.values()])
    return intrinsic(typed)
