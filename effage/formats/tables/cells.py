"""The cells of a table, and how CSV or pasted text splits into them."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from effage.base.files import check_size
from effage.base.problems import InputError, Problem
from effage.formats.decoding import decode

LARGEST_TABLE = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 1000
_END = "\uffff"
UNSEEN = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a\0"))

Cell = str | float


class Formatted(float):
    """A workbook's number, with what its format shows."""

    digits = 0
    """How many, with leading zeros."""
    is_percentage = False
    unit = ""


class Uncalculated(str):
    """In place of a formula's value: why there is none."""


@dataclass(frozen=True)
class RowProblem(Problem):
    """One that speaks of a table's rows, which are counted as in a spreadsheet."""


def refuse_row(message: str) -> InputError:
    return InputError([RowProblem((), message)])


class Line(NamedTuple):
    """A row of a table that is not blank."""

    number: int
    """As a spreadsheet counts rows."""
    cells: list[Cell]


class Reading(NamedTuple):
    """One way to read a file: with one delimiter, or one sheet. Blank rows are left out."""

    lines: Iterable[Line]
    delimiter: str = ""
    notes: Sequence[str] = ()
    """Complete once the lines have been read."""
    sheet: str = ""


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:0{getattr(cell, 'digits', 0) or 1}.0f}" if cell.is_integer() else repr(float(cell))


def readings(content: bytes | str, encoding: str | None = None) -> Iterator[Reading]:
    check_size(content, LARGEST_TABLE, "table")
    text, notes = (content, []) if isinstance(content, str) else decode(content, encoding)
    text = re.sub(r"\r*\n|\r", "\n", text.translate(UNSEEN))
    text = re.sub(r"(?m)^```\w*$", "", text)  # the fence around text that was copied from a chat or a wiki
    if text.count("\n") > 2 * MOST_ROWS:
        raise _too_many_rows()
    declared = re.match(r'"?sep=([,;\t|])"?[,;\t]*\n', text)
    for delimiter in declared[1] if declared else "\t;,|":
        yield Reading(limited(_delimited(text[declared.end() :] if declared else text, delimiter)), delimiter, notes)


def _too_many_rows() -> InputError:
    return InputError(f"the table is past the limit of {MOST_ROWS:,} rows")


def limited(rows: Iterable[list[Cell]]) -> Iterator[Line]:
    count = 0
    for number, cells in enumerate(rows, 1):
        while cells and cells[-1] == "":
            cells.pop()
        count += bool(cells)
        if count > MOST_ROWS or number > 4 * MOST_ROWS:
            raise _too_many_rows()
        if len(cells) > MOST_COLUMNS:
            raise refuse_row(f"row {number} is past the limit of {MOST_COLUMNS} columns")
        if cells:
            yield Line(number, cells)


def _delimited(text: str, delimiter: str) -> Iterator[list[Cell]]:
    number = 0
    try:
        # A quote that is never closed swallows the marker at the end, and so is noticed.
        reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
        for number, row in enumerate(reader, 1):
            if row and row[-1].endswith(f"\n{_END}"):
                raise refuse_row(f"row {number}: a quotation mark is never closed")
            yield [] if row == [_END] else [_unwrapped(cell) for cell in row]
    except csv.Error:
        raise refuse_row(f"row {number + 1}: a cell is too long, or a quotation mark is never closed") from None


def _unwrapped(cell: str) -> str:
    """Without the marks that keep text as text in a spreadsheet."""
    text = cell.strip()
    if text[:1] not in ("=", "'"):
        return text
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if re.match(r"'[-=+@\d]", text) and text.count("'") == 1 else text
