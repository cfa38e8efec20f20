"""The circuit breaker of Baraldi et al., ESREL 2011, whose least unavailability is published at 3500 h."""

import pytest

import effage
from tests.support import assert_near, component, holds, refused


def at(result, interval, table="sweep"):
    return next(row for row in result.tables[table] if row["interval"] == interval)


def test_the_published_best_interval(breaker_run):
    assert breaker_run.tables["best"][0]["interval"] == 3500


@pytest.mark.parametrize(
    ("interval", "unavailability", "failures"),
    [(500, 0.03224446, 9.458133), (3500, 0.007179315, 9.463093), (4000, 0.008221821, 16.93706)],
)
def test_against_an_independent_simulation_of_150000_histories(breaker_run, interval, unavailability, failures):
    assert_near(at(breaker_run, interval), "unavailability", unavailability)
    assert_near(at(breaker_run, interval), "failures", failures)


def test_the_causes_add_up_to_the_downtime(breaker_run):
    causes = at(breaker_run, 3500, "downtime")
    total = sum(causes[key] for key in ("inspection", "repair", "replacement", "failure", "undetected"))
    assert total == pytest.approx(131400 * at(breaker_run, 3500)["unavailability"])


def test_hours_and_years_give_the_same_unavailability(breaker):
    hours, years = (effage.run(effage.convert_time_unit(breaker, unit), trials=300) for unit in ("h", "year"))
    for column in ("unavailability", "cost"):
        assert [row[column] for row in years.tables["sweep"]] == pytest.approx(
            [row[column] for row in hours.tables["sweep"]], rel=1e-9
        )


def test_intervals_share_their_random_numbers(breaker):
    result = effage.run(breaker.set("models.breaker.study.intervals", [3499, 3500]), trials=1000)
    assert (
        at(result, 3499, "differences")["excess_se"] + at(result, 3500, "differences")["excess_se"]
        < at(result, 3500)["cost_se"] / 2
    )
    alone = effage.run(breaker.set("models.breaker.study.intervals", [3500]), trials=1000)
    assert at(alone, 3500)["cost"] == pytest.approx(at(result, 3500)["cost"], rel=1e-12)


def test_never_inspecting_competes_for_the_recommendation():
    result = effage.run(
        component([{"name": "Up", "failure_rate": 1e-3}], policy={"durations": {"inspection": 5}}, trials=50)
    )
    assert result.tables["recommendation"][0]["interval"] is None
    assert holds(result.summary[0], "not")
    assert not any(map(str.isdigit, result.summary[0]))


def test_a_drawn_history_is_one_of_those_that_were_counted(breaker):
    counted = effage.run(breaker.set("models.breaker.study.intervals", [3500]), trials=2).tables["sweep"][0]
    rows = [row for number in (1, 2) for row in effage.history(breaker, interval=3500, number=number).tables["history"]]
    for event in ("inspection", "repair", "replacement", "failure"):
        assert sum(row["event"] == event for row in rows) == 2 * counted[f"{event}s"]
    bands = {"As new": (0, 1825), "Worn": (1825, 5625), "Worn out": (5625, 1e9)}
    assert all(bands[row["state"]][0] - 1e-3 <= row["age"] <= bands[row["state"]][1] + 1e-3 for row in rows)


def test_explain_reads_back_and_lists_the_rules_that_fire(breaker):
    result = effage.explain(breaker, values={"current": 40, "repairs": 7})
    assert holds(result.summary[0], "40 kA", "contacts", "worn out", "7 months")
    assert [(row["then"], row["strength"]) for row in result.tables["rules"] if row["outcome"] is None] == [
        ("Very small", 1),
        ("Medium", 0.5),
        ("Small", 0.5),
    ]
    assert [row["probability"] for row in result.tables["outcomes"]] == pytest.approx([0.5, 0.5])
    assert effage.explain(breaker, values={"current": 10}).tables["ageing"][1]["age_speed"] == pytest.approx(
        3800 / 4800
    )


def test_explain_works_wherever_a_rule_fires(breaker):
    gappy = effage.remove(breaker, "models.breaker.states.Worn.ageing.1").set(
        "models.breaker.states.0.failure_rate", -1
    )
    worn = effage.explain(gappy, values={"current": 10}).tables["ageing"][1]
    assert (worn["transition_time"], worn["age_speed"]) == (pytest.approx(4800), None)
    with refused("current = 30", at="models.breaker.states[1].ageing"):
        effage.explain(gappy)
