"""What each column of a table of records is used as, and so which form the table has."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial

from effage.base.problems import InputError
from effage.base.units import join_words
from effage.component.model import Component
from effage.formats.tables.cell_text import is_date, is_missing
from effage.formats.tables.cells import Line, Uncalculated
from effage.formats.tables.factor_columns import columns_by_heading, words_of
from effage.formats.tables.input_table import LayoutNote, folded, match
from effage.formats.tables.options import TableOptions
from effage.formats.tables.reader import read_sheet
from effage.formats.tables.record_dates import is_year
from effage.formats.tables.record_words import ALIASES, COLUMN_NAMES, EVENTS, NO_WORK, columns_by_content
from effage.project.model import Project
from effage.records.model import MOST_RECORDS, Form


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


class RecordColumns:
    def __init__(
        self, project: Project, model: Component, content: bytes, options: TableOptions, choices: RecordOptions
    ) -> None:
        self._project = project
        self._model = model
        self._choices = choices
        self._words = {folded(word): meant for word, meant in (choices.words or {}).items()}
        self._event_of = cache(self._event_named)
        self._state_of = cache(self._state_named)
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
        self.asides: list[str] = [note for note in sheet.notes if isinstance(note, LayoutNote)]
        """What the preview says besides the notes, and results need not repeat."""
        sheet.notes[:] = [note for note in sheet.notes if not isinstance(note, LayoutNote)]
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
            # A plan may use these records too, and copies the columns to its list.
            sheet.ignore(self._others, "change no figure, and in learning are ignored")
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
            self._at["reading"] = at
            sheet.uses[at] = "reading"
            self.asides.append(f"the column '{sheet.headings[at]}' was taken as the reading")

    def _find_by_content(self) -> None:
        """Findings, events and kinds are known by their words, whatever their columns are headed."""
        sheet = self._sheet
        factors = self._project.factors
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

    def _name(self, line: Line) -> str:
        name = self._sheet.text(line, self._at["asset"]) if "asset" in self._at else ""
        if self._form == "lives":
            return f"{name} in row {line.number}" if name else f"row {line.number}"
        if not name:
            self._sheet.fault(line, self._at["asset"], "the asset is missing")
        return name

    def _event_named(self, text: str) -> str | None:
        word = folded(self._words.get(folded(text), text)).removesuffix(".0")
        return "" if word in NO_WORK else EVENTS.get(word)

    def _state_named(self, text: str) -> str | None:
        names = self._model.state_names()
        return match(self._words.get(folded(text), text), names)
