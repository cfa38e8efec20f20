import pandas
import pytest

import effage
from tests.records.cases import life_law, log_likelihood, recorded, three_states
from tests.support import line_with, refused

PLAIN = """asset,date,event,state
A,1990-07-01,installed,
A,2003-07-01,inspected,New
A,2011-07-01,inspected,Worn
B,1995-07-01,installed,
B,2011-07-01,inspected,New"""
SAME = {
    "other words, in any order": (
        "Zustand;Tag;Activity;Inspection date\nG1;B;check;1.7.2011\nworn;A;Visit;1.7.2011\n;A;gesetzt;1.7.1990\n"
        ";B;built;1.7.1995\nG1;A;check;1.7.2003\nG1;A;check;1.7.2003",
        {"words": {"G1": "New", "gesetzt": "installed"}},
    ),
    "an installation year, and the month first": (
        "id,Year built,date,condition\nA,1990,07/01/2003,New\nA,1990,07/01/2011,Worn\nB,1995,07/01/11,New",
        {"day_first": False},
    ),
    "one column a year, of readings": (
        "Survey of poles,,,\nPole,Set,2011,2003\nA,1990,3.4,1.2\nB,1995,0.9,N/A",
        {"thresholds": [3, 9], "columns": {"Set": "installed"}},
    ),
    "a spreadsheet's numbers for dates": (
        "asset,installed,date,state\nA,33055,37803,New\nA,33055,40725,Worn\nB,34881,40725,New",
        {},
    ),
    "readings that fall": (
        "asset,installed,date,reading\nA,1990,1 Jul 2003,88\nA,1990,1 Jul 2011,70\nB,1995,1 Jul 2011,71",
        {"thresholds": [70, 20]},
    ),
}


@pytest.mark.parametrize(("text", "options"), SAME.values(), ids=SAME)
def test_records_mean_the_same_however_they_are_kept(text, options):
    assert log_likelihood(three_states(), text, **options) == pytest.approx(log_likelihood(three_states(), PLAIN))


def test_a_life_table_may_have_units_words_and_be_a_data_frame():
    expected = log_likelihood(life_law(), "time,event\n30,1\n45,0")
    assert log_likelihood(life_law(), "Serial,Life (months),Status\nX,360,F\nY,540,suspended") == pytest.approx(
        expected
    )
    assert log_likelihood(life_law(), "time,event\nd,\n10950,1.0\n16425,0.0") == pytest.approx(expected)
    project, _ = effage.with_records(life_law(), pandas.DataFrame({"duration": [30, 45], "observed": [True, False]}))
    assert effage.learn(project).tables["fit"][0]["expert_log_likelihood"] == pytest.approx(expected)


def test_ages_may_run_on_or_start_again_with_each_unit():
    rows = "asset,age,event,state\nx,9,inspected,New\nx,21,failed,\nx,{},inspected,New"
    assert log_likelihood(three_states(), rows.format(4)) == pytest.approx(
        log_likelihood(three_states(), rows.format(25))
    )


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("asset,date,event\nA,03/04/1990,installed\nA,05/06/2001,failed", ["03/04/1990", "`day_first`"]),
        (PLAIN.replace("2003-07-01", "2003-02-30"), ["row 3", "column 2", "2003-02-30"]),
        (PLAIN.replace("2003-07-01", "2150-01-01"), ["row 3", "future"]),
        (PLAIN.replace("Worn", "Wron"), ["row 4", "column 4", "Worn"]),
        (PLAIN.replace("inspected", "looked at", 1), ["row 3", "column 3", "`words`"]),
        (PLAIN.replace("Worn", "3.5"), ["row 4", "`thresholds`"]),
        ("time,event,entry\n5,1,9", ["row 2", "column 3"]),
        ("time,event\n-5,1", ["row 2", "column 1"]),
        ("time,event\n5,", ["row 2", "column 2"]),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(text, values):
    with refused(*values, file="records.csv"):
        recorded(three_states(), text)


def test_an_asset_with_no_installation_is_named():
    with refused(("row 2", "A", "installation"), file="records.csv"):
        effage.learn(recorded(three_states(), PLAIN.replace("A,1990-07-01,installed,\n", "")))


def test_records_after_the_last_day_are_left_out_with_a_note():
    result = effage.learn(recorded(three_states(), PLAIN, until="2009"))
    assert result.tables["agreement"][0]["findings"] == 1
    assert line_with(result.warnings, "2", "row 4")


def test_records_follow_a_renamed_state():
    project = effage.rename(recorded(three_states(), PLAIN), "models.m.states.Worn", "Tired")
    assert set(project.records["m"].states) == {None, "New", "Tired"}
