"""Starting and ending the application, and what happens when something unexpected goes wrong."""

import os
import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from effage import InputError
from effage_ui.widgets.background import collect_on_this_thread, stop_all
from effage_ui.widgets.dialogs import ask
from effage_ui.window.engine_preparation import EnginePreparation
from effage_ui.window.main_window import MainWindow
from effage_ui.window.theme import use_saved_theme


def open_window(file: Path | None = None, example: str | None = None) -> int:
    """Run the window until it is closed, and return the exit code."""
    app = start_application()
    window = MainWindow()
    sys.excepthook = ErrorDialog(window)
    preparation = EnginePreparation(window)
    window.show()

    def begin() -> None:
        if not window.files.recover():
            if example:
                window.open_example(example)
            elif file:
                window.open_file(file)
        preparation.start()

    def interrupt(*_: object) -> None:
        _keep_work(window)
        app.exit(130)

    QTimer.singleShot(0, begin)
    signal.signal(signal.SIGINT, interrupt)
    heartbeat = QTimer(app, interval=250)  # Python hears a signal only while it runs
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start()
    code = app.exec()
    preparation.stop()
    if not stop_all(1000):
        _end_at_once(code)  # the compiler cannot be stopped, and must not see the interpreter shut down
    return code


def _end_at_once(code: int) -> None:
    if sys.platform == "win32":  # there os._exit still unloads each library, which can wait for a thread that it ended
        import _winapi

        _winapi.TerminateProcess(_winapi.GetCurrentProcess(), code)
    os._exit(code)


def start_application() -> QApplication:
    app = QApplication.instance() or QApplication(["effage"])
    assert isinstance(app, QApplication)
    app.setApplicationName("effage")
    sys.setswitchinterval(0.0005)  # or each event waits 5 ms for a thread that is drawing a plot
    collect_on_this_thread(app)
    use_saved_theme()
    app.styleHints().colorSchemeChanged.connect(lambda _: use_saved_theme())
    return app


def _keep_work(window: MainWindow) -> bool:
    try:
        window.files.autosave.save_now()
    except InputError:
        return False
    return True


class ErrorDialog:
    """Stands in for `sys.excepthook`."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._is_showing = False

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        if not self._is_showing:
            self._is_showing = True
            kept = ", and a recovery copy is on disk" if _keep_work(self._window) else ""
            text = f"Your project is still open{kept}. Save it, and undo the last edit if this happens again."
            QTimer.singleShot(0, self._window, lambda: self._show(f"{text}\n\n{kind.__name__}: {error}"[:600], details))

    def _show(self, text: str, details: str) -> None:
        ask(self._window, "Something went wrong in effage.", text, ["OK"], details=details)
        self._is_showing = False
