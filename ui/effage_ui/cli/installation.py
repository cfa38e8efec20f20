"""The verbs that finish an installation."""

from typing import Annotated

import typer

from effage_ui.cli.command import subcommand
from effage_ui.cli.deferred import terminal


@subcommand("prepare")
def prepare() -> None:
    """Compile the engines now, so that no first run waits."""
    from effage.entry_points.engines import compile_engines

    terminal.study(compile_engines)
    import matplotlib.font_manager  # noqa: F401  # its first import lists the system's fonts, which is slow too

    terminal.write("The engines are compiled.")


@subcommand("desktop")
def desktop(remove: Annotated[bool, typer.Option("--remove", help="Take them away again.")] = False) -> None:
    """On Linux, add a menu entry and the .effage file type.

    They are for this user, and start this installation of effage.
    """
    from effage_ui.cli import desktop_entry

    if remove:
        lines = [f"Removed {path}" for path in desktop_entry.uninstall()] or ["There was nothing to remove."]
    else:
        lines = [f"Wrote {path}" for path in desktop_entry.install()]
    terminal.write("\n".join(lines))
