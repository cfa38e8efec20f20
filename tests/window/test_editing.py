import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

import effage
from effage.base.problems import format_place
from effage_ui.widgets.fields.editors import LineField
from tests.support import MARKUP, errors_of, holds, line_with, listed_at
from tests.window.driver import Key

WORN = "Worn → Worn out"


def small(ui):
    return ui.model.scales.transition_time.sets["Small"].params


def test_a_drag_snaps_and_is_one_step(breaker_ui):
    ui = breaker_ui
    ui.step("Words for time")
    canvas = ui.find("Fuzzy sets")
    ui.drag(canvas, canvas.point(2800, 1), canvas.point(3310, 0.9))
    assert small(ui) == (1900, 3300, 3800)
    ui.drag(canvas, canvas.point(1900, 0), canvas.point(2215, 0))
    assert small(ui) == (2190, 3300, 3800)  # to the corner of Very small
    ui.keys("Ctrl+Z", "Ctrl+Z")
    assert (small(ui), ui.window.isWindowModified()) == ((1900, 2800, 3800), False)
    ui.keys("Ctrl+Shift+Z")
    assert small(ui) == (1900, 3300, 3800)


def test_sets_by_keyboard(breaker_ui):
    ui = breaker_ui
    ui.step("Words for time")
    ui.find("Fuzzy sets").setFocus()
    ui.keys("PgDown", "PgDown", "Right", "Down", "Left", "Left")
    assert small(ui) == (1800, 2900, 3900)


def test_a_partition_is_one_click_and_asks_only_if_answers_would_go(breaker_ui):
    ui = breaker_ui
    ui.step("Factors")
    ui.click("Divide into 5")
    assert [one.peak for one in ui.project.factors["current"].sets.values()] == [10, 20, 30, 40, 50]
    ui.answering(lambda: ui.click("Divide into 2"), "Cancel")
    assert line_with(ui.dialogs[0], ("Worn › ageing", "current", "Medium", "Medium"))
    assert len(ui.project.factors["current"].sets) == 5


def test_what_cannot_be_read_stays_in_its_field_and_says_why(breaker_ui):
    ui = breaker_ui
    ui.step("Policy")
    ui.type("Mission time", "15 yaers")
    ui.type("Seed", "2")
    assert (ui.find("Mission time").text(), ui.model.study.mission_time) == ("15 yaers", 131400)
    ui.type("Step", "1,500")
    assert holds(ui.window.workspace.message.text(), "Step", "'1,500'", 1500, 1.5)
    ui.keys("Esc")
    assert ui.find("Step").text() == "250"


def test_a_very_long_word_does_not_widen_the_window(breaker_ui):
    ui = breaker_ui
    ui.type("State 1: failure rate", "W" * 150 + " W")
    assert "WWW" in ui.window.workspace.message.text()
    ui.type("State 2", "W" * 150)
    for page in ("Ageing rules", "Repair outcomes", "Why this number?"):
        ui.step(page)
        ui.settle()
        assert ui.window.width() == 1366


def test_a_range_that_would_take_the_words_past_the_limit_is_refused(breaker_ui):
    breaker_ui.step("Factors")
    breaker_ui.type("Range to", "1e99")
    assert holds(breaker_ui.find("Range to").fault, "1e+50")
    assert breaker_ui.project.factors["current"].range == (10, 50)


def test_undo_works_from_inside_a_field_and_tab_follows_the_layout(breaker_ui):
    ui = breaker_ui
    ui.step("Words for time")
    ui.type("Word 2", "Brief", Key.Key_Tab)
    assert QApplication.focusWidget().accessibleName() == "Word 2: shape"
    assert ui.model.states[1].ageing[2].then == "Brief"
    ui.keys("Tab", "Ctrl+Z")
    assert QApplication.focusWidget().accessibleName() == "Word 2: at least"
    assert ui.find("Word 2").text() == "Small"


def test_a_name_that_is_taken_is_refused(breaker_ui):
    breaker_ui.type("State 1", "Worn")
    assert holds(breaker_ui.window.workspace.message.text(), "'Worn'", "taken")
    assert breaker_ui.model.state_names() == ["As new", "Worn", "Worn out"]


def test_deleting_a_word_says_what_depends_on_it_and_the_gap_leads_to_the_empty_cell(breaker_ui):
    ui = breaker_ui
    ui.step("Words for time")
    ui.answering(lambda: ui.click("Delete word 2"), "Go ahead")
    assert line_with(ui.dialogs[0], ("current", "High", "Small"))
    assert not ui.find("Run").isEnabled()
    ui.click_problem("current = 50")
    assert (ui.cells(WORN), ui.find(WORN).selected()) == ([["High", "Medium", ""]], [(0, 2)])
    assert line_with(ui.texts(), ("current", "High"), "contacts", ("Worn", "Worn out"), "?")
    ui.keys("Alt+1")
    assert (ui.cells(WORN), errors_of(ui.project)) == ([["High", "Medium", "Very small"]], [])


@pytest.mark.parametrize(
    ("path", "value", "values", "field"),
    [
        ("models.breaker.states.2.failure_rate", 0, [("2.1e-5", 0)], "State 3: failure rate"),
        ("factors.current.changes.mean", -1, [0, -1], "Wait: mean"),
        ("models.breaker.scales.repairs.sets.High.params", [9, 8, 7, 6], ["9, 8, 7, 6"], "Word 2: at least"),
        ("models.breaker.study.intervals.from", 0, [0, "above"], "First interval"),
        ("models.breaker.policy.durations.repair", -1, [-1, "negative"], "Repair: duration"),
        ("models.breaker.states.1.ageing.0.weight", 2, [(0, 1), 2], "Weight"),
    ],
)
def test_a_click_on_a_problem_goes_to_its_field(ui, breaker, path, value, values, field):
    ui.window.files.start(breaker.set(path, value))
    ui.step("Results")
    place = format_place([int(key) if key.isdigit() else key for key in path.split(".")])
    (line,) = listed_at(ui, place)
    assert holds(line, *values)
    ui.click_problem(line)
    assert QApplication.focusWidget().accessibleName() == field
    assert QApplication.focusWidget().property("state") in ("error", "warning")


