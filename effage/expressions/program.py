"""Turning expression trees into one flat program for the interpreter."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from effage.base.arrays import Floats, RecordArray, records
from effage.expressions.kernel import INSTRUCTION, Op, evaluate_each
from effage.expressions.syntax import DEEPEST, Node

STACK_SIZE = 8 * DEEPEST
_SIGNS = {
    "+": Op.ADD,
    "-": Op.SUBTRACT,
    "*": Op.MULTIPLY,
    "/": Op.DIVIDE,
    "**": Op.POWER,
    "<": Op.LESS,
    "<=": Op.AT_MOST,
    ">": Op.MORE,
    ">=": Op.AT_LEAST,
    "==": Op.EQUAL,
    "!=": Op.UNEQUAL,
}


class ProgramBuilder:
    def __init__(self, slots: Mapping[str, int]) -> None:
        """`slots` says where each variable stands in the kernel's array of values."""
        self._slots = slots
        self._steps: list[dict[str, Any]] = []

    def add(self, tree: Node) -> int:
        """Append an expression, and return where it starts."""
        start = len(self._steps)
        self._write(tree)
        self._emit(Op.RETURN)
        return start

    def with_variables(self, slots: Mapping[str, int]) -> "ProgramBuilder":
        """A builder that adds to the same program, with other names."""
        other = ProgramBuilder(slots)
        other._steps = self._steps
        return other

    def build(self) -> RecordArray:
        return records(INSTRUCTION, self._steps)

    def _emit(self, operation: Op, **fields: float) -> dict[str, Any]:
        self._steps.append({"operation": operation, **fields})
        return self._steps[-1]

    def _write(self, node: Node) -> None:
        if node.operation == "number":
            self._emit(Op.NUMBER, number=node.number)
        elif node.operation == "name":
            self._emit(Op.LOAD, index=self._slots[node.name])
        elif node.table:
            self._write(node.operands[0])
            self._emit(Op.LOOKUP, index=len(node.table.x))
            for point in zip(node.table.x, node.table.y, strict=True):
                self._steps.extend({"number": number} for number in point)
        elif node.operation == "if":
            test, if_true, if_false = node.operands
            self._write(test)
            skip_true = self._emit(Op.JUMP_IF_FALSE)
            self._write(if_true)
            skip_false = self._emit(Op.JUMP)
            skip_true["index"] = len(self._steps)
            self._write(if_false)
            skip_false["index"] = len(self._steps)
        else:
            for operand in node.operands:
                self._write(operand)
            self._emit(_SIGNS.get(node.operation) or Op[node.operation.upper()])


def as_function(tree: Node, *variables: str) -> Callable[..., Floats]:
    """The expression as a function of arrays, which broadcast."""
    builder = ProgramBuilder({name: slot for slot, name in enumerate(variables)})
    builder.add(tree)
    program = builder.build()

    def function(*arrays: Floats) -> Floats:
        rows = np.stack(np.broadcast_arrays(*arrays), axis=-1).astype(float)
        answers = np.empty(rows.shape[:-1])
        evaluate_each(program, rows.reshape(-1, len(variables)), np.empty(STACK_SIZE), answers.reshape(-1))
        return answers

    return function
