"""Quick draws from a Weibull law of fixed shape: away from the tails, its quantiles are cubic pieces.

They are the draws of `kernel.draw`, to a millionth.
"""

import math
from collections.abc import Sequence

import numpy as np

from effage.base.compiled import Floats, inlined
from effage.sampling.random_kernel import Key, exponential, uniform

SMALLEST_SHAPE = 0.3
_PIECES, _TAIL = 256, 16


def weibull_tables(shapes: Sequence[float]) -> Floats:
    """By shape and piece, the coefficients that match the quantile and its slope at both ends."""
    chances, powers = np.arange(1, _PIECES) / _PIECES, 1 / np.array(shapes, dtype=float)[:, None]
    values = (-np.log(chances)) ** powers
    slopes, rises = powers * values / (chances * np.log(chances) * _PIECES), np.diff(values)
    near, far = slopes[:, :-1], slopes[:, 1:]
    tables = np.zeros((len(shapes), _PIECES, 4))
    tables[:, 1:-1] = np.stack([values[:, :-1], near, 3 * rises - 2 * near - far, near + far - 2 * rises], axis=-1)
    return tables


@inlined
def weibull(tables: Floats, table: int, power: float, key: Key) -> float:
    """With scale 1 and shape 1 / `power`. `table` is -1 if it has none."""
    position = uniform(key) * _PIECES
    if table < 0 or not _TAIL <= position < _PIECES - _TAIL:
        return math.pow(exponential(key), power)
    at, piece = np.uint64(table), np.uint64(np.int64(position))
    x = position - np.int64(piece)
    return float(
        tables[at, piece, 0] + x * tables[at, piece, 1] + x * x * (tables[at, piece, 2] + x * tables[at, piece, 3])
    )
