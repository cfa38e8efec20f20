"""How long units last from their present condition, if no work is done."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, Integers
from effage.component.engine.condition import Condition

_FIRST_STEPS = 2.0 ** np.arange(-5, 0)
"""In cells. A unit that is worn may have less than one left."""
_TAIL_GROWTH = 1.25
_MOST_STEPS = 3000
_STEEP = 0.1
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
    """By asset: steps that start as wide as a cell, and grow to twice that in a life, until hardly a unit is left."""
    widths = []
    lives = []
    ends = []
    for one in conditions:
        life = np.minimum(one.typical_times, 1 / np.maximum(one.wear.rates[: one.typical_times.shape[1]], 1e-300))
        lives.append(life.sum(axis=1))
        widths.append(one.cell_widths(lives[-1]))
        ends.append(np.maximum.reduceat(one.wear.longest_ageing()[one.mixture.nodes], one.mixture.starts))
    last_stay = max(one.wear.longest_last_stay() for one in conditions)
    life = np.min(lives, axis=0)
    life = np.where(life > 0, life, last_stay / 10 or 1.0)  # nothing ages in a model of one state
    width = np.minimum(np.min(widths, axis=0), life / (20 * conditions[0].refinement))
    end = np.maximum(np.max(ends, axis=0), life)
    steps = min(math.ceil((life / width * np.log1p(end / life)).max()), _MOST_STEPS)
    growth = np.maximum(width / life, np.log1p(end / life) / steps)
    ageing = life[:, None] * np.expm1(np.minimum(growth[:, None] * np.arange(1, steps + 1), 100))
    tail_steps = math.ceil(math.log1p(last_stay / ageing[:, -1].min()) / math.log(_TAIL_GROWTH))
    tail = ageing[:, -1:] * _TAIL_GROWTH ** np.arange(1, tail_steps + 1)
    return np.hstack([np.zeros((len(life), 1)), width[:, None] * _FIRST_STEPS, ageing, tail])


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
