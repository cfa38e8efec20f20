"""Reading records of lives, or of inspections and work by age or by date."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise
from statistics import fmean
from typing import Any

from effage.base.problems import InputError
from effage.base.spec import changed
from effage.base.validation import validate
from effage.component.model import Component
from effage.formats.tables.cell_text import is_date
from effage.formats.tables.cells import Line, refuse_row
from effage.formats.tables.factor_columns import read_factor
from effage.formats.tables.options import TableOptions
from effage.formats.tables.record_columns import RecordOptions
from effage.formats.tables.record_dates import parse_day
from effage.formats.tables.record_rows import Record, RecordRows
from effage.formats.tables.sources import TableSource, file_name, opened_table
from effage.project.file import to_bytes
from effage.project.model import Project
from effage.records.dates import days_of
from effage.records.model import MOST_RECORDS, Records


def take_records(
    project: Project, model: str, file: TableSource, options: TableOptions, choices: RecordOptions
) -> tuple[Project, list[str]]:
    """The project with the records kept in it, and what to know."""
    with opened_table(file) as content:
        reader = _Reader(project, project.of_kind(Component, model), content, options, choices)
        records = reader.records(file_name(file))
        key = "plan_records" if choices.for_planning else "records"
        project = changed(project, **{key: getattr(project, key) | {model: records}})
        if len(records.rows) > MOST_RECORDS / 10:
            to_bytes(project)  # refused now, and not when the project is saved
    return project, [*reader.asides, *records.notes]


class _Reader(RecordRows):
    """Gathers the rows' records by asset, and notes what was assumed of them as a whole."""

    def records(self, file: str) -> Records:
        sheet = self._sheet
        choices = self._choices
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
        if not found and self._faults:
            _, row, cause = self._faults[0]
            raise refuse_row(f"row {row}: {cause}")
        if not found:
            raise InputError("the table has a header, but no records")
        if self._form == "by date" and not any(one.event == "installed" for one in found):
            raise refuse_row("no asset has an installation: add a column for that date, or an 'installed' row for each")
        since = None if not choices.since else parse_day(choices.since, "since")
        until = None if not choices.until else parse_day(choices.until, "until", is_end=True)
        if until is None and self._is_register and not choices.for_planning:
            until = days_of(date.today())
            sheet.notes.insert(
                0, "what has not failed was taken to work until today; if the records end earlier, say until when"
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

    def _for_planning(self, numbers: Mapping[str, int], owners: Sequence[int], found: list[Record]) -> dict[str, Any]:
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

    def _note_undated_findings(self, found: Sequence[Record]) -> None:
        sheet = self._sheet
        if self._form == "by age" and any(one.state for one in found):
            for at in self._others:
                if any(is_date(sheet.text(line, at)) for line in sheet.lines[:200]):
                    cure = f"if '{sheet.headings[at]}' says when they were made, use that column as the date"
                    sheet.notes.insert(0, f"findings count as made at the age that their row gives; {cure}")
                    return

    def _listed_twice(self, found: Sequence[Record]) -> Iterator[tuple[int, int, str]]:
        """A register gives an asset one age or installation. Only a table of events can tell of a second unit."""
        if "event" in self._at or (self._form == "by age" and self._at.keys() & {"state", "reading"}):
            return
        firsts: dict[int, Record] = {}
        for one in found:
            if (one.event == "installed" or self._form == "by age") and one.time != (
                first := firsts.setdefault(one.asset, one)
            ).time:
                yield one.asset, one.row, f"it also stands in row {first.row}, with another age or installation"

    def _merge_equal_lives(self) -> list[float]:
        """Keep the first of the rows that are alike, and return how many each stands for."""
        sheet = self._sheet
        firsts = dict[object, Line]()
        counts = dict[int, float]()
        told = [at for at in sheet.uses if at not in (self._at.get("asset"), self._at.get("count"))]
        for line in sheet.lines:
            first = firsts.setdefault(tuple(sheet.cell(line, at) for at in told), line)
            counts[first.number] = counts.get(first.number, 0) + (self._count(line) if "count" in self._at else 1)
        sheet.lines = list(firsts.values())
        return [counts[line.number] for line in sheet.lines]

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

    def _on_one_clock(self, found: list[Record]) -> list[Record]:
        """Ages run on through a replacement, unless the rows show that they start again with each unit."""
        by_asset: dict[int, list[Record]] = {}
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

    def _without_repeats(self, found: list[Record]) -> list[Record]:
        kept: dict[Record, Record] = {}
        repeats = [
            x.row
            for x in found
            if kept.setdefault(x._replace(row=0), x) is not x and (x.event not in self._at or self._is_one_a_row)
        ]
        if repeats:
            self._sheet.notes.append(f"rows that repeat another count once: {len(repeats):,}, first row {repeats[0]}")
        return list(kept.values())

    def _note_the_period(self, found: Sequence[Record], since: float | None, until: float | None) -> None:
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
