"""The list of visits, with its settings, the chart of risk, the forecast, and each asset's story."""

from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

import effage
from effage import Result
from effage.base.money import split_money
from effage.base.result_columns import OWN_PREFIX
from effage.base.spec import changed
from effage.base.units import parse_number, shorten, spell_time
from effage.reporting.text.planning import routine_horizon
from effage_ui.pages.results.asset_view import AssetView
from effage_ui.pages.results.record_choices import RecordChoices
from effage_ui.pages.results.run_page import Services
from effage_ui.pages.results.study_view import StudyCommand, StudyView
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.dialogs import TABLES, ask_open
from effage_ui.widgets.fields.editors import LineField
from effage_ui.widgets.fields.parsers import optional, whole
from effage_ui.widgets.layout import Stretched, boxed, column, row
from effage_ui.widgets.tables.asset_table import AssetTable
from effage_ui.widgets.tables.table_preview import preview_table

_PLAN = StudyCommand(
    effage.plan,
    "Plan the visits",
    "",
    "This takes the assets under Records, or a register of your own: an identifier, an age or an installation date, "
    "and if you have them the factors, a last finding with its date, and each asset's cost of failure.",
)
_LIST = "Assets"
_WHY = "Why this asset?"
_COLUMNS = ("rank", "asset", "to_do", "visit_worth", "failure_probability", "state", "age", "remaining_life", "due")
_QUICK = 5000
"""Up to so many assets, the list follows a new finding by itself."""


class PlanView(QWidget):
    def __init__(self, services: Services) -> None:
        super().__init__()
        self._document = document = services.document
        self._fields = {
            "on": LineField("On", optional(str.strip), hint="today", width=11),
            "horizon": LineField("Horizon", optional(str.strip), hint="1 year", width=8),
            "visits": LineField("Visits", optional(whole), hint="any", width=6),
            "budget": LineField(
                "Budget", optional(lambda text: parse_number(split_money(text)[0])), hint="any", width=11
            ),
        }
        for field in self._fields.values():
            field.refused.connect(document.complain)
            field.edited.connect(lambda _: self.study.note_new_arguments())
            field.returnPressed.connect(self._follow_settings)
        self._source = label(role="faint")
        choose = button("Choose the assets", self._choose_and_plan, "folder-open-outline")
        self._routine = button("Add the routine visits", self._add_routine)
        self.study: StudyView = StudyView(
            services, _PLAN, choose, self._routine, self._source, arguments=self._arguments
        )
        self.table = AssetTable("Assets")
        self.asset = AssetView(document, self._settings, self._follow_finding)
        search = QLineEdit(placeholderText="Filter by any text", clearButtonEnabled=True)
        search.setAccessibleName("Filter")
        search.textChanged.connect(self.table.set_filter)
        export = button(
            "Export the work list", lambda: services.tasks.export_work_list(self.study.result), "export-variant"
        )
        self.study.view.add_tab(_LIST, boxed(column(row(Stretched(search), export), Stretched(self.table))))
        self.study.view.add_tab(_WHY, self.asset)
        self.study.view.hidden_tables = ("visits", "work_list", "assets", "condition", "risk")
        self.table.chosen.connect(self._show_asset)
        self._shown: Result | None = None
        self.study.result_changed.connect(self._show)
        on, horizon, visits, budget = self._fields.values()
        limits = row(
            "On", on, "looking", horizon, "ahead, with at most", visits, "visits and a budget of", budget, None
        )
        self.setLayout(column(limits, Stretched(self.study)))

    def _settings(self) -> dict[str, Any]:
        return {key: None if field.fault else field.value() for key, field in self._fields.items()}

    def _arguments(self) -> dict[str, Any] | None:
        if refused := next((field for field in self._fields.values() if field.fault), None):
            self._document.complain(f"{refused.accessibleName()}: {refused.fault}")
            return None
        has_assets = self._document.full.planned_records(self._document.model_name) or self._choose()
        return self._settings() if has_assets else None

    def _choose(self) -> bool:
        document = self._document
        path = ask_open(self.window(), "Choose the assets", document.folder(), TABLES)
        choices = RecordChoices(document, for_planning=True)
        if found := path and preview_table(self.window(), path, choices.read, path.parent, choices.layout):
            document.edit_whole("Load the assets", lambda project: changed(project, plan_records=found[0].plan_records))
        return bool(found)

    def _choose_and_plan(self) -> None:
        if self._choose():
            self.study.start()

    def _show(self) -> None:
        records = self._document.full.planned_records(self._document.model_name)
        self._source.setText(shorten(records.file, 24) if records else "")
        self._routine.setVisible(bool(self.study.result and routine_horizon(self.study.result)))
        if (result := self.study.result) is not None and result is not self._shown:
            self._shown = result
            visits = result.tables["visits"]
            listed = {row["asset"] for row in visits}
            others = sorted(
                (row for row in result.tables["assets"] if row["asset"] not in listed),
                key=lambda row: -row.get("visit_worth", 1e300),
            )
            own = [key for key in result.tables["assets"][0] if key.startswith(OWN_PREFIX)]
            columns = [*_COLUMNS[:-1], "due" if result.tables["plan"][0]["date"] else "due_in", *own]
            self.table.show_rows(result, [*visits, *others], columns)

    def _show_asset(self, name: str) -> None:
        self.asset.show_asset(name)
        self.study.view.open_tab(_WHY)

    def _add_routine(self) -> None:
        if self.study.result and (horizon := routine_horizon(self.study.result)):
            self._fields["horizon"].take(spell_time(horizon, self.study.result.time_unit))
            self.study.start()

    def _follow_settings(self) -> None:
        if self.study.result:
            self.study.start()

    def _follow_finding(self) -> None:
        if self._shown and len(self._shown.tables["assets"]) <= _QUICK:
            self.study.start()
