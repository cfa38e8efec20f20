"""The records beside the expert's model, worked out by hand; and why a model cannot give a record."""

import math

import numpy as np
import pytest
from scipy import linalg

import effage
from effage import ErrorFactors, Factor, Rule, State
from tests.records.cases import FAILED, ageing, life_law, markov_with_repairs, project_with, recorded, three_states
from tests.support import line_with, refused

HEADER = "asset,age,event,state\n"


def compared(project, text, **options):
    fixed = project.set("models.m.error_factors", dict.fromkeys(ErrorFactors.model_fields, 1))
    return effage.learn(recorded(fixed, text, **options))


def constant(rate=0.1, **keys):
    return project_with(State(name="Working", failure_rate=rate), **keys)


def test_failures_are_expected_only_while_a_unit_is_watched():
    tables = compared(constant(), "time,event,entry,count\n14,1,5,2\n24,0,12,3\n20,1,10,1").tables
    exposure = 2 * 9 + 3 * 12 + 10
    expected = {
        "group": "All assets",
        "assets": 6,
        "findings": 0,
        "failures_seen": 3,
        "failures_expected": 0.1 * exposure,
    }
    assert tables["agreement"] == [pytest.approx(expected)]
    ages = np.arange(5, 25)
    kaplan_meier = np.select([ages < 14, ages < 20], [1, 4 / 6], 4 / 6 * 3 / 4)
    survival = [[row[column] for row in tables["survival"]] for column in ("age", "observed", "expected")]
    assert np.array(survival) == pytest.approx(np.array([ages, kaplan_meier, np.exp(-0.1 * (ages - 5))]))
    assert tables["findings"] == []


def test_each_unit_of_an_asset_is_watched_from_new():
    text = (
        "asset,date,event\nA,2001-01-01,installed\nA,2006-12-31,failed\nA,2008-12-30,installed\nA,2011-12-30,replaced"
    )
    tables = compared(constant(), text, until="2012-12-29").tables
    assert tables["agreement"][0]["failures_expected"] == pytest.approx(0.1 * (6 + 3 + 1))
    assert [row["expected"] for row in tables["survival"]] == pytest.approx(np.exp(-0.1 * np.linspace(0, 6, 25)))


def test_a_unit_that_follows_another_is_watched_at_every_age():
    """Its hazard grows in proportion to age, so a step that was skipped would show."""
    project = life_law(math.sqrt(math.pi) / 2, cv=math.sqrt(4 / math.pi - 1))
    text = "asset,date,event\nA,2001-01-01,installed\nA,2002-07-02,replaced\nA,2004-07-01,failed"
    rows = compared(project, text).tables["survival"]
    ages = np.array([row["age"] for row in rows])
    assert ages == pytest.approx(np.linspace(0, 2, 25))
    assert [row["expected"] for row in rows] == pytest.approx(np.exp(-(ages**2)), abs=2e-3)


def test_kaplan_and_meier_count_no_unit_that_was_not_watched():
    tables = compared(constant(), "time,event,entry\n6,1,0\n24,0,0\n24,0,6").tables
    assert [row["observed"] for row in tables["survival"]] == pytest.approx([1] * 6 + [0.5] * 19)


def test_a_hidden_failure_is_expected_at_each_visit_with_its_chance():
    text = HEADER + "A,2,inspected,\nA,5,failed,\nB,4,inspected,"
    (row,) = compared(constant(failures="hidden"), text).tables["agreement"]
    assert (row["failures_seen"], row["failures_expected"]) == (1, pytest.approx(3 - np.exp([-0.2, -0.3, -0.4]).sum()))
    (row,) = compared(constant(failures="hidden"), "time,event\n5,1").tables["agreement"]
    assert row["failures_expected"] == pytest.approx(0.5)


def test_survival_is_left_out_only_where_nothing_fails_or_could():
    assert compared(constant(1e-9), "time,event\n5,0").tables["survival"] == []
    assert compared(constant(0.01), "time,event\n5,0").tables["survival"][-1]["observed"] == 1
    assert compared(constant(1e-9), "time,event\n5,1").tables["survival"][-1]["observed"] == 0


