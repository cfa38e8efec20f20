"""Every `effage` command and every Python snippet in the docs works."""

import logging
import re
import shlex
from contextlib import ExitStack
from pathlib import Path

import pytest
import typer

import effage
from effage.project import examples
from effage.project.json_text import format_json, parse_json
from effage_ui.cli import app
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SCHEDULER = "tcp://HOST:8786"
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def few_histories(monkeypatch):
    whole = examples.example_bytes

    def few(name):
        data = parse_json(whole(name))
        for model in data["models"].values():
            model["study"]["trials"] = 40
        return format_json(data).encode("utf-8")

    monkeypatch.setattr(examples, "example_bytes", few)
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 256)


@pytest.fixture
def blocks(page):
    """The page's code. In place of the `dask` commands that it shows, a cluster runs in this process."""
    text = text_of(page)
    with ExitStack() as stack:
        if SCHEDULER in text:
            from distributed import LocalCluster

            options = {"protocol": "tcp", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.CRITICAL}
            cluster = LocalCluster(
                host="127.0.0.1", n_workers=1, processes=False, scheduler_kwargs={"dashboard": False}, **options
            )
            text = text.replace(SCHEDULER, stack.enter_context(cluster).scheduler_address)
        yield FENCE.findall(text)


@pytest.mark.parametrize("page", [page for page in PAGES if FENCE.search(text_of(page))], ids=lambda page: page.name)
def test_what_a_page_shows_runs(few_histories, cli, page, blocks):
    for language, text in blocks:
        if language == "python":
            exec(compile(text, page.name, "exec"), {})  # noqa: S102
            continue
        for line in re.findall(r"(?m)^[ $]*effage (.*)", text):
            words = shlex.split(line, comments=True)
            cli(*words)
            assert all(Path(words[at + 1]).exists() for at, word in enumerate(words) if word == "--out")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_verbs_and_flags_in_running_text_exist(page):
    verbs = typer.main.get_command(app).commands
    flags = {name: {flag for one in verb.params for flag in one.opts} | {"--help"} for name, verb in verbs.items()}
    for verb, rest in re.findall(r"`effage ([a-z]+)\b([^`]*)`", FENCE.sub("", text_of(page))):
        assert set(re.findall(r"--[a-z-]+", rest)) <= flags[verb]


def test_the_help_and_the_manual_name_every_verb_and_function(cli):
    listed, manual = cli("--help").stdout, text_of(ROOT / "docs" / "command-line.md")
    for verb in typer.main.get_command(app).commands:
        assert f"\n  {verb} " in listed
        assert f"`{verb}`" in manual
    assert [name for name in effage.__all__ if f"`{name}`" not in text_of(ROOT / "docs" / "python.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = page.parent / (target or page.name)
        assert path.exists()
        headings = re.findall(r"(?m)^#+ (.*)", text_of(path)) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]