def test_a_cell_of_a_wider_rule_is_answered_alone(pump_ui):
    ui = pump_ui
    ui.step("Ageing rules")
    ui.click("Poor → Critical depends on load")
    ui.cell("Poor → Critical", 0, 1)
    ui.click("Answer Long")
    assert ui.cells("Poor → Critical") == [["Medium", "Long", "Short"], ["Medium", "Short", "Short"]]
    ui.click("Poor → Critical depends on temperature")
    assert ui.cells("Poor → Critical") == [["Long", "Short"]]


def test_four_factors_make_a_grid_of_nine_by_nine_that_is_filled_at_once(ui):
    ui.click("New interview")
    ui.step("Factors")
    for _ in range(3):
        ui.click("Add a factor")
    ui.step("Ageing rules")
    ui.click(f"{WORN} depends on factor_4")
    ui.cell(WORN, 0, 0)
    ui.cell(WORN, 8, 8, Qt.KeyboardModifier.ShiftModifier)
    ui.keys("Alt+3")
    assert ui.cells(WORN) == [["Long"] * 9] * 9
    assert not ui.find(WORN).horizontalScrollBar().isVisible()


def test_laws_parameters_and_conditional_factors_need_no_json(breaker_ui):
    ui = breaker_ui
    ui.step("Factors")
    ui.tab("Factors", "Parameters")
    ui.click("Add a parameter")
    ui.fill({"Parameter 1": "top", "Parameter 1: value": 45})
    ui.click("Add a factor")
    ui.type("Factor name", "season")
    ui.choose("Value: law", "Discrete")
    ui.click("Changes over time")
    ui.fill({"Value: value 1": 1, "Value: value 2": 2, "Wait: mean": "6 months"})
    ui.tab("Factors", "current")
    ui.choose("Value: law", "Conditional")
    ui.click("Value: given season")
    ui.type("Value: case 2: high", "top - season")
    law = ui.project.factors["current"].value
    assert [(case.when, case.then.high) for case in law.cases] == [((1,), 50), ((2,), "top - season")]
    assert ui.project.factors["season"].changes.mean == 4380
    ui.settle()
    assert ui.window.runner.is_final()


def test_imperfect_inspection_and_more_outcomes(breaker_ui):
    ui = breaker_ui
    ui.step("Policy")
    ui.click("Imperfect inspection")
    ui.type("Worn reported as As new", "20%")
    assert ui.model.states[1].reported == {"As new": 0.2, "Worn": 0.8}
    ui.choose("Action in Worn out", "Repair")
    ui.step("Repair outcomes")
    ui.click("Repair in Worn out can lead to As new")
    assert [outcome.to for outcome in ui.model.states[2].outcomes] == [None, "Worn out", "As new"]
    assert not errors_of(ui.project)


def test_changing_the_time_unit_converts(breaker_ui):
    breaker_ui.choose("Time unit", "years")
    assert breaker_ui.find("State 3: failure rate").text() == "219"


def test_models_are_copied_chosen_and_deleted(breaker_ui):
    ui = breaker_ui
    ui.answering(lambda: ui.menu("Duplicate this model…"), "variant")
    ui.type("State 1", "Fresh")
    ui.choose("Model", "breaker")
    assert ui.find("State 1").text() == "As new"
    ui.keys("Ctrl+Z")
    assert ui.window.document.model_name == "variant"
    ui.keys("Ctrl+Z")
    assert list(ui.project.models) == ["breaker"]


def test_names_stay_text_in_every_label(breaker_ui):
    ui = breaker_ui
    ui.fill({f"State {number}": name for number, name in enumerate(MARKUP, 1)})
    seen = []
    for page in ui.window.workspace.pages:
        ui.step(page.title)
        ui.settle()
        seen += [one for one in ui.window.findChildren(QLabel) if MARKUP[0] in one.text()]
        assert all(one.textFormat() == Qt.TextFormat.PlainText for one in ui.window.workspace.findChildren(QLabel))
    assert seen


def test_a_faulty_project_opens_on_every_page(ui, pump):
    faults = {
        "factors.load.range": [5, 5],
        "factors.skill.sets.Novice.params": [1],
        "factors.temperature.value.probabilities": [1],
        "models.pump.states.0.ageing.0.if": {"lod": "Light"},
        "models.pump.states.1.ageing.0.then": "Lnog",
        "models.pump.states.2.outcomes.0.to": "Nowhere",
        "models.pump.scales.likelihood.range": None,
    }
    for path, value in faults.items():
        pump = pump.set(path, value)
    ui.window.files.start(pump)
    for page in ui.window.workspace.pages:
        ui.step(page.title)
        ui.settle()
        ui.window.grab()
    for line in list(ui.problems()):
        ui.click_problem(line)
        assert ui.page.isAncestorOf(QApplication.focusWidget())
    assert ui.project == pump
    ui.step("Ageing rules")
    ui.click("Delete them")
    assert not any("lod" in line for line in ui.problems())
    assert all(not field.fault for field in ui.window.findChildren(LineField))
    assert effage.check(ui.project)
