"""The one reader of tables: it finds the sheet, the delimiter and the header."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from effage.base.problems import InputError, Problem, unknown
from effage.formats.tables.cells import LARGEST_TABLE, Cell, Line, Reading, RowProblem, as_text, readings, refuse_row
from effage.formats.tables.input_table import InputTable, chosen_uses, column_keys, filled_columns, is_spelt
from effage.formats.tables.options import TableOptions
from effage.formats.tables.workbooks import is_workbook, worksheets

_HEAD = 50
_LAST_HEADER_ROW = 1000


class NoHeader(InputError):
    """`columns` holds what the header seems to be."""

    columns: Sequence[str] = ()


class _Candidate(NamedTuple):
    """One way to read a file, with its first rows and the index of the header among them."""

    reading: Reading
    head: list[Line]
    header: int

    def fit(self) -> tuple[int, int]:
        """A wide header, with few rows that are wider."""
        width = len(self.head[self.header].cells)
        return width, -sum(len(line.cells) > width for line in self.head[self.header :])


def _readings(content: bytes | str, options: TableOptions) -> Iterator[Reading]:
    if isinstance(content, str) or not is_workbook(content) or len(content) > LARGEST_TABLE:
        if options.sheet is not None:
            raise InputError(f"this is no workbook, so it has no sheet '{options.sheet}'")
        yield from readings(content, options.encoding)
        return
    sheets = worksheets(content)
    names = options.preview.sheets = [sheet.name for sheet in sheets]
    if options.sheet is not None:
        if not (asked := [sheet for sheet in sheets if is_spelt(sheet.name, options.sheet)]):
            raise InputError(unknown("sheet", options.sheet, names))
        yield asked[0].reading([], hidden_rows=options.hidden_rows)
        return
    for sheet in (sheet for sheet in sheets if not sheet.is_hidden):
        others = ", ".join(f"'{x.name}'{' (hidden)' if x.is_hidden else ''}" for x in sheets[:10] if x is not sheet)
        notes = [f"only the sheet '{sheet.name}' was read, and not {others}"] if others else []
        yield sheet.reading(notes, hidden_rows=options.hidden_rows)


def read_sheet(
    content: bytes | str,
    is_header: Callable[[list[str]], bool],
    wanted: str,
    uses: Sequence[str],
    options: TableOptions,
) -> InputTable:
    """Of the ways to split the file, the one with a header that fits its rows.

    `wanted` describes that header, and `uses` are what a column can be chosen as.
    """

    def fits(line: Line) -> bool:
        headings = [as_text(cell) for cell in line.cells]
        return is_header(column_keys(headings, chosen_uses(headings, options)))

    def show(reading: Reading, head: list[Line], header: Line | None) -> None:
        preview.sheet = reading.sheet
        preview.lines = head
        preview.header_row = header.number if header else None
        preview.uses = chosen_uses([as_text(cell) for cell in header.cells], options) if header else {}

    if options.decimal not in (None, ",", "."):
        raise InputError(f"the decimal mark is ',' or '.', got '{options.decimal}'")
    if (row := options.header_row) is not None and not 1 <= row <= _LAST_HEADER_ROW:
        raise refuse_row(f"the header row is from 1 to {_LAST_HEADER_ROW}, got {row}")
    preview = options.preview
    preview.offered = uses
    candidates: list[_Candidate] = []
    likely_header: list[Cell] = []
    failures: list[InputError] = []
    guesses: Sequence[str] = ()
    for reading in _readings(content, options):
        guesses = reading.notes if reading.delimiter else ()  # a wrong code page may be why no header is found
        try:
            head = list(islice(reading.lines, _HEAD + (row or 0)))
        except InputError as error:
            failures.append(error)
            continue
        words = (line for line in head[: row or 10] if (line.number == row if row else _is_words(line)))
        likely = max(words, key=lambda line: len(line.cells), default=None)
        if not preview.lines or (likely and len(likely.cells) > len(likely_header)):
            likely_header = likely.cells if likely else []
            show(reading, head, likely)
        if headers := [at for at, line in enumerate(head) if row in (None, line.number) and fits(line)]:
            # A title may hold a heading's word too, but it is narrower.
            header = max(headers, key=lambda at: len(filled_columns(head[at])))
            candidates.append(_Candidate(reading, head, header))
            if not reading.delimiter:  # of a workbook, the first sheet that will do
                break
    if not candidates:
        if failures:
            raise failures[-1]
        if len(preview.sheets) > 1 and options.sheet is None:
            guesses = [f"a hidden sheet is read only if it is named; the sheets are: {', '.join(preview.sheets[:20])}"]
        raise _no_header(wanted, row, likely_header, guesses)
    best = max(candidates, key=_Candidate.fit)
    show(best.reading, best.head, best.head[best.header])
    return InputTable(best.reading, [*best.head, *best.reading.lines], best.header, options)


def _no_header(wanted: str, row: int | None, likely: list[Cell], guesses: Sequence[str]) -> NoHeader:
    columns = [text for cell in likely if (text := as_text(cell)[:200])]
    causes = [f"found no header with {wanted} in row {row}" if row else f"found no header with {wanted}"]
    if columns:
        causes.append(f"the columns seem to be: {', '.join(columns[:30])[:600]}")
    kind = RowProblem if row else Problem
    error = NoHeader([kind((), "; ".join([*causes, *guesses]))])
    error.columns = columns
    return error


def _is_words(line: Line) -> bool:
    return all(isinstance(cell, str) and not cell.lstrip("+-")[:1].isdigit() for cell in line.cells)
