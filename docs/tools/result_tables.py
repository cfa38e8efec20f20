"""Writes docs/reference/result-tables.md from the declarations: `uv run python -m docs.tools.result_tables`."""

from pathlib import Path

from effage.base.result_columns import COLUMNS
from effage.base.result_tables import TABLES

PAGE = Path(__file__).parents[1] / "reference" / "result-tables.md"
_INTRODUCTION = """# Result tables

Every study gives named tables. `--table NAME` prints one, `--out FILE.csv` exports it, and in Python it is
`result.tables[NAME]`. A column `x_se` is the standard error of `x`. A fleet's `assets` also has `at FACTOR` for each
factor that its register gives. This page is generated from the code.
"""
_UNITS = {
    "time": "The project's time unit",
    "interval": "The project's time unit; empty is never",
    "cost": "The project's currency",
    "fraction": "From 0 to 1; shown in %",
    "flag": "True or false",
}


def _names(words: str) -> str:
    return ", ".join(f"`{name}`" for name in words.replace("±", "").split())


def page() -> str:
    lines = [_INTRODUCTION, "| Table | Holds | From | Columns | Where they apply |", "|---|---|---|---|---|"]
    for name, table in TABLES.items():
        lines.append(
            f"| `{name}` | {table.title} | {table.made_by} | {_names(table.columns)} | {_names(table.sometimes)} |"
        )
    lines += ["", "## Columns", "", "| Column | Means | Unit |", "|---|---|---|"]
    lines += [f"| `{name}` | {column.meaning} | {_UNITS.get(column.kind, '')} |" for name, column in COLUMNS.items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
