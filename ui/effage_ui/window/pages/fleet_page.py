"""A whole fleet at once, from its register."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QLayout, QSizePolicy

import effage
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.layout import Item, Stretched, card, column, row
from effage_ui.widgets.notation import decimal_choice, encoding_choice
from effage_ui.widgets.text import shorten
from effage_ui.window.pages.study_page import StudyPage
from effage_ui.window.pages.study_view import Study


class FleetPage(StudyPage):
    title = "Fleet"
    question = "Which interval suits each asset?"
    symbol = "table-large"
    study = Study(
        effage.fleet,
        "Run the fleet",
        "A run that was stopped goes on where it left off.",
        "A register is a CSV or xlsx file with one asset a row: its identifier, and then columns named after factors. "
        "Choose one to see each asset's best interval, and what it saves over one interval for all.",
    )
    _register: Path | None = None

    def tools(self) -> list[Item]:
        return [button("Choose a register", self._choose_and_run, "folder-open-outline")]

    def build(self) -> QLayout:
        self._name, self._decimal, self._encoding = label(role="heading"), decimal_choice(), encoding_choice()
        self._name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._reading = card("", row(Stretched(self._name), "Decimal mark", self._decimal, "Encoding", self._encoding))
        self._reading.hide()
        for choice in (self._decimal, self._encoding):
            choice.edited.connect(lambda _: self.view.start())
        return column(Stretched(super().build()), self._reading)

    def arguments(self) -> dict[str, Any] | None:
        if not (self._register or self._choose()):
            return None
        return {"register": self._register, "decimal": self._decimal.value(), "encoding": self._encoding.value()}

    def _choose(self) -> bool:
        folder = self._register.parent if self._register else self.document.folder()
        if path := ask_open(self.window(), "Choose a register", folder, TABLES):
            self._register = path
            self._name.setText(shorten(path.name, 26))
            self._reading.show()
        return path is not None

    def _choose_and_run(self) -> None:
        if self._choose():
            self.view.start()
