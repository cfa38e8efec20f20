"""A result's tables, worded and rounded for people."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from effage.base.problems import InputError, unknown
from effage.base.results import Result, Row
from effage.base.units import as_meant, format_time
from effage.reporting.tables.cells import INTERVALS, format_cell, heading, is_margin, shown_value

GAP = 2
"""Letters between two columns of text."""
_NARROWEST_TEXT = 16
_TITLES = {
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
    "scatter_check": "The recommendation under modest scatter",
    "scatter_sweep": "Results by interval under modest scatter",
    "life": "The life of a unit that is left alone",
    "by_age": "The share in each state, by age",
    "actions": "The best actions",
    "states": "State probabilities",
    "state_curves": "State probabilities through the mission",
    "reliability": "First failure",
    "observers": "The observers' means",
    "methods": "Each method's largest difference from simulate",
    "curves": "Observers through the mission",
    "events": "Firings in one history",
    "trajectory": "Variables in one history",
    "influence": "Statements by influence",
    "settings": "The best times and age limits",
    "candidates": "The policies compared",
    "over_time": "Cumulative cost",
    "by_period": "Failures by period",
}
_MINOR = {"inspections", "repairs", "replacements"}
"""Shown without margins, to leave room."""
_HIDDEN = {
    "outcomes": {"to", "repairs"},
    "by_repairs": {"to"},
    "rules": {"outcome", "when", "then"},
    "events": {"row"},
    "experts": _MINOR,
    "scatter_check": _MINOR,
    "positions": _MINOR,
    "policies": {"changes", *_MINOR},
    "influence": {"question", "place", "path"}
    | {f"{side}_{key}" for side in ("lower", "higher") for key in ("words", "effect", "movement", "best")},
}
_HIDDEN_IF_EMPTY = {"cost", "undetected"}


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

    def numeric_columns(self) -> list[int]:
        return [column for column in range(len(self.headings)) if self.is_numeric(column)]

    def least_widths(self) -> list[int]:
        """In letters, for each column, if words may wrap and numbers may not."""
        widths = []
        for column, title in enumerate(self.headings):
            longest = max((len(row[column]) for row in self.cells), default=0)
            cells = longest if self.is_numeric(column) else min(longest, _NARROWEST_TEXT)
            widths.append(max(1, cells, *map(len, title.split())))
        return widths

    def __str__(self) -> str:
        rows = [self.headings, *self.cells]
        widths = [max(len(row[column]) for row in rows) for column in range(len(self.headings))]
        aligners = [str.rjust if self.is_numeric(column) else str.ljust for column in range(len(widths))]
        lines = ([align(cell, width) for align, cell, width in zip(aligners, row, widths, strict=True)] for row in rows)
        return "\n".join((" " * GAP).join(line).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        head = "".join(f"<th>{escape(heading)}</th>" for heading in self.headings)
        body = "".join(f"<tr>{''.join(f'<td>{escape(cell)}</td>' for cell in row)}</tr>" for row in self.cells)
        return f"<table><caption>{escape(self.title)}</caption><tr>{head}</tr>{body}</table>"


def table_title(name: str) -> str:
    return _TITLES.get(name, name.replace("_", " ").capitalize())


def rows_of(result: Result, name: str | None) -> tuple[str, list[Row]]:
    """A table's name and rows. By default the first table."""
    name = name or next(iter(result.tables), "")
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


def table(result: Result, name: str | None = None, *, margins: bool = True) -> Table:
    """A table for reading, by default the main one, with 95% margins. The sweep ends with never inspecting."""
    name, rows = rows_of(result, name)
    marked = None
    if name == "sweep":
        rows = [*rows, *result.tables["never"]]
        choice = result.tables["recommendation"][0]["interval"]
        marked = next((at for at, row in enumerate(rows) if row.get("interval") == choice), None)
    columns = [column for column in columns_of(rows) if _is_shown(name, column, rows)]
    values = [[shown_value(row, column) for column in columns] for row in rows]
    cells = [[_cell(result, row, column, margins) for column in columns] for row in rows]
    return Table(table_title(name), [heading(column, result) for column in columns], cells, values, marked)


def _cell(result: Result, row: Row, column: str, margins: bool) -> str:
    """An interval of 7 months is not written as 0.583333 years."""
    time = row.get(column) if column in INTERVALS and result.time_unit != "h" else None
    if isinstance(time, float) and as_meant(time, result.time_unit)[1] != result.time_unit:
        return format_time(time, result.time_unit)
    return format_cell(row, column, margins=margins and column not in _MINOR)


def _is_shown(name: str, column: str, rows: list[Row]) -> bool:
    if is_margin(column, rows[0]) or column in _HIDDEN.get(name, ()):
        return False
    return column not in _HIDDEN_IF_EMPTY or any(row.get(column) for row in rows)
