from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

import effage
from effage_ui.widgets.fields.form import find_named
from tests.records.cases import three_states
from tests.support import line_with, listed_at
from tests.window.driver import LEFT, Key


@pytest.fixture(autouse=True)
def few_draws(monkeypatch):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 512)


def test_the_poles_learn_from_their_made_up_records(ui, poles):
    ui.window.files.start(poles.set("models.pole.study.trials", 100))
    ui.step("Records")
    ui.tab("Records", "How sure")
    for key in ("reported", "cv", "failure_rate"):
        ui.choose(f"Sureness: {key}", "is certain")
    assert ui.model.error_factors.reported == 1
    ui.tab("Records", "The expert")
    ui.answering(lambda: ui.click("Try made-up records"), {})
    ui.settle()
    told = ui.project
    assert (ui.page.view.view.current_plot(), told.learnt) == ("findings", {})
    ui.step("Ageing rules")
    content = ui.find("Sound → Surface decay").content
    marked = {content.cell(*at)[1]["site"] for at in content.positions() if content.objections(*at)}
    assert marked == {"Coastal"}

    ui.step("Records")
    ui.click("Use what was learnt")
    ui.settle()
    assert ui.project.models == told.models
    assert "posterior_band" in ui.window.runner.result.tables
    ui.step("How sure is it?")
    assert line_with(ui.texts(), "records", "5%")
    ui.keys("Ctrl+Z")
    assert ui.project == told
    ui.keys("Ctrl+Shift+Z")
    effage.save(ui.window.document.whole(), "learnt.effage")
    ui.step("Component and states")
    ui.type("State 4: failure rate", "0.5")
    assert listed_at(ui, "learnt.pole")

    ui.window.files.may_leave = lambda: True
    ui.window.open_file(Path("learnt.effage").absolute())
    ui.step("Records")
    ui.click("Use what was learnt")
    assert ui.project.learnt_in_use("pole") is None
    ui.click("Use what was learnt")
    assert ui.project.learnt_in_use("pole")
    ui.click("Remove")
    assert (ui.project.records, ui.project.learnt) == ({}, {})


def test_the_preview_asks_about_dates_and_impossible_records_can_be_left_out(ui, monkeypatch):
    rows = "id,built,date,reading\nA,1990,03/04/2001,1\nB,1985,03/04/2001,5\nB,1985,03/04/2004,1"
    Path("r.csv").write_text(rows, encoding="utf-8")
    answer = ui._answer_preview

    def with_thresholds(dialog, choices):
        field = find_named(dialog, "Thresholds")
        dialog.activateWindow()
        field.setFocus()
        QTest.keyClicks(field, "3; 9")
        QTest.keyClick(field, Key.Key_Return)
        answer(dialog, choices)

    monkeypatch.setattr(ui, "_answer_preview", with_thresholds)
    ui.window.files.start(three_states())
    ui.step("Records")
    ui.answering(lambda: ui.click("Choose records"), Path("r.csv").absolute(), {"Day first": "yes"})
    ui.settle()
    assert line_with(ui.dialogs, "03/04/2001", "Day first")
    assert line_with(ui.texts(), "row 4", "B")
    ui.click("Leave out impossible")
    ui.click("Compare and learn")
    ui.settle()
    assert ui.page.view.result.tables["agreement"][0]["assets"] == 1


def test_from_the_poles_through_their_records_to_a_work_list(ui, poles, monkeypatch):
    ui.window.files.start(poles.set("models.pole.study.trials", 100))
    ui.step("Records")
    ui.answering(lambda: ui.click("Try made-up records"), {})
    ui.page.view.cancel()  # learning has its own test
    ui.step("Fleet")
    ui.fill({"On": "2026-01-01", "Visits": 12})
    ui.click("Plan the visits")
    ui.settle()
    expected = effage.plan(ui.project, on="2026-01-01", visits=12).tables["visits"]
    assert [row[:2] for row in ui.cells("Assets")[:12]] == [[str(x["rank"]), x["asset"]] for x in expected]

    ui.type("Horizon", "2 years", end=Key.Key_Tab)
    assert line_with(ui.texts(), "Out of date")
    ui.click("Plan the visits")
    ui.settle()
    assert line_with(ui.texts(), "against waiting 2 years")
    assert not line_with(ui.texts(), "Out of date")

    ui.type("Filter", "p0001 ")
    ui.cell("Assets", 0, 1)
    ui.settle()
    assert line_with(ui.texts(), "P0001", "most likely")
    ui.choose("State found", "Unsafe")
    ui.click("Add the finding")
    ui.settle()
    assert line_with(ui.texts(), "P0001", "found Unsafe")

    ui.tab("Results", "Assets")
    ui.type("Filter", "")
    header = ui.find("Assets").horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(1) + 12, 8))
    assert [row["asset"] for row in ui.find("Assets").rows[:2]] in (["P0001", "P0002"], ["P0800", "P0799"])
    monkeypatch.setattr(ui, "_type_into", lambda *_: None)  # the suggested name is taken
    monkeypatch.setattr(ui.window.document, "folder", Path.cwd)
    ui.answering(lambda: ui.click("Export the work list"), "")
    ui.settle()
    (written,) = Path().glob("* work list 2026-01-01.xlsx")
    headings, *rows = openpyxl.load_workbook(written).worksheets[0].values
    assert (len(rows), rows[0][:2]) == (12, (1, "P0001"))
    assert {"site", "treatment"} <= set(headings)


def test_routine_visits_fill_a_list_that_the_urgent_ones_leave_short(ui, poles):
    Path("poles.csv").write_text("id,age\n" + "\n".join(f"P{x},{20 + x}" for x in range(12)), encoding="utf-8")
    ui.window.files.start(effage.with_records(poles, "poles.csv", for_planning=True)[0])
    ui.settle()
    ui.step("Fleet")
    ui.type("Horizon", "1 month")
    ui.click("Plan the visits")
    ui.settle()
    urgent = len(ui.window.document.analyses["pole", "plan"].tables["visits"])
    ui.click("Add the routine visits")
    ui.settle()
    tables = ui.window.document.analyses["pole", "plan"].tables
    assert tables["plan"][0]["horizon"] == tables["plan"][0]["interval"]
    assert len(tables["visits"]) > urgent
