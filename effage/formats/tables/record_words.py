"""What people call the columns and the events of their records."""

from collections.abc import Callable, Mapping

from effage.base.units import parse_number
from effage.formats.tables.cell_text import is_date, is_missing
from effage.formats.tables.input_table import InputTable, folded
from effage.records.model import Event

COLUMN_NAMES = {
    "asset": "id, identifier, asset id, asset no, asset number, tag, unit, equipment, serial, serial number, subject",
    "date": "inspection date, last inspection, last inspected, last visit, "
    "event date, date of event, visit date, when, year, datum",
    "age": "alter, years, age at event",
    "time": "duration, lifetime, life, time to failure, ttf, hours, operating hours, running hours, lebensdauer",
    "event": "status, action, activity, type, event type, failed, failure, observed, ereignis, ausgefallen, ausfall",
    "work": "action taken, work done, maßnahme",
    "state": "condition, last finding, finding, grade, stage, reported, reported state, result, zustand, befund",
    "reading": "measurement, measured, value, score, index",
    "entry": "entry time, entry age, age at entry, truncation, start",
    "count": "number, quantity, qty, frequency, weight, n, anzahl",
    "installed": "installation, installation date, installation year, install date, install year, date installed, "
    "year installed, year built, built, commissioned, in service, in service since, baujahr",
    "failure cost": "cost of failure, consequence, consequence of failure, cof",
    "failure date": "date of failure, date failed, failed on, failure year, year of failure, year failed, "
    "ausfalldatum, ausfalljahr",
    "repaired": "last repair, repair date, date repaired",
    "replaced": "replacement date, date replaced",
}
"""What a column can be used as, and its other usual headings."""
ALIASES = {alias: use for use, aliases in COLUMN_NAMES.items() for alias in aliases.split(", ")}
_EVENT_WORDS: dict[Event, str] = {
    "installed": "install, installation, new, built, commissioned, commissioning, eingebaut",
    "inspected": "inspect, inspection, visit, visited, check, checked, test, tested, survey, inspektion",
    "repaired": "repair, treated, treatment, overhaul, overhauled, refurbished, maintenance, reparatur",
    "replaced": "replace, replacement, renewed, renewal, exchanged, ersetzt, austausch",
    "failed": "fail, failure, f, broke, broken, breakdown, fault, fell, dead, death, 1, true, yes, "
    "ja, ausfall, ausgefallen",
    "working": "running, in service, ok, alive, censored, suspended, suspension, s, c, 0, false, no, nein, in betrieb",
}
EVENTS = {folded(word): event for event, words in _EVENT_WORDS.items() for word in (event, *words.split(", "))}
USUAL_EVENTS = list(_EVENT_WORDS)
NO_WORK = {folded(word) for word in ("none", "nothing", "no action", "no work", "keine")}
_ROWS_LOOKED_AT = 2000


def columns_by_content(sheet: InputTable, fits: Mapping[str, Callable[[str], object]]) -> dict[str, int]:
    """For each use, the only unused column whose every cell `fits` it. Numbers and yes or no could mean anything."""
    unused = (at for at, key in enumerate(sheet.keys) if key and at not in sheet.uses)
    cells = {at: {sheet.cell(line, at) for line in sheet.lines[:_ROWS_LOOKED_AT]} for at in unused}
    texts = {at: [x for x in map(str, own) if x and not is_missing(x)] for at, own in cells.items()}
    telling = {at: own for at, own in texts.items() if any(_is_telling(text) for text in own)}
    found = {}
    for use, fit in fits.items():
        if len(columns := [at for at, own in telling.items() if all(map(fit, own))]) == 1:
            found[use] = columns[0]
            sheet.uses[columns[0]] = use
            del telling[columns[0]]
    return found


def _is_telling(text: str) -> bool:
    return (text[1:2].isalpha() or is_date(text)) and folded(text) not in (
        "true",
        "false",
        "yes",
        "no",
        "ja",
        "nein",
        "ok",
    )


def parse_thresholds(text: str) -> tuple[float, ...]:
    """With `;` or spaces between them, or else commas."""
    parts = (
        text.split(";") if ";" in text else text.replace(", ", " ").split() if " " in text.strip() else text.split(",")
    )
    return tuple(parse_number(part) for part in parts if part.strip())
