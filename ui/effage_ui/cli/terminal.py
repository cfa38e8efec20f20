"""Talking to the terminal: errors, tables and results."""

import json
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from shutil import get_terminal_size
from typing import Any

import typer

import effage
from effage.base.units import printable
from effage.reporting.digest import fitted, main_tables
from effage.reporting.tables import Table
from effage_ui.cli.options import Output
from effage_ui.cli.watching import watch
from effage_ui.qt import QtUnavailable

_PIPED_WIDTH = 200


def say(text: str) -> None:
    """Anything that is not the result goes to standard error."""
    typer.echo(printable(text), err=True)


def write(text: str) -> None:
    typer.echo(printable(text))


@contextmanager
def reporting_errors(file: Path | None = None) -> Iterator[None]:
    try:
        yield
    except effage.InputError as error:
        source = error.file or file
        for problem in error.problems:
            say(f"{source}: {problem.severity}: {problem}" if source else f"{problem.severity}: {problem}")
        raise typer.Exit(2) from None
    except QtUnavailable as error:
        say(str(error))
        raise typer.Exit(1) from None


def print_json(data: Any) -> None:
    typer.echo(json.dumps(data, allow_nan=False))


def _width() -> int:
    return get_terminal_size().columns if sys.stdout.isatty() else _PIPED_WIDTH


def print_table(table: Table) -> None:
    """Where the terminal is narrow, words wrap and numbers do not."""
    from rich import box
    from rich.cells import cell_len
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    is_narrow = max(map(cell_len, str(table).splitlines())) + len(table.headings) > _width()
    for at, heading in enumerate(map(printable, table.headings)):
        if table.is_numeric(at):
            least = max(map(cell_len, [*heading.split(), *(row[at] for row in table.cells)]))
            grid.add_column(Text(heading), justify="right", overflow="fold", width=least if is_narrow else None)
        else:
            grid.add_column(Text(heading), overflow="fold")
    for number, row in enumerate(table.cells):
        grid.add_row(*(Text(printable(cell)) for cell in row), style="bold reverse" if number == table.marked else "")
    console = Console(width=_width())
    if table.title:
        console.print(Text(table.title, "bold"))
    console.print(grid)
    console.print()


def study(
    verb: Callable[..., effage.Result], *arguments: Any, scheduler: str | None = None, **options: Any
) -> effage.Result:
    return watch(lambda control: verb(*arguments, **options, control=control), scheduler)


def present(result: effage.Result, output: Output, overlays: Mapping[str, effage.Result] | None = None) -> None:
    """Print the main tables, or the one asked for, and then the findings; and write the files."""
    for warning in result.warnings:
        say(f"warning: {warning}")
    if output.as_json:
        print_json(result.model_dump(mode="json"))
    else:
        for table in [fitted(result, output.table, _width())] if output.table else main_tables(result, _width()):
            print_table(table)
        for line in result.summary:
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


def report_written(path: Path, notes: Sequence[str] = (), *, as_json: bool) -> None:
    if as_json:
        print_json({"tables": {"files": [{"path": str(path)}], "notes": [{"note": note} for note in notes]}})
    else:
        write("\n".join([*(f"note: {note}" for note in notes), f"Wrote {path}"]))
