"""Each kind of learnt value, its interval and its verdict, where the likelihood has a closed form."""

import json
import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import effage
from effage import Factor, Rule, Scatter, State
from effage.records.engine.likelihood import Likelihood
from effage.studies.learning.estimates import weighted_quantiles
from tests.records.cases import FAILED, ageing, estimate, life_law, project_with, recorded, three_states
from tests.support import line_with, refused

Z90 = stats.norm.ppf(0.95)


def figures(row):
    return [row[column] for column in ("expert", "estimate", "low", "high")]


def at_a_rate(failures, exposure, rate=0.01, **error_factors):
    """So many failures of a unit with a constant rate, in that total time."""
    project = project_with(State(name="Working", failure_rate=rate), **error_factors)
    return recorded(project, f"time,event,count\n{exposure / failures},1,{failures}")


@pytest.mark.parametrize(
    ("failures", "found", "verdict"),
    [
        (100, 0.0115, "agrees"),
        (100, 0.012, "may differ"),
        (100, 0.008, "may differ"),
        (100, 0.0132, "differs"),
        (100, 0.0076, "differs"),
        (10_000, 0.0108, "may differ"),  # it is sure, and too little to matter
    ],
)
def test_a_rate_has_its_maximum_and_walds_interval(failures, found, verdict):
    result = effage.learn(at_a_rate(failures, failures / found), prior="none")
    (row,), spread = result.tables["estimates"], math.exp(Z90 / math.sqrt(failures))
    assert figures(row) == pytest.approx([0.01, found, found / spread, found * spread], rel=1e-4)
    assert (row["verdict"], json.loads(row["path"])) == (verdict, ["models", "m", "states", 0, "failure_rate"])
    expected = {
        "log_likelihood": failures * (math.log(found) - 1),
        "expert_log_likelihood": failures * (math.log(0.01) - 0.01 / found),
        "converged": True,
    }
    assert (result.tables["fit"], result.method, result.warnings) == (
        [pytest.approx(expected)],
        "maximum likelihood",
        (),
    )


@pytest.mark.parametrize(
    ("failures", "found", "error_factor", "verdict"),
    [
        (1, 0.01, 1.5, "no evidence"),
        (2, 0.01, 1.8, "no evidence"),
        (7, 0.01, 1.8, "agrees"),
        (4, 0.01, 3, "agrees"),
        (100, 0.0122, 5, "may differ"),
        (100, 0.0082, 5, "may differ"),
        (10_000, 0.0108, 5, "may differ"),
        (100, 0.014, 5, "differs"),
        (100, 0.007, 5, "differs"),
        (100, 0.07, 5, "differs"),
        (100, 0.13, 5, "conflicts"),
    ],
)
def test_a_rate_has_its_posterior(failures, found, error_factor, verdict):
    result = effage.learn(at_a_rate(failures, failures / found, failure_rate=error_factor))
    logs = np.linspace(-4, 4, 40_001)
    rates = 0.01 * np.exp(logs)
    log_density = failures * (np.log(rates) - rates / found) + stats.norm.logpdf(logs, 0, math.log(error_factor) / Z90)
    masses = np.exp(log_density - log_density.max())
    quantiles = np.interp([0.5, 0.05, 0.95], (masses.cumsum() - masses / 2) / masses.sum(), rates)
    (row,), (fit,) = result.tables["estimates"], result.tables["fit"]
    assert (figures(row), row["verdict"]) == (pytest.approx([0.01, *quantiles], rel=0.01), verdict)
    assert fit["log_evidence"] == pytest.approx(log_density.max() + math.log(masses.sum() * 2e-4), abs=0.01)
    assert (900 < fit["effective_draws"] <= 1024, result.method, result.warnings) == (True, "posterior", ())
    kept = json.loads(result.tables["posterior"][0]["fit"])
    mean = np.average(logs, weights=masses)
    deviation = np.average((logs - mean) ** 2, weights=masses) ** 0.5
    assert kept["estimate"] == pytest.approx([math.log(quantiles[0] / 0.01)], abs=0.01)
    assert (np.mean(kept["draws"]), len(kept["draws"])) == (pytest.approx(mean, abs=0.01), 60)
    assert np.std(kept["draws"]) == pytest.approx(deviation, rel=0.25)


