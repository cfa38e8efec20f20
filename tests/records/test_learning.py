import json
import math
from importlib.resources import as_file
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import effage
from effage import Scatter
from effage.project.examples import MADE_UP_PERIOD, made_up_records
from tests.records.cases import estimate, life_law, multiplied, recorded, three_states
from tests.records.made_up import asset_records
from tests.support import line_with, problems_at, refused


def lives(times, failed):
    return "time,event\n" + "".join(f"{time},{int(event)}\n" for time, event in zip(times, failed, strict=True))


def test_without_a_prior_it_is_scipys_fit():
    times = stats.weibull_min(2.5, scale=80).rvs(300, random_state=1)
    data = stats.CensoredData.right_censored(np.minimum(times, 70), times > 70)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    result = effage.learn(recorded(life_law(10, cv=0.1), lives(np.minimum(times, 70), times <= 70)), prior="none")
    fitted = stats.weibull_min(shape, scale=scale)
    assert estimate(result, "Working", "transition_time")["estimate"] == pytest.approx(fitted.mean(), rel=1e-3)
    assert estimate(result, "Working", "cv")["estimate"] == pytest.approx(fitted.std() / fitted.mean(), rel=1e-3)
    at_risk = [row for row in result.tables["survival"] if row["age"] <= 70]
    expected = stats.ecdf(data).sf.evaluate([row["age"] for row in at_risk])
    assert [row["observed"] for row in at_risk] == pytest.approx(expected)


def test_the_models_survival_beside_the_records_is_the_life_law():
    result = effage.learn(recorded(life_law(), lives(np.linspace(1, 90, 200), [0] * 200)))
    law = Scatter(family="weibull", cv=0.4).law()
    for row in result.tables["survival"]:
        assert row["expected"] == pytest.approx(
            stats.weibull_min.sf(row["age"] / 50, law.shape, scale=law.scale), abs=0.005
        )


def test_with_two_failures_it_is_the_exact_posterior():
    result = effage.learn(
        recorded(
            life_law(transition_time=3).set("models.m.error_factors.cv", 2),
            "time,event,count\n12,1,1\n19,1,1\n20,0,300",
        )
    )
    means, cvs = 50 * np.exp(np.linspace(-3, 3, 601)), 0.4 * np.exp(np.linspace(-2, 2, 201))
    density = np.zeros((len(cvs), len(means)))
    for at, cv in enumerate(cvs):
        law = Scatter(family="weibull", cv=cv).law()
        life = stats.weibull_min(law.shape, scale=law.scale * means)
        prior = (
            stats.lognorm.logpdf(means, math.log(3) / 1.645, scale=50)
            + np.log(means)
            + stats.norm.logpdf(math.log(cv / 0.4), 0, math.log(2) / 1.645)
        )
        density[at] = np.exp(life.logpdf(12) + life.logpdf(19) + 300 * life.logsf(20) + prior)
    for quantity, values, masses in (("transition_time", means, density.sum(0)), ("cv", cvs, density.sum(1))):
        exact = np.interp([0.05, 0.5, 0.95], (np.cumsum(masses) - masses / 2) / masses.sum(), values)
        row = estimate(result, "Working", quantity)
        assert [row["low"], row["estimate"], row["high"]] == pytest.approx(exact, rel=0.03)
    assert result.tables["fit"][0]["log_evidence"] == pytest.approx(math.log(density.sum() * 0.01 * 0.02), abs=0.02)


def test_90_percent_intervals_cover_about_90_percent(monkeypatch):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 512)
    rng, told, hits = np.random.default_rng(1), three_states(transition_time=2, cv=1, failure_rate=3), []
    for _ in range(50):
        times = np.array([20, 5]) * np.exp(rng.normal(0, math.log(2) / 1.645, 2))
        rates = np.array([0.005, 0.02]) * np.exp(rng.normal(0, math.log(3) / 1.645, 2))
        true = told.set("models.m.states.0.failure_rate", rates[0]).set("models.m.states.1.failure_rate", rates[1])
        rows = (
            f"a{asset},{age},{event},{state}\n"
            for asset in range(12)
            for age, event, state in [
                *asset_records(true.models["m"], times, None, rng, 0, 40, lambda: 6),
                (40, "working", ""),
            ]
        )
        result = effage.learn(recorded(told, "asset,age,event,state\n" + "".join(rows)), threads=1)
        for quantity, truths in (("transition_time", times), ("failure_rate", rates)):
            found = [estimate(result, state, quantity) for state in ("New", "Worn")]
            hits += [row["low"] <= truth <= row["high"] for row, truth in zip(found, truths, strict=True)]
    assert np.mean(hits) == pytest.approx(0.9, abs=3 * math.sqrt(0.09 / len(hits)))


