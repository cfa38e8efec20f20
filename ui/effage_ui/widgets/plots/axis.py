"""Round numbers for axes and for snapping."""

import math


def round_step(width: float) -> float:
    """The nearest of 1, 2 and 5 times a power of ten, at or above `width`."""
    power = 10.0 ** math.floor(math.log10(width))
    return next(step * power for step in (1, 2, 5, 10, 20) if step * power >= width * (1 - 1e-9))


def round_ticks(low: float, high: float, most: float) -> list[float]:
    step = round_step((high - low) / max(most, 2))
    return [
        multiple * step for multiple in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)[:50]
    ]
