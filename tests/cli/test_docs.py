"""Every `effage` command and every Python snippet in the docs works."""

import re
import shlex
from pathlib import Path

import pytest

import effage
from effage.project import examples
from effage.project.text import format_json, parse_json
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.fixture
def few_histories(monkeypatch):
    whole = examples.example_bytes

    def few(name):
        data = parse_json(whole(name))
        for model in data["models"].values():
            model["study"]["trials"] = 40
        return format_json(data).encode("utf-8")

    monkeypatch.setattr(examples, "example_bytes", few)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_what_a_page_shows_runs(few_histories, cli, page):
    for language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), {"effage": effage})  # noqa: S102
            continue
        for words in (shlex.split(line, comments=True) for line in text.splitlines() if line.startswith("effage ")):
            # A PDF needs a Qt application of its own; test_process.py writes one.
            words = [word.replace("report.pdf", "report.html") for word in words]
            cli(*words[1:])
            assert all(Path(words[at + 1]).exists() for at, word in enumerate(words) if word == "--out")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / (target or page.name)
        assert path.exists()
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8")) if anchor else []
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", x).lower().replace(" ", "-") for x in headings]
