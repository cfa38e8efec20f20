"""Talking to the terminal: errors, progress, Ctrl-C and results."""

import json
import os
import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from shutil import get_terminal_size
from typing import Any, TypeVar

import typer

import effage
from effage.base.units import printable
from effage.reporting.export import check_target
from effage.reporting.tables import Table
from effage_ui.qt import QtUnavailable

T = TypeVar("T")
INTERRUPTED = 130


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


def watch(work: Callable[[effage.Control], T]) -> T:
    """Do `work` with a progress bar. It runs on another thread, so that Ctrl-C is heard even while compiling."""
    outcome: Future[T] = Future()
    with _progress_bar() as show:
        control = effage.Control(show)

        def target() -> None:
            try:
                outcome.set_result(work(control))
            except BaseException as error:
                outcome.set_exception(error)

        thread = threading.Thread(target=target, daemon=True)
        try:
            thread.start()
            while not outcome.done():
                thread.join(0.1)
            return outcome.result()
        except KeyboardInterrupt:
            control.cancel()
    say("Cancelled.")
    try:
        outcome.exception(timeout=0.5)
    except (TimeoutError, KeyboardInterrupt):
        os._exit(INTERRUPTED)  # the compiler cannot be stopped, and must not see the interpreter shut down
    raise typer.Exit(INTERRUPTED)


@contextmanager
def _progress_bar() -> Iterator[Callable[[effage.Progress], None]]:
    said: set[str] = {""}

    def announce(progress: effage.Progress, print_line: Callable[[str], None] = say) -> None:
        if progress.message not in said:
            said.add(progress.message)
            print_line(progress.message)

    if not sys.stderr.isatty():
        yield announce
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Working", total=None)

        def show(progress: effage.Progress) -> None:
            announce(progress, lambda line: bar.console.print(line, markup=False, highlight=False))
            bar.update(task, completed=progress.done, total=progress.total or None)

        yield show


def print_json(data: Any) -> None:
    typer.echo(json.dumps(data, allow_nan=False))


def print_table(table: Table) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table as Grid
    from rich.text import Text

    grid = Grid(box=box.SIMPLE_HEAD, title=Text(table.title, "bold"), title_justify="left", pad_edge=False)
    for column, heading in enumerate(table.headings):
        grid.add_column(Text(heading), justify="right" if table.is_numeric(column) else "left", overflow="fold")
    for number, row in enumerate(table.cells):
        grid.add_row(*(Text(printable(cell)) for cell in row), style="bold reverse" if number == table.marked else "")
    Console(width=None if sys.stdout.isatty() else 200).print(grid)


def load(file: Path, out: Sequence[Path] | None) -> effage.Project:
    """Open a project, and refuse at once any path in `out` that could not be written afterwards."""
    project = effage.load(file)
    for path in out or ():
        check_target(path)
    return project


def study(
    verb: Callable[..., effage.Result], *arguments: Any, scheduler: str | None = None, **options: Any
) -> effage.Result:
    def work(control: effage.Control) -> effage.Result:
        with control.on_cluster(scheduler):
            return verb(*arguments, **options, control=control)

    return watch(work)


def present(
    result: effage.Result,
    tables: Sequence[str],
    *,
    as_json: bool,
    out: Sequence[Path] | None = None,
    plot: str | None = None,
    table: str | None = None,
    overlays: Mapping[str, effage.Result] | None = None,
    subject: str | None = None,
) -> None:
    """Print `tables`, or the one `table` asked for, and the summary; then write the files."""
    for warning in result.warnings:
        say(f"warning: {warning}")
    if as_json:
        print_json(result.model_dump(mode="json"))
    else:
        roomy = not sys.stdout.isatty() or get_terminal_size().columns >= 115
        for name in [table] if table else [name for name in tables if result.tables.get(name)]:
            print_table(effage.table(result, name, margins=roomy))
        for line in result.summary:
            write(line)
    for path in out or ():
        effage.export(result, path, plot=plot, table=table, overlays=overlays, subject=subject)
        say(f"Wrote {path}")


def report_written(path: Path, notes: Sequence[str] = (), *, as_json: bool) -> None:
    if as_json:
        print_json({"tables": {"files": [{"path": str(path)}], "notes": [{"note": note} for note in notes]}})
    else:
        write("\n".join([*(f"note: {note}" for note in notes), f"Wrote {path}"]))