def test_the_planted_differences_are_found_and_nothing_else(poles):
    with as_file(made_up_records()) as path:
        project, _ = effage.with_records(poles, path, since=MADE_UP_PERIOD[0], until=MADE_UP_PERIOD[1])
    rows = effage.learn(project).tables["estimates"]
    differing = [row for row in rows if row["verdict"] in ("differs", "conflicts")]
    assert [(row["state"], "Coastal" in row["detail"]) for row in differing] == [("Sound", True)] * 2 + [
        ("Surface decay", False)
    ]
    assert [row["estimate"] / row["expert"] for row in differing] == pytest.approx([0.7] * 3, rel=0.12)


def test_a_likelihood_with_no_maximum_says_so():
    result = effage.learn(recorded(life_law(), "time,event\n10,0\n20,0"), prior="none")
    row = estimate(result, "Working", "transition_time")
    assert (row["verdict"], row["low"], row["high"]) == ("no maximum", None, None)
    assert line_with(result.summary, "maximum", "Working")


def test_what_records_cannot_tell_stays_the_experts_and_a_conflict_is_named():
    result = effage.learn(recorded(three_states(), "asset,age,event,state\nx,1,inspected,New"))
    assert {row["verdict"] for row in result.tables["estimates"]} == {"no evidence"}
    assert [row["estimate"] for row in result.tables["estimates"]] == pytest.approx(
        [row["expert"] for row in result.tables["estimates"]], rel=0.03
    )
    early = effage.learn(recorded(life_law(), lives(np.linspace(4, 12, 60), [1] * 60)))
    assert estimate(early, "Working", "transition_time")["verdict"] == "conflicts"


IMPROVES = "asset,age,event,state\nA,9,inspected,New\nB,12,inspected,Worn\nB,14,inspected,New"


def test_an_impossible_record_is_named_with_its_asset_and_row():
    with refused(("row 4", "B", "New", "Worn", "repair"), file="records.csv"):
        effage.learn(recorded(three_states(), IMPROVES))
    result = effage.learn(recorded(three_states(), IMPROVES, leave_out_impossible=True))
    assert [(row["asset"], row["row"]) for row in result.tables["left_out"]] == [("B", 4)]
    assert line_with(result.warnings, "row 4", "B")


@pytest.fixture
def learnt():
    times = 10 * np.random.default_rng(2).weibull(3, 40)
    project = recorded(three_states(), lives(times, [1] * 40))
    return effage.apply_learning(project, effage.learn(project))


def time_in_new(project):
    return effage.explain(project).tables["ageing"][0]["transition_time"]


def test_both_models_are_kept_and_one_switch_picks_between_them(learnt):
    assert learnt.models == three_states().models
    assert time_in_new(learnt) == pytest.approx(
        estimate(learnt.learnt["m"].result, "New", "transition_time")["estimate"], rel=0.01
    )
    told = learnt.set("learnt.m.in_use", False)
    assert effage.run(told).tables == effage.run(three_states()).tables
    assert not told.is_current(effage.run(learnt))
    assert effage.learn(learnt).tables["estimates"] == learnt.learnt["m"].result.tables["estimates"]
    effage.save(learnt, "p.effage")
    assert effage.load("p.effage") == learnt


def test_a_changed_answer_or_new_records_make_it_out_of_date_and_a_price_or_a_name_does_not(learnt):
    for stale in (learnt.set("models.m.states.Worn.failure_rate", 0.03), recorded(learnt, "time,event\n3,1")):
        assert problems_at(stale, "learnt.m", "warning")
        assert time_in_new(stale) == pytest.approx(20)
        assert effage.run(stale).warnings
    renamed = effage.rename(effage.rename(learnt, "models.m.states.Worn", "Tired"), "models.m", "unit")
    for current in (learnt.set("models.m.policy.costs.failure", 9000), renamed):
        assert time_in_new(current) == pytest.approx(time_in_new(learnt))


