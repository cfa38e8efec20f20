import pytest

import effage
from effage.base.problems import StartingValue
from effage.base.units import round_time
from effage.factors.levels import shares_of
from effage_ui.window.navigator import STATUS_ROLE
from tests.support import errors_of, holds, line_with
from tests.window.interviews import bearings
from tests.window.interviews.poles import pole_interview, say

SOUND = "Sound → Surface decay"


@pytest.fixture
def poles_ui(ui, poles):
    ui.window.files.start(poles.set("models.pole.study.trials", 100))
    return ui


def test_the_pole_interview_is_entered_as_it_was_said(ui):
    for step in pole_interview(ui):
        if step == "times":
            assert ui.cells(SOUND) == [["35 years", "25 years", "15 years"], ["46.7 years", "33.3 years", "20 years"]]
            ui.cell(SOUND, 0, 0)
            say(ui, "30")
            assert [row[0] for row in ui.cells(SOUND)] == ["30 years", "40 years"]
            ui.keys("Ctrl+Z")
        if step == "schedule":
            assert ui.find("Next inspection after Surface decay").text() == "half the interval"
            assert not ui.find("Imperfect inspection").isChecked()
        if step == "scatter":
            ui.settle()
            first, ninth = (series.xs[0] for series in ui.find("Scatter").chart.series[1:])
            assert (first, ninth) == pytest.approx((15, 60), rel=0.03)
        if step == "doubt":
            shown = [ui.find(name).text() for name in ("Planned replacement: duration", "Discount rate")]
            assert shown == ["3 hours", "4% a year"]
    ui.settle()
    project, model, policy = ui.project, ui.model, ui.model.policy
    assert (project.time_unit, project.currency, model.study.mission_time) == ("year", "€", 120)
    assert shares_of(project.factors["site"]) == pytest.approx({"Inland": 0.6, "Coast": 0.25, "Wet clay": 0.15})
    assert all(factor.changes is None for factor in project.factors.values())
    rows = effage.explain(project, values={"site": "Coast", "treatment": "Creosote"}).tables["ageing"]
    assert [row["transition_time"] for row in rows] == pytest.approx([25 * 4 / 3, 10, 4])
    assert [state.failure_rate for state in model.states] == pytest.approx([0, 0, 0, 1 / 3])
    assert [state.action for state in model.states] == ["none", "repair", "replace", "replace"]
    assert [state.scatter.cv for state in model.states[1:3]] == [0.5, 0.5]
    assert model.states[2].reported == pytest.approx({"Sound": 1 / 3, "Advanced decay": 2 / 3})
    assert list(dict(policy.costs).values()) == [40, 120, 2500, 20_000, 0]
    assert [8760 * time for time in dict(policy.durations).values()] == pytest.approx([0, 0, 3, 10])
    assert (policy.clock, policy.first_inspection, model.states[1].wait_at(3)) == ("operating", 15, 1.5)
    assert policy.discount_rate == pytest.approx(0.04)
    assert not any(isinstance(problem, StartingValue) for problem in effage.check(project))
    assert [ui.find("Steps").item(at).data(STATUS_ROLE) for at in range(7)] == ["complete"] * 7

    result = ui.window.runner.result
    assert result.tables["sweep"][0]["interval"] < result.tables["recommendation"][0]["interval"] < 5
    yearly = 12_000 * result.tables["never"][0]["failures"] / 120
    assert line_with(ui.texts(), (f"{float(f'{yearly:.2g}'):g} failures", "year"))
    (life,) = ui.page.result.tables["life"]
    assert line_with(ui.texts(), "poles", tuple(round_time(life[key], "year") for key in ("first", "median", "ninth")))
    assert ui.find("States by age").picture.tips


def test_the_best_schedule_is_applied_in_one_click_and_undone(poles_ui):
    ui, before = poles_ui, poles_ui.project
    ui.step("Best schedule")
    ui.click("Search the first inspection")
    ui.click("Optimise")
    ui.settle()
    expected = effage.apply_policy(before, effage.optimize(before, keep=["first_inspection"]))
    ui.click("Apply")
    assert ui.project == expected != before
    assert ui.model.policy.first_inspection == 15
    assert not ui.find("Apply").isEnabled()
    ui.keys("Ctrl+Z")
    assert ui.project == before


