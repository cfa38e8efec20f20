"""The `effage` command. Each verb imports the library when it is called, so that `--help` answers at once."""

import atexit
import gc
import sys
from pathlib import Path

from effage_ui.cli import decisions, installation, open_window, projects, records, studies, tables
from effage_ui.cli.command import app
from effage_ui.cli.streams import prepare_streams

__all__ = ["app", "decisions", "installation", "main", "open_window", "projects", "records", "studies", "tables"]


def main() -> None:
    # Importing makes many objects that all stay. Searching them for garbage took a fifth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    prepare_streams()
    arguments = sys.argv[1:]
    subcommands = {command.name for command in app.registered_commands}
    if not arguments or (arguments[0] not in subcommands and _is_file(arguments[0])):
        arguments.insert(0, "open")
    app(arguments, prog_name="effage")


def _is_file(argument: str) -> bool:
    return not argument.startswith("-") and bool(Path(argument).suffix or Path(argument).is_file())
