"""A system's parts as the rows of a spreadsheet, and back."""

import math
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from effage.base.money import split_money
from effage.base.problems import InputError, unknown
from effage.base.spec import children
from effage.base.units import TimeUnit, parse_rate, parse_time, split_time
from effage.base.validation import validate
from effage.expressions.formula import plus, times
from effage.formats.tables.cell_text import is_date
from effage.formats.tables.cells import Line
from effage.formats.tables.input_table import InputTable, match
from effage.formats.tables.options import TableOptions
from effage.formats.tables.reader import read_sheet
from effage.laws.model import DIMENSIONS, LAWS, Conditional, Discrete, Law
from effage.system.model import MOST_PARTS, Part

_PLAIN = {name: law for name, law in LAWS.items() if law not in (Conditional, Discrete)}
_PARAMETERS = list(dict.fromkeys(key for law in _PLAIN.values() for key in law.model_fields if key != "law"))
_COLUMNS = ("law", "life", *_PARAMETERS, "cost", "duration")
_ALIASES = {
    **dict.fromkeys(("β", "weibull shape", "shape parameter"), "shape"),
    **dict.fromkeys(("eta", "η", "weibull scale", "scale parameter", "characteristic life"), "scale"),
    **dict.fromkeys(("lambda", "λ", "failure rate"), "rate"),
    "distribution": "law",
    "μ": "mu",
    "σ": "sigma",  # noqa: RUF001
}
_NAME = "name"
_KEPT = "as it is"
"""In place of a law that does not fit a row."""


def part_rows(parts: Mapping[str, Part]) -> list[list[Any]]:
    rows = []
    for name, part in parts.items():
        life = children(part.life) if isinstance(part.life, Law) else {"law": "fixed", "life": part.life}
        duration = _KEPT if isinstance(part.duration, Law) else part.duration
        life = {"law": _KEPT} if isinstance(part.life, Conditional | Discrete) else life
        rows.append({"part": name, **life, "cost": part.cost, "duration": duration})
    columns = ["part", *(key for key in _COLUMNS if key == "law" or any(row.get(key) is not None for row in rows))]
    return [[key.capitalize() for key in columns], *([row.get(key) for key in columns] for row in rows)]


def read_parts(
    content: bytes | str, present: Mapping[str, Part], unit: TimeUnit, currency: str, options: TableOptions
) -> tuple[dict[str, Part], list[str]]:
    """The parts that the table lists, and what to know. What it leaves out of a present part is kept."""

    def is_header(cells: list[str]) -> bool:
        return len(cells) > 1 and any(match(cell, (*_COLUMNS, *_ALIASES)) for cell in cells if cell)

    wanted = "a name and then Law, Shape, Scale, Cost or the like"
    sheet = read_sheet(content, is_header, wanted, [_NAME, *_COLUMNS], options)
    # Model and Location are parameters of laws, but in the first column they head the names.
    figures = [at for at, key in enumerate(sheet.keys) if match(key, (*_COLUMNS, *_ALIASES))]
    if match(sheet.keys[sheet.first], ("model", "location")) and sheet.first not in sheet.chosen:
        figures.remove(sheet.first)
    names = sheet.find_names(figures, _NAME, ("part", _NAME, "part name", "id", "identifier", "asset", "tag"))
    columns = sheet.columns(_COLUMNS, _ALIASES)
    parts = dict[str, Part]()
    sheet.take_units([currency])
    sheet.leave_out_totals(present)
    sheet.leave_out_headings(lambda at, text: text in present or at in columns.values())
    if len(sheet.lines) > MOST_PARTS or (present and not sheet.lines):
        raise InputError(f"a table holds from 1 to {MOST_PARTS} parts, and this has {len(sheet.lines):,}")
    reader = _PartReader(sheet, unit, currency)
    for line in sheet.lines:
        name = sheet.text(line, names)
        if not name or name in parts:
            sheet.fault(line, names, f"the part '{name}' stands twice" if name else "the name is missing")
        given = {key: at for key, at in columns.items() if sheet.entry(line, at) not in ("", _KEPT)}
        try:
            old = children(present[name]) if name in present else {}
            parts[name] = validate(Part, old | reader.part(line, given))
        except InputError as error:
            sheet.finish()  # a cell that could not be read is the cause, if there is one
            sheet.fault(line, names, str(error.problems[0]))
    sheet.finish()
    sheet.ignore(at for at in range(len(sheet.headings)) if at not in (names, *columns.values()))
    return parts, sheet.report()


