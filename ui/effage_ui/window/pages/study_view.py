"""A study that runs when it is asked for: start, progress, cancel and the result. Every such study uses this."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from effage import Control, InputError, Progress, Project, Result
from effage.base.problems import errors_among
from effage_ui.widgets.background import Job, lane
from effage_ui.widgets.controls import button, label
from effage_ui.widgets.fields import commit_typing
from effage_ui.widgets.layout import Item, column, row
from effage_ui.window.document import Document
from effage_ui.window.pages.result_view import ResultView
from effage_ui.window.tasks import Tasks, show_progress

Study = Callable[[Project, str, Control], Result]


class StudyView(QWidget):
    result_changed = Signal()

    def __init__(
        self,
        document: Document,
        tasks: Tasks,
        study: str,
        prepare: Callable[[], Study],
        start: str,
        about: str,
        *options: Item,
    ) -> None:
        """`prepare` reads any `options` on the window's thread, and returns the work. `start` names the button."""
        super().__init__()
        self._document, self._study, self._prepare = document, study, prepare
        self._start, self._cancel = button(start, self.start, role="primary"), button("Cancel", self.cancel, "stop")
        self._cancel.setAccessibleName("Cancel the study")
        self._bar, self._about = QProgressBar(textVisible=False), label(about, "faint", wrap=True)
        self._refusal = ""
        self.view = ResultView(tasks)
        controls = row(self._start, self._cancel, *options, self._bar, self._about)
        for widget in (self._bar, self._about):
            controls.setStretchFactor(widget, 1)
        layout = column(controls, self.view)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._set_running(False)

    @property
    def result(self) -> Result | None:
        return self._document.analyses.get((self._document.model_name, self._study))

    def is_current(self) -> bool:
        return self.result is not None and self._document.full.is_current(self.result)

    def start(self) -> None:
        commit_typing()
        try:
            work, project, name = self._prepare(), self._document.full, self._document.model_name
        except InputError as error:
            self._refuse(error)
            return
        self._set_running(True)
        scheduler = self._document.scheduler

        def study(control: Control) -> Result:
            with control.on_cluster(scheduler):
                return work(project, name, control)

        job = Job(self, study, self._finish, self._refuse, self._advance, self.cancel)
        lane("studies").submit(job)

    def cancel(self) -> None:
        lane("studies").cancel(self)
        self._set_running(False)

    def refresh(self) -> None:
        faulty = bool(errors_among(self._document.all_problems))
        self._start.setEnabled(not faulty)
        stale = "Out of date: the model has changed since." if self.result and not self.is_current() else ""
        self.view.show_result(self.result, notice=self._refusal or ("Mend the errors first." if faulty else stale))
        self.result_changed.emit()

    def _set_running(self, running: bool) -> None:
        self._refusal = ""
        show_progress(self._bar, Progress(0, 0))
        for widget, shown in ((self._start, False), (self._about, False), (self._cancel, True), (self._bar, True)):
            widget.setVisible(running == shown)

    def _advance(self, progress: Progress) -> None:
        show_progress(self._bar, progress)

    def _finish(self, result: Result) -> None:
        self._document.analyses[result.model, self._study] = result
        self._set_running(False)
        self.refresh()

    def _refuse(self, error: InputError) -> None:
        self._set_running(False)
        self._refusal = "\n".join(str(error).splitlines()[:4])
        self.refresh()