def test_findings_are_compared_by_band_of_age_where_there_are_five():
    project, generator = markov_with_repairs()
    visits = [(3, "New")] * 3 + [(3.5, "Worn")] * 2 + [(9, "New")] * 4 + [(16, "Bad")] * 6
    text = (
        HEADER
        + "\n".join(f"a{at},{age},inspected,{state}" for at, (age, state) in enumerate(visits))
        + "\nb,3,working,"
    )
    tables = compared(project, text).tables

    def reports(age):
        chances = linalg.expm(generator * age)[0]
        return chances / chances.sum() @ [[0.9, 0.1, 0], [0.3, 0.6, 0.1], [0, 0.25, 0.75]]

    rows = [[row[column] for column in ("age", "findings", "observed", "expected")] for row in tables["findings"]]
    young = zip([0.6, 0.4, 0], 0.6 * reports(3) + 0.4 * reports(3.5), strict=True)
    old = zip([0, 0, 1], reports(16), strict=True)
    expected = [*([3.2, 5, *shares] for shares in young), *([16, 6, *shares] for shares in old)]
    assert np.array(rows) == pytest.approx(np.array(expected), abs=5e-4)
    assert [row["state"] for row in tables["findings"]] == ["New", "Worn", "Bad"] * 2
    assert tables["agreement"][0]["findings"] == 15


def test_each_eighth_of_the_oldest_age_is_a_band_that_ends_on_its_edge():
    ages = [1, 2, 2.5, 4, 5, 7, 9, 11, 13, 16]
    rows = [f"a{age}-{copy},{age},inspected,New" for age in ages for copy in range(5)]
    found = compared(markov_with_repairs()[0], HEADER + "\n".join(rows)).tables["findings"]
    bands = [(row["age"], row["findings"]) for row in found if row["state"] == "New"]
    assert bands == [(1.5, 10), (3.25, 10), (5, 5), (7, 5), (9, 5), (11, 5), (13, 5), (16, 5)]


def test_a_factor_with_no_words_makes_no_group():
    factors = {"depth": Factor(range=(0, 10), value=5)}
    project = project_with(State(name="Working", failure_rate=0.1), factors=factors)
    rows = compared(project, "time,event,depth\n4,1,2\n3,0,9").tables["agreement"]
    assert [row["group"] for row in rows] == ["All assets"]


def test_assets_are_grouped_by_level_and_by_the_word_that_fits_best():
    rules = [Rule.given("10 years", site="Dry"), Rule.given("5 years", site="Wet")]
    working = ageing("Working", 1, "gamma", 1).model_copy(update={"ageing": tuple(rules)})
    factors = {"site": Factor.categorical(["Dry", "Wet"]), "load": Factor.numeric(0, 100)}
    text = "time,event,count,site,load\n4,1,2,Dry,10\n3,0,1,Wet,95\n2,1,1,Wet,\n6,0,1,,120"
    rows = compared(project_with(working, FAILED, factors=factors), text).tables["agreement"]
    unknown = -math.log((math.exp(-0.6) + math.exp(-1.2)) / 2)
    found = {row["group"]: (row["assets"], row["failures_seen"], row["failures_expected"]) for row in rows}
    assert found == {
        "All assets": (5, 3, pytest.approx(1.8 + unknown)),
        "site: Dry": (2, 2, pytest.approx(0.8)),
        "site: Wet": (2, 1, pytest.approx(1)),
        "load: Low": (2, 2, pytest.approx(0.8)),
        "load: High": (2, 0, pytest.approx(0.6 + unknown)),
    }


def test_records_that_are_very_unlikely_still_weigh_a_factor_that_is_not_known():
    rules = [Rule.given("10 years", site="Dry"), Rule.given("5 years", site="Wet")]
    working = ageing("Working", 1, "gamma", 1).model_copy(update={"ageing": tuple(rules)})
    project = project_with(working, FAILED, factors={"site": Factor.categorical(["Dry", "Wet"])})
    failures = "".join(f"x,{10 * at},failed,\n" for at in range(1, 201))
    (row,) = compared(project, HEADER + failures).tables["agreement"]
    odds_of_wet = (2 / math.e) ** np.arange(200)
    survivals = (math.exp(-1) + odds_of_wet * math.exp(-2)) / (1 + odds_of_wet)
    assert row["failures_expected"] == pytest.approx(-np.log(survivals).sum())


def alike(**keys):
    return project_with(State(name="New", ageing=[Rule.given("10 years")]), State(name="Worn", **keys))


