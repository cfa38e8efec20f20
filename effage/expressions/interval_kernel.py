"""Bounds on an expression while its variables range over intervals, so that a brief crossing cannot hide in a step."""

import math

from effage.base.arrays import Floats, RecordArray
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper
from effage.expressions.kernel import Op, binary, looked_up, unary

_Span = tuple[float, float]


@helper
def _decided(true: bool, false: bool) -> _Span:
    return (1.0 if true else 0.0), (0.0 if false else 1.0)


@helper
def _binary(operation: int, a: float, b: float, c: float, d: float) -> _Span:
    """[a, b] with [c, d]."""
    out_of_line()
    if operation == Op.ADD:
        return a + c, b + d
    if operation == Op.SUBTRACT:
        return a - d, b - c
    if operation == Op.EQUAL:
        return _decided(a == b == c == d, b < c or d < a)
    if operation == Op.UNEQUAL:
        return _decided(b < c or d < a, a == b == c == d)
    if (operation == Op.DIVIDE and c <= 0 <= d) or (operation == Op.POWER and a <= 0 <= b and c < 0):
        return -math.inf, math.inf
    # The rest only rise or only fall in each operand, apart from an even power, so their extremes lie at the corners.
    one = binary(operation, a, c)
    two = binary(operation, a, d)
    three = binary(operation, b, c)
    four = binary(operation, b, d)
    if math.isnan(one + two + three + four):
        return -math.inf, math.inf
    low = min(one, two, three, four)
    high = max(one, two, three, four)
    return (min(low, 0.0) if operation == Op.POWER and a < 0 < b else low), high


@helper
def _passes(a: float, b: float, first: float, period: float) -> bool:
    return b - a >= period or math.floor((a - first) / period) != math.floor((b - first) / period)


@helper
def _unary(operation: int, a: float, b: float) -> _Span:
    out_of_line()
    one = unary(operation, a)
    two = unary(operation, b)
    if math.isnan(one + two) or (operation == Op.TAN and _passes(a, b, math.pi / 2, math.pi)):
        return -math.inf, math.inf
    low = min(one, two)
    high = max(one, two)
    if (operation == Op.ABS or operation == Op.COSH) and a < 0 < b:
        low = unary(operation, 0.0)
    elif operation == Op.SIN or operation == Op.COS:
        crest = math.pi / 2 if operation == Op.SIN else 0.0
        high = 1.0 if _passes(a, b, crest, 2 * math.pi) else high
        low = -1.0 if _passes(a, b, crest + math.pi, 2 * math.pi) else low
    return low, high


@helper
def _looked_up(program: RecordArray, at: int, count: int, a: float, b: float) -> _Span:
    one = looked_up(program, at, count, a)
    two = looked_up(program, at, count, b)
    low = min(one, two)
    high = max(one, two)
    for point in range(at, at + 2 * count, 2):
        if a < program[point]["number"] < b:
            low = min(low, program[point + 1]["number"])
            high = max(high, program[point + 1]["number"])
    return low, high


@helper
def enclose(program: RecordArray, at: int, values: Floats, widths: Floats, stack: Floats) -> _Span:
    """Each variable ranges from its value to that plus its width. The stack holds a low and a high for each entry."""
    out_of_line()
    top = -2
    while True:
        step = program[at]
        operation = step["operation"]
        index = step["index"]
        at += 1
        if operation == Op.RETURN:
            return float(stack[top]), float(stack[top + 1])
        if operation == Op.JUMP:
            at = index
        elif operation == Op.JUMP_IF_FALSE:
            if stack[top] == 0 == stack[top + 1]:
                at = index
            elif stack[top] <= 0 <= stack[top + 1]:
                return -math.inf, math.inf
            top -= 2
        elif operation == Op.NUMBER:
            top += 2
            stack[top] = stack[top + 1] = step["number"]
        elif operation == Op.LOAD:
            top += 2
            stack[top] = values[index]
            stack[top + 1] = values[index] + widths[index]
        elif operation == Op.LOOKUP:
            stack[top], stack[top + 1] = _looked_up(program, at, index, stack[top], stack[top + 1])
            at += 2 * index
        elif operation >= Op.ABS:
            stack[top], stack[top + 1] = _unary(operation, stack[top], stack[top + 1])
        else:
            top -= 2
            stack[top], stack[top + 1] = _binary(operation, stack[top], stack[top + 1], stack[top + 2], stack[top + 3])
