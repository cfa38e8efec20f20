from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

import effage
from effage.base.units import format_number
from effage.reporting.plots.line_chart import Chart, Series
from effage_ui import write_report
from effage_ui.widgets.background import all_idle, stop_all
from effage_ui.widgets.style import apply_theme
from tests.support import MARKUP, command, holds, line_with, listed_at
from tests.window.driver import wait_until


def endless(ui):
    ui.step("Policy")
    ui.type("Histories", "1e9")
    wait_until(lambda: ui.window.runner.is_current() and ui.window.runner.result.trials > 1000)


def test_the_curve_fills_in_and_cancel_stops_it(breaker_ui):
    ui, runner = breaker_ui, breaker_ui.window.runner
    endless(ui)
    curve = ui.find("Live curve")

    def band_width():
        lows, highs = next(series.band for series in curve.painted.series if series.band)
        return highs[0] - lows[0]

    first = band_width()
    wait_until(lambda: band_width() < first / 1.5)
    ui.click("Cancel")
    assert runner.status().is_warning
    assert holds(runner.status().text, "stopped", format_number(runner.result.trials, 10))
    wait_until(all_idle)
    assert not runner.is_final()


def test_closing_in_mid_run_is_clean(breaker_ui):
    endless(breaker_ui)
    breaker_ui.answering(breaker_ui.window.close, "Discard")
    assert not breaker_ui.window.isVisible()
    assert stop_all(10_000)


def test_a_late_result_never_replaces_a_newer_one(breaker_ui):
    ui, runner = breaker_ui, breaker_ui.window.runner
    ui.settle()
    before, order, shown = runner.result, [runner.result.fingerprint], []
    runner.result_changed.connect(lambda: shown.append(runner.result.fingerprint))
    ui.step("Policy")
    for histories in ("1e9", "2", "1e8", "3", "1e7", "300"):
        ui.type("Histories", histories)
        order.append(ui.project.fingerprint())
        QTest.qWait(45)
    ui.settle()
    assert shown == sorted(shown, key=order.index)
    assert runner.result == effage.run(ui.project)
    ui.type("Seed", "2")
    ui.settle()
    assert runner.previous.fingerprint == order[-1] != before.fingerprint
    assert ui.find("Live curve").painted.series[0].label == "Before"


def test_results_show_as_out_of_date(breaker_ui):
    ui, runner = breaker_ui, breaker_ui.window.runner
    ui.settle()
    runner.follow_edits(False)
    ui.type("State 1: failure rate", "2e-6")
    assert (runner.is_current(), runner.status().is_warning) == (False, True)
    assert holds(runner.status().text, "date", "Run")
    ui.keys("Ctrl+Z")
    assert runner.is_final()
    ui.keys("Ctrl+Shift+Z", "F5")
    ui.settle()
    assert ui.project.is_current(runner.result)


def test_a_fault_found_while_running_joins_the_problems(breaker_ui):
    ui = breaker_ui
    ui.step("Factors")
    ui.type("Wait: mean", "500 - t")
    ui.settle()
    assert line_with(listed_at(ui, "factors.current.changes"), "500 - t", "t =")


def test_hover_pin_overlay_and_copy(breaker_ui):
    ui = breaker_ui
    ui.step("Results")
    ui.settle()
    ui.answering(lambda: ui.click("Pin this run"), "As is")
    ui.step("Policy")
    ui.type("Inspection: duration", "1")
    ui.step("Results")
    ui.tab("Results", "Unavailability")
    ui.settle()
    plot = ui.find("Result plot")
    at = next(at for at, tip in enumerate(plot.picture.tips) if tip.startswith("As is\n500 h"))
    QTest.mouseMove(plot, QPoint(*(plot.picture.points[at] * [plot.width(), plot.height()]).astype(int)))
    wait_until(lambda: "Unavailability (%): 3.22" in QToolTip.text())
    ui.click("Overlay As is")
    ui.settle()
    assert not any("As is" in tip for tip in plot.picture.tips)
    ui.click("Copy")
    wait_until(lambda: QApplication.clipboard().image().width() == 1500)
    ui.click("Copy")  # this picture is overtaken by the table
    ui.tab("Results", "Tables")
    ui.click("Copy")
    ui.settle()
    lines = QApplication.clipboard().text().splitlines()
    assert (lines[0].split("\t")[:2], len(lines)) == (["Interval (h)", "Unavailability (%)"], 33)


