"""Scatter, wearing out, schedules and discounting, against closed forms."""

import math

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import gamma

import effage
from effage.laws.scatter import Scatter
from tests.support import assert_near, component, errors_of, holds, line_with, only_row, warnings_of

FAILED = {"name": "Failed", "failed": True}
WEIBULL = stats.weibull_min(2.5, scale=1000)
WEIBULL_SCATTER = {"family": "weibull", "cv": WEIBULL.std() / WEIBULL.mean()}


def twin(family, cv, mean=1.0):
    """The scipy distribution that a scatter should be."""
    if family == "gamma":
        return stats.gamma(cv**-2, scale=mean * cv**2)
    if family == "lognormal":
        return stats.lognorm(math.log1p(cv**2) ** 0.5, scale=mean / (1 + cv**2) ** 0.5)
    shape = Scatter(family=family, cv=cv).law().shape
    return stats.weibull_min(shape, scale=mean / gamma(1 + 1 / shape))


def long_run(make, column, table="sweep", mission=60_000):
    """A rate per unit of time. The difference between two missions is free of what starting new adds."""
    short, long = (only_row(make(time), table) for time in (mission / 4, mission))
    span = 0.75 * mission
    return (long[column] - short[column]) / span, math.hypot(long[f"{column}_se"], short[f"{column}_se"]) / span


@pytest.mark.parametrize("family", ["weibull", "gamma", "lognormal"])
@pytest.mark.parametrize("cv", [0.01, 0.3, 1, 3])
def test_scatter_has_mean_1_and_its_cv(family, cv):
    scatter, expected = Scatter(family=family, cv=cv), twin(family, cv)
    assert (expected.mean(), expected.std()) == pytest.approx((1, cv), rel=1e-7)
    assert scatter.quantile(0.9) == pytest.approx(expected.ppf(0.9))
    assert scatter.survival([0, 0.99, 2]) == pytest.approx(expected.sf([0, 0.99, 2]))
    life = {"name": "Working", "lasts": 1000, "scatter": {"family": family, "cv": cv}}
    project = component([life, FAILED], policy={"durations": {"failure": 1e6}}, mission=1100, trials=20_000)
    assert_near(only_row(project, "never"), "failures", expected.cdf(1.1))


def test_age_replacement_costs_what_barlow_and_proschan_give():
    age = 493.05
    expected = (5 * WEIBULL.cdf(age) + WEIBULL.sf(age)) / integrate.quad(WEIBULL.sf, 0, age)[0]

    def make(mission):
        states = [{"name": "Working", "lasts": WEIBULL.mean(), "scatter": WEIBULL_SCATTER}, FAILED]
        policy = {"costs": {"replacement": 1, "failure": 5}, "replace_at_age": age}
        return component(states, policy=policy, mission=mission, intervals=[1e6], trials=20_000)

    rate, error = long_run(make, "cost", "never")
    assert rate == pytest.approx(expected, abs=4 * error)
    assert error < 2e-3 * expected


@pytest.mark.parametrize("interval", [20, 75])
def test_the_delay_time_model_fails_as_christer_gives(interval):
    """Defects arise at a constant rate, so each inspection and each failure renews the process."""
    rate, delay = 1 / 400, twin("weibull", 0.5, 60)

    def failed_by(time):
        return integrate.quad(lambda start: rate * math.exp(-rate * start) * delay.cdf(time - start), 0, time)[0]

    cycle = integrate.quad(lambda time: 1 - failed_by(time), 0, interval)[0]
    found = 1 - math.exp(-rate * interval) - failed_by(interval)

    def make(mission):
        states = [
            {"name": "Good", "lasts": 400, "scatter": {"family": "gamma", "cv": 1}},
            {"name": "Defect", "lasts": 60, "scatter": {"family": "weibull", "cv": 0.5}, "action": "replace"},
            FAILED,
        ]
        return component(states, policy={"clock": "operating"}, mission=mission, intervals=[interval], trials=4000)

    for column, expected in {"failures": failed_by(interval), "replacements": found}.items():
        measured, error = long_run(make, column)
        assert measured == pytest.approx(expected / cycle, abs=4 * error)


