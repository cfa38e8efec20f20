"""A system's parts as the rows of a spreadsheet, and back."""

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


def read_parts(content: bytes | str, present: Mapping[str, Part], unit: TimeUnit) -> tuple[dict[str, Part], list[str]]:
    """The parts that the table lists, and what to know. What it leaves out of a present part is kept."""

    def is_header(cells: list[str]) -> bool:
        return any(match(cell, _COLUMNS) for cell in cells[1:] if cell)

    sheet = read_sheet(content, is_header, "a name and then Law, Shape, Scale, Cost or the like")
    if len(sheet.lines) > MOST_PARTS:
        raise InputError(f"the table is past the limit of {MOST_PARTS} parts")
    columns, parts = sheet.columns(_COLUMNS, sheet.first + 1), dict[str, Part]()
    for line in sheet.lines:
        name = sheet.text(line, sheet.first)
        if not name or name in parts:
            sheet.fault(line, sheet.first, f"the part '{name}' stands twice" if name else "the name is missing")
        given = {key: at for key, at in columns.items() if sheet.text(line, at) not in ("", _KEPT)}
        try:
            old = children(present[name]) if name in present else {}
            parts[name] = validate(Part, old | _part(sheet, line, given, unit))
        except InputError as error:
            sheet.finish()
            sheet.fault(line, sheet.first, str(error.problems[0]))
    sheet.finish()
    ignored = [text for at, text in enumerate(sheet.headings) if text and at not in (sheet.first, *columns.values())]
    return parts, [*sheet.notes, *[f"these columns were ignored: {', '.join(ignored)}"] * bool(ignored)]


def _part(sheet: Sheet, line: Line, given: dict[str, int], unit: TimeUnit) -> dict[str, Any]:
    def value(key: str, power: int) -> float | str | None:
        text, at = sheet.text(line, given[key]), given[key]
        if key == "model" or (key != "cost" and isinstance(sheet.cell(line, at), str) and not _is_numeric(text)):
            return _time_or_expression(text, unit) if power == 1 else text
        number = sheet.number(line, at)
        if not (power and sheet.unit(at) and number):
            return number
        return number * float(parse_time(f"1 {sheet.unit(at).removeprefix('1').strip('/ ')}", unit)) ** power

    part: dict[str, Any] = {key: value(key, int(key != "cost")) for key in ("cost", "duration", "life") if key in given}
    keys = [key for key in _PARAMETERS if key in given]
    typed = (
        sheet.text(line, given["law"])
        if "law" in given
        else "weibull"
        if keys == ["shape", "scale"] or keys == ["scale", "shape"]
        else ""
    )
    if (law := match(typed, ["fixed", *_PLAIN])) is None and (typed or keys):
        raise InputError(unknown("law", typed, ["fixed", *_PLAIN]) if typed else "name the law in a column Law")
    if law in _PLAIN:
        part["life"] = {"law": law, **{key: value(key, DIMENSIONS.get(key, 0)) for key in keys}}
    return part


def _is_numeric(text: str) -> bool:
    return all(char.isdigit() or char.isspace() or char in "+-−.,'’eE" for char in text) and any(map(str.isdigit, text))


def _time_or_expression(text: str, unit: TimeUnit) -> float | str:
    try:
        return parse_time(text, unit)
    except InputError:
        return text
