"""The tables that a plan takes, and the work list that it gives."""

from datetime import date, timedelta
from pathlib import Path

import pytest

import effage
from tests.records.cases import recorded, three_states
from tests.records.test_plan import by_asset, condition, planned
from tests.support import line_with, refused

ON = "2020-12-27"


@pytest.mark.parametrize(
    "text",
    [
        "id,installed,last inspection,last finding\nA,2001-01-01,2015-12-29,New",
        "Tag;Baujahr;Datum;Befund\nA;01.01.2001;29.12.2015;new",
        "id,date,event,state\nA,2015-12-29,inspected,New\nA,2001-01-01,installed,",
    ],
)
def test_a_register_says_the_same_as_records_by_age(text):
    by_age = planned(three_states(), "id,age,event,state\nA,15,inspected,New\nA,20,working,")
    assert condition(planned(three_states(), text, on=ON), "A") == pytest.approx(condition(by_age, "A"), abs=1e-4)


def test_an_age_may_have_its_own_unit_and_a_dated_finding():
    months = planned(three_states(), "id,age (months)\nA,240\nB,3 years")
    assert [row["age"] for row in months.tables["assets"]] == pytest.approx([20, 3])
    (row,) = planned(three_states(), f"id,age,last visit,state\nA,20,{date.today() - timedelta(730)},New").tables[
        "assets"
    ]
    assert (row["age"], row["unvisited"]) == pytest.approx((20, 2))


def test_an_asset_that_cannot_be_assessed_stays_in_the_list_with_its_row():
    rows = [
        "id,installed,last inspection,state",
        "good,2001-01-01,2015-01-01,New",
        "future,2001-01-01,2215-01-01,New",
        "bare,,2015-01-01,New",
        "odd,2001-01-01,2015-01-01,Rusty",
        "good,2001-01-01,2015-01-01,New",
        "empty,,,",
        "early,2010-01-01,2005-01-01,New",
    ]
    project = recorded(three_states(), "\n".join(rows), for_planning=True)
    result = effage.plan(project, on=ON)
    causes = {name: row.get("cause") for name, row in by_asset(result).items()}
    assert causes.pop("good") is None
    for name, words in {
        "future": ("row 3", "future"),
        "bare": ("row 4", "installation"),
        "odd": ("row 5", "Rusty"),
        "empty": ("row 7", "installation"),
        "early": ("row 8", "installation"),
    }.items():
        assert line_with([causes[name]], *words)
        with refused(*words):
            effage.plan(project, on=ON, asset=name)
    assert line_with(result.warnings, "repeat", "row 6")
    assert line_with(result.warnings, "cannot be assessed", 5)
    effage.export(result, "list.csv", table="visits")
    assert effage.table(result, "assets").cells[1][0] == "future"


def test_an_asset_whose_rows_disagree_on_its_installation_is_named():
    result = planned(three_states(), "id,installed\nA,2001-01-01\nB,2002-01-01\nA,2011-01-01", on=ON)
    assert line_with([by_asset(result)["A"]["cause"]], "row 4", "row 2")
    result = planned(three_states(), "id,age\nA,20\nB,3\nA,10\nC,\nD,old")
    assert [name for name, row in by_asset(result).items() if "cause" in row] == ["A", "C", "D"]


def test_what_a_plan_cannot_take_is_refused():
    project = recorded(three_states(), "id,age\nA,20", for_planning=True)
    for words, options in [(["no dates"], {"on": ON}), (["horizon"], {"horizon": 0}), (["B", "A"], {"asset": "B"})]:
        with refused(*words):
            effage.plan(project, **options)
    with refused("no assets"):
        effage.plan(three_states())
    with refused("Rusty", "Worn"):
        effage.with_finding(project, "A", "Rusty")


def test_a_bad_factor_or_cost_marks_its_asset_alone(poles):
    text = "id,age,site,cost of failure\nA,30,Coastal,5000\nB,30,Swamp,5000\nC,30,Inland,dear"
    rows = by_asset(planned(poles.set("models.pole.study.trials", 50), text))
    assert "cause" not in rows["A"]
    assert line_with([rows["B"]["cause"]], "row 3", "Swamp", "site")
    assert line_with([rows["C"]["cause"]], "row 4", "dear")


def test_without_prices_a_visit_is_worth_downtime():
    policy = {"durations": {"inspection": 0.0001, "replacement": 0.001, "failure": 0.1}}
    result = planned(three_states().set("models.m.policy", policy), "id,age\nA,25\nB,1")
    assert [row["asset"] for row in result.tables["visits"]] == ["A"]
    assert "A visit is worth (year down)" in effage.table(result).headings
    assert line_with(result.summary, "of downtime")


def test_work_that_a_finding_called_for_is_due_until_it_is_recorded():
    rows = ["id,date,event,state", *(f"{x},2001-01-01,installed," for x in "ABC"), "A,2020-12-01,inspected,Worn"]
    rows += ["B,2020-12-01,replaced,Worn", "C,2015-01-01,failed,"]
    result = planned(three_states(), "\n".join(rows), on=ON)
    a, b, _ = result.tables["assets"]
    assert (a["to_do"], a["due"], a["last_finding"]) == ("replace", "2020-12-01", "Worn")
    assert (b["to_do"], b["due"] > ON, b["last_finding"]) == ("inspect", True, None)
    assert result.tables["work_list"][0]["to_do"] == "replace"
    assert line_with(result.warnings, "failure", "replaced", 1)
    assert line_with(result.warnings, "still to do", 1)


GERMAN = """Nr;Standort;Baujahr;Alter (Jahre);Ausgefallen;Letzte Probe;Befund
T1;Köln;1990;30;nein;01.07.2018;New
T2;Bonn;2000;20;nein;;
T3;Ulm;1980;22;ja;;"""


def test_a_register_that_is_also_a_life_table_keeps_every_asset_and_its_dates():
    dated = recorded(three_states(), GERMAN, for_planning=True, columns={"Letzte Probe": "date", "Nr": "asset"})
    rows = by_asset(effage.plan(dated, on="2020-07-01"))
    assert [row["age"] for row in rows.values()] == pytest.approx([30, 20, 18], abs=0.05)
    assert (rows["T1"]["unvisited"], rows["T1"]["your Standort"]) == (pytest.approx(2, abs=0.01), "Köln")
    for_learning = effage.plan(recorded(three_states(), GERMAN, columns={"Nr": "asset"}))
    assert line_with(for_learning.warnings[:1], "Letzte Probe", "date")
    assert line_with(for_learning.warnings, "Standort", "no figure")
    first = for_learning.tables["assets"][0]
    assert (first["last_finding"], first["unvisited"], first["your Standort"]) == ("New", 0, "Köln")


def test_readings_become_states_by_the_thresholds_in_the_model_or_at_hand():
    text = "Pump,installed,Date,Vibration (mm/s)\nA,2001-01-01,2020-01-01,2.1\nB,2001-01-01,2020-01-01,7.6"
    told = three_states().set("models.m.reading", "Vibration").set("models.m.states.1.threshold", 4.5)
    assert told.fingerprint() == three_states().fingerprint()
    for project in (recorded(told, text), recorded(three_states(), text, thresholds=[4.5])):
        assert [state for state in project.records["m"].states if state] == ["New", "Worn"]
    Path("r.csv").write_text(text, encoding="utf-8")
    assert line_with(effage.with_records(three_states(), "r.csv", for_planning=True)[1], "Vibration", "no figure")
    with refused("installation"):
        recorded(told, "Pump,Date,Vibration\nA,2020-01-01,2.1", for_planning=True)
