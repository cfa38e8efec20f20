"""What people call the columns and the events of their records."""

from effage.base.units import parse_number
from effage.formats.tables.reader import folded
from effage.records.model import Event

COLUMN_NAMES = {
    "asset": "id, identifier, asset id, asset no, asset number, tag, unit, equipment, serial, serial number, subject",
    "date": "inspection date, last inspection, last inspected, last visit, "
    "event date, date of event, visit date, when, year, datum",
    "age": "alter, years, age at event",
    "time": "duration, lifetime, life, time to failure, ttf, hours, operating hours, running hours, lebensdauer",
    "event": "status, action, activity, type, event type, work, failed, failure, observed, "
    "ereignis, ausgefallen, ausfall",
    "state": "condition, last finding, finding, grade, stage, reported, reported state, result, zustand, befund",
    "reading": "measurement, measured, value, score, index",
    "entry": "entry time, entry age, age at entry, truncation, start",
    "count": "number, quantity, qty, frequency, weight, n, anzahl",
    "installed": "installation, installation date, installation year, install date, install year, date installed, "
    "year installed, year built, built, commissioned, in service, in service since, baujahr",
    "failure cost": "cost of failure, consequence, consequence of failure, cof",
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


def parse_thresholds(text: str) -> tuple[float, ...]:
    """With `;` or spaces between them, or else commas."""
    parts = (
        text.split(";") if ";" in text else text.replace(", ", " ").split() if " " in text.strip() else text.split(",")
    )
    return tuple(parse_number(part) for part in parts if part.strip())
