"""The verbs that open the window."""

from itertools import count
from pathlib import Path
from typing import Annotated

import typer

from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import effage, errors, terminal
from effage_ui.cli.options import Output
from effage_ui.qt import QtUnavailable, has_display, require_qt


@subcommand("demo")
def demo() -> None:
    """Open the circuit-breaker example, and run it."""
    obstacle = _obstacle()
    if not obstacle:
        from effage_ui.window.app import open_window

        raise typer.Exit(open_window(example="breaker"))

    errors.say(f"{obstacle}\nRunning the same study in the terminal instead.")
    names = (Path(f"breaker-unavailability{'' if number == 1 else f'-{number}'}.png") for number in count(1))
    unused = next(name for name in names if not name.exists())
    terminal.present(terminal.study(effage.run, effage.example("breaker")), Output(out=[unused]))


@subcommand("open")
def open_project(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A project file.", readable=False)] = None,
) -> None:
    """Open the window. The word `open` may be left out."""
    if obstacle := _obstacle():
        if file:
            effage.load(file)  # a bad file is the first thing to hear of
        errors.say(f"{obstacle}\nThe other verbs need no window: see `effage --help`.")
        raise typer.Exit(1)
    from effage_ui.window.app import open_window

    raise typer.Exit(open_window(file))


def _obstacle() -> str:
    """Why no window can open, or "" if one can."""
    if not has_display():
        return "There is no display, so the window cannot open."
    try:
        require_qt()
    except QtUnavailable as error:
        return str(error)
    return ""
