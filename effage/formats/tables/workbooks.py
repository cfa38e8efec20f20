"""The sheets of an xlsx, xls or ods workbook, as they look on the screen."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import lru_cache, partial
from itertools import islice, product, repeat
from typing import Any, NamedTuple

from effage.base.problems import InputError
from effage.formats.tables.cells import (
    LARGEST_UNPACKED,
    MOST_COLUMNS,
    MOST_ROWS,
    UNSEEN,
    Cell,
    Formatted,
    Reading,
    Uncalculated,
    limited,
)

_ZIP = b"PK\x03\x04"
_OLD = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 20_000_000
_TABLE, _OFFICE = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office"))
_RECALCULATE = "open the workbook in a spreadsheet, recalculate and save it"


class _Range(NamedTuple):
    """Counted from 0, with its ends."""

    top: int
    left: int
    bottom: int
    right: int


class _Grid(NamedTuple):
    """A worksheet's cells, merged ranges and hidden rows."""

    rows: Iterable[list[Cell]]
    merged: list[_Range]
    hidden: Collection[int]


class Worksheet(NamedTuple):
    name: str
    is_hidden: bool
    load: Callable[[], _Grid]

    def reading(self, notes: list[str], *, hidden_rows: bool) -> Reading:
        return Reading(limited(self._rows(notes, hidden_rows)), notes=notes, sheet=self.name)

    def _rows(self, notes: list[str], hidden_rows: bool) -> Iterator[list[Cell]]:
        hidden = []
        with _refusing(f"the sheet '{self.name}' is damaged"):
            grid = self.load()
            for at, cells in enumerate(_unmerged(grid)):
                if not hidden_rows and at in grid.hidden and any(cell != "" for cell in cells):
                    hidden.append(at + 1)
                    cells.clear()
                yield cells
        if hidden:
            count = f"{len(hidden):,}, and the first is row {hidden[0]}"
            notes.append(f"hidden rows were left out: {count}; ask for hidden rows to read them too")


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD))


