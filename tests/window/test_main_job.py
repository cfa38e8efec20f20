from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, QSize
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import effage
from effage_ui.window.navigator import STATUS_ROLE
from tests.support import assert_near, holds
from tests.window.driver import LEFT
from tests.window.interviews.breaker import interview

SMALLEST = QSize(1280, 640)
"""What a task bar and a title bar leave of 1920×1080 at 150%."""


def statuses(ui):
    steps = ui.find("Steps")
    return [steps.item(at).data(STATUS_ROLE) for at in range(7)]


def test_the_breaker_rebuilt_from_a_new_interview_gives_the_examples_result(ui, breaker_run):
    for step in interview(ui):
        if step == "states":
            assert statuses(ui)[:6] == ["complete", *["open"] * 5]
    ui.settle()
    assert statuses(ui) == ["complete"] * 7
    for ours, theirs in zip(ui.window.runner.result.tables["sweep"], breaker_run.tables["sweep"], strict=True):
        assert ours == pytest.approx(theirs, rel=1e-9)
    assert holds(ui.page.result.summary[0], "40 kA", "contacts", "worn out", "7 months")
    assert ui.model.states[1].ageing[2].reason == "Heavy currents erode the contacts."


def test_a_small_model_is_built_run_saved_reopened_and_exported(ui, open_window, tmp_path):
    ui.click("New interview")
    ui.click("Delete state 3")
    ui.click("Delete state 2")
    ui.fill({"State 1": "Working", "State 1: failure rate": "2e-5"})
    ui.step("Policy")
    ui.choose("Failures are noticed", "only at")
    ui.choose("Intervals given as", "these")
    ui.fill(
        {
            "Inspection: duration": 0,
            "Replacement after failure: duration": 0,
            "Intervals": "3 months; 1 y",
            "Mission time": "10 y",
        }
    )
    ui.settle()
    ui.click("Run")
    ui.settle()
    result = ui.window.runner.result
    assert_near(result.tables["sweep"][1], "unavailability", 0.08270061)  # 1 - (1 - exp(-x)) / x

    ui.answering(lambda: ui.keys("Ctrl+S"), tmp_path / "valve")
    assert ui.window.windowTitle().startswith("valve.effage")
    assert not ui.window.isWindowModified()
    ui.keys("Ctrl+Q")

    again = open_window()
    again.click("valve.effage")
    assert again.project == ui.project
    assert (again.window.runner.result, again.window.runner.is_busy()) == (result, False)
    again.answering(lambda: again.click("Export"), tmp_path / "curve.png")
    again.settle()
    assert QImage("curve.png").width() == 1500
    again.answering(lambda: again.keys("Ctrl+Shift+E"), tmp_path / "sweep.csv")
    again.settle()
    assert Path("sweep.csv").read_text(encoding="utf-8").startswith("interval,unavailability,")


@pytest.mark.parametrize("name", effage.examples())
def test_every_page_of_every_example_fits_the_window(ui, name):
    ui.window.runner.follow_edits(False)
    ui.window.open_example(name)
    ui.window.resize(SMALLEST)
    for page in ui.window.workspace.pages:
        ui.step(page.title)
        assert ui.page is page
        assert not ui.scrolls_sideways(), page.title
        assert ui.window.size() == SMALLEST, page.title
        assert page.minimumSizeHint().boundedTo(page.size()) == page.minimumSizeHint(), page.title
    assert ui.project == effage.example(name)


def test_the_start_page_offers_the_other_kinds_and_steps_with_nothing_in_them_say_so(ui):
    menu = ui.find("New model").menu()
    menu.popup(QPoint())
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[2]).center())
    ui.activate()
    assert ui.model.kind == "system"
    assert statuses(ui) == ["faulty", "unused", "complete", "unused", "unused", "complete", "open"]
    ui.click("Add a part")
    ui.step("Durations")
    ui.type("Part 1: duration", "2 h")
    assert statuses(ui)[:4] == ["complete"] * 4
