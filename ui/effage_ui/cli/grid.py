"""A table as lines of a terminal. Words wrap and numbers never do, which rich's own tables cannot promise."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import typer
from rich.cells import cell_len

from effage.base.units import printable
from effage.reporting.tables.table import GAP, Table


def table_lines(table: Table, width: int) -> Iterator[str]:
    widths = _widths(table, width)
    numeric = table.numeric_columns()

    def lines(row: Sequence[str], *, from_below: bool = False) -> Iterator[str]:
        wrapped = [_wrapped(printable(cell), room) for cell, room in zip(row, widths, strict=True)]
        if from_below:
            wrapped = [[""] * (max(map(len, wrapped)) - len(parts)) + parts for parts in wrapped]
        for parts in zip_longest(*wrapped, fillvalue=""):
            gaps = [" " * (room - cell_len(part)) for part, room in zip(parts, widths, strict=True)]
            cells = [gaps[at] + part if at in numeric else part + gaps[at] for at, part in enumerate(parts)]
            yield (" " * GAP).join(cells).rstrip()

    if table.title:
        yield typer.style(printable(table.title), bold=True)
    yield from (typer.style(line, bold=True) for line in lines(table.headings, from_below=True))
    yield "-" * (sum(widths) + GAP * (len(widths) - 1))
    for number, row in enumerate(table.cells):
        for line in lines(row):
            yield typer.style(line, bold=True, reverse=True) if number == table.marked else line


def _wrapped(text: str, room: int) -> list[str]:
    return [text] if cell_len(text) <= room and "\n" not in text else textwrap.wrap(text, room) or [""]


def _widths(table: Table, width: int) -> list[int]:
    """Headings wrap first, and then the widest column of words."""
    columns = range(len(table.headings))
    cells = [max((cell_len(row[at]) for row in table.cells), default=1) for at in columns]
    whole = [max(cells[at], cell_len(table.headings[at])) for at in columns]
    room = width - GAP * (len(whole) - 1)
    if sum(whole) <= room:
        return whole
    least = table.least_widths()
    widths = [max(cells[at], least[at]) for at in columns]
    while sum(widths) > room and widths != least:
        widths[max(columns, key=lambda at: widths[at] - least[at])] -= 1
    return widths
