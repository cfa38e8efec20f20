"""Choosing more intervals to try, between the best of a sweep's."""

import math
from collections.abc import Sequence

import numpy as np

from effage.component.curve import Curve
from effage.component.goal import Goal
from effage.studies.panel import Panel
from effage.studies.setting import Setting

_DIVISIONS = 8
_VALLEYS = 3
"""The curve is jagged, so the lowest valley of a coarse grid need not hold the lowest point."""


def intervals_to_try(setting: Setting, panel: Panel, goal: Goal) -> list[float]:
    """The study's intervals, refined if it asks for that, and last an infinite one for never inspecting."""
    study = setting.component.study
    grid = study.interval_values()
    return [*(_refined(setting, panel, goal, grid) if study.refine else grid), math.inf]


def _refined(setting: Setting, panel: Panel, goal: Goal, grid: Sequence[float]) -> list[float]:
    """`grid`, with steps an eighth as wide around its best interval, and a sixty-fourth around the best of those."""

    def look(intervals: Sequence[float], part: int) -> Curve:
        control = setting.control.part(part, 2, "Looking between the intervals…")
        return panel.curve(intervals, setting.component.study.trials, setting.threads, control)

    valleys = [_around(grid, at) for at in _valleys(goal, look(grid, 0))]
    tried = sorted({x for valley in valleys for x in valley})
    best = tried[goal.choose(look(tried, 1).moments.mean)]
    valley = next(valley for valley in valleys if best in valley)
    return sorted({*grid, *valley, *_around(valley, valley.index(best))})


def _valleys(goal: Goal, curve: Curve) -> list[int]:
    ranks = list(zip(goal.overshoot(curve.moments.mean), goal.values(curve.moments.mean), strict=True))
    lows = [at for at, rank in enumerate(ranks) if rank <= min(ranks[max(at - 1, 0) : at + 2])]
    return sorted(lows, key=ranks.__getitem__)[:_VALLEYS]


def _around(points: Sequence[float], at: int) -> list[float]:
    """Points from the one before `at` to the one after, with no more digits than tell them apart."""
    found = set(points[max(at - 1, 0) : at + 2])
    for other in found - {points[at]}:
        decimals = 1 - math.floor(math.log10(abs(other - points[at]) / _DIVISIONS))
        found |= {round(float(x), decimals) for x in np.linspace(points[at], other, _DIVISIONS + 1)[1:-1]}
    return sorted(found)
