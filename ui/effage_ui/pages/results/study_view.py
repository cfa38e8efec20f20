"""A study that runs when it is asked for: start, progress, cancel and the result. Every such study uses this."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QProgressBar, QWidget

from effage import InputError, Progress, Project, Result
from effage_ui.pages.results.result_view import ResultView
from effage_ui.pages.results.run_page import RunPage, Services
from effage_ui.session.runner import LACKS_INPUT
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import StartButton, note, show_progress
from effage_ui.widgets.fields.editors import commit_typing
from effage_ui.widgets.layout import Item, Stretched, column, row

_MOST_CAUSES = 4


class StudyCommand(NamedTuple):
    verb: Callable[..., Result]
    start: str
    """The text of its button."""
    about: str
    """A line beside the button."""
    promise: str
    """What it will show, in the room of the result until there is one."""


class StudyView(QWidget):
    result_changed = Signal()

    def __init__(
        self,
        services: Services,
        study: StudyCommand,
        *tools: Item,
        arguments: Callable[[], dict[str, Any] | None] = dict,
    ) -> None:
        """`tools` go beside the button. `arguments` gives the verb's own at each start, or None not to start."""
        super().__init__()
        self._document = services.document
        self._runner = services.runner
        self._study = study
        self._arguments = arguments
        self._button = StartButton(study.start, self.start, self.cancel, cancel_name="Cancel the study", role="primary")
        self._bar = QProgressBar(textVisible=False)
        self._about = note(study.about)
        self._bar.setFixedWidth(240)
        self._is_running = False
        self._refusal: tuple[Project, str] | None = None
        """Why the study failed, which holds only for the project that it failed on."""
        self._applied_in: Project | None = None
        self._edits = self._edits_at_result = 0
        """Of the verb's own arguments."""
        self.view = ResultView(services)
        self.setLayout(column(row(self._button, *tools, self._bar, Stretched(self._about)), Stretched(self.view)))
        self._bar.hide()

    @property
    def result(self) -> Result | None:
        return self._document.analyses.get((self._document.model_name, self._study.verb.__name__))

    def is_current(self) -> bool:
        is_as_asked = self._edits == self._edits_at_result
        return self.result is not None and is_as_asked and self._document.full.is_current(self.result)

    def note_new_arguments(self) -> None:
        self._edits += 1
        self.refresh()

    def start(self) -> None:
        commit_typing()
        if (arguments := self._arguments()) is None:
            return
        project = self._document.full
        name = self._document.model_name
        given = project.with_result(run) if (run := self._document.result_of(name)) else project  # a plan follows it
        work = self._runner.on_cluster(
            lambda control: self._study.verb(given, model=name, control=control, **arguments)
        )
        self._refusal = self._applied_in = None
        self._set_running(True)
        self._advance(Progress(0, 0))
        finish = partial(self._finish, self._edits)
        refuse = partial(self._refuse, project)
        worker_thread("studies").submit(BackgroundTask(self, work, finish, refuse, self._advance, self.cancel))

    def cancel(self) -> None:
        worker_thread("studies").cancel(self)
        self._set_running(False)

    def refresh(self) -> None:
        self._button.setEnabled(self._is_running or self._runner.can_run())
        placeholder = "The result appears here. You can go on working." if self._is_running else self._study.promise
        self.view.show_result(self.result, notice=self._notice(), placeholder=placeholder)
        self.result_changed.emit()

    def mark_applied(self) -> None:
        """The project has just changed by taking the result, which is then not out of date."""
        self._applied_in = self._document.full
        self.refresh()

    def _notice(self) -> str:
        if self._applied_in is self._document.full:
            return (
                "Applied: see Policy, and Results. It can be undone. The tables compare it with what was there before."
            )
        if not self._runner.can_run():
            return "Mend the errors first."
        if self._runner.lacks_input():
            return LACKS_INPUT
        if self._refusal and self._refusal[0] is self._document.full:
            return self._refusal[1]
        return "Out of date: its inputs have changed since." if self.result and not self.is_current() else ""

    def _set_running(self, running: bool) -> None:
        self._is_running = running
        self._button.set_running(running)
        self._bar.setVisible(running)
        self._about.setText(self._study.about)
        self.refresh()

    def _advance(self, progress: Progress) -> None:
        show_progress(self._bar, progress)
        self._about.setText(progress.message or "Running…")

    def _finish(self, edits: int, result: Result) -> None:
        self._edits_at_result = edits
        self._document.keep_analysis(self._study.verb.__name__, result)
        self._set_running(False)

    def _refuse(self, project: Project, error: InputError) -> None:
        causes = [self._document.describe(problem) for problem in error.problems[:_MOST_CAUSES]]
        self._refusal = project, "\n".join(causes)
        self._set_running(False)


class StudyPage(RunPage):
    """A page that holds one study."""

    study: ClassVar[StudyCommand]

    def tools(self) -> list[Item]:
        return []

    def arguments(self) -> dict[str, Any] | None:
        return {}

    def build(self) -> QLayout:
        self.view = StudyView(self.services, self.study, *self.tools(), arguments=self.arguments)
        self.keep(self.view.refresh)
        return column(self.view)
