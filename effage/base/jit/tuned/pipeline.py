"""The compiler's passes for kernels and their helpers."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from inspect import iscode
from typing import Any

from numba.core import compiler, errors
from numba.core.typed_passes import NopythonTypeInference

from effage.base.jit.tuned.indexing import UnsignedIndices
from effage.base.jit.tuned.linking import KernelLibrary
from effage.base.jit.tuned.signatures import RememberingContext
from effage.base.jit.tuned.substitutes import substitute_type
from effage.base.jit.watching import announce_compiling

_NEVER_NEEDED = {"with_lifting", "inline_overloads", "nopython_rewrites", "ir_legalization"}
"""They look for `with` blocks and arithmetic on whole arrays, and release references, which kernels do not count."""
_FOR_CLOSURES = {"inline_closure_likes"}
_TYPING_CONTEXT = RememberingContext(lambda function: substitute_type(function, KernelCompiler))


class _Flags(compiler.Flags):  # type: ignore[misc]
    """numba looks each operator up by the flags, and spends a tenth of its time on listing all their defaults."""

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Flags) and bool(self._values == other._values)


class _NoColours:
    def __getattr__(self, style: str) -> Callable[[str], str]:
        return lambda text: text


@contextmanager
def _without_overheads() -> Iterator[None]:
    """The compiler makes millions of objects, and raises and catches thousands of errors, each of which it colours."""
    thresholds = gc.get_threshold()
    colours = errors._termcolor_inst  # type: ignore[attr-defined]
    gc.set_threshold(100_000, 1000, 1000)
    errors._termcolor_inst = _NoColours()  # type: ignore[attr-defined]
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
        errors._termcolor_inst = colours  # type: ignore[attr-defined]


def _with_room_for_frames(call: Callable[[], Any]) -> Any:
    """Python keeps its frames in small chunks, and asks the system for one each time a call crosses a chunk's end.

    The compiler recurses deeply, and would do so 100,000 times. A frame just over a power of two gets a chunk of twice
    its size, whose other half then holds them all.
    """
    return call()


_with_room_for_frames.__code__ = _with_room_for_frames.__code__.replace(co_stacksize=2**16)


class KernelCompiler(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        announce_compiling()
        self.state.flags = _Flags(self.state.flags)
        self.state.targetctx = self.state.targetctx.subtarget(typing_context=_TYPING_CONTEXT)
        del self.state["typingctx"]  # which fails if it has been renamed, as assigning to it would not
        self.state.typingctx = _TYPING_CONTEXT
        if self.state.library is None:
            self.state.library = KernelLibrary(self.state.targetctx.codegen(), function.__qualname__)
            self.state.library.enable_object_caching()
        with _without_overheads():
            return _with_room_for_frames(partial(super().compile_extra, function))

    def define_pipelines(self) -> list[Any]:
        has_closures = any(map(iscode, self.state.func_id.code.co_consts))
        skipped = _NEVER_NEEDED if has_closures else _NEVER_NEEDED | _FOR_CLOSURES
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0].name() not in skipped]
        pipeline.add_pass_after(UnsignedIndices, NopythonTypeInference)
        pipeline.finalize()
        return [pipeline]
