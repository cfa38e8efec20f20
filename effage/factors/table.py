"""Flattening checked factors into the arrays that kernels draw from."""

import zlib
from collections.abc import Sequence

import numpy as np

from effage.base.arrays import RecordArray, records
from effage.factors.kernel import FACTOR
from effage.factors.model import Factors, parents
from effage.laws.table import LawTableBuilder

_FIRST_STREAM = 1 << 16
"""Lower streams of a history are left to the model."""


def factor_table(factors: Factors, order: Sequence[str], laws: LawTableBuilder) -> RecordArray:
    redraws = {name: 1 << index for index, name in enumerate(order)}
    for name in reversed(order):
        for parent in parents(name, factors):
            redraws[parent] |= redraws[name]
    rows = []
    for name in order:
        factor = factors[name]
        low, high = np.clip(factor.bounds, -1e300, 1e300)
        row = {
            "value": laws.add(factor.quantity, ("factors", name, "value")),
            "changes": -1 if factor.changes is None else laws.add(factor.changes, ("factors", name, "changes")),
            "low": low,
            "high": high,
            "redraws": redraws[name],
            # By name, so that adding or fixing one factor leaves the draws of the others alone.
            "stream": _FIRST_STREAM + zlib.crc32(name.encode("utf-8")),
        }
        rows.append(row)
    return records(FACTOR, rows)
