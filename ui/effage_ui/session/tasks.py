"""Exports and reports: asking where to, and writing in the background."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QWidget

import effage
from effage import Control, InputError, Progress, Result
from effage.base.units import shorten
from effage.formats.pnml.dialects import DIALECTS
from effage_ui.reports import write_report
from effage_ui.session.document import Document
from effage_ui.session.files import Files
from effage_ui.session.rule_files import FIS, ask_table
from effage_ui.session.runner import Runner
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import button, label, show_progress
from effage_ui.widgets.dialogs import ask_choice, ask_save, show_refusal
from effage_ui.widgets.fields.editors import commit_typing
from effage_ui.widgets.layout import row

_PLOTS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
_TABLES = {".xlsx": "Workbook with every table", ".csv": "CSV with this table"}
_DIAGRAMS = {".svg": "SVG diagram", ".png": "PNG diagram", ".pdf": "PDF diagram"}
_MODELS = {"net": {**_DIAGRAMS, ".pnml": "PNML net"}, "multistate": _DIAGRAMS, "system": _DIAGRAMS}
_DIALECTS = {writer.title: dialect for dialect, writer in DIALECTS.items()}
_REPORTS = {".pdf": "PDF report", ".html": "HTML report"}


class Tasks(QWidget):
    """Shown while files are being written."""

    def __init__(self, document: Document, files: Files, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._files = files
        self._runner = runner
        self._queue: list[tuple[Path, Callable[[Control], list[str] | None]]] = []
        self._text = label(role="faint")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedWidth(110)
        cancel = button("Cancel", self.cancel)
        cancel.setAccessibleName("Cancel writing")
        self.setLayout(row(self._text, self._bar, cancel))
        self.hide()

    def is_busy(self) -> bool:
        return bool(self._queue)

    def export_plot(self, result: Result, plot: str, overlays: Mapping[str, Result], subject: str | None) -> None:
        if path := self._ask("Export the plot", plot, _PLOTS):
            self._add(path, lambda _: effage.export(result, path, plot=plot, overlays=overlays, subject=subject))

    def export_table(self, result: Result, table: str) -> None:
        if path := self._ask("Export the table", table, _TABLES):
            only = table if path.suffix.lower() == ".csv" else None
            self._add(path, lambda _: effage.export(result, path, table=only))

    def export_work_list(self, result: Result | None) -> None:
        if not result:
            return
        name = f"work list {result.tables['plan'][0]['date'] or ''}".strip()
        if path := self._ask("Export the work list", name, {".xlsx": "Workbook", ".csv": "CSV"}):
            self._add(path, lambda _: effage.export(result, path, table="work_list"))

    def model_formats(self) -> dict[str, str]:
        return _MODELS.get(self._document.project.models[self._document.model_name].kind, {})

    def export_model(self) -> None:
        project = self._document.project
        name = self._document.model_name
        path = self._ask("Export the model", name, self.model_formats())
        if path and path.suffix.lower() != ".pnml":
            self._add(path, lambda _: effage.export_model(project, path, name))
        elif path and (title := ask_choice(self.window(), "Which program will read the net?", list(_DIALECTS))):
            self._add(path, lambda _: effage.export_model(project, path, name, dialect=_DIALECTS[title]))

    def export_rules(self) -> None:
        commit_typing()
        project = self._document.project
        name = self._document.model_name
        table = ask_table(self.window(), self._document, "Export which table?")
        if table and (path := self._ask("Export a rule table", table, FIS)):
            self._add(path, lambda _: effage.export_model(project, path, name, table=table))

    def report(self) -> None:
        commit_typing()
        project = self._document.whole()
        name = self._document.model_name
        extras = [one for one in self._document.analyses.values() if one.model == name and project.is_current(one)]
        if path := self._ask("Write a report", "report", _REPORTS):

            def write(control: Control) -> None:
                write_report(project, path, name, extras=extras, control=control)

            self._add(path, write if self._runner.is_final() else self._runner.on_cluster(write))

    def cancel(self) -> None:
        worker_thread("writing").cancel(self)
        self._queue.clear()
        self.hide()

    def _ask(self, title: str, subject: str, formats: Mapping[str, str]) -> Path | None:
        return ask_save(self.window(), title, self._files.suggest(subject), formats)

    def _add(self, path: Path, work: Callable[[Control], list[str] | None]) -> None:
        self._queue.append((path, work))
        if len(self._queue) == 1:
            self._start()

    def _start(self) -> None:
        self.setVisible(bool(self._queue))
        if self._queue:
            path, work = self._queue[0]
            self._text.setText(f"Writing {shorten(path.name)}")
            show_progress(self._bar, Progress(0, 0))
            advance = partial(show_progress, self._bar)
            worker_thread("writing").submit(
                BackgroundTask(self, work, self._finish, self._refuse, advance, self.cancel)
            )

    def _finish(self, notes: list[str] | None) -> None:
        path, _ = self._queue.pop(0)
        self._start()
        self._document.inform("; ".join([f"Wrote {path.name}", *(notes or ())]))

    def _refuse(self, error: InputError) -> None:
        path, _ = self._queue.pop(0)
        self._start()
        show_refusal(self.window(), f"{path.name} was not written.", error)