def test_a_time_that_cannot_be_read_stays_and_a_word_can_still_be_clicked(poles_ui):
    ui, before = poles_ui, poles_ui.project
    ui.step("Ageing rules")
    ui.cell(SOUND, 0, 0)
    say(ui, "35 yrz")
    assert (ui.find("Time as it is said").text(), ui.project) == ("35 yrz", before)
    assert holds(ui.window.workspace.message.text(), "'35 yrz'", "time")
    ui.click("Answer Short")
    assert (ui.cells(SOUND)[0][0], ui.window.workspace.message.text()) == ("Short", "")
    say(ui, "47")
    assert ui.cells(SOUND)[0][0] == "Very long"


def test_readings_are_offered_for_a_share_and_a_time_and_another_currency_is_refused(poles_ui):
    ui = poles_ui
    ui.step("Policy")
    ui.type("Discount rate", "0.03")
    ui.click("Read it as 3%")
    ui.type("Repair: duration", "1,500 h")
    ui.click("Read it as 1.5")
    ui.type("Downtime: cost", "100 euro per hour")
    ui.type("Repair: cost", "90 dollars")
    assert holds(ui.window.workspace.message.text(), "€", "$")
    policy = ui.model.policy
    assert (policy.discount_rate, policy.durations.repair * 8760) == pytest.approx((0.03, 1.5))
    assert (policy.costs.downtime, policy.costs.repair) == (pytest.approx(876_000), 120)


def test_kinds_are_renamed_deleted_and_made_to_depend_on_others(poles_ui):
    ui = poles_ui
    ui.step("Factors")
    ui.type("Kind 2", "Shore")
    ui.answering(lambda: ui.click("Delete kind 3"), "Go ahead")
    ui.tab("Factors", "treatment")
    ui.click("The shares depend on another factor")
    ui.click("Shares: given site")
    ui.type("Shares: case 2: Creosote", "100%")
    cases = ui.project.factors["treatment"].value.cases
    assert [(case.when, case.then.probabilities) for case in cases] == [(("Inland",), (0.7, 0.3)), (("Shore",), (1, 0))]
    assert errors_of(ui.project) == []
    assert not ui.scrolls_sideways()
    ui.answering(lambda: ui.choose("The factor is", "a number"), "Go ahead")
    assert (ui.project.factors["treatment"].levels, errors_of(ui.project)) == (None, [])


def test_a_delay_time_model_is_built_with_the_last_state_as_the_failure(ui):
    ui.click("New interview")
    ui.click("The last state is the failure")
    ui.click("Add a state")
    assert [(state.failed, bool(state.scatter)) for state in ui.model.states] == [(False, True)] * 3 + [(True, False)]
    assert not ui.find("State 4: failure rate").isEnabled()
    ui.step("Policy")
    ui.type("Last interval", "6000")
    assert ui.find("Intervals given as").currentText() == "fixed steps"
    ui.choose("Intervals given as", "follow")
    assert ui.model.study.intervals.to != 6000
    ui.step("Ageing rules")
    ui.click("Next")
    ui.settle()
    ui.fill({"The first of ten": "1000", "The ninth of ten": "2000"})
    ui.settle()
    assert line_with(ui.texts(), "rules", ("1000 h", "2000 h"))


def test_bearings_are_told_by_their_readings_and_never_repaired(ui):
    ui.window.files.start(effage.new_project().set("models.component.study.trials", 20))
    bearings.interview(ui)
    model = ui.model
    assert (model.thresholds(), model.study.max_unavailability) == ([4.5, 7.1], pytest.approx(0.0006))
    assert [(x.failure_rate, x.action) for x in model.states] == [
        (0, "none"),
        (0, "replace"),
        (0, "replace"),
        (0, "none"),
    ]
    assert (model.states[1].scatter.first, model.states[1].scatter.ninth) == (3, 7)
    assert model.reports(model.states[1]) == {"Good": 0.2, "Rough": 0.8}