def never_reporting_worn():
    return three_states().set("models.m.states.Worn.reported", {"New": 1})


def ruling_out():
    """A is always taken for B, and C for A."""
    states = ageing("A", 5, reported={"B": 1}), ageing("B", 5, reported={"C": 1}), State(name="C", reported={"A": 1})
    return project_with(*states)


@pytest.mark.parametrize(
    ("project", "rows", "words"),
    [
        (life_law, "x,0,failed,", "moment that it is new"),
        (lambda: three_states(failures="hidden"), "x,9,replaced,\nx,12,inspected,\nx,12,working,\nx,20,failed,", None),
        (lambda: project_with(ageing("New", 5), State(name="Worn")), "x,3,failed,", "no way to fail"),
        (lambda: alike(failure_rate=1), "x,3,failed,", "all wear alike"),
        (lambda: alike(failed=True), "x,13,working,", "all wear alike"),
        (lambda: alike(failure_rate=1), "x,3,inspected,Worn", "all wear alike"),
        (lambda: alike(failure_rate=1), "x,13,inspected,New", "all wear alike"),
        (
            lambda: project_with(ageing("New", 5, failure_rate=0.1), State(name="Worn")),
            "x,3,inspected,Worn\nx,4,failed,",
            "state that cannot fail",
        ),
        (never_reporting_worn, "x,3,inspected,Worn", "Worn, which no inspection reports"),
        (three_states, "x,3,inspected,Worn\nx,4,inspected,New", "New after Worn; add the repair"),
        (three_states, "x,3,repaired,Worn\nx,4,inspected,New", "let a repair lead to New"),
        (three_states, "x,0,inspected,Worn", "no time to get there; check its installation"),
        (three_states, "x,3,inspected,New\nx,3,inspected,Worn", "no time to get there; check its dates"),
        (three_states, "x,3,replaced,Worn\nx,3,working,\nx,9,inspected,New", None),
        (lambda: alike(failure_rate=1), "x,11,inspected,Worn\nx,12,replaced,\nx,25,inspected,New", "all wear alike"),
        (lambda: alike(failure_rate=1), "x,3,inspected,New\nx,13,inspected,New", "all wear alike"),
        (ruling_out, "x,3,inspected,A\nx,4,inspected,B", "B, which its earlier records rule out"),
    ],
)
def test_an_impossible_record_gets_its_own_cause(project, rows, words):
    if words is None:
        assert "left_out" not in compared(project(), HEADER + rows).tables
        return
    with refused(f"row {2 + rows.count(chr(10))}", "asset 'x'", words):
        compared(project(), HEADER + rows)


def test_a_record_is_not_impossible_for_lying_far_out_in_a_narrow_scatter():
    assert "left_out" not in compared(life_law(cv=0.01), "time,event\n2,1\n50000,0").tables


def test_what_is_left_out_is_counted_and_named_and_the_rest_is_learnt_from():
    text = HEADER + "".join(f"bad{at},{at % 2 + 1},inspected,Worn\nbad{at},4,inspected,New\n" for at in range(4))
    with refused("4 assets have", "leave_out_impossible"):
        compared(three_states(), text + "good,3,inspected,New")
    with pytest.raises(effage.InputError, match=r"4 assets have records that the model calls impossible$"):
        compared(three_states(), text, leave_out_impossible=True)
    result = compared(three_states(), text + "good,3,repaired,New", leave_out_impossible=True)
    assert [(row["asset"], row["row"]) for row in result.tables["left_out"]] == [("bad0", 3), ("bad1", 5)]
    assert result.tables["left_out"][0]["cause"].startswith("it is found New after Worn")
    assert result.tables["fit"] == compared(three_states(), HEADER + "good,3,repaired,New").tables["fit"]
    for words in ("4 assets have", "are left out"), ("row 5", "bad1"), ("repairs were taken to change nothing",):
        assert line_with(result.warnings, *words)
    assert not line_with(compared(markov_with_repairs()[0], HEADER + "x,3,repaired,Worn").warnings, "repairs")


def test_records_that_tell_nothing_are_refused():
    with refused("no records of 'm'"):
        effage.learn(life_law())
    with refused("only installations"):
        compared(life_law(), "asset,date,event\nA,2001-01-01,installed")
    with pytest.raises(effage.InputError, match="row 2: it fails at the moment"):
        compared(life_law(), "time,event\n0,1")
