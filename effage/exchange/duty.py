"""A factor's law from a log of measurements."""

import numpy as np

from effage.base.files import StrPath
from effage.base.problems import InputError, refuse, unknown
from effage.base.spec import changed
from effage.exchange.cells import LARGEST_TABLE
from effage.exchange.files import opened
from effage.exchange.register import read_factor
from effage.exchange.table_reader import match, read_sheet
from effage.factors.levels import law_of
from effage.factors.model import Factor, nominal_value
from effage.laws.model import MOST_VALUES
from effage.project.model import Project


def with_duty(
    project: Project,
    factor: str,
    log: StrPath,
    *,
    column: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> tuple[Project, list[str]]:
    """The project with a factor drawn from a column of a CSV or xlsx log, by default its namesake; and what to know."""
    if factor not in project.factors:
        raise refuse(("factors",), unknown("factor", factor, project.factors))
    old = project.factors[factor]
    with opened(log, LARGEST_TABLE) as content:
        measured, notes = _measurements(content, column or factor, old, encoding, decimal)
    said = f"{factor} takes {len(measured):,} measured values"
    if old.levels:
        shares = {level: measured.count(level) / len(measured) for level in old.levels}
        return project.set(("factors", factor, "value"), law_of(shares)), [said, *notes]
    values, counts = np.unique(measured, return_counts=True)
    if len(values) > MOST_VALUES:
        groups = np.array_split(np.sort(measured), MOST_VALUES)
        values = np.array([group.mean() for group in groups])
        counts = np.array([len(group) for group in groups])
        notes.append(f"neighbouring values were pooled into {MOST_VALUES:,}, each their mean")
    law = {"law": "discrete", "values": values.tolist(), "probabilities": (counts / len(measured)).tolist()}
    if isinstance(old.value, float) and old.nominal is None:  # else the nominal would move with the value
        project = project.set(("factors", factor), changed(old, nominal=nominal_value(old, project.parameters)))
    return project.set(("factors", factor, "value"), law), [said, *notes]


def _measurements(
    content: bytes, heading: str, factor: Factor, encoding: str | None, decimal: str | None
) -> tuple[list[float | str], list[str]]:
    def is_header(cells: list[str]) -> bool:
        return any(match(cell, [heading]) for cell in cells if cell)

    sheet = read_sheet(content, is_header, f"the column '{heading}'", encoding=encoding, decimal=decimal)
    sheet.leave_out_totals()
    # Of columns that differ only in their unit or case, the one that is spelt as asked.
    at = sheet.headings.index(heading) if sheet.headings.count(heading) == 1 else sheet.columns([heading])[heading]
    cells = read_factor(sheet, at, factor)
    sheet.finish()
    if not (measured := [x for x in cells if x is not None]):
        raise InputError(f"the column '{heading}' holds no values")
    if empty := [line.number for line, x in zip(sheet.lines, cells, strict=True) if x is None]:
        sheet.notes.append(f"rows with no value were left out: {len(empty)}, and the first is row {empty[0]}")
    return measured, sheet.notes
