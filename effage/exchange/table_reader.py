"""The one reader of tables: it finds the header, and reads numbers in the file's own notation."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from effage.base.problems import InputError, Problem
from effage.base.units import parse_number
from effage.exchange.cells import Cell, Line, Reading, as_text, readings

_HEAD = 50
_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_SUMMARY = re.compile(r"(?i)(grand |sub)?(totals?|totale|sum|summe|somme|gesamt|average|mean):?")
_NAMES = ("name", "id", "identifier", "asset", "tag", "part")
_MOST_PROBLEMS = 20
_UNIT = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]\s*$")
_EITHER = re.compile(r"[+\-−]?[1-9]\d{0,2}([,.])\d{3}")
_FRACTION = re.compile(r"[+\-−]?[\d\s'’,.]*?([,.])\d+(?:[eE][+-]?\d+)?")


class NoHeader(InputError):
    """`columns` holds what the header seems to be."""

    columns: Sequence[str] = ()


def folded(name: str) -> str:
    """A name without its case, its spaces and a unit in brackets."""
    return re.sub(r"[\s_-]+", "", _UNIT.sub("", plain := unicodedata.normalize("NFKC", name)) or plain).casefold()


def match(text: str, names: Iterable[str]) -> str | None:
    """The name that `text` stands for. Of several, only one that is spelt the same."""
    found = [name for name in names if folded(name) == folded(text)]
    exact = [name for name in found if name in (text, _UNIT.sub("", text).strip())]
    if exact:
        return exact[0]
    return found[0] if len(found) == 1 else None


class Sheet:
    """A header, and the rows under it. Faults are gathered, and `finish` raises them together."""

    def __init__(self, reading: Reading, lines: Sequence[Line], header: int, decimal: str | None = None) -> None:
        if decimal not in (None, ",", "."):
            raise InputError(f"the decimal mark is ',' or '.', got '{decimal}'")
        self._delimiter = reading.delimiter
        self._decimal = decimal
        self._faults = list[Problem]()
        self.first = min(next(at for at, cell in enumerate(line.cells) if cell != "") for line in lines[header:])
        """The first column that holds anything."""
        self._names = self.first
        self.header, self.lines = lines[header], lines[header + 1 :]
        self.headings = [as_text(cell) for cell in self.header.cells]
        self.notes = list(reading.notes)
        self._guesses = [Problem((), note, "warning") for note in reading.notes if self._delimiter]
        if header:
            self.notes.append(f"the header is in row {self.header.number}; what stands above it was taken as a title")
        for line in self.lines:
            if self._delimiter and len(line.cells) > len(self.headings):
                self.fault(
                    line, len(line.cells) - 1, "this cell has no heading; is there a stray separator in the row?"
                )

    def find_names(self, others: Collection[str], noun: str) -> int:
        """The column that names the rows: the first, or if that is one of `others`, one with a heading like Name."""
        if match(self.headings[self.first], others):
            named = [at for at, text in enumerate(self.headings) if match(text, _NAMES) and not match(text, others)]
            if not named:
                self.fault(self.header, self.first, f"the first column, or one headed Name, must hold the {noun}")
                self.finish()
            self._names = named[0]
        return self._names

    def leave_out_totals(self, words: Collection[str] = ()) -> None:
        """Unless their label is one of `words`, as Average may be."""
        while self.lines and _SUMMARY.fullmatch(label := self.text(self.lines[-1], self._names)):
            if match(label, words):
                return
            self.notes.append(f"row {self.lines[-1].number}, '{label}', sums up the others and was left out")
            self.lines = self.lines[:-1]

    def ignore(self, columns: Iterable[int]) -> None:
        if headings := [self.headings[at] for at in columns if self.headings[at]]:
            self.notes.append(f"these columns were ignored: {', '.join(headings)}")

    def cell(self, line: Line, column: int) -> Cell:
        return line.cells[column] if column < len(line.cells) else ""

    def text(self, line: Line, column: int) -> str:
        return as_text(self.cell(line, column))

    def unit(self, column: int) -> str:
        return found[1].strip() if (found := _UNIT.search(self.headings[column].translate(_NARROW))) else ""

    def columns(self, names: Iterable[str], but: int | None = None) -> dict[str, int]:
        """Where each of `names` stands, if it does."""
        known, found = list(names), dict[str, int]()
        for column, heading in enumerate(self.headings):
            if column != but and (name := match(heading, known)) and found.setdefault(name, column) != column:
                self.fault(self.header, column, f"an earlier column also stands for '{name}'")
        return found

    def fault(self, line: Line, column: int, cause: str) -> None:
        heading = f" ({self.headings[column][:40]})" if any(self.headings[column : column + 1]) else ""
        self._faults.append(Problem((), f"row {line.number}, column {column + 1}{heading}: {cause}"))
        if len(self._faults) >= _MOST_PROBLEMS:
            self.finish()

    def finish(self) -> None:
        if self._faults:
            raise InputError([*self._guesses, *self._faults])

    @cached_property
    def _marks(self) -> dict[int, set[str]]:
        """By column, the decimal marks of the numbers that can be read in one way only."""
        found: dict[int, set[str]] = {}
        names = self._names if len(self.headings) > self.first + 1 else None  # a name may look like a number
        for line in self.lines:
            for column, cell in enumerate(line.cells):
                fraction = isinstance(cell, str) and not _EITHER.fullmatch(cell) and _FRACTION.fullmatch(cell)
                if fraction and column != names and fraction[0].count(fraction[1]) == 1:
                    found.setdefault(column, set()).add(fraction[1])
        return found

    def _mark(self, column: int) -> str | None:
        marks = self._marks.get(column) or set[str]().union(*self._marks.values())
        return self._decimal or (next(iter(marks)) if len(marks) == 1 else None)

    def number(self, line: Line, column: int) -> float | None:
        """None for an empty cell, and after a fault."""
        cell = self.cell(line, column)
        if not isinstance(cell, str):
            return float(cell)
        if not cell:
            return None
        if either := _EITHER.fullmatch(cell := cell.translate(_NARROW)):
            plain = either[1] == "." and self._delimiter != ";" and len(self._marks.get(column, ())) < 2
            if (mark := self._mark(column) or ("." if plain else None)) is None:
                whole = cell.replace(either[1], "")
                part = cell.replace(",", ".").rstrip("0").rstrip(".")
                self.fault(line, column, f"'{cell}' could mean {whole} or {part}; name the decimal mark, or retype it")
                return None
            cell = cell.replace(",", ".") if either[1] == mark else cell.replace(either[1], "")
        with suppress(InputError):
            return parse_number(cell)
        self.fault(line, column, f"expected a number, got '{cell[:60]}'")
        return None


class _Candidate(NamedTuple):
    reading: Reading
    head: list[Line]
    header: int

    def fit(self) -> tuple[int, int]:
        """A wide header, with few rows that are wider."""
        width = len(self.head[self.header].cells)
        return width, -sum(len(line.cells) > width for line in self.head[self.header :])


def read_sheet(
    content: bytes | str,
    is_header: Callable[[list[str]], bool],
    wanted: str,
    *,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Sheet:
    """Of the ways to split the file, the one with a header that fits its rows. `wanted` describes that header."""
    candidates: list[_Candidate] = []
    likely_header: list[Cell] = []
    failures: list[InputError] = []
    guesses: Sequence[str] = ()
    for reading in readings(content, encoding):
        guesses = reading.notes if reading.delimiter else ()  # a wrong code page may be why no header is found
        try:
            head = list(islice(reading.lines, _HEAD))
        except InputError as error:
            failures.append(error)
            continue
        likely_header = max([likely_header, *(line.cells for line in head[:10] if _is_words(line))], key=len)
        if headers := [at for at, line in enumerate(head) if is_header([as_text(cell) for cell in line.cells])]:
            # A title may hold a heading's word too, but it is narrower.
            header = max(headers, key=lambda at: sum(cell != "" for cell in head[at].cells))
            candidates.append(_Candidate(reading, head, header))
            if not reading.delimiter:  # of a workbook, the first sheet that will do
                break
    if not candidates:
        raise failures[-1] if failures else _no_header(wanted, likely_header, guesses)
    best = max(candidates, key=_Candidate.fit)
    return Sheet(best.reading, [*best.head, *best.reading.lines], best.header, decimal)


def _no_header(wanted: str, likely: list[Cell], guesses: Sequence[str]) -> NoHeader:
    columns = [text for cell in likely if (text := as_text(cell)[:200])]
    causes = [f"found no header with {wanted}"]
    if columns:
        causes.append(f"the columns seem to be: {', '.join(columns[:30])[:600]}")
    error = NoHeader("; ".join([*causes, *guesses]))
    error.columns = columns
    return error


def _is_words(line: Line) -> bool:
    return all(isinstance(cell, str) and not cell.lstrip("+-")[:1].isdigit() for cell in line.cells)
