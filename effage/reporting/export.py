"""Writing a result's plots and tables to files."""

import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from effage.base.files import StrPath, file_stem, write_atomically
from effage.base.problems import InputError
from effage.base.results import Result
from effage.exchange.spreadsheets import csv_bytes, xlsx_bytes
from effage.reporting.figures import figure, plots
from effage.reporting.tables import columns_of, rows_of

PLOT_FORMATS = (".png", ".svg", ".pdf")
TABLE_FORMATS = (".csv", ".xlsx")


def export(
    result: Result,
    path: StrPath,
    *,
    plot: str | None = None,
    table: str | None = None,
    overlays: Mapping[str, Result] | None = None,
    subject: str | None = None,
) -> None:
    """Write a plot as .png, .svg or .pdf, a table as .csv, or tables as .xlsx; or all of them into an existing folder.

    The plot and the CSV table default to the main ones. A workbook gets every table, unless one is named.
    """
    check_target(path)
    suffix = Path(path).suffix.lower()
    if Path(path).is_dir():
        for name in plots(result):
            export(result, Path(path) / f"{name}.png", plot=name, overlays=overlays, subject=subject)
        for name in result.tables:
            export(result, Path(path) / f"{file_stem(name)}.csv", table=name)
    elif suffix in PLOT_FORMATS:
        stream = io.BytesIO()
        figure(result, plot, overlays=overlays, subject=subject).savefig(stream, format=suffix[1:], dpi=200)
        write_atomically(path, stream.getvalue())
    elif suffix == ".csv":
        write_atomically(path, csv_bytes(_grid(result, table)))
    else:
        sheets = {name: _grid(result, name) for name in ([table] if table else result.tables)}
        write_atomically(path, xlsx_bytes({**sheets, "about": _about(result)}))


def check_target(path: StrPath, formats: tuple[str, ...] = (*PLOT_FORMATS, *TABLE_FORMATS)) -> None:
    """Refuse a path that cannot work, before any time is spent on what goes into it."""
    if not Path(path).is_dir() and Path(path).suffix.lower() not in formats:
        raise InputError(f"expected a name that ends in one of {', '.join(formats)}", os.fspath(path))
    if not Path(path).parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", os.fspath(path))


def _grid(result: Result, name: str | None) -> list[list[Any]]:
    _, rows = rows_of(result, name)
    columns = columns_of(rows)
    return [list(columns), *([row.get(column) for column in columns] for row in rows)]


def _about(result: Result) -> list[list[Any]]:
    facts = result.model_dump(exclude={"tables", "summary", "warnings"})
    facts["seed"] = None if result.seed is None else str(result.seed)  # a spreadsheet keeps only 15 digits
    notes = [["finding", line] for line in result.summary] + [["warning", line] for line in result.warnings]
    return [["key", "value"], *map(list, facts.items()), *notes]
