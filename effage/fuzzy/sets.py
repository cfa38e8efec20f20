"""Fuzzy sets, and the scales that hold them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, Literal, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field

from effage.base.problems import InputError, Place, Problem
from effage.base.spec import Name, Number, Spec, changed
from effage.base.units import format_exact
from effage.fuzzy import curves
from effage.fuzzy.curves import CURVES, CurveName

MOST_SETS = 50
GAUSSIAN_REACH = 36.0
"""Standard deviations past which a gaussian counts as 0; a little further on it underflows."""
_NEGLIGIBLE = 1e-9
_NOTICEABLE = 0.05
"""Memberships. The tail of a smooth shape never quite reaches 0."""

UsualShape = Literal["triangle", "trapezoid", "gaussian"]
Shape = Literal[UsualShape, CurveName]
PARAMETERS: dict[str, tuple[str, ...]] = {
    "triangle": ("at least", "typically", "at most"),
    "trapezoid": ("at least", "typically from", "typically to", "at most"),
    "gaussian": ("centre", "spread"),
    **{name: tuple(curve.roles) for name, curve in CURVES.items()},
}


class FuzzySet(Spec):
    """What a word means. A triangle is [a, b, c], a trapezoid [a, b, c, d], a gaussian [centre, sd].

    The other shapes are MATLAB's.
    """

    shape: Shape
    params: tuple[Number, ...] = Field(max_length=8)

    @classmethod
    def triangle(cls, start: float, peak: float, end: float) -> Self:
        return cls(shape="triangle", params=(start, peak, end))

    @classmethod
    def trapezoid(cls, start: float, full_from: float, full_to: float, end: float) -> Self:
        return cls(shape="trapezoid", params=(start, full_from, full_to, end))

    @property
    def is_straight(self) -> bool:
        return self.shape in ("triangle", "trapezoid")

    @property
    def is_curve(self) -> bool:
        """Whether it is none of the three usual shapes."""
        return self.shape in CURVES

    def fault(self) -> str | None:
        expected = len(PARAMETERS[self.shape])
        if len(self.params) != expected:
            return f"a {self.shape} takes {expected} numbers, got {len(self.params)}"
        if self.is_curve:
            return curves.curve_fault(self.shape, self.params)
        if self.shape == "gaussian":
            return None if self.params[1] > 0 else f"the spread (sd) must be above 0, got {self.params[1]:g}"
        if any(left > right for left, right in pairwise(self.params)):
            return f"the corners are out of order: {', '.join(map(format_exact, self.params))} must not decrease"
        return None

    def membership(self, x: ArrayLike) -> NDArray[np.float64]:
        from skfuzzy import membership  # slow to import, and the start page does without it

        points = np.atleast_1d(np.asarray(x, dtype=float))
        if self.is_curve:
            return curves.curve_membership(self.shape, self.params, points)
        if self.shape == "gaussian":
            degrees: Any = membership.gaussmf(points, *self.params)
            return np.where(abs(points - self.params[0]) < GAUSSIAN_REACH * self.params[1], degrees, 0.0)
        degrees = membership.trapmf(points, self.corners)
        return np.asarray(degrees)

    @property
    def corners(self) -> tuple[float, float, float, float]:
        """Where membership leaves 0, reaches 1, leaves 1 and reaches 0. A curve's can lie at infinity."""
        if self.is_curve:
            return curves.curve_corners(self.shape, self.params)
        if self.shape == "gaussian":
            centre, sd = self.params
            return centre - GAUSSIAN_REACH * sd, centre, centre, centre + GAUSSIAN_REACH * sd
        return self.params[0], self.params[1], self.params[-2], self.params[-1]

    @property
    def peak(self) -> float:
        ends = [x for x in self.corners[1:3] if math.isfinite(x)] or [self.params[1]]
        return sum(ends) / len(ends)

    @property
    def span(self) -> tuple[float, float]:
        """Roughly where it starts and ends, for moving it or changing its shape."""
        if self.is_straight:
            return self.params[0], self.params[-1]
        if self.shape == "gaussian":
            return self.peak - 2.5 * self.params[1], self.peak + 2.5 * self.params[1]
        degrees = self.membership(xs := self.nodes())
        changing = [self.peak, *xs[(degrees > 0.04) & (degrees < 0.96)].tolist()]
        return min(changing), max(changing)

    def landmarks(self) -> list[float]:
        """The points between which the membership is 0 throughout, 1 throughout, or neither."""
        return curves.curve_landmarks(self.shape, self.params) if self.is_curve else list(self.corners)

    def covers(self, x: float, *, negated: bool = False) -> bool:
        """Whether the membership of `x` is above 0; or, if `negated`, below 1."""
        if negated or self.is_curve:
            return bool(self.membership(x)[0] != negated)
        start, top_start, top_end, end = self.corners
        return start < x < end or top_start <= x <= top_end

    def has_area_in(self, low: float, high: float) -> bool:
        return max(self.corners[0], low) < min(self.corners[3], high)

    def height_in(self, low: float, high: float) -> float:
        """The highest membership from `low` to `high`."""
        if self.is_curve:
            return float(self.membership(np.clip([low, high, *self.nodes()], low, high)).max())
        nearest = min(max(self.peak, low), high)
        return 1.0 if nearest == self.peak else float(self.membership(nearest)[0])

    def nodes(self) -> NDArray[np.float64]:
        """Points between which the membership is straight, or as good as straight."""
        if self.is_curve:
            return curves.curve_nodes(self.shape, self.params)
        if self.shape != "gaussian":
            return np.unique(self.params)
        half = np.concatenate([np.arange(0, 6, 1 / 64), np.arange(6, GAUSSIAN_REACH, 1 / 32), [GAUSSIAN_REACH]])
        return np.unique(self.params[0] + self.params[1] * np.concatenate([-half, half]))

    def stretched(self, factor: float, shift: float = 0.0) -> "FuzzySet":
        """The set of `factor` x + `shift`."""
        if self.is_curve:
            known = curves.curve_stretched(self.shape, self.params, factor, shift)
            return changed(self, params=known + self.params[len(known) :])
        moved = [x * factor + shift for x in self.params]
        if self.shape == "gaussian" and len(moved) == 2:
            moved[1] = self.params[1] * factor
        return changed(self, params=tuple(moved))

    def reshaped(self, shape: Shape) -> "FuzzySet":
        """A set of one of the usual shapes in about the same place."""
        start, end = self.span
        params = {
            "triangle": (start, self.peak, end),
            "trapezoid": (start, (start + 3 * self.peak) / 4, (end + 3 * self.peak) / 4, end),
            "gaussian": (self.peak, max(self.peak - start, end - self.peak) / 2.5 or 1.0),
        }
        return self if shape == self.shape else FuzzySet(shape=shape, params=params[shape])


