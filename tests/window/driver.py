"""Uses the window as a person does: by clicks and keys on what is visible."""

import os
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QInputDialog,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QScrollArea,
)

from effage_ui.widgets.background import all_idle, worker_thread
from effage_ui.widgets.fields.editors import Choice
from effage_ui.widgets.fields.form import find_named
from effage_ui.widgets.focus import focus
from effage_ui.widgets.tables.table_preview import TablePreview
from effage_ui.widgets.waiting import WaitingDialog

LEFT, Key = Qt.MouseButton.LeftButton, Qt.Key
PATIENCE = float(os.environ.get("EFFAGE_TEST_PATIENCE", 60))


def breathe():
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    breathe()
    while not condition():
        assert time.monotonic() < deadline, "the window never got there"
        time.sleep(0.002)
        breathe()


def pick(box, text):
    index = box.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0, f"{box.accessibleName()!r} does not offer {text!r}"
    QTest.mouseClick(box, LEFT)
    for key in [Key.Key_Home, *[Key.Key_Down] * index, Key.Key_Return]:
        QTest.keyClick(box.view(), key)


class Driver:
    def __init__(self, window):
        self.window = window
        self.dialogs = []
        """The text of each message or list of choices that was answered."""
        window.showNormal()
        window.resize(1366, 768)
        self.activate()

    @property
    def project(self):
        return self.window.document.full

    @property
    def model(self):
        return self.window.document.project.models[self.window.document.model_name]

    @property
    def page(self):
        return self.window.workspace.page

    def activate(self):
        self.window.activateWindow()
        wait_until(self.window.isActiveWindow)

    def settle(self):
        """Wait for runs, plots and files."""
        for _ in range(2):
            wait_until(lambda: all_idle() and not (self.window.has_project() and self.window.runner.is_busy()))

    def find(self, name):
        breathe()
        widget = find_named(self.window, name)
        assert widget is not None, f"nothing visible is named {name!r}"
        return widget

    def click(self, name):
        widget = self.find(name)
        assert widget.isEnabled(), f"{name!r} is disabled"
        QTest.mouseClick(
            widget, LEFT, pos=QPoint(8, widget.height() // 2) if isinstance(widget, QCheckBox) else QPoint()
        )
        breathe()

    def type(self, name, text, end=Key.Key_Return):
        field = self.find(name)
        focus(field)
        QTest.mouseClick(field, LEFT)
        QTest.keySequence(field, QKeySequence.StandardKey.SelectAll)
        QTest.keyClick(field, Key.Key_Delete)
        QTest.keyClicks(field, text)
        if end:
            QTest.keyClick(field, end)
        breathe()

    def fill(self, texts):
        for name, text in texts.items():
            self.type(name, str(text))

    def choose(self, name, text):
        pick(self.find(name), text)
        self.activate()

    def keys(self, *sequences):
        for sequence in sequences:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(sequence))
            breathe()

    def menu(self, text):
        (action,) = [one for one in self.window.menuBar().findChildren(QAction) if one.text().replace("&", "") == text]
        assert action.isEnabled(), f"{text!r} is disabled"
        action.trigger()
        breathe()

    def step(self, title):
        steps = self.find("Steps")
        (item,) = steps.findItems(title, Qt.MatchFlag.MatchExactly)
        self.click_item(steps, item)

    def click_item(self, view, item):
        view.scrollToItem(item)
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(item).center())
        breathe()

    def tab(self, name, text):
        tabs = self.find(name)
        index = next(at for at in range(tabs.count()) if text in tabs.tabText(at))
        QTest.mouseClick(tabs, LEFT, pos=tabs.tabRect(index).center())
        breathe()

    def cell(self, name, row, column, modifier=Qt.KeyboardModifier.NoModifier):
        grid = self.find(name)
        focus(grid)
        grid.scrollTo(grid.model().index(row, column))
        QTest.mouseClick(grid.viewport(), LEFT, modifier, grid.visualRect(grid.model().index(row, column)).center())
        breathe()

    def row(self, name, index):
        """Select a whole row by its heading."""
        grid = self.find(name)
        focus(grid)
        header = grid.verticalHeader()
        middle = QPoint(header.width() // 2, header.sectionViewportPosition(index) + header.sectionSize(index) // 2)
        QTest.mouseClick(header.viewport(), LEFT, pos=middle)
        breathe()

    def cells(self, name):
        model = self.find(name).model()
        return [
            [model.index(row, column).data() for column in range(model.columnCount())]
            for row in range(model.rowCount())
        ]

    def drag(self, widget, start, end, steps=5):
        QTest.mousePress(widget, LEFT, pos=start.toPoint())
        for at in range(1, steps + 1):
            QTest.mouseMove(widget, (start + (end - start) * at / steps).toPoint())
            breathe()
        QTest.mouseRelease(widget, LEFT, pos=end.toPoint())
        breathe()

    def texts(self):
        """What the page's labels say."""
        breathe()
        return [one.text() for one in self.page.findChildren(QLabel) if one.isVisible()]

    def report(self):
        """The HTML of a report that is written from the window."""
        self.answering(lambda: self.keys("Ctrl+P"), path := Path("report.html").absolute())
        self.settle()
        return path.read_text(encoding="utf-8")

    def scrolls_sideways(self):
        for _ in range(4):  # a page that has just been built is laid out level by level
            breathe()
        areas = self.page.findChildren(QScrollArea)
        return any(area.isVisible() and area.horizontalScrollBar().maximum() for area in areas)

    def problems(self):
        view = self.find("Problems")
        return {view.item(at).text(): view.item(at) for at in range(view.count())}

    def click_problem(self, text):
        self.click_item(self.find("Problems"), next(item for line, item in self.problems().items() if text in line))

    def answering(self, action, *answers):
        """Do `action`, and give each dialog that opens the next answer: a button's text, text to type, or choices."""
        pending, handled, failures = list(answers), [], []

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, WaitingDialog) or any(dialog is other for other in handled):
                return
            handled.append(dialog)
            try:
                self._answer(dialog, pending.pop(0))
            except Exception as error:
                failures.append(error)
                dialog.reject()

        timer = QTimer(interval=5, timeout=answer)
        timer.start()
        action()
        wait_until(lambda: failures or not (pending or QApplication.activeModalWidget()))
        timer.stop()
        assert not failures
        if self.window.isVisible():
            self.activate()

    def _answer(self, dialog, text):
        if isinstance(dialog, QMessageBox):
            self.dialogs.append(dialog.text())
            QTest.mouseClick(next(one for one in dialog.findChildren(QPushButton) if one.text() == text), LEFT)
            return
        if isinstance(dialog, TablePreview):
            self._answer_preview(dialog, text)
            return
        if isinstance(dialog, QInputDialog) and dialog.comboBoxItems():
            pick(dialog.findChild(QComboBox), text)
        elif isinstance(text, dict):
            self.dialogs.append("\n".join(one.text() for one in dialog.findChildren(QLabel)))
            for name, option in text.items():
                pick(find_named(dialog, name), option)
        else:
            self._type_into(dialog, text)
        box = dialog.findChild(QDialogButtonBox)
        QTest.mouseClick(next(one for one in box.buttons() if box.buttonRole(one) == box.ButtonRole.AcceptRole), LEFT)

    def _answer_preview(self, dialog, choices):
        """Make the choices in turn, and use the table; or cancel, if it is still refused."""
        for name, option in [(None, None), *choices.items()]:
            if name:
                pick(
                    next(x for x in dialog.findChildren(Choice) if x.accessibleName() == name and x.isVisible()), option
                )
            wait_until(worker_thread("reading").is_idle)
            self.dialogs.append(find_named(dialog, "Notes on the table").toPlainText())
        use, cancel = sorted(dialog.findChild(QDialogButtonBox).buttons(), key=lambda one: one.text() == "Cancel")
        QTest.mouseClick(use if use.isEnabled() else cancel, LEFT)

    def _type_into(self, dialog, text):
        field = dialog.findChild(QLineEdit, "fileNameEdit" if isinstance(dialog, QFileDialog) else "")
        dialog.activateWindow()
        field.setFocus()
        wait_until(field.hasFocus)
        QTest.keySequence(field, QKeySequence.StandardKey.SelectAll)
        QTest.keyClick(field, Key.Key_Delete)
        QTest.keyClicks(field, str(text))
        if popup := QApplication.activePopupWidget():
            popup.hide()
