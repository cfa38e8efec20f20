"""Getting the engines ready while the user reads and types."""

import json
import sys
from contextlib import suppress

from PySide6.QtCore import QObject, QProcess, QTimer
from PySide6.QtWidgets import QLabel, QProgressBar

from effage import Control, Progress
from effage.entry_points.engines import ENGINES, compile_engines, engines_need_compiling
from effage_ui.widgets.background import BackgroundTask, worker_thread
from effage_ui.widgets.controls import show_progress
from effage_ui.window import compiler_process
from effage_ui.window.project_window import ProjectWindow


def _first_engine(control: Control) -> None:
    """Merely loading it is too quick to be worth a word."""
    compile_engines(control if engines_need_compiling() else control.silent(), ENGINES[:1])


class EnginePreparation(QObject):
    """The interview's engine is compiled in this process, so that a run which interrupts it carries on from there.

    The others are compiled in a process of their own. Here they would hold the interpreter, and the compiler's lock,
    which even a kernel that is only loaded has to wait for.
    """

    def __init__(self, window: ProjectWindow) -> None:
        super().__init__(window)
        self._window = window
        self._label = QLabel()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumWidth(160)
        self._bar.setAccessibleName("Preparing the engines")
        window.statusBar().addWidget(self._bar)
        window.statusBar().addWidget(self._label)
        window.statusBar().hide()
        self._first: BackgroundTask | None = None
        self._waiting = QTimer(self, interval=250)
        self._waiting.timeout.connect(self._go_on_when_idle)
        self._process = QProcess(self)
        self._process.setStandardErrorFile(QProcess.nullDevice())
        self._process.readyReadStandardOutput.connect(self._read_progress)
        # If it fails, each engine is still compiled at its first run, and any error is reported there.
        self._process.finished.connect(window.statusBar().hide)
        self._process.errorOccurred.connect(window.statusBar().hide)

    def start(self) -> None:
        """An open project's own run comes first, and compiles what it needs."""
        if not self._window.has_project():
            self._first = BackgroundTask(self, _first_engine, lambda _: None, on_progress=self._show, gives_way=True)
            worker_thread("simulation").submit(self._first)
        self._waiting.start()

    def stop(self) -> None:
        """What has been compiled is kept, and the rest is done at the next start."""
        self._waiting.stop()
        worker_thread("simulation").cancel(self)
        self._process.kill()
        self._process.waitForFinished(1000)

    def _go_on_when_idle(self) -> None:
        if self._first and self._first.control.cancelled:
            self._window.statusBar().hide()  # the run that took over says what it compiles
        if worker_thread("simulation").is_idle():
            self._waiting.stop()
            task = BackgroundTask(self, lambda _: engines_need_compiling(), self._compile_the_rest)
            worker_thread("simulation").submit(task)

    def _compile_the_rest(self, is_needed: bool) -> None:
        if is_needed:
            # -P, or a file in the folder that the window was started from could stand in for a module.
            self._process.start(sys.executable, ["-P", "-m", compiler_process.__name__])
        else:
            self._window.statusBar().hide()

    def _read_progress(self) -> None:
        while self._process.canReadLine():
            with suppress(ValueError, TypeError):  # a library may print too
                done, total, message = json.loads(bytes(self._process.readLine().data()))
                self._show(Progress(done, total, message))

    def _show(self, progress: Progress) -> None:
        show_progress(self._bar, progress)
        self._label.setText(f"{progress.message}. This happens only once, and you can work meanwhile.")
        self._window.statusBar().setVisible(progress.done < progress.total)
