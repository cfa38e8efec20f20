"""Remembering what each operator means for each set of types.

numba asks several times for every `+` and `[]` in the source, and each time tries all of their meanings.
"""

from collections.abc import Callable
from functools import partial
from inspect import isbuiltin
from typing import Any

from numba import types
from numba.core.registry import cpu_target
from numba.core.typing.context import BaseContext

from effage.base.jit.helpers import CompiledOnly

_signatures: dict[tuple[Any, ...], Any] = {}


def _remembered(resolve: Callable[[], Any], *key: Any) -> Any:
    if _signatures.get(key) is None:
        _signatures[key] = resolve()
    return _signatures[key]


class _Operator(types.Function):  # type: ignore[misc]
    def get_call_type(self, context: Any, takes: Any, keywords: Any) -> Any:
        resolve = super().get_call_type
        return _remembered(lambda: resolve(cpu_target.typing_context, takes, keywords), self, *takes)


class RememberingContext:
    """Stands in for numba's typing context, for our own functions only."""

    resolve_setitem = BaseContext.resolve_setitem

    def __init__(self, substitute_type: Callable[[CompiledOnly], Any]) -> None:
        self._substitute_type = substitute_type

    def __getattr__(self, name: str) -> Any:
        return getattr(cpu_target.typing_context, name)

    def resolve_getattr(self, owner: Any, name: str) -> Any:
        if isinstance(owner, types.Module) and isinstance(value := getattr(owner.pymod, name, None), CompiledOnly):
            return self._substitute_type(value)
        return cpu_target.typing_context.resolve_getattr(owner, name)

    def resolve_value_type(self, value: Any) -> Any:
        if isinstance(value, CompiledOnly):
            return self._substitute_type(value)
        kind = cpu_target.typing_context.resolve_value_type(value)
        is_operator = isbuiltin(value) and value.__module__ == "_operator" and isinstance(kind, types.Function)
        return _remembered(lambda: _Operator(kind.templates), kind) if is_operator else kind

    def resolve_function_type(self, function: Any, takes: Any, keywords: Any) -> Any:
        resolve = partial(cpu_target.typing_context.resolve_function_type, function, takes, keywords)
        if keywords or not (isbuiltin(function) or isinstance(function, types.Function)):
            return resolve()
        return _remembered(resolve, function, tuple(takes))
