"""The plan's numbers, against closed forms, the main simulator, and made-up fleets whose true states are known."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from distributed import LocalCluster
from scipy import linalg, stats

import effage
from effage import State
from tests.records.cases import ageing, life_law, project_with, recorded, three_states
from tests.records.made_up import pole_records
from tests.support import holds, line_with, triangle

DAY = date(1995, 1, 1) + timedelta(365 * 31)


def planned(project, text, **options):
    return effage.plan(recorded(project, text, for_planning=True), **options)


def by_asset(result, table="assets"):
    return {row["asset"]: row for row in result.tables[table]}


def condition(result, asset):
    return [row["probability"] for row in result.tables["condition"] if row["asset"] == asset]


def weibull(project):
    law = project.models["m"].states[0].scatter.law()
    return stats.weibull_min(law.shape, scale=50 * law.scale)


@pytest.mark.parametrize("age", [0, 20, 70])
def test_one_life_law_gives_its_conditional_chance_and_remaining_life(age):
    life, (row,) = weibull(life_law()), planned(life_law(), f"id,age\nA,{age}", horizon="3 years").tables["assets"]
    assert row["failure_probability"] == pytest.approx(1 - life.sf(age + 3) / life.sf(age), rel=2e-3)
    expected = life.isf(life.sf(age) * np.array([0.9, 0.5, 0.1])) - age
    assert [row[key] for key in ("shortest_life", "remaining_life", "longest_life")] == pytest.approx(
        expected, rel=0.02
    )


def markov(**keys):
    new = ageing("New", 20, "gamma", 1, reported={"New": 0.9, "Worn": 0.1})
    worn = ageing("Worn", 5, "gamma", 1, reported={"New": 0.3, "Worn": 0.7}, action="replace")
    generator = np.array([[-1 / 20, 1 / 20], [0, -1 / 5]])
    return project_with(new, worn, State(name="Failed", failed=True), **keys), lambda t: linalg.expm(generator * t)


def test_findings_and_wrong_reports_weigh_in_by_bayes_rule():
    project, moves = markov()
    result = planned(project, "id,age,event,state\nA,8,inspected,Worn\nA,11,inspected,New\nA,15,working,", horizon=2)
    chances = (((moves(8)[0] * [0.1, 0.7]) @ moves(3)) * [0.9, 0.3]) @ moves(4)
    chances /= chances.sum()
    assert condition(result, "A") == pytest.approx(chances, abs=2e-3)
    (row,) = result.tables["assets"]
    assert row["failure_probability"] == pytest.approx(1 - (chances @ moves(2)).sum(), rel=0.01)
    assert (row["unvisited"], row["due_in"]) == pytest.approx((4, result.tables["plan"][0]["interval"] - 4))


def test_a_hidden_failure_may_have_happened_already():
    project, moves = markov(failures="hidden")
    text = "id,date,event,state\nA,2001-01-01,installed,\nA,2010-12-30,inspected,New"
    chances = (moves(10)[0] * [0.9, 0.3]) / (moves(10)[0] @ [0.9, 0.3]) @ moves(6)
    result = planned(project, text, on=date(2010, 12, 30) + timedelta(6 * 365))
    assert condition(result, "A") == pytest.approx([*chances, 1 - chances.sum()], abs=2e-3)


def test_a_visit_is_worth_the_failures_that_it_avoids_less_what_it_costs():
    project, moves = markov()
    text = "id,age,cost of failure\nusual,12,\ndear,12,103000"
    rows, chances = by_asset(planned(project, text)), moves(12)[0] / moves(12)[0].sum()
    fails = 1 - moves(1).sum(axis=1)
    avoided = (chances * [0.1, 0.7]) @ (fails - fails[0])
    assert rows["dear"]["visit_worth"] - rows["usual"]["visit_worth"] == pytest.approx(100_000 * avoided, rel=0.01)
    assert rows["usual"]["spending"] == pytest.approx(10 + 300 * chances @ [0.1, 0.7], rel=0.01)


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    """3,000 poles, with the truth about each."""
    units, path = {}, tmp_path_factory.mktemp("poles") / "poles.csv"
    path.write_text(pole_records(3000, 5, units=units), encoding="utf-8")
    project = effage.example("poles").set("models.pole.study.trials", 200)
    project = effage.with_records(project, path, for_planning=True)[0]
    return project.with_result(effage.run(project)), units


def assert_calibrated(chances, happened):
    order = np.argsort(chances)
    for tenth in np.array_split(order, 10):
        own = np.array(chances)[tenth]
        assert np.array(happened)[tenth].sum() == pytest.approx(own.sum(), abs=3.5 * math.sqrt(own @ (1 - own)) + 1)


def test_the_chances_are_calibrated_and_the_list_beats_the_usual_ones(made_up):
    project, units = made_up
    result = effage.plan(project, on=DAY, horizon=3, visits=200)
    rows, states = result.tables["assets"], result.tables["condition"]
    assert_calibrated(
        [x["probability"] for x in states], [units[x["asset"]].state_at(31).name == x["state"] for x in states]
    )
    assert_calibrated([x["failure_probability"] for x in rows], [units[x["asset"]].fails < 34 for x in rows])
    inside = [x["shortest_life"] < units[x["asset"]].fails - 31 < x["longest_life"] for x in rows]
    assert np.mean(inside) == pytest.approx(0.8, abs=0.025)

    def caught(listed):
        return sum(units[row["asset"]].fails < 34 for row in listed[:200])

    usual = [caught(sorted(rows, key=lambda row, key=key: -row[key])) for key in ("age", "unvisited")]
    assert caught(result.tables["visits"]) > 1.3 * max(usual)
    own, *others = result.tables["visit_lists"]
    assert own["visit_worth"] > max(row["visit_worth"] for row in others)
    assert own["one_more"] == sorted((row["visit_worth"] for row in rows), reverse=True)[200]
    first = next(row for row in result.tables["forecast"] if row["policy"] == "Doing nothing")
    assert first["failures_low"] <= sum(unit.fails < 32 for unit in units.values()) <= first["failures_high"]


def test_a_budget_is_kept_and_buys_more_than_the_same_money_spent_by_rank():
    project = recorded(three_states(), "id,age,cof\n" + "\n".join(f"{x},{5 + x % 30},{x}00" for x in range(30, 130)))
    project = effage.with_records(project, "records.csv", for_planning=True)[0]
    within, ranked = effage.plan(project, budget=2000), effage.plan(project).tables["visits"]
    own = within.tables["visit_lists"][0]
    assert 1700 < own["spending"] <= 2000
    affordable = np.cumsum([row["spending"] for row in ranked]) <= 2000
    assert own["visit_worth"] >= sum(row["visit_worth"] for row in ranked[: affordable.sum()])
    assert effage.plan(project, visits=0).tables["visits"] == []


def test_without_ageing_the_failures_of_each_year_are_poisson():
    result = planned(life_law(family="gamma", cv=1), "id,age\n" + "\n".join(f"a{x},{x % 60}" for x in range(2000)))
    for row in result.tables["forecast"]:
        assert row["failures"] == pytest.approx(40, rel=0.08)
        assert [row["failures_low"], row["failures_high"]] == pytest.approx(stats.poisson(40).interval(0.9), abs=3.5)


def test_the_years_ahead_of_new_assets_add_up_to_the_main_simulation():
    outcomes = [{"to": "New", "rules": [{"then": "Sure"}]}]
    new = ageing("New", 2, failure_rate=0.02, reported={"New": 0.9, "Worn": 0.1})
    worn = ageing("Worn", 2, "lognormal", 0.5, failure_rate=0.1, reported={"New": 0.2, "Worn": 0.8})
    project = project_with(new, worn, State(name="Failed", failed=True))
    project = project.set("models.m.scales.likelihood", {"range": [0, 1], "sets": {"Sure": triangle(0.8, 0.9, 1)}})
    project = project.set("models.m.states.1.outcomes", outcomes).set("models.m.states.1.action", "repair")
    project = project.set("models.m.policy.replace_after", 2).set("models.m.policy.costs.repair", 50)
    project = project.set("models.m.study", {"mission_time": 10, "intervals": [0.7], "trials": 20_000})
    (simulated,) = effage.run(project).tables["sweep"]
    result = planned(project, "id,age\n" + "\n".join(f"a{x},0" for x in range(100)))
    years = [row for row in result.tables["forecast"] if row["policy"] == "The policy"]
    for own, its in {
        "spending": "cost",
        **{x: x for x in ("failures", "inspections", "repairs", "replacements")},
    }.items():
        assert sum(row[own] for row in years) / 100 == pytest.approx(simulated[its], rel=0.04)


def test_what_was_learnt_is_used_with_its_doubt(monkeypatch):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 512)
    project = recorded(life_law(cv=0.4, transition_time=3), "time,event\n22,1\n31,1\n25,0")
    project = recorded(project, "id,age\n" + "\n".join(f"a{x},25" for x in range(3000)), for_planning=True)
    learnt = effage.apply_learning(project, effage.learn(project))
    told, after = (effage.plan(x) for x in (project, learnt))
    life, draws = weibull(project), learnt.learnt["m"].fits[0]
    assert after.tables["assets"][0]["failure_probability"] > 1.5 * told.tables["assets"][0]["failure_probability"]
    chances = []
    for logs in draws.draws:
        stretch = dict(zip((x.quantity for x in draws.multipliers), np.exp(logs), strict=True))
        law = effage.Scatter(family="weibull", cv=0.4 * stretch["cv"]).law()
        life = stats.weibull_min(law.shape, scale=50 * stretch["transition_time"] * law.scale)
        chances.append(1 - life.sf(26) / life.sf(25))
    assert after.tables["assets"][0]["failure_probability"] == pytest.approx(np.mean(chances), rel=0.1)
    low, high = (after.tables["forecast"][10][f"failures_{end}"] for end in ("low", "high"))
    assert high - low > 0.7 * 3000 * np.ptp(np.quantile(chances, [0.05, 0.95]))
    assert line_with(after.summary, "learnt")


def test_one_asset_has_the_figures_of_its_row_and_follows_a_new_finding(made_up):
    project, _ = made_up
    result = effage.plan(project, on=DAY, asset="P0007")
    (row,), now = result.tables["assets"], condition(result, "P0007")
    today = [x["share"] for x in result.tables["timeline"] if x["age"] == pytest.approx(row["age"])]
    assert today[:: len(today) // 5][:4] == pytest.approx(now, abs=0.01)
    listed = by_asset(planned(project, pole_records(20, 5), on=DAY))["P0007"]
    for key in ("failure_probability", "visit_worth", "remaining_life"):
        assert row[key] == pytest.approx(listed[key], rel=0.01)
    found = effage.with_finding(project, "P0007", "Advanced decay", on=DAY)
    worse = effage.plan(found, on=DAY, asset="P0007")
    assert worse.tables["assets"][0]["failure_probability"] > row["failure_probability"]
    assert holds(worse.summary[0], "P0007", "found Advanced decay just now")
    renewed = effage.with_finding(project, "P0007", "Advanced decay", on=DAY, work="replace")
    assert condition(effage.plan(renewed, on=DAY, asset="P0007"), "P0007")[0] == pytest.approx(1)


def test_threads_and_a_cluster_change_nothing(monkeypatch):
    monkeypatch.setattr("effage.studies.planning.study._BATCH", 1000)
    project = recorded(
        three_states(), "id,age\n" + "\n".join(f"a{x},{x / 100}" for x in range(2100)), for_planning=True
    )
    alone = effage.plan(project, threads=1).tables
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(n_workers=1, threads_per_worker=2, processes=False, protocol="tcp", **options) as local,
        effage.Cluster(local.scheduler_address) as cluster,
    ):
        assert effage.plan(project, control=effage.Control(cluster=cluster)).tables == alone
        assert local.scheduler.n_tasks > 0
