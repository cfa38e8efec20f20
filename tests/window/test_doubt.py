from PySide6.QtWidgets import QApplication

import effage
from effage.base.project_units import format_interval
from effage.project.experts import view
from effage_ui.widgets.fields.form import find_named
from tests.support import holds, line_with, listed_at

WORN = "Worn → Worn out"
SURE, TABS = "How sure is it?", "Kinds of doubt"


def test_a_second_expert_answers_and_the_grid_shows_the_disagreement(breaker_ui):
    ui = breaker_ui
    ui.step("Ageing rules")
    assert not any(find_named(ui.window, name) for name in ("Expert speaking", "Show disagreement"))
    ui.step(SURE)
    ui.tab(TABS, "Experts")
    ui.click("Add as a copy")
    ui.fill({"Expert 2": "Supplier", "Expert 2: weight": 3})
    ui.step("Ageing rules")
    ui.cell(WORN, 0, 2)
    ui.click("Answer Very small")
    ui.choose("Expert speaking", "Expert 1")
    assert ui.cells(WORN) == [["High", "Medium", "Small"]]
    ui.click("Show disagreement")
    assert [ui.find(WORN).content.objections(0, at) for at in range(3)] == [[], [], ["Supplier: Very small"]]
    ui.settle()
    assert [row["weight"] for row in ui.window.runner.result.tables["experts"]] == [0.25, 0.75]
    assert {"Expert 1", "Supplier"} < {entry.text for line in ui.find("Live curve").legend() for entry in line}
    ui.keys("Ctrl+Z")
    assert ui.find("Expert speaking").currentText() == "Supplier"


def test_an_unfinished_expert_is_named_and_a_click_goes_to_their_table(breaker_ui):
    ui = breaker_ui
    ui.step(SURE)
    ui.tab(TABS, "Experts")
    ui.click("Add with blank tables")
    ui.choose("Expert speaking", "Expert 1")
    (line,) = listed_at(ui, "experts[1].models.breaker.states.Worn.ageing")
    assert holds(line, "Worn › ageing", "'Expert 2'", "rules")
    ui.click_problem(line)
    assert (ui.find("Expert speaking").currentText(), ui.cells(WORN)) == ("Expert 2", [["", "", ""]])
    ui.step(SURE)
    first = view(ui.project, 0)
    ui.answering(lambda: ui.click("Delete expert 2"), "Delete")
    assert ui.project == first


def test_the_envelope_and_the_decisions_settings(breaker_ui):
    ui = breaker_ui
    ui.step(SURE)
    ui.click("Try the width of the words")
    ui.type("Alpha", "2")
    (line,) = listed_at(ui, "models.breaker.study.alpha")
    assert holds(line, 1, 2)
    ui.click_problem(line)
    assert QApplication.focusWidget().accessibleName() == "Alpha"
    ui.type("Alpha", "80%")
    ui.tab(TABS, "The decision")
    ui.fill({"Most unavailability": "0,8", "Precision": "3"})
    ui.click("Refine")
    ui.settle()
    study = ui.model.study
    assert (study.alpha, study.max_unavailability, study.precision, study.refine) == (0.8, 0.008, 0.03, True)
    assert "envelope" in [series.style for series in ui.find("Live curve").painted.series]
    (safest,) = ui.window.runner.result.tables["safe"]
    assert line_with(ui.window.runner.result.summary, "α = 0.8", format_interval(safest["interval"], "h"))


def test_a_click_on_a_question_opens_that_statement_and_the_report_has_it(breaker_ui, blank_pictures):
    ui = breaker_ui
    ui.step(SURE)
    ui.tab(TABS, "What to ask next")
    ui.click("Find out")
    ui.click("Cancel the study")
    ui.settle()
    assert ui.page.sensitivity.result is None
    ui.click("Find out")
    ui.settle()
    questions = ui.find("Questions")
    influence = ui.page.sensitivity.result.tables["influence"]
    (row,) = (row for row in influence if row["place"] == "models.breaker.states[1].ageing[1]")
    assert holds(row["question"], ("current", "Medium"))
    ui.click_item(
        questions,
        next(questions.item(at) for at in range(12) if row["question"] in questions.item(at).text()),
    )
    assert ui.find(WORN).selected() == [(0, 1)]
    assert row["statement"] in ui.report()


def test_a_better_policy_is_adopted(breaker_ui):
    ui = breaker_ui
    ui.step(SURE)
    ui.tab(TABS, "Other policies")
    ui.click("Compare")
    ui.settle()
    assert ui.page.comparison.result == effage.compare(ui.project)
    ui.click("Adopt")
    assert ui.model.states[1].action == "replace"


def test_no_tab_enlarges_a_window_that_leaves_room_for_a_task_bar(breaker_ui):
    ui = breaker_ui
    ui.window.resize(1366, 690)
    ui.step(SURE)
    for tab in ("What to ask next", "Experts", "Other policies", "The decision"):
        ui.tab(TABS, tab)
    assert ui.window.height() == 690
