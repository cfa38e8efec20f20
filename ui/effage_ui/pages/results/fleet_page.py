"""A whole fleet at once: which assets to visit next, and the interval that suits each."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QLayout, QSizePolicy

import effage
from effage.base.spec import changed
from effage.base.units import format_count, shorten
from effage.formats.tables.register import take_register
from effage.project.register import SavedRegister
from effage_ui.pages.results.plan_view import PlanView
from effage_ui.pages.results.run_page import Services
from effage_ui.pages.results.study_view import StudyCommand, StudyPage
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.layout import Item, Stretched, card, column, row
from effage_ui.widgets.tables.table_preview import preview_table

_TABS = ("The next visits", "The best interval for each")


class FleetPage(StudyPage):
    title = "Fleet"
    question = "Which assets do we visit, and how often?"
    symbol = "table-large"
    study = StudyCommand(
        effage.fleet,
        "Run the fleet",
        "A run that was stopped goes on where it left off.",
        "A register is a CSV file or a workbook with one asset a row: its identifier, and columns named after factors. "
        "Choose one to see each asset's best interval, and what it saves over one interval for all.",
    )
    _shown: SavedRegister | None = None

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        self.plan = PlanView(services)
        self._frame.addWidget(self.plan, 1)

    def shape(self) -> object:
        return self.tab

    def tools(self) -> list[Item]:
        return [button("Choose a register", self._choose_and_run, "folder-open-outline")]

    def build(self) -> QLayout:
        tabs = row(self.tab_bar("Fleet", lambda: _TABS), None)
        self.plan.setVisible(not self.tab)
        if not self.tab:
            self.keep(self.plan.study.refresh)
            return tabs
        self._name = label()
        self._shown = self.services.document.full.asset_register
        self._name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        remove = button("Remove the register", partial(self._keep, "Remove the register", None))
        self._card = card("", row(Stretched(self._name), remove))
        layout = column(tabs, Stretched(super().build()), self._card)
        self.keep(self._show_register)
        return layout

    def _show_register(self) -> None:
        register = self.services.document.full.asset_register
        if register is not self._shown:  # a result's fingerprint does not tell which assets it is about
            self._shown = register
            for key in [key for key in self.services.document.analyses if key[1] == self.study.verb.__name__]:
                del self.services.document.analyses[key]
            self.view.cancel()
        self._card.setVisible(register is not None)
        if register:
            count = format_count(len(register.names), "asset")
            self._name.setText(f"{shorten(register.file or 'The register', 40)}: {count}, saved with the project")

    def arguments(self) -> dict[str, Any] | None:
        return {} if self.services.document.full.asset_register or self._choose() else None

    def _keep(self, verb: str, register: SavedRegister | None) -> None:
        self.services.document.edit_whole(verb, lambda project: changed(project, asset_register=register))
        self._show_register()

    def _choose(self) -> bool:
        path = ask_open(self.window(), "Choose a register", self.services.document.folder(), TABLES)
        read = partial(take_register, self.services.document.full)
        if found := path and preview_table(self.window(), path, read, path.parent):
            self._keep("Load a register", found[0].asset_register)
        return bool(found)

    def _choose_and_run(self) -> None:
        if self._choose():
            self.view.start()
