"""What engineers say and do on a first day, taken as they mean it."""

import io
from datetime import date

import pandas
import pytest
from matplotlib.figure import Figure

import effage
from effage import Factor, State
from effage.base.money import split_money
from effage.base.units import format_count, parse_rate, parse_share
from effage.component.scatter_answers import parse_share_of_mean
from effage.project.examples import suits_made_up_records
from effage.records.dates import date_of
from effage.records.histories import histories_of
from effage_ui.widgets.fields.parsers import or_nothing, parse_chance, parse_missed
from tests.records.cases import ageing, project_with, three_states
from tests.support import line_with, problems_at, refused


def said_for(project, state, text, **options):
    project = effage.with_transition_time(project, state, text, **options)
    model = project.models["m"]
    return project, {
        tuple(x.conditions.values()): model.scales.transition_time.sets[x.then].span
        for x in project[f"models.m.states.{state}.ageing"]
    }


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("maybe 30 to 50 years", (30, 50)),
        ("15 to 25, perhaps", (15, 25)),
        ("roughly ten years, give or take", (8, 12)),
        ("a couple of years at most", (1, 2)),
        ("at most 6 years", (3, 6)),
        ("P-F interval of 8 to 14 years", (3, 9)),
        ("8 to 14 years until failure", (3, 9)),
    ],
)
def test_a_time_may_be_hedged_or_reach_to_the_failure(text, span):
    assert said_for(three_states(), "New", text)[1][()] == pytest.approx(span)


def test_a_p_f_interval_must_leave_time_for_its_state():
    with refused("5 years", "no time"):
        said_for(three_states(), "New", "P-F 3 to 6 years")


def test_a_comparison_fills_the_cells_whose_counterparts_are_answered():
    factors = {"load": Factor.numeric(50, 110, "%"), "alignment": Factor.categorical(["Fine", "Poor"])}
    project = project_with(State(name="Good"), State(name="Failed", failed=True), factors=factors)
    project = project.set("models.m.scales.transition_time", three_states()["models.m.scales.transition_time"])
    project = project.set("models.m.states.0.ageing", [{"then": "20 years", "assumed": True}])
    project, _ = said_for(project, "Good", "30 years", when={"load": "High", "alignment": "Fine"})
    with refused("as long as …"):
        said_for(project, "Good", "two thirds as long", when={"load": "Low"})
    assert said_for(project, "Good", "half as long", when={"alignment": "Poor"})[1]["High", "Poor"] == (12, 18)
    _, spans = said_for(project, "Good", "only two thirds as long as Fine", when={"alignment": "Poor"})
    assert next(span for words, span in spans.items() if {"High", "Poor"} == set(words)) == pytest.approx((16, 24))


def test_shares_are_read_as_they_are_said():
    assert (parse_share("one time in five"), parse_share_of_mean("half the usual time")) == (0.2, 0.5)
    assert [parse_chance(text) for text in ("90", "0.9", "90%", "1")] == [0.9, 0.9, 0.9, 1]
    assert [parse_missed(text) for text in ("usually right", "rarely", "20")] == [0.15, 0.05, 0.2]


def test_the_intervals_reach_over_a_state_that_is_only_watched():
    states = ageing("Good", 30), ageing("Rough", 4, next_inspection=0.5), ageing("Bad", 1, action="replace")
    project = project_with(*states, State(name="Seized", failed=True)).set("models.m.policy.clock", "operating")
    project = project.set("models.m.study.intervals", {"from": 1, "to": 2, "step": 1, "automatic": True})
    assert 3.5 < project.models["m"].study.interval_values()[-1] < 6


def test_a_short_mission_near_a_cap_is_a_reason_for_care():
    project = three_states().set("models.m.policy.durations.failure", "36.5 days").set("models.m.study.intervals", [2])
    assert project["models.m.policy.durations.failure"] == pytest.approx(0.1)
    project = project.set("models.m.study.trials", 20_000)
    capped = project.set(
        "models.m.study.max_unavailability", 1.1 * effage.run(project).tables["sweep"][0]["unavailability"]
    )
    assert line_with(effage.run(capped).summary, "mission", "100 years")


def test_answering_a_rule_ends_its_starting_value():
    place = "models.component.states[1].outcomes[0].rules[0]"
    assert problems_at(effage.new_project(), place, "warning")
    assert not problems_at(effage.new_project().set(f"{place}.then", "Very low"), place, "warning")


