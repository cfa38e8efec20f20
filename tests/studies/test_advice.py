"""One decision, its figures, and at most two reasons for care."""

import math
import re

import pytest

import effage
from effage.base.problems import Implausible, StartingValue
from effage.base.units import format_number
from effage.project.editing.confirming import confirm
from effage.reporting.plots.catalogue import decisive_first, subjects
from effage.reporting.text.advice import PROVISIONAL, with_advice
from tests.support import component, holds, line_with

BREAKER = "models.breaker"


def places(project, kind):
    return [problem.place for problem in effage.check(project) if isinstance(problem, kind)]


@pytest.mark.parametrize("name", ["breaker", "two-experts", "poles", "pump", "proof-test"])
def test_the_headline_names_one_interval_and_little_follows(name):
    result = effage.run(effage.example(name), trials=200)
    (choice,) = result.tables["recommendation"]
    assert re.match(rf"\D*{choice['interval']:g} ", result.summary[0])
    assert not result.summary[0].startswith(PROVISIONAL)
    assert 2 <= len(result.summary) <= 4
    assert next(iter(decisive_first(result))) == choice["objective"]


def test_the_cost_is_given_for_a_year_in_the_currency():
    policy = {"costs": {"inspection": 50, "failure": 5000}, "failures": "hidden", "discount_rate": 0.05}
    states = [{"name": "Up", "lasts": 9000}, {"name": "Down", "failed": True}]
    project = component(states, policy=policy, mission=20.25, intervals=[0.5], time_unit="year", currency="CHF")
    project = project.set("models.m.study.max_unavailability", 1).set("models.m.policy.replace_at_age", 2)
    result = effage.run(project.set("models.m.policy.costs.replacement", 1000))
    total = sum(1000 * math.exp(-0.05 * year) for year in range(2, 21, 2))
    yearly = total * 0.05 / (1 - math.exp(-0.05 * 20.25))
    assert holds(result.summary[1], (f"{format_number(yearly, 5)}\N{NO-BREAK SPACE}CHF", "year"))


def test_alternatives_are_compared_with_the_recommended_choice(breaker_run):
    (choice,), (never,) = breaker_run.tables["recommendation"], breaker_run.tables["never"]
    assert line_with(breaker_run.details, "never", (f"{never['failures']:.3g}", f"{choice['failures']:.3g}"))


def test_ties_edges_and_cliffs_are_said(breaker):
    close = effage.run(breaker.set(f"{BREAKER}.study.intervals", [1750, 3500]), trials=200)
    (tied,) = (row["interval"] for row in close.tables["differences"] if row.get("tied"))
    assert line_with(close.details, f"{tied:g} h", "95%")
    result = effage.run(breaker.set(f"{BREAKER}.study.intervals", [3500, 4000]), trials=300)
    assert result.recommendation.interval == 3500
    assert holds(result.summary[2], "shorter")
    chosen, later = (row["failures"] for row in result.tables["sweep"])
    assert holds(result.summary[3], "4000 h", f"{later / chosen:.1f}")


def test_a_better_policy_reaches_the_headline(blank_pictures):
    project = effage.example("two-experts").set("models.bearing.study.trials", 300)
    run, compared = effage.run(project), effage.compare(project)
    best, present = compared.tables["policies"][0], next(row for row in compared.tables["policies"] if row["present"])
    advised = with_advice(project, run, [compared])
    assert holds(advised.summary[0], f"{1 - best['cost'] / present['cost']:.0%}")
    assert best["policy"][1:] in advised.summary[2]
    assert advised.summary[0] in effage.report_html(project.with_result(run), extras=[compared])
    stale = effage.compare(project, seed=2)
    assert with_advice(project, run, [stale]) == run


def test_advice_is_provisional_until_every_starting_value_that_counts_is_answered():
    project = effage.new_project().set("models.component.study.trials", 50)
    run = effage.run(project)
    assert run.summary[0].startswith(PROVISIONAL)
    assert "provisional" in effage.compare(project).warnings[0]
    *others, last = (place for place in places(project, StartingValue) if place[0] == "models")
    nearly = confirm(project, others)
    assert with_advice(nearly, run).summary[0].startswith(PROVISIONAL)
    answered = nearly.set(last, nearly.get(last))
    assert places(answered, StartingValue) == [("factors", "load", "value")]  # which no rule uses
    headline = with_advice(answered, run).summary[0]
    assert not headline.startswith(PROVISIONAL)
    assert holds(headline, f"{run.recommendation.interval:g} h")
    used = effage.with_transition_time(answered, "Worn", "Long", when={"load": "Low"})
    assert effage.run(used).summary[0].startswith(PROVISIONAL)