def test_quantiles_with_equal_weights_are_hazens():
    values = np.random.default_rng(1).normal(size=(7, 2))
    chances = [0.1, 0.5, 0.8]
    found = weighted_quantiles(values, np.full(7, 1 / 7), chances)
    assert found == pytest.approx(np.quantile(values, chances, axis=0, method="hazen"))


def test_without_a_prior_the_draws_that_are_kept_have_walds_spread_unless_that_is_wild():
    for failures, spread in ((25, 0.2), (0.1, 1.5)):
        result = effage.learn(at_a_rate(failures, failures / 0.03), prior="none")
        draws = json.loads(result.tables["posterior"][0]["fit"])["draws"]
        assert (np.mean(draws), np.std(draws)) == (pytest.approx(math.log(3), abs=0.02), pytest.approx(spread, rel=0.2))


def test_a_learnt_rate_is_the_one_that_the_run_and_the_plan_use():
    project = at_a_rate(40_000, 1e6)
    learnt = recorded(effage.apply_learning(project, effage.learn(project)), "id,age\nA,3", for_planning=True)
    assert effage.run(learnt).tables["never"][0]["failures"] == pytest.approx(4, rel=0.08)
    assert effage.plan(learnt).tables["assets"][0]["failure_probability"] == pytest.approx(
        -math.expm1(-0.04), rel=0.002
    )


@pytest.mark.parametrize("told", [0.1, 0.6])
def test_a_wrong_report_has_the_binomials_interval_and_is_used_the_right_way_up(told):
    sound = ageing("Sound", 1e7, reported={"Sound": 1 - told, "Worn": told})
    project = project_with(
        sound, State(name="Worn", failure_rate=1, action="replace"), transition_time=1, cv=1, failure_rate=1
    )
    rows = (f"a{at},1,inspected,{'Worn' if at < 30 else 'Sound'}" for at in range(100))
    project = recorded(project, "asset,age,event,state\n" + "\n".join(rows))
    result = effage.learn(project, prior="none")
    odds = 3 / 7 * np.exp(np.array([-1, 1]) * Z90 / math.sqrt(100 * 0.3 * 0.7))
    row = estimate(result, "Sound", "reported")
    assert figures(row) == pytest.approx([told, 0.3, *odds / (1 + odds)], rel=1e-3)
    kept = json.loads(result.tables["posterior"][0]["fit"])["estimate"]
    assert kept == pytest.approx([math.log(3 / 7 * (1 - told) / told)], abs=1e-3)
    assert (row["detail"], row["verdict"], json.loads(row["path"])[3:]) == ("Worn", "differs", [0, "reported"])
    assert {one["verdict"] for one in result.tables["estimates"] if one is not row} == {"held fixed"}
    yearly = effage.run(effage.apply_learning(project, result)).tables["sweep"][0]
    assert yearly["replacements"] / yearly["inspections"] == pytest.approx(0.3, abs=0.01)


def test_ten_findings_narrow_a_wrong_reports_chance_enough_to_agree():
    sound = ageing("Sound", 1e7, reported={"Sound": 0.4, "Worn": 0.6})
    project = project_with(sound, State(name="Worn"), transition_time=1, cv=1, reported=3)
    rows = (f"a{at},1,inspected,{'Worn' if at < 6 else 'Sound'}" for at in range(10))
    result = effage.learn(recorded(project, "asset,age,event,state\n" + "\n".join(rows)))
    assert estimate(result, "Sound", "reported")["verdict"] == "agrees"


def test_an_error_that_falls_with_the_square_of_the_cells_is_taken_out_unless_it_is_large():
    def log_likelihoods(_, refinement):
        return np.array([-3 + 2 / refinement**2, -5 + 8 / refinement**2])

    histories = [SimpleNamespace(weight=1), SimpleNamespace(weight=10)]
    process = SimpleNamespace(with_multipliers=lambda *_: None)
    records = SimpleNamespace(histories=histories, process=process, is_exact=False, log_likelihoods=log_likelihoods)
    assert Likelihood(records, []).extrapolated(np.zeros(0)) == pytest.approx(-3 + 10 * (-5 + 8 / 16))


