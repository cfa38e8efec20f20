"""The parts of the main window, and the commands that reach across them."""

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QStackedWidget

import effage
from effage_ui.pages.results.result_view import ResultView
from effage_ui.session.document import Document
from effage_ui.session.files import Files
from effage_ui.session.runner import Runner
from effage_ui.session.tasks import Tasks
from effage_ui.widgets.background import stop_all
from effage_ui.widgets.dialogs import CANCEL, ask
from effage_ui.window.start_page import StartPage
from effage_ui.window.workspace import Workspace

_USUAL_SIZE = QSize(1366, 768)
_FRAME = QSize(16, 48)
"""Room for the borders and the title bar, whose size is not known until the window is shown."""


class ProjectWindow(QMainWindow):
    """The main window without its menus."""

    state_shown = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(str(files("effage_resources") / "icons" / "effage.svg")))
        self.document = Document(self)
        self.runner = Runner(self.document)
        self.files = Files(self, self.document)
        self.tasks = Tasks(self.document, self.files, self.runner)
        self.start_page = StartPage(self.new_interview, self.open_file, self.open_example)
        self.workspace = Workspace(self.document, self.runner, self.tasks)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.start_page)
        self._stack.addWidget(self.workspace)
        self.setCentralWidget(self._stack)
        self.document.replaced.connect(lambda: self._stack.setCurrentWidget(self.workspace))
        for signal in (self.document.changed, self.document.saved_state_changed, self._stack.currentChanged):
            signal.connect(self._show_state)
        self._show_state()
        room = self.screen().availableSize() - _FRAME
        self.resize(room.boundedTo(_USUAL_SIZE))
        if room.width() < _USUAL_SIZE.width() or room.height() < _USUAL_SIZE.height():
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def has_project(self) -> bool:
        return self._stack.currentWidget() is self.workspace

    def new_interview(self, kind: str = "component") -> None:
        self.files.start(effage.new_project(kind))

    def open_example(self, name: str) -> None:
        if self.files.start(effage.example(name)):
            self.show_results()

    def open_file(self, path: Path | None = None) -> None:
        if self.files.open(path) and self.runner.result:
            self.show_results()

    def close_project(self) -> None:
        if self.files.start(effage.new_project()):
            self.runner.cancel()
            self._stack.setCurrentWidget(self.start_page)

    def write_report(self) -> None:
        if self.files.may_go_without_refused("Report"):
            self.tasks.report()

    def show_results(self) -> None:
        self.workspace.go_to(self.workspace.results)

    def result_view(self) -> ResultView:
        """The one on the present page, or else the one under Results."""
        if shown := [view for view in self.workspace.page.findChildren(ResultView) if view.isVisible()]:
            return shown[0]
        self.show_results()
        return self.workspace.results.view

    def _show_state(self) -> None:
        # Qt takes [*] for the place of the mark of unsaved changes, and a doubled one for the text itself.
        name = self.document.name().replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – effage" if self.has_project() else "effage[*]")
        self.setWindowModified(self.document.is_modified())
        self.state_shown.emit()

    def closeEvent(self, event: QCloseEvent) -> None:
        writing = (
            self.tasks.is_busy() and ask(self, "A file is still being written.", "", ["Quit anyway", CANCEL]) == CANCEL
        )
        if writing or not self.files.may_leave():
            event.ignore()
            return
        self.files.autosave.discard()
        self.runner.follows_edits = False
        self.runner.cancel()
        stop_all(0)
        event.accept()
