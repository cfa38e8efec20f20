"""An estimate with its 95% margin, in words."""

import math

from effage.base.results import Row
from effage.base.units import format_number
from effage.sampling.moments import Z95


def with_margin(row: Row, column: str, scale: float = 1) -> str:
    value = scale * row[column]
    margin = scale * Z95 * row.get(f"{column}_se", 0)
    if not (value and margin):
        return format_number(value, 5)
    digits = min(max(math.floor(math.log10(abs(value))) - math.floor(math.log10(margin)) + 2, 1), 8)
    return f"{format_number(value, digits)} ± {format_number(margin, 2)}"
