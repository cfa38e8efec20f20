"""The years ahead, and what is due, against closed forms and the run."""

import math

import numpy as np
import pytest
from scipy import integrate

import effage
from effage import Factor, Rule, State
from tests.records.cases import FAILED, ageing, law, life_law, markov_with_repairs, project_with
from tests.records.test_plan import by_asset, planned
from tests.support import line_with

POLICY, NOTHING = "The policy", "Doing nothing"


def years(result, policy, column):
    return [row[column] for row in result.tables["forecast"] if row["policy"] == policy]


def at_interval(project, interval, **policy):
    """With a saved run that recommends the interval, whatever never inspecting would cost."""
    project = project.set("models.m.study.intervals", [interval])
    for key, value in policy.items():
        project = project.set(f"models.m.policy.{key}", value)
    run = effage.run(project)
    run.tables["recommendation"][0]["interval"] = interval
    return project.with_result(run)


def alike(count, age):
    return "id,age\n" + "\n".join(f"a{at},{age}" for at in range(count))


def test_the_calendar_goes_on_through_failures_and_replacements():
    states = [ageing("New", 2, failure_rate=0.1), ageing("Worn", 1.5, action="replace"), FAILED]
    result = planned(at_interval(project_with(*states), 2.4), alike(100, 0))
    assert years(result, POLICY, "inspections") == [0, 0, 100, 0, 100, 0, 0, 100, 0, 100]
    assert years(result, POLICY, "end") == list(range(1, 11))
    assert years(result, NOTHING, "inspections") + years(result, NOTHING, "replacements") == [0] * 20


def test_thousands_of_inspections_a_year_are_followed_to_the_end():
    project = project_with(ageing("Good", 0.005), ageing("Defect", 0.001, action="replace"), FAILED)
    project = project.set("models.m.study.mission_time", 10).set("models.m.study.trials", 2)
    result = planned(at_interval(project, 1 / 4380), "id,age\nA,0.001", horizon="4 h")
    assert years(result, POLICY, "inspections") == pytest.approx([4380] * 10, abs=1)


def test_units_start_from_the_whole_law_of_their_time_in_the_state():
    first, second = law(30, cv=0.35), law(5, "gamma", 0.15)
    project = project_with(ageing("Good", 30, cv=0.35), ageing("Defect", 5, "gamma", 0.15), FAILED)

    def working(age):
        return first.sf(age) + integrate.quad(lambda entry: first.pdf(entry) * second.sf(age - entry), 20, age)[0]

    result = planned(project, alike(300, 35))
    expected = -300 * np.diff([working(age) for age in (35, 36, 37, 38)]) / working(35)
    assert years(result, NOTHING, "failures")[:3] == pytest.approx(expected, rel=0.04)
    assert result.tables["risk"][-1] == {"assets": 300, "failures": pytest.approx(expected[0], rel=0.005)}
    assert line_with(result.summary, "no work", 22)


def test_the_time_spent_failed_is_priced_in_the_year_that_it_passes():
    project = project_with(State(name="Working", failure_rate=0.05), failures="hidden")
    project = at_interval(project, 0.5, costs={"inspection": 100, "failure": 1000, "downtime": 20_000})
    result = planned(project, "id,installed\n" + "\n".join(f"a{at},2001-01-01" for at in range(50)), on="2005-12-31")
    working = np.exp(-0.05 * (5 + np.arange(11)))
    failures = -np.diff(working)
    left_alone = 1000 * failures + 20_000 * (1 - failures / 0.05)
    assert years(result, NOTHING, "spending") == pytest.approx(50 * left_alone, rel=0.025)
    assert years(result, NOTHING, "failures") == pytest.approx(50 * failures, rel=0.08)
    fails = -math.expm1(-0.025)
    inspected = 2 * (100 + 1000 * fails + 20_000 * (0.5 - fails / 0.05))
    assert np.mean(years(result, POLICY, "spending")[1:]) == pytest.approx(50 * inspected, rel=0.02)
    # Those that have failed already stay down until the overdue inspection, in the first half year.
    assert years(result, POLICY, "spending")[0] == pytest.approx(50 * (inspected + 5000 * (1 - working[0])), rel=0.06)
    assert line_with(result.summary, "have failed already or fail")


