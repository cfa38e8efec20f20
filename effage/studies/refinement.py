"""Choosing more intervals to try, between the best of a sweep's."""

import math
from collections.abc import Sequence

import numpy as np

from effage.studies.context import StudyContext
from effage.studies.decision import Decision
from effage.studies.expert_panel import ExpertPanel
from effage.studies.stages import Stage
from effage.studies.sweep import Sweep

_DIVISIONS = 8
_VALLEYS = 3
"""The curve is jagged, so the lowest valley of a coarse grid need not hold the lowest point."""


def intervals_to_try(context: StudyContext, panel: ExpertPanel, decision: Decision) -> list[float]:
    """The study's intervals, refined if it asks for that, and last an infinite one for never inspecting."""
    study = context.component.study
    grid = study.interval_values()
    return [*(_refined(context, panel, decision, grid) if study.refine else grid), math.inf]


def _refined(context: StudyContext, panel: ExpertPanel, decision: Decision, grid: Sequence[float]) -> list[float]:
    """`grid`, with steps an eighth as wide around its best interval, and a sixty-fourth around the best of those."""

    def look(intervals: Sequence[float], part: int) -> Sweep:
        return panel.curve(intervals, context.control.part(part, 2, context.message(Stage.REFINING)))

    valleys = [_around(grid, at) for at in _valleys(decision, look(grid, 0))]
    tried = sorted({x for valley in valleys for x in valley})
    best = tried[look(tried, 1).choice(decision)]
    valley = next(valley for valley in valleys if best in valley)
    return sorted({*grid, *valley, *_around(valley, valley.index(best))})


def _valleys(decision: Decision, curve: Sweep) -> list[int]:
    ranks = list(zip(decision.overshoot(curve.moments.mean), decision.values(curve.moments.mean), strict=True))
    lows = [at for at, rank in enumerate(ranks) if rank <= min(ranks[max(at - 1, 0) : at + 2])]
    return sorted(lows, key=ranks.__getitem__)[:_VALLEYS]


def _around(points: Sequence[float], at: int) -> list[float]:
    """Points from the one before `at` to the one after, with no more digits than tell them apart."""
    found = set(points[max(at - 1, 0) : at + 2])
    for other in found - {points[at]}:
        decimals = 1 - math.floor(math.log10(abs(other - points[at]) / _DIVISIONS))
        found |= {round(float(x), decimals) for x in np.linspace(points[at], other, _DIVISIONS + 1)[1:-1]}
    return sorted(found)