def worksheets(content: bytes) -> list[Worksheet]:
    if content.startswith(_OLD):
        with _refusing("this workbook is locked or damaged; save it without a password, or as CSV"):
            return _calamine_sheets(content, _xls_formatting)
    with _refusing("this is not an xlsx workbook, or an ods one, that can be read"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(entry.file_size for entry in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 1_000_000} MB")
        if "content.xml" in archive.namelist():
            looks = _ods_formatting(archive)  # first, since calamine unfolds every repeated cell
            return _calamine_sheets(content, lambda _, name: looks[name])
        return _xlsx_sheets(content, archive)


@contextmanager
def _refusing(cause: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # the libraries let through whatever their parsers raise
        raise InputError(f"{cause}: {error}") from None


def _unmerged(grid: _Grid) -> Iterator[list[Cell]]:
    """A merged cell holds its value wherever it reaches. One that is alone in its row is a heading, and stays one."""
    waiting = sorted(grid.merged, reverse=True)
    reaching: list[tuple[_Range, Cell]] = []
    for at, cells in enumerate(grid.rows):
        reaching = [(span, value) for span, value in reaching if span.bottom >= at]
        while waiting and waiting[-1].top <= at:
            span = waiting.pop()
            if span.left < len(cells) and cells[span.left] != "":
                is_alone = not reaching and sum(cell != "" for cell in cells) == 1
                reaching.append(
                    (span._replace(right=span.left if is_alone else min(span.right, MOST_COLUMNS)), cells[span.left])
                )
        for span, value in reaching:
            cells.extend([""] * (span.right + 1 - len(cells)))
            cells[span.left : span.right + 1] = [value] * (span.right + 1 - span.left)
        yield cells


@lru_cache(maxsize=256)
def _format_shows(code: str) -> tuple[int, bool, str]:
    """The digits, whether it is a percentage, and a unit. A % that is quoted or escaped does not multiply."""
    first = code.partition(";")[0]
    is_percentage = "%" in re.sub(r'"[^"]*"|[\\_*].|\[[^]]*]', "", first)
    unit = "".join(map("".join, re.findall(r'"([^"]*)"|\[\$([^]-]*)[^]]*]|\\([^\W\d]|%)|([$€£¥])', first)))
    return len(code) if re.fullmatch("0+", code) else 0, is_percentage, unit.strip()


def _cell(value: object, number_format: str) -> Cell:
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        return str(value).translate(UNSEEN).strip()
    number = Formatted(value)
    if number_format not in ("", "General"):
        number.digits, number.is_percentage, number.unit = _format_shows(number_format)
    return number


def _xlsx_sheets(content: bytes, archive: zipfile.ZipFile) -> list[Worksheet]:
    from openpyxl import load_workbook  # slow to import
    from openpyxl.utils import range_boundaries

    def book(*, saved: bool) -> Any:
        with warnings.catch_warnings(action="ignore"):
            return load_workbook(io.BytesIO(content), read_only=True, data_only=saved)

    # A program that cannot calculate saves 0 for each formula, and asks the spreadsheet to calculate on opening.
    settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    is_stale = re.search(rb"fullCalcOnLoad=.(1|true)", settings) is not None

    def cell_of(cell: Any, typed: object) -> Cell:
        if cell.value is None:
            is_empty = typed is None or cell.data_type != "n"
            return "" if is_empty else Uncalculated(f"a formula with no saved value; {_RECALCULATE}")
        if is_stale and cell.value == 0 and typed is not None and typed != 0:
            return Uncalculated(f"a formula whose saved value is a stand-in 0; {_RECALCULATE}")
        return _cell(cell.value, (cell.number_format or "") if cell.data_type == "n" else "")

    def load(sheet: Any) -> _Grid:
        # openpyxl tells of merged cells and hidden rows only if it holds the whole sheet in memory.
        xml = archive.read(sheet._worksheet_path)
        spans: Any = (range_boundaries(x.decode("ascii")) for x in re.findall(rb"mergeCell\s+ref=.([A-Z\d:]+)", xml))
        hidden = re.findall(rb"<(?:\w+:)?row(?=\s)(?=[^<>]*\shidden=.[1t])[^<>]*\sr=.(\d+)", xml)
        sheet.reset_dimensions()  # some writers state a wrong size
        typed: Iterable[Iterable[object]] = repeat(repeat(None))
        if re.search(rb"<(\w+:)?f[\s>/]", xml):
            (formulas := book(saved=False)[sheet.title]).reset_dimensions()
            typed = formulas.iter_rows(values_only=True)
        rows = (
            list(islice(map(cell_of, row, texts), 20 * MOST_COLUMNS))
            for row, texts in zip(sheet.iter_rows(), typed, strict=False)
        )
        merged = [_Range(top - 1, left - 1, bottom - 1, right - 1) for left, top, right, bottom in spans]
        return _Grid(rows, merged, {int(number) - 1 for number in hidden})

    return [Worksheet(x.title, x.sheet_state != "visible", partial(load, x)) for x in book(saved=True).worksheets]


class _SheetFormatting(NamedTuple):
    """What calamine does not tell of a sheet."""

    formats: dict[tuple[int, int], str]
    merged: list[_Range]
    hidden: set[int]


def _calamine_sheets(content: bytes, look_of: Callable[[bytes, str], _SheetFormatting]) -> list[Worksheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def load(name: str) -> _Grid:
        look = look_of(content, name)
        rows = (
            [_cell(value, look.formats.get((down, across), "")) for across, value in enumerate(row)]
            for down, row in enumerate(book.get_sheet_by_name(name).to_python(skip_empty_area=False))
        )
        return _Grid(rows, look.merged, look.hidden)

    sheets = [x for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
    return [Worksheet(x.name, x.visible != SheetVisibleEnum.Visible, partial(load, x.name)) for x in sheets]


def _xls_formatting(content: bytes, name: str) -> _SheetFormatting:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, on_demand=True, logfile=io.StringIO())
    sheet = book.sheet_by_name(name)
    codes = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    cells = product(range(sheet.nrows), range(sheet.ncols))
    return _SheetFormatting(
        {at: codes[sheet.cell_xf_index(*at)] for at in cells if sheet.cell_type(*at) == xlrd.XL_CELL_NUMBER},
        [_Range(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
        {at for at, row in sheet.rowinfo_map.items() if row.hidden},
    )


def _ods_formatting(archive: zipfile.ZipFile) -> dict[str, _SheetFormatting]:
    from defusedxml.ElementTree import iterparse

    looks = dict[str, _SheetFormatting]()
    look = _SheetFormatting({}, [], set())
    down = 0
    width = 0
    for _, element in iterparse(io.BytesIO(archive.read("content.xml"))):
        if element.tag == f"{_TABLE}table":
            looks[element.get(f"{_TABLE}name", "")] = look
            look = _SheetFormatting({}, [], set())
            down = 0
            width = 0
        elif element.tag == f"{_TABLE}table-row":
            rows = range(down, down + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
            across = 0
            for cell in element:
                columns = range(across, across + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
                across = columns.stop
                if not (len(cell) or cell.get(f"{_OFFICE}value-type")):
                    continue
                width = max(width, across)
                if rows.stop > MOST_ROWS or width > MOST_COLUMNS or rows.stop * width > _MOST_CELLS:
                    limits = f"{MOST_ROWS:,} rows, {MOST_COLUMNS} columns or {_MOST_CELLS:,} cells"
                    raise InputError(f"a sheet is past the limit of {limits}")
                if element.get(f"{_TABLE}visibility", "visible") != "visible":
                    look.hidden.update(rows)
                if cell.get(f"{_OFFICE}value-type") == "percentage":
                    look.formats.update(dict.fromkeys(product(rows, columns), "0%"))
                high, wide = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                if high * wide > 1:
                    look.merged.extend(_Range(y, columns.start, y + high - 1, columns.start + wide - 1) for y in rows)
            down = rows.stop
            element.clear()
    return looks
