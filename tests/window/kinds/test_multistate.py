import math
from pathlib import Path

import pytest
from PySide6.QtTest import QTest

import effage
from tests.factors.test_dependence import network
from tests.window.driver import LEFT
from tests.window.kinds.test_net import put, spot


def test_a_chain_is_drawn_from_nothing_and_solved(ui, tmp_path):
    ui.window.new_interview("multistate")
    for x, name in ((100, "Sound"), (300, "Cracked"), (500, "Broken")):
        put(ui, "State", x, 100)
        ui.type("Name", name)
    ui.click("Failed")
    for source, rate in enumerate(("1 per 500 h", "1 per 250 h")):
        ui.click("Transition")
        ui.drag(ui.find("Diagram"), spot(ui, "states", source), spot(ui, "states", source + 1))
        ui.type("Rate", rate)
    ui.step("Study")
    ui.type("Mission time", "1000 h")
    ui.choose("Method", "Solve")
    ui.step("Results")
    ui.settle()
    sound = math.exp(-2)
    expected = [sound, sound - sound**2, (1 - sound) ** 2]
    assert [row["probability"] for row in ui.window.runner.result.tables["states"]] == pytest.approx(expected)

    ui.step("States")
    assert [node.inside for node in ui.find("Diagram").diagram.nodes] == ["0.135", "0.117", "0.748"]
    ui.find("Time of the probabilities").setFocus()
    ui.keys("Home")
    assert [node.inside for node in ui.find("Diagram").diagram.nodes] == ["1", "0", "0"]

    ui.answering(ui.window.tasks.export_model, tmp_path / "chain.svg")
    ui.settle()
    assert "Cracked" in Path("chain.svg").read_text(encoding="utf-8")
    assert "matrix exponential" in ui.report()


def test_a_transition_takes_its_rate_from_rules(ui):
    ui.window.new_interview("multistate")
    for x in (100, 400):
        put(ui, "State", x, 100)
    ui.click("Transition")
    for at in (0, 1):
        QTest.mouseClick(ui.find("Diagram"), LEFT, pos=spot(ui, "states", at).toPoint())
    ui.choose("Taken", "by rules")
    ui.step("Expert rules")
    ui.settle()
    # The middle word of a scale that spans the mission.
    solved = effage.run(ui.project, method="solve")
    assert solved.tables["states"][0]["probability"] == pytest.approx(math.exp(-2), rel=1e-3)


def test_a_contributor_is_added_and_ranked(ui):
    ui.window.files.start(effage.example("protection-system"))
    ui.step("What matters most")
    ui.tab("Ranking", "Contributors")
    ui.click("Add a contributor")
    ui.type("Contributor 5", "Sensors")
    ui.click("Contributor 5: Sensor")
    ui.tab("Ranking", "Ranking")
    ui.click("Rank")
    ui.settle()
    assert ui.model.study.contributors["Sensors"].states == ("Sensor",)
    assert {row["contributor"] for row in ui.page.view.result.tables["ranking"][:2]} == {"BPL module", "Sensors"}


def test_dependent_factors_are_previewed_and_drawn_as_a_graph(ui):
    ui.window.files.start(network())
    ui.step("Factors")
    ui.tab("Factors", "heat")
    ui.settle()
    bars = ui.find("Fuzzy sets").histogram
    assert sum(share * (start + end) / 2 for start, end, share in bars) == pytest.approx(15, rel=0.02)
    ui.tab("Factors", "Dependencies")
    assert {edge.key for edge in ui.find("Dependencies").diagram.edges} == {("site", "load"), ("load", "heat")}
