"""Seeded clicks and keys on whatever is on the page."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QTabBar, QWidget

import effage
from effage.base.spec import changed
from effage_ui.pages.results.run_page import RunPage
from effage_ui.widgets.fields.editors import Choice, LineField
from effage_ui.widgets.tables.asset_table import AssetTable
from effage_ui.widgets.tables.rule_grid import RuleGrid
from tests.support import EVERY_KEY
from tests.window.driver import LEFT, Key, breathe

TEXTS = ["", "0", "-1", "2", "0,5", "3 months", "1e99", "x", "<b>A&B</b>", "1/0", "t", "1; 2"]
TEXTS += [
    "1/3",
    "4%",
    "40 euro",
    "2,500",
    "5 to 15 years",
    "a third longer than Inland",
    "never",
    "2020-01-01",
    "sooner",
]


def act(ui, rng, wanders=True):
    if wanders and rng.random() < 0.2:
        steps = ui.find("Steps")
        ui.click_item(steps, steps.item(rng.randrange(steps.count())))
    kind = rng.choice(
        [LineField, LineField, Choice, QAbstractButton, QAbstractButton, QTabBar, RuleGrid]
        + [AssetTable] * (not wanders)
    )
    widgets = [
        one for one in ui.page.findChildren(QWidget) if isinstance(one, kind) and one.isVisible() and one.isEnabled()
    ]
    if not widgets or (wanders and isinstance(ui.page, RunPage) and kind is QAbstractButton):
        return
    widget = rng.choice(widgets)
    if kind is LineField:
        widget.setFocus()
        widget.selectAll()
        QTest.keyClick(widget, Key.Key_Delete)
        QTest.keyClicks(widget, rng.choice(TEXTS))
        QTest.keyClick(widget, Key.Key_Return)
    elif kind is QAbstractButton:
        QTest.mouseClick(widget, LEFT)
    elif kind is AssetTable:
        QTest.mouseClick(
            rng.choice([widget, widget.horizontalHeader()]).viewport(),
            LEFT,
            pos=QPoint(rng.randrange(600), rng.randrange(60)),
        )
    elif kind is RuleGrid:
        QTest.keyClick(widget, rng.choice([Key.Key_Down, Key.Key_Right, Key.Key_1, Key.Key_3, Key.Key_Delete]))
    else:
        QTest.keyClick(
            widget, rng.choice([Key.Key_Down, Key.Key_Up] if kind is Choice else [Key.Key_Right, Key.Key_Left])
        )
    breathe()


@pytest.mark.parametrize(
    "name", ["pump", "poles", "delay-time", "two-experts", "heated-room", "weld", "air-conditioner"]
)
def test_nothing_raises_and_all_can_be_saved_and_undone(ui, name):
    rng, start = random.Random(f"{name} 0"), effage.example(name)
    for model in start.models:
        start = start.set(("models", model, "study", "trials"), 4)
    ui.window.files.start(start)
    ui.window.runner.follow_edits(False)
    assert_survives(ui, start, lambda: act(ui, rng), 80)


@pytest.mark.parametrize("step", ["Records", "Fleet"])
def test_nor_on_the_pages_of_records_and_plans(ui, monkeypatch, step):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 64)
    rng, start = random.Random(f"{step} {os.environ.get('EFFAGE_TEST_SEED', 0)}"), effage.load(EVERY_KEY)
    ui.window.files.start(start)
    ui.step(step)
    if step == "Fleet":
        ui.click("Plan the visits")
        ui.settle()
        ui.cell("Assets", 1, 1)
        ui.click("Add the finding")

    def once():
        act(ui, rng, wanders=False)
        if rng.random() < 0.15:
            ui.settle()

    assert_survives(ui, changed(start, results={}), once, 50)


def assert_survives(ui, start, action, count):
    dismiss = QTimer(interval=10, timeout=lambda: (dialog := QApplication.activeModalWidget()) and dialog.reject())
    dismiss.start()
    for _ in range(count):
        action()
    dismiss.stop()
    ui.activate()
    ui.find("Steps").setFocus()
    assert ui.project != start
    effage.save(ui.project, "random.effage")
    assert effage.load("random.effage") == ui.project
    while ui.window.document.undo_stack.canUndo():
        ui.keys("Ctrl+Z")
    assert ui.project == start
