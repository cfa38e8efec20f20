"""What this compiler puts in the place of each helper and marker."""

from functools import cache
from typing import Any

from numba.core.registry import cpu_target
from numba.extending import intrinsic

from effage.base.jit import calls_kernel, choice_kernel
from effage.base.jit.helpers import CompiledOnly, Helper
from effage.base.jit.tuned import calls, choices
from effage.base.jit.tuned.helpers import definition_of

_MARKERS: dict[Any, Any] = {
    calls_kernel.by_reference: calls.by_reference,
    calls_kernel.call_at: calls.call_at,
    calls_kernel.out_of_line: calls.marking("noinline"),
    calls_kernel.seldom_called: calls.marking("noinline", "cold"),
    choice_kernel.either: choices.either,
    choice_kernel.as_branch: choices.as_branch,
}


@cache
def substitute_type(function: CompiledOnly, pipeline: type) -> Any:
    substitute = intrinsic(definition_of(function, pipeline) if isinstance(function, Helper) else _MARKERS[function])
    cpu_target.typing_context.refresh()
    return cpu_target.typing_context.resolve_value_type(substitute)