def test_discounted_failures_and_downtime():
    rate, discount, mission = 0.01, 0.002, 1000
    policy = {"costs": {"failure": 7}, "discount_rate": discount}
    project = component([{"name": "Up", "failure_rate": rate}], policy=policy, trials=20_000)
    assert_near(only_row(project, "never"), "cost", 7 * rate * (1 - math.exp(-discount * mission)) / discount)
    policy = {"costs": {"failure": 7, "downtime": 3}, "discount_rate": discount, "failures": "hidden"}
    row = only_row(component([{"name": "Up", "lasts": 300}, FAILED], policy=policy), "never")
    assert row["cost"] == pytest.approx(7 * math.exp(-0.6) + 3 * (math.exp(-0.6) - math.exp(-2)) / discount)


def events(project, interval):
    rows = effage.history(project, interval=interval).tables["history"]
    return [(row["event"], round(row["time"], 6)) for row in rows if row["event"]]


def test_the_first_and_the_next_inspection_and_the_age_in_one_history():
    states = [{"name": "Good", "lasts": 250}, {"name": "Worn", "next_inspection": 30}]
    policy = {"clock": "operating", "first_inspection": 150, "replace_at_age": 345, "durations": {"replacement": 5}}
    project = component(states, policy=policy, mission=520)
    times = [150, 220, 290, 320]
    assert events(project, 70) == [*(("inspection", x) for x in times), ("replacement", 345), ("inspection", 500)]
    assert events(project, None) == [("replacement", 345)]


def test_a_replacement_waits_for_work_in_hand_and_spares_an_inspection_due_with_it():
    policy = {"clock": "operating", "replace_at_age": 105, "durations": {"inspection": 10}}
    project = component([{"name": "Good"}], policy=policy, mission=200)
    assert events(project, 100) == [("inspection", 100), ("replacement", 110)]
    assert events(project, 105) == [("replacement", 105)]


def test_a_hidden_failure_found_at_the_age_costs_nothing_more():
    policy = {
        "failures": "hidden",
        "replace_at_age": 400,
        "durations": {"failure": 20, "replacement": 1, "inspection": 3},
        "costs": {"failure": 100, "replacement": 10, "inspection": 1},
    }
    row = only_row(component([{"name": "Up", "lasts": 300}, FAILED], policy=policy, mission=700), "never")
    assert [row[key] for key in ("cost", "failures", "replacements", "inspections")] == [100, 1, 0, 0]
    assert row["unavailability"] == pytest.approx(120 / 700)


def test_a_repair_can_end_in_the_failure_and_wearing_out_at_an_inspection_comes_first():
    project = component([{"name": "Up", "lasts": 300, "lands": "Failed"}, FAILED], mission=250)
    assert only_row(project)["failures"] == 2
    row = only_row(component([{"name": "Up", "lasts": 100, "action": "replace"}, FAILED], mission=300))
    assert (row["failures"], row["replacements"]) == (2, 0)


def test_intervals_share_their_scatter():
    """Inspections that do nothing leave every history's failures as they are."""
    states = [{"name": "Working", "lasts": 0.5, "scatter": WEIBULL_SCATTER}, FAILED]  # more passages than are kept
    result = effage.run(component(states, intervals=[37, 91], trials=20))
    assert len({row["failures"] for row in (*result.tables["sweep"], *result.tables["never"])}) == 1


def test_a_sample_history_keeps_to_its_bands(poles):
    tables = effage.history(poles, interval=4, number=3).tables
    bands = {row["state"]: (row["start"], row["end"] or math.inf) for row in tables["bands"]}
    assert len({row["state"] for row in tables["history"]}) > 1
    assert all(
        bands[row["state"]][0] - 1e-6 <= row["age"] <= bands[row["state"]][1] + 1e-6 for row in tables["history"]
    )


@pytest.mark.parametrize("unit", ["h", "month"])
def test_the_time_unit_changes_no_result(poles, unit):
    poles = poles.set("models.pole.study.trials", 300)
    for ours, theirs in zip(
        *(effage.run(one).tables["sweep"] for one in (poles, effage.convert_time_unit(poles, unit))), strict=True
    ):
        assert (ours["cost"], ours["inspections"]) == pytest.approx((theirs["cost"], theirs["inspections"]), rel=1e-9)


