import json
from pathlib import Path

import pytest

import effage
from tests.support import holds, line_with

FILE = "breaker.effage"


def tables(done):
    return json.loads(done.stdout)["tables"]


def test_run_gives_the_librarys_numbers(cli, breaker):
    assert (
        tables(cli("run", FILE, "--trials", 100, "--seed", 5, "--threads", 1, "--json"))
        == effage.run(breaker, trials=100, seed=5).tables
    )


def test_run_prints_a_table_and_writes_files(cli, breaker):
    printed = cli("run", FILE, "--trials", 100, "--out", "a.svg", "--out", "b.xlsx").stdout
    assert all(text in printed for text in ("Unavailability (%)", "never", effage.run(breaker, trials=100).summary[0]))
    assert Path("a.svg").exists()
    assert Path("b.xlsx").exists()


def test_a_saved_run_goes_out_of_date_and_a_pinned_one_can_be_overlaid(cli):
    cli("run", FILE, "--trials", 50, "--save", "--pin", "First try")
    assert "results.breaker" not in cli("check", FILE).stdout
    cli("edit", FILE, "--set", "models.breaker.states.Worn.failure_rate=3e-5")
    assert line_with(cli("check", FILE).stdout, "warning", "results.breaker", "date")
    cli("run", FILE, "--overlay", "First try", "--out", "both.svg")
    assert "First try" in Path("both.svg").read_text(encoding="utf-8")


def test_explain(cli):
    for settings in (["--set", "current=10", "--set", "repairs=12"], ["--set", "current=10", "repairs=12"]):
        found = tables(cli("explain", FILE, *settings, "--json"))
        assert found["ageing"][1]["transition_time"] == pytest.approx(4800)
        assert found["outcomes"][0]["probability"] == pytest.approx(5 / 6)
    assert line_with(cli("explain", FILE, "--set", "current=99").stderr, (99, 50))


def test_history_reads_spoken_times(cli):
    assert tables(cli("history", FILE, "--interval", "5 months", "--json"))["shown"][0]["interval"] == 3650


def test_check_lists_everything_and_exits_2(cli):
    cli("edit", FILE, "--set", "models.breaker.study.intervals=[0]", "--set", "factors.current.changes.mean=-1")
    done = cli("check", FILE, "--json", code=2)
    assert [row["place"] for row in tables(done)["problems"]] == [
        "factors.current.changes.mean",
        "models.breaker.study.intervals[0]",
    ]
    assert done.stderr.count(f"{FILE}: error: ") == 2


@pytest.mark.parametrize(
    ("arguments", "values"),
    [
        (["run", "gone.effage"], ["gone.effage: error:", "no"]),
        (["run", "."], [".: error:", "folder"]),
        (["run", FILE, "--model", "braker"], ["'braker'", "'breaker'"]),
        (["run", FILE, "--method", "solve"], ["'solve'", "simulate"]),
        (["run", FILE, "--trials", 0], ["models.breaker.study.trials", 0]),
        (["run", FILE, "--seed", -1], ["models.breaker.study.seed", -1]),
        (["run", FILE, "--threads", 0], ["threads", 0]),
        (["run", FILE, "--out", "x.doc"], ["x.doc: error:", ".png", ".xlsx"]),
        (["explain", FILE, "--set", "curent=1"], ["'curent'", "'current'"]),
        (["explain", FILE, "--set", "current=nan"], ["--set current=nan", "number"]),
        (["explain", FILE, "--set", "current"], ["--set current", "NAME=VALUE"]),
        (["examples", "../x"], ["'../x'", "breaker", "poles"]),
        (["new", FILE], [f"{FILE}: error:", "exists"]),
        (["run", FILE, "--out", "plots"], ["plots: error:", "folder"]),
        (["compare", FILE, "--policy", "replace"], ["--policy replace", "STATE=ACTION"]),
        (["export", FILE, "--out", "."], [".: error:", ".fis"]),
        (["fleet", FILE, "gone.csv"], ["gone.csv: error:", "no"]),
        (["optimize", FILE, "--out", "no/tuned.effage"], ["tuned.effage: error:", "folder"]),
    ],
)
def test_bad_input_exits_2(cli, arguments, values):
    done = cli(*arguments, code=2)
    assert line_with(done.stderr, *values), done.stderr
    assert not done.stdout


def test_examples_never_overwrite_a_users_changes(cli):
    assert [row["name"] for row in tables(cli("examples", "--json"))["examples"]] == list(effage.examples())
    cli("edit", FILE, "--set", "title=2024", "--rename", "factors.current=amps", "--time-unit", "year")
    cli("examples", "breaker", code=2)
    project = effage.load(FILE)
    assert (project.title, list(project.factors), project.get("models.breaker.study.mission_time")) == (
        "2024",
        ["amps"],
        15,
    )


