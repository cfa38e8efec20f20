import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import effage
from effage_ui.session import files, settings
from effage_ui.widgets.waiting import WaitingDialog
from effage_ui.window.app import ErrorDialog
from tests.support import ROOT, holds
from tests.window.driver import PATIENCE, Key, wait_until

_DOOMED = """
import sys
sys.path.append(sys.argv[1])
from effage_ui.window.app import start_application
from effage_ui.window.main_window import MainWindow
from tests.window.driver import Driver
app = start_application()
ui = Driver(MainWindow())
ui.click("New interview")
ui.type("Title", "Half an hour of work")
app.exec()
"""


def drafts():
    return list((settings.home() / "recovery").glob("*.effage"))


@pytest.fixture
def saved(ui, breaker):
    effage.save(breaker.set("models.breaker.study.trials", 20), "b.effage")
    ui.answering(lambda: ui.click("Open…"), Path("b.effage").absolute())
    return ui


def test_work_is_recovered_after_a_kill(open_window):
    ui = open_window()
    with subprocess.Popen([sys.executable, "-c", _DOOMED, ROOT]) as process:
        try:
            wait_until(drafts)
            assert not ui.window.files.recover()  # its window still lives
        finally:
            process.kill()
    ui.answering(ui.window.files.recover, "Recover")
    assert (ui.project.title, ui.window.isWindowModified()) == ("Half an hour of work", True)
    ui.answering(lambda: ui.keys("Ctrl+S"), Path("kept").absolute())
    assert (effage.load("kept.effage").title, drafts()) == ("Half an hour of work", [])


def test_a_prompt_comes_before_unsaved_work_is_lost(saved):
    saved.type("Title", "Still being typed", end=None)
    saved.answering(lambda: saved.keys("Ctrl+N"), "Cancel")
    assert saved.project.title == "Still being typed"
    saved.answering(lambda: saved.keys("Ctrl+N"), "Save")
    assert (effage.load("b.effage").title, saved.project.title) == ("Still being typed", "New interview")


def test_a_file_changed_on_disk_is_noticed(saved, pump):
    saved.type("Title", "Mine")
    effage.save(pump, "b.effage")
    saved.answering(lambda: saved.keys("Ctrl+S"), "Cancel")
    assert holds(saved.dialogs[0], "b.effage", "changed")
    assert effage.load("b.effage") == pump
    saved.answering(lambda: saved.keys("Ctrl+S"), "Overwrite")
    saved.keys("Ctrl+S")
    assert effage.load("b.effage").title == "Mine"


def test_a_failed_save_keeps_the_work(saved):
    saved.type("Title", "Mine")
    Path("b.effage").unlink()
    Path("b.effage").mkdir()
    saved.answering(lambda: saved.keys("Ctrl+S"), "OK")
    assert "not saved" in saved.dialogs[0]
    assert saved.window.isWindowModified()


def test_a_broken_file_is_named_and_the_open_project_stays(saved):
    Path("bad.effage").write_text('{"format_version": 1, "modles": {}}', encoding="utf-8")
    saved.answering(lambda: saved.keys("Ctrl+O"), Path("bad.effage").absolute(), "OK")
    assert holds(saved.dialogs[0], "bad.effage", "'modles'", "'models'")
    assert saved.window.document.path.name == "b.effage"


def test_an_unfinished_project_saves_and_reopens(ui):
    ui.click("New interview")
    ui.step("Ageing rules")
    ui.click("Empty")
    unfinished, cells = ui.project, ui.cells("As new → Worn")
    ui.answering(lambda: ui.keys("Ctrl+S"), Path("half").absolute())
    ui.keys("Ctrl+W")
    ui.click("half.effage")
    ui.step("Ageing rules")
    assert (ui.project, ui.cells("As new → Worn")) == (unfinished, cells) == (unfinished, [["", "Medium?", "Medium?"]])


def test_an_unexpected_exception_shows_a_dialog_and_keeps_the_work(saved, monkeypatch):
    saved.type("Title", "Mine")
    saved.settle()
    monkeypatch.setattr(sys, "excepthook", ErrorDialog(saved.window))
    monkeypatch.setattr(effage, "run", lambda *_, **__: 1 / 0)
    saved.answering(lambda: saved.click("Run"), "OK")
    assert "ZeroDivisionError" in saved.dialogs[0]
    assert effage.load(drafts()[0]).title == saved.project.title == "Mine"
    assert saved.find("Run").isEnabled()


@pytest.fixture
def slow_disk(monkeypatch):
    """Holds up a function of the session's files until the window shows that it waits, and then presses a key there."""

    def hold_up(name, key=None):
        real, released, seen = getattr(files, name), threading.Event(), []

        def notice():
            if isinstance(dialog := QApplication.activeModalWidget(), WaitingDialog) and not released.is_set():
                seen.append(dialog.findChild(QLabel).text())
                if key:
                    QTest.keyClick(dialog, key)
                released.set()

        monkeypatch.setattr(files, name, lambda *arguments: released.wait(PATIENCE) and real(*arguments))
        timer.timeout.connect(notice)
        return seen

    timer = QTimer(interval=5)
    timer.start()
    yield hold_up
    timer.stop()


@pytest.mark.parametrize(
    ("step", "key", "is_saved"),
    [("to_bytes", None, True), ("to_bytes", Key.Key_Escape, False), ("write_atomically", Key.Key_Escape, True)],
)
def test_a_slow_save_shows_itself_and_can_be_cancelled_until_it_writes(saved, slow_disk, step, key, is_saved):
    saved.type("Title", "Mine")
    seen = slow_disk(step, key)
    saved.keys("Ctrl+S")
    assert seen == ["Saving b.effage…"]
    assert (effage.load("b.effage").title == "Mine", saved.window.isWindowModified()) == (is_saved, not is_saved)


@pytest.mark.parametrize(("key", "name"), [(None, "pump.effage"), (Key.Key_Escape, "b.effage")])
def test_a_slow_opening_shows_itself_and_cancelling_keeps_the_open_project(saved, slow_disk, pump, key, name):
    effage.save(pump.set("models.pump.study.trials", 20), "pump.effage")
    seen = slow_disk("from_bytes", key)
    saved.answering(lambda: saved.keys("Ctrl+O"), Path("pump.effage").absolute())
    assert (seen, saved.window.document.path.name) == (["Opening pump.effage…"], name)


def test_a_run_that_ends_during_a_save_is_still_unsaved(saved, breaker_run):
    document = saved.window.document
    written = document.whole()
    document.keep_result(breaker_run, asked_for=True)
    document.mark_saved(document.path, written)
    assert document.is_modified()
    saved.keys("Ctrl+S")
    assert not document.is_modified()