def test_the_life_that_is_read_back_is_the_convolution_of_the_states():
    states = [
        {"name": name, "lasts": mean, "scatter": {"family": "gamma", "cv": (50 / mean) ** 0.5}}
        for name, mean in (("A", 450), ("B", 200))
    ]
    project = component([*states, FAILED]).set("models.m.study.fleet_size", 65)
    result, life = effage.explain(project), stats.gamma(13, scale=50)
    expected = dict(zip(("first", "median", "ninth"), life.ppf([0.1, 0.5, 0.9]), strict=True))
    assert result.tables["life"] == [pytest.approx({"mean_life": 650, **expected}, rel=1e-3)]
    rows = [row for row in result.tables["by_age"] if row["state"] == "B"]
    ages = np.array([row["age"] for row in rows])
    assert [row["share"] for row in rows] == pytest.approx(life.sf(ages) - stats.gamma(9, scale=50).sf(ages), abs=1e-3)
    assert holds(result.summary[-1], 65, 880, "year")


def test_the_life_that_is_read_back_counts_sudden_failures():
    project = component([{"name": "A", "lasts": 100, "failure_rate": 0.004}, {"name": "B", "failure_rate": 0.02}])
    mean = (1 - math.exp(-0.4)) / 0.004 + math.exp(-0.4) / 0.02
    assert effage.explain(project).tables["life"][0]["mean_life"] == pytest.approx(mean, rel=1e-3)
    assert effage.explain(project.set("models.m.states.B.failure_rate", 0)).tables["life"][0]["ninth"] is None


def test_advice_that_rests_on_exact_times_is_called_out(breaker, breaker_run):
    assert breaker_run.tables["scatter_check"][0]["holds"]
    states = [{"name": "Good", "lasts": 1000}, {"name": "Worn", "lasts": 50, "action": "replace"}, FAILED]
    policy = {"clock": "operating", "costs": {"inspection": 1, "replacement": 10, "failure": 500}}
    exact = component(states, policy=policy, mission=20_000, intervals=[20, 40, 1020], trials=200)
    result = effage.run(exact)
    (check,) = result.tables["scatter_check"]
    assert (check["interval"], check["best_interval"], check["holds"]) == (1020, 40, False)
    assert holds(result.summary[2], "scatter", "40 h")
    assert "scatter_check" not in effage.run(exact.set("models.m.states.Good.scatter", WEIBULL_SCATTER)).tables


@pytest.mark.parametrize(
    ("path", "value", "place"),
    [
        ("states.Sound.scatter.cv", -0.1, "states[0].scatter.cv"),
        ("states.Sound.scatter.cv", 30, "states[0].scatter.cv"),
        ("states.Sound.failed", True, "states[0].failed"),
        ("states.Sound.next_inspection", 0, "states[0].next_inspection"),
        ("policy.clock", "calendar", "states[1].next_inspection"),
        ("policy.first_inspection", -1, "policy.first_inspection"),
        ("policy.replace_at_age", 1e-9, "policy.replace_at_age"),
        ("policy.discount_rate", -0.01, "policy.discount_rate"),
        ("study.fleet_size", 0, "study.fleet_size"),
    ],
)
def test_wrong_values_are_errors_at_their_place(poles, path, value, place):
    assert errors_of(poles.set(f"models.pole.{path}", value))[0].startswith(f"models.pole.{place}: ")


@pytest.mark.parametrize(
    ("path", "value", "place"),
    [
        ("states.Unsafe.scatter", WEIBULL_SCATTER, "states[3].scatter"),
        ("states.Unsafe.next_inspection", 1, "states[3].next_inspection"),
        ("states.Unsafe.failed", True, "states[3].failure_rate"),
        ("policy.first_inspection", 70, "policy.first_inspection"),
    ],
)
def test_what_is_not_used_is_warned_of(poles, path, value, place):
    assert warnings_of(poles) == []
    assert warnings_of(poles.set(f"models.pole.{path}", value))[0].startswith(f"models.pole.{place}: ")


@pytest.mark.parametrize(("said", "wait"), [("sooner", 2), ("a quarter of the interval", 1), ({"share": 0.75}, 3)])
def test_a_share_of_the_interval_acts_as_that_wait(poles, said, wait):
    poles, place = poles.set("models.pole.study.intervals", [4]), "models.pole.states.1.next_inspection"
    following, fixed = (effage.run(poles.set(place, one), trials=200).tables["sweep"] for one in (said, wait))
    assert following == fixed
    assert effage.convert_time_unit(poles.set(place, said), "d").get(place).share == wait / 4


def test_coming_back_later_after_wear_is_pointed_out(poles):
    result = effage.run(poles.set("models.pole.states.1.next_inspection", 30), trials=200)
    assert line_with((*result.summary, *result.details), "Surface decay", "30 years", "later")
