"""Talking to the terminal: errors, tables and results."""

import json
import sys
import textwrap
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from shutil import get_terminal_size
from typing import Any, TypeVar

import typer

import effage
from effage.base.units import printable
from effage.reporting.tables.main_tables import fitted, main_tables
from effage.reporting.tables.table import Table
from effage_ui.cli.errors import say
from effage_ui.cli.grid import table_lines
from effage_ui.cli.options import Output
from effage_ui.cli.watching import watch

T = TypeVar("T")

_PIPED_WIDTH = 200


def write(text: str) -> None:
    typer.echo(printable(text))


def print_json(data: Any) -> None:
    typer.echo(json.dumps(data, allow_nan=False))


def _width() -> int:
    return get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH


def print_table(table: Table) -> None:
    typer.echo("\n".join([*table_lines(table, _width()), ""]))


def study(function: Callable[..., T], *arguments: Any, scheduler: str | None = None, **options: Any) -> T:
    return watch(lambda control: function(*arguments, **options, control=control), scheduler)


def present(result: effage.Result, output: Output, overlays: Mapping[str, effage.Result] | None = None) -> None:
    """Print the main tables, or the one asked for, and then the findings; and write the files."""
    for warning in result.warnings:
        say(f"warning: {warning}")
    if output.as_json:
        print_json(result.model_dump(mode="json"))
    else:
        for table in [fitted(result, output.table, _width())] if output.table else main_tables(result, _width()):
            print_table(table)
        details = (*result.details, "") if result.details else ()
        for line in (*details, *result.summary):  # the decision stays in view
            write(_wrapped(line))
    for path in output.exports():
        effage.export(result, path, plot=output.plot, table=output.table, overlays=overlays, subject=output.subject)
        say(f"Wrote {path}")
    if not output.out and (output.plot or output.subject or overlays):
        say("warning: no plot was written; name a file with --out")
    elif not (output.out or output.table or output.as_json) and sys.stdout.isatty():
        _offer_more(result)


def _wrapped(line: str) -> str:
    """Between words, which a terminal would not do by itself."""
    return textwrap.fill(line, _width(), subsequent_indent="  ") if sys.stdout.isatty() else line


def _offer_more(result: effage.Result) -> None:
    offers = {
        "--table": [name for name, rows in result.tables.items() if rows],
        "--out FILE.png --plot": list(effage.plots(result)),
    }
    for option, names in offers.items():
        if names:
            typer.secho(_wrapped(f"For {option}: {', '.join(names)}"), err=True, dim=True)


def save(project: effage.Project, path: Path) -> None:
    """For a verb whose output is a result, so that this goes to standard error."""
    effage.save(project, path)
    say(f"Wrote {path}")


def report_written(path: Path, notes: Sequence[str] = (), *, as_json: bool) -> None:
    if as_json:
        print_json({"tables": {"files": [{"path": str(path)}], "notes": [{"note": note} for note in notes]}})
    else:
        write("\n".join([*(f"note: {note}" for note in notes), f"Wrote {path}"]))