def test_work_takes_its_time_and_an_assets_own_cost_of_failure_counts():
    project = project_with(State(name="Working", failure_rate=2))
    project = project.set("models.m.policy.durations.failure", {"law": "exponential", "mean": 0.25})
    project = project.set("models.m.policy.costs.downtime", 100).set("models.m.policy.discount_rate", 0.3)
    result = planned(project, "id,age,cost of failure\nA,1,\nB,1,500")
    assert np.mean(years(result, NOTHING, "failures")[2:]) == pytest.approx(2 / 0.75, rel=0.01)
    assert np.mean(years(result, NOTHING, "spending")[2:]) == pytest.approx((3500 + 2 * 25) / 0.75, rel=0.01)
    by_downtime = planned(project.set("models.m.study.objective", "unavailability"), "id,age,cost of failure\nA,1,500")
    assert np.mean(years(by_downtime, NOTHING, "spending")[2:]) == pytest.approx(1 / 3, rel=0.015)
    assert line_with(by_downtime.warnings, "own costs", "not used")
    assert not result.warnings


def test_each_asset_keeps_its_own_factors_even_those_that_the_model_fixes_or_changes():
    rules = [Rule.given("8 years", site="Dry"), Rule.given("2 years", site="Wet")]
    site = Factor.categorical(["Dry", "Wet"])
    for factor in (site.model_copy(update={"value": "Dry"}), site.model_copy(update={"changes": 0.01})):
        project = project_with(State(name="Working", ageing=rules), FAILED, factors={"site": factor})
        result = planned(project, "id,age,site\nA,0.5,Wet\nB,3.5,Dry")
        assert years(result, NOTHING, "failures") == pytest.approx([0, 1, 0, 1, 1, 1, 0, 1, 0, 1])


def test_a_duration_that_has_no_usual_value_counts_in_the_forecast_and_not_in_the_worth():
    project = project_with(State(name="Working", failure_rate=1), factors={"load": Factor.numeric(0, 1)})
    project = project.set("models.m.policy.durations.failure", "0.01 * load").set("models.m.policy.costs", {})
    result = planned(project, "id,age,load\nA,3,0.8")
    assert np.mean(years(result, NOTHING, "spending")) == pytest.approx(0.008 / 1.008, rel=0.01)
    assert line_with(result.warnings, "not counted", "failure")


def test_an_owed_repair_is_done_at_once_and_its_own_wait_follows():
    project = markov_with_repairs()[0].set("models.m.states.Worn.next_inspection", 2.5)
    for state in ("New", "Worn", "Bad"):
        project = project.set(f"models.m.states.{state}.failure_rate", 1e-9)
    result = planned(at_interval(project, 6, clock="operating"), "id,age,event,state\nA,8,inspected,Worn\nA,9,working,")
    assert years(result, POLICY, "repairs")[:2] == [1, 0]
    assert years(result, POLICY, "inspections")[:4] == [0, 0, 1, 0]
    assert sum(years(result, NOTHING, "repairs")) == 0


def test_a_forecast_that_saw_too_few_failures_says_so():
    rare = project_with(State(name="Working", failure_rate=1e-7)).set("models.m.policy.costs.failure", 1e9)
    assert line_with(planned(rare, alike(3, 5)).warnings, "forecast", "no failure", "too few")
    assert not planned(life_law(), alike(3, 5)).warnings


RECORDS = """id,age,event,state
new,1,working,
late,7,working,
seen,4,inspected,New
seen,5,working,
blind,4,inspected,
blind,5,working,
repaired,4,repaired,Worn
repaired,5,working,
failed,4,inspected,New
failed,8.5,failed,
failed,9,working,
swapped,4,inspected,New
swapped,4.5,replaced,
swapped,5,working,
condemned,4.5,replaced,Bad
condemned,5,working,
second,2,repaired,Worn
second,4,inspected,Worn
second,5,working,
cleared,2,inspected,Bad
cleared,4,inspected,New
cleared,5,working,
ageing,9,inspected,New
ageing,9.5,working,
expired,9,inspected,Worn
expired,11,working,"""
OWED = {"second": ("replace", -1), "ageing": ("replace", 0.5), "expired": ("replace", -1)}


