"""Finding the first moment in a step at which a watched comparison changes.

Positions in the step are shares from 0 to 1, so they keep their digits however late the step is.
"""

import math
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.base.jit.calls_kernel import out_of_line
from effage.base.jit.compilation import helper, inlined
from effage.expressions.interval_kernel import enclose
from effage.net.engine.arrays_kernel import NetArrays, Work
from effage.net.engine.clock_kernel import set_times, value_of

NOWHERE = 2.0
_RESOLUTION = 2e-14
_MOST_BOUNDS = 600
"""For one watch in one step. Bounds cannot settle a difference such as x - x, and must give up somewhere."""


class Step(NamedTuple):
    start: float
    length: float
    end: float
    """Exactly, which `start + length` need not be."""


@inlined
def time_at(step: Step, share: float) -> float:
    return step.end if share >= 1 else min(step.start + share * step.length, step.end)


@inlined
def along(curve: Floats, row: int, share: float) -> float:
    return float(
        curve[row, 0]
        + share * (curve[row, 1] + share * (curve[row, 2] + share * (curve[row, 3] + share * curve[row, 4])))
    )


@inlined
def is_watched(net: NetArrays, work: Work, watch: int) -> bool:
    item = net.watches[watch]["item"]
    return bool(item < 0 or work.clocks[item]["level"] >= net.watches[watch]["needs"])


@inlined
def set_watch_times(net: NetArrays, work: Work, watch: int, time: float) -> None:
    item = net.watches[watch]["item"]
    set_times(net, work, time, time - work.clocks[item]["since"] if item >= 0 else 0.0)


@inlined
def differs(sign: float, difference: float) -> bool:
    return not (sign == np.sign(difference) or (math.isnan(sign) and math.isnan(difference)))


@helper
def _difference(net: NetArrays, work: Work, watch: int, step: Step, share: float) -> float:
    out_of_line()
    for at in range(net.watches[watch]["first_input"], net.watches[watch]["end_input"]):
        row = net.watch_inputs[at]
        work.path.now[net.flows[row]["slot"]] = along(work.flow.curve, row, share)
    set_watch_times(net, work, watch, time_at(step, share))
    return value_of(net, work, net.watches[watch]["code"])


@inlined
def has_changed(net: NetArrays, work: Work, watch: int, step: Step, share: float) -> bool:
    return differs(work.path.now[net.watches[watch]["slot"]], _difference(net, work, watch, step, share))


@inlined
def _bounds(curve: Floats, row: int, a: float, b: float) -> tuple[float, float]:
    """A polynomial lies within its Bernstein coefficients."""
    w = b - a
    c4 = curve[row, 4]
    first = w * (curve[row, 1] + a * (2 * curve[row, 2] + a * (3 * curve[row, 3] + 4 * a * c4)))
    second = w * w * (curve[row, 2] + a * (3 * curve[row, 3] + 6 * a * c4))
    third = w * w * w * (curve[row, 3] + 4 * a * c4)
    start = along(curve, row, a)
    end = along(curve, row, b)
    one = start + first / 4
    two = start + first / 2 + second / 6
    three = start + 0.75 * first + second / 2 + third / 4
    return min(start, one, two, three, end), max(start, one, two, three, end)


@helper
def _is_quiet(net: NetArrays, work: Work, watch: int, step: Step, a: float, b: float) -> bool:
    """Whether the watch provably keeps its sign from share `a` to `b`."""
    out_of_line()
    values = work.path.now
    widths = work.flow.widths
    times = len(net.factors)
    for at in range(net.watches[watch]["first_input"], net.watches[watch]["end_input"]):
        slot = net.flows[net.watch_inputs[at]]["slot"]
        values[slot], high = _bounds(work.flow.curve, net.watch_inputs[at], a, b)
        widths[slot] = high - values[slot]
    set_watch_times(net, work, watch, time_at(step, a))
    widths[times] = widths[times + 1] = time_at(step, b) - time_at(step, a)
    low, high = enclose(net.laws.program, net.watches[watch]["code"], values, widths, work.path.stack)
    sign = values[net.watches[watch]["slot"]]
    return bool(low > 0 if sign > 0 else high < 0 if sign < 0 else math.isnan(sign) or low == 0 == high)


@helper
def _locate(net: NetArrays, work: Work, watch: int, step: Step, a: float, b: float) -> float:
    """By the Illinois method, with a bisection now and then for differences that jump or lie flat."""
    sign = work.path.now[net.watches[watch]["slot"]]
    tries = 0
    last_side = 0
    before = _difference(net, work, watch, step, a)
    after = _difference(net, work, watch, step, b)
    while b - a > 3 * _RESOLUTION:
        tries += 1
        guess = a + (b - a) * before / (before - after)
        guess = min(max(guess, a + _RESOLUTION), b - _RESOLUTION) if tries % 6 and a <= guess <= b else (a + b) / 2
        value = _difference(net, work, watch, step, guess)
        if differs(sign, value):
            b = guess
            after = value
            before = before / 2 if last_side > 0 else before
            last_side = 1
        else:
            a = guess
            before = value
            after = after / 2 if last_side < 0 else after
            last_side = -1
    return b


@helper
def first_crossing(net: NetArrays, work: Work, watch: int, step: Step, until: float) -> float:
    """The share just after the first change up to share `until`, or NOWHERE."""
    out_of_line()
    found = NOWHERE
    a = 0.0
    width = until
    bounds = 0
    while a < until:
        b = min(a + width, until)
        bounds += 1
        if bounds < _MOST_BOUNDS and _is_quiet(net, work, watch, step, a, b):
            a = b
            width = 2 * width
        elif has_changed(net, work, watch, step, b):
            # There may be an earlier one, so the search goes on up to just before this.
            found = _locate(net, work, watch, step, a, b)
            until = found - max(1e-6 * (found - a), 4 * _RESOLUTION, 4e-16 * step.end / step.length)
        elif bounds >= _MOST_BOUNDS or width < 1e-13:
            a = b
            width = 4 * width
        else:
            width /= 2
    return found
