"""A table under its header: what its columns are used as, and its numbers in the file's own notation."""

import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from effage.base.problems import InputError, Problem, unknown
from effage.base.units import parse_number
from effage.formats.tables.cell_text import is_date, is_missing, is_unit, split_unit
from effage.formats.tables.cells import Cell, Line, Reading, RowProblem, Uncalculated, as_text, refuse_row
from effage.formats.tables.options import IGNORE, TableOptions

_NARROW = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_TOTAL = r"(?:grand |sub[- ]?)?(?:totals?|totale)|sum|summe|zwischensumme|somme|gesamt|average|avg\.?"
_SUMMARY = re.compile(
    rf"(?i)(?:{_TOTAL}|mean|median|min(?:imum)?\.?|max(?:imum)?\.?|count|st(?:d|andard)?\.? ?dev(?:iation)?\.?):?"
    rf"|(?:{_TOTAL}):? \D.*|.+ (?:sub[- ]?)?(?:total|average):?"
)
_MOST_NAMED = 5
_MOST_PROBLEMS = 20
_UNIT = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]\s*$")
_EITHER = re.compile(r"[+\-−]?[1-9]\d{0,2}([,.])\d{3}")
_FRACTION = re.compile(r"[+\-−]?[\d\s'’,.]*?([,.])\d+(?:[eE][+-]?\d+)?")


@lru_cache(maxsize=4096)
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


class LayoutNote(str):
    """A note on where the header is, or on which column an alias stands for."""


