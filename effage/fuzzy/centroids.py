"""What a single word gives when it alone fires, for showing beside it. Runs infer in the kernel."""

from functools import lru_cache

import numpy as np

from effage.fuzzy.sets import FuzzySet, Scale


def word_centroid(scale: Scale, word: str) -> float | None:
    """None if the word is unknown, faulty or empty."""
    shape = scale.sets.get(word)
    return _centroid(shape, *scale.bounds) if shape and scale.range and not shape.fault() else None


@lru_cache(maxsize=512)
def _centroid(shape: FuzzySet, low: float, high: float) -> float | None:
    """Two Gauss points in each piece are exact where the membership is straight."""
    edges = np.unique(np.clip([low, high, *shape.nodes()], low, high))
    middles = (edges[1:] + edges[:-1]) / 2
    widths = np.diff(edges)
    xs = np.concatenate([middles - widths / 12**0.5, middles + widths / 12**0.5])
    areas = shape.membership(xs) * np.tile(widths, 2)
    return float(areas @ xs / areas.sum()) if areas.sum() > 0 else None
