"""The values that a factor takes in service, and how often they change."""

from functools import partial

from PySide6.QtWidgets import QLayout

from effage.component.starting import starting_wait
from effage.factors.model import Factor
from effage.formats.tables.duty_log import take_log
from effage_ui.pages.factors.levels import LevelsEditor
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.fields.editors import CheckBox
from effage_ui.widgets.fields.form import PlacedSection, Section
from effage_ui.widgets.laws.field import LawField, law_field
from effage_ui.widgets.layout import Item, card, column, row
from effage_ui.widgets.tables.table_preview import preview_table

_LOG = "Take the values from a column of a CSV or xlsx file. They are kept in the project."
_CHANGES = "If not, it is drawn once for each history, and again only when a factor that it depends on changes."


class FactorValueForm(PlacedSection):
    held: Factor

    def _changes(self) -> bool:
        return self.held.changes is not None

    def shape(self) -> object:
        return self._changes(), self.held.levels is not None

    def build(self) -> QLayout:
        log = button("From a log", self._choose_log, "file-table-outline", role="link", tip=_LOG)
        value: Section = LawField(self.document, self.at("value"), "Value", unit=lambda: self.held.unit)
        question = "Which values does it take in service?"
        if self.held.levels is not None:
            value = LevelsEditor(self.document, self.where)
            question = "Which kinds are there, and how common is each?"
        text = (
            "It changes over time, and is drawn again after a wait of:" if self._changes() else "It changes over time"
        )
        tick = CheckBox(text, "Changes over time")
        self.bind(tick, self.at("changes", "given"), tip=_CHANGES, read=self._changes, write=self._set_changing)
        items: list[Item] = [
            row(label(question, "heading"), None, log),
            self.part(value),
            tick,
        ]
        if self._changes():
            items.append(law_field(self, self.at("changes"), "Wait"))
        return column(card("", *items))

    def _set_changing(self, on: bool) -> None:
        self.put((*self.where(), "changes"), starting_wait(self.time_unit) if on else None, "how a factor changes")

    def _choose_log(self) -> None:
        document = self.document
        place = self.where()
        log = ask_open(self.window(), "Choose a log of measurements", document.folder(), TABLES)
        read = partial(take_log, document.project, str(place[1]))
        if log and (found := preview_table(self.window(), log, read, log.parent)):
            project, (outcome, *_) = found
            document.edit(f"Take {place[1]} from a log", lambda old: old.set(place, project.get(place)))
            document.inform(f"{outcome}.")
