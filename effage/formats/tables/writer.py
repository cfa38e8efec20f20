"""Writing rows as CSV, as tab-separated text for the clipboard, and as xlsx. Text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from effage.base.units import printable

TABLE_FORMATS = (".csv", ".xlsx")
Rows = Iterable[Sequence[Any]]
_FORMULA = re.compile(r"\s*[=+\-@]")


def delimited(rows: Rows, delimiter: str = ",") -> str:
    """Plain text has no types, so text that a spreadsheet would run gets the apostrophe that marks it as text."""

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return f"'{printable(value)}" if _FORMULA.match(value) else printable(value)

    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows([cell(value) for value in row] for row in rows)
    return stream.getvalue()


def csv_bytes(rows: Rows) -> bytes:
    text = delimited(rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # without the mark, Excel assumes a code page


def _sheet_name(name: str) -> str:
    legal = re.sub(r"[\W_]+", " ", name).strip()[:28] or "table"
    return f"{legal} table" if legal.lower() == "history" else legal  # Excel keeps that name for tracked changes


def xlsx_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is its header."""
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(_sheet_name(name))
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column, printable(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"
                    cell.quotePrefix = bool(_FORMULA.match(value))
                if number == 1:
                    cell.font = Font(bold=True)
                    sheet.column_dimensions[cell.column_letter].width = max(16, len(str(value)) + 3)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
