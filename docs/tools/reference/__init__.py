"""The files that are generated from the code. `uv run python -m docs.tools.reference` writes them all."""

import json
from collections.abc import Callable
from pathlib import Path

import effage
from docs.tools.reference import commands, examples, file_keys, python, result_tables

_DOCS = Path(__file__).parents[2]
_PAGES = _DOCS / "effage_manual" / "reference"
FILES: dict[Path, Callable[[], str]] = {
    _PAGES / "commands.md": commands.page,
    _PAGES / "examples.md": examples.page,
    _PAGES / "file-keys.md": file_keys.page,
    _PAGES / "python.md": python.page,
    _PAGES / "result-tables.md": result_tables.page,
    _DOCS / "project.schema.json": lambda: json.dumps(effage.json_schema(), indent=1) + "\n",
}
