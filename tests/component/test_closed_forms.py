"""Small components whose answers can be worked out by hand."""

import math

import pytest

import effage
from tests.support import (
    assert_near,
    assert_problem,
    component,
    holds,
    only_row,
    refused,
    trapezoid,
    triangle,
)

NEW, OLD = {"name": "New", "lasts": 100}, {"name": "Old", "action": "replace"}


def test_proof_test_unavailability():
    for row in effage.run(effage.example("proof-test")).tables["sweep"]:
        exposure = 2e-5 * row["interval"]
        assert_near(row, "unavailability", 1 - (1 - math.exp(-exposure)) / exposure)


def test_a_revealed_failure_is_an_alternating_renewal_process():
    rate, mend, mission = 0.01, 0.05, 300
    policy = {"durations": {"failure": {"law": "exponential", "rate": mend}}, "costs": {"failure": 7, "downtime": 2}}
    row = only_row(
        component([{"name": "Up", "failure_rate": rate}], policy=policy, mission=mission, trials=100_000), "never"
    )
    total = rate + mend
    down = rate / total * (1 - (1 - math.exp(-total * mission)) / (total * mission))
    assert_near(row, "unavailability", down)
    assert_near(row, "cost", mission * (7 * rate * (1 - down) + 2 * down))


def test_a_boundary_reached_at_an_inspection_is_crossed_first_and_work_at_the_end_is_not_done():
    for unit in ("h", "d", "week", "month", "year"):
        row = only_row(effage.convert_time_unit(component([NEW, OLD]), unit))
        assert (row["inspections"], row["replacements"], row["replacements_se"]) == (9, 9, 0)


def test_nothing_ages_while_it_is_down():
    # Up for 50 of each 60, it has aged 60 + 50 by the second inspection, not 120.
    policy = {"durations": {"inspection": 10}}
    assert (
        only_row(component([{**NEW, "lasts": 115}, OLD], policy=policy, mission=125, intervals=[60]))["replacements"]
        == 0
    )
    assert (
        only_row(component([{**NEW, "lasts": 110}, OLD], policy=policy, mission=125, intervals=[60]))["replacements"]
        == 1
    )


@pytest.mark.parametrize(
    ("clock", "starts"), [("calendar", [100, 300, 500, 700, 900]), ("operating", [100, 350, 600, 850])]
)
def test_clocks(clock, starts):
    row = only_row(component([{"name": "Up"}], policy={"clock": clock, "durations": {"inspection": 150}}))
    assert row["inspections"] == len(starts)
    assert row["unavailability"] == pytest.approx(sum(min(150, 1000 - start) for start in starts) / 1000)


def test_a_hidden_failure_is_paid_for_when_it_happens_and_found_by_a_paid_inspection():
    policy = {
        "failures": "hidden",
        "durations": {"inspection": 3, "failure": 5},
        "costs": {"inspection": 1, "failure": 100, "replacement": 9},
    }
    result = effage.run(component([{"name": "Up", "failure_rate": 1e9}], policy=policy, mission=250))
    row, causes = result.tables["sweep"][0], result.tables["downtime"][0]
    assert (row["failures"], row["inspections"], row["replacements"], row["cost"]) == (3, 2, 0, 302)
    assert [causes[key] for key in ("inspection", "failure", "undetected")] == pytest.approx([6, 10, 234])


def test_false_alarms_come_at_their_chance():
    states = [{"name": "New", "lasts": 5000, "reported": {"New": 0.75, "Old": 0.25}}, OLD]
    assert_near(only_row(component(states, trials=20_000)), "replacements", 9 * 0.25)


def test_a_repair_can_make_things_worse_and_a_limit_replaces_instead():
    harmful = only_row(component([{"name": "New", "lasts": 5000, "lands": "Old"}, OLD]))
    assert (harmful["repairs"], harmful["replacements"]) == (5, 4)
    limited = only_row(component([{"name": "New", "lasts": 5000, "lands": "New"}, OLD], policy={"replace_after": 2}))
    assert (limited["repairs"], limited["replacements"]) == (6, 3)


def two_speeds(value, changes=None, **options):
    """The first state lasts 400 at a load of 0, and 100 at a load of 1."""
    load = {
        "range": [0, 1],
        "nominal": 0,
        "value": value,
        "changes": changes,
        "sets": {"Off": trapezoid(0, 0, 0.5, 0.5), "On": trapezoid(0.5, 0.5, 1, 1)},
    }
    rules = [{"if": {"load": "Off"}, "then": "Long"}, {"if": {"load": "On"}, "then": "Short"}]
    times = {"Long": triangle(300, 400, 500), "Short": triangle(50, 100, 150)}
    return component([{"name": "New", "ageing": rules}, OLD], times=times, factors={"load": load}, **options)


def test_a_change_of_factor_keeps_the_age_and_changes_its_speed():
    rows = effage.history(two_speeds("t >= 200", changes=200), interval=None).tables["history"]
    assert [(row["time"], row["age"], row["state"]) for row in rows] == [
        (0, 0, "New"),
        (200, 200, "New"),
        (250, 400, "Old"),
        (1000, 1150, "Old"),
    ]


def test_a_step_in_the_response_is_not_smoothed_by_the_table_of_speeds():
    rows = effage.history(two_speeds("0.50001 + 0 * t", changes=1000), interval=None).tables["history"]
    assert rows[1]["time"] == 100


def test_a_value_out_of_range_counts_as_the_nearest_end_with_a_warning():
    project = two_speeds({"law": "uniform", "low": 5, "high": 6})
    result = effage.run(project)
    assert result.tables["sweep"] == effage.run(two_speeds(1)).tables["sweep"]
    assert holds(result.warnings[0], "factors.load.value:", "range")
    assert_problem(project, "factors.load.value", "range", (0, 1), severity="warning")


def test_more_changes_than_expected_get_more_room():
    assert only_row(two_speeds(1, changes="0.05 + 0 * t"))["replacements"] == 9


@pytest.mark.parametrize(
    ("project", "place", "values"),
    [
        (two_speeds("log(50 - t)", changes=100), "factors.load.value", ["log(50 - t)", "t = 100"]),
        (two_speeds(1, changes="50 - t * 2"), "factors.load.changes", [-50, "t = 50"]),
        (two_speeds(1, changes="0 * t"), "factors.load.changes", ["1,000,000"]),
        (component([{"name": "Up", "failure_rate": 1e30}]), "models.m.states", ["5,000,000"]),
    ],
)
def test_faults_found_while_running_name_their_place(project, place, values):
    with refused(*values, at=place):
        effage.run(project)
