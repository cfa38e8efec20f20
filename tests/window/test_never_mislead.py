import pytest
from PySide6.QtCore import QSize

import effage
from effage.base.problems import warning
from effage.base.project_units import format_interval
from effage.reporting.text.advice import PROVISIONAL
from effage_ui.session.autosave import _folder
from effage_ui.session.refusals import RefusedInput
from effage_ui.session.runner import LACKS_INPUT
from effage_ui.window.main_window import MainWindow
from effage_ui.window.navigator import STATUS_ROLE
from effage_ui.window.problem_list import ProblemList
from tests.support import holds, line_with
from tests.window.driver import wait_until

COST = "Replacement after failure: cost"


def status(ui, title):
    steps = ui.find("Steps")
    return next(steps.item(at) for at in range(steps.count()) if steps.item(at).text() == title).data(STATUS_ROLE)


def refusals(ui):
    """The lines in the list of problems that are about something typed and refused."""
    typed = [one for one in ui.window.runner.problems() if isinstance(one, RefusedInput)]
    lines = [line for line in ui.problems() if any(one.message in line for one in typed)]
    assert len(lines) == len(typed)
    return lines


def test_a_refused_field_is_listed_greys_the_advice_and_is_asked_about(breaker_ui, tmp_path):
    ui = breaker_ui
    ui.step("Policy")
    ui.type(COST, "20,000")
    ui.step("Results")
    ui.settle()
    assert status(ui, "Policy") == "faulty"
    assert not ui.page.view.headline.isEnabled()
    assert LACKS_INPUT in ui.texts()
    ui.answering(lambda: ui.keys("Ctrl+S"), "Mend it first")
    ui.answering(lambda: ui.keys("Ctrl+P"), "Mend it first")
    assert ["'20,000'" in text for text in ui.dialogs] == [True, True]
    ui.answering(lambda: ui.keys("Ctrl+S"), "Save without it", tmp_path / "p")
    assert effage.load("p.effage").models == ui.project.models

    (line,) = refusals(ui)
    assert holds(line, "'20,000'")
    ui.click_problem(line)
    assert ui.find(COST).hasFocus()
    ui.click("Read it as 20000")
    ui.step("Results")
    assert (status(ui, "Policy"), ui.page.view.headline.isEnabled()) == ("complete", True)
    assert not refusals(ui)
    assert not line_with(ui.problems(), "'20,000'")


def test_a_refusal_outlives_its_field_and_ends_with_escape_or_its_value(pump_ui):
    ui = pump_ui

    def refused():
        listed = [line for line in ui.problems() if holds(line, "'hot'")]
        assert listed == refusals(ui)
        return len(listed)

    ui.step("Factors")
    ui.type("Range to", "hot")
    ui.tab("Factors", "load")
    assert (refused(), ui.find("Range to").fault) == (1, "")
    ui.click_problem("'hot'")
    assert ui.find("Range to").text() == "hot"
    ui.keys("Escape")
    assert refused() == 0
    ui.type("Range to", "hot")
    ui.type("Factor name", "heat")
    assert refused() == 1
    ui.answering(lambda: ui.click("Delete the factor"), "Go ahead")
    assert refused() == 0


def test_a_step_gets_its_tick_from_an_answer_and_the_advice_is_provisional_until_then(ui):
    steps = ["Component and states", "Factors", "Words for time", "Ageing rules", "Repair outcomes", "Policy"]
    ui.click("New interview")
    ui.choose("Time unit", "years")
    ui.fill({"What wears out": "pump", "State 1": "New", "State 1: failure rate": "0.01"})
    assert [status(ui, title) for title in steps] == ["open"] * 6
    assert not any("As new" in line for line in ui.problems())
    ui.settle()
    numbers = ui.window.runner.result.tables
    while ui.page.title != "Results":
        assert ui.window.runner.result.summary[0].startswith(PROVISIONAL)
        if ui.page.title != "Words for time":
            ui.click("Confirm the starting values")
        ui.click("Next")
    assert [status(ui, title) for title in steps] == ["complete"] * 6
    headline = ui.page.view.headline.text()
    assert not headline.startswith(PROVISIONAL)
    assert holds(headline, format_interval(ui.window.runner.result.recommendation.interval, "year"))
    assert ui.window.runner.result.tables is numbers


def test_an_added_state_is_replaced_and_its_rate_is_a_starting_value(breaker_ui):
    breaker_ui.step("Component and states")
    breaker_ui.click("Add a state")
    assert (breaker_ui.model.states[-1].action, breaker_ui.model.states[-1].assumed) == ("replace", True)


@pytest.mark.parametrize(("name", "path"), [("Notes", "notes"), ("State 1", "models.breaker.states.0.name")])
def test_text_that_is_still_being_typed_is_autosaved(breaker_ui, name, path):
    before = breaker_ui.project
    breaker_ui.step("Component and states")
    breaker_ui.type(name, "Half a thou", end=None)
    wait_until(lambda: list(_folder().glob("*.effage")))
    assert effage.load(next(_folder().glob("*.effage"))).get(path) == "Half a thou"
    assert (breaker_ui.project, breaker_ui.find(name).hasFocus()) == (before, True)


def test_a_likelihood_word_shows_the_probability_that_it_leads_to(breaker_ui):
    ui = breaker_ui
    ui.step("Repair outcomes")
    ui.cell("Repair in Worn", 0, 0)
    for word in ("Low", "Very low", "High"):
        promised = ui.find(f"Answer {word}").text()
        ui.click(f"Answer {word}")
        assert promised.endswith(f"{effage.explain(ui.project).tables['outcomes'][0]['probability']:.0%}")


def test_results_open_on_the_plot_that_decides_and_learn_of_a_better_policy(breaker_ui):
    ui = breaker_ui
    ui.step("How sure is it?")
    ui.tab("Kinds of doubt", "Other policies")
    ui.click("Compare")
    ui.settle()
    policies = ui.page.comparison.result.tables["policies"]
    saved = 1 - policies[0]["cost"] / next(row for row in policies if row["present"])["cost"]
    ui.step("Results")
    assert ui.page.view.current_plot() == "cost"
    assert holds(ui.page.view.headline.text(), f"{saved:.0%}")
    ui.click("More findings")
    (never,) = ui.window.runner.result.tables["never"]
    assert line_with(ui.texts(), "never", f"{never['failures']:.3g}")


def test_the_window_first_opens_within_the_screen(application):
    window = MainWindow()
    room = window.screen().availableSize() - QSize(16, 48)
    assert window.isMaximized() or window.size().boundedTo(room) == window.size()
    assert window.height() <= room.height()
    window.deleteLater()


def test_a_refused_duration_stays_a_problem_through_other_edits(ui):
    ui.click("New interview")
    ui.step("Policy")
    ui.type("Inspection: duration", "a while")
    ui.fill({"Repair: duration": "2 h", "Repair: cost": "40 euro", "First inspection": "1 year", "Histories": "100"})
    assert any("a while" in line for line in ui.problems())


def test_problems_past_those_listed_are_counted_and_errors_come_first(application):
    problems = ProblemList(str)
    problems.show_problems([*(warning(("a", at), "odd") for at in range(70)), effage.Problem(("b",), "wrong")])
    assert (problems.tally(), problems.item(0).text()) == ("70 warnings, 1 error (60 listed)", "b: wrong")
