"""Cutting an output scale into the flanks that the centroid is summed over."""

from functools import lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from effage.base.arrays import Floats, RecordArray
from effage.fuzzy.kernel import POINT
from effage.fuzzy.sets import FuzzySet


class Flank(NamedTuple):
    """A piece of one output set's outline, over which it crosses no other set."""

    word: int
    is_top: bool
    points: RecordArray


@lru_cache(maxsize=64)
def cut_into_flanks(sets: tuple[FuzzySet, ...], low: float, high: float) -> list[Flank]:
    outlines = [(nodes := fuzzy_set.nodes(), fuzzy_set.membership(nodes)) for fuzzy_set in sets]
    corners = [x for fuzzy_set in sets for x in fuzzy_set.corners]
    crossings = [x for one, other in combinations(outlines, 2) for x in _crossings(one, other)]
    cuts = np.unique(np.clip([low, high, *corners, *crossings], low, high))
    flanks = []
    for left, right in pairwise(cuts):
        middle = (left + right) / 2
        present = [word for word, (xs, _) in enumerate(outlines) if xs[0] < middle < xs[-1]]
        present.sort(key=lambda word: -float(np.interp(middle, *outlines[word])))
        flanks += [Flank(word, word == present[0], _points(*outlines[word], left, right)) for word in present]
    return flanks


def _crossings(one: tuple[Floats, Floats], other: tuple[Floats, Floats]) -> list[float]:
    xs = np.union1d(one[0], other[0])
    xs = xs[(xs >= max(one[0][0], other[0][0])) & (xs <= min(one[0][-1], other[0][-1]))]
    lead = np.interp(xs, *one) - np.interp(xs, *other)
    at = np.flatnonzero(np.sign(lead[:-1]) != np.sign(lead[1:]))
    return list(xs[at] + (xs[at + 1] - xs[at]) * (lead[at] / (lead[at] - lead[at + 1])))


def _points(nodes: Floats, degrees: Floats, left: float, right: float) -> RecordArray:
    xs = np.concatenate([[left], nodes[(nodes > left) & (nodes < right)], [right]])
    ys = np.maximum(np.interp(xs, nodes, degrees), 0)
    if ys[0] > ys[-1]:  # summing from the low end keeps a thin tail's digits
        xs = xs[::-1]
        ys = ys[::-1]
    widths = abs(np.diff(xs))
    points = np.zeros(len(xs), POINT)
    points["x"] = xs
    points["y"] = ys
    points["area"][1:] = np.cumsum(widths * (ys[:-1] + ys[1:]) / 2)
    points["moment"][1:] = np.cumsum(widths * (xs[:-1] * (2 * ys[:-1] + ys[1:]) + xs[1:] * (ys[:-1] + 2 * ys[1:])) / 6)
    return points
