"""Factors that are one of a few kinds, through every study and edit."""

import math
from pathlib import Path

import pytest

import effage
from effage.base.problems import errors_among
from effage.factors.levels import shares_of, with_level, with_share
from tests.support import (
    assert_near,
    assert_problem,
    component,
    errors_of,
    line_with,
    only_row,
    project_of,
    refused,
    triangle,
)

SITE = {"levels": ["Dry", "Wet"], "value": {"law": "discrete", "values": ["Wet", "Dry"], "probabilities": [0.25, 0.75]}}


def by_site(dry, wet):
    return {
        "law": "conditional",
        "given": ["site"],
        "cases": [{"when": ["Dry"], "then": dry}, {"when": ["Wet"], "then": wet}],
    }


def only_for(value):
    return {"law": "conditional", "given": ["site"], "cases": [{"when": [value], "then": 1}]}


def wearing(**factors):
    rules = [{"if": {"site": "Dry"}, "then": "Long"}, {"if": {"site": "Wet"}, "then": "Short"}]
    states = [{"name": "Up", "ageing": rules}, {"name": "Failed", "failed": True}]
    times = {"Long": triangle(300, 400, 500), "Short": triangle(100, 150, 200)}
    return component(states, times=times, trials=4000, factors={"site": SITE, **factors})


def test_levels_are_drawn_by_their_shares():
    assert_near(only_row(wearing(), "never"), "failures", 0.75 * 2 + 0.25 * 6)
    assert only_row(wearing().set("factors.site.value", "Wet"), "never")["failures"] == 6
    shares = {row["level"]: row["share"] for row in effage.preview_factors(wearing()).tables["histograms"]}
    assert shares == pytest.approx({"Dry": 0.75, "Wet": 0.25}, abs=0.01)


def test_levels_that_change_quickly_wear_at_their_mean_speed():
    project = wearing().set("factors.site.changes", 0.5).set("models.m.study.trials", 20)
    assert only_row(project, "never")["failures"] == math.floor(1000 * (0.75 / 400 + 0.25 / 150))


def test_one_factors_levels_can_follow_anothers():
    region = {"levels": ["North", "South"], "value": "South"}
    cases = [{"when": ["North"], "then": SITE["value"]}, {"when": ["South"], "then": "Wet"}]
    project = wearing(region=region).set(
        "factors.site.value", {"law": "conditional", "given": ["region"], "cases": cases}
    )
    assert only_row(project, "never")["failures"] == 6
    assert only_row(effage.rename(project, "factors.site.levels.Wet", "Wet & <cold>"), "never")["failures"] == 6


@pytest.mark.parametrize("method", ["simulate", "solve"])
def test_a_multistate_model_takes_levels_in_laws_and_rules(method):
    transitions = [
        {"from": "A", "to": "B", "rate": by_site(1.0, 0.01)},
        {
            "from": "A",
            "to": "B",
            "rules": [{"if": {"site": "Dry"}, "then": "Soon"}, {"if": {"site": "Wet"}, "then": "Late"}],
        },
    ]
    model = {
        "kind": "multistate",
        "states": [{"name": "A"}, {"name": "B", "failed": True}],
        "transitions": transitions,
        "transition_time": {"range": [0, 99], "sets": {"Soon": triangle(1, 2, 3), "Late": triangle(40, 50, 60)}},
        "study": {"mission_time": 10, "times": [10], "trials": 4000},
    }
    project = project_of(model, factors={"site": {**SITE, "value": "Wet"}})
    row = effage.run(project, method=method).tables["states"][0]
    assert_near({"probability_se": 1e-6, **row}, "probability", math.exp(-0.3))


def test_a_systems_part_lives_by_level_or_as_an_inner_component_does():
    def system(life):
        return {"kind": "system", "parts": {"p": {"life": life}}, "study": {"mission_time": 1000, "trials": 4000}}

    project = wearing().set("models.s", system(by_site(400.0, 150.0)))
    assert_near(only_row(project, "totals", model="s"), "failures", 3)
    nested = wearing().set("factors.site.value", "Wet").set("models.s", system({"law": "model", "model": "m"}))
    assert only_row(nested, "totals", model="s")["failures"] == pytest.approx(6)


def test_explain_names_levels_and_the_nominal_one_is_the_first():
    project = wearing().set("factors.site.value", "Wet")
    assert effage.explain(project).tables["ageing"][0]["transition_time"] == pytest.approx(400)
    result = effage.explain(project, values={"site": "wet"}, along=["site"])
    assert result.tables["ageing"][0]["age_speed"] == pytest.approx(400 / 150)
    assert [row["x"] for row in result.tables["response"]] == ["Dry", "Wet"]
    assert effage.explain(project.set("factors.site.nominal", "Wet")).tables["inputs"][0]["value"] == "Wet"
    with refused("'Wett'", "'Wet'"):
        effage.explain(project, values={"site": "Wett"})


