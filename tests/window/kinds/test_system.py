import pytest
from PySide6.QtWidgets import QApplication

import effage
from effage.base.units import format_time
from tests.support import assert_near, line_with, listed_at, refused


def test_a_system_is_built_from_nothing_and_optimised(ui):
    ui.window.new_interview("system")
    for number, name in enumerate(["motor", "fan A", "fan B"], 1):
        ui.click("Add a part")
        ui.fill({f"Part {number}": name, f"Part {number}: life: shape": 3, f"Part {number}: life: scale": "6 years"})
    ui.step("Structure")
    ui.click("Add a block")
    assert line_with(listed_at(ui, "models.system.structure.series[3]"), "empty")
    for part in ("Part 2", "Part 3"):
        ui.choose(f"{part}: block", "Block 1")
    assert ui.model.structure.model_dump(exclude_none=True) == {"series": ("motor", {"parallel": ("fan A", "fan B")})}
    assert {"motor", "fan A", "fan B"} < {node.label for node in ui.find("Block diagram").diagram.nodes}
    assert "fan A, fan B" in ui.texts()
    ui.step("Policy")
    ui.type("Cost of a failure", "2000")
    ui.click("Overhaul")
    ui.fill({"Overhaul times": "2 years", "Cost of an overhaul": 50, "Part 1: overhaul": "3 years"})
    assert ui.model.policy.limits("overhaul") == {"motor": 3 * 8760}
    ui.type("Part 1: overhaul", "never")
    before = ui.model
    assert before.policy.limits("overhaul") == {}
    ui.step("Best policy")
    assert not ui.find("Apply").isEnabled()
    ui.click("Optimise")
    ui.click("Cancel the study")
    ui.click("Optimise")
    ui.settle()
    found = ui.page.view.result.tables["candidates"][0]
    ui.click("Apply")
    ui.settle()
    limits = ui.model.policy.limits("overhaul")
    assert limits["fan A"] == limits["fan B"]
    assert ui.model.policy.overhaul.at[0] == pytest.approx(5 * 8760, rel=0.15)
    assert_near(ui.window.runner.result.tables["totals"][0], "cost", found["cost"], found["cost_se"])
    when = format_time(ui.model.policy.overhaul.at[0], "h")
    assert line_with(ui.report(), "overhauled", when, 50)
    ui.keys("Ctrl+Z")
    assert ui.model == before


def test_a_refusal_is_in_the_windows_words_and_goes_once_it_is_mended(ui):
    ui.window.runner.follow_edits(False)
    ui.window.new_interview("system")
    ui.click("Add a part")
    ui.step("Best policy")
    ui.click("Optimise")
    ui.settle()
    with refused(at="models.system.policy") as refusal:
        effage.optimize(ui.project)
    (problem,) = refusal.value.problems
    assert any(text.startswith(problem.message) for text in ui.texts())
    assert QApplication.focusWidget().accessibleName() == "Optimise"
    ui.step("Policy")
    ui.click("Overhaul")
    ui.step("Best policy")
    assert not any(problem.message in text for text in ui.texts())
