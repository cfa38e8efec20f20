"""The interpreter of expression programs. One cached kernel serves them all, so an edit compiles nothing."""

import math
from enum import IntEnum, auto

import numpy as np

from effage.base.arrays import Floats, RecordArray, record_type
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, kernel

INSTRUCTION = record_type(operation=np.int64, index=np.int64, number=np.float64)
_ONE = np.uint64(1)


class Op(IntEnum):
    RETURN = auto()
    NUMBER = auto()
    LOAD = auto()
    LOOKUP = auto()
    """Followed by `index` pairs of numbers: the points of the table."""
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
def binary(operation: int, left: float, right: float) -> float:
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
def unary(operation: int, x: float) -> float:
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
def looked_up(program: RecordArray, at: int, count: int, x: float) -> float:
    out_of_line()
    low = at
    high = at + 2 * (count - 1)
    if not program[low]["number"] < x < program[high]["number"]:
        return float(program[(low if x <= program[low]["number"] else high) + 1]["number"])
    while high - low > 2:
        middle = low + (high - low) // 4 * 2
        low, high = (middle, high) if program[middle]["number"] <= x else (low, middle)
    share = (x - program[low]["number"]) / (program[high]["number"] - program[low]["number"])
    return float(program[low + 1]["number"] + share * (program[high + 1]["number"] - program[low + 1]["number"]))


@helper
def evaluate(program: RecordArray, start: int, values: Floats, stack: Floats) -> float:
    """Run the expression that starts at instruction `start`. It is NaN as soon as any step is undefined."""
    out_of_line()
    at = np.uint64(start)
    depth = np.uint64(0)
    top = 0.0  # of the stack, which is quicker to keep apart
    while True:
        step = program[at]
        operation = step["operation"]
        index = np.uint64(step["index"])
        at += _ONE
        if operation <= Op.LOAD:
            if operation == Op.RETURN:
                return top
            stack[depth] = top
            depth += _ONE
            top = step["number"] if operation == Op.NUMBER else values[index]
        elif operation >= Op.ABS:
            top = unary(operation, top)
        elif operation >= Op.ADD:
            depth -= _ONE
            top = binary(operation, stack[depth], top)
        elif operation == Op.LOOKUP:
            top = looked_up(program, int(np.int64(at)), step["index"], top)
            at += index + index
        elif operation == Op.JUMP:
            at = index
        else:
            if top == 0:
                at = index
            depth -= _ONE
            top = stack[depth]
        if math.isnan(top):
            return math.nan


@kernel
def evaluate_each(program: RecordArray, rows: Floats, stack: Floats, answers: Floats) -> None:
    for row in range(len(rows)):
        answers[row] = evaluate(program, 0, rows[row], stack)
