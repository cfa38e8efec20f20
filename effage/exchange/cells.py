"""The cells of a CSV file, a workbook or pasted text, as people save them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import islice
from typing import Any, NamedTuple

from effage.base.problems import InputError
from effage.exchange.decoding import decode

LARGEST_TABLE = 50_000_000
LARGEST_UNPACKED = 200_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 1000
_END = "\uffff"
_UNSEEN = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a\0"))

Cell = str | float


class Formatted(float):
    """A workbook's number, with what its format shows."""

    digits = 0
    """How many, with leading zeros."""
    is_percentage = False


class Line(NamedTuple):
    number: int
    """As a spreadsheet counts rows."""
    cells: list[Cell]


class Reading(NamedTuple):
    """One way to read a file: with one delimiter, or one sheet. Blank rows are left out."""

    lines: Iterable[Line]
    delimiter: str = ""
    notes: Sequence[str] = ()


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:0{getattr(cell, 'digits', 0) or 1}.0f}" if cell.is_integer() else repr(float(cell))


def readings(content: bytes | str, encoding: str | None = None) -> Iterator[Reading]:
    if len(content) > LARGEST_TABLE:
        raise InputError(f"the table is past the limit of {LARGEST_TABLE // 1_000_000} MB")
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        yield from _sheets(content)
        return
    if isinstance(content, bytes) and content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a locked workbook; save it as xlsx without a password, or as CSV")
    text, notes = (content, []) if isinstance(content, str) else decode(content, encoding)
    text = re.sub(r"\r*\n|\r", "\n", text.translate(_UNSEEN))
    text = re.sub(r"(?m)^```\w*$", "", text)  # the fence around text that was copied from a chat or a wiki
    if text.count("\n") > 2 * MOST_ROWS:
        raise _too_many_rows()
    declared = re.match(r'"?sep=([,;\t|])"?[,;\t]*\n', text)
    for delimiter in declared[1] if declared else "\t;,|":
        yield Reading(_limited(_delimited(text[declared.end() :] if declared else text, delimiter)), delimiter, notes)


def _too_many_rows() -> InputError:
    return InputError(f"the table is past the limit of {MOST_ROWS:,} rows")


def _limited(rows: Iterable[list[Cell]]) -> Iterator[Line]:
    count = 0
    for number, cells in enumerate(rows, 1):
        while cells and cells[-1] == "":
            cells.pop()
        count += bool(cells)
        if count > MOST_ROWS or number > 4 * MOST_ROWS:
            raise _too_many_rows()
        if len(cells) > MOST_COLUMNS:
            raise InputError(f"row {number} is past the limit of {MOST_COLUMNS} columns")
        if cells:
            yield Line(number, cells)


def _delimited(text: str, delimiter: str) -> Iterator[list[Cell]]:
    number = 0
    try:
        # A quote that is never closed swallows the marker at the end, and so is noticed.
        reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
        for number, row in enumerate(reader, 1):
            if row and row[-1].endswith(f"\n{_END}"):
                raise InputError(f"row {number}: a quotation mark is never closed")
            yield [] if row == [_END] else [_unwrapped(cell) for cell in row]
    except csv.Error:
        raise InputError(f"row {number + 1}: a cell is too long, or a quotation mark is never closed") from None


def _unwrapped(cell: str) -> str:
    """Without the marks that keep text as text in a spreadsheet."""
    text = cell.strip()
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1].strip()
    return text[1:] if re.match(r"'[-=+@\d]", text) and text.count("'") == 1 else text


def _sheets(content: bytes) -> Iterator[Reading]:
    from openpyxl import load_workbook  # slow to import

    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > LARGEST_UNPACKED:
            raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 1_000_000} MB")
        with warnings.catch_warnings(action="ignore"):
            books = [load_workbook(io.BytesIO(content), read_only=True, data_only=saved) for saved in (True, False)]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise InputError(f"this is not an xlsx workbook that can be read: {error}") from None
    for values, formulas in zip(books[0].worksheets, books[1].worksheets, strict=True):
        notes = [f"only the sheet '{values.title}' was read"] if len(books[0].worksheets) > 1 else []
        yield Reading(_limited(_sheet_rows(values, formulas)), notes=notes)


def _sheet_rows(values: Any, formulas: Any) -> Iterator[list[Cell]]:
    values.reset_dimensions()  # some writers state a wrong size
    formulas.reset_dimensions()
    try:
        for row, typed in zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=False):
            yield [_cell(cell, formula) for cell, formula in islice(zip(row, typed, strict=False), 20 * MOST_COLUMNS)]
    except Exception as error:  # as above
        raise InputError(f"the sheet '{values.title}' is damaged: {error}") from None


def _cell(cell: Any, typed: object) -> Cell:
    if cell.value is None:
        return "" if typed is None or cell.data_type != "n" else "a formula with no saved value"
    if isinstance(cell.value, datetime):
        return str(cell.value).removesuffix(" 00:00:00")
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float) or not abs(cell.value) < 1e300:
        return str(cell.value).translate(_UNSEEN).strip()
    number = Formatted(cell.value)
    number.digits = len(cell.number_format) if re.fullmatch("0+", cell.number_format or "") else 0
    number.is_percentage = (cell.number_format or "").endswith(("0%", "0 %", "0\\ %"))
    return number
