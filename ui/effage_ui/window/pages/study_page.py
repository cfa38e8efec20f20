"""Pages that hold one study each."""

from typing import ClassVar

from PySide6.QtWidgets import QLayout

import effage
from effage_ui.widgets.layout import Item, column
from effage_ui.window.pages.run_page import RunPage
from effage_ui.window.pages.study_view import Study, StudyView


class StudyPage(RunPage):
    study: ClassVar[str]
    start: ClassVar[str]
    about: ClassVar[str]

    def prepare(self) -> Study:
        return lambda project, name, control: getattr(effage, self.study)(project, name, control=control)

    def options(self) -> list[Item]:
        return []

    def build(self) -> QLayout:
        services = self.services
        self.view = StudyView(
            services.document, services.tasks, self.study, self.prepare, self.start, self.about, *self.options()
        )
        self.keep(self.view.refresh)
        return column(self.view)


class MethodsPage(StudyPage):
    title = "Compare methods"
    question = "Do the three methods agree, and how fast are they?"
    symbol = "timer-outline"
    study, start, about = "methods", "Compare", "Runs the same histories by each method, with the steps under Study."
