"""A factor's law from a log of measurements."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from effage.base.problems import InputError, refuse, unknown
from effage.base.spec import changed
from effage.factors.levels import law_of
from effage.factors.model import Factor, nominal_value
from effage.formats.tables.factor_columns import read_factor, words_of
from effage.formats.tables.input_table import match
from effage.formats.tables.options import Columns, TableOptions
from effage.formats.tables.reader import read_sheet
from effage.formats.tables.sources import TableSource, opened_table
from effage.formats.tables.timestamps import TIME, durations, time_column
from effage.laws.model import MOST_VALUES
from effage.project.model import Project


def with_duty(
    project: Project,
    factor: str,
    log: TableSource,
    *,
    column: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    columns: Columns | None = None,
    hidden_rows: bool = False,
) -> tuple[Project, list[str]]:
    """Draw a factor from a log of measurements. With uneven timestamps, each value counts for as long as it held.

    Parameters
    ----------
    project
        The project. It is not changed.
    factor
        The factor's name.
    log
        A CSV file, a workbook or a pandas DataFrame.
    column
        By default the factor's namesake.
    encoding
        For a file in a code page, such as cp1251.
    decimal
        The decimal mark, where it is in doubt.
    sheet
        The sheet of a workbook; by default the first that is visible.
    header_row
        The number of the row with the headings; by default it is looked for.
    columns
        What to use columns as, such as ``{"Amps": "current", "Tag": "identifier", 4: "ignore"}``.
    hidden_rows
        Whether to read rows that are hidden.

    Returns
    -------
    tuple
        The changed project, and notes on what was assumed or left out.

    Examples
    --------
    >>> _ = pathlib.Path("log.csv").write_text("current\\n20\\n45", encoding="utf-8")
    >>> project, notes = effage.with_duty(effage.example("breaker"), "current", "log.csv")
    >>> project["factors.current.value"].values
    (20.0, 45.0)
    """
    options = TableOptions(encoding, decimal, sheet, header_row, columns, hidden_rows)
    return take_log(project, factor, log, options, column)


def take_log(
    project: Project, factor: str, log: TableSource, options: TableOptions, column: str | None = None
) -> tuple[Project, list[str]]:
    if factor not in project.factors:
        raise refuse(("factors",), unknown("factor", factor, project.factors))
    old = project.factors[factor]
    with opened_table(log) as content:
        measured, weights, notes = _measurements(content, factor, column, old, options)
    said = f"{factor} takes {len(measured):,} measured values"
    if old.levels:
        levels = np.array(measured)
        shares = {level: float(weights[levels == level].sum() / weights.sum()) for level in old.levels}
        return project.set(("factors", factor, "value"), law_of(shares)), [said, *notes]
    numbers = np.array(measured)[weights > 0]
    weights = weights[weights > 0]
    values, which = np.unique(numbers, return_inverse=True)
    counts = np.bincount(which, weights)
    if len(values) > MOST_VALUES:
        groups = np.array_split(np.argsort(numbers), MOST_VALUES)
        values = np.array([np.average(numbers[group], weights=weights[group]) for group in groups])
        counts = np.array([weights[group].sum() for group in groups])
        notes.append(f"neighbouring values were pooled into {MOST_VALUES:,}, each their mean")
    law = {"law": "discrete", "values": values.tolist(), "probabilities": (counts / weights.sum()).tolist()}
    if isinstance(old.value, float) and old.nominal is None:  # else the nominal would move with the value
        project = project.set(("factors", factor), changed(old, nominal=nominal_value(old, project.parameters)))
    return project.set(("factors", factor, "value"), law), [said, *notes]


def _measurements(
    content: bytes, name: str, column: str | None, factor: Factor, options: TableOptions
) -> tuple[list[float | str], NDArray[np.float64], list[str]]:
    """The values, their weights, and what to know."""

    def is_header(cells: list[str]) -> bool:
        return any(match(cell, [name]) for cell in cells if cell)

    if column:
        options = replace(options, columns=dict[str | int, str]([*(options.columns or {}).items(), (column, name)]))
    heading = column or name
    sheet = read_sheet(content, is_header, f"the column '{heading}'", [name, TIME], options)
    # Of columns that differ only in their unit or case, the one that is spelt as asked.
    at = sheet.keys.index(name) if sheet.keys.count(name) == 1 else sheet.columns([name])[name]
    sheet.uses[at] = name
    if (time := time_column(sheet, at)) is not None:
        sheet.uses[time] = TIME
        sheet.label_with(time)
    sheet.take_units([factor.unit], words_of(factor))
    sheet.leave_out_totals(words_of(factor))
    sheet.leave_out_headings(
        lambda place, text: place != at or " " not in text or text[0].isdigit() or bool(match(text, words_of(factor)))
    )
    cells = read_factor(sheet, at, factor)
    sheet.finish()
    if not (measured := [x for x in cells if x is not None]):
        raise InputError(f"the column '{heading}' holds no values")
    if empty := [line.number for line, x in zip(sheet.lines, cells, strict=True) if x is None]:
        sheet.notes.append(f"rows with no value were left out: {len(empty)}, and the first is row {empty[0]}")
    has_value = [x is not None for x in cells]
    held = None if time is None else durations(sheet, time, has_value)
    return measured, np.ones(len(measured)) if held is None else np.array(held)[has_value], sheet.report()