@pytest.mark.parametrize(
    ("path", "value", "place", "values"),
    [
        ("factors.site.value", "Damp", "factors.site.value", ["'Damp'", "Dry, Wet"]),
        ("factors.site.value.values.0", 1, "factors.site.value.values[0]", ["'1'", "Dry, Wet"]),
        ("factors.site.value", {"law": "uniform", "low": 0, "high": 1}, "factors.site.value", ["level", "uniform"]),
        ("factors.site.nominal", "Damp", "factors.site.nominal", ["'Damp'", "Dry, Wet"]),
        ("factors.site.levels", [], "factors.site.levels", ["one"]),
        ("factors.site.levels", ["Dry", "Wet", "Dry"], "factors.site.levels[2]", ["'Dry'"]),
        ("factors.site.range", [0, 1], "factors.site.levels", ["range"]),
        ("factors.site.levels.2", "Clay", "models.m.states[0].ageing", ["site = Clay"]),
        ("factors.load", {"value": "2 * site"}, "factors.load.value", ["'site'", "levels"]),
        ("factors.load", {"value": 1, "nominal": "Dry"}, "factors.load.nominal", ["'Dry'", "number"]),
        ("factors.load", {"value": only_for("Dry")}, "factors.load.value.cases", ["site = Wet"]),
        ("factors.load", {"value": only_for(0)}, "factors.load.value.cases[0].when[0]", ["'0'", "Dry, Wet"]),
        ("models.m.policy.durations.repair", "site", "models.m.policy.durations.repair", ["'site'", "levels"]),
    ],
)
def test_faults_are_named_at_their_place(path, value, place, values):
    errors = errors_among(effage.check(wearing().set(path, value)))
    assert_problem(errors[:1], place, *values)


def test_renaming_and_deleting_a_level_reach_every_expert_and_law():
    project = wearing().set("models.m.policy.durations.failure", by_site(1, 2)).set("factors.site.nominal", "Wet")
    project = effage.add_expert(project, "B", copy_of="Expert 1")
    renamed = effage.rename(effage.rename(project, "factors.site.levels.Wet", "Bog"), "factors.site.levels.0", "Sand")
    assert not {"Wet", "Dry"} & set(renamed.model_dump_json().split('"'))
    assert only_row(renamed) == only_row(project)
    assert len(effage.dependants(project, "factors.site.levels.Wet")) == 3
    left = effage.remove(project, "factors.site.levels.Wet")
    assert (errors_of(left), shares_of(left.factors["site"]), only_row(left)["failures"]) == ([], {"Dry": 1}, 2)
    with pytest.raises(effage.InputError, match="taken"):
        effage.rename(project, "factors.site.levels.Wet", "Dry")
    assert errors_of(effage.remove(wearing(), "factors.site")) == []


def test_shares_are_given_in_order_and_keep_summing_to_1(poles):
    site = with_level(poles.factors["site"], "Rock")
    for level, share in {"Inland": 0.1, "Coastal": 0.2, "Wet clay": 0.3}.items():
        site = with_share(site, level, share)
    assert list(shares_of(site).values()) == pytest.approx([0.1, 0.2, 0.3, 0.4])
    assert list(shares_of(with_share(site, "Rock", 0.7)).values()) == pytest.approx([0.05, 0.1, 0.15, 0.7])
    assert list(shares_of(with_share(site, "Coastal", 1)).values()) == [0, 1, 0, 0]


def test_registers_and_logs_name_levels():
    Path("fleet.csv").write_text("Asset,Site\na, wet\nb,Dry\nc,\nd,Dry\n", encoding="utf-8")
    assets = effage.fleet(wearing(), "fleet.csv", trials=50).tables["assets"]
    assert [(row["at site"], row["failures"]) for row in assets[:2]] == [("Wet", 6), ("Dry", 2)]
    assert 2 < assets[2]["failures"] < 6
    assert shares_of(effage.with_duty(wearing(), "site", "fleet.csv")[0].factors["site"]) == {
        "Dry": 2 / 3,
        "Wet": 1 / 3,
    }
    Path("fleet.csv").write_text("Asset,Site\na,Damp\n", encoding="utf-8")
    with refused("row 2", "column 2", "'Damp'", "Dry, Wet", file="fleet.csv"):
        effage.fleet(wearing(), "fleet.csv")


def test_rules_over_levels_go_to_a_sheet_or_fis_file_and_back(poles):
    path = "models.pole.states.Sound.ageing"
    effage.export_sheet(poles, path, "rules.xlsx")
    assert effage.import_sheet(poles.set(path, []), path, "rules.xlsx")[0] == poles
    effage.export_model(poles, "rules.fis", table="Sound")
    back = effage.import_rules(poles.set(path, []), "rules.fis", table="Sound")[0]
    assert (back.get(path), back.factors) == (poles.get(path), poles.factors)


def test_every_study_plot_and_report_takes_the_poles(poles):
    poles = effage.add_expert(poles.set("models.pole.study.trials", 60), "B", copy_of="Expert 1")
    poles = poles.set("models.pole.study.intervals", [2, 4, 8]).set("models.pole.study.alpha", 0.5)
    run, influence = effage.run(poles), effage.sensitivity(poles)
    assert run.tables["expert_sweep"][0]["cost"] == pytest.approx(run.tables["sweep"][0]["cost"])
    assert (
        run.tables["envelope"][1]["cost_low"] < run.tables["sweep"][1]["cost"] < run.tables["envelope"][1]["cost_high"]
    )
    moved = {row["place"] for row in influence.tables["influence"] if row["movement"]}
    keys = ("states[0].scatter.cv", "states[1].next_inspection", "policy.first_inspection", "policy.discount_rate")
    assert {"factors.site.value", *(f"models.pole.{key}" for key in keys)} <= moved
    assert next(row for row in effage.compare(poles).tables["policies"] if row["present"])["interval"] in (2, 4, 8)
    for result in (effage.explain(poles, along=["site", "treatment"]), effage.preview_factors(poles)):
        labels = [label.get_text() for label in effage.figure(result).axes[0].get_xticklabels()]
        assert labels == ["Inland", "Coastal", "Wet clay"]
    report = effage.report_html(poles.with_result(run))
    assert all(text in report for text in ("4% a year", "cv 0.35", "Cost (€)"))
    assert line_with(report, "first", "15 years")
