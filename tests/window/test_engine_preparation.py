"""Compiling in the background when the window opens."""

import sys
import time

import pytest
from PySide6.QtCore import QProcess
from PySide6.QtWidgets import QLabel

import effage
from effage.entry_points.engines import Engine
from effage_ui.widgets.background import all_idle
from effage_ui.window import engine_preparation
from tests.window.driver import wait_until


@pytest.fixture
def preparation(ui, monkeypatch):
    monkeypatch.setattr(engine_preparation, "engines_need_compiling", lambda: True)
    made = engine_preparation.EnginePreparation(ui.window)
    yield made
    made.stop()


def said(ui):
    bar = ui.window.statusBar()
    return bar.findChild(QLabel).text() if bar.isVisible() else ""


def test_the_other_engines_follow_in_a_process_that_ends_with_the_window(ui, preparation):
    preparation.start()
    wait_until(lambda: "for components" in said(ui))
    wait_until(lambda: "for factors" in said(ui) or "for records" in said(ui) or "for nets" in said(ui))
    process = preparation.findChild(QProcess)
    assert process.state() == QProcess.ProcessState.Running
    preparation.stop()
    assert (process.state(), said(ui)) == (QProcess.ProcessState.NotRunning, "")


def test_a_run_does_not_wait_for_the_first_engine(ui, preparation, monkeypatch):
    def endless(control):
        while not control.cancelled:
            time.sleep(0.001)

    monkeypatch.setattr(engine_preparation, "ENGINES", (Engine("ever", 1, endless),))
    preparation.start()
    wait_until(lambda: "for ever" in said(ui))
    monkeypatch.setattr(engine_preparation, "engines_need_compiling", lambda: False)
    ui.window.files.start(effage.example("proof-test").set("models.valve.study.trials", 100))
    wait_until(ui.window.runner.is_final)
    wait_until(lambda: not said(ui))
    assert preparation.findChild(QProcess).state() == QProcess.ProcessState.NotRunning


def test_a_process_that_cannot_start_leaves_no_bar_behind(ui, preparation, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    preparation.start()
    wait_until(lambda: preparation.findChild(QProcess).error() == QProcess.ProcessError.FailedToStart)
    wait_until(all_idle)
    assert not said(ui)
