"""A DataFrame gives what its CSV file gives, wherever a table is read."""

import pandas
import pytest

import effage
from tests.support import refused

REGISTER = pandas.DataFrame({"id": ["007", "Łódź, bay 2"], "current": [20.125, 45.375]})


def test_a_register(breaker):
    project, _ = effage.with_register(breaker, REGISTER)
    assert (project.asset_register.names, project.asset_register.values) == (
        ("007", "Łódź, bay 2"),
        {"current": (20.125, 45.375)},
    )
    assert effage.fleet(breaker, REGISTER, trials=4).tables == effage.fleet(project, trials=4).tables


def test_a_log(breaker):
    project, _ = effage.with_duty(breaker, "current", REGISTER["current"])
    assert project["factors.current.value"].values == (20.125, 45.375)


def test_rules(breaker):
    place = "models.breaker.states.Worn.ageing"
    effage.export_sheet(breaker, place, "worn.csv")
    rules = pandas.read_csv("worn.csv")
    assert effage.import_sheet(breaker, place, rules) == effage.import_sheet(breaker, place, "worn.csv")


def test_an_error_says_how_rows_are_counted(breaker):
    with refused("iloc[n - 2]"):
        effage.with_register(breaker, REGISTER.assign(current=["20", "much"]))


def test_an_error_that_names_no_row_does_not_say_how_they_are_counted(breaker):
    with refused("narrow gauge") as refusal:
        effage.with_register(breaker, pandas.DataFrame({"id": ["A"], "narrow gauge": [1]}))
    assert len(refusal.value.problems) == 1


@pytest.mark.parametrize("table", [[["id"], ["A"]], {"id": ["A"]}])
def test_anything_else_is_refused(breaker, table):
    with refused("file", "DataFrame", type(table).__name__):
        effage.with_register(breaker, table)
