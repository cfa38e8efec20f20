"""The docs' commands, snippets and links work, and the generated pages are current."""

import logging
import re
import shlex
from contextlib import ExitStack
from pathlib import Path

import pytest
import typer

import effage
from docs.tools import reference
from effage.project import examples
from effage.project.json_text import format_json, parse_json
from effage_ui.cli import app
from effage_ui.window.manual.contents import HOME, anchor_of, contents
from tests.support import ROOT

MANUAL = ROOT / "docs" / "effage_manual"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "docs" / "architecture.md", *sorted(MANUAL.rglob("*.md"))]
FEW = 40
"""Histories, in place of those that an example or a page asks for."""
SCHEDULER = "tcp://HOST:8786"
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?m)^[ $]*effage (.*)")


def text_of(page):
    return page.read_text(encoding="utf-8")


def has_code(page):
    """The reference's `pycon` blocks are docstrings, which tests/test_python_api.py runs."""
    return any(language == "python" or COMMAND.search(text) for language, text in FENCE.findall(text_of(page)))


def name_of(page):
    return f"{page.parent.name}/{page.name}" if page.is_relative_to(MANUAL) else page.name


@pytest.fixture
def few_histories(monkeypatch):
    whole, file_of = examples.example_bytes, examples.example_file

    def few(name):
        data = parse_json(whole(name))
        for model in data["models"].values():
            model["study"]["trials"] = FEW
        return format_json(data).encode("utf-8")

    def few_records(name):
        content, path = file_of(name)
        return (b"\n".join(content.splitlines()[:150]) if name == "pole-records" else content), path

    monkeypatch.setattr(examples, "example_bytes", few)
    monkeypatch.setattr(examples, "example_file", few_records)
    monkeypatch.setattr("effage.records.engine.posterior._MOST_DRAWS", 256)


@pytest.fixture
def blocks(page):
    """The page's code. In place of the `dask` commands that it shows, a cluster runs in this process."""
    text = re.sub(r"(--trials |trials=)[\d_]+", rf"\g<1>{FEW}", text_of(page))
    with ExitStack() as stack:
        if SCHEDULER in text:
            from distributed import LocalCluster

            options = {"protocol": "tcp", "dashboard_address": "127.0.0.1:0", "silence_logs": logging.CRITICAL}
            cluster = LocalCluster(
                host="127.0.0.1", n_workers=1, processes=False, scheduler_kwargs={"dashboard": False}, **options
            )
            text = text.replace(SCHEDULER, stack.enter_context(cluster).scheduler_address)
        yield FENCE.findall(text)


@pytest.mark.parametrize("page", list(filter(has_code, PAGES)), ids=name_of)
def test_what_a_page_shows_runs(few_histories, cli, page, blocks):
    for language, text in blocks:
        if language == "python":
            exec(compile(text, page.name, "exec"), {})  # noqa: S102
            continue
        for line in COMMAND.findall(text):
            words = shlex.split(line, comments=True)
            cli(*words)
            assert all(Path(words[at + 1]).exists() for at, word in enumerate(words) if word == "--out")


def test_the_verbs_and_flags_in_running_text_exist():
    verbs = typer.main.get_command(app).commands
    flags = {name: {flag for one in verb.params for flag in one.opts} | {"--help"} for name, verb in verbs.items()}
    for page in PAGES:
        for verb, rest in re.findall(r"`effage ([a-z]+)\b([^`]*)`", FENCE.sub("", text_of(page))):
            assert set(re.findall(r"--[a-z-]+", rest)) <= flags[verb], page


def test_the_help_and_the_reference_name_every_verb_and_function(cli):
    listed, manual = cli("--help").stdout, text_of(MANUAL / "reference" / "commands.md")
    for verb in typer.main.get_command(app).commands:
        assert f"\n  {verb} " in listed
        assert f"\n## {verb}\n" in manual
    assert [name for name in effage.__all__ if f"`{name}`" not in text_of(MANUAL / "reference" / "python.md")] == []


# The schema's text depends on pydantic's version; tests/project/test_file.py compares its keys.
@pytest.mark.parametrize("page", [path for path in reference.FILES if path.suffix == ".md"], ids=name_of)
def test_a_generated_page_is_the_present_one(page):
    assert text_of(page) == reference.FILES[page](), "run: python -m docs.tools.reference"


def test_links_lead_somewhere():
    anchors = {page: {anchor_of(x) for x in re.findall(r"(?m)^#+ (.*)", text_of(page))} for page in PAGES}
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", FENCE.sub("", text_of(page))):
            path = (page.parent / (target or page.name)).resolve()
            assert path.exists(), (page, target)
            assert not anchor or anchor in anchors[path], (page, target, anchor)
            assert path.is_relative_to(MANUAL) or not page.is_relative_to(MANUAL), "it would not be in the wheel"


def test_the_contents_list_every_page_and_every_picture_is_shown():
    listed = [MANUAL / path for pages in contents().values() for path in pages.values()]
    assert sorted([MANUAL / HOME, *listed]) == sorted(MANUAL.rglob("*.md"))
    everything = "".join(map(text_of, PAGES))
    pictures = [path for path in MANUAL.rglob("*") if path.suffix in (".png", ".svg")]
    assert [path for path in pictures if f"{path.parent.name}/{path.name})" not in everything] == []


def test_the_citation_has_the_present_version():
    assert f"\nversion: {effage.__version__}\n" in text_of(ROOT / "CITATION.cff")