def test_markup_in_a_name_is_printed_as_typed(cli):
    cli("edit", FILE, "--rename", "models.breaker.states.1=[red]x[/] \x1b[2J")
    printed = cli("explain", FILE).stdout
    assert "[red]x[/]" in printed
    assert "\x1b" not in printed


def test_the_verbs_of_doubt(cli):
    cli(
        "edit",
        FILE,
        "--add-expert",
        "B",
        "--copy-of",
        "Expert 1",
        "--set",
        "models.breaker.study.intervals=[1750,3500]",
    )
    found = tables(cli("run", FILE, "--trials", 50, "--alpha", 0.5, "--max-failures", 9, "--refine", "--json"))
    assert (found["safe"][0]["alpha"], [row["expert"] for row in found["experts"]]) == (0.5, ["Expert 1", "B"])
    assert len(found["sweep"]) > 2
    influence = tables(cli("sensitivity", FILE, "--trials", 10, "--json", "--out", "tornado.svg"))["influence"]
    assert any(row["place"].startswith("experts[1]") and holds(row["question"], "B") for row in influence)
    policies = tables(cli("compare", FILE, "--trials", 50, "--policy", "Worn=repair;replace_after=2", "--json"))[
        "policies"
    ]
    assert holds(policies[0]["policy"], "2 repairs")


def test_a_code_page_can_be_named_for_a_sheet_and_a_fis_file(cli):
    worn = "models.breaker.states.Worn.ageing"
    Path("rules.csv").write_bytes("current;Answer;Weight;Reason\n;Small;1,000;дуга".encode("cp1251"))
    assert line_with(cli("sheet", FILE, worn, "--read", "rules.csv", code=2).stderr, ("'1,000'", 1000, 1))
    assert "Windows-1252" in cli("sheet", FILE, worn, "--read", "rules.csv", "--decimal", ",").stdout
    cli("sheet", FILE, worn, "--read", "rules.csv", "--decimal", ",", "--encoding", "cp1251")
    assert effage.load(FILE).get(f"{worn}.0.reason") == "дуга"
    cli("export", FILE, "--table", "Worn", "--out", "a.fis")
    Path("a.fis").write_bytes(Path("a.fis").read_text(encoding="utf-8").replace("current", "ток").encode("cp1251"))
    cli("import", "a.fis", "--encoding", "cp1251", "--into", FILE, "--table", "As new", "--out", "b.effage")
    assert list(effage.load("b.effage").factors) == ["current", "ток"]


@pytest.mark.parametrize("arguments", [["methods"], ["report", "--out", "r.html"]])
def test_a_scheduler_is_asked_for(cli, arguments):
    assert line_with(cli(*arguments, FILE, "--scheduler", " ", code=2).stderr, "scheduler", "empty")


def test_history_prints_what_happened(cli):
    printed = cli("history", FILE, "--interval", 3000).stdout
    events = [row["event"] for row in tables(cli("history", FILE, "--interval", 3000, "--json"))["history"]]
    assert printed.count("repair\n") == events.count("repair") > 0


def test_a_plot_that_goes_nowhere_is_told(cli):
    assert line_with(cli("run", FILE, "--trials", 10, "--plot", "cost").stderr, "warning:", "--out")


def test_a_copy_without_a_new_expert_is_warned_of(cli):
    assert line_with(cli("edit", FILE, "--copy-of", "Expert 1").stderr, "warning:", "--copy-of", "--add-expert")


def test_an_interview_is_given_and_its_schedule_found_from_the_command_line(cli):
    cli("examples", "poles")
    cli("edit", "poles.effage", "--time", "Sound=a third longer than Salt", "--when", "treatment=Creosote")
    cli("edit", "poles.effage", "--time", "Surface decay=6 to 10 years", "--scatter", "Surface decay=4 to 12 years")
    done = cli("explain", "poles.effage", "--set", "site=Wet clay", "--json")
    times = [row["transition_time"] for row in json.loads(done.stdout)["tables"]["ageing"]]
    assert times == pytest.approx([16 * 4 / 3, 8, 4])
    cli("optimize", "poles.effage", "--trials", 500, "--keep", "actions", "--max-failures", 0.2, "--out", "best.effage")
    best = effage.load("best.effage").models["pole"]
    assert (best.states[1].scatter.ninth, best.study.max_failures, best.states[1].action) == (12, 0.2, "repair")
    cli("new", "new.effage")
    cli("edit", "new.effage", "--life", "40 years")
    assert effage.load("new.effage").time_unit == "year"
    assert "--time" in cli("edit", "new.effage", "--when", "load=Low", code=2).stderr
