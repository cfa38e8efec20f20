import csv
import re
from html import escape
from pathlib import Path

import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader

import effage
from effage.base.problems import Implausible
from effage.reporting.documents.line_breaks import unbroken
from tests.support import MARKUP, assert_problem, refused


@pytest.fixture(scope="module")
def marked_up(breaker):
    project = breaker.set("title", "$a$ \\frac{ <i>").set("models.breaker.study.trials", 50)
    for index, name in enumerate(MARKUP):
        project = effage.rename(project, f"models.breaker.states.{index}", name)
    return project


def test_the_figure_holds_the_results_numbers(breaker_run):
    axes = effage.figure(breaker_run).axes[0]
    assert list(axes.lines[0].get_ydata()) == [100 * row["unavailability"] for row in breaker_run.tables["sweep"]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Inspection interval (h)", "Unavailability (%)")


def test_an_overlay_in_another_unit_is_converted(breaker, breaker_run):
    years = effage.run(effage.convert_time_unit(breaker, "year"), trials=10)
    lines = effage.figure(breaker_run, overlays={"_years": years}).axes[0].lines
    assert lines[1].get_xdata() == pytest.approx(lines[0].get_xdata())


def test_every_format(breaker_run):
    for suffix in ("png", "svg", "pdf", "csv", "xlsx"):
        effage.export(breaker_run, f"out.{suffix}")
    with Image.open("out.png") as picture:
        assert picture.size == (1500, 880)
    assert "Inspection interval (h)" in Path("out.svg").read_text(encoding="utf-8")
    assert "Never inspecting" in PdfReader("out.pdf").pages[0].extract_text()
    rows = list(csv.DictReader(Path("out.csv").read_text(encoding="utf-8").splitlines()))
    assert [float(row["cost"]) for row in rows] == [row["cost"] for row in breaker_run.tables["sweep"]]
    assert openpyxl.load_workbook("out.xlsx")["never"]["F2"].value == pytest.approx(23.46, abs=0.05)


def test_a_folder_gets_every_plot_and_table(breaker_run, pump):
    effage.export(breaker_run, ".")
    effage.export(effage.explain(pump, along=["load", "temperature"]), ".")
    assert {path.stem for path in Path().glob("*.png")} == {
        "unavailability",
        "cost",
        "failures",
        "downtime",
        "history",
        "response",
        "outcomes",
        "by_age",
    }
    assert Path("downtime.csv").exists()


@pytest.mark.parametrize(
    ("path", "options", "values"),
    [
        ("x.doc", {}, [".png", ".svg"]),
        ("no/x.png", {}, ["folder"]),
        ("x.png", {"plot": "cots"}, ["'cots'", "'cost'"]),
        ("x.csv", {"table": "swep"}, ["'swep'", "'sweep'"]),
    ],
)
def test_refusals(breaker_run, path, options, values):
    with refused(*values):
        effage.export(breaker_run, path, **options)


def test_names_come_out_as_typed_in_plots_and_spreadsheets(marked_up):
    result = effage.run(marked_up)
    effage.export(result, "h.pdf", plot="history")
    text = PdfReader("h.pdf").pages[0].extract_text()
    assert all(name in text for name in [*MARKUP, marked_up.title])
    effage.export(result, "t.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook("t.xlsx")["bands"].iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in MARKUP]
    effage.export(result, "t.csv", table="bands")
    assert "\n'=1+1," in Path("t.csv").read_text(encoding="utf-8")


def test_the_report_is_one_file_and_says_who_said_what(marked_up):
    project = marked_up.set("interview", {"expert": "<Switchgear> team", "date": "2024-05-06"})
    project = project.set("models.breaker.states.1.ageing.2.reason", "Arcs & <script>")
    html = effage.report_html(project)
    for text in (
        *MARKUP,
        "<Switchgear> team, 2024-05-06",
        "Arcs & <script>",
        project.fingerprint(),
        "Assumptions",
    ):
        assert escape(text) in html
    assert escape(unbroken(effage.run(project).summary[0])) in html
    assert "<script>" not in html
    assert {source[:26] for source in re.findall(r'src="([^"]*)', html)} == {"data:image/svg+xml;base64,"}


def test_a_readable_table_ends_with_never_and_marks_the_recommendation(breaker_run):
    table = effage.table(breaker_run)
    assert table.cells[-1][:2] == ["never", "0.7141 ± 0.0005"]
    assert table.values[table.marked][0] == breaker_run.tables["recommendation"][0]["interval"]


def test_a_reports_open_points_name_their_place_in_words(breaker, blank_pictures):
    project = breaker.set("models.breaker.study.trials", 20).set("models.breaker.states.2.action", "none")
    problem = assert_problem(project, "models.breaker.states[2].action", severity="warning", kind=Implausible)
    html = effage.report_html(project)
    assert escape(f"Worn out › action: {problem.message}") in html
    assert "models.breaker" not in html
