"""How a column of a result reads: its heading, its unit, and its digits."""

from typing import Any

from effage.base.margins import Z95, rounded_together
from effage.base.results import Result, Row
from effage.base.units import format_number, printable

_HEADINGS = {
    "kullback_leibler": "Kullback-Leibler",
    "sd": "SD",
    "undetected": "Undetected failure",
    "then": "Answer",
    "tied": "Cannot be told apart",
    "first": "First of ten",
    "ninth": "Ninth of ten",
}
_TIMES = {
    *("interval", "best_interval", "transition_time", "time", "age", "start", "end", "until", "when"),
    *("mean_time_to_failure", "mean_life_in_mission", "inspection", "repair", "replacement", "failure", "undetected"),
    *("at_present", "mean_life", "first", "median", "ninth"),
}
_PERCENTAGES = {
    *("unavailability", "unavailability_low", "unavailability_high", "unavailability_saved"),
    *("effect", "movement"),
}
_MONEY = {"cost", "cost_low", "cost_high", "cost_saved"}
INTERVALS = ("interval", "best_interval", "when", "at_present")
_NEVER_IF_EMPTY = (*INTERVALS, "mean_life", "first", "median", "ninth")
_DIGITS = {
    **dict.fromkeys(("probability", "likelihood", "strength", "age_speed", "hellinger", "kullback_leibler", "sd"), 4),
    **dict.fromkeys(("weight", "seconds", "difference"), 3),
    **dict.fromkeys(("movement", "effect", "margins"), 2),
}
_FACTOR = "at "
"""Starts the name of a column that holds a factor's values. The rest is the user's."""


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def heading(column: str, result: Result) -> str:
    if column.startswith(_FACTOR):
        return f"At {column.removeprefix(_FACTOR)}"
    words = _HEADINGS.get(column, column.replace("_", " ").capitalize())
    if column in _MONEY:
        return with_unit(words, result.currency)
    return with_unit(words, result.time_unit if column in _TIMES else "%" if column in _PERCENTAGES else "")


def is_margin(column: str, row: Row) -> bool:
    """Whether the column is shown within the cells of another."""
    stem, _, suffix = column.rpartition("_")
    return not column.startswith(_FACTOR) and (suffix == "se" or (suffix in ("low", "high") and stem in row))


def shown_value(row: Row, column: str) -> Any:
    """In the unit of the heading."""
    value = row.get(column)
    if value is None and column in _NEVER_IF_EMPTY:
        return "never"
    return 100 * value if column in _PERCENTAGES and isinstance(value, int | float) else value


def margin_of(row: Row, column: str) -> float:
    """The 95% margin in the unit of the heading, or 0 if there is none."""
    error = row.get(f"{column}_se")
    if column.startswith(_FACTOR) or not isinstance(error, int | float):
        return 0
    return Z95 * max(error, 0) * (100 if column in _PERCENTAGES else 1)


def format_cell(row: Row, column: str, *, margins: bool = True) -> str:
    value = shown_value(row, column)
    if isinstance(value, str):
        return printable(value)
    if value is None or isinstance(value, bool):
        return {None: "–", True: "yes", False: "no"}[value]
    if value == 0 and (bound := row.get(f"{column}_high")):
        return f"0, below {format_number(bound, 2)}" if margins else "0"
    if not (margin := margin_of(row, column)):
        return format_number(value, _DIGITS.get(column, 6))
    estimate, spread = rounded_together(value, margin)
    return f"{estimate} ± {spread}" if margins else estimate
