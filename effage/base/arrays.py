"""The arrays that kernels take."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
RecordArray = NDArray[Any]
Index = np.uint32
"""For a table of indices that an inner loop reads: at half the size, more of it stays in the cache."""


def record_type(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


def records(dtype: np.dtype[Any], rows: Sequence[dict[str, Any]]) -> RecordArray:
    """An array of records from rows that name their fields. A field that is left out is 0."""
    return np.array([tuple(row.get(name, 0) for name in dtype.names or ()) for row in rows], dtype)
