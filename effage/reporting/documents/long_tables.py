"""A long table of results is summarised in a report, and left whole to the spreadsheet."""

from collections.abc import Iterator
from dataclasses import replace

from effage.base.units import format_number
from effage.reporting.documents.blocks import Block, Paragraph
from effage.reporting.tables.table import Table

_LONGEST = 40
_KEPT = 15
"""In rows."""


def abridged(table: Table, *, order: str = "", spread: bool = True) -> Iterator[Block]:
    """`order` says how the rows are sorted. `spread` adds the least, median and greatest of each column."""
    count = len(table.cells)
    if count <= _LONGEST:
        yield table
        return
    kept = sorted({*range(_KEPT), table.marked or 0})
    marked = None if table.marked is None else kept.index(table.marked)
    also = " and the recommended one" if len(kept) > _KEPT else ""
    yield replace(table, cells=[table.cells[at] for at in kept], marked=marked)
    yield Paragraph(
        f"These are the first {_KEPT} of {format_number(count, 9)} rows{order}{also}. "
        "Export the table to a spreadsheet to see them all.",
        "faint",
    )
    if spread and (columns := table.numeric_columns()):
        yield _spread(table, columns)


def _spread(table: Table, columns: list[int]) -> Table:
    """Each figure is one of the table's own cells, rounded like the rest. Cells such as "never" are left out."""
    cells = []
    values = []
    for column in columns:
        rows = zip(table.values, table.cells, strict=True)
        found = sorted((row[column], text[column]) for row, text in rows if isinstance(row[column], int | float))
        picked = [(len(found), format_number(len(found), 9)), found[0], found[(len(found) - 1) // 2], found[-1]]
        cells.append([table.headings[column], *(text for _, text in picked)])
        values.append([table.headings[column], *(value for value, _ in picked)])
    return Table("", ["Over the whole table", "Rows with a number", "Least", "Median", "Greatest"], cells, values)
