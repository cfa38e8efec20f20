import json

import pytest

import effage
from effage.studies.optimization.annealing import twins
from effage.studies.optimization.policy_tables import TO_FAILURE
from tests.support import assert_near, holds, only_row, refused
from tests.system.systems import exponential, system, weibull


def aged(shape, scale):
    return system({"a": {"life": weibull(shape, scale), "cost": 1}}, mission=10 * scale, failure_cost=4)


@pytest.mark.parametrize("stretch", [1e-3, 1, 1e6])
def test_the_best_age_of_replacement_scales_with_time(stretch):
    result = effage.optimize(aged(2.5, 1000 * stretch), objective="cost_rate")
    assert result.tables["settings"][0]["when"] == pytest.approx(493.05 * stretch, rel=2e-4)
    # At the optimum, the cost rate is the failure's extra cost times the hazard.
    assert result.tables["candidates"][0]["cost_rate"] == pytest.approx(0.01 * 0.49305**1.5 / stretch, rel=1e-3)


@pytest.mark.parametrize("shape", [0.5, 1])
def test_without_wear_the_answer_is_never(shape):
    result = effage.optimize(aged(shape, 1000), objective="cost_rate")
    assert result.tables["settings"][0]["when"] is None
    assert holds(result.summary[0], "failure")
    assert not any(map(str.isdigit, result.summary[0]))


def test_every_policy_goes_when_nothing_wears():
    parts = {name: {"life": exponential(0.2), "cost": 1} for name in "ab"}
    policies = {"overhaul": {"at": [5], "cost": 1}, "opportunistic": {"age_limits": {"a": 1}}}
    result = effage.optimize(project := system(parts, failure_cost=4, **policies))
    policy = effage.apply_policy(project, result).models["m"].policy
    assert [row["policy"] for row in result.tables["candidates"] if row["advised"]] == [TO_FAILURE]
    assert holds(result.summary[0], "failure")
    assert (policy.overhaul.at, policy.limits("opportunistic")) == ((), {})


def test_over_a_long_mission_the_search_finds_the_long_run_age():
    result = effage.optimize(aged(2.5, 1000).set("models.m.policy.age_replacement", {}))
    assert result.tables["settings"][0]["when"] == pytest.approx(493, rel=0.1)


def test_with_durations_it_searches_by_simulation_for_unavailability():
    part = {"life": weibull(2.5, 1000), "duration": 1}
    project = system({"a": part}, mission=20_000, failure_duration=4, age_replacement={})
    result = effage.optimize(project, objective="unavailability")
    assert result.tables["settings"][0]["when"] == pytest.approx(493, rel=0.15)
    assert result.tables["solution"][0]["method"] == "simulation"
    assert holds(result.summary[-1], "simulation")


def test_parts_are_tied_when_they_and_their_places_are_alike():
    groups = twins(effage.example("air-conditioner").models["corrective"])
    assert {("S2", "S6"), ("A1", "B1"), ("S1",)} < set(groups)
    model = system(dict.fromkeys("abc", 1), {"series": ["a", {"parallel": ["b", "c"]}]}).models["m"]
    assert twins(model) == [("a",), ("b", "c")]


@pytest.mark.parametrize(
    ("policy", "goal"), [({"overhaul": {"at": [10], "cost": 500}}, 15_975), ({"opportunistic": {}}, 15_740)]
)
def test_the_air_conditioner_is_tuned_from_nothing(policy, goal):
    project = effage.example("air-conditioner").set("models.corrective.policy", {"failure_cost": 2000, **policy})
    result = effage.optimize(project, "corrective", trials=20_000)
    tuned = only_row(effage.apply_policy(project, result), "totals", model="corrective", trials=600_000)
    assert tuned["cost"] <= goal
    found, _, never = result.tables["candidates"]
    assert_near(never, "cost", 17_160)
    assert found["cost_saved_se"] < found["cost_se"]


def test_the_command_writes_a_tuned_project(tmp_path, cli):
    effage.save(aged(2.5, 1000), tmp_path / "a.effage")
    done = cli("optimize", tmp_path / "a.effage", "--objective", "cost_rate", "--out", tmp_path / "b.effage", "--json")
    age = effage.load(tmp_path / "b.effage").get("models.m.policy.age_replacement.age_limits.a")
    assert age == json.loads(done.stdout)["tables"]["settings"][0]["when"] == pytest.approx(493.05, rel=1e-3)


def test_with_no_policy_there_is_nothing_to_tune():
    with refused("overhaul", at="models.m.policy"):
        effage.optimize(aged(2, 1))
