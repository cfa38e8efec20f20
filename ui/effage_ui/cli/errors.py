"""Errors and remarks, which go to standard error."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

import effage
from effage.base.units import printable
from effage_ui.qt import QtUnavailable


def say(text: str) -> None:
    """Anything that is not the result goes to standard error."""
    typer.echo(printable(text), err=True)


@contextmanager
def reporting_errors(file: Path | None = None) -> Iterator[None]:
    try:
        yield
    except effage.InputError as error:
        source = error.file or file
        for problem in error.problems:
            line = re.sub(
                r"the argument `(\w+)`", lambda x: f"--{x[1].replace('_', '-')}", f"{problem.severity}: {problem}"
            )
            say(f"{source}: {line}" if source else line)
        raise typer.Exit(2) from None
    except QtUnavailable as error:
        say(str(error))
        raise typer.Exit(1) from None