class Scale(Spec):
    """A range of values, and the words for parts of it."""

    range: tuple[Number, Number] | None = None
    sets: dict[Name, FuzzySet] = Field(default_factory=dict, max_length=MOST_SETS)

    def with_sets(self, **sets: FuzzySet) -> Self:
        """With more words, or other meanings for them."""
        return type(self)(**{**dict(self), "sets": self.sets | sets})

    @property
    def bounds(self) -> tuple[float, float]:
        return self.range or (-math.inf, math.inf)

    def clamp(self, x: float) -> float:
        return min(max(x, self.bounds[0]), self.bounds[1])

    def format(self, x: float) -> str:
        return format_exact(x)

    def is_sound(self) -> bool:
        return self.range is not None and next(_faults(self, ()), None) is None

    def words(self) -> list[str]:
        """The names of the sets from left to right, with faulty ones last."""
        return sorted(self.sets, key=lambda word: math.inf if self.sets[word].fault() else self.sets[word].peak)

    def stretched(self, factor: float) -> "Scale":
        ends = self.range and (self.range[0] * factor, self.range[1] * factor)
        return changed(self, range=ends, sets={word: shape.stretched(factor) for word, shape in self.sets.items()})


class CategoricalScale(Scale):
    """Levels as crisp sets, so that rules treat them as any other words. The nth level has the value n, from 0."""

    @classmethod
    def of(cls, levels: Sequence[str]) -> "CategoricalScale":
        sets = {
            level: FuzzySet.model_construct(shape="triangle", params=(at - 0.5, float(at), at + 0.5))
            for at, level in enumerate(dict.fromkeys(levels))
        }
        return cls.model_construct(range=(-0.5, len(sets) - 0.5), sets=sets)

    def format(self, x: float) -> str:
        return list(self.sets)[round(x)]


