"""Reading records of lives, or of inspections and work by age or by date."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from io import BytesIO
from itertools import pairwise
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from effage.base.files import StrPath
from effage.base.problems import InputError, unknown
from effage.base.spec import changed
from effage.base.units import HOURS, format_exact, join_words, parse_time, split_time
from effage.base.validation import validate
from effage.component.model import Component
from effage.formats.files import opened
from effage.formats.tables.cell_text import is_date, is_missing
from effage.formats.tables.cells import LARGEST_TABLE, Line, Uncalculated
from effage.formats.tables.factor_columns import columns_by_heading, read_factor, words_of
from effage.formats.tables.options import TableOptions
from effage.formats.tables.reader import folded, match, read_sheet
from effage.formats.tables.record_dates import is_serial, is_year, parse_day, read_dates
from effage.formats.tables.record_words import ALIASES, COLUMN_NAMES, EVENTS, NO_WORK, USUAL_EVENTS, columns_by_content
from effage.project.file import to_bytes
from effage.project.model import Project
from effage.records.dates import days_of
from effage.records.model import MOST_RECORDS, Form, Records

_DATED = {"installed": "installed", "repaired": "repaired", "replaced": "replaced", "failure date": "failed"}
"""The uses that a column of dates can have, and their events."""


_WORK = ("repaired", "replaced", "failed")
"""What counts in a column of the work that was done at a row's event."""


@dataclass(frozen=True)
class RecordOptions:
    """What the table itself cannot say. They are those of `effage.with_records`."""

    since: str | date | None = None
    until: str | date | None = None
    day_first: bool | None = None
    thresholds: Sequence[float] = ()
    words: Mapping[str, str] | None = None
    leave_out_impossible: bool = False
    for_planning: bool = False
    """The user's other columns are kept, and a row that cannot be read only marks its asset."""


class _Record(NamedTuple):
    asset: int
    row: int
    time: float
    event: str
    state: str | None = None


def take_records(
    project: Project, model: str, file: StrPath | BytesIO, options: TableOptions, choices: RecordOptions
) -> tuple[Project, list[str]]:
    """The project with the records kept in it, and what to know."""
    name = "" if isinstance(file, BytesIO) else Path(file).name
    with nullcontext(file.getvalue()) if isinstance(file, BytesIO) else opened(file, LARGEST_TABLE) as content:
        reader = _Reader(project, project.of_kind(Component, model), content, options, choices)
        records = reader.records(name)
        key = "plan_records" if choices.for_planning else "records"
        project = changed(project, **{key: getattr(project, key) | {model: records}})
        if len(records.rows) > MOST_RECORDS / 10:
            to_bytes(project)  # refused now, and not when the project is saved
    return project, [*reader.asides, *records.notes]


