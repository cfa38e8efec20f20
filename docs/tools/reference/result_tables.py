"""The page on result tables, their columns and the plots, from their declarations."""

from docs.tools.reference.markup import document, prose, table
from effage.base.result_columns import COLUMNS
from effage.base.result_tables import TABLES
from effage.reporting.plots.catalogue import _PLOTS

_INTRODUCTION = """# Result tables

Every study gives named tables. `--table NAME` prints one, `--out FILE.csv` exports it, and in Python it is
`result.tables[NAME]`. A column `x_se` is the standard error of `x`. The table `assets` also has `at FACTOR` for each
factor that its register gives. This page is generated from the code.
"""
_PLOTTING = "A result has a plot if it has the plot's table. Choose one with `--plot NAME` or `effage.figure`."
_UNITS = {
    "time": "The project's time unit",
    "interval": "The project's time unit; empty is never",
    "cost": "The project's currency",
    "fraction": "From 0 to 1; shown in %",
    "flag": "True or false",
}


def _names(words: str) -> str:
    return ", ".join(f"`{name}`" for name in words.replace("±", "").split())


def _columns(always: str, sometimes: str) -> str:
    return _names(always) + (f"; where they apply, {_names(sometimes)}" if sometimes else "")


def page() -> str:
    tables = [(f"`{x}`", one.title, one.made_by, _columns(one.columns, one.sometimes)) for x, one in TABLES.items()]
    columns = [(f"`{name}`", prose(one.meaning), _UNITS.get(one.kind, "")) for name, one in COLUMNS.items()]
    plots = [(f"`{name}`", one.title, f"`{one.table}`") for name, one in _PLOTS.items()]
    return document(
        _INTRODUCTION,
        "## Tables",
        table(["Table", "Holds", "From", "Columns"], tables),
        "## Columns",
        table(["Column", "Means", "Unit"], columns),
        "## Plots",
        _PLOTTING,
        table(["Plot", "Shows", "Table"], plots),
    )
