"""The answers of a rule base as straight lines over shared cells, for the general engine."""

from functools import lru_cache

import numpy as np

from effage.base.arrays import Floats
from effage.fuzzy.sets import FuzzySet

_ACROSS = 1e-6
_UPWARD = 2e-5
"""How far a chord may stray from a curve: sideways as a share of the range, and in membership."""
_MOST_HALVINGS = 24
_MOST_OWN_CELLS = 512


@lru_cache(maxsize=32)
def outline(answers: tuple[tuple[FuzzySet, bool], ...], low: float, high: float, fineness: int) -> Floats:
    """A row for each node: its x, then the membership in each answer, which is a set and whether it is negated.

    The range is also cut into `fineness` even cells. An upright flank is a cell as narrow as a float allows.
    """
    parts = [np.linspace(low, high, max(fineness, 1) + 1)]
    for shape, _ in answers:
        own = _nodes(shape, low, high)
        parts += [own, np.linspace(own[0], own[-1], min(fineness, _MOST_OWN_CELLS) + 1)]
    xs = np.unique(np.concatenate(parts))
    return np.column_stack([xs, *(abs(negated - shape.membership(xs)) for shape, negated in answers)])


def _nodes(shape: FuzzySet, low: float, high: float) -> Floats:
    marks = np.array(shape.landmarks())
    before = np.nextafter(marks, -np.inf)
    after = np.nextafter(marks, np.inf)
    sides = [side[abs(shape.membership(side) - shape.membership(marks)) > 1e-6] for side in (before, after)]
    xs = np.unique(np.clip(np.concatenate([marks, *sides]), low, high))
    if shape.is_straight:
        return xs
    seeds = shape.nodes()[:: 8 if shape.shape == "gaussian" else 1]
    xs = np.union1d(xs, np.clip([low, high, *seeds], low, high))
    for _ in range(_MOST_HALVINGS):
        ys = shape.membership(xs)
        widths = np.diff(xs)
        rises = np.diff(ys)
        errors = np.max([abs(shape.membership(xs[:-1] + at * widths) - ys[:-1] - at * rises) for at in (0.3, 0.7)], 0)
        bent = (errors > _UPWARD) | (errors * widths > _ACROSS * (high - low) * abs(rises))
        bent &= (errors > 1e-12 * ys[:-1] + 1e-40) & (widths > 1e-9 * (high - low))
        if not bent.any():
            break
        xs = np.union1d(xs, (xs[:-1] + widths / 2)[bent])
    return xs