class InputTable:
    """A header, and the rows under it. Faults are gathered, and `finish` raises them together."""

    def __init__(self, reading: Reading, lines: Sequence[Line], header: int, options: TableOptions) -> None:
        self._delimiter = reading.delimiter
        self._decimal = options.decimal
        self._preview = options.preview
        self._units = dict[int, str]()
        self._missing = dict[tuple[int, int], str]()
        self._faults = list[Problem]()
        self.tolerates: Callable[[Line, int, str], bool] = lambda line, column, cause: False
        """Offered each fault. One that it takes does not refuse the table."""
        self.first = min(next(at for at, cell in enumerate(line.cells) if cell != "") for line in lines[header:])
        """The first column that holds anything."""
        self._names = self.first
        self.header = lines[header]
        self.lines = lines[header + 1 :]
        self.headings = [as_text(cell) for cell in self.header.cells]
        self.chosen = chosen_uses(self.headings, options)
        """What the user said that columns are."""
        self.keys = column_keys(self.headings, self.chosen)
        """The headings as they are matched."""
        self.ignored = {at for at, key in enumerate(self.keys) if not key and self.headings[at]}
        self.uses = self._preview.uses = dict[int, str]()
        self.notes = list(reading.notes)
        for column in options.columns or ():
            if _column(column, self.headings) is None:
                raise refuse_row(f"row {self.header.number}: {unknown('column', str(column), self.headings)}")
        self._guesses = [Problem((), note, "warning") for note in reading.notes if self._delimiter]
        if header:
            note = f"the header is in row {self.header.number}; what stands above it was taken as a title"
            self.notes.append(LayoutNote(note))
        self.leave_out(lambda line: line.cells == self.header.cells, "repeat the header")
        for line in self.lines:
            if self._delimiter and len(line.cells) > len(self.headings):
                self.fault(
                    line, len(line.cells) - 1, "this cell has no heading; is there a stray separator in the row?"
                )

    def find_names(self, others: Collection[int], use: str, headings: Sequence[str]) -> int:
        """The column that names the rows, which is none of `others`. `headings` are its usual ones, best first."""
        free = [at for at in range(self.first, len(self.keys)) if at not in others and at not in self.ignored]
        found = [at for at in free if self.chosen.get(at) == use]
        found += [at for at in free if at == self.first and match(self.keys[at], [*headings, "name"])]
        headed = [at for heading in headings for at in free if match(self.keys[at], [heading])]
        found += [at for at in headed if self.first not in free or self._naming(at)[0] >= self._naming(self.first)[0]]
        if not free:
            self.fault(self.header, self.first, f"no column is left for the {use}; add one headed Name")
            self.finish()
        if not found:
            best = max(free, key=self._naming)
            # The first stands unless it repeats itself where a column of tags does not.
            stands = self.first in free and (self._naming(self.first)[0] or not all(self._naming(best)))
            found = [self.first if stands else best]
        self._names = found[0]
        if self._names != self.first and self._names not in self.chosen:
            self.notes.append(f"the column '{self.headings[self._names]}' was taken as the {use}")
        self.uses[self._names] = use
        return self._names

    def _naming(self, column: int) -> tuple[bool, bool]:
        """Whether its cells differ from row to row, and whether they look like tags such as Q12."""
        full = [
            line for line in self.lines[:1000] if len(filled_columns(line)) > 1 and not _SUMMARY.fullmatch(_label(line))
        ]
        texts = [as_text(self.cell(line, column)) for line in full]
        tags = sum(any(map(str.isdigit, x)) and x[:1].isalpha() for x in texts)
        return len(set(texts) - {""}) >= 0.9 * len(texts), 2 * tags > len(texts)

    def label_with(self, column: int) -> None:
        """For a table whose rows have no names: the column where a word such as Total would stand."""
        self._names = column

    def take_units(self, known: Collection[str] = (), words: Collection[str] = ()) -> None:
        """From a second header row, if there is one. `known` are units too, and `words` are not."""
        if not self.lines:
            return
        line = self.lines[0]
        heads = self.headings
        texts = {
            at: as_text(line.cells[at])
            for at in filled_columns(line)
            if at < len(heads) and line.cells[at] != heads[at]
        }
        units = {at: x for at, x in texts.items() if (is_unit(x) or x in known) and not match(x, words)}
        label = texts.get(self._names, "")
        is_label = not label or re.fullmatch(r"(?i)units?:?|-|[(\[].*|[ymdhs]+[-/.:][-/.: ymdhs]+|utc", label)
        has_numbers = any(text.lstrip("+-")[:1].isdigit() for at, text in texts.items() if at not in units)
        if units and not has_numbers and (is_label or (label in known or (self._names in units and len(label) > 1))):
            self._units = {at: text.strip("()[] ") for at, text in units.items() if text.strip("()[]-")}
            self.lines = self.lines[1:]
            self._preview.units_row = line.number
            self.notes.append(f"row {line.number} was taken as the columns' units")

    def leave_out(self, is_left_out: Callable[[Line], bool], why: str) -> list[Line]:
        if out := [line for line in self.lines if is_left_out(line)]:
            numbers = {line.number for line in out}
            self.lines = [line for line in self.lines if line.number not in numbers]
            self._preview.left_out |= numbers
            if why:
                self.notes.append(f"rows that {why} were left out: {named_rows(out)}")
        return out

    def leave_out_totals(self, words: Collection[str] = ()) -> None:
        """Wherever they stand, unless their label is one of `words`, as Average may be."""

        def label(line: Line) -> str:
            return as_text(self.cell(line, self._names)) or _label(line)

        out = self.leave_out(lambda line: bool(_SUMMARY.fullmatch(x := label(line))) and not match(x, words), "")
        if len(out) == 1:
            self.notes.append(f"row {out[0].number}, '{label(out[0])}', sums up the others and was left out")
        elif out:
            self.notes.append(f"rows that sum up the others were left out: {named_rows(out)}")

    def leave_out_headings(self, is_data: Callable[[int, str], bool]) -> None:
        """Group headings and footers: rows of one text, unless `is_data` holds for its column and that text."""

        def is_heading(line: Line) -> bool:
            at, *others = filled_columns(line)
            return not others and isinstance(text := line.cells[at], str) and not is_data(at, text)

        self.leave_out(is_heading, "look like group headings or footers")

    def ignore(self, columns: Iterable[int], fate: str = "were ignored") -> None:
        if headings := [" ".join(self.headings[at].split()) for at in columns if self.headings[at]]:
            self.notes.append(f"these columns {fate}: {', '.join(headings)}")

    def cell(self, line: Line, column: int) -> Cell:
        return line.cells[column] if column < len(line.cells) else ""

    def text(self, line: Line, column: int) -> str:
        if isinstance(cell := self.cell(line, column), Uncalculated):
            self.fault(line, column, f"this is {cell}")
            self.finish()
        return as_text(cell)

    def entry(self, line: Line, column: int, words: Collection[str] = ()) -> str:
        """Its text; but empty for a mark such as N/A, unless that is one of `words`."""
        if is_missing(text := self.text(line, column)) and not any(is_spelt(text, word) for word in words):
            self._missing[line.number, column] = text
            return ""
        return text

    def unit(self, column: int) -> str:
        found = _UNIT.search(self.headings[column].translate(_NARROW))
        return self._units.get(column) or (found[1].strip() if found else "")

    def columns(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> dict[str, int]:
        """Where each of `names` stands, if it does. An alias counts where its name is missing."""
        known = list(names)
        found = dict[str, int]()
        for column, key in enumerate(self.keys):
            name = match(key, known) if key and column not in self.uses else None
            if name and found.setdefault(name, column) != column:
                self.fault(self.header, column, f"an earlier column also stands for '{name}'")
        for column, key in enumerate(self.keys):
            if aliases and (alias := match(key, aliases)) and found.setdefault(aliases[alias], column) == column:
                self.notes.append(LayoutNote(f"the column '{self.headings[column]}' was taken as {aliases[alias]}"))
        self.uses.update({column: name for name, column in found.items()})
        return found

    def fault(self, line: Line, column: int, cause: str) -> None:
        if self.tolerates(line, column, cause):
            return
        heading = f" ({self.headings[column][:40]})" if any(self.headings[column : column + 1]) else ""
        self._faults.append(RowProblem((), f"row {line.number}, column {column + 1}{heading}: {cause}"))
        if len(self._faults) >= _MOST_PROBLEMS:
            self.finish()

    def finish(self) -> None:
        if self._faults:
            raise InputError([*self._guesses, *self._faults])

    def report(self) -> list[str]:
        """`finish`, and then all that there is to know about how the table was read."""
        self.finish()
        if not self._missing:
            return self.notes
        (row, column), text = min(self._missing.items())
        count = f"{len(self._missing):,}, and the first is '{text}' in row {row}, column {column + 1}"
        return [*self.notes, f"marks for no value were read as empty cells: {count}"]

    @cached_property
    def _marks(self) -> dict[int, set[str]]:
        """By column, the decimal marks of the numbers that can be read in one way only."""
        found: dict[int, set[str]] = {}
        names = self._names if len(self.headings) > self.first + 1 else None  # a name may look like a number
        for line in self.lines:
            for column, cell in enumerate(line.cells):
                text = split_unit(cell)[1] if isinstance(cell, str) and column in self.uses else cell
                fraction = isinstance(text, str) and not _EITHER.fullmatch(text) and _FRACTION.fullmatch(text)
                if fraction and column != names and fraction[0].count(fraction[1]) == 1:
                    found.setdefault(column, set()).add(fraction[1])
        return found

    def _mark(self, column: int) -> str | None:
        marks = self._marks.get(column) or set[str]().union(*self._marks.values())
        return self._decimal or (next(iter(marks)) if len(marks) == 1 else None)

    def amount(self, line: Line, column: int) -> tuple[float | None, str]:
        """A number, and the unit or currency that is typed beside it."""
        if not isinstance(cell := self.cell(line, column), str):
            return float(cell), ""
        before, digits, after = split_unit(self.entry(line, column).translate(_NARROW))
        # As in a field of the window, a comma before three digits groups thousands after a currency sign.
        usual = "." if before and "," in digits else None
        return self._parse(line, column, digits, usual), f"{after} {before}".strip()

    def number(self, line: Line, column: int) -> float | None:
        """None for an empty cell, and after a fault."""
        cell = self.cell(line, column)
        return self._parse(line, column, self.entry(line, column)) if isinstance(cell, str) else float(cell)

    def _parse(self, line: Line, column: int, cell: str, usual_mark: str | None = None) -> float | None:
        if not cell:
            return None
        if either := _EITHER.fullmatch(cell := cell.translate(_NARROW)):
            plain = either[1] == "." and self._delimiter != ";" and len(self._marks.get(column, ())) < 2
            if (mark := self._mark(column) or ("." if plain else usual_mark)) is None:
                whole = cell.replace(either[1], "")
                part = cell.replace(",", ".").rstrip("0").rstrip(".")
                self.fault(line, column, f"'{cell}' could mean {whole} or {part}; name the decimal mark, or retype it")
                return None
            cell = cell.replace(",", ".") if either[1] == mark else cell.replace(either[1], "")
        with suppress(InputError):
            return parse_number(cell)
        aside = ", which is a date" if is_date(cell) else ""
        self.fault(line, column, f"expected a number, got '{cell[:60]}'{aside}")
        return None


def is_spelt(text: str, word: str) -> bool:
    return text.casefold() == word.casefold()


def filled_columns(line: Line) -> list[int]:
    return [at for at, cell in enumerate(line.cells) if cell != ""]


def _label(line: Line) -> str:
    return as_text(next(cell for cell in line.cells if cell != ""))


def named_rows(lines: Sequence[Line], names: int | None = None) -> str:
    labels = ((x.number, _label(x) if names is None else as_text(x.cells[names])) for x in lines[:_MOST_NAMED])
    named = ", ".join(f"'{label[:40]}' in row {number}" for number, label in labels)
    return f"{named} and {len(lines) - _MOST_NAMED:,} more" if len(lines) > _MOST_NAMED else named


def _column(named: str | int, headings: Sequence[str]) -> int | None:
    if isinstance(named, str) and (heading := named if named in headings else match(named, filter(None, headings))):
        return headings.index(heading)
    return int(named) - 1 if re.fullmatch(r"\d{1,4}", str(named)) and 1 <= int(named) <= len(headings) else None


def chosen_uses(headings: Sequence[str], options: TableOptions) -> dict[int, str]:
    chosen = dict[int, str]()
    for named, said in (options.columns or {}).items():
        if (use := match(said, uses := [*options.preview.offered, IGNORE])) is None:
            raise InputError(f"the column '{named}': {unknown('use', said, uses)}")
        if (at := _column(named, headings)) is not None:
            if use != IGNORE and use in chosen.values() and chosen.get(at) != use:
                raise InputError(f"two columns were chosen as '{use}'")
            chosen[at] = use
    return chosen


def column_keys(headings: Sequence[str], chosen: Mapping[int, str]) -> list[str]:
    """A chosen use replaces its column's heading, and is taken from any other column."""
    keys = [chosen.get(at, "" if match(text, chosen.values()) else text) for at, text in enumerate(headings)]
    return ["" if chosen.get(at) == IGNORE else key for at, key in enumerate(keys)]
