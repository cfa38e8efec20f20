"""Checking the expert against records, and choosing between the model as told and as learnt."""

from functools import partial
from importlib.resources import as_file
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QLayout, QSizePolicy

import effage
from effage import Project
from effage.base.problems import Place
from effage.base.spec import changed
from effage.base.units import format_exact, shorten
from effage.component.model import ErrorFactors
from effage.project.examples import MADE_UP_PERIOD, made_up_records, suits_made_up_records
from effage.records.model import Records
from effage_ui.pages.results.record_choices import RecordChoices
from effage_ui.pages.results.run_page import RunPage, Services
from effage_ui.pages.results.study_view import StudyCommand, StudyView
from effage_ui.widgets.controls import button, label, note
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.fields.editors import CheckBox, Choice
from effage_ui.widgets.layout import Rows, Stretched, card, column, form, row
from effage_ui.widgets.tables.table_preview import preview_table

_TABS = ("The expert and the records", "How sure is the expert?")
_LEARN = StudyCommand(
    effage.learn,
    "Compare and learn",
    "Nothing changes until you tick it below.",
    "Records are a CSV file or a workbook: of lives, or of inspections, repairs and failures by age or by date. "
    "Choose some to see where they agree with the expert. A few are enough to start.",
)
_QUESTIONS = {
    "transition_time": "How long a state lasts, over all",
    "rule": "One cell of its table against the others",
    "cv": "How much units differ",
    "failure_rate": "Each failure rate",
    "reported": "How often an inspection is wrong",
}
_SURENESS = {
    1.0: "is certain: do not learn it",
    1.2: "could be off by a fifth",
    1.5: "could be two thirds, or half as much again",
    2.0: "could be half or double",
    3.0: "could be off threefold",
    5.0: "could be off fivefold",
    10.0: "is a guess: could be off tenfold",
}
_ABOUT = (
    "Ask how far off each could be, nine times out of ten. The surer the expert, the more records it takes to move it."
)


class RecordsPage(RunPage):
    title = "Records"
    question = "Do the records agree with the expert?"
    symbol = "clipboard-text-clock-outline"

    def __init__(self, services: Services) -> None:
        super().__init__(services)
        choose = button("Choose records", self._choose_and_learn, "folder-open-outline")
        self._sample = button("Try made-up records", self._try_made_up)
        self.view = StudyView(services, _LEARN, choose, self._sample, arguments=self._arguments)
        self._name = label(role="faint")
        self._name.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._in_use = CheckBox("Use what was learnt")
        self._leaves_out = CheckBox("Leave out impossible")
        self._leaves_out.setToolTip("Learn from the other assets, if the model cannot give the records of some.")
        self._in_use.edited.connect(lambda wrapped: self.attempt(partial(self._use, wrapped[0]))())
        self._leaves_out.edited.connect(lambda wrapped: self._leave_out(wrapped[0]))
        self._weigh = button("Weigh the experts", self.attempt(self._weigh_experts), tip="By how well each predicted.")
        remove = button("Remove", self._remove, tip="The records, and what was learnt from them.")
        self._card = card("", row(self._in_use, self._weigh, Stretched(self._name), self._leaves_out, remove))
        self.view.result_changed.connect(self._show_records)
        # The study outlives each rebuild of the tabs, so that it goes on while the other tab is in view.
        self._frame.addWidget(self.view, 1)
        self._frame.addWidget(self._card)

    @property
    def _project(self) -> Project:
        return self.services.document.full

    @property
    def _records(self) -> Records | None:
        return self._project.records.get(self.document.model_name)

    def owns(self, place: Place) -> bool:
        return place[0] in ("records", "learnt") or self.holds(place, "error_factors")

    def reveal(self, place: Place) -> None:
        self.show_tab(int(self.holds(place, "error_factors")))
        super().reveal(place)

    def shape(self) -> object:
        return self.tab

    def build(self) -> QLayout:
        tabs = row(self.tab_bar("Records", lambda: _TABS), None)
        self.view.setVisible(not self.tab)
        self.keep(self.view.refresh)
        if not self.tab:
            return tabs
        rows: Rows = [[question, self._sureness(key)] for key, question in _QUESTIONS.items()]
        return column(tabs, card("", note(_ABOUT), form(rows)), None)

    def _sureness(self, key: str) -> Choice:
        choice = Choice(f"Sureness: {key}")
        where = self.at("error_factors", key)

        def offer() -> None:
            own = self.value(where)
            usual = getattr(ErrorFactors(), key)
            known = {own: f"could be off by a factor of {format_exact(own)}"} | _SURENESS
            choice.set_options(
                [(factor, f"{known[factor]} (usual)" if factor == usual else known[factor]) for factor in sorted(known)]
            )

        self.keep(offer)
        return self.bind(choice, where)

    def _show_records(self) -> None:
        name = self.document.model_name
        records = self._records
        result = self.view.result
        self._sample.setVisible(records is None and suits_made_up_records(self._project, name))
        self._card.setVisible(records is not None and not self.tab)
        in_use = self._project.learnt_in_use(name)
        learnt = self._project.learnt.get(name)
        self._in_use.show_value(in_use or (learnt and learnt.in_use and not self.view.is_current()))
        self._in_use.setEnabled(self.view.is_current() or self._in_use.isChecked())
        self._weigh.setVisible(bool(result and self.view.is_current() and "weight" in result.tables["fit"][0]))
        if records:
            self._leaves_out.show_value(records.leaves_out_impossible)
            self._name.setText(f"{shorten(records.file, 28)}: {sum(records.counts) or len(records.assets):,.0f} assets")

    def _arguments(self) -> dict[str, Any] | None:
        return {} if self._records or self._choose() else None

    def _choose(self, path: Path | None = None, *period: str) -> bool:
        document = self.services.document
        path = path or ask_open(self.window(), "Choose records", document.folder(), TABLES)
        choices = RecordChoices(document, *period)
        if found := path and preview_table(self.window(), path, choices.read, path.parent, choices.layout):
            document.edit_whole("Load records", lambda project: changed(project, records=found[0].records))
        return bool(found)

    def _choose_and_learn(self) -> None:
        if self._choose():
            self.view.start()

    def _try_made_up(self) -> None:
        with as_file(made_up_records()) as path:
            if self._choose(path, *MADE_UP_PERIOD):
                self.view.start()

    def _use(self, on: bool) -> None:
        name = self.document.model_name
        result = self.view.result

        def change(project: Project) -> Project:
            if on and result and "posterior" in result.tables:
                return effage.apply_learning(project, result)
            return project.set(("learnt", name, "in_use"), on)

        self.services.document.edit_whole("Use what was learnt" if on else "Use the model as told", change)

    def _weigh_experts(self) -> None:
        rows = self.view.result.tables["fit"] if self.view.result else []

        def change(project: Project) -> Project:
            return changed(
                project,
                experts=tuple(changed(x, weight=row["weight"]) for x, row in zip(project.experts, rows, strict=True)),
            )

        self.services.document.edit_whole("Weigh the experts", change)

    def _leave_out(self, on: bool) -> None:
        if records := self._records:
            kept = self._project.records | {
                self.document.model_name: changed(records, leaves_out_impossible=on).sealed()
            }
            self.services.document.edit_whole("Change what is left out", lambda project: changed(project, records=kept))

    def _remove(self) -> None:
        name = self.document.model_name

        def change(project: Project) -> Project:
            kept = {
                key: {x: one for x, one in getattr(project, key).items() if x != name} for key in ("records", "learnt")
            }
            return changed(project, **kept)

        self.view.cancel()
        self.services.document.edit_whole("Remove the records", change)
