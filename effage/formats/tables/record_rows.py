"""The records that each row of a table holds."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import Any, NamedTuple

from effage.base.problems import InputError, unknown
from effage.base.units import HOURS, format_exact, parse_time, split_time
from effage.formats.tables.cells import Line
from effage.formats.tables.record_columns import RecordColumns
from effage.formats.tables.record_dates import is_serial, is_year, read_dates
from effage.formats.tables.record_words import USUAL_EVENTS
from effage.records.dates import days_of

_DATED = {"installed": "installed", "repaired": "repaired", "replaced": "replaced", "failure date": "failed"}
"""The uses that a column of dates can have, and their events."""


_WORK = ("repaired", "replaced", "failed")
"""What counts in a column of the work that was done at a row's event."""


class Record(NamedTuple):
    """One event of one asset."""

    asset: int
    row: int
    time: float
    event: str
    state: str | None = None


class RecordRows(RecordColumns):
    def _time(self, line: Line, use: str, blank: float | None = None) -> float:
        """In the project's unit, from that of the cell or the heading."""
        column = self._at[use]
        amount, unit = self._sheet.amount(line, column)
        unit = unit or self._sheet.unit(column) or self._sheet.headings[column]
        if amount is None and blank is not None:
            return blank
        if amount is None or amount < 0:
            if amount is not None or not self._sheet.entry(line, column):
                self._sheet.fault(line, column, "expected a time from 0 up")
            return 0.0
        return amount * self._scale(unit, unit == self._sheet.headings[column])

    def _scale(self, unit: str, is_heading: bool) -> float:
        return _in_unit(unit.split()[-1] if is_heading else unit, self._project.time_unit, is_heading)

    def _count(self, line: Line) -> float:
        count = self._sheet.number(line, self._at["count"])
        if count is not None and count < 0:
            self._sheet.fault(line, self._at["count"], "a count cannot be negative")
        return 1.0 if count is None else count

    def _event(self, line: Line, blank: str, use: str = "event") -> str:
        text = self._sheet.entry(line, self._at[use]) if use in self._at else ""
        if text and self._event_of(text) is None:
            self._sheet.fault(
                line, self._at[use], f"{unknown('event', text, USUAL_EVENTS)} (or use the argument `words`)"
            )
        return (text and self._event_of(text)) or blank

    def _lives(self, owners: Sequence[int]) -> Iterator[Record]:
        time = "time" if "time" in self._at else "age"
        if "event" not in self._at:
            self._sheet.notes.append("there is no column for the event, so every life was taken to end in a failure")
        for asset, line in zip(owners, self._sheet.lines, strict=True):
            end = self._time(line, time)
            event = self._event(line, "" if "event" in self._at else "failed")
            if event not in ("failed", "working", "replaced"):
                self._sheet.fault(line, self._at["event"], "expected 1 or failed, or 0 or working")
            if entry := self._time(line, "entry", 0.0) if "entry" in self._at else 0.0:
                if entry > end:
                    self._sheet.fault(line, self._at["entry"], "the entry comes after the end of the life")
                yield Record(asset, line.number, entry, "entered")
            yield Record(asset, line.number, end, "failed" if event == "failed" else "working")

    def _state(self, line: Line, column: int, is_reading: bool) -> str | None:
        names = self._model.state_names()
        if not (text := self._sheet.entry(line, column, names)):
            return None
        if (state := self._state_of(text)) is not None:
            return state
        limits = self._limits if is_reading or self._choices.thresholds else []
        if limits and (reading := self._sheet.amount(line, column)[0]) is not None:
            return names[sum(reading <= limit if self._falls else reading >= limit for limit in limits)]
        if not limits:
            is_number = is_reading or text.lstrip("+-")[:1].isdigit()
            cure = f"use the argument `{'thresholds' if is_number else 'words'}`"
            self._sheet.fault(line, column, f"{unknown('state', text, names)} (or {cure})")
        return None

    def _check_thresholds(self) -> None:
        is_used = self._choices.thresholds or self._years or ("reading" in self._at and "state" not in self._at)
        limits = self._limits if is_used else []
        names = self._model.state_names()
        if limits and len(limits) not in (len(names) - 1, len(self._model.working_states()) - 1):
            raise InputError(f"give a threshold for each of: {', '.join(names[1:])}")
        if limits not in (sorted(set(limits)), sorted(set(limits), reverse=True)):
            raise InputError("the thresholds must rise, or fall, from state to state")
        self._falls = len(limits) > 1 and limits[1] < limits[0]
        if limits:
            starts = ", ".join(f"{name} from {format_exact(x)}" for name, x in zip(names[1:], limits, strict=False))
            notes = self.asides if limits[1:] else self._sheet.notes  # one alone leaves the direction to be assumed
            notes.append(f"readings were taken to {'fall' if self._falls else 'rise'} with wear: {starts}")

    def _followed(self, owners: Sequence[int]) -> Iterator[Record]:
        sheet = self._sheet
        at = self._at
        self._check_thresholds()
        dated = {use: at[use] for use in ("date", *_DATED) if use in at and self._form == "by date"}
        texts = [
            *(sheet.entry(line, column) for column in dated.values() for line in sheet.lines),
            *self._years.values(),
        ]
        days = read_dates(filter(None, texts), self._choices.day_first)
        today = days_of(date.today())
        if any(map(is_serial, days)):
            sheet.notes.append("numbers of five digits were taken as a spreadsheet's dates")
        if any(map(is_year, days)):
            sheet.notes.append("a year alone was taken as its middle")

        def day(line: Line, column: int) -> float | None:
            text = sheet.entry(line, column)
            if text and (found := days[text]) is not None and found <= today + 183 * is_year(text):
                return found
            if text:
                cause = "expected a date, got '{}'" if days[text] is None else "'{}' is in the future"
                self._sheet.fault(line, column, cause.format(text[:40]))
            return None

        finding = at.get("state", at.get("reading"))
        for asset, line in zip(owners, sheet.lines, strict=True):
            for use, event in _DATED.items():
                if use in dated and (time := day(line, dated[use])) is not None:
                    yield Record(asset, line.number, time, event)
            if self._form == "by date" and "age" in at and "installed" not in at and self._choices.for_planning:
                age = self._time(line, "age") * HOURS[self._project.time_unit] / HOURS["d"]  # a register's is today's
                yield Record(asset, line.number, today - age, "installed")
            for column, year in self._years.items():
                if state := self._state(line, column, bool(self._limits)):
                    yield Record(asset, line.number, days[year] or 0.0, "inspected", state)
            state = None if finding is None else self._state(line, finding, "state" not in at)
            event = self._event(line, "inspected" if state else "")
            work = self._event(line, "", "work")
            if self._form == "by age":
                age = self._time(line, "age" if "age" in at else "time")
                yield Record(asset, line.number, age, event or "working", state)
                if work in _WORK and work != event:
                    yield Record(asset, line.number, age, work)
                continue
            time = day(line, at["date"]) if "date" in at else None
            if work in _WORK and work != event:
                if time is not None:
                    yield Record(asset, line.number, time, work)
                event = event or "working"
            if "failure date" in at and event in ("failed", "working"):
                if (event == "failed") != bool(sheet.entry(line, at["failure date"])):
                    sheet.fault(
                        line,
                        at["failure date"],
                        f"it {'has no' if event == 'failed' else 'works, but has a'} date of failure",
                    )
                event = "inspected" if state else ""
            if event in ("failed", "working") and (state or time is None):
                # In a register the date is that of the last finding, and the status is that of today or of the age.
                born = day(line, at["installed"]) if "installed" in at else None
                if born is not None and "age" in at and sheet.entry(line, at["age"]):
                    age = self._time(line, "age") * HOURS[self._project.time_unit] / HOURS["d"]
                    yield Record(asset, line.number, min(max(born + age, time or born), today), event)
                    event = "inspected" if state else ""
                elif born is not None and event == "working":
                    event = "inspected" if state else ""
                    self._is_register = True
            if time is not None:
                yield Record(asset, line.number, time, event or "working", None if event == "installed" else state)
            elif event and not ("date" in at and sheet.entry(line, at["date"])):
                self._sheet.fault(line, at.get("date", at.get("event", finding or 0)), "this record has no date")


@cache
def _in_unit(unit: str, time_unit: Any, may_be_none: bool) -> float:
    if split_time(f"1 {unit}")[1]:
        return parse_time(f"1 {unit}", time_unit)
    if german := {"jahre": "year", "monate": "month", "tage": "d", "stunden": "h"}.get(unit.lower()):
        return HOURS[german] / HOURS[time_unit]  # type: ignore[index]
    if may_be_none:
        return 1.0
    raise InputError(f"'{unit[:40]}' is no unit of time; expected h, days, weeks, months or years")
