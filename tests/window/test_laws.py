from PySide6.QtWidgets import QApplication

from effage_ui.widgets.fields.form import find_named
from tests.support import errors_of, holds, line_with


def load_of(ui):
    return ui.project.factors["load"].value


def test_a_conditional_table_is_edited(pump_ui):
    ui, before = pump_ui, pump_ui.project
    ui.step("Factors")
    ui.tab("Factors", "load")
    ui.click("Value: case 2: delete")
    assert any("27" in line for line in ui.problems())
    ui.click("Add a case")
    assert ui.find("Value: case 3: temperature").text() == "27"
    ui.type("Value: case 3", "75")
    ui.click("Value: case 1: add a value")
    ui.fill({"Value: case 1: value 3": 100, "Value: case 1: probability 3": "20%"})
    ui.click("Value: case 1: delete value 2")
    ui.click("Value: given skill")
    cool, hot, warm = load_of(ui).cases
    assert (cool.when, cool.then.values, cool.then.probabilities) == ((12, 7), (45, 100), (0.8, 0.2))
    assert [(case.when, case.then) for case in (warm, hot)] == [((27, 7), 75), ((41, 7), 105)]
    assert not errors_of(ui.project)
    assert not ui.scrolls_sideways()
    ui.keys(*["Ctrl+Z"] * 8)
    assert ui.project == before


def test_every_case_of_a_long_table_can_be_reached(ui, pump):
    temperatures = list(range(1, 41))
    cases = [{"when": [x], "then": 50 if x < 40 else "lod"} for x in temperatures]
    law = {"law": "discrete", "values": temperatures, "probabilities": [1 / 40] * 40}
    ui.window.files.start(pump.set("factors.temperature.value", law).set("factors.load.value.cases", cases))
    ui.step("Factors")
    assert line_with(ui.texts(), (40, 1, "40 °C"))
    ui.click_problem("'lod'")
    assert QApplication.focusWidget().accessibleName() == "Value: case 40"
    assert find_named(ui.page, "Value: case 1") is None
    ui.click("Earlier rows")
    ui.type("Value: case 1", "60")
    assert load_of(ui).cases[0].then == 60


def test_a_look_at_conditional_loses_nothing_and_model_needs_another_model(breaker_ui):
    ui, before = breaker_ui, breaker_ui.project
    ui.step("Factors")
    ui.choose("Value: law", "Conditional")
    ui.choose("Value: law", "Uniform")
    ui.choose("Wait: law", "Model")
    assert holds(ui.window.workspace.message.text(), "Add a model")
    assert (ui.project, ui.find("Wait: law").currentText()) == (before, "Exponential")


def test_a_discrete_duration_fits_the_policy(breaker_ui):
    breaker_ui.step("Policy")
    breaker_ui.choose("Repair: duration: law", "Discrete")
    assert not breaker_ui.scrolls_sideways()
