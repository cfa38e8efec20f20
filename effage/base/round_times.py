"""The times that a planner would write down."""

import math
from functools import cache

from effage.base.units import HOURS, TimeUnit

_DECADE = (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
_CALENDAR: dict[TimeUnit, tuple[float, ...]] = {
    "h": (1, 2, 3, 4, 6, 8, 12),
    "d": (1, 2, 3, 4, 5, 7, 10),
    "week": (2, 3),
    "month": (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 9, 10, 12, 15, 18),
    "year": (2, 2.5, *range(3, 13), 14, 15, 16, 18, 20, 22, 25, 28, *range(30, 65, 5), 70, 80, 90),
}
_DECADE_STEPS = (1, 2, 2.5, 5)
_CALENDAR_STEPS: dict[TimeUnit, tuple[float, ...]] = {
    "h": (1, 2, 4, 6, 12),
    "d": (1, 2),
    "week": (1, 2),
    "month": (1, 2, 3, 6),
    "year": (1, 2, 5, 10, 20, 50),
}


@cache
def _times(unit: TimeUnit, as_steps: bool) -> list[float]:
    """Running hours are counted in tens, and so is all that lies outside the calendar."""
    decade, calendar = (_DECADE_STEPS, _CALENDAR_STEPS) if as_steps else (_DECADE, _CALENDAR)
    decimal = [float(f"{digits}e{power}") for power in range(-50, 50) for digits in decade]
    if unit == "h":
        return decimal
    hours = [amount * HOURS[name] for name, amounts in calendar.items() for amount in amounts]
    hours += [x for x in decimal if x < 1] + [x * HOURS["year"] for x in decimal if x >= 100]
    return sorted(x / HOURS[unit] for x in hours)


def round_times(low: float, high: float, unit: TimeUnit) -> list[float]:
    """Those from `low` to `high`, rising by about a fifth at a time."""
    return [time for time in _times(unit, False) if low <= time <= high]


def nearest_round_time(time: float, unit: TimeUnit, *, as_step: bool = False) -> float:
    """The multiples of a step are round too."""
    return min(_times(unit, as_step), key=lambda other: abs(math.log(other / time)))