def test_a_data_frames_plan_is_drawn_in_the_users_own_axes():
    frame = pandas.DataFrame({"id": ["old", "young"], "age": [24, 1]})
    result = effage.plan(effage.with_records(three_states(), frame, for_planning=True)[0])
    figure = Figure(figsize=(9, 3))
    left, right = figure.subplots(1, 2)
    assert effage.figure(result, ax=left) is effage.figure(result, "forecast", ax=right) is figure
    assert [bar.get_width() for bar in left.patches] == [result.tables["visits"][0]["visit_worth"]]
    assert (tuple(figure.get_size_inches()), len(right.get_legend().texts)) == ((9, 3), 2)
    with refused("iloc[n - 2]"):
        effage.with_records(three_states(), pandas.DataFrame({"time": [1, -1], "event": [1, 1]}))


def test_made_up_records_are_offered_only_where_their_names_fit(poles):
    assert suits_made_up_records(poles, "pole")
    assert not suits_made_up_records(effage.rename(poles, "factors.site.levels.Coastal", "Coast"), "pole")


def test_a_count_of_one_is_singular():
    counts = [format_count(count, "failure", 3) for count in (1, 0.9996, 0.25, 3000)]
    assert counts == ["1 failure", "1 failure", "0.25 failures", "3,000 failures"]


def test_a_notebook_shows_a_results_main_table_without_its_errors(breaker_run):
    assert "<th>cost</th>" in breaker_run._repr_html_()
    assert "cost_se" not in breaker_run._repr_html_()
    assert "cost_se" in breaker_run.tables["sweep"]._repr_html_()


def seen_in(text, project=None):
    project = effage.with_records(project or three_states(), io.BytesIO(text.encode()))[0]
    return [one.observations for one in histories_of(project.records["m"], project.models["m"], "year")[0]]


@pytest.mark.parametrize(
    ("rows", "meant"),
    [
        (["failed,", "replaced,"], ["failed,"]),
        (["replaced,Worn", "failed,"], ["failed,"]),
        (["failed,", "repaired,", "installed,"], ["failed,"]),
        (["replaced,Worn", "installed,"], ["replaced,Worn"]),
        (["inspected,Worn", "replaced,"], ["replaced,Worn"]),
        (["repaired,Worn", "inspected,Worn"], ["repaired,Worn"]),
    ],
)
def test_the_rows_of_one_day_tell_of_one_visit(rows, meant):
    def table(rows):
        return "asset,date,event,state\nA,2000-01-01,installed,\n" + "".join(f"A,2015-01-01,{x}\n" for x in rows)

    assert seen_in(table(rows)) == seen_in(table(meant))


def test_findings_work_and_kinds_are_known_by_their_words():
    project = three_states().with_factors(liquid=Factor.categorical(["Neutral", "Acid"]))
    own = """tag,built,when,kind of entry,grade given,done,fluid,painted
        A,2000-01-01,2010-01-01,Inspection,New,none,Acid,yes
        A,2000-01-01,2015-01-01,Inspection,Worn,Repaired,Acid,no
        A,2000-01-01,2020-01-01,Breakdown,,Replaced,Acid,no"""
    usual = "asset,date,event,state\nA,2000-01-01,installed,\nA,2010-01-01,inspected,New\n"
    assert seen_in(own, project) == seen_in(usual + "A,2015-01-01,repaired,Worn\nA,2020-01-01,failed,")
    read, notes = effage.with_records(project, io.BytesIO(own.encode()))
    assert list(read.records["m"].values["liquid"]) == ["Acid"]
    assert line_with(notes, "ignored: painted")


def rough_bearing(*later):
    states = (State(name="Good"), State(name="Rough"), *later)
    project = effage.new_project().set("time_unit", "month").set("models.component.states", states)
    return effage.with_transition_time(project, "Rough", "the P-F interval is 4 to 8 months")


def rough_lasts(project):
    (rule,) = project["models.component.states.Rough.ageing"]
    return project.models["component"].scales.transition_time.sets[rule.then].span, rule.assumed


def test_a_p_f_interval_leaves_the_last_state_its_mean_time_to_fail():
    assert rough_lasts(rough_bearing(State(name="Alarming", failure_rate=0.5))) == ((2, 6), False)
    with refused("Alarming"):
        rough_bearing(State(name="Alarming"))


