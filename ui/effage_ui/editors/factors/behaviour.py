"""The values that a factor takes in service, and how often they change."""

from PySide6.QtWidgets import QLayout

from effage.base.units import HOURS
from effage.component.edits import starting_factor
from effage.laws.model import AnyQuantity, scaled
from effage_ui.editors.factors.duty import choose_log
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.fields import Tick
from effage_ui.widgets.form import Editing, Section, Where, under
from effage_ui.widgets.laws.field import LawField
from effage_ui.widgets.layout import Item, card, column, row

_LOG = "Take the values from a column of a CSV or xlsx file. They are kept in the project."
_CHANGES = "If not, it is drawn once for each history, and again only when a factor that it depends on changes."


def weekly(document: Editing) -> AnyQuantity:
    return scaled(starting_factor().changes or 0.0, 1 / HOURS[document.project.time_unit])


class Behaviour(Section):
    def __init__(self, document: Editing, where: Where) -> None:
        super().__init__(document)
        self._where = where
        self._wait = under(where, "changes")

    def _changes(self) -> bool:
        return self.value(self._wait) is not None

    def shape(self) -> object:
        return self._changes()

    def build(self) -> QLayout:
        log = button(
            "From a log", lambda: choose_log(self, str(self._where()[1])), "file-table-outline", role="link", tip=_LOG
        )
        value = LawField(
            self.document, under(self._where, "value"), "Value", unit=lambda: str(self.value(self._where).unit)
        )
        text = (
            "It changes over time, and is drawn again after a wait of:" if self._changes() else "It changes over time"
        )
        tick = Tick(text, "Changes over time")
        self.bind(tick, under(self._wait, "given"), tip=_CHANGES, read=self._changes, write=self._set_changing)
        items: list[Item] = [
            row(label("Which values does it take in service?", "heading"), None, log),
            self.part(value),
            tick,
        ]
        if self._changes():
            items.append(self.part(LawField(self.document, self._wait, "Wait", is_time=True)))
        return column(card("", *items))

    def _set_changing(self, on: bool) -> None:
        self.put(self._wait(), weekly(self.document) if on else None, "how a factor changes")
