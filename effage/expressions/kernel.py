"""The interpreter of expression programs. One cached kernel serves them all, so an edit compiles nothing."""

import math
from enum import IntEnum, auto

import numpy as np

from effage.base.calls_kernel import out_of_line
from effage.base.compiled import Floats, Records, helper, record_type

INSTRUCTION = record_type(operation=np.int64, index=np.int64, number=np.float64)


class Op(IntEnum):
    RETURN = auto()
    NUMBER = auto()
    LOAD = auto()
    JUMP = auto()
    JUMP_IF_FALSE = auto()
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    POWER = auto()
    LESS = auto()
    AT_MOST = auto()
    MORE = auto()
    AT_LEAST = auto()
    EQUAL = auto()
    UNEQUAL = auto()
    MIN = auto()
    MAX = auto()
    # From here on, operations take one operand.
    ABS = auto()
    SQRT = auto()
    EXP = auto()
    LOG = auto()
    LOG10 = auto()
    FLOOR = auto()
    CEIL = auto()
    ERF = auto()
    SIN = auto()
    COS = auto()
    TAN = auto()
    ASIN = auto()
    ACOS = auto()
    ATAN = auto()
    SINH = auto()
    COSH = auto()
    TANH = auto()


@helper
def _binary(operation: int, left: float, right: float) -> float:
    if operation == Op.ADD:
        return left + right
    if operation == Op.SUBTRACT:
        return left - right
    if operation == Op.MULTIPLY:
        return left * right
    if operation == Op.DIVIDE:
        return left / right
    if operation == Op.POWER:
        return math.pow(left, right)
    if operation == Op.LESS:
        return 1.0 if left < right else 0.0
    if operation == Op.AT_MOST:
        return 1.0 if left <= right else 0.0
    if operation == Op.MORE:
        return 1.0 if left > right else 0.0
    if operation == Op.AT_LEAST:
        return 1.0 if left >= right else 0.0
    if operation == Op.EQUAL:
        return 1.0 if left == right else 0.0
    if operation == Op.UNEQUAL:
        return 1.0 if left != right else 0.0
    if operation == Op.MIN:
        return left if left <= right else right
    return left if left >= right else right


@helper
def _unary(operation: int, x: float) -> float:
    if operation == Op.ABS:
        return abs(x)
    if operation == Op.SQRT:
        return math.sqrt(x)
    if operation == Op.EXP:
        return math.exp(x)
    if operation == Op.LOG:
        return math.log(x)
    if operation == Op.LOG10:
        return math.log10(x)
    if operation == Op.FLOOR:
        return float(np.floor(x))
    if operation == Op.CEIL:
        return float(np.ceil(x))
    if operation == Op.ERF:
        return math.erf(x)
    if operation == Op.SIN:
        return math.sin(x)
    if operation == Op.COS:
        return math.cos(x)
    if operation == Op.TAN:
        return math.tan(x)
    if operation == Op.ASIN:
        return math.asin(x)
    if operation == Op.ACOS:
        return math.acos(x)
    if operation == Op.ATAN:
        return math.atan(x)
    if operation == Op.SINH:
        return math.sinh(x)
    if operation == Op.COSH:
        return math.cosh(x)
    return math.tanh(x)


@helper
def evaluate(program: Records, at: int, values: Floats, stack: Floats) -> float:
    """Run the expression that starts at instruction `at`. It is NaN as soon as any step is undefined."""
    out_of_line()
    top = -1
    while True:
        step = program[at]
        operation = step["operation"]
        at += 1
        if operation == Op.RETURN:
            return float(stack[top])
        if operation == Op.JUMP:
            at = step["index"]
        elif operation == Op.JUMP_IF_FALSE:
            if stack[top] == 0:
                at = step["index"]
            top -= 1
        elif operation <= Op.LOAD:
            top += 1
            stack[top] = step["number"] if operation == Op.NUMBER else values[step["index"]]
        else:
            if operation >= Op.ABS:
                stack[top] = _unary(operation, stack[top])
            else:
                top -= 1
                stack[top] = _binary(operation, stack[top], stack[top + 1])
            if math.isnan(stack[top]):
                return math.nan