class _PartReader:
    """Times come out in the project's unit, and costs must share one currency."""

    def __init__(self, sheet: InputTable, unit: TimeUnit, currency: str) -> None:
        self._sheet = sheet
        self._unit = unit
        self._currency = currency

    def part(self, line: Line, given: dict[str, int]) -> dict[str, Any]:
        """`given` holds the column of each key that the row fills."""
        named = self._sheet.text(line, given["law"]) if "law" in given else "weibull"
        if "beta" in given and "shape" not in given and "scale" in given and match(named, ["weibull"]):
            given = {"shape" if key == "beta" else key: at for key, at in given.items()}  # else it is the beta law's
            self._note(f"the column '{self._sheet.headings[given['shape']]}' was taken as a Weibull law's shape")
        part: dict[str, Any] = {x: self._value(line, given[x], x) for x in ("cost", "duration", "life") if x in given}
        keys = [key for key in _PARAMETERS if key in given]
        implied = "weibull" if keys and set(keys) <= {"shape", "scale"} else ""
        typed = self._sheet.text(line, given["law"]) if "law" in given else implied
        if (law := match(typed, ["fixed", *_PLAIN])) is None and (typed or keys):
            raise InputError(unknown("law", typed, ["fixed", *_PLAIN]) if typed else "name the law in a column Law")
        if law in _PLAIN:
            needed = [key for key, field in _PLAIN[law].model_fields.items() if field.is_required() and key != "law"]
            if lacking := [key.capitalize() for key in needed if key not in keys]:
                raise InputError(f"a {law} law needs a value under {' and '.join(lacking)}")
            part["life"] = {"law": law, **{key: self._value(line, given[key], key) for key in keys}}
        return part

    def _value(self, line: Line, at: int, key: str) -> float | str | None:
        text = self._sheet.text(line, at)
        try:
            if key == "model":
                return text
            if is_date(text) or (key != "rate" and re.fullmatch(r"\d\d?/(19|20)\d\d", text)):
                raise InputError(f"expected a number, got '{text}', which is a date")
            return self._cost(line, at) if key == "cost" else self._quantity(line, at, key, text)
        except InputError as error:
            self._sheet.fault(line, at, error.problems[0].message)
            return None

    def _note(self, note: str) -> None:
        if note not in self._sheet.notes:
            self._sheet.notes.append(note)

    def _cost(self, line: Line, at: int) -> float | None:
        sheet = self._sheet
        number, typed = sheet.amount(line, at)
        unit = typed or sheet.unit(at) or getattr(sheet.cell(line, at), "unit", "")
        if number is None or not unit:
            return number
        scale, named = split_money(f"1 {unit}")
        if not re.fullmatch(r"1(e\d)?", scale):
            if typed:
                raise InputError(f"expected a sum of money, got '{sheet.text(line, at)[:60]}'")
            self._note(f"the unit of '{sheet.headings[at]}' was not understood, and its numbers were taken as they are")
            return number
        self._currency = self._currency or named
        try:
            split_money(f"1 {unit}", self._currency)
        except InputError:
            raise InputError(f"the other costs are in {self._currency}, and {named} is not converted") from None
        return number * float(scale)

    def _quantity(self, line: Line, at: int, key: str, text: str) -> float | str | None:
        sheet = self._sheet
        cell = self._sheet.cell(line, at)
        power = 1 if key in ("life", "duration") else DIMENSIONS.get(key, 0)  # of time, in its unit
        shown = getattr(cell, "unit", "")
        unit = shown if split_time(f"1 {shown}")[1] else sheet.unit(at)
        value: float | str | None = text
        if not isinstance(cell, str) or _is_numeric(text):
            value = sheet.number(line, at)
        elif power:
            with suppress(InputError):  # else it is an expression
                if power == 1:
                    value = parse_time(text, self._unit)
                    unit = "" if split_time(text)[1] else unit
                elif split_time(text)[1]:
                    value = parse_rate(text, self._unit)
                    unit = ""
        if value is None or not (power or key == "mu") or unit in ("", "-"):
            return value
        factor = self._time_in(unit, is_rate=power < 0)
        if key == "mu":  # the mean of the logarithm
            return plus(value, math.log(factor))
        return times(value, factor**power)

    def _time_in(self, unit: str, *, is_rate: bool) -> float:
        """The time that a unit such as `years`, `ln h`, `1/year` or `per 1000 h` names."""
        before = r"(?i)^(?:1|failures?)?\s*(?:/|per\b)|\s*(?:\^?-1|⁻¹)$" if is_rate else r"(?i)^(?:in|ln|log)\b"
        period = re.sub(before, "", unit).strip()
        with suppress(InputError):
            if split_time(period)[1] and (
                time := parse_time(period if period[0].isdigit() else f"1 {period}", self._unit)
            ):
                return time
        raise InputError(f"expected a unit such as {'per year or 1/h' if is_rate else 'h or years'}, got '{unit}'")


def _is_numeric(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text)
    return all(char.isdigit() or char in " +-−.,'’eE" for char in plain) and any(map(str.isdigit, plain))
