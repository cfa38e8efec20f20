"""The life of a new unit that is left alone in constant conditions."""

import math
from collections.abc import Sequence

import numpy as np

from effage.base.arrays import Floats
from effage.base.results import Row, Tables
from effage.component.engine.condition import Condition
from effage.component.engine.nodes import Mixture
from effage.component.engine.remaining_life import Course, course_of, life_quantiles, times_ahead
from effage.component.engine.wear_model import WearModel
from effage.component.process import Process
from effage.laws.scatter import DECILES

FAILED = "Has failed"
_REFINEMENT = 16
_AGES_SHOWN = 160
_NEGLIGIBLE = 1e-9
_STILL_WORKING = 1e-3
"""If more than this share outlasts the course, some never fail."""
_ONE_NODE = Mixture(nodes=np.zeros(1, np.int64), chances=np.ones(1), counts=np.ones(1, np.int64))


def life_tables(process: Process, means: Sequence[float]) -> Tables:
    """`means` are the transition times. None is never, in `life`."""
    wear = WearModel.left_alone(process, np.array([means], dtype=float))
    if not means and not wear.rates.any():
        return {}
    new = [Condition.new(wear, _ONE_NODE, _REFINEMENT)]
    course = course_of(new, [1.0], times_ahead(new), _NEGLIGIBLE)
    (quantiles,) = life_quantiles(new, [1.0], course, (DECILES[0], 0.5, DECILES[1]), _NEGLIGIBLE).tolist()
    figures = zip(("mean_life", "first", "median", "ninth"), (_mean_life(course), *quantiles), strict=True)
    life: Row = {column: None if math.isnan(time) else time for column, time in figures}
    ages = np.linspace(0, _last_age_shown(course), _AGES_SHOWN)
    names = [state.name for state in process.mode.working_states]
    shares = dict(zip(names, course.chances[0].T, strict=False))
    by_age: list[Row] = [
        {"age": age, "state": name, "share": round(max(share, 0.0), 6)}
        for name, column in [*shares.items(), (FAILED, 1 - course.survival[0])]
        for age, share in zip(ages.tolist(), np.interp(ages, course.times[0], column).tolist(), strict=True)
    ]
    return {"life": [life], "by_age": by_age}


def _mean_life(course: Course) -> float:
    """The area under the survival. Within a step it falls exponentially, unless it ends there."""
    (survival,) = course.survival
    if survival[-1] > _STILL_WORKING:
        return math.nan
    before = survival[:-1]
    after = survival[1:]
    heights: Floats = (before + after) / 2
    decays = (after > 0) & (after < 0.999 * before)
    heights[decays] = (before - after)[decays] / np.log(before[decays] / after[decays])
    return float(heights @ np.diff(course.times[0]))


def _last_age_shown(course: Course) -> float:
    """A little after nearly all have come to where they stay."""
    (chances,) = course.chances
    still_to_move = np.abs(chances - chances[-1]).sum(axis=1)
    return 1.05 * float(course.times[0, max(int(np.argmax(still_to_move <= 0.01)), 1)])
