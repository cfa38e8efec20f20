import math
from pathlib import Path

from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import effage
from tests.support import assert_near, line_with
from tests.window.driver import LEFT, breathe


def spot(ui, *key):
    canvas = ui.find("Diagram")
    return (QPointF(*canvas.diagram.by_key[key].at) - canvas.in_diagram(QPointF())) * canvas.zoom


def put(ui, tool, x, y):
    ui.click(tool)
    QTest.mouseClick(ui.find("Diagram"), LEFT, pos=QPoint(x, y))
    breathe()


def test_a_net_is_drawn_from_nothing_and_run(ui, tmp_path):
    ui.window.new_interview("net")
    put(ui, "Place", 100, 100)
    ui.fill({"Name": "up", "Tokens": 1})
    put(ui, "Place", 400, 100)
    put(ui, "Transition", 250, 100)
    ui.fill({"Name": "fail", "Rate": "1 per 500 h"})
    ui.click("Arc")
    ui.drag(ui.find("Diagram"), spot(ui, "places", "up"), spot(ui, "transitions", "fail"))
    for key in (("transitions", "fail"), ("places", "p2")):
        QTest.mouseClick(ui.find("Diagram"), LEFT, pos=spot(ui, *key).toPoint())
    assert (ui.model.transitions["fail"].inputs, ui.model.transitions["fail"].to) == ({"up": 1}, {"p2": 1})
    ui.click("Next")
    ui.click("Add an observer")
    ui.fill({"Observer 1": "uptime", "Observer 1: expression": "time_true(up)"})
    ui.step("Results")
    ui.settle()
    assert_near(ui.window.runner.result.tables["observers"][0], "mean", 500 * (1 - math.exp(-2)))
    ui.answering(ui.window.tasks.export_model, tmp_path / "net.svg")
    ui.settle()
    assert "fail" in Path("net.svg").read_text(encoding="utf-8")
    assert "time_true(up)" in ui.report()


def room(ui):
    ui.window.files.start(effage.example("heated-room").set("models.room.study.trials", 50))
    ui.settle()
    return ui.project


def test_moving_zooming_deleting_and_undoing(ui):
    start = room(ui)
    canvas, before = ui.find("Diagram"), spot(ui, "places", "broken")
    ui.drag(canvas, before, before + QPoint(0, 40))
    assert (spot(ui, "places", "broken") - before - QPoint(0, 40)).manhattanLength() < 6
    zoom = canvas.zoom
    ui.click("Zoom in")
    assert canvas.zoom == 1.25 * zoom
    canvas.setFocus()
    ui.answering(lambda: ui.keys("Del"), "Go ahead")
    assert "hours_broken" in ui.dialogs[0]
    assert ui.model.transitions["fail"].to == {}
    ui.click_problem("'broken'")
    assert QApplication.focusWidget().accessibleName() == "Observer 3: expression"
    ui.keys("Ctrl+Z", "Ctrl+Z")
    assert ui.project == start


def test_the_inspector_edits_timing_and_assignments(ui):
    room(ui)
    QTest.mouseClick(ui.find("Diagram"), LEFT, pos=spot(ui, "transitions", "mend").toPoint())
    ui.choose("Fires", "in a cycle")
    ui.choose("Also set", "temperature")
    ui.fill({"Cycle": "1 d", "Sets temperature": "temperature + random()", "Guard": "tempreature < 16"})
    mend = ui.model.transitions["mend"]
    assert (mend.delay, mend.cycle.every, mend.assignments) == (None, 24, {"temperature": "temperature + random()"})
    ui.step("Study")
    ui.click_problem(line_with(ui.problems(), "'tempreature'", "'temperature'"))
    assert QApplication.focusWidget().accessibleName() == "Guard"


def test_stepping_through_a_history_moves_the_tokens(ui):
    room(ui)
    ui.step("Step through")
    ui.settle()
    assert ui.find("Event log").item(1).text() == "0.67441 h   switch_off"  # 10 ln(46 / 43)
    ui.click("Step")
    assert (ui.page.marking()["off"], ui.find("Marking").diagram.by_key["places", "off"].inside) == (1, "●")
    ui.click("Step back")
    assert ui.page.marking() == ui.model.places


def test_methods_are_compared_and_pnml_is_imported(ui, tmp_path):
    effage.export_model(room(ui), "room.pnml")
    ui.answering(ui.window.files.import_model, tmp_path / "room.pnml")
    ui.step("Compare methods")
    ui.click("Compare")
    ui.settle()
    assert len(ui.page.view.result.tables["methods"]) == 3


def test_a_net_is_exported_for_the_program_that_is_chosen(ui, tmp_path):
    effage.export_model(room(ui), "expected.pnml", dialect="storm")
    ui.answering(lambda: ui.menu("Export the model or its diagram…"), tmp_path / "net.pnml", "Storm")
    ui.settle()
    assert (tmp_path / "net.pnml").read_bytes() == (tmp_path / "expected.pnml").read_bytes()
