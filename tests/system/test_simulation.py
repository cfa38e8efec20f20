import math
import random

import numpy as np
import pytest

import effage
from effage.base.problems import errors_among
from tests.support import assert_near, assert_problem, errors_of, holds, line_with, only_row, refused
from tests.system.systems import exponential, one_history, random_limits, random_structure, system, weibull


@pytest.mark.parametrize("seed", range(60))
def test_any_structure_and_policy_agrees_with_a_plain_simulator(seed):
    rng = random.Random(seed)
    names, slow = [f"p{at}" for at in range(rng.randint(1, 12))], seed % 2
    parts = {x: {"life": rng.uniform(1, 9), "cost": rng.random(), "duration": slow * rng.random() / 5} for x in names}
    overhaul = {"at": [rng.uniform(0, 40) for _ in range(3)], "cost": 2, "duration": slow * 0.3}
    optional = {
        "overhaul": overhaul | random_limits(rng, names, 0, 5),
        "opportunistic": random_limits(rng, names, 0, 6),
        "age_replacement": random_limits(rng, names, 2, 9),
    }
    policy = {"failure_cost": 5, "failure_duration": slow * 0.4, "discount_rate": rng.choice([0, 0.05])}
    policy |= {key: value for key, value in optional.items() if rng.random() < 0.6}
    structure = random_structure(rng, names)
    row = only_row(system(parts, structure, 40, 3, **policy), "totals")
    found = row["cost"], row["failures"], 40 * row.get("unavailability", 0)
    assert found == pytest.approx(one_history(parts, structure, policy, 40))


def test_constant_rates_give_poisson_counts_in_every_table():
    parts = {"a": {"life": exponential(0.3), "cost": 2}, "b": exponential(0.1)}
    tables = effage.run(system(parts, top={"time_unit": "year"}, failure_cost=1)).tables
    assert_near(tables["totals"][0], "cost", 10)
    assert_near(tables["by_part"][0], "system_failures", 3)
    assert_near(tables["over_time"][50], "cost", 5)
    assert_near(tables["reliability"][20], "unreliability", 1 - math.exp(-0.8))
    assert [row["end"] for row in tables["by_period"]] == list(range(1, 11))
    for row, column, variance in (
        (tables["by_period"][3], "failures", 0.4),
        (tables["by_part"][0], "cost", 12),
        (tables["over_time"][50], "cost", 14),
    ):
        assert row[f"{column}_se"] == pytest.approx((variance / 20_000) ** 0.5, rel=0.04)
    assert tables["over_time"][-1]["cost"] == pytest.approx(tables["totals"][0]["cost"])


def test_discounting_and_downtime_have_their_closed_forms():
    discounted = system({"a": exponential(1)}, failure_cost=1, discount_rate=0.2)
    assert_near(only_row(discounted, "totals"), "cost", (1 - math.exp(-2)) / 0.2)
    repaired = system({"a": {"life": exponential(1), "duration": exponential(4)}})
    assert_near(only_row(repaired, "totals"), "unavailability", 0.2 * (1 - (1 - math.exp(-50)) / 50))


def test_parts_that_fail_together_are_one_failure():
    row = only_row(system({"a": 3, "b": 3}, trials=2, opportunistic={"age_limits": {"a": 0}}), "totals")
    assert (row["failures"], row["replacements"]) == (3, 6)


@pytest.mark.parametrize("seed", range(4))
def test_a_failure_of_several_parts_is_put_down_to_the_first(seed):
    names = list("abcdefg")
    structure = {"series": random.Random(seed).sample(names, len(names))}
    rows = effage.run(system({"a": 99} | dict.fromkeys(names[1:], 3), structure, trials=2)).tables["by_part"]
    assert [row["system_failures"] for row in rows] == [0, 3, 0, 0, 0, 0, 0]


def test_replacing_one_part_leaves_the_others_alone():
    parts = {"a": weibull(3, 4), "b": weibull(2, 3)}
    plain, tended = (system(parts, trials=500, age_replacement={"age_limits": x}) for x in ({}, {"a": 1}))
    first, second = (effage.run(project).tables["by_part"] for project in (plain, tended))
    assert first[1] == second[1]
    assert second[0]["failures"] < first[0]["failures"] / 5


def test_a_factor_holds_for_all_the_lives_of_a_history():
    factors = {"load": {"value": {"law": "discrete", "values": [0.2, 1], "probabilities": [0.5, 0.5]}}}
    row = only_row(system({"a": exponential("load")}, top={"factors": factors}), "totals")
    assert_near(row, "failures", 6)
    assert row["failures_se"] == pytest.approx((22 / 20_000) ** 0.5, rel=0.03)


def test_the_air_conditioner_gives_the_published_figures_on_any_threads():
    project = effage.example("air-conditioner")
    one, three = (effage.run(project, "corrective", trials=60_000, threads=count) for count in (1, 3))
    assert one.tables == three.tables
    assert_near(one.tables["totals"][0], "cost", 17_160)
    assert_near(one.tables["totals"][0], "failures", 6.34, 0.005)


