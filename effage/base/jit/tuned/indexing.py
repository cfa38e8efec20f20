"""Indexing arrays as C does: only a constant, such as -1, counts from the end.

Testing an index for its sign takes more instructions than reading the item. `NUMBA_BOUNDSCHECK=1` finds a negative one.
"""

from typing import Any

from numba import types
from numba.core import ir
from numba.core.compiler_machinery import FunctionPass, register_pass


def _unsigned(index: Any, written: Any) -> Any:
    """The type to read an index as. `written` is the type that it has, which knows a constant's value."""
    if isinstance(index, types.BaseTuple):
        return types.BaseTuple.from_types([_unsigned(*pair) for pair in zip(index, written, strict=True)])
    is_constant = isinstance(written, types.Literal)
    return types.uintp if isinstance(index, types.Integer) and not is_constant else index


@register_pass(mutates_CFG=False, analysis_only=False)
class UnsignedIndices(FunctionPass):  # type: ignore[misc]
    _name = "effage_unsigned_indices"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for step, signature in list(state.calltypes.items()):
            is_access = isinstance(step, ir.SetItem) or (isinstance(step, ir.Expr) and step.op == "getitem")
            if is_access and isinstance(signature.args[0], types.Array):
                array, index, *value = signature.args
                index = _unsigned(index, state.typemap[step.index.name])
                del state.calltypes[step]
                state.calltypes[step] = signature.replace(args=(array, index, *value))
        return True
