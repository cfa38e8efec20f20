import math

import pytest
from scipy import integrate, optimize, stats

import effage
from tests.support import assert_near, component, holds, line_with, refused

POLICY = "models.pole.policy"


def settings(result):
    return {row["setting"]: row["when"] for row in result.tables["settings"]}


@pytest.fixture(scope="module")
def found(poles):
    return effage.optimize(poles, trials=16_000)


def test_the_poles_schedule_beats_the_present_policy_and_one_interval(poles, found):
    best, present, plain = found.tables["candidates"]
    assert best["cost"] < present["cost"] - 100
    assert_near(plain, "cost", 1380, 10)
    assert best["cost_saved"] == pytest.approx(present["cost"] - best["cost"])
    assert all(row["when"] is None or (4 * row["when"]) % 1 == 0 for row in found.tables["settings"])
    applied = effage.apply_policy(poles, found)
    interval = settings(found)["Interval"]
    assert interval in applied.models["pole"].study.interval_values()
    (row,) = effage.run(applied.set("models.pole.study.intervals", [interval]), trials=200_000, seed=9).tables["sweep"]
    assert_near(row, "cost", best["cost"], best["cost_se"])
    assert row["cost"] < 1240


def test_the_search_does_not_depend_on_the_threads(poles):
    assert effage.optimize(poles, trials=200, threads=1) == effage.optimize(poles, trials=200, threads=2)


def test_the_replacement_age_is_barlow_and_proschans():
    life = stats.weibull_min(2.5, scale=1000)

    def cost_rate(age):
        return (5 * life.cdf(age) + life.sf(age)) / integrate.quad(life.sf, 0, age)[0]

    least = optimize.minimize_scalar(cost_rate, bounds=(100, 2000)).fun
    scatter = {"family": "weibull", "cv": life.std() / life.mean()}
    states = [{"name": "Working", "lasts": life.mean(), "scatter": scatter}, {"name": "Failed", "failed": True}]
    policy = {"costs": {"inspection": 2, "replacement": 1, "failure": 5}}
    project = component(states, policy=policy, mission=30_000, intervals=[500], trials=100)
    result = effage.optimize(project)
    assert settings(result)["Interval"] is None
    assert cost_rate(settings(result)["Replacement age"]) < 1.01 * least
    assert (
        effage.apply_policy(project, result).get("models.m.policy.replace_at_age")
        == settings(result)["Replacement age"]
    )


def test_caps_bind(poles, found):
    cap = found.tables["recommendation"][0]["failures"] * 0.7
    best = effage.optimize(poles.set("models.pole.study.max_failures", cap), trials=4000).tables["recommendation"][0]
    assert best["failures"] <= cap
    hopeless = effage.optimize(poles.set("models.pole.study.max_failures", 1e-6), trials=200)
    assert all(row["breaks_cap"] for row in hopeless.tables["candidates"])
    assert holds(hopeless.summary[0], "no", "1e-6 failures")


@pytest.mark.parametrize("part", ["first_inspection", "next_inspections", "actions", "replace_at_age"])
def test_what_is_kept_stays(poles, part):
    def kept(project):
        model = project.models["pole"]
        waits = [state.next_inspection for state in model.states]
        return {"next_inspections": waits, "actions": [state.action for state in model.states], **dict(model.policy)}[
            part
        ]

    poles = poles.set(f"{POLICY}.first_inspection", 3).set("models.pole.states.2.action", "none")
    applied = effage.apply_policy(poles, effage.optimize(poles, keep=[part], trials=1000))
    assert applied != poles
    assert kept(applied) == kept(poles)


def test_on_fixed_dates_only_the_interval_moves_and_exact_times_are_called_out(breaker):
    result = effage.optimize(breaker, trials=100)
    applied = effage.apply_policy(breaker, result)
    assert set(settings(result)) == {"Interval", "Replacement age"}
    assert (applied.get("models.breaker.policy.clock"), math.isfinite(result.tables["recommendation"][0]["cost"])) == (
        "calendar",
        True,
    )
    assert result.tables["scatter_check"]
    assert line_with(result.summary, "scatter")


def test_what_cannot_be_searched_is_refused(poles, found):
    with refused("'action'", "'actions'"):
        effage.optimize(poles, keep=["action"])
    with refused("cost", 0, at=POLICY):
        effage.optimize(poles.set(f"{POLICY}.costs", {}), objective="cost")
    with refused(("year", "h")):
        effage.apply_policy(effage.convert_time_unit(poles, "h"), found)
