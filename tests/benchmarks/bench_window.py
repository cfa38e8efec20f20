"""How quickly the window answers an edit of the breaker, and Cancel."""

import os
import statistics
import time
from itertools import pairwise

from effage_ui.qt import has_display

if not has_display():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import Qt, QTimer

from effage_ui.widgets.background import worker_thread
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
from tests.window.driver import Driver, wait_until


def _longest_gap(beats):
    return f"{max(b - a for a, b in pairwise(beats)) * 1e3:.0f} ms"


def measure():
    start_application()
    ui = Driver(MainWindow())
    beats, delays = [time.perf_counter()], []
    pulse = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer, timeout=lambda: beats.append(time.perf_counter()))
    pulse.start()
    ui.window.open_example("breaker")
    ui.settle()
    yield "longest stall in opening the breaker", _longest_gap(beats)
    beats.clear()
    curve = ui.find("Live curve")
    ui.step("Words for time")
    for peak in range(2500, 3500, 50):
        ui.type("Word 2: typically", str(peak), end=None)
        start = time.perf_counter()
        ui.keys("Return")
        inputs = ui.project.fingerprint()
        wait_until(lambda inputs=inputs: ui.window.runner.result.fingerprint == inputs and curve.painted is curve.chart)
        delays.append(time.perf_counter() - start)
        ui.settle()
    canvas = ui.find("Fuzzy sets")
    ui.drag(canvas, canvas.point(3450, 1), canvas.point(2000, 1), steps=60)
    for page in ui.window.workspace.pages:
        ui.step(page.title)
        ui.keys("Ctrl+Z")
        ui.settle()
    pulse.stop()
    yield (
        "edit to first redraw: median, worst of 20",
        f"{statistics.median(delays) * 1e3:.0f} ms, {max(delays) * 1e3:.0f} ms",
    )
    yield "longest stall in editing, dragging and visiting every page", _longest_gap(beats)
    ui.step("Policy")
    ui.type("Histories", "1e8")
    wait_until(lambda: ui.window.runner.is_current() and ui.window.runner.result.trials > 2000)
    start = time.perf_counter()
    ui.click("Cancel")
    wait_until(worker_thread("simulation").is_idle)
    yield "Cancel until the threads have stopped", f"{(time.perf_counter() - start) * 1e3:.0f} ms"
    ui.window.files.may_leave = lambda: True
    ui.window.close()
    ui.settle()