@pytest.mark.parametrize(
    ("clock", "waits"),
    [
        ("calendar", {"new": 2, "late": -4, "seen": 2, "blind": 2, "repaired": 2, "failed": 1, "swapped": 2}),
        ("operating", {"new": 4, "late": -2, "seen": 1.5, "blind": 2, "repaired": 0.5, "failed": 4.5, "swapped": 4.5}),
    ],
)
def test_what_is_due_follows_the_clock_and_the_findings(clock, waits):
    project = markov_with_repairs()[0]
    if clock == "operating":
        project = project.set("models.m.states.New.next_inspection", 2.5).set("models.m.policy.first_inspection", 5)
        project = project.set("models.m.states.Worn.next_inspection", 1.5)
    result = planned(at_interval(project, 3, clock=clock, replace_after=1, replace_at_age=10), RECORDS)
    waits |= {"condemned": 2.5 if clock == "calendar" else 4.5, "cleared": waits["seen"]}
    expected = {asset: ("inspect", wait) for asset, wait in waits.items()} | OWED
    rows = by_asset(result)
    assert {asset: (row["to_do"], round(row["due_in"], 9)) for asset, row in rows.items()} == expected
    facts = {asset: (row["age"], row["unvisited"], row["last_finding"]) for asset, row in rows.items()}
    assert [facts[asset] for asset in ("late", "blind", "repaired", "failed", "cleared")] == [
        (7, 7, None),
        (5, 1, None),
        (5, 1, "Worn"),
        (0.5, 0.5, None),
        (5, 1, "New"),
    ]
    assert line_with(result.warnings, "still to do", 1)


def test_a_short_mission_has_shorter_periods():
    project = project_with(State(name="Working", failure_rate=2)).set("models.m.study.mission_time", 4)
    result = planned(project.set("models.m.study.intervals", [1]), alike(50, 1))
    assert years(result, NOTHING, "end") == pytest.approx(0.4 * np.arange(1, 11))
    assert years(result, NOTHING, "failures") == pytest.approx([50 * 2 * 0.4] * 10, rel=0.02)


def test_work_is_done_when_it_is_due_and_no_sooner():
    project = project_with(ageing("Good", 900), State(name="Bad", action="replace"))
    project = at_interval(project.set("models.m.study.mission_time", 2.5), 2, replace_at_age=10)
    rows = [
        "today,9,inspected,Bad",
        "soon,9,inspected,Good",
        "soon,9.4,working,",
        "next,1.7,working,",
        "now,2,working,",
    ]
    result = planned(project, "id,age,event,state\n" + "\n".join(rows))
    assert years(result, POLICY, "replacements")[:4] == [1, 0, 1, 0]
    assert years(result, POLICY, "inspections")[:4] == [1, 1, 0, 0]
    spending = {asset: row["spending"] for asset, row in by_asset(result).items()}
    assert spending == pytest.approx({"today": 300, "soon": 10, "next": 10, "now": 10}, abs=0.01)


@pytest.mark.parametrize(("cost", "warns"), [(4e4, False), (7e4, True)])
def test_unseen_failures_matter_once_they_could_add_a_fifth_to_the_spending(monkeypatch, cost, warns):
    """10,000 units in all could hide 3.7 failures, and each spends 100 on inspections."""
    monkeypatch.setattr("effage.studies.planning.forecast._UNITS", 10_000)
    project = project_with(State(name="Working", failure_rate=1e-12)).set("models.m.policy.costs.failure", cost)
    project = at_interval(effage.add_expert(project, "Second", copy_of="Expert 1"), 1)
    assert bool(line_with(planned(project, "id,age\nA,0.5").warnings, "forecast", "too few")) == warns


def test_what_is_due_after_an_earlier_unit_or_a_long_neglect():
    project = at_interval(markov_with_repairs(failures="hidden")[0], 3, replace_after=1, replace_at_age=10)
    rows = ["swapped,9,inspected,New", "swapped,10,failed,", "swapped,10.5,working,"]
    rows += ["second,2,repaired,Worn", "second,4,replaced,Bad", "second,7,inspected,Worn", "neglected,11,working,"]
    found = by_asset(planned(project, "id,age,event,state\n" + "\n".join(rows)))
    assert {asset: (row["to_do"], row["due_in"]) for asset, row in found.items()} == {
        "swapped": ("inspect", pytest.approx(1.5)),
        "second": ("repair", 0),
        "neglected": ("replace", -1),
    }


def test_an_inspection_on_the_last_day_of_a_period_counts_in_the_next():
    result = planned(at_interval(project_with(State(name="Working", failure_rate=1e-9)), 0.1), "id,age\nA,0")
    assert years(result, POLICY, "inspections") == [9] + [10] * 9
