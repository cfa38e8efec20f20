"""A result's tables, worded and rounded for people."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from effage.base.problems import InputError, unknown
from effage.base.results import Result, Row
from effage.base.units import format_number, printable

TITLES = {
    "sweep": "Results by inspection interval",
    "never": "Never inspecting",
    "best": "The least of the sweep",
    "differences": "Excess over the recommendation",
    "downtime": "Downtime by cause",
    "history": "Sample history",
    "bands": "State bands",
    "shown": "The history shown",
    "outcomes": "Repair outcomes",
    "rules": "Rules that fire",
    "by_repairs": "Repair outcomes by number of repairs",
    "experts": "Each expert's own best",
    "expert_sweep": "Results by expert and interval",
    "expert_regret": "Worst regret across the experts",
    "compromise": "The least regret across the experts",
    "positions": "The best at each position of the cut",
    "vagueness_regret": "Worst regret across the cut",
    "safe": "The safe interval",
    "states": "State probabilities",
    "state_curves": "State probabilities through the mission",
    "reliability": "First failure",
    "curves": "Observers through the mission",
    "events": "Firings in one history",
    "trajectory": "Variables in one history",
    "influence": "Statements by influence",
    "settings": "The best times and age limits",
    "candidates": "The policies compared",
    "over_time": "Cumulative cost",
    "by_period": "Failures by period",
}
_HEADINGS = {
    "kullback_leibler": "Kullback-Leibler",
    "sd": "SD",
    "undetected": "Undetected failure",
    "then": "Answer",
    "tied": "Cannot be told apart",
}
_TIMES = {
    "interval",
    "best_interval",
    "transition_time",
    "time",
    "age",
    "start",
    "end",
    "until",
    "mean_time_to_failure",
    "mean_life_in_mission",
}
_TIMES |= {"when", "inspection", "repair", "replacement", "failure", "undetected"}
_PERCENTAGES = {
    "unavailability_saved",
    "unavailability",
    "unavailability_low",
    "unavailability_high",
    "effect",
    "movement",
}
_DIGITS = {
    "probability": 4,
    "likelihood": 4,
    "strength": 4,
    "age_speed": 4,
    "movement": 2,
    "effect": 2,
    "weight": 3,
    "seconds": 3,
    "difference": 3,
    "margins": 2,
    "hellinger": 4,
    "kullback_leibler": 4,
}
_MINOR = {"inspections", "repairs", "replacements"}
"""Shown without margins, to leave room."""
_HIDDEN = {"outcomes": {"to", "repairs"}, "by_repairs": {"to"}, "rules": {"outcome", "when", "then"}}
_HIDDEN["events"] = {"row"}
_HIDDEN["experts"] = _HIDDEN["positions"] = _MINOR
_HIDDEN["policies"] = {"changes", *_MINOR}
_HIDDEN["influence"] = {"question", "place", "path"} | {
    f"{side}_{key}" for side in ("lower", "higher") for key in ("words", "effect", "movement", "best")
}


@dataclass(frozen=True)
class Table:
    """A table to read. `cells` is its text; `values` has the same shape, with the numbers unrounded."""

    title: str
    headings: Sequence[str]
    cells: Sequence[Sequence[str]]
    values: Sequence[Sequence[Any]] = ()
    marked: int | None = None
    """The row to point out."""

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], int | float) for row in self.values)

    def __str__(self) -> str:
        rows = [self.headings, *self.cells]
        widths = [max(len(row[column]) for row in rows) for column in range(len(self.headings))]
        return "\n".join("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(heading)}</th>" for heading in self.headings)
        body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in self.cells)
        return f"<table><caption>{escape(self.title)}</caption><tr>{head}</tr>{body}</table>"


def table_title(name: str) -> str:
    return TITLES.get(name, name.replace("_", " ").capitalize())


def rows_of(result: Result, name: str | None) -> tuple[str, list[Row]]:
    """A table's name and rows. By default the first table."""
    name = name or next(iter(result.tables))
    if name not in result.tables:
        raise InputError(unknown("table", name, result.tables))
    return name, result.tables[name]


def columns_of(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(column for row in rows for column in row))


def grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def without_empty_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    kept = [column for column in range(len(headings)) if any(row[column] for row in rows)] or [0]
    return Table("", [headings[at] for at in kept], [[row[at] for at in kept] for row in rows])


def heading(column: str, result: Result) -> str:
    words = _HEADINGS.get(column, column.replace("_", " ").capitalize())
    unit = result.time_unit if column in _TIMES else "%" if column in _PERCENTAGES else ""
    return f"{words} ({unit})" if unit else words


def table(result: Result, name: str | None = None, *, margins: bool = True) -> Table:
    """A table for reading, by default the main one, with 95% margins. The sweep ends with never inspecting."""
    name, rows = rows_of(result, name)
    marked = None
    if name == "sweep":
        rows = [*rows, *result.tables["never"]]
        choice = result.tables["recommendation"][0]["interval"]
        marked = next((at for at, row in enumerate(rows) if row.get("interval") == choice), None)
    columns = [key for key in columns_of(rows) if not _is_margin(key, rows[0]) and key not in _HIDDEN.get(name, ())]
    columns = [key for key in columns if not (key in ("cost", "undetected") and not any(row.get(key) for row in rows))]
    values = [[_shown_value(row, column) for column in columns] for row in rows]
    cells = [[format_cell(row, column, margins=margins and column not in _MINOR) for column in columns] for row in rows]
    return Table(table_title(name), [heading(column, result) for column in columns], cells, values, marked)


def _is_margin(column: str, row: Row) -> bool:
    stem, _, suffix = column.rpartition("_")
    return suffix == "se" or (suffix in ("low", "high") and stem in row)


def _shown_value(row: Row, column: str) -> Any:
    value = row.get(column)
    if value is None and column in ("interval", "best_interval", "when"):
        return "never"
    return 100 * value if column in _PERCENTAGES and isinstance(value, int | float) else value


def format_cell(row: Row, column: str, *, margins: bool = True) -> str:
    value, error = _shown_value(row, column), row.get(f"{column}_se")
    if isinstance(value, str):
        return printable(value)
    if value is None or isinstance(value, bool):
        return {None: "–", True: "yes", False: "no"}[value]
    if row.get(f"{column}_high") and not value:
        return f"0, below {format_number(row[f'{column}_high'], 2)}" if margins else "0"
    if not isinstance(error, int | float) or error <= 0:
        return format_number(value, _DIGITS.get(column, 6))
    margin = 1.96 * error * (100 if column in _PERCENTAGES else 1)
    # As many decimals as the margin leaves meaningful.
    decimals = -math.floor(math.log10(margin / 3))
    if abs(decimals) > 9:
        return format_number(value) + (f" ± {format_number(margin, 2)}" if margins else "")

    def fixed(number: float) -> str:
        return f"{number:.{decimals}f}" if decimals > 0 else format_number(round(number, decimals), 15)

    return f"{fixed(value)} ± {fixed(margin)}" if margins else fixed(value)
