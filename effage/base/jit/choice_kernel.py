"""Choosing with or without a branch. One on a random number is often foreseen wrongly, which is costly.

Only the tuned compiler heeds the difference.
"""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

from effage.base.jit.helpers import CompiledOnly

T = TypeVar("T")


def _either(condition: Any, chosen: Any, otherwise: Any) -> Callable[..., Any]:
    kind = chosen
    return lambda condition, chosen, otherwise: chosen if condition else kind(otherwise)


def _as_branch() -> Callable[[], None]:
    return lambda: None


class _Either(Protocol):
    def __call__(self, condition: bool, chosen: T, otherwise: T, /) -> T: ...


either = cast(_Either, CompiledOnly(_either))
"""In a kernel: `chosen if condition else otherwise`, for two numbers of one type."""
as_branch = cast(Callable[[], None], CompiledOnly(_as_branch))
"""In a kernel: keep the branch that this stands in. What follows then need not wait for the test, if it is foreseen."""