AnyScale = TypeVar("AnyScale", bound=Scale)


class DoubtfulSet(Problem):
    """A warning of a set that is valid, but can hardly be what was meant."""


def check_scale(scale: Scale, place: Place) -> Iterator[Problem]:
    yield from _faults(scale, place)
    low, high = scale.bounds
    for word, fuzzy_set in scale.sets.items() if scale.range and low < high else ():
        if not fuzzy_set.fault() and (doubt := _doubt(fuzzy_set, low, high)):
            yield DoubtfulSet((*place, "sets", word, "params"), f"'{word}' {doubt}", "warning")


def _doubt(fuzzy_set: FuzzySet, low: float, high: float) -> str | None:
    is_empty = fuzzy_set.height_in(low, high) < _NEGLIGIBLE
    empty = f"is 0 over its whole range, {format_exact(low)} to {format_exact(high)}"
    if fuzzy_set.shape == "sigmoid_difference":
        swapped = changed(fuzzy_set, params=fuzzy_set.params[2:] + fuzzy_set.params[:2])
        if swapped.height_in(low, high) > _NOTICEABLE:
            cause = "its second sigmoid is above its first, and a negative difference counts as 0"
            return f"{empty}: {cause}; swap the two" if is_empty else f"is cut off where {cause}"
    return empty if is_empty else None


def _faults(scale: Scale, place: Place) -> Iterator[Problem]:
    low, high = scale.bounds
    if scale.range is None and scale.sets:
        yield Problem((*place, "range"), "give the range that the sets divide")
    elif low >= high:
        yield Problem((*place, "range"), f"the range must go from low to high, got {low:g} to {high:g}")
    for word, fuzzy_set in scale.sets.items():
        if fault := fuzzy_set.fault():
            yield Problem((*place, "sets", word, "params"), fault)


def partition(low: float, high: float, words: Sequence[str], *, inner: bool = False) -> dict[str, FuzzySet]:
    """Evenly spaced triangles that overlap by half. They peak at both ends of the range, unless `inner`."""
    if not 2 <= len(words) <= MOST_SETS or len(set(words)) < len(words):
        raise InputError(f"a partition needs from 2 to {MOST_SETS} different words")
    if low >= high:
        raise InputError(f"the range must go from low to high, got {low:g} to {high:g}")
    peaks = [float(f"{x:.12g}") for x in np.linspace(low, high, len(words) + 2 * inner)]
    marks = peaks if inner else [low, *peaks, high]
    return {word: FuzzySet(shape="triangle", params=tuple(marks[at : at + 3])) for at, word in enumerate(words)}


def evened(scale: AnyScale, *, inner: bool = False) -> AnyScale:
    """The same words as an even partition, where that is possible."""
    if len(scale.sets) < 2 or not scale.is_sound():
        return scale
    return changed(scale, sets=partition(*scale.bounds, scale.words(), inner=inner))


def graded_words(count: int, low: str = "Low", high: str = "High") -> list[str]:
    """The usual names for `count` sets, from `low` to `high`."""
    grades = {1: [""], 2: ["Very ", ""], 3: ["Very ", "", "Fairly "]}.get(count // 2)
    if grades is None:
        return [f"Level {number}" for number in range(1, count + 1)]
    lows, highs = ([f"{grade}{word}".capitalize() for grade in grades] for word in (low, high))
    return [*lows, *["Medium"] * (count % 2), *reversed(highs)]
