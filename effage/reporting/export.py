"""Writing a result's plots and tables to files."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from effage.base.files import StrPath, check_folder_writable, file_stem, write_atomically
from effage.base.problems import InputError
from effage.base.result_columns import OWN_PREFIX
from effage.base.result_tables import schema_of
from effage.base.results import Result, Row, columns_of
from effage.formats.files import check_target
from effage.formats.tables.writer import TABLE_FORMATS, csv_bytes, xlsx_bytes
from effage.reporting.plots.catalogue import draw, plots, standing_alone, subjects
from effage.reporting.tables.cells import heading, shown_value
from effage.reporting.tables.table import rows_of

PLOT_FORMATS = (".png", ".svg", ".pdf")


def export(
    result: Result,
    path: StrPath,
    *,
    plot: str | None = None,
    table: str | None = None,
    overlays: Mapping[str, Result] | None = None,
    subject: str | None = None,
) -> None:
    """Write a result's plot or tables.

    Parameters
    ----------
    result
        What a study gave.
    path
        A plot as .png, .svg or .pdf, a table as .csv, tables as .xlsx; or an existing folder, for all.
    plot
        A name from `plots`; by default the main one.
    table
        By default the main one, and in a workbook all.
    overlays
        Other runs to draw beside this one, by name.
    subject
        The state, observer or variable to show.

    Examples
    --------
    >>> effage.export(effage.run(effage.example("breaker"), trials=10), "breaker.xlsx")
    """
    check_export(path)
    suffix = Path(path).suffix.lower()
    if Path(path).is_dir():
        _export_all(result, Path(path), overlays, subject)
    elif suffix in PLOT_FORMATS:
        write_atomically(path, draw(result, plot, standing_alone(result, overlays, subject)).saved(suffix[1:]))
    elif suffix == ".csv":
        write_atomically(path, csv_bytes(_grid(result, table)))
    else:
        sheets = {name: _grid(result, name) for name in ([table] if table else result.tables)}
        write_atomically(path, xlsx_bytes({**sheets, "about": _about(result)}))


def check_export(path: StrPath) -> None:
    """As `check_target`, for `export`, which also takes a folder."""
    if Path(path).is_dir():
        check_folder_writable(path)
        return
    if not Path(path).suffix:
        raise InputError("there is no such folder; a file needs an ending such as .png or .csv", os.fspath(path))
    check_target(path, (*PLOT_FORMATS, *TABLE_FORMATS))


def _export_all(result: Result, folder: Path, overlays: Mapping[str, Result] | None, subject: str | None) -> None:
    """The subject goes to the plots that know it: an observer means nothing to the plot of a variable."""
    known = {name: subjects(result, name) for name in plots(result)}
    is_known = any(subject in names for names in known.values())
    for name, names in known.items():
        own = None if is_known and names and subject not in names else subject
        export(result, folder / f"{name}.png", plot=name, overlays=overlays, subject=own)
    for name in result.tables:
        export(result, folder / f"{file_stem(name)}.csv", table=name)


def _grid(result: Result, name: str | None) -> list[list[Any]]:
    name, rows = rows_of(result, name)
    columns = columns_of(rows)
    if schema_of(name).is_worded:
        columns = columns or schema_of(name).names()
        headings = ["Likeliest state" if column == "state" else heading(column, result) for column in columns]
        return [headings, *([_rounded(row, column) for column in columns] for row in rows)]
    taken = {column.casefold() for column in columns}
    return [
        [column if (own := column.removeprefix(OWN_PREFIX)).casefold() in taken else own for column in columns],
        *([_exported(row, column) for column in columns] for row in rows),
    ]


def _rounded(row: Row, column: str) -> Any:
    value = shown_value(row, column)
    return float(f"{value:.3g}") if isinstance(value, float) and not column.startswith(OWN_PREFIX) else value


def _exported(row: Row, column: str) -> Any:
    """An empty cell would pass for a failure, so never is spelt out as it is on the screen."""
    return shown_value(row, column) if column in row and row[column] is None else row.get(column)


def _about(result: Result) -> list[list[Any]]:
    facts = result.model_dump(exclude={"tables", "summary", "details", "warnings"})
    facts["seed"] = None if result.seed is None else str(result.seed)  # a spreadsheet keeps only 15 digits
    findings = [["finding", line] for line in (*result.summary, *result.details)]
    warnings = [["warning", line] for line in result.warnings]
    return [["key", "value"], *map(list, facts.items()), *findings, *warnings]
