"""Running a study with a progress bar, and stopping it at Ctrl-C."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

import typer

from effage import Control, Progress
from effage.base.units import printable

T = TypeVar("T")
INTERRUPTED = 130


def watch(work: Callable[[Control], T], scheduler: str | None = None) -> T:
    """`work` runs on another thread, so that Ctrl-C is heard even while compiling."""
    outcome: Future[T] = Future()

    def target(control: Control) -> None:
        try:
            with control.on_cluster(scheduler):
                result = work(control)
            outcome.set_result(result)
        except BaseException as error:
            outcome.set_exception(error)

    with _progress_bar() as show:
        control = Control(show)
        thread = threading.Thread(target=copy_context().run, args=(target, control), daemon=True)
        try:
            thread.start()
            while not outcome.done():
                thread.join(0.1)
            return outcome.result()
        except KeyboardInterrupt:
            control.cancel()
    typer.echo("Cancelled.", err=True)
    try:
        outcome.exception(timeout=0.5)
    except (TimeoutError, KeyboardInterrupt):
        os._exit(INTERRUPTED)  # the compiler cannot be stopped, and must not see the interpreter shut down
    raise typer.Exit(INTERRUPTED)


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None]]:
    """Each message is said once. Only a terminal gets the bar."""
    said = {""}

    def announce(progress: Progress, print_line: Callable[[str], None]) -> None:
        if progress.message not in said:
            said.add(progress.message)
            print_line(printable(progress.message))

    if not sys.stderr.isatty():
        yield lambda progress: announce(progress, lambda line: typer.echo(line, err=True))
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Working", total=None)

        def show(progress: Progress) -> None:
            announce(progress, lambda line: bar.console.print(line, markup=False, emoji=False, highlight=False))
            bar.update(task, completed=progress.done, total=progress.total or None)

        yield show