def test_each_rule_is_learnt_from_its_own_assets():
    dry = Rule.given("50 years", site="Dry").model_copy(update={"stretch": 1.2})
    working = State(
        name="Working", ageing=[dry, Rule.given("20 years", site="Wet")], scatter=Scatter(family="gamma", cv=1)
    )
    project = project_with(working, FAILED, factors={"site": Factor.categorical(["Dry", "Wet"])}, rule=2, cv=1)
    project = recorded(project, "time,event,count,site\n90,1,100,Dry\n10,1,25,Wet")
    result = effage.learn(project, prior="none")
    whole, *rules, scatter = result.tables["estimates"]
    for row, told, found, failures in zip([whole, *rules], (60, 60, 20), (90, 90, 10), (100, 100, 25), strict=True):
        spread = math.exp(Z90 / math.sqrt(failures))
        assert figures(row) == pytest.approx([told, found, found / spread, found * spread], rel=1e-3)
    places = [(row["quantity"], row["detail"], json.loads(row["path"])[4:]) for row in [whole, *rules, scatter]]
    assert places == [
        ("transition_time", "", ["ageing"]),
        ("rule", "site is Dry", ["ageing", 0]),
        ("rule", "site is Wet", ["ageing", 1]),
        ("cv", "", ["cv"]),
    ]
    kept = json.loads(result.tables["posterior"][0]["fit"])
    assert [one["quantity"] for one in kept["multipliers"]] == ["rule", "rule"]
    assert kept["estimate"] == pytest.approx(np.log([90 / 60, 10 / 20]), abs=1e-3)
    explained = effage.explain(effage.apply_learning(project, result), values={"site": "Wet"})
    assert explained.tables["ageing"][0]["transition_time"] == pytest.approx(10, rel=1e-3)


def test_a_states_only_rule_has_no_row_of_its_own():
    result = effage.learn(recorded(life_law(family="gamma", cv=1), "time,event\n30,1\n40,1\n70,1"), prior="none")
    assert [(row["quantity"], json.loads(row["path"])[4:]) for row in result.tables["estimates"]] == [
        ("transition_time", ["ageing", 0]),
        ("cv", ["cv"]),
    ]


def test_what_is_held_fixed_stays_and_says_so():
    result = effage.learn(at_a_rate(5, 100, failure_rate=1))
    (row,), log_likelihood = result.tables["estimates"], 5 * math.log(0.01) - 1
    assert (figures(row), row["verdict"]) == (pytest.approx([0.01] * 4), "held fixed")
    expected = dict.fromkeys(["log_likelihood", "expert_log_likelihood", "log_evidence"], log_likelihood)
    assert result.tables["fit"] == [pytest.approx(expected | {"converged": True})]
    assert line_with(result.warnings, "nothing can be learnt")


@pytest.mark.parametrize(("prior", "column"), [("expert", "log_evidence"), ("none", "expert_log_likelihood")])
def test_experts_are_weighted_by_how_well_they_predicted(prior, column):
    project = effage.add_expert(life_law(transition_time=1.5), "Nearer", copy_of="Expert 1")
    project = effage.with_transition_time(project, "Working", "40 years", expert="Nearer")
    rows = effage.learn(recorded(project, "time,event\n31,1\n44,1"), prior=prior).tables["fit"]
    scores = np.exp([row[column] for row in rows])
    assert [row["weight"] for row in rows] == pytest.approx(scores / scores.sum(), abs=6e-5)
    assert [row["said_by"] for row in rows] == ["Expert 1", "Nearer"]


def test_a_search_that_stops_short_says_so(monkeypatch):
    monkeypatch.setattr("effage.records.engine.posterior.Posterior._climb", lambda _, start: start)
    result = effage.learn(at_a_rate(100, 1000), prior="none")
    assert result.tables["fit"][0]["converged"] is False
    assert line_with(result.warnings, "did not converge")


def test_a_rough_posterior_and_too_many_values_are_named(monkeypatch):
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 64)
    assert line_with(effage.learn(at_a_rate(5, 100)).warnings, "draws from the posterior count")
    monkeypatch.setattr("effage.studies.learning.fitting.MOST_MULTIPLIERS", 1)
    effage.learn(at_a_rate(5, 100), prior="none")
    with refused(6, "limit of 1", at="models.m.error_factors.rule"):
        effage.learn(recorded(three_states(), "time,event\n3,1"))
