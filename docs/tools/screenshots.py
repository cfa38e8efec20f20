"""Makes the manual's screenshots again: `uv run python -m docs.tools.screenshots`."""

import os
import tempfile
from collections.abc import Iterator

from effage_ui.qt import has_display

if not has_display():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PIL import ImageQt

from docs.tools.pictures import MANUAL, save_small
from effage_ui.widgets.style import apply_theme
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
from tests.window.driver import Driver
from tests.window.interviews.breaker import interview
from tests.window.interviews.poles import pole_interview


def records(ui: Driver) -> Iterator[str]:
    ui.window.open_example("poles")
    ui.step("Records")
    ui.answering(lambda: ui.click("Try made-up records"), {})
    yield "records"
    ui.click("Use what was learnt")
    ui.settle()
    ui.step("Fleet")
    ui.fill({"On": "2026-01-01", "Visits": 40})
    ui.click("Plan the visits")
    yield "plan"
    ui.cell("Assets", 1, 1)
    yield "asset"


TUTORIALS = {
    interview: {step: step for step in ("factors", "time", "ageing", "results", "why")},
    pole_interview: {"times": "times", "scatter": "scatter", "results": "pole-results", "life": "life"},
    records: {step: step for step in ("records", "plan", "asset")},
}
"""By path through the window: the steps that are pictured, and the names of their files."""


def capture(ui: Driver, name: str) -> None:
    ui.settle()
    save_small(ImageQt.fromqimage(ui.window.grab().toImage()), MANUAL / "images" / f"{name}.png")


def main() -> None:
    apply_theme(start_application(), dark=False)
    for path, pictured in TUTORIALS.items():
        ui = Driver(MainWindow())
        ui.window.files.may_leave = lambda: True
        for step in path(ui):
            if step in pictured:
                capture(ui, pictured[step])
        ui.window.close()
        ui.settle()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["EFFAGE_HOME"] = home
        main()
