"""Rare, grave failures: importance sampling against closed forms, and what is said when too few were seen."""

import numpy as np
import pytest
from scipy import integrate

import effage
from effage import State
from tests.records.cases import FAILED, ageing, law, project_with, recorded
from tests.support import assert_near, line_with

MISSION, ONSET = 29.9, 50_000
INTERVALS = [0.25, 0.5, 1, 2, 3, 5, 8]
DEFECT = law(3, cv=0.5)


def grave(*states, failure=1e8, intervals=INTERVALS, **policy):
    costs = {"inspection": 40, "replacement": 2500, "failure": failure, **policy.pop("costs", {})}
    project = project_with(*states).set("models.m.policy", {"costs": costs, **policy})
    return project.set("models.m.study", {"mission_time": MISSION, "intervals": intervals})


def rare_defect(**keys):
    return grave(ageing("Good", ONSET, "gamma", 1), ageing("Defect", 3, cv=0.5, action="replace"), FAILED, **keys)


def delay_time_cost(interval, failure=1e8, replacement=2500):
    """Christer's delay-time model, for a defect so rare that a second can be left out."""
    whole = int(MISSION // interval) if interval else 0
    rest = MISSION - whole * (interval or 0)
    missed, missed_at_the_end = (integrate.quad(DEFECT.cdf, 0, time)[0] for time in (interval or 0, rest))
    found = whole * ((interval or 0) - missed)
    return 40 * whole + (failure * (whole * missed + missed_at_the_end) + replacement * found) / ONSET


def rows_of(result):
    return [*result.tables["sweep"], *result.tables["never"]]


@pytest.mark.parametrize(("seed", "replacement"), [(1, 2500), (6, 2500), (2, 5e6)])
def test_a_rare_defect_has_the_delay_time_models_costs(seed, replacement):
    result = effage.run(rare_defect(costs={"replacement": replacement}), seed=seed)
    for row in rows_of(result):
        expected = delay_time_cost(row["interval"], replacement=replacement)
        assert_near(row, "cost", expected, other_error=expected / 2000)
        assert row["cost_se"] < 0.02 * expected
    assert [row["inspections"] for row in result.tables["sweep"]] == [119, 59, 29, 14, 9, 5, 3]
    assert (result.summary[0], result.trials) == ("Inspect every 1 year.", 5000)
    assert line_with(result.details, "importance sampling")


def test_a_rare_hidden_failure_at_a_constant_rate_has_its_downtime():
    policy = {"failures": "hidden", "costs": {"downtime": 1e9}, "intervals": [MISSION / 8]}
    result = effage.run(grave(State(name="Working", failure_rate=1e-6), failure=0, **policy))
    for row, interval in zip(rows_of(result), (MISSION / 8, MISSION), strict=True):
        assert_near(row, "unavailability", 1e-6 * interval / 2)
        assert row["unavailability_se"] < 0.02 * row["unavailability"]


def test_over_many_lives_the_weights_give_what_a_long_plain_simulation_does():
    """The defect is common, and missing it is rare."""
    project = grave(ageing("Good", 4), ageing("Defect", 3, "lognormal", 0.4, action="replace"), FAILED, intervals=[1.3])
    weighted, plain = effage.run(project), effage.run(project, trials=2_000_000)
    assert ("importance_sampling" in weighted.tables, "importance_sampling" in plain.tables) == (True, False)
    (own,), (other,) = weighted.tables["sweep"], plain.tables["sweep"]
    for column in ("cost", "failures", "replacements"):
        assert_near(own, column, other[column], other[f"{column}_se"])
    assert own["failures_se"] < 0.02 * own["failures"]


def test_a_cap_on_rare_failures_is_judged_on_weighted_histories():
    result = effage.run(rare_defect(failure=3000).set("models.m.study.max_failures", 2e-5))
    assert result.recommendation.interval == 1


def test_the_numbers_do_not_depend_on_the_threads_or_the_batches(monkeypatch):
    project = rare_defect(intervals=[1, 2]).set("models.m.study.trials", 600)
    alone = effage.run(project, threads=1)
    assert effage.run(project, threads=3).tables == alone.tables
    monkeypatch.setattr("effage.component.engine.simulator._SAMPLES_IN_A_BATCH", 20_000)
    assert effage.run(project).tables["sweep"] == [pytest.approx(row, rel=1e-9) for row in alone.tables["sweep"]]


def test_the_other_studies_see_the_rare_failures_too():
    project = rare_defect(intervals=[0.25, 1, 3]).set("models.m.study.trials", 500)
    for result in (effage.sensitivity(project), effage.compare(project)):
        assert result.recommendation.interval == 1
        assert_near(result.tables["recommendation"][0], "cost", delay_time_cost(1))
        assert not result.warnings
    best = effage.optimize(project, trials=150).recommendation
    assert 0.5 <= best.interval <= 1
    assert best.cost == pytest.approx(delay_time_cost(best.interval), abs=4 * best.cost_se)


def test_an_inner_models_life_and_a_sample_history_are_not_weighted():
    project = rare_defect()
    assert effage.history(project, interval=1).tables["shown"][0]["failures"] == 0
    outer = {"kind": "system", "parts": {"p": {"life": {"law": "model", "model": "m"}}}, "study": {"mission_time": 29}}
    assert effage.run(project.set("models.outer", outer), "outer").tables["totals"][0]["failures"] < 0.003


@pytest.fixture
def plainly(monkeypatch):
    """As for rarity that no proposal reaches."""
    monkeypatch.setattr("effage.studies.expert_panel.find_proposal", lambda *_: None)


def test_plain_histories_that_saw_too_few_failures_claim_no_confidence(plainly):
    project = rare_defect()
    results = [effage.run(project, seed=seed) for seed in range(1, 13)]
    assert len({result.recommendation.interval for result in results}) > 1
    for result in results:
        assert result.summary[0].startswith("Provisional")
        assert line_with(result.summary, "too few failures were seen to decide", 5000)
        assert not line_with([*result.summary, *result.details], "95% confidence")
        assert not line_with(result.summary, "has less cost")
        assert any(row["tied"] for row in result.tables["differences"])


def test_every_study_that_advises_says_so(plainly, tmp_path):
    project = rare_defect(intervals=[1, 3]).set("models.m.study.trials", 200)
    (tmp_path / "register.csv").write_text("id,load\nA,0.2\nB,0.7", encoding="utf-8")
    results = [
        effage.sensitivity(project),
        effage.compare(project),
        effage.optimize(project, trials=50),
        effage.fleet(project.with_factors(load=effage.Factor.numeric(0, 1)), "register.csv"),
        effage.plan(recorded(project, "id,age\nA,3", for_planning=True)),
    ]
    for result in results:
        assert line_with(result.warnings, "too few failures were seen to decide"), result.study
        assert not line_with(result.summary, "95% confidence"), result.study
    assert [result.summary[0].startswith("Provisional") for result in results] == [True] * 4 + [False]
    assert results[2].summary[0] == "Provisional: No schedule could be shown to beat the present policy."


@pytest.mark.parametrize(("failure", "cap", "is_decided"), [(3000, None, True), (3000, 1e-4, False), (3000, 0.1, True)])
def test_few_failures_are_no_concern_unless_they_could_turn_the_choice_or_break_a_cap(
    plainly, failure, cap, is_decided
):
    project = rare_defect(failure=failure).set("models.m.study.max_failures", cap)
    result = effage.run(project.set("models.m.states.Good.scatter.cv", 0.2))
    assert np.all([row["failures"] == 0 for row in rows_of(result)])
    assert result.summary[0] == ("Do not inspect." if is_decided else "Provisional: do not inspect.")
