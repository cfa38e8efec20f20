"""Where the manual's pages are, and their order. The site takes its navigation from here too."""

import re
from importlib.resources import files
from pathlib import Path

HOME = "index.md"


def folder() -> Path:
    return Path(str(files("effage_manual")))


def text_of(page: str) -> str:
    return (folder() / page).read_text(encoding="utf-8")


def contents() -> dict[str, dict[str, str]]:
    """By chapter, each page's title and path: the links that open the list items of the home page."""
    chapters = (chapter.partition("\n") for chapter in text_of(HOME).split("\n## ")[1:])
    return {title: dict(re.findall(r"(?m)^- \[(.+?)\]\((.+?)\)", text)) for title, _, text in chapters}


def anchor_of(heading: str) -> str:
    """As MkDocs spells it, so that one link serves the site and the window."""
    return re.sub(r"[-\s]+", "-", re.sub(r"[^\w\s-]", "", heading, flags=re.ASCII).strip().lower())
