"""A page that holds one study."""

from typing import Any, ClassVar

from PySide6.QtWidgets import QLayout

from effage_ui.pages.results.run_page import RunPage
from effage_ui.pages.results.study_view import StudyCommand, StudyView
from effage_ui.widgets.layout import Item, column


class StudyPage(RunPage):
    study: ClassVar[StudyCommand]

    def tools(self) -> list[Item]:
        return []

    def arguments(self) -> dict[str, Any] | None:
        return {}

    def build(self) -> QLayout:
        self.view = StudyView(self.services, self.study, *self.tools(), arguments=self.arguments)
        self.keep(self.view.refresh)
        return column(self.view)