def test_the_recommendation_minimises_the_mean_over_the_posterior(learnt):
    result, told = effage.run(learnt), learnt.set("learnt.m.in_use", False)
    (fit,) = learnt.learnt["m"].fits
    draws = [multiplied(told, fit.multipliers, logs) for logs in fit.draws]
    costs = np.array([[row["cost"] for row in effage.run(one).tables["sweep"]] for one in draws])
    assert [row["cost"] for row in result.tables["sweep"]] == pytest.approx(costs.mean(axis=0))
    choice, band = int(costs.mean(axis=0).argmin()), result.tables["posterior_band"]
    assert result.recommendation.interval == choice + 1
    assert np.mean(
        [(row["cost_low"] < own) & (own < row["cost_high"]) for row, own in zip(band, costs.T, strict=False)]
    ) == pytest.approx(0.9)
    (row,) = result.tables["posterior_choice"]
    assert row["regret"] == pytest.approx((costs[:, choice] - costs.min(axis=1)).mean())
    assert row["chance_near_best"] == pytest.approx(np.mean(costs[:, choice] <= 1.05 * costs.min(axis=1)))


def test_the_posterior_gives_each_option_its_band_and_the_choice_its_chance_within_a_cap(learnt):
    told = learnt.set("learnt.m.in_use", False)
    (fit,) = learnt.learnt["m"].fits
    runs = [effage.run(multiplied(told, fit.multipliers, logs)).tables for logs in fit.draws]
    failures = np.array([[row["failures"] for row in [*tables["sweep"], *tables["never"]]] for tables in runs])
    cap = float(np.quantile(failures[:, 0], 0.8))
    result = effage.run(learnt.set("models.m.study.max_failures", cap))
    assert result.tables["posterior_choice"][0]["interval"] == 1
    assert result.tables["posterior_choice"][0]["chance_within_caps"] == pytest.approx(0.8)
    band = result.tables["posterior_band"]
    assert [row["interval"] for row in band] == [*range(1, 9), None]
    assert [row["failures_low"] for row in band] == pytest.approx(np.quantile(failures, 0.05, axis=0, method="hazen"))


def test_a_posterior_with_no_doubt_leaves_the_curve_of_all_the_histories(learnt):
    (fit,) = learnt.learnt["m"].fits
    sure = learnt.set("learnt.m.fits.0.draws", [fit.estimate] * 3)
    told = multiplied(learnt.set("learnt.m.in_use", False), fit.multipliers, fit.estimate)
    found, expected = (effage.run(one, trials=4000).tables["sweep"] for one in (sure, told))
    for column in ("cost", "failures", "unavailability"):
        assert [row[column] for row in found] == pytest.approx([row[column] for row in expected])


def test_the_expert_who_predicted_the_records_gets_the_weight():
    project = effage.add_expert(life_law(transition_time=1.2), "Nearer", copy_of="Expert 1")
    project = effage.with_transition_time(project, "Working", "30 years", expert="Nearer")
    project = recorded(project, lives([18, 25, 28, 33, 41], [1] * 5))
    result = effage.learn(project)
    weights = [expert.weight for expert in effage.apply_learning(project, result, weights=True).experts]
    assert (sum(weights), weights[1] > 0.8) == (pytest.approx(1), True)
    assert "posterior_choice" in effage.run(effage.apply_learning(project, result)).tables


def test_every_study_and_the_report_take_what_was_learnt(learnt):
    told = learnt.set("learnt.m.in_use", False)
    for study in (effage.sensitivity, effage.compare, effage.optimize):
        assert study(learnt, trials=50).recommendation.cost > 1.3 * study(told, trials=50).recommendation.cost
    assert "What the records say" in effage.report_html(learnt)


def test_the_command_learns_and_writes_a_project_that_uses_it(cli):
    effage.save(life_law(), "p.effage")
    Path("r.csv").write_text(lives([18, 25, 28, 33, 41], [1] * 5), encoding="utf-8")
    shown = json.loads(cli("learn", "p.effage", "r.csv", "--out", "new.effage", "--json").stdout)
    assert time_in_new(effage.load("new.effage")) == pytest.approx(
        shown["tables"]["estimates"][0]["estimate"], rel=0.01
    )
