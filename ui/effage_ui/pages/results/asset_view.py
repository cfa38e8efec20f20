"""Why this asset: its timeline, one sentence, and a place to type a new finding."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

import effage
from effage import InputError, Result
from effage.reporting.plots.options import PlotOptions
from effage_ui.session.document import Document
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.fields.form import complaining
from effage_ui.widgets.layout import Stretched, column, row
from effage_ui.widgets.plots.plot_panel import PlotPanel

_WORK = [("none", "and left alone"), ("repair", "and repaired"), ("replace", "and replaced")]
_INVITATION = "Click an asset in the list."


class AssetView(QWidget):
    def __init__(self, document: Document, settings: Callable[[], dict[str, Any]], changed: Callable[[], None]) -> None:
        """`settings` are those of the plan. `changed` is called after a finding is added."""
        super().__init__()
        self._document = document
        self._settings = settings
        self._changed = changed
        self.result: Result | None = None
        self._asset = ""
        self._sentence = label(wrap=True)
        self._plot = PlotPanel("Timeline")
        self._state = Choice("State found")
        self._work = Choice("Work done", _WORK)
        self._date = LineField("Date of the finding", hint="the plan's day", width=14)
        self._add = button("Add the finding", self._add_finding, "plus")
        finding = row("Found", self._state, self._work, "on", self._date, self._add, None)
        self.setLayout(column(self._sentence, Stretched(self._plot), finding))
        self._take(None, _INVITATION)

    def show_asset(self, asset: str) -> None:
        project = self._document.full
        name = self._document.model_name
        self._asset = asset
        settings = {key: value for key, value in self._settings().items() if key in ("on", "horizon")}
        project = project.with_result(run) if (run := self._document.result_of(name)) else project
        self._state.set_options([(state.name, state.name) for state in project[("models", name, "states")]])
        self._take(None, "Following its records…")

        def work(control: effage.Control) -> Result:
            return effage.plan(project, name, asset=asset, control=control, **settings)

        def refused(error: InputError) -> None:
            self._take(None, self._document.describe(error.problems[0]))

        worker_thread("questions").submit(BackgroundTask(self, work, self._take, refused))

    def _take(self, result: Result | None, message: str = "") -> None:
        self.result = result
        self._sentence.setText(result.summary[0] if result else "")
        self._add.setEnabled(bool(self._asset))
        if result:
            self._plot.show_plot(result, "timeline", PlotOptions())
        else:
            self._plot.show_message(message)

    def _add_finding(self) -> None:
        name = self._document.model_name
        on = self._date.text().strip() or self._settings()["on"]
        state = self._state.value()
        work = self._work.value()
        with complaining(self._document):
            self._document.edit_whole(
                "Add a finding",
                lambda project: effage.with_finding(project, self._asset, state, name, on=on, work=work),
            )
            self.show_asset(self._asset)
            self._changed()
