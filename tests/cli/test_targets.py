"""A long run is not lost to a file that cannot be written."""

import errno
import json
from pathlib import Path

import openpyxl
import pytest

import effage
from effage_ui.cli import terminal, watching
from tests.support import hold, holds


@pytest.fixture
def no_study(monkeypatch):
    for module in (terminal, watching):
        monkeypatch.setattr(module, "watch", lambda *_: pytest.fail("the study started"))


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("run --out a.xlsx", "a.xlsx"),
        ("run --save", "breaker.effage"),
        ("run --pin before", "breaker.effage"),
        ("fleet --out a.csv", "a.csv"),
        ("report --out a.pdf", "a.pdf"),
        ("optimize --out a.effage", "a.effage"),
        ("learn --out a.effage", "a.effage"),
        ("plan --out a.effage", "a.effage"),
    ],
)
def test_an_open_target_is_refused_before_the_study(cli, no_study, monkeypatch, words, name):
    Path(name).touch()
    hold(monkeypatch, name)
    assert holds(cli(*words.split(), "breaker.effage", code=2).stderr, f"close {name}")


@pytest.mark.parametrize("target", ["out", "out/a.csv"])
def test_a_folder_that_takes_no_file_is_refused_before_the_study(cli, no_study, monkeypatch, target):
    def deny(*_, **__):
        raise PermissionError(errno.EACCES, "Permission denied")

    Path("out").mkdir()
    monkeypatch.setattr(Path, "touch", deny)
    said = cli("run", "breaker.effage", "--out", target, code=2).stderr
    assert holds(said, (f"{Path(target)}:", "Permission denied"))


def test_an_open_table_in_the_target_folder_is_warned_of(cli, monkeypatch):
    Path("out").mkdir()
    Path("out/other.csv").touch()
    hold(monkeypatch, "out/other.csv")
    assert holds(cli("factors", "breaker.effage", "--out", "out").stderr, ("warning", "other.csv", "close"))


def test_a_fleet_keeps_its_journal_until_its_results_are_written(cli, monkeypatch):
    Path("register.csv").write_text("id,current\nA,20\nB,45", encoding="utf-8")
    words = ("fleet", "breaker.effage", "register.csv", "--trials", 20, "--out", "a.csv", "--json")
    with monkeypatch.context() as patch:
        hold(patch, "a.csv")  # it does not exist yet, so this shows only after the run
        first = json.loads(cli(*words, code=2).stdout)["tables"]
    second = json.loads(cli(*words).stdout)["tables"]
    assert [tables["fleet"][0]["resumed"] for tables in (first, second)] == [0, 2]
    assert first["assets"] == second["assets"]
    assert list(Path("home").rglob("*.jsonl")) == []


def test_no_sheet_has_the_name_that_excel_reserves(breaker_run):
    effage.export(breaker_run, "a.xlsx")
    book = openpyxl.load_workbook("a.xlsx")
    assert "history" not in map(str.lower, book.sheetnames)
    assert book["history table"].max_row == len(breaker_run.tables["history"]) + 1
