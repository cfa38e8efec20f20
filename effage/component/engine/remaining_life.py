"""How long units last from their present condition, if no work is done."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.component.engine.condition import Condition

_FIRST_STEPS = 2.0 ** np.arange(-5, 0)
"""In cells. A unit that is worn may have less than one left."""
_FEWEST_STEPS_IN_A_LIFE = 20
_FASTEST_GROWTH = 0.1
_TAIL_GROWTH = 1.25
"""Once nothing ages any more, the survival only falls exponentially."""
_LARGEST_EXPONENT = 100
_MOST_STEPS = 3000
_STEEP = 0.2
"""A step in which the survival falls by more than this is too long to interpolate in."""
_PIECES = 16
_MOST_ROUNDS = 7


class Course(NamedTuple):
    """Of assets that are left alone."""

    times: Floats
    """By asset and step, from 0 on."""
    chances: Floats
    """By asset, step and state."""

    @property
    def survival(self) -> Floats:
        return np.minimum.accumulate(np.clip(self.chances.sum(axis=2), 0, 1), axis=1)


def course_of(conditions: Sequence[Condition], weights: Sequence[float], times: Floats, negligible: float) -> Course:
    """The mean over several accounts of the same assets."""
    chances = sum(weight * one.course(times, negligible) for one, weight in zip(conditions, weights, strict=True))
    return Course(times, np.asarray(chances))


def times_ahead(conditions: Sequence[Condition]) -> Floats:
    """By asset: from now until hardly a unit is left, in steps that are fine enough for each of the conditions."""
    last_stay = max(one.wear.longest_last_stay() for one in conditions)
    paces = [_pace(one, last_stay) for one in conditions]
    width = np.min([pace.width for pace in paces], axis=0)
    growth = np.min([pace.growth for pace in paces], axis=0)
    end = np.max([pace.end for pace in paces], axis=0)
    scale = width / growth
    needed = np.log1p(end / scale)
    steps = min(math.ceil((needed / growth).max()), _MOST_STEPS)
    exponents = np.maximum(growth, needed / steps)[:, None] * np.arange(1, steps + 1)
    ageing = scale[:, None] * np.expm1(np.minimum(exponents, _LARGEST_EXPONENT))
    tail_steps = math.ceil(math.log1p(last_stay / ageing[:, -1].min()) / math.log(_TAIL_GROWTH))
    tail = ageing[:, -1:] * _TAIL_GROWTH ** np.arange(1, tail_steps + 1)
    return np.hstack([np.zeros((len(width), 1)), width[:, None] * _FIRST_STEPS, ageing, tail])


class _Pace(NamedTuple):
    """By asset. Until the `end` of ageing, a step is the `width` plus the share `growth` of the time so far."""

    width: Floats
    growth: Floats
    end: Floats


def _pace(condition: Condition, last_stay: float) -> _Pace:
    """The more units differ, the more their times have spread out by then, and the faster the steps may grow."""
    wear = condition.wear
    states = wear.process.mode.ageing_states
    exits = 1 / condition.typical_times + wear.rates[: len(states)]
    life = (1 / exits).sum(axis=1) if states else np.full(len(exits), last_stay / 10 or 1.0)
    width = np.minimum(condition.cell_widths(life), life / (_FEWEST_STEPS_IN_A_LIFE * condition.refinement))
    least_cv = min((state.cv for state in states), default=0.0)
    growth = np.maximum(width / life, min(least_cv / 4, _FASTEST_GROWTH) / condition.refinement)
    end = np.maximum.reduceat(wear.longest_ageing()[condition.mixture.nodes], condition.mixture.starts)
    return _Pace(width, growth, np.maximum(end, life))


def life_quantiles(
    conditions: Sequence[Condition],
    weights: Sequence[float],
    course: Course,
    failed: Sequence[float],
    negligible: float,
) -> Floats:
    """By asset: when each share has `failed`, or NaN if so many never do.

    Where the `course` falls steeply, as it does with little scatter, that step is cut up and followed again.
    """
    goals = 1 - np.array(failed)
    quantiles = np.empty((len(course.times), len(goals)))
    assets = np.arange(len(course.times))
    for _ in range(_MOST_ROUNDS):
        steps = _Steps.reaching(course, goals)
        quantiles[assets] = steps.interpolated(goals)
        steep = np.flatnonzero((steps.before - steps.after > _STEEP).any(axis=1))
        if not len(steep):
            break
        assets = assets[steep]
        conditions = [one.of(steep) for one in conditions]
        times = np.sort(np.hstack([course.times[steep], steps.pieces(steep)]), axis=1)
        course = course_of(conditions, weights, times, negligible)
    return quantiles


class _Steps(NamedTuple):
    """By asset and goal: the step in which the survival falls to it, with the survival at both ends."""

    start: Floats
    end: Floats
    before: Floats
    after: Floats

    @classmethod
    def reaching(cls, course: Course, goals: Floats) -> "_Steps":
        """Where the goal is passed from the start, or never, the step has no length."""
        survival = course.survival
        above = (survival[:, None, :] > goals[:, None]).sum(axis=2)
        ends = np.maximum(above - 1, 0), np.minimum(above, survival.shape[1] - 1)
        return cls(*(np.take_along_axis(values, at, axis=1) for values in (course.times, survival) for at in ends))

    def pieces(self, assets: Integers) -> Floats:
        cuts = np.linspace(self.start[assets], self.end[assets], _PIECES + 1, axis=2)[..., 1:-1]
        return cuts.reshape(len(assets), -1)

    def interpolated(self, goals: Floats) -> Floats:
        """With a constant hazard within the step."""
        hazard_to_goal = np.log(np.maximum(self.before, goals) / goals)
        hazard_of_step = np.log(np.maximum(self.before, 1e-300) / np.maximum(self.after, 1e-300))
        share = hazard_to_goal / np.maximum(hazard_of_step, 1e-300)
        return np.where(self.after > goals, np.nan, self.start + (self.end - self.start) * np.minimum(share, 1))