def test_any_history_can_be_shown(breaker_ui):
    ui = breaker_ui
    ui.step("Results")
    ui.settle()
    ui.tab("Results", "Sample history")
    ui.fill({"Interval of the history": "never", "Number of the history": 7})
    ui.settle()
    assert ui.find("Result plot").picture.result == effage.history(ui.project, interval=None, number=7)


def test_why_follows_the_sliders(pump_ui):
    ui = pump_ui
    ui.step("Why this number?")
    ui.tab("Table to explain", "Fair")
    ui.find("Slider for temperature").setFocus()
    ui.keys("End")
    ui.choose("Second factor", "and load")
    ui.settle()
    assert ui.page.result == effage.explain(ui.project, values={"temperature": 60}, along=["temperature", "load"])
    assert "temperature Hot, load Light → Short" in ui.find("Rules that fire").item(0).text()
    assert len(ui.find("Response").picture.tips) == 41**2
    ui.tab("Table to explain", "Repair in Poor")
    ui.settle()
    assert ui.find("Response").picture.tips[0].startswith("After 0 repairs")


def test_plots_follow_the_theme(breaker_ui, application):
    breaker_ui.step("Results")
    apply_theme(application, dark=True)
    breaker_ui.settle()
    dark = breaker_ui.find("Result plot").picture.image.pixelColor(1, 1).lightness()
    apply_theme(application, dark=False)
    breaker_ui.settle()
    assert dark < 60 < 250 < breaker_ui.find("Result plot").picture.image.pixelColor(1, 1).lightness()


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def test_the_report_from_the_window_the_command_line_and_python(breaker_ui, tmp_path):
    ui = breaker_ui
    ui.fill({f"State {number}": name for number, name in enumerate(MARKUP, 1)})
    ui.answering(lambda: ui.keys("Ctrl+P"), tmp_path / "window.pdf")
    ui.settle()
    effage.save(ui.project, "p.effage")
    done = command("report", "p.effage", "--out", "command.pdf", QT_QPA_PLATFORM="", DISPLAY="")
    (progress,) = done.stderr.splitlines()
    assert done.returncode == 0
    assert holds(progress, "report")
    write_report(ui.project, "python.html")
    headline = effage.run(ui.project).summary[0]
    for text in (pdf_text("window.pdf"), pdf_text("command.pdf")):
        assert all(part in text for part in (*MARKUP, headline, ui.project.fingerprint()))
    assert ui.project.fingerprint() in Path("python.html").read_text(encoding="utf-8")


def test_the_live_curve_shows_the_objective_until_another_measure_is_chosen(breaker_ui):
    ui = breaker_ui
    ui.step("Policy")
    ui.settle()
    assert ui.find("Live curve").chart.y_label.startswith("Cost")
    ui.choose("Objective", "unavailability")
    ui.settle()
    assert ui.find("Live curve").chart.y_label.startswith("Unavailability")
    ui.choose("Live measure", "Failures")
    ui.keys("Ctrl+Z")
    ui.settle()
    assert ui.find("Live curve").chart.y_label.startswith("Failures")


def test_a_first_cost_leaves_no_curve_of_zeros_behind(ui):
    ui.window.files.start(effage.new_project().set("models.component.study.trials", 50))
    ui.step("Policy")
    ui.settle()
    ui.type("Inspection: cost", "400")
    ui.settle()
    chart = ui.find("Live curve").chart
    assert chart.y_label.startswith("Cost")
    assert "Before" not in [series.label for series in chart.series]


def test_the_live_legend_names_every_curve_or_counts_the_rest(breaker_ui):
    curve = breaker_ui.find("Live curve")

    def legend(count):
        names = [f"State number {number}" for number in range(count)]
        curve.show_chart(Chart("", "", "", [Series(name, [0, 1], [0, 1]) for name in names]))
        return names, [entry.text for line in curve.legend() for entry in line]

    names, shown = legend(6)
    assert shown == names
    names, (*shown, rest) = legend(40)
    assert (shown, rest) == (names[: len(shown)], f"+{40 - len(shown)} more")


def test_the_live_curve_of_a_lone_interval_starts_at_zero_as_its_plot_does(ui):
    ui.window.files.start(effage.example("tested-valve").set("models.valve.study.trials", 300))
    ui.settle()
    curve = ui.find("Live curve")
    curve.repaint()
    (axes,) = effage.figure(ui.window.runner.result, "unavailability").axes
    assert curve._ys == pytest.approx(axes.get_ylim())
