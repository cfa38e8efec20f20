"""Finding a system's best policy or a component's best schedule, and applying it."""

from typing import Any

from PySide6.QtWidgets import QLayout

import effage
from effage_ui.pages.results.study_view import StudyCommand, StudyPage
from effage_ui.widgets.controls import button
from effage_ui.widgets.fields.editors import CheckBox
from effage_ui.widgets.layout import Item, Stretched, column, row

_PARTS = {
    "first_inspection": "the first inspection",
    "next_inspections": "the next ones",
    "actions": "the actions",
    "replace_at_age": "a replacement age",
}


class OptimizePage(StudyPage):
    title = "Best policy"
    question = "Which times and age limits are best?"
    symbol = "target"
    study = StudyCommand(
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
        result = self.view.result
        project = self.document.project
        if result is None or not self.view.is_current():
            return False
        return effage.apply_policy(project, result).models[result.model] != project.models[result.model]

    def apply(self) -> None:
        if result := self.view.result:
            self.document.edit("Apply the best policy", lambda project: effage.apply_policy(project, result))
            self.view.mark_applied()


class SchedulePage(OptimizePage):
    title = "Best schedule"
    question = "Which schedule is best?"
    study = StudyCommand(
        effage.optimize,
        "Optimise",
        "It takes about half a minute.",
        "Press Optimise to search the interval together with what is ticked above, within any caps that are set under "
        "'How sure is it?'. "
        "Nothing changes until you press Apply.",
    )

    def build(self) -> QLayout:
        self._searched = {part: CheckBox(text, f"Search {text}") for part, text in _PARTS.items()}
        for tick in self._searched.values():
            tick.show_value(True)
        return column(row("Besides the interval, search", *self._searched.values(), None), Stretched(super().build()))

    def arguments(self) -> dict[str, Any] | None:
        return {"keep": [part for part, tick in self._searched.items() if not tick.isChecked()]}
