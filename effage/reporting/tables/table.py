"""A result's tables, worded and rounded for people."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from effage.base.problems import require_known
from effage.base.result_columns import column_named
from effage.base.result_tables import schema_of
from effage.base.results import Result, ResultTable, Row, columns_of, html_table
from effage.base.units import as_meant, format_time
from effage.reporting.tables.cells import format_cell, heading, is_margin, shown_value

if TYPE_CHECKING:
    import pandas

GAP = 2
"""Letters between two columns of text."""
_NARROWEST_TEXT = 16
_MINOR = {"inspections", "repairs", "replacements"}
"""Shown without margins, to leave room."""
_QUANTITIES = {"cv": "scatter (cv)", "reported": "wrong report"}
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
        return html_table(self.title, self.headings, self.cells)

    def to_frame(self) -> "pandas.DataFrame":
        """Its unrounded values under its headings, as a pandas DataFrame. It needs pandas."""
        return ResultTable(dict(zip(self.headings, row, strict=True)) for row in self.values or self.cells).to_frame()


def table_title(name: str) -> str:
    return schema_of(name).title


def rows_of(result: Result, name: str | None) -> tuple[str, list[Row]]:
    """A table's name and rows. By default the first table."""
    name = name or next(iter(result.tables), "")
    require_known("table", name, result.tables)
    return name, result.tables[name]


def grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def without_empty_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    kept = [column for column in range(len(headings)) if any(row[column] for row in rows)] or [0]
    return Table("", [headings[at] for at in kept], [[row[at] for at in kept] for row in rows])


def table(result: Result, name: str | None = None, *, margins: bool = True) -> Table:
    """Word and round a table for reading. The sweep ends with never inspecting.

    Parameters
    ----------
    result
        What a study gave.
    name
        By default the main one.
    margins
        Whether estimates have their 95% margins.

    Returns
    -------
    Table
        It prints, shows in a notebook, and has `to_frame`.

    Examples
    --------
    >>> effage.table(effage.run(effage.example("breaker"), trials=10)).headings[0]
    'Interval (h)'
    """
    name, rows = rows_of(result, name)
    marked = None
    if name == "sweep":
        rows = [*rows, *result.tables["never"]]
        choice = result.recommendation.interval
        marked = next((at for at, row in enumerate(rows) if row.get("interval") == choice), None)
    columns = [column for column in columns_of(rows) if _is_shown(name, column, rows)]
    values = [[shown_value(row, column) for column in columns] for row in rows]
    cells = [[_cell(result, row, column, margins) for column in columns] for row in rows]
    return Table(table_title(name), [heading(column, result) for column in columns], cells, values, marked)


def _cell(result: Result, row: Row, column: str, margins: bool) -> str:
    """An interval of 7 months is not written as 0.583333 years."""
    time = row.get(column) if column_named(column).kind == "interval" and result.time_unit != "h" else None
    if isinstance(time, float) and as_meant(time, result.time_unit)[1] != result.time_unit:
        return format_time(time, result.time_unit)
    if column == "quantity" and result.study == "learn":
        return _QUANTITIES.get(row[column], row[column].replace("_", " "))
    return format_cell(row, column, margins=margins and column not in _MINOR)


def _is_shown(name: str, column: str, rows: list[Row]) -> bool:
    if is_margin(column, rows[0]) or column in schema_of(name).hidden.split():
        return False
    return column not in _HIDDEN_IF_EMPTY or any(row.get(column) for row in rows)