@pytest.mark.parametrize("seed", range(8))
def test_finite_volumes_follow_the_simulation_on_any_structure(seed):
    rng = random.Random(seed)
    names = [f"p{at}" for at in range(rng.randint(2, 7))]
    parts = {x: {"life": weibull(rng.uniform(0.8, 2.5), rng.uniform(5, 15)), "cost": rng.random()} for x in names}
    policy = [
        {"overhaul": {"at": [3.33, 7], "cost": 1, **random_limits(rng, names, 0, 4)}},
        {"opportunistic": random_limits(rng, names, 3, 8)},
        {"age_replacement": random_limits(rng, names, 2, 6)},
        {"discount_rate": 0.1},
    ][seed % 4]
    project = system(parts, random_structure(rng, names), trials=40_000, failure_cost=2, **policy)
    solved, drawn = (effage.run(project, method=method).tables for method in ("finite-volume", "simulate"))
    for table, at, column in (("totals", 0, "cost"), ("over_time", 50, "cost"), ("reliability", 80, "unreliability")):
        row = drawn[table][at]
        assert solved[table][at][column] == pytest.approx(row[column], abs=0.02 * row[column] + 4 * row[f"{column}_se"])


def test_finite_volumes_converge_to_the_renewal_function():
    project, exact = system({"a": {"law": "erlang", "shape": 2, "rate": 0.5}}, mission=4), 0.75 + math.exp(-4) / 4
    found = [only_row(project, "totals", method="finite-volume", step=step)["failures"] for step in (0.2, 0.05, 0.01)]
    errors = abs(np.array(found) - exact)
    assert errors[0] > errors[1] > errors[2] < 1e-3


@pytest.mark.parametrize(
    ("project", "step", "place", "values"),
    [
        (
            system({f"p{at}": 1 for at in range(12)}, {"parallel": [f"p{at}" for at in range(12)]}),
            0.1,
            "structure",
            [256, "simulate"],
        ),
        (system({"a": {"life": 1, "duration": 0.1}}), 0.1, "parts.a.duration", ["simulate"]),
        (system({"a": "x"}, top={"factors": {"x": {"value": weibull(2, 3)}}}), 0.1, "parts.a.life", ["x", "simulate"]),
        (system({"a": 1}), 1e-7, "study.step", ["100,000,000"]),
        (system({"a": 1}, age_replacement={"age_limits": {"a": 0.1}}), 0.1, "study.step", ["half"]),
    ],
)
def test_finite_volumes_refuse_what_they_cannot_do(project, step, place, values):
    with refused(*values, at=f"models.m.{place}"):
        effage.run(project, method="finite-volume", step=step)


@pytest.mark.parametrize(
    ("structure", "policy", "place", "values"),
    [
        ("a", {}, "structure", ["'b'", "missing"]),
        ({"series": ["a", "b", "a"]}, {}, "structure.series[2]", ["'a'", "twice"]),
        ({"at_least": 3, "of": ["a", "b"]}, {}, "structure.at_least", [(3, 2)]),
        ({"at_least": 0, "of": ["a", "b"]}, {}, "structure.at_least", [(0, 2)]),
        ({"of": ["a", "b"]}, {}, "structure", ["'at_least'", "'of'"]),
        ({"series": ["a", "b", {"parallel": []}]}, {}, "structure.series[2]", ["empty"]),
        ({"series": ["a", "b", "c"]}, {}, "structure.series[2]", ["'c'"]),
        (None, {"overhaul": {"at": [12]}}, "policy.overhaul.at[0]", [(12, 10)]),
        (None, {"opportunistic": {"age_limits": {"a": -1}}}, "policy.opportunistic.age_limits.a", [-1, "negative"]),
        (None, {"age_replacement": {"age_limits": {"a": 0}}}, "policy.age_replacement.age_limits.a", ["10,000,000"]),
    ],
)
def test_faults_are_named(structure, policy, place, values):
    (error,) = errors_among(effage.check(system({"a": 1, "b": 2}, structure, **policy)))
    assert_problem([error], f"models.m.{place}", *values)


def test_a_misspelt_block_names_its_place():
    with pytest.raises(effage.InputError, match=r"structure\.series\[1\].*parallel"):
        system({"a": 1, "b": 2}, {"series": ["a", {"paralel": ["b"]}]})


def test_edits_follow_a_part_through_the_structure_and_the_limits():
    project = effage.example("air-conditioner")
    renamed = effage.rename(project, "models.preventive.parts.A1", "fan")
    assert renamed.get("models.preventive.policy.overhaul.age_limits.fan") == 14
    assert not errors_of(renamed)
    assert not errors_of(effage.remove(renamed, "models.preventive.parts.fan"))
    rows = [
        only_row(x, "totals", model="preventive", trials=500) for x in (project, effage.convert_time_unit(project, "h"))
    ]
    assert rows[0] == pytest.approx(rows[1])


@pytest.mark.parametrize("shape", [0.3, 0.5, 1, 2.5, 20])
def test_tabulated_weibull_lives_are_the_exact_ones(shape):
    factors = {"k": {"value": {"law": "uniform", "low": shape, "high": shape}}}
    quick, exact = (
        only_row(
            system({"a": weibull(x, 3)}, trials=500, top={"factors": factors}, failure_cost=1, discount_rate=1),
            "totals",
        )
        for x in (shape, "k")
    )
    assert quick["cost"] == pytest.approx(exact["cost"], rel=1e-6)


def test_the_deepest_structure_that_can_be_made_can_be_reopened():
    structure = "a"
    for _ in range(16):
        structure = {"series": [structure]}
    effage.save(project := system({"a": 1}).set("models.m.structure", structure), "deep.effage")
    assert effage.load("deep.effage") == project
    with refused(16, at="models.m.structure"):
        project.set("models.m.structure", {"series": [structure]})


@pytest.mark.parametrize("method", ["simulate", "finite-volume"])
def test_twins_share_the_blame_in_words(method):
    project = system({"a": exponential(0.2), "b": exponential(0.1), "c": exponential(0.2)})
    line = line_with(effage.run(project, method=method).summary, "a and c", "40%")
    assert line
    assert not holds(line, "b")
