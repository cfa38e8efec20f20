"""A whole fleet at once, from its register."""

from pathlib import Path

from PySide6.QtWidgets import QLayout

import effage
from effage import InputError
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.fields import Choice, LineField
from effage_ui.widgets.layout import Item, column, row
from effage_ui.widgets.text import shorten
from effage_ui.window.pages.study_page import StudyPage
from effage_ui.window.pages.study_view import Study

_ABOUT = "CSV or xlsx: an identifier, and then columns named after factors."
_DECIMALS = [(None, "as the file shows"), (".", "point"), (",", "comma")]


class FleetPage(StudyPage):
    title = "Fleet"
    question = "Which interval suits each asset?"
    symbol = "table-large"
    study, start, about = "fleet", "Run the fleet", "A run that was stopped goes on where it left off."
    _register: Path | None = None

    def build(self) -> QLayout:
        self._name = label(_ABOUT, "faint")
        self._decimal, self._encoding = (
            Choice("Decimal mark", _DECIMALS),
            LineField("Encoding", width=12, hint="automatic"),
        )
        options: list[Item] = ["Decimal mark", self._decimal]
        rows = [
            row(button("Choose a register", self._choose, "folder-open-outline"), self._name, None),
            row(*options, "Encoding", self._encoding, None),
            super().build(),
        ]
        layout = column(*rows)
        layout.setStretch(2, 1)
        return layout

    def _choose(self) -> None:
        folder = self._register.parent if self._register else self.services.tasks.folder()
        if path := ask_open(self.window(), "Choose a register", folder, TABLES):
            self._register = path
            self._name.setText(shorten(path.name, 60))
            self.view.start()

    def prepare(self) -> Study:
        if (register := self._register) is None:
            raise InputError("Choose a register first.")
        decimal, encoding = self._decimal.value(), self._encoding.value() or None
        return lambda project, name, control: effage.fleet(
            project, register, name, decimal=decimal, encoding=encoding, control=control
        )
