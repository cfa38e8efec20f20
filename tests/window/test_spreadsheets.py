from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from effage_ui.widgets.tables.rule_grid import RuleGrid
from tests.formats.test_tables import workbook
from tests.support import holds, line_with
from tests.window.driver import LEFT, breathe


def test_a_fleet_is_run_sorted_and_exported(breaker_ui, tmp_path):
    ui = breaker_ui
    Path("register.csv").write_text("id;Current\n007;30\n<b>8</b>;12,5\n009;48\n", encoding="utf-8")
    ui.step("Fleet")
    ui.tab("Fleet", "The best interval")
    ui.answering(lambda: ui.click("Choose a register"), tmp_path / "register.csv", {})
    ui.settle()
    ui.tab("Results", "Tables")
    assert [row[0] for row in ui.cells("Result table")] == ["007", "<b>8</b>", "009"]
    header = ui.find("Result table").horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(3) + 20, 8))
    breathe()
    assert [row[0] for row in ui.cells("Result table")] == ["<b>8</b>", "007", "009"]
    ui.answering(lambda: ui.click("Export"), tmp_path / "fleet.csv")
    ui.settle()
    assert "\n007," in Path("fleet.csv").read_text(encoding="utf-8")


def test_a_log_gives_a_factor_its_values(breaker_ui, tmp_path):
    ui, before = breaker_ui, breaker_ui.project
    Path("log.csv").write_text("when,amps\nMon,20\nTue,40\nWed,20\nThu,20\n", encoding="utf-8")
    ui.step("Factors")
    ui.answering(lambda: ui.click("From a log"), tmp_path / "log.csv", {"Use of column 2": "current"})
    ui.settle()
    law = ui.project.factors["current"].value
    assert (law.values, law.probabilities) == ((20, 40), (0.75, 0.25))
    ui.keys("Ctrl+Z")
    assert ui.project.factors == before.factors


def test_rules_are_copied_and_pasted(breaker_ui):
    ui, before = breaker_ui, breaker_ui.model
    ui.step("Ageing rules")
    grid = ui.page.findChildren(RuleGrid)[1]
    name, word = grid.accessibleName(), grid.content.words[0]
    ui.cell(name, 0, 0)
    ui.keys("Ctrl+C")
    copied = QApplication.clipboard().text()
    QApplication.clipboard().setText(f"{word}\t{word.lower()}\r\n")
    ui.keys("Ctrl+V")
    assert ui.cells(name)[0][:2] == [word, word]
    QApplication.clipboard().setText("current\tAnswer\nHuge\tNever")
    ui.answering(lambda: ui.keys("Ctrl+V"), {})
    assert "row 2, column 1" in ui.dialogs[0]
    QApplication.clipboard().setText(copied)
    ui.cell(name, 0, 0)
    ui.answering(lambda: ui.keys("Ctrl+V"), {})
    assert ui.model.states == before.states


def test_parts_are_pasted_and_copied(ui):
    ui.window.new_interview("system")
    QApplication.clipboard().setText("Part\tShape\tScale\tCost\nfan\t2\t3 years\t40\n")
    ui.answering(lambda: ui.click("Paste from a spreadsheet"), {})
    assert ui.model.parts["fan"].life.scale == 3 * 8760
    ui.click("Copy the table")
    assert "fan\tweibull\t2.0\t26280.0\t40.0" in QApplication.clipboard().text()


def test_a_log_asks_for_its_encoding_and_decimal_mark_when_it_needs_them(breaker_ui, tmp_path):
    ui = breaker_ui
    Path("log.csv").write_text("день;ток\nпн;12,500\nвт;30\n", encoding="cp1251")
    ui.step("Factors")
    answers = {"Encoding": "Cyrillic", "Use of column 2": "current", "Decimal mark": "comma"}
    ui.answering(lambda: ui.click("From a log"), tmp_path / "log.csv", answers)
    ui.settle()
    assert line_with(ui.dialogs[-2], "'12,500'", 12500, 12.5)
    assert ui.project.factors["current"].value.values == (12.5, 30)
    assert holds(ui.window.workspace.message.text(), "current", 2)
    assert not holds(ui.window.workspace.message.text(), "Windows-1252")


def test_a_register_is_previewed_and_stays_with_the_project(breaker_ui, tmp_path):
    ui = breaker_ui
    new = [["Survey"], ["Bay", "Code", "Amps"], ["north", "x", "12,500"]]
    Path("register.xlsx").write_bytes(workbook([["id", "current"], ["old", 20]], new))
    ui.step("Fleet")
    ui.tab("Fleet", "The best interval")
    choices = {"Sheet": "s1", "Header row": "2", "Use of column 3": "current", "Use of column 2": "identifier"}
    ui.answering(lambda: ui.click("Run the fleet"), tmp_path / "register.xlsx", choices | {"Decimal mark": "comma"})
    ui.settle()
    assert line_with(ui.dialogs[-2], "row 3, column 3 (Amps)", "'12,500'", 12500, 12.5)
    (asset,) = ui.page.view.result.tables["assets"]
    assert (asset["asset"], asset["at current"]) == ("x", 12.5)
    assert line_with(ui.texts(), "register.xlsx", "1 asset")
    ui.click("Remove the register")
    assert (ui.project.asset_register, ui.page.view.result) == (None, None)
    ui.keys("Ctrl+Z")
    assert ui.project.asset_register.names == ("x",)


def test_a_pasted_number_that_could_mean_two_things_is_asked_about(ui):
    ui.window.new_interview("system")
    QApplication.clipboard().setText("Part\tShape\tScale\tCost\n1,250\t2\t3000\t1,500\r\n")
    for mark, cost in (("point", 1500), ("comma", 1.5), ("as the table", 1.5)):
        ui.answering(lambda: ui.click("Paste from a spreadsheet"), {"Decimal mark": mark})
        assert ui.model.parts["1,250"].cost == cost
