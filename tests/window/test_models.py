"""Projects with several models, and what every kind of model has."""

import time

import pytest
from PySide6.QtWidgets import QApplication

import effage
from effage_ui.widgets.background import BackgroundTask, worker_thread
from tests.support import holds
from tests.window.driver import pick


def start(ui, project):
    ui.window.runner.follow_edits(False)
    ui.window.files.start(project)


@pytest.mark.parametrize("kind", ["net", "multistate", "system"])
def test_every_kind_has_its_title_time_unit_and_notes(ui, kind):
    start(ui, effage.new_project(kind))
    ui.step("Study")
    ui.type("Mission time", "2 years")
    ui.type("Notes", "From the maker.", end=None)
    ui.type("Title", "Cooling")
    ui.choose("Time unit", "years")
    assert (ui.project.title, ui.project.notes) == ("Cooling", "From the maker.")
    assert (ui.project.time_unit, ui.find("Mission time").text()) == ("year", "2")


def test_another_model_opens_at_the_same_step_and_another_project_at_the_first(ui):
    start(ui, effage.example("air-conditioner"))
    ui.step("Policy")
    ui.choose("Model", "preventive")
    assert ui.find("Overhaul").isChecked()
    start(ui, effage.new_project("system"))
    assert ui.page.title == "Parts"


def with_inner_model(breaker):
    system = effage.new_project("system").set(
        "models.system.parts.switch", {"life": {"law": "model", "model": "breaker"}}
    )
    return breaker.set("models", {**system.models, **breaker.models})


def test_a_problem_of_an_inner_model_leads_into_that_model(ui, breaker):
    start(ui, with_inner_model(breaker).set("models.breaker.policy.durations.repair", -1))
    ui.click_problem("negative")
    assert (ui.window.document.model_name, QApplication.focusWidget().accessibleName()) == (
        "breaker",
        "Repair: duration",
    )


def test_deleting_a_model_that_another_uses_asks_first(ui, breaker):
    start(ui, with_inner_model(breaker))
    ui.choose("Model", "breaker")
    ui.answering(lambda: ui.menu("Delete this model"), "Cancel")
    assert "switch › life" in ui.dialogs[0]
    assert list(ui.project.models) == ["system", "breaker"]


def test_a_name_that_is_taken_is_refused_but_the_models_own_is_not(ui):
    start(ui, effage.example("air-conditioner"))
    message = ui.window.workspace.message
    ui.answering(lambda: ui.menu("Rename this model…"), "corrective")
    assert message.text() == ""
    for command in ("Rename this model…", "Duplicate this model…"):
        message.clear()
        ui.answering(lambda command=command: ui.menu(command), "preventive")
        assert "already" in message.text()
    assert ui.project == effage.example("air-conditioner")


def test_a_deleted_models_run_does_not_pass_to_a_namesake_of_another_kind(breaker_ui):
    ui = breaker_ui
    ui.settle()
    ui.window.runner.follow_edits(False)
    ui.answering(lambda: ui.menu("Duplicate this model…"), "copy")
    ui.choose("Model", "breaker")
    ui.menu("Delete this model")
    ui.answering(lambda: ui.menu("Petri net…"), "breaker")
    assert ui.window.runner.result is None
    assert ui.window.document.whole().results == {}


def test_a_renamed_model_keeps_its_studies(ui):
    start(ui, effage.example("air-conditioner"))
    ui.step("What matters most")
    ui.click("Rank")
    ui.settle()
    ranking = ui.page.view.result
    ui.answering(lambda: ui.menu("Rename this model…"), "as_built")
    shown = ui.page.view.result
    assert (shown.model, shown.tables) == ("as_built", ranking.tables)
    ui.keys("Ctrl+Z")
    assert ui.page.view.result == ranking


def test_leaving_a_model_says_that_its_study_is_cancelled(ui):
    start(ui, effage.example("air-conditioner"))
    worker_thread("studies").submit(BackgroundTask(ui.window, until_cancelled, print))
    pick(ui.find("Model"), "preventive")
    ui.settle()
    assert holds(ui.window.workspace.message.text(), "cancelled")


def until_cancelled(control):
    while not control.cancelled:
        time.sleep(0.005)