class _Reader:
    def __init__(
        self, project: Project, model: Component, content: bytes, options: TableOptions, choices: RecordOptions
    ) -> None:
        self._project, self._model, self._choices = project, model, choices
        self._words = {folded(word): meant for word, meant in (choices.words or {}).items()}
        self._event_of, self._state_of = cache(self._event_named), cache(self._state_named)
        uses = [*(use for use in COLUMN_NAMES if use not in project.factors), *project.factors]
        wanted = "the columns time and event; or asset, age or date, event and state; or asset and years"
        self._sheet = sheet = read_sheet(content, self._is_header, wanted, uses, options)
        if len(sheet.lines) > MOST_RECORDS:
            raise InputError(f"{len(sheet.lines):,} rows are past the limit of {MOST_RECORDS:,} records")
        self._factors = sheet.columns(project.factors)
        own = {match(key, COLUMN_NAMES) for key in sheet.keys if key}
        taken = {sheet.keys[at] for at in sheet.uses}
        aliases = {x: use for x, use in ALIASES.items() if use not in own and not match(x, taken)}
        self._at = sheet.columns(COLUMN_NAMES, aliases)
        self.asides = [note for note in sheet.notes if note.startswith(("the column '", "the header is in"))]
        """What the preview says besides the notes, and results need not repeat."""
        sheet.notes[:] = [note for note in sheet.notes if note not in self.asides]
        self._limits = list(choices.thresholds or model.thresholds())
        self._find_readings()
        self._find_by_content()
        self._years = {at: key for at, key in enumerate(sheet.keys) if is_year(key)}
        sheet.uses.update(dict.fromkeys(self._years, "that year's finding"))
        self._form = self._form_of_columns()
        if self._form != "lives" and "asset" not in self._at:
            self._at["asset"] = sheet.find_names(list(sheet.uses), "asset", ["asset"])
        sheet.label_with(self._at.get("asset", len(sheet.headings)))
        factors = project.factors.values()
        sheet.take_units([x.unit for x in factors], [word for x in factors for word in words_of(x)])
        sheet.leave_out_totals()
        sheet.leave_out(lambda line: all(not x or is_missing(x) for x in map(str, line.cells)), "hold no value")
        named = self._at.get("asset") if choices.for_planning else None  # such an asset stays in the list, marked
        sheet.leave_out_headings(lambda at, text: at == named or (text[:1].isdigit() and at in sheet.uses))
        self._others = [at for at, heading in enumerate(sheet.headings) if heading and at not in sheet.uses]
        self._faults: list[tuple[str, int, str]] = []
        self._is_register = "failure date" in self._at
        """Whether it tells of assets that are in service, with no date on which they were."""
        if choices.for_planning:
            sheet.tolerates = self._marks_its_asset
            if self._others:
                carried = ", ".join(sheet.headings[at] for at in self._others)
                self.asides.append(f"these columns change no figure, and are only copied to the list: {carried}")
        else:
            sheet.ignore(self._others)
        used = {name for _, base in model.rule_bases(project.factors) for name in base.used_inputs()}
        if self._others and (lacking := [x for x in project.factors if x in used and x not in self._factors]):
            sheet.notes.insert(
                0, f"no column is used as {join_words(lacking, 'or')}, so the assets count as alike in that"
            )

    def _marks_its_asset(self, line: Line, column: int, cause: str) -> bool:
        if column == self._at["asset"] or isinstance(self._sheet.cell(line, column), Uncalculated):
            return False
        self._faults.append((self._name(line), line.number, f"{cause}, under '{self._sheet.headings[column][:40]}'"))
        return True

    def _find_readings(self) -> None:
        """The column that the model names, or with thresholds at hand the only other one that holds numbers."""
        sheet = self._sheet
        if self._at.keys() & {"state", "reading"} or not self._limits or any(is_year(key) for key in sheet.keys):
            return
        others = [at for at, key in enumerate(sheet.keys) if key and at not in sheet.uses]
        found = [at for at in others if match(sheet.keys[at], [self._model.reading])]
        if not found and self._choices.thresholds:
            found = [at for at in others if any(sheet.text(x, at)[:1].isdigit() for x in sheet.lines[:50])]
            if len(found) != 1:
                raise InputError(
                    "there are thresholds, so say which column is the reading, with the argument `columns`"
                )
        for at in found[:1]:
            self._at["reading"], sheet.uses[at] = at, "reading"
            self.asides.append(f"the column '{sheet.headings[at]}' was taken as the reading")

    def _find_by_content(self) -> None:
        """Findings, events and kinds are known by their words, whatever their columns are headed."""
        sheet, factors = self._sheet, self._project.factors
        fits: dict[str, Callable[[str], object]] = {}
        if not (self._at.keys() & {"reading", "entry", "count"} or any(map(is_year, sheet.keys))):
            fits["state"] = self._state_of
        if self._at.keys() >= {"state", "installed"} and "age" not in self._at:
            fits["date"] = is_date
        fits["work"] = lambda text: self._event_of(text) in ("repaired", "replaced", "")
        fits["event"] = lambda text: self._event_of(text) is not None
        fits |= {name: partial(match, names=x.levels) for name, x in factors.items() if x.levels}
        wanted = {use: fit for use, fit in fits.items() if use not in self._at and use not in self._factors}
        for use, at in columns_by_content(sheet, wanted).items():
            (self._factors if use in factors else self._at)[use] = at
            self.asides.append(f"the column '{sheet.headings[at]}' was taken as {use}, by what is in it")
        for name, at in columns_by_heading(sheet, {x: factors[x] for x in factors if x not in self._factors}).items():
            self._factors[name] = at
            sheet.notes.append(f"the column '{sheet.headings[at]}' was taken as {name}, by its heading")
        if "work" in self._at and "event" not in self._at:
            self._at["event"] = self._at.pop("work")

    def _is_header(self, cells: list[str]) -> bool:
        uses = {match(x, COLUMN_NAMES) or ALIASES.get(match(x, ALIASES) or "") for x in cells if x} - {None}
        has_years = sum(map(is_year, cells)) > 1 and bool(uses)
        return has_years or (
            bool(uses & {"time", "age", "date", "installed"}) and (len(uses) > 1 or self._choices.for_planning)
        )

    def _form_of_columns(self) -> Form:
        has = self._at.keys()
        if self._years or has & {"date", "failure date"} or not has & {"age", "time"}:
            return "by date"
        is_followed = has & {"state", "reading"} or ({"asset", "age"} <= has and not has & {"entry", "count"})
        return "by age" if is_followed or self._choices.for_planning else "lives"

    def records(self, file: str) -> Records:
        sheet, choices = self._sheet, self._choices
        if self._form != "by date" and (choices.since or choices.until):
            raise InputError("these records have no dates, so they take no first or last day")
        counts = self._merge_equal_lives() if self._form == "lives" else []
        names = [self._name(line) for line in sheet.lines]
        numbers = {name: at for at, name in enumerate(dict.fromkeys(names))}
        owners = [numbers[name] for name in names]
        found = list((self._lives if self._form == "lives" else self._followed)(owners))
        values = {name: self._values(name, at, owners) for name, at in self._factors.items()}
        planning = self._for_planning(numbers, owners, found) if self._form != "lives" else {}
        self._note_undated_findings(found)
        sheet.finish()
        if not found:
            causes = [f"row {row}: {cause}" for _, row, cause in self._faults[:1]]
            raise InputError(next(iter(causes), "the table has a header, but no records"))
        if self._form == "by date" and not any(one.event == "installed" for one in found):
            raise InputError("no asset has an installation: add a column for that date, or an 'installed' row for each")
        since = None if not choices.since else parse_day(choices.since, "since")
        until = None if not choices.until else parse_day(choices.until, "until", is_end=True)
        if until is None and self._is_register and not choices.for_planning:
            until = days_of(date.today())
            sheet.notes.insert(
                0, "what has not failed was taken to work until today; if the records end earlier, say when"
            )
        if since is not None and until is not None and since >= until:
            raise InputError("the records must begin before they end")
        found = self._without_repeats(self._on_one_clock(found) if self._form == "by age" else found)
        self._note_the_period(found, since, until)
        data: dict[str, Any] = dict(
            zip(("asset", "rows", "times", "events", "states"), zip(*found, strict=True), strict=True)
        )
        data |= {"file": file, "form": self._form, "assets": list(numbers), "counts": counts, "values": values}
        data |= {
            "time_unit": "d" if self._form == "by date" else self._project.time_unit,
            "since": since,
            "until": until,
        }
        data |= {"leaves_out_impossible": choices.leave_out_impossible, "notes": sheet.report()}
        return validate(Records, data | planning).sealed()

    def _for_planning(self, numbers: Mapping[str, int], owners: Sequence[int], found: list[_Record]) -> dict[str, Any]:
        sheet = self._sheet

        def last_of(cells: Iterable[Any]) -> list[Any]:
            latest = {asset: cell for asset, cell in zip(owners, cells, strict=True) if cell not in ("", None)}
            return [latest.get(asset) for asset in range(len(numbers))]

        bare = set(range(len(numbers))) - {record.asset for record in found}
        rows = last_of(line.number for line in sheet.lines)
        others = {sheet.headings[at]: last_of(sheet.cell(line, at) for line in sheet.lines) for at in self._others}
        costs = (
            last_of(sheet.amount(x, self._at["failure cost"])[0] for x in sheet.lines)
            if "failure cost" in self._at
            else []
        )
        faults = [*((numbers[name], row, cause) for name, row, cause in self._faults), *self._listed_twice(found)]
        if self._choices.for_planning:
            faults += [(asset, rows[asset], "it has no installation date or age") for asset in sorted(bare)]
        else:
            faults = []
        for _, row, cause in sorted(faults, key=lambda fault: fault[1])[:1]:
            count = len({asset for asset, _, _ in faults})
            self.asides.insert(0, f"assets that cannot be assessed: {count:,}; the first is in row {row}: {cause}")
        return {"faults": faults, "other_columns": others, "failure_costs": costs}

    def _note_undated_findings(self, found: Sequence[_Record]) -> None:
        sheet = self._sheet
        if self._form == "by age" and any(one.state for one in found):
            for at in self._others:
                if any(is_date(sheet.text(line, at)) for line in sheet.lines[:200]):
                    cure = f"if '{sheet.headings[at]}' says when they were made, use that column as the date"
                    sheet.notes.insert(0, f"findings count as made at the age that their row gives; {cure}")
                    return

    def _listed_twice(self, found: Sequence[_Record]) -> Iterator[tuple[int, int, str]]:
        """A register gives an asset one age or installation. Only a table of events can tell of a second unit."""
        if "event" in self._at or (self._form == "by age" and self._at.keys() & {"state", "reading"}):
            return
        firsts: dict[int, _Record] = {}
        for one in found:
            if (one.event == "installed" or self._form == "by age") and one.time != (
                first := firsts.setdefault(one.asset, one)
            ).time:
                yield one.asset, one.row, f"it also stands in row {first.row}, with another age or installation"

    def _merge_equal_lives(self) -> list[float]:
        """Keep the first of the rows that are alike, and return how many each stands for."""
        sheet, firsts, counts = self._sheet, dict[object, Line](), dict[int, float]()
        told = [at for at in sheet.uses if at not in (self._at.get("asset"), self._at.get("count"))]
        for line in sheet.lines:
            first = firsts.setdefault(tuple(sheet.cell(line, at) for at in told), line)
            counts[first.number] = counts.get(first.number, 0) + (self._count(line) if "count" in self._at else 1)
        sheet.lines = list(firsts.values())
        return [counts[line.number] for line in sheet.lines]

    def _name(self, line: Line) -> str:
        name = self._sheet.text(line, self._at["asset"]) if "asset" in self._at else ""
        if self._form == "lives":
            return f"{name} in row {line.number}" if name else f"row {line.number}"
        if not name:
            self._sheet.fault(line, self._at["asset"], "the asset is missing")
        return name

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

    def _event_named(self, text: str) -> str | None:
        word = folded(self._words.get(folded(text), text)).removesuffix(".0")
        return "" if word in NO_WORK else EVENTS.get(word)

    def _event(self, line: Line, blank: str, use: str = "event") -> str:
        text = self._sheet.entry(line, self._at[use]) if use in self._at else ""
        if text and self._event_of(text) is None:
            self._sheet.fault(
                line, self._at[use], f"{unknown('event', text, USUAL_EVENTS)} (or use the argument `words`)"
            )
        return (text and self._event_of(text)) or blank

    def _lives(self, owners: Sequence[int]) -> Iterator[_Record]:
        time = "time" if "time" in self._at else "age"
        if "event" not in self._at:
            self._sheet.notes.append("there is no column for the event, so every life was taken to end in a failure")
        for asset, line in zip(owners, self._sheet.lines, strict=True):
            end, event = self._time(line, time), self._event(line, "" if "event" in self._at else "failed")
            if event not in ("failed", "working", "replaced"):
                self._sheet.fault(line, self._at["event"], "expected 1 or failed, or 0 or working")
            if entry := self._time(line, "entry", 0.0) if "entry" in self._at else 0.0:
                if entry > end:
                    self._sheet.fault(line, self._at["entry"], "the entry comes after the end of the life")
                yield _Record(asset, line.number, entry, "entered")
            yield _Record(asset, line.number, end, "failed" if event == "failed" else "working")

    def _state_named(self, text: str) -> str | None:
        names = self._model.state_names()
        return match(self._words.get(folded(text), text), names)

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
        limits, names = self._limits if is_used else [], self._model.state_names()
        if limits and len(limits) not in (len(names) - 1, len(self._model.working_states()) - 1):
            raise InputError(f"give a threshold for each of: {', '.join(names[1:])}")
        if limits not in (sorted(set(limits)), sorted(set(limits), reverse=True)):
            raise InputError("the thresholds must rise, or fall, from state to state")
        self._falls = len(limits) > 1 and limits[1] < limits[0]
        if limits:
            starts = ", ".join(f"{name} from {format_exact(x)}" for name, x in zip(names[1:], limits, strict=False))
            notes = self.asides if limits[1:] else self._sheet.notes  # one alone leaves the direction to be assumed
            notes.append(f"readings were taken to {'fall' if self._falls else 'rise'} with wear: {starts}")

    def _followed(self, owners: Sequence[int]) -> Iterator[_Record]:
        sheet, at = self._sheet, self._at
        self._check_thresholds()
        dated = {use: at[use] for use in ("date", *_DATED) if use in at and self._form == "by date"}
        texts = [
            *(sheet.entry(line, column) for column in dated.values() for line in sheet.lines),
            *self._years.values(),
        ]
        days, today = read_dates(filter(None, texts), self._choices.day_first), days_of(date.today())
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
                    yield _Record(asset, line.number, time, event)
            if self._form == "by date" and "age" in at and "installed" not in at and self._choices.for_planning:
                age = self._time(line, "age") * HOURS[self._project.time_unit] / HOURS["d"]  # a register's is today's
                yield _Record(asset, line.number, today - age, "installed")
            for column, year in self._years.items():
                if state := self._state(line, column, bool(self._limits)):
                    yield _Record(asset, line.number, days[year] or 0.0, "inspected", state)
            state = None if finding is None else self._state(line, finding, "state" not in at)
            event = self._event(line, "inspected" if state else "")
            work = self._event(line, "", "work")
            if self._form == "by age":
                age = self._time(line, "age" if "age" in at else "time")
                yield _Record(asset, line.number, age, event or "working", state)
                yield from [_Record(asset, line.number, age, work)] * (work in _WORK and work != event)
                continue
            time = day(line, at["date"]) if "date" in at else None
            if work in _WORK and work != event:
                if time is not None:
                    yield _Record(asset, line.number, time, work)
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
                    yield _Record(asset, line.number, min(max(born + age, time or born), today), event)
                    event = "inspected" if state else ""
                elif born is not None and event == "working":
                    event, self._is_register = "inspected" if state else "", True
            if time is not None:
                yield _Record(asset, line.number, time, event or "working", None if event == "installed" else state)
            elif event and not ("date" in at and sheet.entry(line, at["date"])):
                self._sheet.fault(line, at.get("date", at.get("event", finding or 0)), "this record has no date")

    def _values(self, name: str, column: int, owners: Sequence[int]) -> list[float | str | None]:
        """By asset. Where its rows differ, the mean or the commonest level."""
        given: list[list[Any]] = [[] for _ in range(max(owners, default=-1) + 1)]
        for asset, value in zip(owners, read_factor(self._sheet, column, self._project.factors[name]), strict=True):
            given[asset] += [] if value is None else [value]
        is_level = bool(self._project.factors[name].levels)
        if varying := sum(len(set(values)) > 1 for values in given):
            how = "commonest level" if is_level else "mean"
            self._sheet.notes.append(f"assets whose rows differ in {name} have its {how}: {varying:,}")
        if lacking := sum(not values for values in given):
            self._sheet.notes.append(f"assets with no {name} are averaged over its law: {lacking:,}")
        return [
            None if not x else Counter(x).most_common(1)[0][0] if is_level else fmean(x) if x[1:] else x[0]
            for x in given
        ]

    def _on_one_clock(self, found: list[_Record]) -> list[_Record]:
        """Ages run on through a replacement, unless the rows show that they start again with each unit."""
        by_asset: dict[int, list[_Record]] = {}
        for record in found:
            by_asset.setdefault(record.asset, []).append(record)
        falls = [one.event for own in by_asset.values() for one, then in pairwise(own) if then.time < one.time]
        if not falls or not set(falls) <= {"replaced", "failed"} or len(falls) == len(found) - len(by_asset) > 1:
            return found
        self._sheet.notes.append("ages were taken to start again after each replacement or failure")
        shifted = []
        for own in by_asset.values():
            start = 0.0
            for record in own:
                shifted.append(record._replace(time=start + record.time))
                start += record.time if record.event in ("replaced", "failed") else 0
        return shifted

    @property
    def _is_one_a_row(self) -> bool:
        """In a register, an asset that is installed twice is a row that stands twice."""
        return "date" not in self._at

    def _without_repeats(self, found: list[_Record]) -> list[_Record]:
        kept: dict[_Record, _Record] = {}
        repeats = [
            x.row
            for x in found
            if kept.setdefault(x._replace(row=0), x) is not x and (x.event not in self._at or self._is_one_a_row)
        ]
        if repeats:
            self._sheet.notes.append(f"rows that repeat another count once: {len(repeats):,}, first row {repeats[0]}")
        return list(kept.values())

    def _note_the_period(self, found: Sequence[_Record], since: float | None, until: float | None) -> None:
        visits = [record for record in found if record.event != "installed"]
        if early := [record.row for record in visits if since is not None and record.time < since]:
            self._sheet.notes.append(
                f"records before the first day only set the scene: {len(early):,}, first in row {early[0]}"
            )
        if late := [record.row for record in found if until is not None and record.time > until]:
            self._sheet.notes.append(f"records after the last day are left out: {len(late):,}, first in row {late[0]}")
        if self._form == "by date" and visits and since is None and not self._choices.for_planning:
            first = min(record.time for record in visits)
            older = sum(record.time < first - 5 * 365 for record in found if record.event == "installed")
            if older > 0.1 * len({record.asset for record in found}):
                cure = "if failures went unrecorded until then, say when the records began"
                self._sheet.notes.append(
                    f"{older:,} assets were installed over 5 years before the first record; {cure}"
                )


@cache
def _in_unit(unit: str, time_unit: Any, may_be_none: bool) -> float:
    if split_time(f"1 {unit}")[1]:
        return parse_time(f"1 {unit}", time_unit)
    if german := {"jahre": "year", "monate": "month", "tage": "d", "stunden": "h"}.get(unit.lower()):
        return HOURS[german] / HOURS[time_unit]  # type: ignore[index]
    if may_be_none:
        return 1.0
    raise InputError(f"'{unit[:40]}' is no unit of time; expected h, days, weeks, months or years")
