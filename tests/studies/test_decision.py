import math

import pytest
from scipy.optimize import minimize_scalar

import effage
from tests.support import component, holds, line_with, triangle

S = "models.breaker.study"


def test_refining_finds_the_optimum_of_the_closed_form():
    rate, test = 1e-3, 5

    def unavailability(interval):
        return 1 - (1 - math.exp(-rate * (interval - test))) / (rate * interval)

    optimum = minimize_scalar(unavailability, bounds=(10, 1000))
    policy = {"failures": "hidden", "durations": {"inspection": test}}
    project = component(
        [{"name": "Up", "failure_rate": rate}],
        policy=policy,
        mission=100_000,
        intervals=[30, 80, 160, 400],
        trials=3000,
    )
    (choice,) = effage.run(project.set("models.m.study.refine", True)).tables["recommendation"]
    assert choice["interval"] == pytest.approx(optimum.x, rel=0.06)
    assert choice["unavailability"] == pytest.approx(optimum.fun, rel=0.005)


@pytest.mark.parametrize(
    ("key", "column", "cap"), [("max_unavailability", "unavailability", 0.008), ("max_failures", "failures", 8.4)]
)
def test_the_least_cost_under_a_cap(breaker, key, column, cap):
    result = effage.run(breaker.set(f"{S}.{key}", cap), trials=1000)
    allowed = [row for row in result.tables["sweep"] + result.tables["never"] if row[column] <= cap]
    assert result.tables["recommendation"][0]["interval"] == min(allowed, key=lambda row: row["cost"])["interval"]
    assert holds(result.summary[1], f"{cap:.1%}" if column == "unavailability" else cap, column)


def test_a_cap_that_nothing_meets_is_said(breaker):
    result = effage.run(breaker.set(f"{S}.max_failures", 1), trials=300)
    assert result.recommendation.interval == 1750
    assert result.recommendation.failures > 1
    assert holds(result.summary[0], "no", 1, "1750 h")


def test_running_until_a_precision_stops_there_on_any_number_of_threads(pump):
    project = pump.set("models.pump.study.precision", 0.01).set("models.pump.study.trials", 100)
    one, two = (effage.run(project, threads=threads) for threads in (1, 2))
    choice = one.tables["recommendation"][0]
    assert one == two
    assert 0.008 < 1.96 * choice["cost_se"] / choice["cost"] <= 0.01


def test_policies_are_ranked_with_paired_intervals(breaker):
    project = breaker.set(f"{S}.intervals", [1750, 3500, 4750]).set(f"{S}.trials", 600)
    rows = effage.compare(project).tables["policies"]
    assert [row["cost"] for row in rows] == sorted(row["cost"] for row in rows)
    assert rows[0]["interval"] == 4750
    assert holds(rows[0]["policy"], "replace", ("Worn", "Worn out"))
    assert "repair" not in rows[0]["policy"].lower()
    alone = effage.run(project.set("models.breaker.states.Worn.action", "replace"), trials=5000).tables[
        "recommendation"
    ][0]
    assert rows[0]["cost"] == pytest.approx(alone["cost"], abs=4 * rows[0]["cost_se"])
    close = effage.compare(
        project.set("models.breaker.policy.replace_after", 2), policies=[{"replace_after": 3}]
    ).tables["policies"]
    assert 0 < close[1]["excess_se"] < math.hypot(close[0]["cost_se"], close[1]["cost_se"])


@pytest.mark.parametrize(
    ("policy", "values"),
    [
        ({"Wron": "repair"}, ["'Wron'", "'Worn'"]),
        ({"Worn out": "repair"}, ["states[2].outcomes:", "'Worn out'"]),
        ({"Worn": "polish"}, ["models.breaker.states[1].action:", "polish", "'none'"]),
    ],
)
def test_a_policy_that_cannot_run_is_named(breaker, policy, values):
    with pytest.raises(effage.InputError) as refusal:
        effage.compare(breaker, policies=[policy])
    assert line_with(str(refusal.value), *values)


@pytest.fixture(scope="module")
def small(breaker):
    project = breaker.set(f"{S}.intervals", [1750, 3000, 3500, 4000]).set(f"{S}.trials", 300)
    return project.set("models.breaker.scales.transition_time.sets.Endless", triangle(7000, 7500, 8000))


@pytest.fixture(scope="module")
def influence(small):
    return effage.sensitivity(small).tables["influence"]


def test_a_set_that_no_rule_uses_has_no_effect(influence):
    (row,) = (row for row in influence if row["place"].endswith(".sets.Endless"))
    assert holds(row["statement"], "Endless")
    assert (row["effect"], row["movement"]) == (0, 0)


def test_statements_are_ranked_by_effect_and_then_by_movement(influence):
    keys = [(row["effect"], row["movement"]) for row in influence]
    assert keys == sorted(keys, reverse=True)
    assert len(influence) == 14 + 8 + 3 + 2 + 4 + 4  # sets, rules, rates, the factor's laws, durations, costs


def test_an_effect_is_the_regret_of_keeping_the_recommendation(small, influence):
    (row,) = (row for row in influence if row["place"] == "models.breaker.states[1].ageing[1]")
    present = effage.run(small).tables["recommendation"][0]
    varied = effage.run(small.set("models.breaker.states.1.ageing.1.then", "Small")).tables
    kept = next(one for one in varied["sweep"] if one["interval"] == present["interval"])
    best = varied["recommendation"][0]
    assert row["lower_effect"] == pytest.approx((kept["cost"] - best["cost"]) / present["cost"])
    assert row["lower_best"] == best["interval"] != present["interval"]
    assert holds(row["question"], ("current", "Medium", "Worn", "Worn out"), "long")
