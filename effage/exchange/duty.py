"""A factor's law from a log of measurements."""

import numpy as np

from effage.base.files import StrPath
from effage.base.problems import InputError, refuse, unknown
from effage.base.spec import changed
from effage.exchange.register import factor_column
from effage.exchange.table_reader import match, opened, read_sheet
from effage.factors.model import nominal_value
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
    heading, old = column or factor, project.factors[factor]
    with opened(log) as content:
        sheet = read_sheet(
            content,
            lambda cells: any(match(cell, [heading]) for cell in cells if cell),
            f"the column '{heading}'",
            encoding=encoding,
            decimal=decimal,
        )
        at = (
            sheet.headings.index(heading)
            if column and sheet.headings.count(heading) == 1
            else sheet.columns([heading])[heading]
        )
        cells = factor_column(sheet, at, old, notes := sheet.notes)
        sheet.finish()
        if not (measured := sorted(x for x in cells if x is not None)):
            raise InputError(f"the column '{heading}' holds no values")
    values, counts = np.unique(measured, return_counts=True)
    if empty := [line.number for line, x in zip(sheet.lines, cells, strict=True) if x is None]:
        notes.append(f"rows with no value were left out: {len(empty)}, and the first is row {empty[0]}")
    if len(values) > MOST_VALUES:
        groups = np.array_split(np.array(measured), MOST_VALUES)
        values, counts = np.array([group.mean() for group in groups]), np.array([len(group) for group in groups])
        notes.append(f"neighbouring values were pooled into {MOST_VALUES:,}, each their mean")
    law = {"law": "discrete", "values": values.tolist(), "probabilities": (counts / len(measured)).tolist()}
    if isinstance(old.value, float) and old.nominal is None:
        project = project.set(("factors", factor), changed(old, nominal=nominal_value(old, project.parameters)))
    return project.set(("factors", factor, "value"), law), [f"{factor} takes {len(measured):,} measured values", *notes]
