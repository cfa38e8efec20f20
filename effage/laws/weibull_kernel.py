"""Quick draws from a Weibull law of fixed shape: except far out in the tails, its quantiles are cubic pieces.

They are the draws of `kernel.draw`, to a millionth. The pieces shrink towards each tail as floating-point numbers do
towards 0, so the leading bits of the distance to the tail name the piece.
"""

from collections.abc import Sequence

import numpy as np

from effage.base.arrays import RecordArray, record_type
from effage.base.jit.compilation import inlined
from effage.sampling.random_kernel import Key

SMALLEST_SHAPE = 0.5
CUBIC = record_type(a=np.float64, b=np.float64, c=np.float64, d=np.float64)
_HALVINGS = 10
_PIECE_BITS = 4
_PIECES = _HALVINGS << _PIECE_BITS
_REST_BITS = 52 - _PIECE_BITS
TABLE_SIZE = 2 * _PIECES
_FIRST_PIECE = (int(np.float64(2.0**63).view(np.int64)) >> _REST_BITS) - _PIECES


def weibull_tables(shapes: Sequence[float]) -> RecordArray:
    """By shape, piece and tail, the cubic that matches the quantile and its slope at both ends."""
    edges = ((_FIRST_PIECE + np.arange(_PIECES + 1)) << _REST_BITS).view(np.float64)[:, None]
    chances = np.hstack([edges * 2.0**-64, 1 - edges * 2.0**-64])
    signs = np.array([1, -1])
    powers = 1 / np.array(shapes, dtype=float)[:, None, None]
    values = (-np.log(chances)) ** powers
    slopes = signs * powers * values / (chances * np.log(chances)) * 2.0**-64
    widths = np.diff(edges, axis=0)
    near = slopes[:, :-1]
    far = slopes[:, 1:]
    mean = np.diff(values, axis=1) / widths
    terms = [values[:, :-1], near, (3 * mean - 2 * near - far) / widths, (near + far - 2 * mean) / widths**2]
    return np.stack(terms, axis=-1).reshape(-1).view(CUBIC)


@inlined
def weibull(tables: RecordArray, start: int, key: Key) -> float:
    """With scale 1, from the table that begins at `start`. It is -1 where the table does not reach."""
    upper = np.int64(key) >> 63
    distance = np.float64(np.int64(key) ^ upper)
    leading = np.float64(distance).view(np.int64) >> _REST_BITS
    piece = leading - _FIRST_PIECE
    if not 0 <= piece < _PIECES:
        return -1.0
    cubic = tables[np.uint64(start + 2 * piece - upper)]
    x = distance - np.int64(leading << _REST_BITS).view(np.float64)
    return float(cubic["a"] + x * cubic["b"] + x * x * (cubic["c"] + x * cubic["d"]))