def test_another_time_unit_answers_nothing():
    project = effage.new_project()
    for other in (effage.convert_time_unit(project, "year"), effage.with_rough_life(project, "3 years")):
        assert places(other, StartingValue) == places(project, StartingValue)


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"policy.costs.failure": 20}, ("policy", "costs", "failure")),
        ({"policy.costs": {"inspection": 40}}, ("policy", "costs", "failure")),
        ({"policy.costs": {}, "policy.durations.failure": 4}, ("policy", "durations", "failure")),
        ({"states.2.action": "none"}, ("states", 2, "action")),
        ({"policy.costs.failure": 0, "policy.costs.downtime": 500}, None),
        ({}, None),
    ],
)
def test_the_implausible_is_warned_of_beside_the_advice(breaker, changes, place):
    for path, value in changes.items():
        breaker = breaker.set(f"{BREAKER}.{path}", value)
    assert places(breaker, Implausible) == ([("models", "breaker", *place)] if place else [])
    summary = effage.run(breaker, trials=20).summary
    doubts = [problem.message for problem in effage.check(breaker) if isinstance(problem, Implausible)]
    assert [sum(doubt in line for line in summary) for doubt in doubts] == [1] * bool(place)
    assert sum(holds(line, "check") for line in summary) == bool(place)


def test_no_sentence_or_study_ignores_a_cap():
    project = effage.example("proof-test").set("models.valve.policy.costs", {"inspection": 100, "failure": 1})
    project = project.set("models.valve.study.max_unavailability", 0.025)
    result = effage.run(project)
    assert result.tables["recommendation"][0]["interval"] == 2190
    assert not any(text in line for line in (*result.summary, *result.details) for text in ("8760", "longer"))
    labels = [text.get_text() for text in effage.figure(result, "cost").legends[0].texts]
    assert line_with(labels, "cap")
    assert not any("Least" in label for label in labels)
    first = effage.sensitivity(project).tables["influence"][0]
    assert (first["place"], first["best_interval"], first["breaks_cap"]) == (
        "models.valve.states[0].failure_rate",
        730,
        True,
    )


def test_sensitivity_varies_the_factors_laws_and_the_wrong_reports(pump):
    pump = pump.set("models.pump.states.Poor.reported", {"Good": 0.2, "Poor": 0.8}).set("models.pump.study.trials", 300)
    rows = effage.sensitivity(pump.set("models.pump.study.intervals", [181])).tables["influence"]
    rows = {row["place"]: row for row in rows}
    assert rows["factors.load.value"]["lower_movement"] < 0 < rows["factors.load.value"]["higher_movement"]
    wrong = rows["models.pump.states[2].reported"]
    assert (wrong["lower_words"], wrong["higher_words"]) == ("16.7%", "23.8%")  # odds of 1/4, over and times 1.25


def test_a_history_that_is_cut_short_still_counts_everything(breaker):
    (shown,) = effage.history(breaker, interval=100).tables["shown"]
    assert shown["cut_short"]
    assert shown["inspections"] == pytest.approx(1310, abs=5)


def test_intervals_of_months_are_not_fractions_of_a_year(poles):
    result = effage.run(poles.set("models.pole.study.intervals", [7 / 12, 1]), trials=20)
    assert [row[0] for row in effage.table(result).cells] == ["7 months", "1", "never"]
    assert not any("0.58" in line or "12 months" in line for line in (*result.summary, *result.details))


def test_the_most_important_contributor_has_the_longest_bar():
    result = effage.rank(effage.example("air-conditioner"), "corrective")
    lengths = [bar.get_width() for bar in effage.figure(result).axes[0].patches]
    assert lengths[0] == 100
    assert lengths == sorted(lengths, reverse=True)


def test_rare_states_open_on_a_logarithmic_axis():
    result = effage.run(effage.example("weld"), "weld", method="solve")
    assert effage.figure(result, "states").axes[0].get_yscale() == "log"
    assert effage.figure(result, "states", subject=subjects(result, "states")[1]).axes[0].get_yscale() == "linear"


def test_the_methods_get_a_verdict():
    room = effage.example("heated-room")
    result = effage.methods(room, step=20, trials=200)
    assert next(row for row in result.tables["methods"] if row["method"] == "time-step")["margins"] > 1
    assert holds(result.summary[0], ("time-step", "smaller"))
