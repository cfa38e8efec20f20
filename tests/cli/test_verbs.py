import json
from pathlib import Path

import pytest

import effage

FILE = "breaker.effage"


def tables(done):
    return json.loads(done.stdout)["tables"]


def test_run_gives_the_librarys_numbers(cli, breaker):
    assert (
        tables(cli("run", FILE, "--trials", 100, "--seed", 5, "--threads", 1, "--json"))
        == effage.run(breaker, trials=100, seed=5).tables
    )


def test_run_prints_a_table_and_writes_files(cli):
    printed = cli("run", FILE, "--trials", 100, "--out", "a.svg", "--out", "b.xlsx").stdout
    assert all(text in printed for text in ("Unavailability (%)", "never", "Inspect every"))
    assert Path("a.svg").exists()
    assert Path("b.xlsx").exists()


def test_a_saved_run_goes_out_of_date_and_a_pinned_one_can_be_overlaid(cli):
    cli("run", FILE, "--trials", 50, "--save", "--pin", "First try")
    assert "out of date" not in cli("check", FILE).stdout
    cli("edit", FILE, "--set", "models.breaker.states.Worn.failure_rate=3e-5")
    assert "results.breaker: the saved result is out of date" in cli("check", FILE).stdout
    cli("run", FILE, "--overlay", "First try", "--out", "both.svg")
    assert "First try" in Path("both.svg").read_text(encoding="utf-8")


def test_explain(cli):
    for settings in (["--set", "current=10", "--set", "repairs=12"], ["--set", "current=10", "repairs=12"]):
        found = tables(cli("explain", FILE, *settings, "--json"))
        assert found["ageing"][1]["transition_time"] == pytest.approx(4800)
        assert found["outcomes"][0]["probability"] == pytest.approx(5 / 6)
    assert "counts as 50" in cli("explain", FILE, "--set", "current=99").stderr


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
    ("arguments", "cause"),
    [
        (["run", "gone.effage"], "gone.effage: error: there is no such file"),
        (["run", "."], "this is a folder"),
        (["run", FILE, "--model", "braker"], "did you mean 'breaker'"),
        (["run", FILE, "--method", "solve"], "unknown method 'solve'"),
        (["run", FILE, "--trials", 0], "number of trials"),
        (["run", FILE, "--seed", -1], "seed cannot be negative"),
        (["run", FILE, "--threads", 0], "number of threads"),
        (["run", FILE, "--out", "x.doc"], "x.doc: error: expected a name"),
        (["explain", FILE, "--set", "curent=1"], "did you mean 'current'"),
        (["explain", FILE, "--set", "current=nan"], "expected a number"),
        (["explain", FILE, "--set", "current"], "expected NAME=VALUE"),
        (["examples", "../x"], "unknown example"),
        (["new", FILE], "this file exists"),
        (["run", FILE, "--out", "plots"], "there is no such folder"),
        (["compare", FILE, "--policy", "replace"], "expected STATE=ACTION"),
        (["export", FILE, "--out", "."], "expected a name that ends in .fis"),
        (["fleet", FILE, "gone.csv"], "gone.csv: error: there is no such file"),
        (["optimize", FILE, "--out", "no/tuned.effage"], "its folder does not exist"),
    ],
)
def test_bad_input_exits_2(cli, arguments, cause):
    done = cli(*arguments, code=2)
    assert cause in done.stderr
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
    assert any(row["question"].startswith("Ask B: ") for row in influence)
    policies = tables(cli("compare", FILE, "--trials", 50, "--policy", "Worn=repair;replace_after=2", "--json"))[
        "policies"
    ]
    assert policies[0]["policy"].endswith("at most 2 repairs")


def test_a_code_page_can_be_named_for_a_sheet_and_a_fis_file(cli):
    worn = "models.breaker.states.Worn.ageing"
    Path("rules.csv").write_bytes("current;Answer;Weight;Reason\n;Small;1,000;дуга".encode("cp1251"))
    assert "could mean 1000 or 1" in cli("sheet", FILE, worn, "--read", "rules.csv", code=2).stderr
    assert "Windows-1252" in cli("sheet", FILE, worn, "--read", "rules.csv", "--decimal", ",").stdout
    cli("sheet", FILE, worn, "--read", "rules.csv", "--decimal", ",", "--encoding", "cp1251")
    assert effage.load(FILE).get(f"{worn}.0.reason") == "дуга"
    cli("export", FILE, "--table", "Worn", "--out", "a.fis")
    Path("a.fis").write_bytes(Path("a.fis").read_text(encoding="utf-8").replace("current", "ток").encode("cp1251"))
    cli("import", "a.fis", "--encoding", "cp1251", "--into", FILE, "--table", "As new", "--out", "b.effage")
    assert list(effage.load("b.effage").factors) == ["current", "ток"]


@pytest.mark.parametrize("arguments", [["methods"], ["report", "--out", "r.html"]])
def test_a_scheduler_is_asked_for(cli, arguments):
    assert "the scheduler's address is empty" in cli(*arguments, FILE, "--scheduler", " ", code=2).stderr


def test_history_prints_what_happened(cli):
    printed = cli("history", FILE, "--interval", 3000).stdout
    events = [row["event"] for row in tables(cli("history", FILE, "--interval", 3000, "--json"))["history"]]
    assert printed.count("repair\n") == events.count("repair") > 0


def test_a_plot_that_goes_nowhere_is_told(cli):
    assert "name a file with --out" in cli("run", FILE, "--trials", 10, "--plot", "cost").stderr


def test_a_copy_without_a_new_expert_is_warned_of(cli):
    assert "--copy-of does nothing" in cli("edit", FILE, "--copy-of", "Expert 1").stderr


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
