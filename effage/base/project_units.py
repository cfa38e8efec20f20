"""Figures in a project's time unit and currency."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from effage.base.annotations import Dimension
from effage.base.margins import with_margin
from effage.base.money import with_currency
from effage.base.results import Row
from effage.base.units import TimeUnit, format_number, format_time, format_yearly, join_words, parse_time, round_time


class Units(NamedTuple):
    """What a project's figures are said in."""

    time: TimeUnit
    currency: str = ""

    def interval(self, interval: float | None) -> str:
        return format_interval(interval, self.time)

    def interval_and_aside(self, interval: float) -> str:
        """Many hours or days are said in months or years too."""
        exact = self.interval(interval)
        spoken = round_time(interval, self.time)
        said_in = spoken.split()[-1].removesuffix("s")
        if self.time in ("month", "year") or said_in not in {"week", "month", "year"} - {self.time}:
            return exact
        return f"{exact} ({'' if math.isclose(parse_time(spoken, self.time), interval) else 'about '}{spoken})"

    def caps(self, caps: Mapping[str, float]) -> str:
        return join_words([f"{self.measure(column, cap)} {column}" for column, cap in caps.items()])

    def measure(self, column: str, value: float, digits: int = 3) -> str:
        if column == "unavailability":
            return f"{format_number(100 * value, digits)}%"
        return with_currency(format_number(value, digits), self.currency if column == "cost" else "")

    def amount(self, value: float, dimension: Dimension) -> str:
        match dimension:
            case "time":
                return format_time(value, self.time)
            case "rate":
                return f"one in about {round_time(1 / value, self.time)}"
            case "discount rate":
                return format_yearly(value, self.time)
        return self.measure("" if dimension == "number" else "cost", value, 4)

    def estimate(self, row: Row, column: str) -> str:
        """With its margin. The column is a measure, or starts with one."""
        if column.startswith("unavailability"):
            return with_margin(row, column, 100, "%")
        return with_currency(with_margin(row, column), self.currency if column.startswith("cost") else "")


def format_interval(interval: float | None, unit: TimeUnit) -> str:
    return "never inspecting" if interval is None else format_time(interval, unit)
