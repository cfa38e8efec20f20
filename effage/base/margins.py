"""An estimate with its 95% margin, rounded alike in sentences and in tables."""

import math

import numpy as np
from numpy.typing import ArrayLike

from effage.base.arrays import Floats
from effage.base.results import Row
from effage.base.units import format_number

Z95 = 1.959963984540054
"""Standard errors on each side of a 95% interval."""
Z90 = 1.6448536269514722


def most_expected(seen: ArrayLike) -> Floats:
    """About the upper end of the 95% interval for the mean of a Poisson count: 3.7 if none were seen."""
    return np.asarray(np.add(seen, 1.7) + Z95 * np.sqrt(np.add(seen, 1)))


def rounded_together(value: float, margin: float) -> tuple[str, str]:
    """To as many decimals as the margin leaves meaningful."""
    decimals = -math.floor(math.log10(margin / 3))
    if abs(decimals) > 9:
        return format_number(value), format_number(margin, 2)
    if decimals > 0:
        return f"{value:z.{decimals}f}", f"{margin:.{decimals}f}"
    return format_number(round(value, decimals), 15), format_number(round(margin, decimals), 15)


def with_margin(row: Row, column: str, scale: float = 1, unit: str = "") -> str:
    value = scale * row[column]
    margin = scale * Z95 * row.get(f"{column}_se", 0)
    if not margin:
        return f"{format_number(value, 5)}{unit}"
    estimate, spread = rounded_together(value, margin)
    return f"{estimate}{unit} ± {spread}{unit}"
