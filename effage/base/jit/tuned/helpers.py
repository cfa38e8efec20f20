"""Compiling the functions that only kernels call, each as few times as can be.

numba's own would be compiled again for every constant that they are called with, and for every width of integer.
"""

import inspect
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from numba.core import compiler
from numba.core.errors import NumbaError
from numba.core.registry import cpu_target

from effage.base.jit import helpers
from effage.base.jit.tuned.linking import HelperLibrary
from effage.base.jit.watching import stop_if_cancelled

# Without numba's runtime there is no reference counting, which otherwise costs more than the simulation itself.
OPTIONS = {**helpers.OPTIONS, "_nrt": False, "no_cfunc_wrapper": True}


def _compile(helper: helpers.Helper, takes: tuple[Any, ...], pipeline: type) -> Any:
    stop_if_cancelled()
    flags = compiler.Flags()
    typing = cpu_target.typing_context
    target = cpu_target.target_context
    cpu_target.options.parse_as_flags(flags, {**OPTIONS, "nopython": True, "no_cpython_wrapper": True})
    flags.no_compile = True
    library = HelperLibrary(target.codegen(), helper.function.__qualname__)
    library.always_inline = helper.always_inline
    compiled = compiler.compile_extra(typing, target, helper.function, takes, None, flags, {}, library, pipeline)
    return compiled._replace(type_annotation=None, metadata=None)  # which hold on to most of the compiler's memory


def definition_of(helper: helpers.Helper, pipeline: type) -> Callable[..., Any]:
    """What `intrinsic` needs to make compiled code call the helper."""

    @cache
    def compiled_or_error(takes: tuple[Any, ...]) -> Any:
        try:
            return _compile(helper, takes, pipeline)
        except NumbaError as error:  # numba tries each call twice, and so does each caller up to the kernel
            return error

    @wraps(helper.function)
    def typed(_: Any, *takes: Any) -> Any:
        compiled = compiled_or_error(helpers.widened(takes))
        if isinstance(compiled, NumbaError):
            raise compiled

        def call(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            context.add_linking_libs([compiled.library])
            return context.call_internal(builder, compiled.fndesc, signature, arguments)

        return compiled.signature, call

    context = inspect.Parameter("_", inspect.Parameter.POSITIONAL_ONLY)
    parameters = inspect.signature(helper.function).parameters.values()
    vars(typed)["__signature__"] = inspect.Signature([context, *parameters])
    return typed
