"""A .fis file goes into a chosen table, and comes back out, by the menus."""

import re

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QInputDialog, QMenu

from effage.formats.fis.reader import read_fis
from tests.formats.test_fis import TEXT
from tests.window.driver import LEFT, Driver


def pick(ui, text):
    bar = ui.window.menuBar()
    menu = next(one for one in bar.findChildren(QMenu) if one.title() == "&File")
    QTest.mouseClick(bar, LEFT, pos=bar.actionGeometry(menu.menuAction()).center())
    action = next(one for one in menu.actions() if one.text().replace("&", "") == text)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())


def test_a_system_is_imported_into_a_table_edited_exported_and_undone(pump_ui, tmp_path, monkeypatch):
    def answer(dialog, text):
        if not isinstance(dialog, QInputDialog):
            return Driver._answer(ui, dialog, text)
        box = dialog.findChild(QComboBox)
        for _ in range(box.findText(text)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        return QTest.keyClick(dialog, Qt.Key.Key_Return)

    ui, before = pump_ui, pump_ui.model
    monkeypatch.setattr(ui, "_answer", answer)
    _, state, following, *_ = before.state_names()
    title, path = f"{state} → {following}", tmp_path / "made.fis"
    path.write_text(TEXT, encoding="utf-8")
    ui.step("Ageing rules")
    ui.answering(lambda: pick(ui, "Import a rule table…"), path, state, "OK")
    assert ui.model.states[0] == before.states[0]
    assert ui.cells(title) == [["life1", "life2"], ["life3 / life2 / not life3 / life1", "life3 / life2 / life1"]]

    ui.answering(lambda: pick(ui, "Export a rule table…"), state, tmp_path / "back.fis")
    ui.settle()
    assert read_fis((tmp_path / "back.fis").read_bytes())[0].rules == read_fis(TEXT.encode())[0].rules

    imported = ui.model
    ui.cell(title, 0, 1)
    ui.keys("Alt+1")
    assert ui.model == imported  # an OR cannot be split into cells
    ui.click(f"{title}: delete rule 1 with OR or NOT")
    ui.click("Use the usual operators")
    assert (len(ui.model.states[1].ageing), ui.model.states[1].ageing_inference.aggregation) == (4, "max")
    ui.cell(title, 0, 0)
    ui.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert ui.model == before


def test_a_file_in_a_code_page_is_read_in_the_encoding_that_is_chosen(ui, tmp_path):
    text = re.sub(r"(\[Input1\]\nName=)'\w+'", r"\1'нагрузка'", TEXT)
    (tmp_path / "old.fis").write_bytes(text.encode("cp1251"))
    ui.answering(lambda: pick(ui, "Import…"), tmp_path / "old.fis", {"Encoding": "Cyrillic (cp1251)"}, "OK")
    assert "нагрузка" in ui.project.factors


def test_the_encoding_is_asked_for_when_a_file_cannot_be_decoded_without_it(ui, tmp_path):
    # In cp1251 the first two letters are also a UTF-8 character, so no code page is guessed.
    text = re.sub(r"(\[Input1\]\nName=)'\w+'", r"\1'Гірка'", TEXT)
    (tmp_path / "old.fis").write_bytes(text.encode("cp1251"))
    ui.answering(lambda: pick(ui, "Import…"), tmp_path / "old.fis", {"Encoding": "Cyrillic (cp1251)"}, "OK")
    assert "Гірка" in ui.project.factors
