"""Makes the pictures in docs/images again: `uv run python -m docs.tools.screenshots`."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

from effage_ui.qt import has_display

if not has_display():
    os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PIL import ImageQt

from effage_ui.widgets.style import apply_theme
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
from tests.window.driver import Driver
from tests.window.interviews.breaker import interview
from tests.window.interviews.poles import pole_interview

IMAGES = Path(__file__).parents[1] / "images"


def records(ui: Driver) -> Iterator[str]:
    ui.window.open_example("poles")
    ui.step("Records")
    ui.answering(lambda: ui.click("Try made-up records"), {})
    yield "records"


TUTORIALS = {
    records: ("records",),
    interview: ("factors", "time", "ageing", "results", "why"),
    pole_interview: ("times", "scatter", "life"),
}


def capture(ui: Driver, name: str) -> None:
    ui.settle()
    ImageQt.fromqimage(ui.window.grab().toImage()).convert("RGB").save(IMAGES / f"{name}.png", optimize=True)


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    apply_theme(start_application(), dark=False)
    for path, pictured in TUTORIALS.items():
        ui = Driver(MainWindow())
        ui.window.files.may_leave = lambda: True
        for step in path(ui):
            if step in pictured:
                capture(ui, step)
        ui.window.close()
        ui.settle()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["EFFAGE_HOME"] = home
        main()
