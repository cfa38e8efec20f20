"""A system's parts as the rows of a spreadsheet, and back."""

import unicodedata
from collections.abc import Mapping
from typing import Any

from effage.base.problems import InputError, unknown
from effage.base.spec import children
from effage.base.units import TimeUnit, parse_time
from effage.base.validation import validate
from effage.exchange.cells import Line
from effage.exchange.table_reader import Sheet, match, read_sheet
from effage.laws.model import DIMENSIONS, LAWS, Conditional, Discrete, Law
from effage.system.model import MOST_PARTS, Part

_PLAIN = {name: law for name, law in LAWS.items() if law not in (Conditional, Discrete)}
_PARAMETERS = list(dict.fromkeys(key for law in _PLAIN.values() for key in law.model_fields if key != "law"))
_COLUMNS = ("law", "life", *_PARAMETERS, "cost", "duration")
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
    content: bytes | str, present: Mapping[str, Part], unit: TimeUnit, encoding: str | None, decimal: str | None
) -> tuple[dict[str, Part], list[str]]:
    """The parts that the table lists, and what to know. What it leaves out of a present part is kept."""

    def is_header(cells: list[str]) -> bool:
        return len(cells) > 1 and any(match(cell, _COLUMNS) for cell in cells if cell)

    wanted = "a name and then Law, Shape, Scale, Cost or the like"
    sheet = read_sheet(content, is_header, wanted, encoding=encoding, decimal=decimal)
    # Model and Location are parameters of laws, but in the first column they head the names.
    names = sheet.find_names([key for key in _COLUMNS if key not in ("model", "location")], "names of the parts")
    sheet.leave_out_totals()
    if len(sheet.lines) > MOST_PARTS or (present and not sheet.lines):
        raise InputError(f"a table holds from 1 to {MOST_PARTS} parts, and this has {len(sheet.lines):,}")
    columns, parts = sheet.columns(_COLUMNS, but=names), dict[str, Part]()
    for line in sheet.lines:
        name = sheet.text(line, names)
        if not name or name in parts:
            sheet.fault(line, names, f"the part '{name}' stands twice" if name else "the name is missing")
        given = {key: at for key, at in columns.items() if sheet.text(line, at) not in ("", _KEPT)}
        try:
            old = children(present[name]) if name in present else {}
            parts[name] = validate(Part, old | _part(sheet, line, given, unit))
        except InputError as error:
            sheet.finish()  # a cell that could not be read is the cause, if there is one
            sheet.fault(line, names, str(error.problems[0]))
    sheet.finish()
    sheet.ignore(at for at in range(len(sheet.headings)) if at not in (names, *columns.values()))
    return parts, sheet.notes


def _part(sheet: Sheet, line: Line, given: dict[str, int], unit: TimeUnit) -> dict[str, Any]:
    """`given` holds the column of each key that the row fills."""

    def value(key: str) -> float | str | None:
        text, at = sheet.text(line, given[key]), given[key]
        power = 1 if key in ("life", "duration") else DIMENSIONS.get(key, 0)  # of time, in its unit
        if key == "model" or (key != "cost" and isinstance(sheet.cell(line, at), str) and not _is_numeric(text)):
            return _time_or_expression(text, unit) if power == 1 else text
        number = sheet.number(line, at)
        if not (power and sheet.unit(at) and number):
            return number
        return number * float(parse_time(f"1 {sheet.unit(at).removeprefix('1').strip('/ ')}", unit)) ** power

    part: dict[str, Any] = {key: value(key) for key in ("cost", "duration", "life") if key in given}
    keys = [key for key in _PARAMETERS if key in given]
    implied = "weibull" if set(keys) == {"shape", "scale"} else ""
    typed = sheet.text(line, given["law"]) if "law" in given else implied
    if (law := match(typed, ["fixed", *_PLAIN])) is None and (typed or keys):
        raise InputError(unknown("law", typed, ["fixed", *_PLAIN]) if typed else "name the law in a column Law")
    if law in _PLAIN:
        part["life"] = {"law": law, **{key: value(key) for key in keys}}
    return part


def _is_numeric(text: str) -> bool:
    plain = unicodedata.normalize("NFKC", text)
    return all(char.isdigit() or char in " +-−.,'’eE" for char in plain) and any(map(str.isdigit, plain))


def _time_or_expression(text: str, unit: TimeUnit) -> float | str:
    try:
        return parse_time(text, unit)
    except InputError:
        return text
