"""How a column of a result reads: its heading, its unit, and its digits."""

from typing import Any

from effage.base.margins import Z95, rounded_together
from effage.base.result_columns import FACTOR_PREFIX, OWN_PREFIX, column_named
from effage.base.results import Result, Row
from effage.base.units import format_number, printable, round_time


def with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def heading(column: str, result: Result) -> str:
    declared = column_named(column)
    units = {"cost": result.currency, "time": result.time_unit, "interval": result.time_unit, "fraction": "%"}
    if result.study == "plan" and result.tables["plan"][0]["objective"] != "cost":
        units["cost"] = f"{result.time_unit} down"
    if column == "failure_probability" and result.study == "plan":
        return f"{declared.heading} in {round_time(result.tables['plan'][0]['horizon'], result.time_unit)} (%)"
    return with_unit(declared.heading or column.replace("_", " ").capitalize(), units.get(declared.kind, ""))


def is_margin(column: str, row: Row) -> bool:
    """Whether the column is shown within the cells of another."""
    stem, _, suffix = column.rpartition("_")
    return not column.startswith((FACTOR_PREFIX, OWN_PREFIX)) and (
        suffix == "se" or (suffix in ("low", "high") and stem in row)
    )


def shown_value(row: Row, column: str) -> Any:
    """In the unit of the heading."""
    value = row.get(column)
    declared = column_named(column)
    if value is None and (declared.kind == "interval" or (declared.never and column in row)):
        return "never"
    return 100 * value if declared.kind == "fraction" and isinstance(value, int | float) else value


def margin_of(row: Row, column: str) -> float:
    """The 95% margin in the unit of the heading, or 0 if there is none."""
    error = row.get(f"{column}_se")
    if column.startswith((FACTOR_PREFIX, OWN_PREFIX)) or not isinstance(error, int | float):
        return 0
    return Z95 * max(error, 0) * (100 if column_named(column).kind == "fraction" else 1)


def format_cell(row: Row, column: str, *, margins: bool = True) -> str:
    value = shown_value(row, column)
    if column in ("due", "due_in") and (row.get("due_in") or 0) < 0:
        return "overdue"
    if isinstance(value, str):
        return printable(value)
    if value is None or isinstance(value, bool):
        return {None: "–", True: "yes", False: "no"}[value]
    if (high := row.get(f"{column}_high")) and f"{column}_low" in row and "end" in row:  # a forecast's band
        low = row[f"{column}_low"]
        digits = 2 if high < 100 else 3
        middle, least, most = (format_number(x, digits) for x in (value, low, high))
        return f"{middle} ({least} to {most})" if margins else middle
    if value == 0 and (bound := row.get(f"{column}_high")):
        return f"0, below {format_number(bound, 2)}" if margins else "0"
    if not (margin := margin_of(row, column)):
        return format_number(value, column_named(column).digits)
    estimate, spread = rounded_together(value, margin)
    return f"{estimate} ± {spread}" if margins else estimate
