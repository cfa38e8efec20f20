import gc

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

import effage
from effage_ui.widgets.background import all_idle, stop_all
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
from tests.window.driver import PATIENCE, Driver, breathe, wait_until


@pytest.fixture(scope="session")
def application(qapp):
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    for name in ("breaker", "heated-room"):
        effage.run(effage.example(name), trials=2)
    return start_application()


@pytest.fixture
def open_window(application, qtbot):
    """Makes windows, and afterwards checks that none of their work is still going on."""
    windows = []

    def make():
        windows.append(MainWindow())
        return Driver(windows[-1])

    # A dialog that no test answers would hang the run.
    stuck = []

    def watch():
        dialog = QApplication.activeModalWidget()
        stuck[:] = [*stuck, dialog] if dialog and stuck[-1:] in ([], [dialog]) else []
        if len(stuck) > PATIENCE:
            dialog.reject()
            pytest.fail(f"nobody answered {dialog.windowTitle()!r}")

    watchdog = QTimer(interval=1000, timeout=watch)
    watchdog.start()
    yield make
    watchdog.stop()
    QApplication.clipboard().clear()
    for window in windows:
        window.files.may_leave = lambda: True
        window.tasks.cancel()
        window.close()
    assert stop_all(30_000)
    wait_until(all_idle)
    for window in windows:
        window.deleteLater()
    breathe()
    gc.collect()
    gc.freeze()  # or each test would go through all that the earlier ones imported
    assert not any(isinstance(widget, MainWindow) for widget in QApplication.topLevelWidgets())


@pytest.fixture
def ui(open_window):
    return open_window()


@pytest.fixture
def breaker_ui(ui, breaker):
    """The breaker, with few histories so that the runs after each edit are quick."""
    ui.window.files.start(breaker.set("models.breaker.study.trials", 200))
    return ui


@pytest.fixture
def pump_ui(ui, pump):
    ui.window.files.start(pump.set("models.pump.study.trials", 200))
    return ui
