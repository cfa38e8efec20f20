"""The cumulative hazard of a rate that depends on one time alone, tabulated once."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats
from effage.expressions.program import as_function
from effage.expressions.syntax import COMPARISONS, Node, walk

EARLIEST = 1e-12
"""As a share of the horizon: before this, a rate is taken to be a power of time, which may be infinite at 0."""
_TOLERANCE = 1e-6
_MOST_POINTS = 200_000
_CERTAIN = 1e15


class HazardTable(NamedTuple):
    times: Floats
    sums: Floats
    """The hazard up to each time; straight between them."""
    fault: float | None
    """If the table ends early, the negative or undefined rate that follows."""


def tabulate_hazard(rate: Node, variable: str, horizon: float) -> HazardTable:
    function = as_function(rate, variable)
    grid = np.union1d(np.geomspace(EARLIEST * horizon, horizon, 241), np.linspace(0, horizon, 1025)[1:])
    grid = np.union1d(grid, _jumps(rate, variable, grid))
    grid, fault = _valid_part(function, grid)
    if len(grid) < 2:
        return HazardTable(np.zeros(2), np.zeros(2), fault)
    head = _head(function, grid[0])
    for rounds_left in reversed(range(45)):
        quarters = grid[:-1, None] + np.diff(grid)[:, None] * np.linspace(0, 1, 5)
        rates = np.clip(np.nan_to_num(function(quarters), nan=0, posinf=1e100), 0, 1e100)
        left, right = (np.diff(grid) * (rates[:, at : at + 3] @ [1, 4, 1]) / 12 for at in (0, 2))
        sums = np.cumsum([head, *np.minimum(left + right, _CERTAIN)])
        # The floor lets a hazard that starts from nothing be resolved in a finite number of points.
        allowed = (
            _TOLERANCE
            * np.maximum(np.minimum(sums[1:], 1), 1e-2 * min(sums[-1], 1))
            * np.exp(np.minimum(sums[:-1], 8) / 2)
        )
        bent = (abs(left - right) / 2 > allowed) & (np.diff(grid) > 1e-13 * grid[1:])
        if not bent.any() or len(grid) + bent.sum() > _MOST_POINTS or not rounds_left:
            break
        grid = np.union1d(grid, quarters[bent, 2])
    return HazardTable(np.append(0, grid), np.append(0, sums), fault)


def _head(function: Callable[[Floats], Floats], start: float) -> float:
    first, second = function(np.array([start, 2 * start]))
    if not (0 < first < np.inf and 0 < second < np.inf):
        return _CERTAIN if first == np.inf else 0.0
    power = np.log2(second / first)
    return min(float(start * first / (1 + power)), _CERTAIN) if power > -1 + 1e-9 else _CERTAIN


def _bisect(same: Callable[[Floats], Floats], low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Narrow each pair, where `same` holds at the low end and not at the high one."""
    for _ in range(52):
        middle = (low + high) / 2
        stays = same(middle)
        low = np.where(stays, middle, low)
        high = np.where(stays, high, middle)
    return low, high


def _jumps(rate: Node, variable: str, grid: Floats) -> list[float]:
    """Times just on either side of each change of a comparison, and the corners of tables."""
    found: list[float] = []
    for node in walk(rate):
        if node.operation in COMPARISONS:
            test = as_function(node, variable)
            truths = test(grid) == 1
            at = np.flatnonzero(truths[1:] != truths[:-1])
            found += np.concatenate(_bisect(partial(_agrees, test, truths[at]), grid[at], grid[at + 1])).tolist()
        elif node.table and node.operands[0].name == variable:
            found += [x for x in node.table.x if grid[0] < x < grid[-1]]
    return found


def _agrees(test: Callable[[Floats], Floats], truths: Floats, times: Floats) -> Floats:
    return np.asarray((test(times) == 1) == truths)


def _valid_part(function: Callable[[Floats], Floats], grid: Floats) -> tuple[Floats, float | None]:
    rates = function(grid)
    if (rates >= 0).all():
        return grid, None
    first = int(np.argmin(rates >= 0))
    if first == 0:
        return grid[:0], float(rates[0])
    last, _ = _bisect(lambda times: np.asarray(function(times) >= 0), grid[first - 1 : first], grid[first : first + 1])
    return np.union1d(grid[:first], last), float(rates[first])
