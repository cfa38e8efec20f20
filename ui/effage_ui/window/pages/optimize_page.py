"""Finding a system's best policy, and applying it."""

from PySide6.QtWidgets import QLayout

import effage
from effage_ui.widgets.controls import button
from effage_ui.widgets.layout import Item
from effage_ui.window.pages.study_page import StudyPage
from effage_ui.window.pages.study_view import Study


class OptimizePage(StudyPage):
    title = "Best policy"
    question = "Which times and age limits are best?"
    symbol = "target"
    study = Study(
        effage.optimize,
        "Optimise",
        "Tunes the policies that are ticked under Policy.",
        "Press Optimise to search for the best overhaul times and age limits. Nothing changes until you press Apply.",
    )

    def tools(self) -> list[Item]:
        self._apply = button("Apply", self.attempt(self.apply), "check", tip="Put it under Policy. It can be undone.")
        return [self._apply]

    def build(self) -> QLayout:
        layout = super().build()
        self.view.result_changed.connect(lambda: self._apply.setEnabled(self._would_change()))
        self.view.view.open_tables()
        return layout

    def _would_change(self) -> bool:
        result, project = self.view.result, self.document.project
        if result is None or not self.view.is_current():
            return False
        return effage.apply_policy(project, result).models[result.model] != project.models[result.model]

    def apply(self) -> None:
        if result := self.view.result:
            self.document.edit("Apply the best policy", lambda project: effage.apply_policy(project, result))