def test_a_p_f_interval_follows_the_later_states_and_is_open_again_if_they_leave_it_no_time():
    project = rough_bearing(State(name="Alarming"), State(name="Seized", failed=True))
    assert rough_lasts(project) == ((4, 8), False)
    project = effage.with_transition_time(project, "Alarming", "1 month")
    assert rough_lasts(project) == ((3, 7), False)
    assert "4 to 8 months" not in project["models.component.scales.transition_time.sets"]
    assert rough_lasts(effage.with_transition_time(project, "Alarming", "5 months"))[1]


def test_an_answer_in_between_follows_its_neighbours():
    project = effage.new_project().set("time_unit", "year").with_factors(load=Factor.numeric(20, 100, "%"))

    def answered(project, word, said):
        return effage.with_transition_time(project, "As new", said, when={"load": word})

    def middle(project):
        return next(x.then for x in project["models.component.states.0.ageing"] if x.conditions == {"load": "Medium"})

    project = answered(project, "Low", "30 to 50 years")
    with refused("High"):
        answered(project, "Medium", "somewhere in between")
    project = answered(answered(project, "High", "16 to 24 years"), "Medium", "somewhere in between")
    assert middle(project) == "23 to 37 years"
    assert middle(answered(project, "High", "10 to 20 years")) == "20 to 35 years"
    with refused("neighbours"):
        answered(project, "Low", "in between")


def test_rates_costs_and_misses_may_be_vague():
    said = ("within a couple of years", "hardly ever, say once in 100 years", "once in 5 years or so")
    assert [parse_rate(text, "year") for text in said] == [0.5, 0.01, 0.2]
    assert or_nothing(float)("with the pump running") == 0
    assert (split_money("about 60,000 euro"), parse_missed("usually finds it")) == (("60000", "€"), 0.15)


def test_a_register_has_a_date_for_its_failure_and_another_for_its_finding():
    project = three_states().with_factors(load=Factor.numeric(20, 100, "%"))
    own = """Nr.;Baujahr;Auslastung (%);Ausgefallen;Ausfalljahr;Letzte Probe;Befund
        A;1990;42,5;ja;2020;2015-03-01;Worn
        B;2000;80;nein;;;"""
    read, notes = effage.with_records(project, io.BytesIO(own.encode()))
    records = read.records["m"]
    assert sorted(zip(records.asset, records.events, strict=True)) == [
        *((0, event) for event in ("failed", "inspected", "installed")),
        (1, "installed"),
    ]
    assert (list(records.values["load"]), date_of(records.until)) == ([42.5, 80], date.today())
    assert line_with(notes, "until today")
    with refused("row 2", "no date of failure"):
        effage.with_records(project, io.BytesIO(own.replace(";2020;", ";;").encode()))


def test_a_factors_column_is_found_by_its_name_and_unit_unless_it_is_to_be_ignored():
    project = three_states().with_factors(solids=Factor.numeric(0, 20, "%"))
    text = b"time,event,solids_pct,solids_date\n10,1,4,2020\n12,0,6,2021"
    assert list(effage.with_records(project, io.BytesIO(text))[0].records["m"].values["solids"]) == [4, 6]
    assert not effage.with_records(project, io.BytesIO(text), columns={"solids_pct": "ignore"})[0].records["m"].values


def test_a_share_may_name_what_is_counted():
    said = ("one pump in five", "about one in five", "2 poles out of 10", "a couple in ten")
    assert [parse_share(text) for text in said] == [0.2] * 4


def test_a_run_says_what_its_cost_is_made_of(breaker, breaker_run):
    row, prices = breaker_run.tables["recommendation"][0], breaker.models["breaker"].policy.costs
    assert line_with(breaker_run.details, f"failures {prices.failure * row['failures'] / row['cost']:.0%}")


def test_a_rough_life_may_be_a_span():
    assert effage.with_rough_life(effage.new_project(), "30 to 50 years").models["component"].rough_life == 40


def test_bars_that_are_named_in_weeks_have_no_axis_in_months():
    project = effage.with_rough_life(effage.new_project(), "33 months")
    weeks = project.set("models.component.study.intervals", [count * 168 / 730 for count in (2, 4, 8)])
    months = project.set("models.component.study.intervals", [2, 4, 8])
    labels = [effage.figure(effage.run(x, trials=4), "downtime").axes[0].get_xlabel() for x in (weeks, months)]
    assert labels == ["Inspection interval", "Inspection interval (month)"]
